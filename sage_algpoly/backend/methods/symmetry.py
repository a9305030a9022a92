"""Automorphism groups and isomorphisms of polyhedra."""

from __future__ import annotations

from typing import Any

import numpy as np
from sage.geometry.polyhedron.base import Polyhedron_base
from sage.misc.cachefunc import cached_method

from ...engine.cones import constructions
from ...engine.cones.polyhedron import Polyhedron
from ...engine.kernels.lists import emptied_into_tuple
from ...engine.linear.incidence import Incidence
from ...engine.linear.matrix import Matrix
from ...engine.symmetry import incidences, polyhedra
from ..base import Core
from ..groups import automorphisms
from ..groups.graph_search import search
from ..groups.permutation_groups import Group, load_gap
from ..numbers import Bridge, to_engine
from ..numbers.bridges import NumberFieldBridge
from ..objects.collector import long_list


class Symmetry(Core):
    """The groups of a polyhedron."""

    @cached_method
    def automorphism_group(
        self, kind: str = "euclidean", action: str = "vertices", output: str = "permutation"
    ) -> Any:
        r"""
        Return a group of symmetries of the polyhedron.

        INPUT:

        - ``kind`` -- what counts as a symmetry:

          - ``'euclidean'`` (default) -- the isometries of the affine hull
          - ``'algebraic'`` -- its affine maps
          - ``'combinatorial'`` -- the automorphisms of the face lattice
          - ``'integral'`` -- the affine maps that keep `\ZZ^d`; for rational polytopes
          - ``'ambient'`` -- the permutations of the coordinates

          All but ``'combinatorial'`` need a bounded polyhedron.

        - ``action`` -- ``'vertices'`` (default) or ``'facets'``; what is permuted

        - ``output`` -- ``'permutation'`` (default), ``'matrix'`` or ``'matrixlist'``

        OUTPUT:

        A permutation group on the indices into :meth:`vertices` (followed by :meth:`rays`) or into
        :meth:`inequalities`, which start at 0. Or a matrix group, or a tuple of all its matrices.
        These are as in :meth:`restricted_automorphism_group`, whatever the ``action``.

        EXAMPLES:

        A rectangle is an affine image of a square::

            sage: import sage_algpoly
            sage: r = QuadraticField(2, 'r').gen()
            sage: P = Polyhedron([(0, 0), (r, 0), (r, 1), (0, 1)], backend='algpoly')
            sage: P.automorphism_group()
            Permutation Group with generators [(0,1)(2,3), (0,2)(1,3)]
            sage: P.automorphism_group('algebraic').order()
            8
            sage: len(P.automorphism_group(action='facets').orbits())
            2
            sage: P.automorphism_group(output='matrix').gen(0)
            [-1  0  r]
            [ 0  1  0]
            [ 0  0  1]
        """
        _check_choice("kind", kind, polyhedra.KINDS)
        _check_choice("action", action, ("vertices", "facets"))
        _check_choice("output", output, ("permutation", "matrix", "matrixlist"))
        if output != "permutation":
            if kind == "combinatorial":
                raise ValueError(
                    "combinatorial automorphisms have no matrices, as they need not be affine "
                    "maps; use output='permutation', or kind='algebraic'"
                )
            return self._as_matrices(self._symmetries(kind), output)
        group = self._symmetries(kind)
        if action == "facets":
            group = Group(group.order, incidences.on_sets(self._engine.incidence, group.generators))
        return group.to_sage(range(group.generators.shape[1]))

    @cached_method
    def restricted_automorphism_group(self, output: str = "abstract") -> Any:
        r"""
        Return the group of the affine maps that permute the vertices, the rays and the lines.

        For a polytope this is the ``'algebraic'`` group of :meth:`automorphism_group`. Rays and
        lines count with the lengths that :meth:`rays` and :meth:`lines` give them; over ``AA``,
        irrational ones are scaled to end in 1 or -1.

        INPUT:

        - ``output`` -- one of

          - ``'abstract'`` (default) -- a permutation group on 1, 2, ...
          - ``'permutation'`` -- one on the indices into :meth:`Vrepresentation`
          - ``'matrix'`` -- a matrix group
          - ``'matrixlist'`` -- a tuple of all its matrices

        OUTPUT:

        The group. A matrix acts on the columns ``(v, 1)`` of points and ``(r, 0)`` of directions,
        and fixes the vectors that are orthogonal to all those of the polyhedron.

        EXAMPLES::

            sage: import sage_algpoly
            sage: rays = [(3, 0, 3), (0, 1, 1), (-1, 0, 1), (0, -1, 1)]
            sage: Polyhedron(rays=rays, backend='algpoly').restricted_automorphism_group().order()
            8
        """
        _check_choice("output", output, ("abstract", "permutation", "matrix", "matrixlist"))
        group = self._symmetries("algebraic" if self._engine.is_bounded() else "restricted")
        if output in ("matrix", "matrixlist"):
            return self._as_matrices(group, output)
        first = int(output == "abstract")
        return group.to_sage(range(first, first + self.n_Vrepresentation()))

    @cached_method
    def combinatorial_automorphism_group(self, vertex_graph_only: bool = False) -> Any:
        r"""
        Return the automorphism group of :meth:`vertex_facet_graph`.

        That graph does not tell vertices from rays. :meth:`automorphism_group` does, and it
        works with indices.

        INPUT:

        - ``vertex_graph_only`` -- boolean (default: ``False``); whether to take the graph of the
          vertices and edges instead

        OUTPUT:

        A permutation group on the nodes of the graph: the objects of :meth:`Vrepresentation`,
        and the inequalities.

        EXAMPLES::

            sage: import sage_algpoly
            sage: P = Polyhedron([(0, 0), (4, 0), (5, 1), (3, 3), (0, 2)], backend='algpoly')
            sage: G = P.combinatorial_automorphism_group()
            sage: G.order(), set(G.orbit(P.vertices()[0])) == set(P.vertices())
            (10, True)
        """
        if vertex_graph_only:
            nodes = () if self.n_lines() else self.vertices()  # with lines, no face is a point
            position = {vertex: i for i, vertex in enumerate(nodes)}
            edges = self.vertex_graph().edge_iterator(labels=False)
            graph = Incidence.from_sets(([position[u], position[v]] for u, v in edges), len(nodes))
            order, generators, _ = automorphisms.of_incidence(graph)
            return Group(order, generators).to_sage(nodes)
        if self._engine.is_bounded():
            order, on_points = self._symmetries("combinatorial")
            on_sets = incidences.on_sets(self._engine.incidence, on_points)
        else:
            lines = range(len(self._engine.generators), self.n_Vrepresentation())
            facets = ([*members, *lines] for members in self._engine.incidence)
            graph = Incidence.from_sets(facets, self.n_Vrepresentation())
            order, on_points, on_sets = automorphisms.of_incidence(graph)
        group = Group(order, np.hstack([on_points, on_sets + self.n_Vrepresentation()]))
        return group.to_sage([*self.Vrepresentation(), *self.inequalities()])

    def isomorphism(self, other: Any, kind: str = "euclidean") -> dict[int, int] | None:
        r"""
        Return a map of the vertices onto those of ``other`` that is an isomorphism, if any is.

        INPUT:

        - ``other`` -- an exact polyhedron, with any backend, base ring and ambient dimension

        - ``kind`` -- ``'euclidean'`` (default) for a congruence, ``'algebraic'`` for an affine
          map, or ``'combinatorial'`` for an isomorphism of the face lattices. Only the last
          allows unbounded polyhedra, whose rays are numbered after the vertices.

        OUTPUT:

        A dictionary from the indices into ``self.vertices()`` to those into ``other.vertices()``,
        or ``None``. Of all such maps it is the first in lexicographic order.

        EXAMPLES::

            sage: import sage_algpoly
            sage: P = Polyhedron([(0, 0), (3, 0), (0, 4)], backend='algpoly')
            sage: Q = Polyhedron([(1, 1, 5), (1, 1, 1), (1, 4, 1)], backend='algpoly')
            sage: P.isomorphism(Q)
            {0: 1, 1: 2, 2: 0}
            sage: P.isomorphism(2 * Q) is None
            True
            sage: P.isomorphism(2 * Q, kind='algebraic')
            {0: 0, 1: 1, 2: 2}
        """
        _check_choice("kind", kind, polyhedra.MAIN_KINDS)
        if not isinstance(other, Polyhedron_base):
            raise TypeError(f"an isomorphism needs another polyhedron, not {other!r}")
        first, (second, bridge) = self._engine, _translated(other)
        if kind != "combinatorial" and first.field != second.field:
            first, second = _over_one_field((first, self._bridge), (second, bridge))
        images = polyhedra.isomorphism(first, second, kind, search)
        if images is None:
            return None
        return dict(enumerate(self._symmetries(kind).least_in_coset(images).tolist()))

    @cached_method
    def _symmetries(self, kind: str) -> Group:
        if kind != "restricted":
            return automorphisms.on_generators(self._engine, kind)
        rows = self._permuted_rows()
        return Group.generated_by(polyhedra.restricted_automorphisms(self._engine, rows, search))

    def _permuted_rows(self) -> Matrix:
        """The vertices, rays and lines, at lengths that no scaling of the input can change.

        Over ``AA`` and the like, such a scaling can change the field that the engine works in.
        """
        rows = polyhedra.all_generators(self._engine)
        is_fixed = isinstance(self._bridge, NumberFieldBridge)
        return rows if is_fixed else polyhedra.with_unit_directions(rows)

    def _as_matrices(self, group: Group, output: str) -> Any:
        load_gap()
        from ..matrix_groups import Representation, matrix_group

        if output == "matrix":
            return matrix_group(self, group)
        with long_list() as matrices:
            matrices += Representation(self).elements(group)
            return emptied_into_tuple(matrices)


