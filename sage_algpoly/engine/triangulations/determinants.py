"""The absolute determinants of the simplices of a triangulation, in a basis of its span."""

import numpy as np

from ..linear import elimination, minors
from ..linear.forms import cleared
from ..linear.lattices import Lattice
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.field import Number
from ..runtime.workers import watched_spans
from .triangulation import SIMPLICES_AT_ONCE, Simplices


def determinants(
    generators: Matrix, simplices: Simplices, span: Matrix, in_lattice: bool
) -> list[Matrix]:
    """One column for each batch of simplices. The basis is one of the lattice that the rows of
    ``span`` generate, or else their reduced echelon form."""
    pivots = elimination.echelon(span)[1]
    unit = Lattice.generated_by(cleared(span.columns(pivots))).index() if in_lattice else 1
    rows, batches = generators.columns(pivots).reduced(), []
    for batch in watched_spans(len(simplices), SIMPLICES_AT_ONCE):
        index = np.ascontiguousarray(simplices[batch], dtype=np.int32)
        signed = minors.determinants(rows, index)
        denominators = np.repeat(integers.array([unit]), len(index))
        for column in index.T:
            denominators = integers.multiply(denominators, rows.denominators[column])
        numerators = signed.numerators * signed.signs()[..., None]
        batches.append(Matrix(rows.field, numerators, denominators))
    return batches


def total(columns: list[Matrix]) -> Number:
    """The sum of all entries of one or more columns."""
    result = columns[0].field.zero
    for column in columns:
        numerators, denominator = column.over_common_denominator()
        sums = integers.total(numerators[:, 0], axis=0).tolist()
        result += Number.from_integers(column.field, sums, denominator)
    return result
