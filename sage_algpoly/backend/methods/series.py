"""Hilbert and Ehrhart series, quasipolynomials and Stanley decompositions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx
from sage.geometry.polyhedron.base import Polyhedron_base
from sage.misc.cachefunc import cached_method
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...engine.cones.standard_form import IrrationalCone, standard_form
from ...engine.linear.matrix import Matrix
from ...engine.measures.jets import Exponents
from ...engine.monoids.standard import as_cone
from ...engine.numbers import integers
from ...engine.points.integer_hull import integer_hull
from ...engine.runtime import memory
from ...engine.series import ehrhart, rational, stanley
from ...engine.series.graded import NotPositive
from ...engine.series.hilbert import hilbert_series
from ...engine.series.quasipolynomials import quasipolynomial
from ..objects.integer_vectors import immutable_vectors
from ..polynomials import terms_of
from .equivariant import Equivariant
from .monoids import Monoids

ENGINES = (None, "latte", "normaliz")
#: Those that only choose LattE's method, and so may be ignored.
LATTE_OPTIONS = {
    *("verbose", "dual", "irrational_primal", "irrational_all_primal", "maxdet"),
    *("no_decomposition", "compute_vertex_cones", "smith_form", "dualization", "triangulation"),
    *("triangulation_max_height", "triangulation_bias", "special_cone", "redundancy_check"),
    *("homog", "polynomial", "exponential"),
}
POLYNOMIAL_BYTES = 300

Terms = tuple[tuple[Exponents, Any], ...]


def _rational_terms(weight: Any, variables: int) -> Terms | None:
    if weight is None:
        return None
    terms = terms_of(weight, variables, "weight")
    if not all(coefficient.parent().is_exact() and coefficient in QQ for _, coefficient in terms):
        raise TypeError(f"the weight {weight} must have rational coefficients")
    return tuple((exponents, QQ(coefficient)) for exponents, coefficient in terms)


def _require_latte_options(names: Iterable[str]) -> None:
    for name in names:
        if name not in LATTE_OPTIONS:
            raise TypeError(f"unexpected keyword argument {name!r}")


def _weighted_key(polytope: Any, *args: Any, **kwds: Any) -> tuple[Any, ...]:
    """For the cache of a method whose last argument is a weight. Equal polynomials are other
    weights if their variables have another order."""
    return args[:-1], tuple(kwds), _rational_terms(args[-1], polytope.ambient_dim())


def _rational_function(series: rational.Series, variable: str) -> Any:
    """In lowest terms over ``ZZ``, with a positive lowest coefficient in the denominator."""
    rational.reserve_terms(abs(series.shift))
    ring, sign = PolynomialRing(ZZ, variable), (-1) ** series.pole_order
    parts = (
        series.numerator.numer(),
        rational.expanded(series.cyclotomic) * series.numerator.denom(),
    )
    above, below = (ring([int(c) for c in (sign * part).coeffs()]) for part in parts)
    above, below = above.shift(max(series.shift, 0)), below.shift(max(-series.shift, 0))
    field = ring.fraction_field()
    return field._element_class(field, above, below, coerce=False, reduce=False)


class Series(Monoids, Equivariant):
    """The generating functions of the lattice points of a polyhedron."""

    # Sage's class over ZZ uses these to hide ``ehrhart_quasipolynomial``.
    __getattribute__, __dir__ = Polyhedron_base.__getattribute__, Polyhedron_base.__dir__

    def _series(self, weight: Any) -> rational.Series:
        return self._ehrhart_series(_rational_terms(weight, self.ambient_dim()))

    @cached_method
    def _ehrhart_series(self, terms: Terms | None) -> rational.Series:
        weight: fmpq_mpoly | None = None
        if terms is not None:
            ring = fmpq_mpoly_ctx.get(("x", int(self.ambient_dim()) + 1))
            fractions = ((a, int(c.numerator()), int(c.denominator())) for a, c in terms)
            weight = ring.from_dict({(0, *a): fmpq(p, q) for a, p, q in fractions})
        return ehrhart.ehrhart_series(self._engine, weight)

    @cached_method(do_pickle=True, key=_weighted_key)
    def ehrhart_series(self, variable: str = "t", weight: Any = None) -> Any:
        r"""
        Return the series whose coefficient of `t^n` counts the lattice points of ``n * self``.

        INPUT:

        - ``variable`` -- string (default: ``'t'``); the name of the variable

        - ``weight`` -- (optional) a polynomial with rational coefficients and one variable for each
          coordinate; each point counts with its value

        OUTPUT: a quotient of polynomials over ``ZZ``. The polytope must have rational vertices.

        EXAMPLES::

            sage: import sage_algpoly
            sage: P = Polyhedron([(0, 0), (1, 0), (0, 1/2)], backend='algpoly')
            sage: P.ehrhart_series() == 1/((1 - polygen(ZZ, 't'))^2 * (1 - polygen(ZZ, 't')^2))
            True

        The sums of the first squares::

            sage: x = polygen(QQ)
            sage: Polyhedron([(0,), (1,)], backend='algpoly').ehrhart_series(weight=x^2)
            (t^2 + t)/(t^4 - 4*t^3 + 6*t^2 - 4*t + 1)
        """
        if self.is_empty():
            return 0
        if not self.is_compact():
            raise NotImplementedError("Ehrhart series can only be computed for compact polyhedron")
        return _rational_function(self._series(weight), variable)

    @cached_method(do_pickle=True, key=lambda self, grading, variable: (tuple(grading), variable))
    def hilbert_series(self, grading: Any, variable: str = "t") -> Any:
        r"""
        Return the sum of `t^{\deg x}` over the lattice points `x` of this polyhedron.

        INPUT:

        - ``grading`` -- a vector of integers, whose product with a point is its degree; it must be
          positive on every ray

        - ``variable`` -- string (default: ``'t'``); the name of the variable

        OUTPUT: a quotient of polynomials over ``ZZ``. The rays must have rational directions.

        EXAMPLES::

            sage: import sage_algpoly
            sage: C = Polyhedron(rays=[(1, 0), (1, 3)], backend='algpoly')
            sage: C.hilbert_series([1, 0])
            (2*t + 1)/(t^2 - 2*t + 1)
            sage: (C + vector([-3/2, 0])).hilbert_series([1, 0])
            (t + 2)/(t^3 - 2*t^2 + t)
            sage: C.hilbert_series([3, -1])
            Traceback (most recent call last):
            ...
            ValueError: the grading is not positive: the ray (1, 3) has degree 0
        """
        entries, engine = list(grading), self._engine
        if len(entries) != self.ambient_dim():
            raise ValueError(f"the grading must have {self.ambient_dim()} entries")
        if not all(entry in ZZ for entry in entries):
            raise TypeError(f"the grading must consist of integers, not {grading}")
        if self.is_empty():
            return 0
        if self.n_lines():
            raise ValueError("no grading is positive on a polyhedron that contains a line")
        if engine.field.degree > 1 and not engine.rays.is_rational():
            raise ValueError("a ray is irrational, so the series need not be a rational function")
        if engine.field.degree > 1 and not engine.vertices.is_rational():
            engine = integer_hull(engine)
        cone = as_cone(engine) or engine.cone
        level = [0] * (cone.ambient_dim - len(entries))
        form = Matrix.from_integers(
            engine.field, integers.array([level + [int(ZZ(x)) for x in entries]])
        )
        try:
            return _rational_function(hilbert_series(replace(cone, grading=form)), variable)
        except NotPositive as error:
            raise ValueError(str(NotPositive(error.ray[len(level) :], error.degree))) from None

    @cached_method(do_pickle=True, key=_weighted_key)
    def ehrhart_quasipolynomial(
        self,
        variable: str = "t",
        engine: str | None = None,
        verbose: bool = False,
        dual: Any = None,
        irrational_primal: Any = None,
        irrational_all_primal: Any = None,
        maxdet: Any = None,
        no_decomposition: Any = None,
        compute_vertex_cones: Any = None,
        smith_form: Any = None,
        dualization: Any = None,
        triangulation: Any = None,
        triangulation_max_height: Any = None,
        weight: Any = None,
        **kwds: Any,
    ) -> Any:
        r"""
        Return the polynomials that count the lattice points in the dilates of a rational polytope.

        INPUT:

        - ``variable``, ``weight`` -- as for :meth:`ehrhart_series`

        - ``engine`` -- ``None``, ``'latte'`` or ``'normaliz'``; this backend answers in each case,
          and ignores the other arguments, which choose LattE's method

        OUTPUT:

        A polynomial if one serves, or else a shortest tuple ``q`` of them, such that ``n * self``
        has ``q[n % len(q)](n)`` points. A period above a million raises a :class:`ValueError`.

        EXAMPLES::

            sage: import sage_algpoly
            sage: P = Polyhedron([(0,), (1/2,)], backend='algpoly')
            sage: P.ehrhart_quasipolynomial()
            (1/2*t + 1, 1/2*t + 1/2)
            sage: (2*P).ehrhart_quasipolynomial('n', weight=polygen(QQ)^3).factor()
            (1/4) * n^2 * (n + 1)^2
        """
        _require_latte_options(kwds)
        if engine not in ENGINES:
            raise TypeError("the engine should be 'latte' or 'normaliz'")
        if not self.is_compact():
            raise ValueError("Ehrhart quasipolynomial only defined for compact polyhedra")
        return self._ehrhart_quasipolynomial(variable, weight)

    def _ehrhart_quasipolynomial(self, variable: str, weight: Any) -> Any:
        ring = PolynomialRing(QQ, variable)
        if self.is_empty():
            return ring.zero()
        period, numerators, denominator = quasipolynomial(self._series(weight))
        memory.require(POLYNOMIAL_BYTES * numerators.size, f"{period} polynomials")
        scale = 1 / ZZ(denominator)
        polynomials = tuple(ring(row.tolist()) * scale for row in memory.watched(numerators))
        return polynomials if period > 1 else polynomials[0]

    @cached_method(do_pickle=True)
    def ehrhart_polynomial(
        self, engine: str | None = None, variable: str = "t", *args: Any, **kwds: Any
    ) -> Any:
        r"""
        Return the polynomial that counts the lattice points in the dilates of a lattice polytope.

        INPUT: as for :meth:`ehrhart_quasipolynomial`, but without a weight

        EXAMPLES::

            sage: import sage_algpoly
            sage: P = Polyhedron([(0, 0), (5, 0), (0, 3)], backend='algpoly')
            sage: P.ehrhart_polynomial()
            15/2*t^2 + 9/2*t + 1
        """
        _require_latte_options(kwds)
        if engine not in ENGINES:
            raise ValueError("engine must be 'latte' or 'normaliz'")
        if not self.is_compact():
            raise ValueError("Ehrhart polynomial only defined for compact polyhedra")
        if not self.is_lattice_polytope():
            raise TypeError(
                "the Ehrhart polynomial is only defined for integral vertices; "
                "use ehrhart_quasipolynomial"
            )
        return self._ehrhart_quasipolynomial(variable, None)

    @cached_method(do_pickle=True)
    def h_star_vector(self) -> Any:
        r"""
        Return the coefficients of the numerator of the Ehrhart series of a lattice polytope.

        EXAMPLES::

            sage: import sage_algpoly
            sage: Polyhedron([(0, 0), (5, 0), (0, 3)], backend='algpoly').h_star_vector()
            [1, 10, 4]
        """
        if self.is_empty():
            return 0
        if not self.is_lattice_polytope():
            raise TypeError("The h_star vector is only defined for lattice polytopes")
        return self.ehrhart_series().numerator().list()

    def stanley_decomposition(self, lattice: Any = None) -> Iterator[tuple[Any, tuple[Any, ...]]]:
        r"""
        Iterate over disjoint translates of free monoids that hold all lattice points of this cone.

        INPUT:

        - ``lattice`` -- as for :meth:`hilbert_basis`

        OUTPUT:

        Pairs ``(offset, rays)`` of an immutable vector and a tuple of linearly independent ones.
        Each lattice point is, in exactly one way, an offset plus a sum of its rays. The cone must
        be rational and pointed.

        EXAMPLES::

            sage: import sage_algpoly
            sage: C = Polyhedron(rays=[(1, 0), (1, 2)], backend='algpoly')
            sage: list(C.stanley_decomposition())
            [((0, 0), ((1, 0), (1, 2))), ((1, 1), ((1, 0), (1, 2)))]
        """
        try:
            form = standard_form(self._cone_in(lattice))
        except IrrationalCone as error:
            raise ValueError(f"the cone has no Stanley decomposition, since {error}") from None
        if len(form.units):
            raise ValueError("a cone that contains a line has no Stanley decomposition")
        rays = immutable_vectors(form.lifted(form.cone.rays.matrix.flat()))
        return (
            (offset, tuple(rays[k] for k in simplex))
            for simplex, points in stanley.translates(form)
            for offset in immutable_vectors(points)
        )
