"""Hands incidences of the engine to Sage's face iterator, as bit sets and with no dense matrix."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.geometry.polyhedron.combinatorial_polyhedron import conversions
from sage.geometry.polyhedron.combinatorial_polyhedron.base import CombinatorialPolyhedron

from ..engine import faces, memory
from ..engine.incidence import Incidence


def named_combinatorial_polyhedron(polyhedron: Any) -> Any:
    engine = polyhedron._engine
    rays = range(engine.n_vertices, len(engine.generators))
    names = polyhedron.Vrepresentation(), polyhedron.Hrepresentation()
    return combinatorial_polyhedron(engine.incidence, engine.dim, rays, len(engine.lines), names)


def combinatorial_polyhedron(
    facets: Incidence,
    dim: int,
    far_face: Sequence[int] = (),
    n_lines: int = 0,
    names: tuple[Any, Any] = (None, None),
) -> Any:
    """Sage's ``CombinatorialPolyhedron`` for a polyhedron of dimension ``dim`` that is not empty.

    ``facets`` lists the vertices and rays of each facet, and ``far_face`` the rays. The lines are
    numbered after those. A pointed cone has the faces of its section: pass it as a polytope, of
    one dimension less. The ``names`` are those of the generators and of the facets.
    """
    result = CombinatorialPolyhedron(dim)
    if dim < 1:
        return result
    size = facets.universe + n_lines
    # Sage gives each facet and each generator a bit for every one of them.
    count = len(facets) + size
    memory.require(count**2 // 8, "Sage's face iterator")
    lines = tuple(range(facets.universe, size))
    sets = tuple((*members, *lines) for members in facets)
    bit_sets = (
        conversions.facets_tuple_to_bit_rep_of_facets(sets, size),
        conversions.facets_tuple_to_bit_rep_of_Vrep(sets, size),
    )
    # Initialized again, it keeps its dimension, which would cost time quadratic in the facets.
    far = (*far_face, *lines)
    result.__init__(bit_sets, *names, unbounded=bool(far), far_face=far)
    return result


def polytope_f_vector(facets: Incidence, dim: int, *args: Any, **kwds: Any) -> list[int]:
    """The numbers of faces of a polytope, of dimension -1 to ``dim``.

    Further arguments are those of Sage's ``f_vector``.
    """
    if (forced := faces.forced_f_vector(facets, dim)) is not None:
        return forced
    return [int(f) for f in combinatorial_polyhedron(facets, dim).f_vector(*args, **kwds)]
