"""Reads a polynomial in the coordinates, as integrals and weighted series take it."""

import re
from collections import defaultdict
from typing import Any

from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.rings.rational_field import QQ
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import RingElement

from ..engine.measures.jets import Exponents


def terms_of(function: Any, variables: int, role: str) -> list[tuple[Exponents, Any]]:
    """The coefficient of each monomial that occurs, after its exponents. Errors name the role."""
    if isinstance(function, str):
        terms = _latte_terms(function)
    elif isinstance(function, Polynomial):
        terms = [((int(e),), c) for e, c in function.dict().items()]
    elif isinstance(function, MPolynomial):
        terms = [(tuple(map(int, e)), c) for e, c in function.dict().items()]
    elif _is_number(function):
        terms = [((0,) * variables, py_scalar_to_element(function))]
    else:
        raise TypeError(
            f"cannot use {function}: the {role} must be a constant or an element of "
            "a polynomial ring, whose variables stand for the coordinates in their order"
        )
    terms = [(exponents, coefficient) for exponents, coefficient in terms if coefficient]
    for exponents, _ in terms:
        if len(exponents) != variables:
            raise ValueError(
                f"the polynomial has {len(exponents)} variables, "
                f"but the ambient dimension is {variables}"
            )
    return terms


def _is_number(value: Any) -> bool:
    from sage.rings.cc import CC

    try:
        CC(py_scalar_to_element(value))
    except (TypeError, ValueError):
        return False
    return isinstance(py_scalar_to_element(value), RingElement)


def _latte_terms(text: str) -> list[tuple[Exponents, Any]]:
    term = r"\[([-+]?\d+(?:/0*[1-9]\d*)?),\[(\d+(?:,\d+)*)\]\]"
    packed = re.sub(r"\s*([][,])\s*", r"\1", text)
    if not re.fullmatch(rf"\[({term}(,{term})*)?\]", packed):
        raise ValueError(f"{text!r} is not of the form '[[coefficient, [exponents]], ...]'")
    sums: dict[Exponents, Any] = defaultdict(QQ.zero)
    for coefficient, exponents in re.findall(term, packed):
        sums[tuple(map(int, exponents.split(",")))] += QQ(coefficient)
    return list(sums.items())
