"""Reads and makes elements of Sage's number fields in bulk.

A *table* is a matrix of the engine with one column: a list of numbers, each over its own
denominator. Polytopes repeat their coordinates, so each distinct value is converted once.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import partial
from itertools import chain, repeat
from operator import add, mul
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from ...engine.linear.distinct import distinct_rows
from ...engine.linear.matrix import Matrix
from ...engine.numbers import integers
from ...engine.numbers.field import Field
from ...engine.numbers.integers import Integers

Scalar: TypeAlias = Callable[[Any], Any]

RATIONAL_TYPES = {int, Integer, Rational}
FEW_TERMS = 5  # up to this degree, adding repeated terms beats Sage's conversion of a polynomial
SAMPLE = 4096  # entries


def distinct(values: Iterable[Hashable]) -> tuple[list[Any], list[int]]:
    """The distinct values, and for each of the given ones its position among them."""
    positions: dict[Hashable, int] = {}
    index = [positions.setdefault(value, len(positions)) for value in values]
    return list(positions), index


def merged_rows(rows: Integers) -> tuple[Integers, NDArray[np.int64]]:
    """The distinct rows of an array, and for each row its position among them.

    Long numbers are left alone if a sample has few repetitions.
    """
    if rows.dtype == object and len(rows) > 4 * SAMPLE:
        sample = rows[:SAMPLE]
        if 10 * len(distinct_rows(sample).firsts) > 9 * len(sample):
            return rows, np.arange(len(rows))
    firsts, labels = distinct_rows(rows)
    return rows[firsts], labels


def read_table(field: Field, values: Sequence[Any], scale: int) -> Matrix:
    """The table of rationals and of elements of a Sage field, whose generator is theta/scale."""
    zeros = [QQ.zero()] * field.degree
    if field.degree == 1:
        coefficients = list(map(Rational, values))
    else:
        lists = ([Rational(v)] if type(v) in RATIONAL_TYPES else v._coefficients() for v in values)
        coefficients = list(chain.from_iterable((c + zeros)[: field.degree] for c in lists))
    above, below = (
        integers.array(list(map(int, map(part, coefficients)))).reshape(-1, field.degree)
        for part in (Rational.numerator, Rational.denominator)
    )
    if scale != 1:
        powers = integers.array([scale**k for k in range(field.degree)])
        below = np.where(above != 0, integers.multiply(below, powers), 1)
    numerators, denominators = integers.over_row_denominators(above[..., None], below)
    return Matrix(field, numerators.reshape(-1, 1, field.degree), denominators)


def make_rationals(table: Matrix) -> list[Any]:
    above = map(Integer, table.numerators[:, 0, 0].tolist())
    return list(map(Integer._div_, above, map(Integer, table.denominators.tolist())))


def make_elements(number_field: Any, coefficients: Integers, denominators: Integers) -> list[Any]:
    """Elements of a Sage field, from their coefficients in powers of its generator."""
    degree = coefficients.shape[1]
    if not number_field.is_absolute():
        basis = number_field.absolute_generator().powers(degree)
        return combinations(basis, coefficients, denominators, number_field)
    element_class: Any = type(number_field.one())
    scalar: Scalar = partial(element_class, number_field)
    if degree > FEW_TERMS or (degree > 2 and not _repeat_much(coefficients[:, 1].tolist())):
        polynomials = map(number_field.polynomial().parent(), coefficients.tolist())
        return _divided(list(map(scalar, polynomials)), denominators, scalar)
    if degree == 2:  # these elements have a slow constructor, but a fast map from ZZ
        scalar = number_field._internal_coerce_map_from(ZZ)._call_
    return combinations(number_field.gen().powers(degree), coefficients, denominators, scalar)


def combinations(
    basis: Sequence[Any], coefficients: Integers, denominators: Integers, scalar: Scalar
) -> list[Any]:
    """For each row of coefficients, that combination of the basis, over the row's denominator.

    The basis starts with 1, and ``scalar`` takes an integer of Sage to its ring.
    """
    first, *others = coefficients.T.tolist()
    sums = _multiples(first, scalar)
    for element, column in zip(basis[1:], others, strict=True):
        if any(column):
            sums = map(add, sums, _multiples(column, scalar, element))
    return _divided(list(sums), denominators, scalar)


def _repeat_much(factors: list[int]) -> bool:
    return 2 * len(set(factors)) < len(factors)


def _multiples(factors: list[int], scalar: Scalar, element: Any = None) -> Iterator[Any]:
    """The multiples of an element, by default 1. If they repeat much, each is made once."""
    repeating = _repeat_much(factors)
    keys = set(factors) if repeating else factors
    made = map(scalar, map(Integer, keys))
    if element is not None:
        made = map(mul, made, repeat(element))
    return map(dict(zip(keys, made, strict=True)).__getitem__, factors) if repeating else made


def _divided(elements: list[Any], denominators: Integers, scalar: Scalar) -> list[Any]:
    if not (denominators != 1).any():
        return elements
    return list(map(mul, elements, _multiples(denominators.tolist(), lambda n: ~scalar(n))))
