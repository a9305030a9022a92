"""The permutations of coordinates that permute given vectors.

Take a point for each value that occurs in each column, coloured by that value. A row is then a
set of points, and so is a column. The automorphisms of this incidence relation are exactly the
pairs of permutations of rows and columns that leave the matrix as it is. No residue is involved.
"""

import numpy as np

from ..linear.distinct import distinct_rows, distinct_vectors
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from . import incidences
from .colours import Colours, classes, n_classes
from .graphs import Permutations, Search
from .vectors import on_repeats


def automorphisms(
    rows: Matrix, colours: Colours, column_colours: Colours, search: Search
) -> tuple[Permutations, Permutations]:
    """Generators of the group that keeps the colours, on the rows and on the columns."""
    values = _values(rows)
    positions = distinct_rows(np.column_stack([values, colours])).labels
    _, kept, counts = np.unique(positions, return_index=True, return_counts=True)
    values, colours = values[kept], classes(colours[kept], counts)
    height, width = values.shape

    points = classes(np.tile(np.arange(width), height), values.ravel())
    first = np.unique(points, return_index=True)[1]
    # Points are sorted by their columns, so each of these sets is ascending.
    incidence = Incidence.from_sizes(
        np.concatenate([np.full(height, width), np.bincount(first % width, minlength=width)]),
        np.concatenate([points, np.arange(len(first))]).astype(np.int32),
        len(first),
    )
    set_colours = np.concatenate([colours, classes(column_colours) + n_classes(colours)])
    _, on_sets = incidences.automorphisms(incidence, values.ravel()[first], set_colours, search)
    return on_repeats(on_sets[:, :height], positions), on_sets[:, height:] - height


def _values(rows: Matrix) -> Colours:
    """A colour for each entry, equal exactly where the entries are."""
    height, width, degree = rows.numerators.shape
    numerators = rows.numerators.reshape(height * width, 1, degree)
    entries = Matrix(rows.field, numerators, np.repeat(rows.denominators, width))
    return distinct_vectors(entries).labels.reshape(height, width)
