"""Equivariant Ehrhart theory: fixed subpolytopes, and the series ``H*`` of a group."""

from __future__ import annotations

from typing import Any

from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ...engine.series import equivariant
from ..ring_changes import RingChanges

OUTPUTS = (None, "e_series_list", "determinant_vec", "Hstar_as_lin_comb", "prod_det_es", "complete")


class Equivariant(RingChanges):
    def _require_polytope(self) -> None:
        if self.is_empty():
            raise NotImplementedError("empty polyhedra are not supported")
        if not self.is_compact():
            raise NotImplementedError("unbounded polyhedra are not supported")

    def _vertex_images(self, permutation: Any) -> list[int]:
        """Sage's groups number the vertices from 0 or from 1, and may leave out the last."""
        domain, count = set(permutation.parent().domain()), self.n_vertices()
        first = int(0 not in domain)
        if not domain <= set(range(first, first + count)):
            raise ValueError(f"{permutation} is not a permutation of the {count} vertices")
        labels = range(first, first + count)
        return [int(permutation(k) if k in domain else k) - first for k in labels]

    def fixed_subpolytope(self, vertex_permutation: Any) -> Any:
        r"""
        Return the polytope of the points that an affine symmetry fixes.

        INPUT:

        - ``vertex_permutation`` -- an element of :meth:`restricted_automorphism_group`

        EXAMPLES::

            sage: import sage_algpoly
            sage: P = Polyhedron([(0, 0), (1, 0), (0, 1)], backend='algpoly')
            sage: G = P.restricted_automorphism_group(output='permutation')
            sage: P.fixed_subpolytope(G([(1, 2)])).vertices_list()
            [[0, 0], [1/2, 1/2]]
        """
        self._require_polytope()
        fixed = equivariant.fixed_subpolytope(self._engine, self._vertex_images(vertex_permutation))
        return self._derived(fixed, self._over(self.base_ring().fraction_field())[1])

    def fixed_subpolytopes(self, conj_class_reps: Any) -> dict[Any, Any]:
        r"""
        Return a dictionary with the :meth:`fixed_subpolytope` of each of these permutations.

        EXAMPLES::

            sage: import sage_algpoly
            sage: P = polytopes.simplex(2, backend='algpoly')
            sage: G = P.restricted_automorphism_group(output='permutation')
            sage: sorted(Q.dim() for Q in P.fixed_subpolytopes(G).values())
            [0, 0, 1, 1, 1, 2]
        """
        self._require_polytope()
        return {element: self.fixed_subpolytope(element) for element in conj_class_reps}

    def Hstar_function(self, acting_group: Any = None, output: str | None = None) -> Any:
        r"""
        Return the equivariant `H^*`-series of a rational polytope.

        At a symmetry `g`, it is `\det(1 - tg)` times the Ehrhart series of the subpolytope that `g`
        fixes. It is written in the irreducible characters ``chi_0``, ``chi_1``, ..., in the order
        of the group's character table.

        INPUT:

        - ``acting_group`` -- a subgroup of ``restricted_automorphism_group(output='permutation')``
          that keeps the lattice; by default all of it

        - ``output`` -- ``None`` for the series, or one of

          * ``'Hstar_as_lin_comb'``: the vector of the coefficients of the characters
          * ``'e_series_list'``, ``'determinant_vec'``, ``'prod_det_es'``: for each conjugacy class,
            the Ehrhart series, the determinant, or their product
          * ``'complete'``: a dictionary that also has the classes and the character table

        EXAMPLES::

            sage: import sage_algpoly
            sage: P = Polyhedron([(-2,), (2,)], backend='algpoly')
            sage: sorted(P.Hstar_function(output='Hstar_as_lin_comb'), key=str)
            [2*t + 1, t]
            sage: G = P.restricted_automorphism_group(output='permutation')
            sage: P.Hstar_function(G.subgroup([]))
            3*chi_0*t + chi_0
        """
        from sage.rings.qqbar import QQbar

        self._require_polytope()
        if output not in OUTPUTS:
            raise ValueError(f"the output must be one of {OUTPUTS}, not {output!r}")
        action = equivariant.LatticeAction(self._engine)
        group = self._acting_group(acting_group, action)
        columns = list(group._libgap_().CharacterTable().ConjugacyClasses())
        classes = [group.element_class(c.Representative(), group, check=False) for c in columns]
        series = [self.fixed_subpolytope(g).ehrhart_series() for g in classes]
        if output == "e_series_list":
            return series
        ring, field = PolynomialRing(QQ, "t"), PolynomialRing(QQbar, "t").fraction_field()
        determinants = [ring(action.determinant(self._vertex_images(g))) for g in classes]
        if output == "determinant_vec":
            return [field(determinant) for determinant in determinants]
        values = [d * ring.fraction_field()(s) for d, s in zip(determinants, series, strict=True)]
        if output == "prod_det_es":
            return vector(field, values)
        table = group.character_table()
        parts = _multiplicities(table, [QQ(c.Size()) / group.order() for c in columns], values)
        combination, hstar = vector(field, parts), _in_characters(parts)
        if output != "complete":
            return combination if output else hstar
        return {
            "Hstar": hstar,
            "Hstar_as_lin_comb": combination,
            "conjugacy_class_reps": classes,
            "character_table": table,
            "is_effective": self.is_effective(hstar, combination),
        }

    def _acting_group(self, group: Any, action: equivariant.LatticeAction) -> Any:
        symmetries = self.restricted_automorphism_group(output="permutation")
        if group is None:
            group = symmetries
        elif not group.is_subgroup(symmetries):
            raise TypeError(
                "the 'acting_group' should be a subgroup of the 'restricted_automorphism_group'."
            )
        for g in group.gens():
            if not action.keeps_lattice(self._vertex_images(g)):
                raise ValueError(
                    f"the symmetry {g} does not keep the lattice, so it does not permute the "
                    "lattice points; give a smaller acting_group"
                )
        return group

    def is_effective(self, Hstar: Any, Hstar_as_lin_comb: Any) -> bool:
        r"""
        Return whether the `H^*`-series is a polynomial whose coefficients are true characters.

        INPUT:

        - ``Hstar``, ``Hstar_as_lin_comb`` -- those outputs of :meth:`Hstar_function`

        EXAMPLES::

            sage: import sage_algpoly
            sage: P = polytopes.hypercube(2, backend='algpoly')
            sage: P.is_effective(P.Hstar_function(), P.Hstar_function(output='Hstar_as_lin_comb'))
            True
        """
        self._require_polytope()
        return not Hstar.denominator().degree() and all(
            c in ZZ and c >= 0 for part in Hstar_as_lin_comb for c in part.numerator()
        )


def _multiplicities(table: Any, shares: list[Any], values: list[Any]) -> list[Any]:
    """The inner products of a class function over ``QQ(t)`` with the irreducible characters.

    Powers that generate one cyclic group have the same value. So each product is rational, and
    stays the same if a character is replaced by the mean of its Galois conjugates.
    """
    degree = table.base_ring().degree()
    return [
        sum(x.trace() / degree * share * v for x, share, v in zip(row, shares, values, strict=True))
        for row in table.rows()
    ]


def _in_characters(parts: list[Any]) -> Any:
    """The sum of ``parts[i] * chi_i``. Over their least common denominator, nothing cancels."""
    from sage.arith.functions import lcm
    from sage.rings.qqbar import QQbar

    characters = PolynomialRing(QQbar, [f"chi_{i}" for i in range(len(parts))])
    ring, below = PolynomialRing(characters, "t"), lcm([part.denominator() for part in parts])
    terms = zip(characters.gens(), parts, strict=True)
    above = sum(chi * ring((part * below).numerator()) for chi, part in terms)
    field = ring.fraction_field()
    return field._element_class(field, above, ring(below), coerce=False, reduce=False)
