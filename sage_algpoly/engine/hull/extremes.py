"""Finds single extreme rays of a system, as vertices of a section, by linear programs."""

from typing import NamedTuple

import numpy as np

from ..linear.matrix import Matrix
from ..numbers import integers
from ..programs.certificates import Optimum
from ..programs.program import Program, with_constant
from .systems import positive_form


class Extreme(NamedTuple):
    vector: Matrix
    rows: list[int]  # all that vanish on it


class Extremes:
    """The rows start with a basis."""

    def __init__(self, rows: Matrix) -> None:
        self._rows, self._random = rows, np.random.RandomState(0)  # which NumPy has frozen
        self._section = Program(with_constant(0, rows), with_constant(-1, positive_form(rows)))

    @staticmethod
    def work(rows: Matrix) -> int:
        """About the nanoseconds that a ray takes."""
        dim, degree = rows.n_columns, rows.field.degree
        words = 1 + integers.bits(rows.numerators) * dim * degree // 64
        exact = 10 * (dim * degree) ** 3 + 30 * len(rows) * dim * degree**2
        return 1_500_000 + 2 * len(rows) * dim**2 + exact * words

    def least(self, form: Matrix) -> Extreme | None:
        """A ray on which the form is least, in the section; None if the cone has no ray."""
        outcome = self._section.minimize(with_constant(0, form))
        if not isinstance(outcome, Optimum):
            return None
        vector = outcome.point.columns(slice(1, None)).primitive()
        is_off = (self._rows @ vector.transposed()).support()[:, 0]
        return Extreme(vector, np.flatnonzero(~is_off).tolist())

    def draw(self) -> Extreme | None:
        """The next random ray. A combination of rows is as good a form in any coordinates."""
        rows, dim = self._rows, self._rows.n_columns
        weights = Matrix.from_integers(rows.field, self._random.randint(-99, 100, (1, dim)))
        return self.least(weights @ rows[self._random.randint(len(rows), size=dim)])
