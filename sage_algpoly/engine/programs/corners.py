"""One exact step of the simplex method: a basis gives a certificate, or else the next basis.

A certificate is returned only after its equations have been multiplied out and its signs
determined, so it rests neither on the guess nor on the solver of the systems.

**Why the steps end.** An equation that enters the basis never leaves it, and a stand-in that
leaves never returns. All other choices go to the least index. So while the point is infeasible,
the steps are those of the dual method for the objective 0 under Bland's rule, and from then on
those of the primal method under that rule. Neither visits a basis twice.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..kernels.tableau import FIXED, FREE, SIGNED
from ..linear.matrix import Matrix
from ..numbers.integers import Integers
from .certificates import Basis, Infeasible, Optimum, Outcome, Unbounded
from .systems import Square

LINEAR = slice(1, None)


@dataclass(frozen=True, eq=False)
class Slacks:
    """The rows of which bases are made, and for each whether it is signed, fixed or free."""

    rows: Matrix
    kinds: NDArray[np.int64]

    @classmethod
    def of(cls, inequalities: Matrix, equations: Matrix) -> "Slacks":
        stand_ins = Matrix.identity(inequalities.field, inequalities.n_columns)[1:]
        blocks = inequalities, equations, stand_ins
        return cls(Matrix.stack(*blocks), np.repeat([SIGNED, FIXED, FREE], list(map(len, blocks))))

    @property
    def n_constraints(self) -> int:
        return len(self.rows) - self.rows.n_columns + 1

    def violated(self, signs: Integers) -> NDArray[np.int64]:
        """The rows that must not have these signs."""
        wrong = np.where(self.kinds == SIGNED, signs < 0, (self.kinds == FIXED) & (signs != 0))
        return np.flatnonzero(wrong)


class Corner:
    """The point at which the rows of a basis vanish. Dependent rows raise ``ZeroDivisionError``."""

    def __init__(self, slacks: Slacks, basis: Basis) -> None:
        self._slacks, self._basis = slacks, basis
        self._names = np.array(basis, dtype=np.int64)
        self._rows = slacks.rows[self._names]
        self._square = Square(self._rows.columns(LINEAR))
        self._point = self._vector(1, -self._rows.columns([0]))
        self._values = slacks.rows @ self._point
        self._signs = self._values.signs()[:, 0]
        _check(not self._signs[self._names].any())

    def step(self, objective: Matrix, hint: int = -1) -> Outcome | Basis:
        """Prove how the program ends, or pivot. The row ``hint`` goes before the least index."""
        violated = self._slacks.violated(self._signs)
        if len(violated):
            return self._mend(_choice(violated, hint))
        costs = self._in_basis(objective)
        signs = costs.signs()[0]
        falling = self._movable(-signs)
        if len(falling):
            place = self._basis.index(_choice(falling, hint))
            moved = self._move(place, -int(signs[place]))
            if isinstance(moved, tuple):
                return moved
            _check((objective @ moved).signs()[0, 0] < 0)
            return Unbounded(self._point.transposed(), moved.transposed())
        [[value]] = (objective @ self._point).rows()
        return Optimum(value, self._point.transposed(), self._spread(costs), self._basis)

    def without_a_stand_in(self) -> Basis | None:
        """For a feasible point, a feasible basis with one stand-in less. If there is none, each
        moves along a line of the feasible set, so the point lies in a minimal face."""
        places = np.flatnonzero(self._slacks.kinds[self._names] == FREE).tolist()
        moves = (self._move(place, sign) for place in places for sign in (1, -1))
        return next((moved for moved in moves if isinstance(moved, tuple)), None)

    def _mend(self, row: int) -> Infeasible | Basis:
        """Bring a violated row into the basis, unless no slack can move it the right way."""
        sign = -int(self._signs[row])
        constraint = self._slacks.rows[[row]]
        weights = self._in_basis(constraint if sign > 0 else -constraint)
        helpful = self._movable(weights.signs()[0])
        if len(helpful):
            return self._exchanged(int(helpful.min()), row)
        own = np.eye(1, self._slacks.n_constraints, row, dtype=np.int64) * sign
        return Infeasible(Matrix.from_integers(weights.field, own) - self._spread(weights))

    def _move(self, place: int, sign: int) -> Basis | Matrix:
        """Move one slack of the basis until a row blocks the way, or else return the direction."""
        unit = np.eye(len(self._basis), 1, -place, dtype=np.int64) * sign
        direction = self._vector(0, Matrix.from_integers(self._rows.field, unit))
        rates = self._slacks.rows @ direction
        blocking = self._slacks.violated(rates.signs()[:, 0])
        if not len(blocking):
            return direction
        at_once = blocking[self._signs[blocking] == 0]
        first = at_once[0] if len(at_once) else blocking[self._nearest(blocking, rates)]
        return self._exchanged(self._basis[place], int(first))

    def _nearest(self, rows: NDArray[np.int64], rates: Matrix) -> int:
        """The first of these falling rows to reach zero, by its place among them."""
        values, speeds = ([x for [x] in column[rows].rows()] for column in (self._values, -rates))
        best = 0
        for k in range(1, len(rows)):
            if values[k] * speeds[best] < values[best] * speeds[k]:
                best = k
        return best

    def _movable(self, signs: Integers) -> NDArray[np.int64]:
        """The rows of the basis whose slacks may move from zero in the direction of these signs."""
        kinds = self._slacks.kinds[self._names]
        return self._names[np.where(kinds == SIGNED, signs > 0, (kinds == FREE) & (signs != 0))]

    def _vector(self, first: int, values: Matrix) -> Matrix:
        """The column ``(first, x)``, where the linear parts of the basis have these values at x."""
        head = Matrix.from_integers(values.field, np.array([[first]]))
        return Matrix.stack(head, self._square.solution(values))

    def _in_basis(self, row: Matrix) -> Matrix:
        """The weights by which the rows of the basis add up to this one, but for a constant."""
        linear = row.columns(LINEAR)
        if not linear.numerators.any():
            return linear
        weights = self._square.combination(linear)
        _check(
            self._rows.columns(LINEAR).transposed() @ weights.transposed() == linear.transposed()
        )
        return weights

    def _spread(self, weights: Matrix) -> Matrix:
        """Weights of the basis as multipliers of all constraints. Those of stand-ins are zero."""
        numerators = np.zeros((1, len(self._signs), weights.field.degree), weights.numerators.dtype)
        numerators[:, self._names] = weights.numerators
        spread = Matrix(weights.field, numerators, weights.denominators)
        return spread.columns(slice(self._slacks.n_constraints))

    def _exchanged(self, old: int, new: int) -> Basis:
        return tuple(sorted({*self._basis, new} - {old}))


def _choice(rows: NDArray[np.int64], hint: int) -> int:
    return hint if hint in rows else int(rows.min())


def _check(holds: bool) -> None:
    if not holds:
        raise ArithmeticError("the exact solution of a linear system fails its check")
