"""Hilbert bases, and what follows from them."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

from sage.groups.abelian_gps.abelian_group import AbelianGroup
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial

from ...engine.cones.cone import Cone
from ...engine.kernels.lists import emptied_into_tuple
from ...engine.linear.lattices import Lattice
from ...engine.monoids import divisors, hilbert_bases, ideals, submonoids
from ...engine.monoids.standard import as_cone
from ...engine.numbers import integers
from ...engine.numbers.integers import Integers
from ...engine.runtime import memory
from ...engine.runtime.workers import watched_spans
from ..base import Core
from ..objects.collector import long_list
from ..objects.integer_vectors import immutable_vectors

ENTRIES_AT_ONCE = 1 << 16  # between two chances to interrupt


class Monoids(Core):
    """The methods that concern sums of lattice points."""

    def _cone_in(self, lattice: Any) -> Cone:
        """The engine's cone, for a polyhedron that is one."""
        if (cone := as_cone(self._engine)) is None:
            raise ValueError(
                "the polyhedron is not a cone with its apex at the origin; see "
                "integral_points_generators(), or take the cone over it"
            )
        return replace(cone, sublattice=_lattice(lattice, self.ambient_dim()))

    def hilbert_basis(self, lattice: Any = None) -> tuple[Any, ...]:
        r"""
        Return the least set of lattice points of this cone whose sums are all the others.

        INPUT:

        - ``lattice`` -- a ``ZZ``-module of integer vectors, or its generators (default: all
          integer vectors)

        OUTPUT:

        A tuple of immutable vectors over ``ZZ``, in lexicographic order. If the cone has lines, it
        is the basis modulo the lattice points on them. An irrational cone raises a
        :class:`ValueError`, and a basis too large for the memory a :class:`MemoryError`.

        ALGORITHM:

        Two methods take turns until one ends. One cuts a monoid by the inequalities, one at a time.
        The other reduces the points in the parallelepipeds of a triangulation.

        EXAMPLES::

            sage: import sage_algpoly
            sage: C = Polyhedron(rays=[(0, 1), (5, -2)], backend='algpoly')
            sage: C.hilbert_basis()
            ((0, 1), (1, 0), (3, -1), (5, -2))
            sage: C.hilbert_basis(lattice=[(1, 1), (1, -1)])
            ((0, 2), (1, 1), (2, 0), (3, -1), (10, -4))
        """
        return _vectors(hilbert_bases.hilbert_basis(self._cone_in(lattice)))

    def integral_points_generators(self) -> tuple[tuple[Any, ...], ...]:
        r"""
        Return finitely many vectors that generate the lattice points of this polyhedron.

        OUTPUT:

        Three tuples of immutable vectors over ``ZZ``, none of which can be left out: points, the
        Hilbert basis of the recession cone, and a basis of the lattice points on its lines. The
        lattice points of the polyhedron are the sums of one of the first, any number of the second,
        and an integral combination of the third. The recession cone must be rational.

        EXAMPLES::

            sage: import sage_algpoly
            sage: r = QuadraticField(2, 'r').gen()
            sage: P = Polyhedron([(3*r, 0), (0, r)], rays=[(1, 0), (0, 1)], backend='algpoly')
            sage: P.integral_points_generators()
            (((0, 2), (2, 1), (5, 0)), ((0, 1), (1, 0)), ())
            sage: Polyhedron(ieqs=[(-r, 2, -2)], backend='algpoly').integral_points_generators()
            (((0, -1),), ((0, -1),), ((1, 1),))
        """
        return tuple(map(_vectors, hilbert_bases.lattice_point_generators(self._engine)))

    def is_integrally_closed(self, certificate: bool = False) -> Any:
        r"""
        Return whether each lattice point of `kP` is a sum of `k` lattice points of `P`.

        This is also called the integer decomposition property. The polyhedron must be rational.
        The search stops at the first point that is no such sum.

        INPUT:

        - ``certificate`` -- boolean (default: ``False``); whether to return ``(True, None)``, or
          ``(False, (k, x))`` with a lattice point `x` of `kP` that is no such sum

        EXAMPLES::

            sage: import sage_algpoly
            sage: polytopes.cube(backend='algpoly').is_integrally_closed()
            True
            sage: T = Polyhedron([(0, 0, 0), (1, 1, 0), (1, 0, 1), (0, 1, 1)], backend='algpoly')
            sage: T.is_integrally_closed(certificate=True)
            (False, (2, (1, 1, 1)))
        """
        hole = submonoids.polyhedron_hole(self._engine)
        if not certificate:
            return hole is None
        if hole is None:
            return True, None
        return False, (ZZ(int(hole[0])), *_vectors(hole[None, 1:]))

    def class_group(self, lattice: Any = None) -> Any:
        r"""
        Return the divisor class group of the monoid of this cone's lattice points.

        It is also that of the monoid's algebra, and of the affine toric variety of the dual cone.

        INPUT:

        - ``lattice`` -- as for :meth:`hilbert_basis`

        OUTPUT: an ``AbelianGroup``. Its ``invariants()`` are the orders of finite cyclic factors,
        of which each divides the next, and then a 0 for each infinite one.

        EXAMPLES::

            sage: import sage_algpoly
            sage: rays = [(1, 0, 1), (0, 1, 1), (-1, 0, 1), (0, -1, 1)]
            sage: Polyhedron(rays=rays, backend='algpoly').class_group().invariants()
            (2, 2, 0)
        """
        rank, torsion = divisors.class_group(self._cone_in(lattice))
        return AbelianGroup(torsion + [0] * rank)

    def is_gorenstein(self, lattice: Any = None) -> bool:
        r"""
        Return whether the interior lattice points of this cone are a translate of all of them.

        That holds if and only if the algebra of the monoid is Gorenstein.

        INPUT:

        - ``lattice`` -- as for :meth:`hilbert_basis`

        EXAMPLES::

            sage: import sage_algpoly
            sage: [Polyhedron(rays=[(1, 0), (1, n)], backend='algpoly').is_gorenstein()
            ....:  for n in (1, 2, 3)]
            [True, True, False]
        """
        return divisors.generator_of_interior(self._cone_in(lattice)) is not None


