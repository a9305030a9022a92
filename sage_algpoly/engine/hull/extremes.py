"""Draws extreme rays of a system at random, as the vertices of a section, by linear programs.

The section is by the sum of all rows, and an objective is a combination of rows. So the draws do
not depend on the coordinates.
"""

from collections.abc import Iterator

import numpy as np

from ..linear.matrix import Matrix
from ..numbers import integers
from ..programs.certificates import Optimum
from ..programs.program import Program, with_constant
from .systems import total


def random_rays(rows: Matrix) -> Iterator[list[int]]:
    """For one ray after another, all rows on it. There is no end, unless the cone has no ray."""
    section = Program(with_constant(0, rows), with_constant(-1, total(rows)))
    random, dim = np.random.RandomState(0), rows.n_columns  # NumPy has frozen this generator
    while True:
        weights = Matrix.from_integers(rows.field, random.randint(-99, 100, (1, dim)))
        objective = weights @ rows[random.randint(len(rows), size=dim)]
        outcome = section.minimize(with_constant(0, objective))
        if not isinstance(outcome, Optimum):
            return
        values = rows @ outcome.point.columns(slice(1, None)).transposed()
        yield np.flatnonzero(~values.support()[:, 0]).tolist()


def work_of_a_program(rows: Matrix) -> int:
    """About the nanoseconds that a linear program on these rows takes."""
    dim, degree = rows.n_columns, rows.field.degree
    words = 1 + integers.bits(rows.numerators) * dim * degree // 64
    exact = 10 * (dim * degree) ** 3 + 30 * len(rows) * dim * degree**2
    return 1_500_000 + 2 * len(rows) * dim**2 + exact * words
