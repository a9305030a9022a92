"""Sage's objects for rays, inequalities and equations over a cyclotomic field.

There Sage's ``abs`` is a float and its ``>=`` is not the real order, and its own classes print and
compare by those. Pickles name these classes, so they keep their names and this module.
"""

from __future__ import annotations

from typing import Any

import sage.rings.abc
from sage.geometry.polyhedron.representation import Equation, Inequality, Ray
from sage.rings.rational_field import QQ


def _normalizer(self: Any) -> Any:
    """The positive factor that makes the first non-zero entry 1 or -1."""
    first = self._vector.leading_coefficient()
    return ~first if self.polyhedron()._is_positive(first) else -~first


def _affine_form(constraint: Any) -> str:
    normal, constant = constraint.A(), QQ(constraint.b())  # norming makes it rational
    if not normal:
        return str(constant)
    return f"{normal} x {'-' if constant < 0 else '+'} {abs(constant)}"


class CyclotomicRay(Ray):
    _comparison_scalar = _normalizer


class CyclotomicInequality(Inequality):
    _comparison_scalar = _normalizer

    def _repr_(self) -> str:
        return f"An inequality {_affine_form(self)} >= 0"


class CyclotomicEquation(Equation):
    def _repr_(self) -> str:
        return f"An equation {_affine_form(self)} == 0"


def class_over(ring: Any, sages_class: type) -> type:
    """The class that takes the place of one of Sage's over this ring."""
    if not isinstance(ring, sage.rings.abc.NumberField_cyclotomic):
        return sages_class
    ours = {Ray: CyclotomicRay, Inequality: CyclotomicInequality, Equation: CyclotomicEquation}
    return ours.get(sages_class, sages_class)
