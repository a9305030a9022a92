"""Hands incidences of the engine to Sage's face iterator, as bit sets and with no dense matrix."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from sage.geometry.polyhedron.combinatorial_polyhedron import conversions
from sage.geometry.polyhedron.combinatorial_polyhedron.base import CombinatorialPolyhedron

from ...engine.cones.polyhedron import Polyhedron
from ...engine.runtime import memory


def require_face_iterator(count: int) -> None:
    """Sage gives each of so many facets and generators a bit for every one of them."""
    memory.require(count**2 // 8, "Sage's face iterator")


def combinatorial_polyhedron(
    polyhedron: Polyhedron, generators: Sequence[Any], facets: Sequence[Any]
) -> Any:
    """Sage's ``CombinatorialPolyhedron``, with these names. There must be two facets or more."""
    size = len(generators)
    require_face_iterator(len(facets) + size)
    lines = tuple(range(len(polyhedron.generators), size))
    sets = tuple((*members, *lines) for members in polyhedron.incidence)
    bit_sets = (
        conversions.facets_tuple_to_bit_rep_of_facets(sets, size),
        conversions.facets_tuple_to_bit_rep_of_Vrep(sets, size),
    )
    # Initialized again, it keeps its dimension, which would cost time quadratic in the facets.
    result = CombinatorialPolyhedron(polyhedron.dim)
    far = tuple(range(polyhedron.n_vertices, size))
    result.__init__(bit_sets, generators, facets, unbounded=bool(far), far_face=far)
    return result
