"""Reads elements of number fields that lie in the complex numbers, in whatever way."""

import math
from collections.abc import Callable
from functools import cache, partial
from typing import Any, NamedTuple, TypeAlias

from flint import acb, acb_poly, fmpq, fmpq_poly

from ...engine.numbers.cyclotomic import cosine_sum, sine_sum
from ...engine.numbers.extensions import in_own_field
from ...engine.numbers.field import Field, Number
from ...engine.numbers.pari_calls import is_large, with_pari
from ...engine.numbers.roots import Enclosure, real_field, survivor
from .embeddings import embedded_field, generator_enclosure, kept_on_argument
from .scalars import enclosure_of, flint_polynomial, flint_rational


class Complex(NamedTuple):
    """An algebraic number that is not real."""

    real: Number
    imag: Number


Value: TypeAlias = Number | Complex


def complex_value(real: Number, imag: Number) -> Value:
    return Complex(real, imag) if imag else real


class Reader(NamedTuple):
    """``read`` gives the value of a field element; it may give None for one that is not real.
    ``field`` is the whole field, if that is real."""

    read: Callable[[Any], Value | None]
    field: Field | None


@kept_on_argument
def field_reader(number_field: Any) -> Reader:
    """The reader for a number field of Sage with an embedding."""
    if (field := embedded_field(number_field)) is not None:
        return real_reader(field)
    return _complex_reader(number_field, generator_enclosure(number_field))


@kept_on_argument
def generator_reader(generator: Any) -> Reader:
    """The reader for the field of an ``AlgebraicGenerator``, in which AA and QQbar compute."""
    number_field, root = generator.field(), enclosure_of(generator)
    if hasattr(generator, "engine_field"):  # it is the theta of that field
        known = generator.engine_field
        return Reader(lambda element: Number(known, flint_polynomial(element.list())), known)
    field = real_field(flint_polynomial(number_field.polynomial()), root)
    return _complex_reader(number_field, root) if field is None else real_reader(field)


def real_reader(field: Field) -> Reader:
    return Reader(lambda x: field.element(list(map(flint_rational, x.polynomial()))), field)


def _complex_reader(number_field: Any, generator: Enclosure) -> Reader:
    order = int(flint_polynomial(number_field.polynomial()).numer().is_cyclotomic())
    if not order:
        return Reader(partial(_real_element, generator), None)
    exponent = root_of_unity(order, generator)
    return Reader(lambda element: cyclotomic_value(element.list(), exponent, order), None)


def root_of_unity(order: int, root: Enclosure) -> int:
    """The ``k`` for which a primitive root of unity of this order is ``exp(2*pi*i*k/order)``."""
    root = cache(root)
    units = [k for k in range(order) if math.gcd(k, order) == 1]
    return survivor(units, lambda k, p: acb(fmpq(2 * k, order)).exp_pi_i().overlaps(root(p)))


def cyclotomic_value(coefficients: list[Any], exponent: int, order: int) -> Value:
    """The value of a polynomial at ``exp(2*pi*i*exponent/order)``."""
    terms = {k * exponent: flint_rational(c) for k, c in enumerate(coefficients) if c}
    return complex_value(cosine_sum(terms, order), sine_sum(terms, order))


def _real_element(generator: Enclosure, element: Any) -> Number | None:
    polynomial: fmpq_poly = flint_polynomial(element.list())
    modulus = flint_polynomial(element.parent().polynomial())
    minimal = with_pari(
        lambda: flint_polynomial(element.minpoly()),
        "finding a minimal polynomial",
        is_large(modulus.degree(), [modulus, polynomial]),
    )
    return in_own_field(minimal, lambda p: acb_poly(polynomial)(generator(p)))