def _check_choice(name: str, value: Any, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise ValueError(f"unknown {name} {value!r}, valid values are {choices}")


def _translated(polyhedron: Any) -> tuple[Polyhedron, Bridge]:
    """A polyhedron of any backend as one of the engine, with its generators in their order."""
    if isinstance(polyhedron, Core):
        return polyhedron._engine, polyhedron._bridge
    if not polyhedron.base_ring().is_exact():
        raise ValueError(
            f"an isomorphism needs exact coordinates, not those of {polyhedron.base_ring()}"
        )
    generators = [[1, *vertex] for vertex in polyhedron.vertices_list()]
    generators += [[0, *ray] for ray in polyhedron.rays_list()]
    lines = [[0, *line] for line in polyhedron.lines_list()]
    columns = polyhedron.ambient_dim() + 1
    bridge, matrices = to_engine(polyhedron.base_ring(), generators, lines, columns=columns)
    return Polyhedron.from_generators(*matrices), bridge


def _over_one_field(*pairs: tuple[Polyhedron, Bridge]) -> list[Polyhedron]:
    from sage.rings.qqbar import AA

    roots = [bridge.to_algebraic_real(bridge.field.generator) for _, bridge in pairs]
    _, (images,) = to_engine(AA, [roots], columns=len(roots))
    return [
        constructions.embedded(polyhedron, image)
        for (polyhedron, _), image in zip(pairs, images.rows()[0], strict=True)
    ]
