"""Faces and their numbers, in Sage's types, with no arithmetic in the field."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import combinations, count
from math import comb
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sage.geometry.polyhedron.combinatorial_polyhedron.base import CombinatorialPolyhedron
from sage.geometry.polyhedron.face import PolyhedronFace
from sage.geometry.polyhedron.representation import Hrepresentation, Vrepresentation
from sage.misc.cachefunc import cached_method
from sage.misc.lazy_attribute import lazy_attribute
from sage.modules.free_module_element import vector
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ

from ....engine.faces import shapes, shortcuts
from ....engine.faces.face_lattice import FaceLattice, FaceSets
from ....engine.kernels.lists import emptied_into_tuple
from ....engine.runtime import memory
from ....engine.runtime.workers import watched_spans
from ...base import Core
from ...objects.collector import collector_paused, long_list
from ...objects.combinatorics import combinatorial_polyhedron, require_face_iterator

PAIRS_AT_ONCE = 1 << 12


class Boundary(Core):
    @lazy_attribute
    def _lattice(self) -> FaceLattice:
        engine = self._engine
        return FaceLattice(engine.incidence, self._rank(engine.dim), engine.n_vertices)

    def _rank(self, dim: int) -> int:
        """The rank that a face of this dimension has in ``_lattice``."""
        return dim + 1 - self.n_lines()

    def _is_ordered_dually(self) -> bool:
        """Whether Sage's iterator would start at the vertices, which decides the order of faces."""
        return self.is_compact() and self._lattice.has_more_facets()

    def _is_dual(self, algorithm: str | None) -> bool | None:
        if algorithm not in (None, "primal", "dual"):
            raise ValueError("algorithm must be 'primal', 'dual' or None")
        if algorithm == "dual" and not self.is_compact():
            raise ValueError("dual algorithm only available for bounded polyhedra")
        return None if algorithm is None else algorithm == "dual"

    @cached_method
    def combinatorial_polyhedron(self) -> Any:
        """Return the combinatorial type, which names the generators and the inequalities.

        EXAMPLES::

            sage: import sage_algpoly
            sage: polytopes.dodecahedron(backend='algpoly').combinatorial_polyhedron()
            A 3-dimensional combinatorial polyhedron with 12 facets
        """
        # Bit sets cannot carry the names of equations, and Sage has special cases for few facets.
        if self.n_equations() or self.n_inequalities() < 2:
            require_face_iterator(self.n_Vrepresentation() + self.n_inequalities())
            return CombinatorialPolyhedron(self)
        return combinatorial_polyhedron(self._engine, self.Vrepresentation(), self.inequalities())

    def _face(self, combinatorial_face: Any) -> Any:
        """A face of the combinatorial polyhedron as a face of this one."""
        inequalities = combinatorial_face.ambient_H_indices(add_equations=False)
        if self.n_inequalities() == 0:
            inequalities = ()  # Sage gives a point one facet
        V_indices = combinatorial_face.ambient_V_indices()
        return self._new_face(combinatorial_face.dimension(), V_indices, inequalities)

    def _new_face(self, dim: int, V_indices: Sequence[Any], inequalities: Iterable[Any]) -> Any:
        memory.watch()
        skip = self.n_equations()
        face = PolyhedronFace(self, V_indices, (*range(skip), *[skip + i for i in inequalities]))
        if len(V_indices) > self.n_lines():
            face.dim.set_cache(int(dim))
        return face

    def _new_faces(self, dim: int, batch: FaceSets) -> Iterator[Any]:
        lines = range(len(self._engine.generators), self.n_Vrepresentation())
        for generators, facets in zip(*batch, strict=True):
            yield self._new_face(dim, _integers([*generators, *lines]), _integers(facets))

    def faces(self, face_dimension: Any) -> tuple[Any, ...]:
        """Return the faces of this dimension, in the order of :meth:`face_generator`.

        EXAMPLES::

            sage: import sage_algpoly
            sage: [F.n_vertices() for F in polytopes.cube(backend='algpoly').faces(2)]
            [4, 4, 4, 4, 4, 4]
        """
        if face_dimension not in ZZ:
            return super().faces(face_dimension)
        dim = int(face_dimension)
        if dim == self.dim():
            whole = PolyhedronFace(self, range(self.n_Vrepresentation()), range(self.n_equations()))
            return (whole,)
        if dim == -1:
            return (PolyhedronFace(self, (), range(self.n_Hrepresentation())),)
        if not self.n_lines() <= dim < self.dim():
            return ()
        batches = self._lattice.of_rank(self._rank(dim), self._is_ordered_dually())
        with long_list() as found:
            for batch in batches:
                found += self._new_faces(dim, batch)
            return emptied_into_tuple(found)

    def a_maximal_chain(self) -> list[Any]:
        """Return one face of each dimension that occurs, each contained in the next.

        EXAMPLES::

            sage: import sage_algpoly
            sage: [F.n_vertices() for F in polytopes.cube(backend='algpoly').a_maximal_chain()]
            [0, 1, 2, 4, 8]
        """
        chain = list(self.faces(-1))
        for dim in range(self.n_lines(), self.dim()):
            first = self._lattice.first_face(self._rank(dim), self._is_ordered_dually())
            chain += self._new_faces(dim, first)
        return chain if self.is_empty() else [*chain, *self.faces(self.dim())]

    def join_of_Vrep(self, *Vrepresentatives: Any) -> Any:
        indices = [self._V_index(given) for given in Vrepresentatives]
        if not all(0 <= i < self.n_Vrepresentation() for i in indices):
            raise IndexError(f"{'co' * self._is_ordered_dually()}atoms out of range")
        if not indices:
            return self.faces(-1)[0]
        generators = [i for i in indices if i < len(self._engine.generators)]
        face = self._meet(shapes.common_members(self._lattice.stars, generators))
        if face.dim() < 0:
            raise ValueError("the join is not well-defined")
        return face

    least_common_superface_of_Vrep = join_of_Vrep

    def meet_of_Hrep(self, *Hrepresentatives: Any) -> Any:
        indices = [self._H_index(given) - self.n_equations() for given in Hrepresentatives]
        if not all(i < self.n_inequalities() for i in indices):
            raise IndexError(f"{'co' * (not self._is_ordered_dually())}atoms out of range")
        return self._meet([i for i in indices if i >= 0])

    greatest_common_subface_of_Hrep = meet_of_Hrep

    def _V_index(self, given: Any) -> int:
        if not isinstance(given, (PolyhedronFace, Vrepresentation)) and given in ZZ:
            return int(given)
        is_vertex = isinstance(given, PolyhedronFace) and given.dim() == 0
        if not (is_vertex or isinstance(given, Vrepresentation)):
            raise ValueError(f"{given} is not a Vrepresentative")
        if given.polyhedron() is not self:
            raise ValueError("not a Vrepresentative of ``self``")
        return int(given.ambient_V_indices()[0] if is_vertex else given.index())

    def _H_index(self, given: Any) -> int:
        if not isinstance(given, (PolyhedronFace, Hrepresentation)) and given in ZZ and given >= 0:
            return int(given)
        is_facet = isinstance(given, PolyhedronFace) and given.dim() + 1 == self.dim()
        if not (is_facet or isinstance(given, Hrepresentation)):
            raise ValueError(f"{given} is not a Hrepresentative")
        if given.polyhedron() is not self:
            raise ValueError("not a facet of ``self``")
        return int(given.ambient_H_indices()[-1] if is_facet else given.index())

    def _meet(self, inequalities: list[int]) -> Any:
        generators = shapes.common_members(self._engine.incidence, inequalities)
        if not generators or generators[0] >= self.n_vertices():
            return self.faces(-1)[0]
        lines = range(len(self._engine.generators), self.n_Vrepresentation())
        holders = shapes.common_members(self._lattice.stars, generators)
        dim = self._lattice.rank_of(generators) - 1 + self.n_lines()
        return self._new_face(dim, _integers([*generators, *lines]), _integers(holders))

    def _levels(self) -> list[FaceSets]:
        """The proper faces of each dimension, in the order of Sage's face lattice."""
        lattice = self._lattice
        return [lattice.level(rank, self._is_ordered_dually()) for rank in range(1, lattice.rank)]

    @cached_method
    def hasse_diagram(self) -> Any:
        """Return the directed graph with an edge from each face to each face that covers it.

        EXAMPLES::

            sage: import sage_algpoly
            sage: polytopes.regular_polygon(7, backend='algpoly').hasse_diagram()
            Digraph on 16 vertices
        """
        return self._covers(immutable=True)

    def _covers(self, immutable: bool) -> Any:
        from sage.graphs.digraph import DiGraph

        levels = self._levels()
        with collector_paused():
            nodes = [self._new_face(-1, (), _integers(range(self.n_inequalities())))]
            for dim, level in enumerate(levels, self.n_lines()):
                nodes.extend(self._new_faces(dim, level))
            if not self.is_empty():
                everything = _integers(range(self.n_Vrepresentation()))
                nodes.append(self._new_face(self.dim(), everything, ()))
            covers = [(nodes[i], nodes[j]) for i, j in each_pair(self._lattice.covers(levels))]
            return DiGraph([nodes, covers], format="vertices_and_edges", immutable=immutable)

    def face_lattice(self) -> Any:
        """Return the faces, ordered by inclusion.

        EXAMPLES::

            sage: import sage_algpoly
            sage: polytopes.regular_polygon(7, backend='algpoly').face_lattice()
            Finite lattice containing 16 elements
        """
        from sage.combinat.posets.lattices import FiniteLatticePoset

        with collector_paused():  # Sage is slow to freeze a graph, and freezes a copy in any case
            return FiniteLatticePoset(self._covers(immutable=False))

    @cached_method(do_pickle=True, key=lambda self, *how: None)
    def f_vector(
        self,
        num_threads: int | None = None,
        parallelization_depth: int | None = None,
        algorithm: str | None = None,
    ) -> Any:
        """Return the numbers of faces, from the empty face to the polyhedron itself.

        INPUT:

        - ``num_threads`` -- (optional) at most so many of the ``options.threads`` are used
        - ``parallelization_depth`` -- ignored
        - ``algorithm`` -- (optional) ``'primal'`` to search from the facets, or ``'dual'`` to
          search from the vertices of a polytope

        EXAMPLES::

            sage: import sage_algpoly
            sage: polytopes.six_hundred_cell(exact=True, backend='algpoly').f_vector()
            (1, 120, 720, 1200, 600, 1)
        """
        dual = self._is_dual(algorithm)
        counts = None
        if self.is_compact() and dual is None:
            counts = shortcuts.forced_f_vector(self._engine.incidence, self.dim())
        if counts is None:
            threads = None if num_threads is None else max(int(num_threads), 1)
            counts = [1, *[0] * self.n_lines(), *self._lattice.counts(dual, threads)]
        return vector(ZZ, counts, immutable=True)

    @cached_method(do_pickle=True)
    def _flag_f_vector(self) -> Any:
        """The table behind ``flag_f_vector``, with Sage's keys in Sage's order."""
        dim, skip = self.dim(), self.n_lines()
        flags = self._lattice.flag_counts(self._levels())
        table: dict[Any, Any] = {(-1,): ZZ.one()}
        for size in range(dim - 1 if skip else dim, 0, -1):
            keys = combinations(range(dim), size)
            for key in keys if skip else sorted(keys, key=lambda key: key[::-1]):
                table[key] = ZZ(flags.get(tuple(map(self._rank, key)), 0))
        return table | {dim if skip else (dim,): ZZ.one()}

    def _forms_faces(self, k: int) -> bool:
        """Whether any ``k`` vertices form a face. With lines, no face is a vertex."""
        found = self.f_vector()[k] if k <= self.dim() + 1 else 0
        return found == comb(0 if self.n_lines() else self.n_vertices(), k)

    def neighborliness(self) -> Any:
        """Return the largest ``k`` such that any ``k`` vertices form a face.

        EXAMPLES::

            sage: import sage_algpoly
            sage: polytopes.cyclic_polytope(6, 11, backend='algpoly').neighborliness()
            3
        """
        if not self.is_compact():
            raise NotImplementedError("neighborliness is defined only for polytopes")
        if self.is_simplex():
            return Integer(self.dim() + 1)
        return next(k for k in count(1) if not self._forms_faces(k + 1))

    def is_neighborly(self, k: int | None = None) -> bool:
        """Return whether any ``k`` vertices form a face; by default, half the dimension many.

        EXAMPLES::

            sage: import sage_algpoly
            sage: polytopes.cyclic_polytope(6, 11, backend='algpoly').is_neighborly(4)
            False
        """
        return all(map(self._forms_faces, range(2, (self.dim() // 2 if k is None else k) + 1)))

    def is_simple(self) -> bool:
        """Return whether this is a polytope in which each vertex lies on ``dim`` facets.

        EXAMPLES::

            sage: import sage_algpoly
            sage: polytopes.dodecahedron(backend='algpoly').is_simple()
            True
        """
        return self.is_compact() and shortcuts.is_simple(self._engine.incidence, self.dim())

    def is_simplicial(self) -> bool:
        """Return whether the facets of this polytope are simplices.

        EXAMPLES::

            sage: import sage_algpoly
            sage: polytopes.icosahedron(backend='algpoly').is_simplicial()
            True
        """
        if not self.is_compact():
            return super().is_simplicial()  # which says what is wrong
        return shortcuts.is_simplicial(self._engine.incidence, self.dim())


def _integers(indices: Iterable[int]) -> tuple[Any, ...]:
    return tuple(map(Integer, indices))


def each_pair(pairs: NDArray[np.integer]) -> Iterator[list[int]]:
    for span in watched_spans(len(pairs), PAIRS_AT_ONCE):
        yield from pairs[span].tolist()
