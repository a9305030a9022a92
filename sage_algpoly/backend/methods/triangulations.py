"""Triangulations, as elements of Sage's point configurations."""

from __future__ import annotations

from contextlib import suppress
from typing import Any

import numpy as np
from cypari2.handle_error import PariError
from sage.geometry.polyhedron.base import Polyhedron_base
from sage.misc.cachefunc import weak_cached_function
from sage.misc.classcall_metaclass import typecall
from sage.rings.integer_ring import ZZ

from ...engine.kernels.lists import emptied_into_tuple
from ...engine.linear.basis import row_basis
from ...engine.linear.matrix import Matrix
from ...engine.runtime.workers import watched_spans
from ...engine.triangulations import triangulation
from ...engine.triangulations.triangulation import Simplices
from ..base import ROWS_AT_ONCE, Core
from ..objects.collector import collector_paused, long_list


class Triangulations(Core):
    def triangulate(
        self,
        engine: str = "auto",
        connected: bool = True,
        fine: bool = False,
        regular: bool | None = None,
        star: Any = None,
        method: str = "placing",
    ) -> Any:
        """Return a triangulation of a polytope or of a pointed cone.

        INPUT:

        - ``engine`` -- ``'auto'`` (default) for this backend's own algorithms, or one of
          ``'internal'``, ``'TOPCOM'`` and ``'normaliz'``

        - ``connected``, ``fine``, ``regular`` -- as for ``PointConfiguration``. Both methods
          give a fine, regular triangulation; ``regular=False`` needs TOPCOM.

        - ``star`` -- a vertex or its index (default: ``None``) that every simplex must contain.
          It is pulled first, and then the others are pulled, whatever the ``method``.

        - ``method`` -- ``'placing'`` (default) joins each vertex in turn to the part of the
          boundary that it sees. ``'pulling'`` joins the first vertex to the facets that miss it,
          which are triangulated in the same way.

        OUTPUT: a ``Triangulation``. Its simplices are tuples of indices into ``vertices()``, or
        for a cone into ``rays()``.

        EXAMPLES::

            sage: import sage_algpoly
            sage: r = QuadraticField(2, 'r').gen()
            sage: P = Polyhedron([(0, 0), (0, 2), (r, 0), (2, 1), (r, 2)], backend='algpoly')
            sage: P.triangulate()
            (<0,1,2>, <1,2,3>, <1,3,4>)
            sage: P.triangulate(method='pulling')
            (<0,1,4>, <0,2,3>, <0,3,4>)
            sage: P.triangulate(star=(r, 2))
            (<0,1,4>, <0,2,4>, <2,3,4>)
        """
        if method not in ("placing", "pulling"):
            raise ValueError(f"the method must be 'placing' or 'pulling', not {method!r}")
        if engine != "auto" or regular is False:
            if method != "placing":
                raise ValueError("pulling needs engine='auto', and gives a regular triangulation")
            return Polyhedron_base.triangulate(self, engine, connected, fine, regular, star)
        if self.n_lines():
            raise NotImplementedError("a polyhedron that contains a line has no triangulation")
        if self.n_rays() and self.n_vertices() > 1:
            raise NotImplementedError(
                "an unbounded polyhedron is triangulated only if it is a cone"
            )
        if star is not None:
            star = self._star_index(star)
        with collector_paused():
            simplices, points = self._simplices(method, star), self._triangulated_points()
            configuration = _point_configuration(points, connected, fine, regular, star)
            return _triangulation(configuration, simplices)

    def _triangulated_generators(self) -> Matrix:
        return self._engine.rays.columns(slice(1, None)) if self.n_rays() else self._engine.vertices

    def _star_index(self, star: Any) -> int:
        candidates = self._triangulated_generators()
        if star in ZZ:
            if 0 <= star < len(candidates):
                return int(star)
        else:
            row: Any = list(map(self._bridge.from_sage, star if self.n_rays() else (1, *star)))
            for span in watched_spans(len(candidates), ROWS_AT_ONCE):
                if row in (rows := candidates[span].rows()):
                    return span.start + rows.index(row)
        kind = "ray" if self.n_rays() else "vertex"
        raise ValueError(f"the star must be a {kind} or the index of one, not {star}")

    def _simplices(self, method: str, star: int | None) -> Simplices:
        polyhedron, generators = self._engine, self._triangulated_generators()
        count = len(generators)
        rank = polyhedron.dim if self.n_rays() else polyhedron.dim + 1
        if count == rank:
            return np.arange(count, dtype=np.int32).reshape(min(count, 1), count)
        if method == "placing" and star is None:
            return triangulation.placing(generators)
        order = np.arange(count, dtype=np.int32)
        if star is not None:
            order[: star + 1] = np.roll(order[: star + 1], 1)
        facets = polyhedron.incidence.restricted(order + len(polyhedron.generators) - count)
        return triangulation.renamed(triangulation.pulling_from_facets(facets, rank), order)

    def _triangulated_points(self) -> list[list[Any]]:
        """The vertices; or for a cone, a point on each ray, all in one hyperplane."""
        if not self.n_rays():
            return self.vertices_list()
        rays = self._triangulated_generators()
        if len(row_basis(rays[1:] - rays[:1]).rows) == self.dim():
            normals = self._engine.inequalities.matrix.columns(slice(1, None))
            rays = triangulation.cross_section(rays, normals)
        return self._bridge.rows_to_sage(rays)

    def _in_normaliz(self) -> Any:
        """This polyhedron in the backend ``'normaliz'``, for a caller who names that engine."""
        from sage.geometry.polyhedron.constructor import Polyhedron

        return Polyhedron(
            vertices=self.vertices_list(),
            rays=self.rays_list(),
            lines=self.lines_list(),
            ambient_dim=self.ambient_dim(),
            base_ring=self.base_ring(),
            backend="normaliz",
        )

    def _triangulate_normaliz(self) -> list[tuple[int, ...]]:
        def keys(polyhedron: Any) -> list[tuple[Any, ...]]:
            rays = [ray.vector() for ray in polyhedron.rays()]
            units = [ray / abs(ray[ray.support()[0]]) for ray in rays]
            return [tuple(row) for row in units or polyhedron.vertices_list()]

        theirs = self._in_normaliz()
        positions = {key: position for position, key in enumerate(keys(self))}
        ours = [positions[key] for key in keys(theirs)]
        return [tuple(ours[i] for i in simplex) for simplex in theirs._triangulate_normaliz()]


