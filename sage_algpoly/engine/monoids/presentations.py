"""The affine monoid that relations present, as integer vectors.

The group of the relations' quotient, without its torsion, is dual to their integer kernel. So the
columns of a basis of that kernel are the images of the generators.
"""

from ..cones.cone import Cone
from ..linear import elimination, lattices, ordering
from ..linear.basis import row_basis
from ..linear.forms import cleared
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.field import RATIONALS
from ..numbers.integers import Integers


def presented_monoid(relations: Integers) -> Integers:
    """One vector for each column, in as many coordinates as their rank. If they span no line, the
    coordinates are support forms, and so not negative."""
    images = lattices.shortened(lattices.integer_kernel(relations)).T
    cone = Cone.from_generators(Matrix.from_integers(RATIONALS, images))
    if cone.lines or not images.size:
        return images
    supports = cone.supports.matrix.primitive()
    supports = supports[ordering.lexicographic(supports)]
    return integers.matmul(images, cleared(supports[row_basis(supports).rows]).T)


def form_with_values(generators: Matrix, values: Matrix) -> Matrix:
    """The form that takes a row of values on generators of the whole space. It must exist."""
    if not generators.n_columns:
        return generators[:1]
    basis = row_basis(generators).rows
    return values.columns(basis) @ elimination.inverse(generators[basis]).transposed()
