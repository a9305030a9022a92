"""Volumes, centroids and integrals of polytopes.

A polytope is measured in a projection to as many coordinates as its dimension, which is one to
one on its affine hull. That stays inside the field. The Euclidean measure and the lattice
measure of the affine hull are constant multiples of this one.
"""

import math
from collections.abc import Sequence
from functools import cache, cached_property, partial

import numpy as np
from flint import fmpq

from ..cones.polyhedron import Polyhedron
from ..linear import elimination
from ..linear.basis import row_basis
from ..linear.incidence import Incidence
from ..linear.lattices import Lattice
from ..linear.matrix import Matrix
from ..linear.minors import determinants
from ..linear.norming import normed
from ..numbers.field import RATIONALS, Number
from ..numbers.integers import Integers
from ..runtime.fallback import first_or_else
from . import polygons
from .descent import Descent
from .face_types import volume_by_types
from .jets import Exponents, Monomials
from .lawrence import Lawrence

FEW_VERTICES = 48  # up to which the dual method is not considered
TYPES_STEPS = 1e8  # that a search for the types of faces is taken to cost


class AffineHull:
    """Coordinates for the affine hull of a polytope that is not empty."""

    def __init__(self, polytope: Polyhedron) -> None:
        if not polytope.is_bounded():
            raise ValueError("the polyhedron is unbounded")
        if polytope.equations:
            basis = polytope.vertices[row_basis(polytope.vertices).rows]
            form, pivots = elimination.echelon(basis)
        else:
            pivots = list(range(polytope.ambient_dim + 1))
            form = Matrix.identity(polytope.field, len(pivots))
        #: those of the homogeneous vertices that are kept; the first is 0
        self.columns = pivots
        #: the rows that are projected to the unit vectors
        self.basis = form
        #: the vectors along the affine hull that are projected to the unit vectors
        self.directions = form[1:].columns(slice(1, None))

    @cached_property
    def squared_euclidean_factor(self) -> Number:
        """The squared Euclidean volume of the box that the directions span."""
        directions = self.directions
        if len(directions) in (0, directions.n_columns):
            return directions.field.one
        gram = directions @ directions.transposed()
        [[minor]] = determinants(gram, np.arange(len(gram), dtype=np.int32)[None]).rows()
        return minor / math.prod(gram.denominators.tolist())

    @cached_property
    def lattice_factor(self) -> fmpq:
        """The volume of that box, if a cell of the integer vectors along the hull has volume 1.

        ``y @ directions`` is integral for the ``y`` in the dual of the lattice that the columns
        generate. So a cell's volume is the reciprocal of that lattice's determinant.
        """
        directions, dim = self.directions, len(self.directions)
        if not directions.is_rational():
            raise ValueError(
                "the polytope has no lattice measure, as its affine hull is not parallel "
                "to a rational subspace; the induced Euclidean measure is defined"
            )
        if dim in (0, directions.n_columns):
            return fmpq(1)
        numerators, denominator = directions.over_common_denominator()
        return fmpq(Lattice.generated_by(numerators[..., 0].T).index(), denominator**dim)


def moments(
    polytope: Polyhedron, exponents: Sequence[Exponents], limit: int | None = None
) -> list[Number]:
    """The integrals of monomials over a polytope, in the measure of its ``AffineHull``.

    Faces with more than ``limit`` simplices are not triangulated; by default that is chosen.

    Over a simplex ``S`` of dimension ``d``, the integral of ``x**m`` is ``m! / (|m| + d)!`` times
    the coefficient of ``x**m`` in ``abs(det(S)) / prod(1 - v.x for v in S)``. This follows from
    Dirichlet's integral for monomials in barycentric coordinates.
    """
    if not polytope.n_vertices or not exponents:
        return [polytope.field.zero] * len(exponents)
    one = (0,) * polytope.ambient_dim
    polytope.known_volume, *values = projected_moments(
        polytope.vertices,
        AffineHull(polytope).columns,
        polytope.incidence,
        [one, *exponents],
        limit,
    )
    return values


def projected_moments(
    vertices: Matrix,
    columns: list[int],
    facets: Incidence,
    exponents: Sequence[Exponents],
    limit: int | None = None,
) -> list[Number]:
    """The same from the vertices on each facet, in the measure of the projection to ``columns``."""
    monomials, dim = Monomials(exponents), len(columns) - 1
    descent = Descent(vertices, columns, facets, monomials)
    series = descent.total(descent.cheapest_limit() if limit is None else limit)
    return [
        series[monomials.position[m]]
        * fmpq(math.prod(map(math.factorial, m)), math.factorial(sum(m) + dim))
        for m in exponents
    ]


def chart_volume(polytope: Polyhedron) -> Number:
    """The volume in the measure of the ``AffineHull``. In full dimension, this is the usual one."""
    if polytope.known_volume is None and polygons.is_small_polygon(polytope):
        polytope.known_volume = polygons.area(polytope)
    if polytope.known_volume is None:
        is_plain = polytope.dim < 4 or not polytope.vertices.is_rational()
        polytope.known_volume = (_by_descent if is_plain else _rational_volume)(polytope)
    return polytope.known_volume


def _by_descent(polytope: Polyhedron) -> Number:
    return moments(polytope, [(0,) * polytope.ambient_dim])[0]


def _rational_volume(polytope: Polyhedron) -> Number:
    """A descent that proves long looks for faces of one type. With few facets, both get only a
    share of the steps of Lawrence's method, since these can be foreseen."""
    rows, cells = cache(partial(projected, polytope)), math.factorial(polytope.dim)

    def by_types() -> Number:
        volume = volume_by_types(*rows())
        return _by_descent(polytope) if volume is None else polytope.field(volume / cells)

    def by_faces() -> Number:
        return first_or_else(partial(_by_descent, polytope), by_types, TYPES_STEPS)

    if polytope.n_vertices <= max(len(polytope.inequalities), FEW_VERTICES):
        return by_faces()
    dual = Lawrence(*rows())
    return first_or_else(
        by_faces, lambda: polytope.field(dual.normalized_volume() / cells), dual.cost()
    )


def projected(polytope: Polyhedron) -> tuple[Matrix, Integers, Incidence]:
    """A rational polytope in full dimension: its vertices, inequalities and incidences."""
    hull = AffineHull(polytope)
    supports = normed(polytope.inequalities.matrix @ hull.basis.transposed()).numerators[..., 0]
    vertices = polytope.vertices.over(RATIONALS).columns(hull.columns)
    return vertices, supports, polytope.incidence


def lattice_volume(polytope: Polyhedron) -> Number:
    """The volume in the affine hull, such that a unimodular simplex has volume 1."""
    if not polytope.n_vertices:
        return polytope.field.zero
    factor = AffineHull(polytope).lattice_factor * math.factorial(polytope.dim)
    return chart_volume(polytope) * factor


def squared_volume(polytope: Polyhedron) -> Number:
    """The square of the Euclidean volume in the affine hull."""
    if not polytope.n_vertices:
        return polytope.field.zero
    return AffineHull(polytope).squared_euclidean_factor * chart_volume(polytope) ** 2


def centroid(polytope: Polyhedron) -> list[Number]:
    """The centre of mass."""
    if not polytope.n_vertices:
        raise ValueError("the empty polyhedron has no centroid")
    n = polytope.ambient_dim
    one_and_coordinates = [tuple(int(i == k) for i in range(n)) for k in range(-1, n)]
    volume, *first_moments = moments(polytope, one_and_coordinates)
    inverse = volume.inverse()
    return [moment * inverse for moment in first_moments]