def _point_configuration(
    points: list[list[Any]], connected: bool, fine: bool, regular: bool | None, star: int | None
) -> Any:
    """Sage's configuration of these points, over their own ring."""
    from sage.geometry.triangulation.point_configuration import PointConfiguration

    if not PointConfiguration._have_TOPCOM():
        connected, regular = True, None  # true of our triangulations, but Sage would refuse
    # Sage's cache compares the points with those over other fields, and that can fail.
    with suppress(PariError):
        shared = PointConfiguration(
            points, connected=connected, fine=fine, regular=regular, star=star
        )
        if not points or not points[0] or shared.base_ring() is points[0][0].parent():
            return shared
    rows = tuple((*point, 1) for point in points)
    return _unshared_configuration(points[0][0].parent(), rows, connected, fine, regular, star)


@weak_cached_function
def _unshared_configuration(ring: Any, *arguments: Any) -> Any:
    """Sage's cache takes equal points of another ring for the same. This one minds the ring."""
    from sage.geometry.triangulation.point_configuration import PointConfiguration

    return typecall(PointConfiguration, *arguments, True)


def _triangulation(configuration: Any, simplices: Simplices) -> Any:
    """Sage's constructor would copy and sort every simplex, so the element is filled afterwards."""
    triangulation.allowance(64 + 8 * simplices.shape[1]).take(len(simplices))
    numbers = np.arange(len(configuration)).astype(object)  # one Python integer for each
    result = configuration.element_class((), parent=configuration)
    with long_list() as rows:
        for batch in triangulation.in_lexicographic_order(simplices, len(numbers)):
            rows.extend(zip(*numbers[batch.T].tolist(), strict=True))
        result._triangulation = emptied_into_tuple(rows)
    return result
