"""Arrays of exact integers, whose arithmetic never overflows.

An array has dtype ``int64`` with all entries below ``2**62`` in absolute value, or it holds
Python integers. Each operation bounds its result first, and takes machine words if they do.
"""

import math
from typing import Any, TypeAlias

import numpy as np
from flint import fmpz_mat
from numpy.typing import NDArray

from .workers import spans

Integers: TypeAlias = NDArray[Any]

WORD_BITS = 62
BATCH = 1 << 16  # entries in one call of a library that cannot be interrupted


def array(values: Any) -> Integers:
    """Return nested lists or an array of Python integers as an array, of words if they fit."""
    try:
        words = np.asarray(values, dtype=np.int64)
    except OverflowError:
        return np.asarray(values, dtype=object)
    return words if bits(words) <= WORD_BITS else words.astype(object)


def bits(a: Integers) -> int:
    """The bit length of the largest absolute value."""
    return max(int(a.max()), -int(a.min())).bit_length() if a.size else 0


def _are_words(*arrays: Integers) -> bool:
    return all(a.dtype != object for a in arrays)


def add(a: Integers, b: Integers) -> Integers:
    """``a + b``, with broadcasting."""
    return array(a + b) if _are_words(a, b) else a + b


def multiply(a: Integers, b: Integers) -> Integers:
    """``a * b``, with broadcasting."""
    if _are_words(a, b) and bits(a) + bits(b) > WORD_BITS:
        a = a.astype(object)
    return a * b


def matmul(a: Integers, b: Integers) -> Integers:
    """The product of two matrices."""
    (rows, inner), columns = a.shape, b.shape[1]
    if not a.size or not b.size:
        return np.zeros((rows, columns), dtype=np.int64)
    if _are_words(a, b) and bits(a) + bits(b) + inner.bit_length() <= WORD_BITS:
        return np.concatenate([a[span] @ b for span in spans(rows, 256 * BATCH // b.size)])
    right = to_flint(b)
    batches = spans(rows, BATCH // max(inner, columns))
    return np.concatenate([from_flint(to_flint(a[span]) * right) for span in batches])


def contents(a: Integers) -> Integers:
    """The greatest common divisor of each row of a matrix; 0 for a zero row."""
    if _are_words(a):
        return np.gcd.reduce(a, axis=1, initial=0)
    return array([math.gcd(*row) for row in a])


def lcm(a: Integers) -> int:
    """The least common multiple of all entries."""
    return math.lcm(*set(a.ravel().tolist()))


def residues(a: Integers, modulus: int) -> NDArray[np.uint64]:
    """The least non-negative residues, for a modulus below ``2**62``."""
    return np.ascontiguousarray(a % modulus, dtype=np.uint64)


def to_flint(a: Integers) -> fmpz_mat:
    """A matrix as FLINT's."""
    return fmpz_mat(a.shape[0], a.shape[1], a.ravel().tolist())


def from_flint(a: fmpz_mat) -> Integers:
    """FLINT's matrix as an array."""
    return array(list(map(int, a.entries()))).reshape(a.nrows(), a.ncols())
