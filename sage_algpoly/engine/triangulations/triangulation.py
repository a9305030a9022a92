"""Triangulations of pointed cones, and so of polytopes.

A triangulation is an array with a row for each simplex: the ascending indices of its generators.
The cone may have any dimension. The zero cone has one simplex, which is empty.
"""

from collections.abc import Iterator
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..cones.polyhedron import Polyhedron
from ..hull.dualization import placing_history
from ..kernels.placing import Placing
from ..kernels.pulling import Pyramids
from ..kernels.simplices import lexicographic_order
from ..linear import elimination
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..linear.minors import determinants
from ..linear.norming import dehomogenized
from ..runtime.budget import spend
from ..runtime.memory import Allowance
from ..runtime.progress import Progress
from ..runtime.workers import watched_spans

Simplices: TypeAlias = NDArray[np.int32]

SIMPLICES_AT_ONCE = 1 << 14


def placing(generators: Matrix) -> Simplices:
    """The lexicographic triangulation: each generator in turn is joined to all that it sees.

    A generator inside the cone of those before it is not used. The first basis is placed ahead
    of the rest, which changes nothing: forming a pyramid commutes with placing in its base.
    """
    if not generators.numerators.any():
        return np.zeros((1, 0), dtype=np.int32)
    if not (generators.signs() > 0).all(axis=0).any():
        _pointed_cone(generators)  # no coordinate shows that it is pointed, so check
    basis, steps = placing_history(generators)
    triangulation = Placing(basis, len(generators))
    memory = allowance(12 * len(basis))
    with Progress("placing", len(generators) - len(basis)) as progress:
        for generator, visible in steps:
            memory.take(triangulation.place(generator, visible.offsets, visible.members))
            progress.advance()
    return renamed(triangulation.simplices(), np.arange(len(generators)))


def pulling(generators: Matrix) -> Simplices:
    """The triangulation that joins the first extreme generator to the facets that miss it, which
    are triangulated in the same way. Other generators than extreme ones are not used.

    Files list the simplices as they come, so their order is fixed: that of a search with lists.
    """
    cone = _pointed_cone(generators)
    assert cone.generators.origins is not None
    extreme = (cone.generators.origins[1:] - 1).astype(np.int32)
    facets = cone.incidence.restricted(np.arange(1, len(cone.generators)))
    return renamed(pulling_from_facets(facets, cone.dim, lists_only=True), extreme)


def pulling_from_facets(facets: Incidence, rank: int, lists_only: bool = False) -> Simplices:
    """The pulling triangulation of a cone of this rank, given the extreme rays on each facet."""
    if not rank:
        return np.zeros((1, 0), dtype=np.int32)
    search = pyramids(facets, rank, busiest=False, lists_only=lists_only)
    allowance(8 * rank).take(search.n_simplices())
    return search.simplices(np.zeros(1, dtype=np.int32), rank)


def pyramids(facets: Incidence, rank: int, busiest: bool, lists_only: bool = False) -> Pyramids:
    """Cut a cone of positive rank into pyramids, given the extreme rays on each facet."""
    memory = Allowance(8, "incidences of faces", "cut the polytope into smaller ones")

    def report(faces: int, words: int, steps: int) -> None:
        spend(steps)
        memory.take(words)
        progress.advance(faces)

    with Progress("faces") as progress:
        return Pyramids(
            facets.offsets, facets.members, facets.universe, rank, busiest, report, lists_only
        )


def allowance(simplex_bytes: int) -> Allowance:
    return Allowance(simplex_bytes, "simplices", "volumes and integrals need no list of them")


def with_all_generators(generators: Matrix) -> Simplices:
    """A triangulation that uses every generator; of several on one ray, the first.

    The generators are placed in the lexicographic order of their points in a cross-section.
    Each of these is a vertex of the hull of the points so far, so that none is skipped.
    """
    used = np.flatnonzero(generators.support().any(axis=1)).astype(np.int32)
    if len(used):
        points = cross_section(generators[used]).rows()
        places = {x: k for k, x in enumerate(sorted({x for point in points for x in point}))}
        keys = [[places[x] for x in point] for point in points]
        used = used[sorted(range(len(used)), key=keys.__getitem__)]
    return renamed(placing(generators[used]), used)


