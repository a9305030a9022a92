"""Reads and makes elements of Sage's number fields in bulk.

A *table* is a matrix of the engine with one column: a list of numbers, each over its own
denominator. Polytopes repeat their coordinates, so each distinct value is converted once.
"""

import gc
import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from operator import add, mul
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sage.rings.integer import Integer
from sage.rings.integer_ring import ZZ
from sage.rings.rational import Rational
from sage.rings.rational_field import QQ

from ...engine import integers
from ...engine.field import Field
from ...engine.integers import Integers
from ...engine.matrix import Matrix

FEW_TERMS = 5  # up to this degree, adding terms beats Sage's conversion of a polynomial
FEW_ENTRIES = 512  # up to this size, a dictionary beats sorting


@contextmanager
def collector_paused() -> Iterator[None]:
    """Keep Python from searching all of Sage for garbage again and again while lists grow."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()


def distinct(values: Iterable[Hashable]) -> tuple[list[Any], list[int]]:
    """The distinct values, and for each of the given ones its position among them."""
    positions: dict[Hashable, int] = {}
    index = [positions.setdefault(value, len(positions)) for value in values]
    return list(positions), index


def distinct_rows(rows: Integers) -> tuple[Integers, NDArray[np.intp]]:
    """The distinct rows of an array, and for each row its position among them."""
    if rows.dtype != object and len(rows) > FEW_ENTRIES:
        weights = np.random.default_rng(0).integers(1 << 62, size=rows.shape[1]) | 1
        hashes, index = np.unique(rows @ weights, return_inverse=True)
        table = np.empty((len(hashes), rows.shape[1]), dtype=rows.dtype)
        table[index] = rows
        if np.array_equal(table[index], rows):  # else two hashes have collided
            return table, index
    values, positions = distinct(map(tuple, rows.tolist()))
    table = np.array(values, dtype=rows.dtype).reshape(-1, rows.shape[1])
    return table, np.array(positions, dtype=np.intp)


def read_table(field: Field, coefficients: Sequence[Any]) -> Matrix:
    """A table from Sage's rationals: the coefficients of one number after those of another, in
    powers of the field's generator."""
    shape = (-1, field.degree)
    above = integers.array(list(map(int, map(Rational.numerator, coefficients)))).reshape(shape)
    below = integers.array(list(map(int, map(Rational.denominator, coefficients)))).reshape(shape)
    if field.scale != 1:
        powers = integers.array([field.scale**k for k in range(field.degree)])
        below = np.where(above != 0, integers.multiply(below, powers), 1)
    numerators, denominators = _over_row_denominators(above[..., None], below)
    return Matrix(field, numerators.reshape(-1, 1, field.degree), denominators)


def read_elements(field: Field, elements: Sequence[Any]) -> Matrix:
    """The table of elements of a Sage field that has the same generator as ``field``."""
    zeros = [QQ.zero()] * field.degree
    lists = [(element._coefficients() + zeros)[: field.degree] for element in elements]
    return read_table(field, [c for coefficients in lists for c in coefficients])


def look_up(table: Matrix, index: NDArray[np.intp]) -> Matrix:
    """The matrix whose entry ``(i, j)`` is number ``index[i, j]`` of the table."""
    numerators, denominators = table.numerators[:, 0][index], table.denominators[index]
    return Matrix(table.field, *_over_row_denominators(numerators, denominators))


def _over_row_denominators(above: Integers, below: Integers) -> tuple[Integers, Integers]:
    """Bring the fractions ``above[i, j, :] / below[i, j]`` to one denominator for each ``i``."""
    if not (below != 1).any():
        return above, np.ones(len(below), dtype=np.int64)
    common = integers.array([math.lcm(*row) for row in below.tolist()])
    factors = integers.array(common[:, None] // below)
    return integers.multiply(above, factors[..., None]), common


def make_rationals(table: Matrix) -> list[Any]:
    above = map(Integer, table.numerators[:, 0, 0].tolist())
    return list(map(Integer._div_, above, map(Integer, table.denominators.tolist())))


def make_elements(number_field: Any, coefficients: Integers, denominators: Integers) -> list[Any]:
    """Elements of a Sage field, from their coefficients in powers of its generator."""
    degree = coefficients.shape[1]
    scalar: Callable[[Any], Any] = partial(type(number_field.one()), number_field)
    if degree > FEW_TERMS:
        polynomials = map(number_field.polynomial().parent(), coefficients.tolist())
        return _divided(list(map(scalar, polynomials)), denominators, scalar)
    if degree == 2:  # these elements have a slow constructor, but a fast map from ZZ
        scalar = partial(_from_integer, number_field._internal_coerce_map_from(ZZ)._call_)
    return combinations(number_field.gen().powers(degree), coefficients, denominators, scalar)


def _from_integer(embed: Callable[[Any], Any], n: int) -> Any:
    return embed(Integer(n))


def combinations(
    basis: Sequence[Any],
    coefficients: Integers,
    denominators: Integers,
    scalar: Callable[[int], Any],
) -> list[Any]:
    """For each row of coefficients, that combination of the basis, over the row's denominator.

    The basis starts with 1, and ``scalar`` takes an integer to its ring.
    """
    first, *others = coefficients.T.tolist()
    sums = _each_once(scalar, first)
    for element, column in zip(basis[1:], others, strict=True):
        if any(column):
            terms = _each_once(lambda n, element=element: scalar(n) * element, column)
            sums = map(add, sums, terms)
    return _divided(list(sums), denominators, scalar)


def _divided(
    elements: list[Any], denominators: Integers, scalar: Callable[[int], Any]
) -> list[Any]:
    if not (denominators != 1).any():
        return elements
    return list(map(mul, elements, _each_once(lambda n: ~scalar(n), denominators.tolist())))


def _each_once(function: Callable[..., Any], arguments: list[int]) -> Iterator[Any]:
    keys = set(arguments)
    return map(dict(zip(keys, map(function, keys), strict=True)).__getitem__, arguments)
