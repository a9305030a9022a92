"""Faces, graphs and incidences, in Sage's types, with no arithmetic in the field."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from sage.geometry.polyhedron.combinatorial_polyhedron.base import CombinatorialPolyhedron
from sage.geometry.polyhedron.combinatorial_polyhedron.polyhedron_face_lattice import (
    PolyhedronFaceLattice,
)
from sage.geometry.polyhedron.face import PolyhedronFace
from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_method
from sage.misc.lazy_attribute import lazy_attribute
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ

from ..engine import faces, memory
from .base import Core
from .combinatorics import combinatorial_polyhedron, polytope_f_vector

Pairs = list[tuple[int, int]]


class Faces(Core):
    def _combinatorics(self, names: tuple[Any, Any]) -> Any:
        engine = self._engine
        if self.n_inequalities() < 2:
            return CombinatorialPolyhedron(self)  # Sage has special cases for these
        rays = range(engine.n_vertices, len(engine.generators))
        return combinatorial_polyhedron(engine.incidence, engine.dim, rays, self.n_lines(), names)

    @lazy_attribute
    def _nameless(self) -> Any:
        """The combinatorial polyhedron for all that needs no objects for vertices and facets."""
        return self._combinatorics((None, None))

    @cached_method
    def combinatorial_polyhedron(self) -> Any:
        """Return the combinatorial type, which names the generators and the inequalities.

        EXAMPLES::

            sage: import sage_algpoly
            sage: polytopes.dodecahedron(backend='algpoly').combinatorial_polyhedron()
            A 3-dimensional combinatorial polyhedron with 12 facets
        """
        if self.n_equations():
            return CombinatorialPolyhedron(self)  # bit sets cannot carry the names of equations
        return self._combinatorics((self.Vrepresentation(), self.Hrepresentation()))

    def _face(self, combinatorial_face: Any) -> Any:
        """A face of the combinatorial polyhedron as a face of this one."""
        memory.watch()
        dim, skip = combinatorial_face.dimension(), self.n_equations()
        inequalities = combinatorial_face.ambient_H_indices(add_equations=False)
        if self.n_inequalities() == 0:
            inequalities = ()  # Sage gives a point one facet
        H_indices = (*range(skip), *[skip + i for i in inequalities])
        face = PolyhedronFace(self, combinatorial_face.ambient_V_indices(), H_indices)
        if face.n_ambient_Vrepresentation() > self.n_lines():
            face.dim.set_cache(int(dim))
        return face

    @cached_method
    def hasse_diagram(self) -> Any:
        """Return the directed graph with an edge from each face to each face that covers it.

        EXAMPLES::

            sage: import sage_algpoly
            sage: polytopes.regular_polygon(7, backend='algpoly').hasse_diagram()
            Digraph on 16 vertices
        """
        from sage.graphs.digraph import DiGraph

        combinatorics = _counted(self._nameless)
        numbered = combinatorics.hasse_diagram()  # by dimension, and then as in ``levels``
        levels = PolyhedronFaceLattice(combinatorics)
        nodes = [
            self._face(levels.get_face(dim, i))
            for dim, count in enumerate(combinatorics.f_vector(), -1)
            for i in range(count)
        ]
        covers = [(nodes[i], nodes[j]) for i, j in numbered.edge_iterator(labels=False)]
        return DiGraph([nodes, covers], format="vertices_and_edges", immutable=True)

    @cached_method
    def incidence_matrix(self) -> Any:
        """Return the matrix with a 1 where a generator (row) meets a constraint (column).

        EXAMPLES::

            sage: import sage_algpoly
            sage: P = polytopes.icosahedron(backend='algpoly')
            sage: {sum(row) for row in P.incidence_matrix()}
            {5}
        """
        rows, columns, skip = self.n_Vrepresentation(), self.n_Hrepresentation(), self.n_equations()
        result = _zero_matrix(rows, columns)
        lines = range(len(self._engine.generators), rows)
        for j in range(skip):
            result.set_column(j, [1] * rows)
        for j, members in enumerate(self._engine.incidence, skip):
            for i in (*members, *lines):
                result[i, j] = 1
        result.set_immutable()
        return result

    @cached_method(do_pickle=True, key=lambda self, *how: None)
    def f_vector(
        self,
        num_threads: int | None = None,
        parallelization_depth: int | None = None,
        algorithm: str | None = None,
    ) -> Any:
        """Return the numbers of faces, from the empty face to the polyhedron itself.

        INPUT:

        - ``num_threads``, ``parallelization_depth``, ``algorithm`` -- (optional) passed on to
          Sage's face iterator

        EXAMPLES::

            sage: import sage_algpoly
            sage: polytopes.six_hundred_cell(exact=True, backend='algpoly').f_vector()
            (1, 120, 720, 1200, 600, 1)
        """
        # By default one thread: after OpenMP has started more, a forked child can hang.
        how = (num_threads or 1, parallelization_depth)
        if self.is_compact() and algorithm is None:
            counts = polytope_f_vector(self._engine.incidence, self.dim(), *how)
        else:
            counts = self._nameless.f_vector(*how, **_chosen(algorithm))
        return vector(ZZ, counts, immutable=True)

    @cached_method(do_pickle=True)
    def _flag_f_vector(self) -> Any:
        return _counted(self._nameless)._flag_f_vector()

    def neighborliness(self) -> Any:
        """Return the largest ``k`` such that any ``k`` vertices form a face.

        EXAMPLES::

            sage: import sage_algpoly
            sage: polytopes.cyclic_polytope(6, 11, backend='algpoly').neighborliness()
            3
        """
        _counted(self.combinatorial_polyhedron())
        return super().neighborliness()

    def is_neighborly(self, k: int | None = None) -> bool:
        """Return whether any ``k`` vertices form a face; by default, half the dimension many.

        EXAMPLES::

            sage: import sage_algpoly
            sage: polytopes.cyclic_polytope(6, 11, backend='algpoly').is_neighborly(4)
            False
        """
        return _counted(self._nameless).is_neighborly(k)

    def is_simple(self) -> bool:
        """Return whether this is a polytope in which each vertex lies on ``dim`` facets.

        EXAMPLES::

            sage: import sage_algpoly
            sage: polytopes.dodecahedron(backend='algpoly').is_simple()
            True
        """
        return self.is_compact() and faces.is_simple(self._engine.incidence, self.dim())

    def is_simplicial(self) -> bool:
        """Return whether the facets of this polytope are simplices.

        EXAMPLES::

            sage: import sage_algpoly
            sage: polytopes.icosahedron(backend='algpoly').is_simplicial()
            True
        """
        if not self.is_compact():
            return super().is_simplicial()  # which says what is wrong
        return faces.is_simplicial(self._engine.incidence, self.dim())

    def _edges(self, algorithm: str | None = None) -> Pairs:
        """The edges, as pairs of indices of generators."""
        if self.is_compact() and algorithm is None:
            pairs = faces.edges(self._engine.incidence, self.dim())
            if pairs is not None:
                return pairs.tolist()
        return list(self._nameless.edges(names=False, **_chosen(algorithm)))

    def _ridges(self, algorithm: str | None) -> Pairs:
        """The ridges, as pairs of indices of inequalities."""
        if self.is_compact() and algorithm is None:
            pairs = faces.edges(self._engine.incidence.transposed(), self.dim())
            if pairs is not None:
                return pairs.tolist()
        return list(self._nameless.ridges(names=False, **_chosen(algorithm)))

    def _bounded_edges(self, algorithm: str | None = None) -> Pairs:
        return [edge for edge in self._edges(algorithm) if max(edge) < self.n_vertices()]

    def bounded_edges(self) -> Iterator[tuple[Any, Any]]:
        """Iterate over the pairs of vertices that an edge joins."""
        vertices = self.Vrepresentation()
        for i, j in sorted(map(sorted, self._bounded_edges())):
            yield vertices[i], vertices[j]

    def vertex_graph(self, *, names: bool = True, algorithm: str | None = None) -> Any:
        """Return the graph of the vertices and the bounded edges.

        INPUT:

        - ``names`` -- (default: ``True``) whether the nodes are the vertices, or their indices
        - ``algorithm`` -- (optional) passed on to Sage's face iterator

        EXAMPLES::

            sage: import sage_algpoly
            sage: G = polytopes.dodecahedron(backend='algpoly').graph()
            sage: G.is_isomorphic(graphs.DodecahedralGraph())
            True
        """
        from sage.graphs.graph import Graph

        if self.n_lines():
            return Graph()  # no face is a point
        nodes = range(self.n_vertices())
        graph = Graph([nodes, self._bounded_edges(algorithm)], format="vertices_and_edges")
        if names:
            graph.relabel(dict(enumerate(self.vertices())), check_input=False)
        return graph

    graph = vertex_graph

    @cached_method
    def vertex_adjacency_matrix(self, algorithm: str | None = None) -> Any:
        """Return the matrix with a 1 for each two generators that span an edge."""
        return _symmetric_matrix(self.n_Vrepresentation(), self._edges(algorithm))

    adjacency_matrix = vertex_adjacency_matrix

    @cached_method
    def facet_adjacency_matrix(self, algorithm: str | None = None) -> Any:
        """Return the matrix with a 1 for each two inequalities whose facets share a ridge."""
        if self.is_empty():
            return _symmetric_matrix(1, [])  # Sage counts the equation -1 == 0
        return _symmetric_matrix(self.n_inequalities(), self._ridges(algorithm))


def _counted(combinatorics: Any) -> Any:
    """Count the faces on one thread, for Sage's methods that would otherwise start OpenMP."""
    combinatorics.f_vector(1)
    return combinatorics


def _chosen(algorithm: str | None) -> dict[str, str]:
    """The argument, left out if it is the default, since SageMath 9.5 does not know it."""
    return {} if algorithm is None else {"algorithm": algorithm}


def _zero_matrix(rows: int, columns: int) -> Any:
    memory.require(8 * rows * columns, f"a dense {rows} x {columns} matrix")
    return matrix(ZZ, rows, columns)


def _symmetric_matrix(size: int, pairs: Iterable[tuple[int, int]]) -> Any:
    result = _zero_matrix(size, size)
    for i, j in pairs:
        result[i, j] = result[j, i] = 1
    result.set_immutable()
    return result
