"""Finds real numbers in Sage's cyclotomic fields and in the universal cyclotomic field."""

from typing import Any

from sage.rings.rational_field import QQ

from ...engine.field import Number
from .compositum import as_element_of, in_smallest_field
from .cyclotomic import order_of, real_cyclotomic
from .leaves import root_of_unity
from .rings import generator_enclosure, is_universal_cyclotomic, kept_on_argument, number_field_of
from .scalars import sage_polynomial


def cyclotomic_element(ring: Any, number: Number) -> Any:
    """The number as an element of the ring's fraction field; None if it does not lie there."""
    if is_universal_cyclotomic(ring):
        order = _conductor(number)
        zeta = ring.gen(order)
    else:
        order, zeta = _first_root_of_unity(number_field_of(ring))
    real = as_element_of(real_cyclotomic(order), number)
    if real is None:
        return None
    return zeta.parent()(sage_polynomial(real.polynomial)(zeta + ~zeta))


@kept_on_argument
def _first_root_of_unity(cyclotomic_field: Any) -> tuple[int, Any]:
    """The order ``n`` of the generator, and the element that is embedded as ``exp(2*pi*i/n)``."""
    order = int(cyclotomic_field._n())
    exponent = root_of_unity(order, generator_enclosure(cyclotomic_field))
    return order, cyclotomic_field.gen() ** pow(exponent, -1, order)


def _conductor(number: Number) -> int:
    """The order of a real cyclotomic field that holds the number, if there is one; else 1."""
    if (order := order_of(number.field)) is not None:
        return order
    [number] = in_smallest_field([number])
    if number.is_rational():
        return 1
    number_field = QQ.extension(sage_polynomial(number.field.modulus), "a")
    return int(number_field.conductor()) if number_field.is_abelian() else 1
