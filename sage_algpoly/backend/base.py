"""A Sage polyhedron that stands on a polyhedron of the engine.

The engine finds each description when it is first needed. Counts and lists of coordinates are read
from it, and Sage's objects for vertices and inequalities are built when first asked for.
Vertices come before rays and lines, and equations before inequalities, as Sage's methods assume.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from sage.geometry.polyhedron.base import Polyhedron_base
from sage.geometry.polyhedron.representation import Equation, Inequality, Line, Ray, Vertex
from sage.misc.lazy_attribute import lazy_attribute
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.structure.element import Element

from ..engine.cones import constructions
from ..engine.cones.polyhedron import Polyhedron
from ..engine.kernels.lists import emptied_into_tuple
from ..engine.linear.matrix import Matrix
from ..engine.runtime import memory
from ..engine.runtime.workers import watched_spans
from .numbers import Bridge, to_engine
from .objects.collector import long_list
from .representation import class_over

SageRows = Iterable[Iterable[Any]]

ROWS_AT_ONCE = 1 << 10  # between two chances to interrupt


class Core(Polyhedron_base):
    """The descriptions of a polyhedron. Each goal is a subclass, in a module of its own.

    ``vertices()``, ``rays()``, ``lines()``, ``inequalities()`` and ``equations()`` are in the order
    of the rows of ``_engine``, and ``_bridge`` translates the numbers of its field.
    """

    _engine: Polyhedron
    _bridge: Bridge

    @classmethod
    def _from_engine(cls, parent: Any, engine: Polyhedron, bridge: Bridge) -> Any:
        polyhedron = Element.__new__(cls)
        Element.__init__(polyhedron, parent)
        polyhedron._adopt(engine, bridge)
        return polyhedron

    def _adopt(self, engine: Polyhedron, bridge: Bridge) -> None:
        if self.base_ring() is ZZ and not _has_integral_vertices(engine):
            # Sage's intersection catches this type, and tries again over QQ.
            raise TypeError("a vertex is not integral, so the base ring must be QQ, not ZZ")
        self._engine, self._bridge = engine, bridge

    def _matrices(self, *blocks: list[list[Any]]) -> tuple[Bridge, list[Matrix]]:
        return to_engine(self.base_ring(), *blocks, columns=self.ambient_dim() + 1)

    def _homogenized(
        self, vertices: SageRows, rays: SageRows, lines: SageRows
    ) -> tuple[list[list[Any]], list[list[Any]], list[list[Any]]]:
        one, zero = self.base_ring().one(), self.base_ring().zero()
        return (
            [[one, *vertex] for vertex in vertices],
            [[zero, *ray] for ray in rays],
            [[zero, *line] for line in lines],
        )

    def _init_from_Vrepresentation(
        self,
        vertices: SageRows,
        rays: SageRows,
        lines: SageRows,
        minimize: bool = True,
        verbose: bool = False,
    ) -> None:
        points, directions, lineality = self._homogenized(vertices, rays, lines)
        points = points or [[1] + [0] * self.ambient_dim()]
        bridge, matrices = self._matrices(points + directions, lineality)
        self._adopt(Polyhedron.from_generators(*matrices), bridge)

    def _init_from_Hrepresentation(
        self, ieqs: SageRows, eqns: SageRows, minimize: bool = True, verbose: bool = False
    ) -> None:
        bridge, matrices = self._matrices(_lists(ieqs), _lists(eqns))
        self._adopt(Polyhedron.from_constraints(*matrices), bridge)

    def _init_from_Vrepresentation_and_Hrepresentation(self, Vrep: Any, Hrep: Any) -> None:
        points, directions, lineality = self._homogenized(*Vrep)
        if not points:
            self._init_empty_polyhedron()
            return
        bridge, matrices = self._matrices(points + directions, lineality, *map(_lists, Hrep))
        generators, lines, inequalities, equations = matrices
        engine = Polyhedron.from_both(generators, lines, inequalities, equations)
        self._adopt(constructions.without_far_facet(engine), bridge)

    def _init_empty_polyhedron(self) -> None:
        bridge, _ = self._matrices([])
        self._adopt(Polyhedron.empty(bridge.field, self.ambient_dim()), bridge)

    @lazy_attribute
    def _Vrepresentation(self) -> tuple[Any, ...]:
        blocks = (Vertex, self.vertices_list), (Ray, self.rays_list), (Line, self.lines_list)
        return self._objects("_Vrepresentation", *blocks)

    @lazy_attribute
    def _Hrepresentation(self) -> tuple[Any, ...]:
        blocks = (Equation, self.equations_list), (Inequality, self.inequalities_list)
        return self._objects("_Hrepresentation", *blocks)

    def _objects(
        self, attribute: str, *blocks: tuple[type, Callable[[], list[list[Any]]]]
    ) -> tuple[Any, ...]:
        """Sage's objects append themselves to the attribute, so it is a list while they are made.

        That list must not outlast an interrupt.
        """
        parent = self.parent()
        with long_list() as objects, long_list() as waiting:
            try:
                self.__dict__[attribute] = objects
                for sages_class, rows in blocks:
                    kind = class_over(self.base_ring(), sages_class)
                    waiting += reversed(rows())
                    while waiting:
                        memory.watch()
                        kind(parent)._set_data(self, waiting.pop())
                return emptied_into_tuple(objects)
            finally:
                self.__dict__.pop(attribute, None)

    def _rows(self, matrix: Matrix) -> list[list[Any]]:
        """Rows of the engine, which over ``ZZ`` are integral, as lists in the base ring."""
        if self.base_ring() is not ZZ:
            return self._bridge.rows_to_sage(matrix)
        with long_list() as rows:
            for span in watched_spans(len(matrix), ROWS_AT_ONCE):
                entries = matrix.numerators[span, :, 0] // matrix.denominators[span, None]
                rows += [list(map(Integer, row)) for row in entries.tolist()]
        return rows

    def _coordinates(self, generators: Matrix) -> list[list[Any]]:
        return self._rows(generators.columns(slice(1, None)))

    def vertices_list(self) -> list[list[Any]]:
        return self._coordinates(self._engine.vertices)

    def rays_list(self) -> list[list[Any]]:
        return self._coordinates(self._engine.rays) if self.n_rays() else []

    def lines_list(self) -> list[list[Any]]:
        return self._coordinates(self._engine.lines.matrix) if self.n_lines() else []

    def inequalities_list(self) -> list[list[Any]]:
        return self._rows(self._engine.inequalities.matrix)

    def equations_list(self) -> list[list[Any]]:
        return self._rows(self._engine.equations.matrix)

    def is_empty(self) -> bool:
        return self._engine.is_empty()

    def is_compact(self) -> bool:
        return self._engine.is_bounded()

    def is_universe(self) -> bool:
        return not self.is_empty() and self.n_lines() == self.ambient_dim()

    def dim(self) -> int:
        return self._engine.dim

    dimension = dim

    def n_vertices(self) -> int:
        return self._engine.n_vertices

    def n_rays(self) -> int:
        return self._engine.n_rays

    def n_lines(self) -> int:
        return len(self._engine.lines)

    def n_inequalities(self) -> int:
        return len(self._engine.inequalities)

    n_facets = n_inequalities

    def n_equations(self) -> int:
        return len(self._engine.equations)

    def n_Vrepresentation(self) -> int:
        return len(self._engine.generators) + self.n_lines()

    def n_Hrepresentation(self) -> int:
        return self.n_inequalities() + self.n_equations()


def _has_integral_vertices(engine: Polyhedron) -> bool:
    """It takes no hull if the given points are integral, or if the constraints make a cone."""
    if not engine.is_dualized():
        if generators := engine.given_generators:
            rows = generators.one_sided.numerators[..., 0]
            if not (rows % np.maximum(rows[:, :1], 1)).any():
                return True
        elif constraints := engine.given_constraints:
            rows = Matrix.stack(*constraints).numerators[1:]  # the first is 1 >= 0
            if not rows[:, 0].any():
                return True
    return not (engine.vertices.reduced().denominators != 1).any()


def _lists(rows: SageRows) -> list[list[Any]]:
    return [row if type(row) is list else list(row) for row in rows]
