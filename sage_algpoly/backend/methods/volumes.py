"""Volumes, centroids and integrals, in Sage's measures."""

from __future__ import annotations

import math
from typing import Any

from sage.geometry.polyhedron.base import Polyhedron_base
from sage.misc.cachefunc import cached_method
from sage.modules.free_module_element import vector
from sage.rings.infinity import infinity
from sage.rings.rational_field import QQ

from ...engine.measures import volume as measures
from ..numbers import to_engine
from ..numbers.embeddings import is_symbolic, is_universal_cyclotomic, number_field_of
from ..objects.collector import collector_paused
from ..polynomials import terms_of
from .triangulations import Triangulations

VOLUME_MEASURES = ("ambient", "induced", "induced_rational", "induced_lattice")
INTEGRAL_MEASURES = ("ambient", "induced", "induced_nonnormalized")


class Volumes(Triangulations):
    @cached_method(do_pickle=True)
    def volume(self, measure: str = "ambient", engine: str = "auto", **kwds: Any) -> Any:
        """Return the exact volume.

        INPUT:

        - ``measure`` -- one of

          * ``'ambient'`` (default): that of the ambient space, so 0 below full dimension
          * ``'induced'``: the Euclidean measure of the affine hull
          * ``'induced_rational'``: the measure of the affine hull in which a cell of the integer
            vectors along it has volume 1; the hull must be parallel to a rational subspace
          * ``'induced_lattice'``: ``factorial(self.dim())`` times the previous

        - ``engine`` -- ``'auto'`` (default) for this backend's own algorithms, or one of
          ``'internal'``, ``'TOPCOM'``, ``'lrs'``, ``'latte'`` and ``'normaliz'``

        - ``**kwds`` -- options of Sage's engines; with any, Sage's own method runs

        OUTPUT: an element of the base ring's fraction field, or ``+Infinity``. An induced volume
        that needs a further square root lies in ``AA``.

        EXAMPLES::

            sage: import sage_algpoly
            sage: r = QuadraticField(2, 'r').gen()
            sage: Polyhedron([(0, 0), (r, 0), (0, 3)], backend='algpoly').volume()
            3/2*r
            sage: segment = Polyhedron([(0, 0), (r, 2*r)], backend='algpoly')
            sage: segment.volume(), segment.volume('induced_lattice')
            (0, r)
            sage: segment.volume('induced').minpoly()
            x^2 - 10
        """
        if measure not in VOLUME_MEASURES:
            raise TypeError(f"the measure must be one of {VOLUME_MEASURES}, not {measure!r}")
        if engine != "auto" or kwds:
            return Polyhedron_base.volume.f(self, measure, engine, **kwds)
        polytope = self._engine
        if self.is_empty() or (measure == "ambient" and self.n_equations()):
            return self.base_ring().zero()
        if not polytope.is_bounded():
            return infinity
        with collector_paused():
            if measure in ("ambient", "induced"):
                return self._euclidean(self._bridge.to_sage(measures.chart_volume(polytope)))
            cells = 1 if measure == "induced_lattice" else math.factorial(polytope.dim)
            return self._bridge.to_sage(measures.lattice_volume(polytope) / cells)

    def _volume_normaliz(self, measure: str = "euclidean") -> Any:
        return self._in_normaliz()._volume_normaliz(measure)

    def _euclidean(self, value: Any) -> Any:
        """A value in the measure of the chart, rescaled to the Euclidean one."""
        if not self.n_equations() or not value:
            return value
        squared_factor = measures.AffineHull(self._engine).squared_euclidean_factor
        return _product(value, self._bridge.square_root(squared_factor))

    @cached_method(do_pickle=True)
    def centroid(self, engine: str = "auto", **kwds: Any) -> Any:
        """Return the exact centre of mass of a polytope of any dimension.

        INPUT:

        - ``engine``, ``**kwds`` -- as for :meth:`volume`

        OUTPUT: an immutable vector over the base ring's fraction field

        EXAMPLES::

            sage: import sage_algpoly
            sage: r = QuadraticField(2, 'r').gen()
            sage: Polyhedron([(0, 0), (2*r, 0), (r, 1), (0, 1)], backend='algpoly').centroid()
            (7/9*r, 4/9)
        """
        if engine != "auto" or kwds:
            return Polyhedron_base.centroid.f(self, engine, **kwds)
        if not self._engine.is_bounded():
            raise NotImplementedError("the polyhedron is not compact")
        with collector_paused():
            coordinates = [self._bridge.to_sage(x) for x in measures.centroid(self._engine)]
        result = vector(self.base_ring().fraction_field(), coordinates)
        result.set_immutable()
        return result

    def integrate(self, function: Any, measure: str = "ambient", **kwds: Any) -> Any:
        """Return the exact integral of a polynomial over a polytope.

        INPUT:

        - ``function`` -- a polynomial with one variable for each coordinate, a constant, or a
          string in LattE's form ``'[[coefficient, [exponents]], ...]'``

        - ``measure`` -- one of

          * ``'ambient'`` (default): that of the ambient space, so 0 below full dimension
          * ``'induced'``: the Euclidean measure of the affine hull
          * ``'induced_nonnormalized'``: that of ``self.affine_hull_projection(orthogonal=True)``

        - ``**kwds`` -- options of LattE; with any, Sage's own method calls that program

        OUTPUT: a number in the ring that holds both the polynomial's coefficients and the
        coordinates; in ``AA`` if it needs a further square root, or joins two number fields

        EXAMPLES::

            sage: import sage_algpoly
            sage: r = QuadraticField(2, 'r').gen()
            sage: x, y = polygens(QQ, 'x, y')
            sage: Polyhedron([(0, 0), (r, 0), (0, 1)], backend='algpoly').integrate(x*y + 1)
            1/2*r + 1/12
            sage: Polyhedron([(0, 0), (r, r)], backend='algpoly').integrate(x, measure='induced')
            r
        """
        if measure not in INTEGRAL_MEASURES:
            raise ValueError(f"the measure must be one of {INTEGRAL_MEASURES}, not {measure!r}")
        if kwds:
            return Polyhedron_base.integrate(self, function, measure, **kwds)
        terms = terms_of(function, self.ambient_dim(), "integrand")
        if terms and not self._engine.is_bounded():
            raise NotImplementedError("integration over non-compact polyhedra not allowed")
        if not terms or self.is_empty() or (measure == "ambient" and self.n_equations()):
            return self.base_ring().zero()
        with collector_paused():
            moments = measures.moments(self._engine, [exponents for exponents, _ in terms])
        total = sum(
            _product(coefficient, self._bridge.to_sage(moment))
            for (_, coefficient), moment in zip(terms, moments, strict=True)
        )
        if measure == "induced_nonnormalized" and 0 < self.dim() < self.ambient_dim():
            return _product(total, self._projection_factor())
        return self._euclidean(total)

    def _projection_factor(self) -> Any:
        """The ratio of the measure of Sage's orthogonal projection to that of the chart."""
        from sage.matrix.constructor import matrix

        projection, _ = self.affine_hull_projection(orthogonal=True, as_affine_map=True)
        directions = self._bridge.rows_to_sage(measures.AffineHull(self._engine).directions)
        determinant = self._bridge.from_sage((matrix(directions) * projection.matrix()).det())
        assert determinant is not None
        return self._bridge.to_sage(abs(determinant))  # Sage's abs may give a float


