"""Lattice points, their number and their convex hull."""

from __future__ import annotations

import operator
from typing import Any

from sage.geometry.polyhedron.base_QQ import Polyhedron_QQ
from sage.misc.cachefunc import cached_method
from sage.rings.integer_ring import ZZ

from ...engine.points.charts import is_integral
from ...engine.points.integer_hull import integer_hull
from ...engine.points.lattice_points import nth_lattice_point, sorted_coordinates
from ...engine.points.searches import chart_or_search
from ...engine.series.counting import count_points
from ..base import Core
from ..objects.collector import collector_paused
from ..objects.integer_vectors import box_vectors, bytes_per_vector, immutable_vectors


class LatticePoints(Core):
    """The methods of a polyhedron that concern its points with integer coordinates."""

    def integral_points(self, threshold: Any = None) -> tuple[Any, ...]:
        r"""
        Return the points of this polytope that have integer coordinates.

        INPUT:

        - ``threshold`` -- ignored; other backends choose an algorithm by it

        OUTPUT:

        A tuple of immutable vectors over ``ZZ``, in lexicographic order. An unbounded polyhedron
        raises a :class:`ValueError`, and a tuple too large for the memory a :class:`MemoryError`.

        ALGORITHM:

        Project-and-lift, in LLL-reduced coordinates on the lattice of the affine hull. Where the
        vertices are too many, a search that lets the inequalities narrow each coordinate.

        EXAMPLES::

            sage: import sage_algpoly
            sage: r = QuadraticField(2, 'r').gen()
            sage: Polyhedron([(0, 0), (2*r, 0), (0, r)], backend='algpoly').integral_points()
            ((0, 0), (0, 1), (1, 0), (2, 0))

        A needle along an irrational line::

            sage: ends = [(3000, 3000*r), (3000, 3000*r + 1/3000)]
            sage: Polyhedron([(0, 0)] + ends, backend='algpoly').integral_points()
            ((0, 0), (2378, 3363))
        """
        if (box := chart_or_search(self._engine, listing=True)) is None:
            return ()
        with collector_paused():
            return box_vectors(box, sorted_coordinates(box, bytes_per_vector(box)))

    def integral_points_count(self, *args: Any, **kwds: Any) -> Any:
        r"""
        Return the number of points of this polytope that have integer coordinates.

        They are not listed. The arguments, which other backends pass to LattE, are ignored.

        ALGORITHM:

        Lifting or, where the facet normals are rational and it is cheaper, Barvinok's algorithm.

        EXAMPLES::

            sage: import sage_algpoly
            sage: r = QuadraticField(2, 'r').gen()
            sage: T = Polyhedron([(0, 0), (r, 0), (0, 1)], backend='algpoly')
            sage: (3*T).integral_points_count()
            11
            sage: (10^12*T).integral_points_count() // 10^15
            707106781
            sage: box = polytopes.hypercube(4, backend='algpoly') * (10^9*r)
            sage: box.integral_points_count() == (2*1414213562 + 1)^4
            True
        """
        if not self._engine.is_bounded():
            # Sage raises the first over QQ and ZZ, and the second over other rings.
            error = NotImplementedError if isinstance(self, Polyhedron_QQ) else ValueError
            raise error("can only count points in a compact polyhedron")
        return self._integral_points_count()

    n_points = integral_points_count

    @cached_method
    def _integral_points_count(self) -> Any:
        return ZZ(count_points(self._engine))

    def get_integral_point(self, index: Any, **kwds: Any) -> Any:
        r"""
        Return ``self.integral_points()[index]``, without making a long list.

        INPUT:

        - ``index`` -- integer, at least 0 and below the number of points

        - ``**kwds`` -- ignored

        EXAMPLES::

            sage: import sage_algpoly
            sage: r = QuadraticField(2, 'r').gen()
            sage: S = Polyhedron([(0, 0), (r, 0), (0, r), (r, r)], backend='algpoly')
            sage: (10^6*S).get_integral_point(5*1414214 + 7)
            (5, 7)
        """
        if not self._engine.is_bounded():
            raise ValueError("can only enumerate points in a compact polyhedron")
        index, count = operator.index(index), int(self._integral_points_count())
        if not 0 <= index < count:
            raise IndexError("polytope index out of range")
        return immutable_vectors(nth_lattice_point(self._engine, index, count, count_points)[None])[
            0
        ]

    def integral_hull(self) -> Any:
        r"""
        Return the convex hull of the points of this polyhedron that have integer coordinates.

        OUTPUT:

        A polyhedron with the same parent. If the recession cone is not rational, the hull need
        not be a polyhedron, and a :class:`ValueError` is raised.

        EXAMPLES::

            sage: import sage_algpoly
            sage: r = QuadraticField(2, 'r').gen()
            sage: P = Polyhedron([(0, 0), (3*r, 0), (0, 2*r)], backend='algpoly')
            sage: P.integral_hull().vertices_list()
            [[0, 0], [0, 2], [1, 2], [4, 0]]
            sage: Q = Polyhedron([(r, r)], rays=[(1, 0), (0, 1)], backend='algpoly')
            sage: Q.integral_hull().vertices_list()
            [[2, 2]]
        """
        return self._from_engine(self.parent(), integer_hull(self._engine), self._bridge)

    @cached_method
    def is_lattice_polytope(self) -> bool:
        r"""
        Return whether this is a polytope whose vertices have integer coordinates.

        EXAMPLES::

            sage: import sage_algpoly
            sage: P = Polyhedron([(0,), (AA(7).sqrt(),)], backend='algpoly')
            sage: P.is_lattice_polytope(), P.integral_hull().is_lattice_polytope()
            (False, True)
        """
        return self._engine.is_bounded() and is_integral(self._engine.vertices)
