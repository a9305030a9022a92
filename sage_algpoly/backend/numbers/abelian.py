"""Finds real numbers in Sage's cyclotomic fields and in the universal cyclotomic field."""

from typing import Any

from sage.rings.rational_field import QQ

from ...engine.linear.subfields import as_element_of, in_smallest_field
from ...engine.numbers.cyclotomic import order_of, real_cyclotomic
from ...engine.numbers.field import Number, bits
from ...engine.numbers.pari_calls import with_pari
from .embeddings import (
    generator_enclosure,
    is_universal_cyclotomic,
    kept_on_argument,
    number_field_of,
)
from .leaves import root_of_unity
from .scalars import sage_polynomial, sage_rational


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
    cosine, value = zeta + zeta ** (order - 1), zeta.parent().zero()
    for coefficient in reversed(real.polynomial.coeffs()):
        value = value * cosine + sage_rational(coefficient)
    return value


@kept_on_argument
def _first_root_of_unity(cyclotomic_field: Any) -> tuple[int, Any]:
    """The order ``n`` of the generator, and the element that is embedded as ``exp(2*pi*i/n)``."""
    order = int(cyclotomic_field.gen().multiplicative_order())
    exponent = root_of_unity(order, generator_enclosure(cyclotomic_field))
    return order, cyclotomic_field.gen() ** pow(exponent, -1, order)


def _conductor(number: Number) -> int:
    """The order of a real cyclotomic field that holds the number, if there is one; else 1."""
    if (order := order_of(number.field)) is not None:
        return order
    [number] = in_smallest_field([number])
    if number.is_rational():
        return 1
    modulus = number.field.modulus

    def find() -> int:
        number_field = QQ.extension(sage_polynomial(modulus), "a")
        return int(number_field.conductor()) if number_field.is_abelian() else 1

    # That factors the discriminant, which has some 2 * degree times as many bits.
    return with_pari(find, "finding a conductor", modulus.degree() * bits(modulus) > 64)
