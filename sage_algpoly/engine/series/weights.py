"""Writes a polynomial weight as a sum of powers of linear forms.

Sums of ``c(x)**m / m!`` over lattice points are coefficients of the sums of ``exp(s * c(x))``. As a
polynomial in the form ``c``, that power has the degree ``m``. So where ``sum(a) == m``, its
difference of order ``a`` is the constant ``x**a``: for any form ``c``,

    x**a == sum(coefficient(y**j, prod((y - 1)**a)) * (c(x) + j.x)**m / m!  for j <= a).

The freedom in ``c`` lets all these forms be generic.
"""

from __future__ import annotations

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from flint import fmpq_mpoly, fmpz_mpoly_ctx

from ..cones.standard_form import StandardForm
from ..measures.jets import Exponents
from ..numbers import integers
from ..numbers.integers import Integers
from .graded import GradedCone


@dataclass(frozen=True, eq=False)
class Weight:
    """A polynomial with integer coefficients in some linear forms, over a denominator."""

    terms: dict[Exponents, int]
    variables: Integers  # the forms, as rows
    denominator: int = 1

    @classmethod
    def one(cls, rank: int) -> Weight:
        return cls({(): 1}, np.zeros((0, rank), dtype=np.int64))

    @classmethod
    def of(cls, polynomial: fmpq_mpoly | None, form: StandardForm, graded: GradedCone) -> Weight:
        """A polynomial that is not zero, in the ambient coordinates, on a graded cone."""
        if polynomial is None:
            return cls.one(graded.rank)
        used = [i for i, degree in enumerate(polynomial.degrees()) if degree > 0]
        if form.units[:, used].any():
            raise ValueError("the weight depends on a coordinate that varies along a line")
        denominator = math.lcm(*(int(c.q) for c in polynomial.coeffs()))
        terms = {
            tuple(int(exponents[i]) for i in used): int((c * denominator).p)
            for exponents, c in polynomial.terms()
        }
        return cls(terms, integers.array(form.lifted(graded.basis)[:, used].T), denominator)

    @cached_property
    def degree(self) -> int:
        return max(map(sum, self.terms))

    @cached_property
    def powers(self) -> tuple[Integers, Integers]:
        """The vectors ``j`` as rows, and for each its factors for the degrees ``m``."""
        if not len(self.variables):
            return np.zeros((1, 0), dtype=np.int64), integers.array([[self.terms[()]]])
        ring = fmpz_mpoly_ctx.get(("y", len(self.variables)))
        factors: dict[Exponents, list[int]] = defaultdict(lambda: [0] * (self.degree + 1))
        for m in set(map(sum, self.terms)):
            part = ring.from_dict({a: c for a, c in self.terms.items() if sum(a) == m})
            for j, factor in part.compose(*(y - 1 for y in ring.gens())).terms():
                factors[tuple(map(int, j))][m] = int(factor)
        return integers.array(list(factors)), integers.array(list(factors.values()))

    def bound(self, graded: GradedCone, height: int) -> int:
        """On the absolute sum of the numerator over the points of any height up to this one."""
        ends = (graded.largest_values(sign * self.variables, height) for sign in (1, -1))
        sizes = list(map(max, *ends))
        largest = sum(abs(c) * math.prod(map(pow, sizes, a)) for a, c in self.terms.items())
        return largest * graded.most_points(height)
