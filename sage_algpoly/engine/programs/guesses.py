"""Guesses the final basis of a linear program, by the simplex method in doubles.

The first tableau is the input, rounded. Where doubles lose their way, the tableau of the basis
that they reached is computed in balls and rounded afresh. Each of its entries is then right to
many digits, however small it is, and doubles can go on from there.
"""

from typing import NamedTuple

import numpy as np
from flint import arb, arb_mat, ctx
from numpy.typing import NDArray

from ..kernels.tableau import FIXED, FREE, Tableau
from ..linear.matrix import Matrix
from ..runtime.children import stoppable
from .certificates import Basis
from .corners import Slacks
from .floats import Floats


class Guess(NamedTuple):
    basis: Basis
    hint: int  # the row that seems to show the program infeasible or unbounded, or -1


class Guesser:
    def __init__(self, slacks: Slacks) -> None:
        self._slacks = slacks
        self._input = Floats.of(slacks.rows[: slacks.n_constraints])
        self.stand_ins = tuple(range(slacks.n_constraints, len(slacks.rows)))
        # Rows that make a first basis for little work: equations, and bounds of single variables.
        is_bound = np.count_nonzero(self._input.mantissas[:, 1:], axis=1) == 1
        is_equation = slacks.kinds[: slacks.n_constraints] == FIXED
        self._easy: Basis = tuple(np.flatnonzero(is_bound | is_equation).tolist())

    def guess(self, objective: Matrix, start: Basis | None, precision: int) -> Guess:
        """Go on from a basis, with balls of this precision, or with the rounded input if it is 0.

        Raise ``ZeroDivisionError`` if the balls are too wide to invert the basis.
        """
        if precision:
            return self._from_balls(
                objective, self.stand_ins if start is None else start, precision
            )
        return self._from_input(objective, self._easy if start is None else start)

    def _from_input(self, objective: Matrix, start: Basis) -> Guess:
        table = Floats.stack(self._input, Floats.of(objective))
        rows, columns = np.arange(self._slacks.n_constraints), np.array(self.stand_ins, np.int64)
        tableau = Tableau(_scaled(table), rows, columns, self._slacks.kinds, False)
        wanted = np.zeros(len(self._slacks.rows), dtype=np.uint8)
        wanted[list(start)] = True
        tableau.reach(wanted)
        return self._optimized(tableau, columns)

    def _from_balls(self, objective: Matrix, basis: Basis, precision: int) -> Guess:
        slacks, columns = self._slacks, np.array(basis, dtype=np.int64)
        rows = np.setdiff1d(np.flatnonzero(slacks.kinds != FREE), columns)
        constant = Matrix.identity(objective.field, objective.n_columns)[:1]
        square = Matrix.stack(constant, slacks.rows[columns])
        others = Matrix.stack(slacks.rows[rows], objective)
        table = stoppable(
            lambda: _in_basis(others, square, precision),
            "refining a tableau",
            len(slacks.rows) * len(square) ** 2 * precision > 1e9,
        )
        table.mantissas[:, 1:][:, slacks.kinds[columns] == FIXED] = 0
        return self._optimized(Tableau(_scaled(table), rows, columns, slacks.kinds, True), columns)

    def _optimized(self, tableau: Tableau, columns: NDArray[np.int64]) -> Guess:
        hint = tableau.optimize(20 * len(self._slacks.rows))
        return Guess(tuple(sorted(columns.tolist())), hint)


def _in_basis(rows: Matrix, square: Matrix, precision: int) -> Floats:
    """``rows @ square**-1``, up to positive factors. A ball around zero counts as zero."""
    with ctx.workprec(precision):
        balls = (_balls(rows, precision) * _balls(square, precision).inv()).entries()
        pairs = [(0, 0) if 0 in ball else ball.mid().man_exp() for ball in balls]
    table = np.array([(int(m), int(e)) for m, e in pairs], dtype=object).reshape(len(rows), -1, 2)
    mantissas, exponents = Floats.of_integers(table[..., 0])
    return Floats(mantissas, exponents + table[..., 1].astype(np.int64))


def _balls(rows: Matrix, precision: int) -> arb_mat:
    values = rows.field.approximate(rows.numerators, precision)[0]
    return arb_mat(values.tolist()) * arb(1, (1, 1 - precision))


def _scaled(table: Floats) -> NDArray[np.float64]:
    """The kernel's table for rows ``(b, a)``, the objective last, scaled by powers of two.

    The largest entry of each ``a`` is about 1, and so is that of each column. A row with a single
    entry says nothing about the scale of its column.
    """
    linear = Floats(table.mantissas[:, 1:], table.exponents[:, 1:])
    rows = linear.largest(axis=1)
    telling = np.count_nonzero(linear.mantissas, axis=1) > 1
    telling[-1] = False
    columns = Floats(linear.mantissas[telling], (linear.exponents - rows)[telling]).largest(axis=0)
    linear = Floats(linear.mantissas, linear.exponents - columns)
    rows = linear.largest(axis=1)
    constants = Floats(table.mantissas[:-1, 0], (table.exponents[:, 0] - rows[:, 0])[:-1])
    result = np.zeros((len(rows) + 1, table.mantissas.shape[1] + 1))
    result[:-2, :-2] = linear.over(rows)[:-1]
    result[:-2, -2] = constants.compressed()
    result[-2, :-2] = Floats(linear.mantissas[-1], linear.exponents[-1]).compressed()
    return result
