"""Edges, ridges and incidences, as Sage's graphs and matrices."""

from __future__ import annotations

from collections.abc import Iterator
from math import comb
from typing import Any

import numpy as np
from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_method
from sage.misc.lazy_attribute import lazy_attribute
from sage.rings.integer_ring import ZZ

from ....engine.faces import shortcuts
from ....engine.faces.shortcuts import Pairs
from ....engine.linear.incidence import Incidence
from ....engine.runtime import memory
from ....engine.triangulations.triangulation import in_lexicographic_order
from ...objects.collector import collector_paused
from .boundary import Boundary, each_pair


class Graphs(Boundary):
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

    def _edges(self, algorithm: str | None = None) -> Pairs:
        """The edges, as pairs of indices into ``Vrepresentation``."""
        dual, rank = self._is_dual(algorithm), self._rank(1)
        if self.is_compact() and dual is None:
            pairs = shortcuts.edges(self._engine.incidence, self.dim())
            if pairs is not None:
                return np.concatenate(list(in_lexicographic_order(pairs, self.n_vertices())))
        if self.dim() == 1:
            return _pairs([np.arange(2)])
        if self.dim() < 1 or rank < 1:
            return _pairs([])
        if self.n_lines():  # each vertex spans an edge with the one line
            line = len(self._engine.generators)
            return _pairs([np.column_stack(np.broadcast_arrays(range(self.n_vertices()), line))])
        if dual is None:
            dual = self.is_compact() and self._has_edges_dually()
            if dual:
                return shortcuts.edges_by_stars(self._engine.incidence, self.dim())
        return _pairs([batch.generators.members for batch in self._lattice.of_rank(rank, dual)])

    def _has_edges_dually(self) -> bool:
        """Sage's choice for a polytope that is not simple or simplicial. It orders the edges."""
        n, m, dim = int(self.n_vertices()), int(self.n_inequalities()), int(self.dim())
        return n * n < dim * comb(min(n, m), dim // 2) * m

    def _ridges(self, algorithm: str | None) -> Pairs:
        """The ridges, as pairs of indices of inequalities."""
        dual, rank = self._is_dual(algorithm), self._rank(self.dim() - 2)
        if self.is_compact() and dual is None:
            pairs = shortcuts.edges(self._engine.incidence.transposed(), self.dim())
            if pairs is not None:
                return pairs
        if self.dim() == 1 and self.is_compact():
            return _pairs([np.arange(2)])  # the empty face
        if rank < 1:
            return _pairs([])
        return _pairs([batch.facets.members for batch in self._lattice.of_rank(rank, dual)])

    def _bounded_edges(self, algorithm: str | None = None) -> Pairs:
        edges = self._edges(algorithm)
        return edges[edges[:, 1] < self.n_vertices()]

    @lazy_attribute
    def _generator_neighbours(self) -> Incidence:
        """For each index into ``Vrepresentation``, the others with which it spans an edge."""
        return _neighbours(self.n_Vrepresentation(), self._edges())

    @lazy_attribute
    def _facet_neighbours(self) -> Incidence:
        """For each inequality, the others with which it shares a ridge."""
        return _neighbours(self.n_inequalities(), self._ridges(None))

    def bounded_edges(self) -> Iterator[tuple[Any, Any]]:
        """Iterate over the pairs of vertices that an edge joins."""
        vertices = self.Vrepresentation()
        for batch in in_lexicographic_order(self._bounded_edges(), self.n_vertices()):
            for i, j in batch.tolist():
                yield vertices[i], vertices[j]

    def vertex_graph(self, *, names: bool = True, algorithm: str | None = None) -> Any:
        """Return the graph of the vertices and the bounded edges.

        INPUT:

        - ``names`` -- (default: ``True``) whether the nodes are the vertices, or their indices
        - ``algorithm`` -- (optional) as for :meth:`f_vector`

        EXAMPLES::

            sage: import sage_algpoly
            sage: G = polytopes.dodecahedron(backend='algpoly').graph()
            sage: G.is_isomorphic(graphs.DodecahedralGraph())
            True
        """
        from sage.graphs.graph import Graph

        if self.n_lines():
            return Graph()  # no face is a point
        with collector_paused():
            graph = Graph(self.n_vertices())
            graph.add_edges(each_pair(self._bounded_edges(algorithm)))
            if names:
                graph.relabel(dict(enumerate(self.vertices())), check_input=False)
        return graph

    graph = vertex_graph

    @cached_method
    def vertex_facet_graph(self, labels: bool = True) -> Any:
        from sage.graphs.digraph import DiGraph

        if self.n_inequalities() < 2:  # Sage has special cases for few facets
            return self.combinatorial_polyhedron().vertex_facet_graph(names=labels)
        size = self.n_Vrepresentation()
        lines = range(len(self._engine.generators), size)
        with collector_paused():
            nodes = [*range(size + self.n_inequalities())]
            if labels:
                nodes = [*self.Vrepresentation(), *self.inequalities()]
            facets = [*enumerate(self._engine.incidence, size)][::-1]
            edges = [(nodes[i], nodes[j]) for j, members in facets for i in (*members, *lines)]
            return DiGraph([nodes, edges], format="vertices_and_edges", immutable=True)

    @cached_method
    def vertex_adjacency_matrix(self, algorithm: str | None = None) -> Any:
        """Return the matrix with a 1 for each two generators that span an edge."""
        return _symmetric_matrix(self.n_Vrepresentation(), self._edges(algorithm))

    adjacency_matrix = vertex_adjacency_matrix

    @cached_method
    def facet_adjacency_matrix(self, algorithm: str | None = None) -> Any:
        """Return the matrix with a 1 for each two inequalities whose facets share a ridge."""
        if self.is_empty():
            return _symmetric_matrix(1, _pairs([]))  # Sage counts the equation -1 == 0
        return _symmetric_matrix(self.n_inequalities(), self._ridges(algorithm))


def _pairs(blocks: list[Any]) -> Pairs:
    """The entries of these arrays, two by two."""
    return np.concatenate([np.arange(0), *blocks], axis=None, dtype=np.int32).reshape(-1, 2)


def _neighbours(size: int, pairs: Pairs) -> Incidence:
    tails, heads = np.vstack([pairs, pairs[:, ::-1]]).T
    members = heads[np.lexsort((heads, tails))]
    return Incidence.from_sizes(np.bincount(tails, minlength=size), members, size)


def _zero_matrix(rows: int, columns: int) -> Any:
    memory.require(8 * rows * columns, f"a dense {rows} x {columns} matrix")
    return matrix(ZZ, rows, columns)


def _symmetric_matrix(size: int, pairs: Pairs) -> Any:
    result = _zero_matrix(size, size)
    for i, j in each_pair(pairs):
        result[i, j] = result[j, i] = 1
    result.set_immutable()
    return result