def _product(a: Any, b: Any) -> Any:
    """``a * b``. An element of a number field that meets another ring goes to ``AA`` or ``SR``.

    Sage would compare the embeddings, or evaluate the element, with floats.
    """
    from sage.rings.qqbar import AA

    rings = {_scalars(a.parent()), _scalars(b.parent())} - {QQ}
    if len(rings) < 2:
        return a * b
    target = next(filter(is_symbolic, rings), AA)
    return _moved(a, target) * _moved(b, target)


def _is_number_field(ring: Any) -> bool:
    return number_field_of(ring) is not None or is_universal_cyclotomic(ring)


def _scalars(ring: Any) -> Any:
    """The ring of numbers under any parameters."""
    while not _is_number_field(ring) and ring.base_ring() is not ring:
        ring = ring.base_ring()
    return number_field_of(ring) or ring


def _moved(value: Any, ring: Any) -> Any:
    """An element of a number field in ``ring``, or else in ``QQbar``; anything else as it is."""
    from sage.rings.qqbar import QQbar

    if not _is_number_field(value.parent()):
        return value
    try:
        bridge, (entry,) = to_engine(ring, [[value]], columns=1)
    except ValueError:  # it is not real
        return QQbar(value)
    return bridge.rows_to_sage(entry)[0][0]
