"""The groups of a polyhedron, and isomorphisms between two.

An affine map of a polytope is a linear map that permutes its vertices ``(1, v)``.
"""

import numpy as np

from ..cones.polyhedron import Polyhedron
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from . import coordinates, incidences, integral, vectors
from .colours import Colours
from .configurations import Configuration
from .graphs import Permutation, Permutations, Search

MAIN_KINDS = ("euclidean", "algebraic", "combinatorial")
KINDS = (*MAIN_KINDS, "integral", "ambient")


def automorphisms(polyhedron: Polyhedron, kind: str, search: Search) -> Permutations:
    """Generators of the group of one of the ``KINDS``, on the vertices and then the rays."""
    types = _types(polyhedron)
    if kind == "combinatorial":
        facets = _alike(len(polyhedron.inequalities))
        return incidences.automorphisms(polyhedron.incidence, types, facets, search)[0]
    _check_bounded(polyhedron, kind)
    if kind == "ambient":
        points = polyhedron.vertices.columns(slice(1, None))
        return coordinates.automorphisms(points, types, _alike(points.n_columns), search)[0]
    module = integral if kind == "integral" else vectors
    return module.automorphisms(_vertices(polyhedron, kind), search)


def all_generators(polyhedron: Polyhedron) -> Matrix:
    """The vertices, the rays and the lines."""
    return Matrix.stack(polyhedron.generators.matrix, polyhedron.lines.matrix)


def with_unit_directions(rows: Matrix) -> Matrix:
    """Scale the irrational ones among normed rays and lines so that they end in 1 or -1.

    The factor that cleared their denominators depends on the generator of the field. This does not.
    """
    support = rows.support()
    last = rows.n_columns - 1 - support[:, ::-1].argmax(axis=1)
    ends = np.abs(rows.numerators[np.arange(len(rows)), last, 0])
    is_irrational = (rows.numerators[..., 1:] != 0).any(axis=(1, 2))
    denominators = np.where(is_irrational & ~support[:, 0], ends, rows.denominators)
    return Matrix(rows.field, rows.numerators, denominators)


def restricted_automorphisms(polyhedron: Polyhedron, rows: Matrix, search: Search) -> Permutations:
    """The linear maps that permute ``rows``: the vertices, the rays and the lines, each apart."""
    types = np.concatenate([_types(polyhedron), np.full(len(polyhedron.lines), 2)])

    def facets() -> Incidence:
        return Incidence(polyhedron.incidence.offsets, polyhedron.incidence.members, len(rows))

    return vectors.automorphisms(
        Configuration(rows, types, _alike(len(rows)), False, facets), search
    )


def isomorphism(
    first: Polyhedron, second: Polyhedron, kind: str, search: Search
) -> Permutation | None:
    """The images of the vertices and rays under some isomorphism of one of the ``MAIN_KINDS``.

    Unless the kind is combinatorial, both must have the same field.
    """
    if kind != "combinatorial":
        _check_bounded(first, kind)
        _check_bounded(second, kind)
    if _counts(first) != _counts(second):
        return None
    size = len(first.generators)
    if size <= 1:
        return np.arange(size)
    if kind == "combinatorial":
        return incidences.isomorphism(first.incidence, second.incidence, _types(first), search)
    return vectors.isomorphism(_vertices(first, kind), _vertices(second, kind), search)


def _vertices(polytope: Polyhedron, kind: str) -> Configuration:
    alike = _alike(polytope.n_vertices)
    return Configuration(
        polytope.vertices, alike, alike, kind == "euclidean", lambda: polytope.incidence
    )


def _counts(polyhedron: Polyhedron) -> tuple[int, ...]:
    lists = polyhedron.generators, polyhedron.lines, polyhedron.inequalities
    return polyhedron.dim, polyhedron.n_vertices, *map(len, lists)


def _types(polyhedron: Polyhedron) -> Colours:
    return np.repeat([0, 1], [polyhedron.n_vertices, polyhedron.n_rays])


def _alike(size: int) -> Colours:
    return np.zeros(size, dtype=np.int64)


def _check_bounded(polyhedron: Polyhedron, kind: str) -> None:
    if not polyhedron.is_bounded():
        raise ValueError(
            f"kind={kind!r} needs a bounded polyhedron: the affine group of an unbounded one is "
            "infinite in general, and its rays have no natural length at which maps would "
            "permute them; kind='combinatorial' works for all polyhedra"
        )