def normalization(generators: Any, lattice: Any = None) -> tuple[Any, ...]:
    r"""
    Return the Hilbert basis of the normalization of the monoid that these vectors generate.

    The normalization is the points of the lattice that have a positive multiple in that monoid.

    INPUT:

    - ``generators`` -- integer vectors, or a matrix with them as its rows

    - ``lattice`` -- a ``ZZ``-module of integer vectors that holds them, or its generators (default:
      the lattice that they span)

    OUTPUT: as for ``hilbert_basis``.

    EXAMPLES::

        sage: import sage_algpoly
        sage: sage_algpoly.normalization([(2, 0), (0, 2), (3, 1)])
        ((0, 2), (1, 1), (2, 0))
        sage: sage_algpoly.normalization([(2, 0), (0, 2), (3, 1)], lattice=ZZ^2)
        ((0, 1), (1, 0))
    """
    if not len(rows := _integer_rows(generators, "the generators")):
        return ()
    return _vectors(submonoids.normalization(rows, _lattice(lattice, rows.shape[1])))


def integral_closure(ideal: Any) -> Any:
    r"""
    Return the integral closure of a monomial ideal.

    INPUT:

    - ``ideal`` -- an ideal that monomials generate, in a polynomial ring over an integral domain

    OUTPUT: an ideal of the same ring, with its minimal monomial generators in descending order.

    EXAMPLES::

        sage: import sage_algpoly
        sage: R.<x, y> = QQ[]
        sage: sage_algpoly.integral_closure(R.ideal(x^5, y^3)).gens()
        [x^5, x^4*y, x^2*y^2, y^3]
    """
    is_ideal = hasattr(ideal, "ring") and hasattr(ideal, "gens")
    if not is_ideal or not isinstance(ideal.ring().one(), MPolynomial | Polynomial):
        raise TypeError(f"expected an ideal of a polynomial ring, not {ideal!r}")
    ring, generators = ideal.ring(), list(filter(None, ideal.gens()))
    if not ring.base_ring().is_integral_domain():
        raise ValueError(f"the coefficients must be in an integral domain, not {ring.base_ring()}")
    if not all(map(_is_monomial, generators)) and ring.base_ring().is_field():
        generators = list(ideal.groebner_basis())  # reduced, so monomial if the ideal is
    for generator in generators:
        if not _is_monomial(generator):
            raise ValueError(
                f"the ideal is not given by monomials: it has the generator {generator}"
            )
    if not generators:
        return ideal
    exponents = integers.array([g.exponents()[0] for g in generators]).reshape(-1, ring.ngens())
    closure = ideals.integral_closure(exponents).tolist()
    is_univariate = isinstance(ring.one(), Polynomial)
    monomials = [ring({row[0] if is_univariate else tuple(row): 1}) for row in closure]
    return ring.ideal(sorted(monomials, reverse=True))


def _is_monomial(polynomial: Any) -> bool:
    coefficients = polynomial.coefficients()
    return len(coefficients) == 1 and coefficients[0].is_unit()


def _vectors(rows: Integers) -> tuple[Any, ...]:
    memory.require(128 * len(rows) + rows.size * (48 + integers.bits(rows) // 8), "the vectors")
    with long_list() as vectors:
        for span in watched_spans(len(rows), ENTRIES_AT_ONCE // (rows.shape[1] + 1)):
            vectors += immutable_vectors(rows[span])
        return emptied_into_tuple(vectors)


def _lattice(lattice: Any, dim: int) -> Lattice | None:
    if lattice is None:
        return None
    if hasattr(lattice, "basis"):
        if lattice.base_ring() is not ZZ:
            raise TypeError(f"the lattice must be a module over ZZ, not over {lattice.base_ring()}")
        lattice = lattice.basis() or [lattice.zero()]
    rows = _integer_rows(lattice, "the generators of the lattice")
    if len(rows) and rows.shape[1] != dim:
        raise ValueError(f"the lattice lies in dimension {rows.shape[1]}, not in dimension {dim}")
    return Lattice.generated_by(rows.reshape(len(rows), dim))


def _integer_rows(vectors: Any, name: str) -> Integers:
    try:
        rows = [[int(ZZ(entry)) for entry in vector] for vector in vectors]
    except (TypeError, ValueError) as error:
        raise TypeError(f"{name} must be vectors of integers: {error}") from None
    if len(lengths := set(map(len, rows))) > 1:
        raise ValueError(f"{name} have different lengths: {sorted(lengths)}")
    return integers.array(rows)
