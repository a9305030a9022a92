"""Linear programs over a real number field, with proven answers.

ALGORITHM:

1. The simplex method in doubles guesses the final basis (``guesses``).
2. The point and the multipliers of that basis are computed exactly. If their signs are right,
   they are a certificate (``corners``, ``certificates``), and nearly always they are.
3. If not, doubles go on from a tableau that is computed in balls, at rising precision.
4. When that stops helping, exact pivots finish the work, by a rule that cannot cycle.
"""

from contextlib import suppress

import numpy as np

from ..linear.matrix import Matrix
from ..numbers.field import Number
from ..runtime.budget import spend
from ..runtime.progress import Progress
from .certificates import Basis, Infeasible, Optimum, Outcome, Unbounded
from .corners import Corner, Slacks
from .guesses import Guesser

#: The precisions of the guesses, in bits; 0 stands for the rounded input. Tests leave some out.
PRECISIONS: tuple[int, ...] = (0, 128, 512, 2048, 8192)


class Program:
    """The points ``x`` with ``b + a.x >= 0`` for each inequality ``(b, a)``, and ``== 0`` for each
    equation. It keeps nothing of one question for the next, so no answer depends on their order."""

    def __init__(self, inequalities: Matrix, equations: Matrix | None = None) -> None:
        self._slacks = Slacks.of(inequalities, inequalities[:0] if equations is None else equations)
        self._guesser = Guesser(self._slacks)

    def minimize(self, objective: Matrix, start: Optimum | None = None) -> Outcome:
        """Minimize ``c0 + c.x``, for one row ``(c0, c)``. An earlier optimum is a warm start."""
        with Progress("pivoting") as progress:
            state = self._guessed(objective, None if start is None else start.basis, progress)
            while isinstance(state, tuple):
                self._count(progress)
                state = Corner(self._slacks, state).step(objective)
        return state

    def in_minimal_face(self, objective: Matrix, optimum: Optimum) -> Optimum:
        """An optimum in a minimal face, and so at a vertex if there are any.

        The stand-ins of an optimal basis cost nothing, so it stays optimal when they leave.
        """
        if max(optimum.basis, default=-1) < self._slacks.n_constraints:
            return optimum
        corner = Corner(self._slacks, optimum.basis)
        while (basis := corner.without_a_stand_in()) is not None:
            corner = Corner(self._slacks, basis)
        outcome = corner.step(objective)
        assert isinstance(outcome, Optimum)
        return outcome

    def _guessed(
        self, objective: Matrix, start: Basis | None, progress: Progress
    ) -> Outcome | Basis:
        """A certificate, or else the last basis that was guessed."""
        guesser, failed = self._guesser, set()
        for precision in PRECISIONS:
            with suppress(ZeroDivisionError):  # a singular guess, or too low a precision
                for _ in range(len(self._slacks.rows) if precision else 2):
                    self._count(progress)
                    guess = guesser.guess(objective, start, precision)
                    if guess in failed:
                        break
                    failed.add(guess)
                    outcome = Corner(self._slacks, guess.basis).step(objective, guess.hint)
                    if not isinstance(outcome, tuple):
                        return outcome
                    start = guess.basis
        return guesser.stand_ins if start is None else start

    def _count(self, progress: Progress) -> None:
        """Count the work of one guess and its check, roughly."""
        count, size, degree = self._slacks.rows.numerators.shape
        spend((500_000 + 100 * count * size) * degree + (count + 10 * size * degree) * size**2)
        progress.advance()

    def solution(self) -> Optimum | Infeasible:
        """Any feasible point, as an optimum of the objective 0."""
        rows = self._slacks.rows
        outcome = self.minimize(Matrix.zero(rows.field, 1, rows.n_columns))
        assert not isinstance(outcome, Unbounded)
        return outcome

    def bounds(self, forms: Matrix) -> list[tuple[Number | None, Number | None]]:
        """The least and the greatest value of each row ``(c0, c)``, or None where there is none."""
        start: Optimum | None = None

        def least(form: Matrix) -> Number | None:
            nonlocal start
            outcome = self.minimize(form, start)
            if isinstance(outcome, Infeasible):
                raise ValueError("the constraints have no solution, so nothing has bounds")
            if isinstance(outcome, Unbounded):
                return None
            start = outcome
            return outcome.value

        rows = [forms[k : k + 1] for k in range(len(forms))]
        lows, highs = [least(row) for row in rows], [least(-row) for row in rows]
        return [(low, high and -high) for low, high in zip(lows, highs, strict=True)]


def with_constant(constant: int, rows: Matrix) -> Matrix:
    """Linear forms as rows ``(constant, a)``, where ``a`` is the row of their numerators."""
    column = Matrix.from_integers(rows.field, np.full((len(rows), 1), constant)).numerators
    return Matrix.integral(rows.field, np.concatenate([column, rows.numerators], axis=1))
