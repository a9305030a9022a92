"""Combinatorial types: Sage's predicates, without its face iterator."""

from __future__ import annotations

from typing import Any

import numpy as np
from sage.geometry.polyhedron.base import Polyhedron_base
from sage.geometry.polyhedron.combinatorial_polyhedron.base import CombinatorialPolyhedron
from sage.rings.integer import Integer

from ....engine.faces import shapes
from ....engine.linear.incidence import Incidence
from ....engine.symmetry import incidences
from ...base import Core
from ...groups.graph_search import search

# SageMath 9.5 chooses and writes them otherwise, and users print them.
OLDER_CERTIFICATES = not hasattr(CombinatorialPolyhedron, "is_prism")


class Predicates(Core):
    """Unbounded polyhedra, points and the empty set are left to Sage, which has little to do."""

    def _is_proper_polytope(self) -> bool:
        return self.is_compact() and self.dim() > 0

    def simpliciality(self) -> Any:
        if not self._is_proper_polytope():
            return Integer(0) if self.n_Vrepresentation() == 1 else super().simpliciality()
        return Integer(shapes.simpliciality(self._engine.incidence, self.dim()))

    def simplicity(self) -> Any:
        if not self._is_proper_polytope():
            return Integer(0) if self.n_Vrepresentation() == 1 else super().simplicity()
        return Integer(shapes.simpliciality(self._engine.incidence.transposed(), self.dim()))

    def is_pyramid(self, certificate: bool = False) -> Any:
        if not self._is_proper_polytope():
            return super().is_pyramid(certificate)
        apexes = shapes.apexes(self._engine.incidence)
        if not certificate:
            return len(apexes) > 0
        return (True, self.Vrepresentation(apexes[-1])) if len(apexes) else (False, None)

    def is_bipyramid(self, certificate: bool = False) -> Any:
        if not self._is_proper_polytope():
            return super().is_bipyramid(certificate)
        apexes = shapes.opposite_apexes(self._engine.incidence, self.dim())
        if not certificate:
            return apexes is not None
        if apexes and OLDER_CERTIFICATES:
            return super().is_bipyramid(certificate)
        return (True, [self.Vrepresentation(i) for i in apexes]) if apexes else (False, None)

    def is_prism(self, certificate: bool = False) -> Any:
        if not self._is_proper_polytope():
            return super().is_prism(certificate)
        facets = self._engine.incidence
        bases = shapes.opposite_apexes(facets.transposed(), self.dim())
        if not certificate:
            return bases is not None
        if bases is None:
            return False, None
        if OLDER_CERTIFICATES:
            return super().is_prism(certificate)
        return True, [tuple(map(self.Vrepresentation, facets[k].tolist())) for k in bases]

    def is_lawrence_polytope(self) -> bool:
        if not self._is_proper_polytope():
            return super().is_lawrence_polytope()
        return shapes.is_lawrence(self._engine.incidence)

    def is_self_dual(self) -> bool:
        if not self._is_proper_polytope():
            return super().is_self_dual()
        return _are_isomorphic(self._engine.incidence, self._engine.incidence.transposed())

    def is_combinatorially_isomorphic(self, other: Any, algorithm: str = "bipartite_graph") -> bool:
        if not (
            isinstance(other, Polyhedron_base)
            and self._is_proper_polytope()
            and other.is_compact()
            and algorithm in ("bipartite_graph", "face_lattice")
        ):
            return super().is_combinatorially_isomorphic(other, algorithm)
        if (self.n_vertices(), self.n_facets()) != (other.n_vertices(), other.n_facets()):
            return False
        return _are_isomorphic(self._engine.incidence, _incidence(other))


def _incidence(polytope: Any) -> Incidence:
    if isinstance(polytope, Core):
        return polytope._engine.incidence
    facets = polytope.combinatorial_polyhedron().facets(names=False)
    return Incidence.from_sets(facets, polytope.n_vertices())


def _are_isomorphic(first: Incidence, second: Incidence) -> bool:
    alike = np.zeros(first.universe, dtype=np.int64)
    return incidences.isomorphism(first, second, alike, search) is not None