def cross_section(generators: Matrix, supports: Matrix | None = None) -> Matrix:
    """Positive multiples of non-zero generators that lie in a hyperplane off the origin.

    ``supports`` are the support hyperplanes of their cone, if those are known.
    """
    heights = generators.columns(slice(1))
    if not (heights.signs() > 0).all():
        if supports is None:
            supports = _pointed_cone(generators).inequalities.matrix.columns(slice(1, None))
        ones = Matrix.from_integers(generators.field, np.ones((1, len(supports)), dtype=np.int64))
        heights = generators @ (ones @ supports.primitive()).primitive().transposed()
    # The form is integral, so the heights have the denominators of the generators.
    lifted = np.concatenate([heights.numerators, generators.numerators], axis=1)
    return dehomogenized(Matrix.integral(generators.field, lifted)).columns(slice(1, None))


def excluded_facets(generators: Matrix, simplices: Simplices) -> NDArray[np.bool_]:
    """For each generator of each simplex, whether to leave out the facet opposite to it, so that
    every point of the cone lies in exactly one simplex.

    A facet is left out if it separates its simplex from a fixed generic point of the cone
    (Köppe and Verdoolaege). With ``b`` for the generators of the first simplex, that point is
    ``sum(b) + e*b[0] + e**2*b[1] + ...`` for a tiny ``e``, so the first term off a hyperplane
    decides. As ``b`` is a basis, there is one.
    """
    excluded = np.zeros(simplices.shape, dtype=bool)
    if len(simplices) < 2:
        return excluded
    first, rank = simplices[0], simplices.shape[1]
    rows = generators.columns(elimination.echelon(generators[first])[1])
    ones = Matrix.from_integers(rows.field, np.ones((1, rank), dtype=np.int64))
    rows = Matrix.stack(rows, ones @ rows[first])
    terms = [len(generators), *first.tolist()]
    # Row k moves generator k of a simplex to the end, which takes rank - 1 - k transpositions.
    to_end = np.array([[*range(k), *range(k + 1, rank), k] for k in range(rank)])
    parity = (-1) ** np.arange(rank)[::-1]
    with Progress("excluded facets", len(simplices)) as progress:
        for span in watched_spans(len(simplices), SIMPLICES_AT_ONCE // rank):
            chunk = np.ascontiguousarray(simplices[span], dtype=np.int32)
            inner = determinants(rows, chunk).signs() * parity
            sides = _sides(rows, chunk[:, to_end].reshape(-1, rank), terms)
            excluded[span] = sides.reshape(-1, rank) != inner
            progress.advance(len(chunk))
    return excluded


def _sides(rows: Matrix, index: Simplices, terms: list[int]) -> NDArray[np.int64]:
    """The first non-zero sign of each determinant, as its last row runs through ``terms``."""
    signs = np.zeros(len(index), dtype=np.int64)
    for term in terms:
        index[:, -1] = term
        if len(undecided := np.flatnonzero(signs == 0)):
            signs[undecided] = determinants(rows, index[undecided]).signs()[:, 0]
    return signs


def renamed(simplices: Simplices, names: NDArray[np.integer]) -> Simplices:
    """In place, call generator ``k`` by ``names[k]``, and sort each simplex."""
    for span in watched_spans(len(simplices), SIMPLICES_AT_ONCE):
        simplices[span] = np.sort(names[simplices[span]], axis=1)
    return simplices


def in_lexicographic_order(simplices: Simplices, n_generators: int) -> Iterator[Simplices]:
    """The simplices in batches."""
    order = lexicographic_order(np.ascontiguousarray(simplices), n_generators)
    return (simplices[order[span]] for span in watched_spans(len(order), SIMPLICES_AT_ONCE))


def _pointed_cone(generators: Matrix) -> Polyhedron:
    """The cone as a polyhedron. Its input is the origin, followed by the generators."""
    shape = generators.numerators.shape
    rows = np.zeros((shape[0] + 1, shape[1] + 1, shape[2]), dtype=generators.numerators.dtype)
    rows[0, 0, 0], rows[1:, 1:] = 1, generators.numerators
    cone = Polyhedron.from_generators(Matrix.integral(generators.field, rows))
    if cone.lines:
        raise ValueError("a cone that contains a line has no triangulation")
    return cone
