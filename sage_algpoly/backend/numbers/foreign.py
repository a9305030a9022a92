"""Turns the numbers of Python, NumPy, SymPy, GAP and PARI into Sage's, with the same value."""

import math
from typing import Any

from cypari2.gen import Gen
from sage.rings.integer import Integer
from sage.rings.rational_field import QQ
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import parent

from .scalars import exact_rational, is_exact_rational

_INTERFACES = ("sage.libs.gap.", "sage.interfaces.gap", "sage.interfaces.gp")


def is_foreign(home: Any) -> bool:
    """Whether a parent is not Sage's own. The ring of an element then depends on its value."""
    return isinstance(home, type) or type(home).__module__.startswith(_INTERFACES)


def native(value: Any) -> Any:
    """The number as an element of a ring of Sage. What is no number comes back as it is."""
    if not is_foreign(parent(value)):
        return value
    module = type(value).__module__
    if module.startswith("sympy."):
        return _from_sympy(value) if getattr(value, "is_number", False) else value
    if isinstance(value, Gen):
        return _from_pari(value)
    if module == "sage.interfaces.gp":
        return _from_pari(value.__pari__())
    if module.startswith(_INTERFACES):
        return _from_gap(value)
    if is_exact_rational(value) and not hasattr(value, "__index__"):
        return exact_rational(value)
    return py_scalar_to_element(value)


def _from_sympy(number: Any) -> Any:
    import sympy  # type: ignore[import-untyped]
    from sage.rings.qqbar import AA, QQbar
    from sage.symbolic.ring import SR

    if number.is_Rational:
        return Integer(number.p) if number.q == 1 else exact_rational(number)
    if isinstance(number, sympy.AlgebraicNumber):
        return _from_sympy(number.as_expr())
    if isinstance(number, sympy.CRootOf) and number.is_real:
        # Both systems count the real roots from the left, and SymPy's polynomial is irreducible.
        polynomial = QQ["x"]([exact_rational(c) for c in reversed(number.poly.all_coeffs())])
        return sorted(polynomial.roots(AA, multiplicities=False))[number.index]
    if number.has(sympy.CRootOf, sympy.AlgebraicNumber):
        if number.is_Add or number.is_Mul:
            return (sum if number.is_Add else math.prod)(SR(_from_sympy(x)) for x in number.args)
        if number.is_Pow and number.exp.is_Rational:
            return QQbar(_from_sympy(number.base)) ** _from_sympy(number.exp)
    return number._sage_()


def _from_pari(number: Any) -> Any:
    from sage.rings.qqbar import QQbar

    match (number := number.simplify()).type():
        case "t_INT" | "t_FRAC" | "t_REAL":
            return number.sage()
        case "t_QUAD":  # PARI's w is the root (s + sqrt(D))/2 of its polynomial, with s = 0 or 1
            from sage.rings.number_field.number_field import QuadraticField

            constant, linear, _ = map(Integer, number.component(1).Vecrev())
            w = (QuadraticField(linear**2 - 4 * constant).gen() - linear) / 2
            return QQ(number.real()) + QQ(number.imag()) * w
        case "t_COMPLEX":
            real, imag = _from_pari(number.real()), _from_pari(number.imag())
            return real + QQbar.gen() * imag if real.parent().is_exact() else number.sage()
        case "t_POLMOD" if number.lift().simplify().type() in ("t_INT", "t_FRAC"):
            return _from_pari(number.lift())
        case "t_POLMOD":
            raise ValueError(
                f"{number} has no embedding, so its sign is not defined; convert it to a number "
                "field that was made with embedding="
            )
    return number


def _from_gap(number: Any) -> Any:
    from sage.libs.gap.libgap import libgap
    from sage.rings.universal_cyclotomic_field import UniversalCyclotomicField

    value = number if number.parent() is libgap else libgap.eval(str(number))
    if value.IsRat() or value.IsFloat():
        return value.sage()
    return UniversalCyclotomicField()(value) if value.IsCyc() else number
