"""Arrays of exact integers, whose arithmetic never overflows.

An array has dtype ``int64`` with all entries below ``2**62`` in absolute value, or it holds
Python integers. Each operation bounds its result first, and takes machine words if they do.
"""

import math
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from flint import fmpz, fmpz_mat
from numpy.typing import NDArray

from ..kernels import long_integers
from ..runtime import costs
from ..runtime.batches import BATCH, batches, by_rows, joined
from ..runtime.children import stoppable
from ..runtime.workers import watched_spans

Integers: TypeAlias = NDArray[Any]

WORD_BITS = 62
FEW = 40  # entries that Python handles faster than NumPy starts


def array(values: Any) -> Integers:
    """Return nested lists or an array of Python integers as an array, of words if they fit."""
    if isinstance(values, np.ndarray) and values.size > BATCH:
        fit = all(bits(values[span]) <= WORD_BITS for span in batches(values))
        kind = np.int64 if fit else object
        return values if values.dtype == kind else by_rows(lambda rows: rows.astype(kind), values)
    try:
        words = np.asarray(values, dtype=np.int64)
    except OverflowError:
        return np.asarray(values, dtype=object)
    return words if bits(words) <= WORD_BITS else words.astype(object)


def ones(count: int) -> Integers:
    """``numpy.ones``, without its overhead."""
    result = np.empty(count, dtype=np.int64)
    result.fill(1)
    return result


def bits(a: Integers) -> int:
    """The bit length of the largest absolute value."""
    if a.size <= FEW:
        return max(map(int.bit_length, a.ravel().tolist() or [0]))
    return max(max(int(a[span].max()), -int(a[span].min())) for span in batches(a)).bit_length()


def _are_words(a: Integers, b: Integers) -> bool:
    return not (a.dtype.hasobject or b.dtype.hasobject)


def add(a: Integers, b: Integers) -> Integers:
    """``a + b``, with broadcasting."""
    return array(a + b) if _are_words(a, b) else a + b


def multiply(a: Integers, b: Integers) -> Integers:
    """``a * b``, with broadcasting."""
    if _are_words(a, b) and bits(a) + bits(b) > WORD_BITS:
        a = a.astype(object)
    return a * b


def total(a: Integers, axis: int) -> Integers:
    """The sums along an axis."""
    if not a.dtype.hasobject and bits(a) + a.shape[axis].bit_length() > WORD_BITS:
        a = a.astype(object)
    return a.sum(axis=axis)


def long_dot(a: Integers, b: Integers) -> Integers:
    """``a @ b`` in Python integers.

    Never use that operator on them: if a product is interrupted or finds no memory, NumPy frees
    the entry before it twice, and Python crashes later.
    """
    return np.dot(a.astype(object, copy=False), b)


def matmul(a: Integers, b: Integers) -> Integers:
    """The product of two matrices."""
    (rows, inner), columns = a.shape, b.shape[1]
    if not a.size or not b.size:
        return np.zeros((rows, columns), dtype=np.int64)
    in_words = _are_words(a, b) and bits(a) + bits(b) + inner.bit_length() <= WORD_BITS
    if rows * b.size <= 8 * FEW:
        return a @ b if in_words else array(long_dot(a, b))
    used = np.flatnonzero((b != 0).any(axis=0))
    times_b = _multiplier(a, b[:, used], in_words)

    def product(span: slice) -> Integers:
        values = times_b(a[span]) if in_words else array(times_b(a[span]))
        if len(used) == columns:
            return values
        padded = np.zeros((len(values), columns), dtype=values.dtype)
        padded[:, used] = values
        return padded

    return joined(map(product, watched_spans(rows, BATCH // max(inner, len(used)))), rows)


def _multiplier(a: Integers, b: Integers, in_words: bool) -> Callable[[Integers], Integers]:
    """The fastest way to multiply some rows of ``a`` by ``b``."""
    if in_words:
        by_columns = np.asfortranarray(b)
        return lambda rows: rows @ by_columns
    if a.dtype.hasobject or len(a) < FEW or len(b) > long_integers.MAX_TERMS or not b.any():
        right = to_flint(b)
        length = bits(a) + bits(b)
        return lambda rows: stoppable(
            lambda: from_flint(to_flint(rows) * right),
            "multiplying",
            costs.is_long_matrix_product(len(rows) * b.size, length),
        )
    size, base = np.abs(b.T), 1 << long_integers.LIMB_BITS
    shifts = range(0, bits(b), long_integers.LIMB_BITS)
    limbs = np.stack([np.sign(b.T) * ((size >> shift) % base) for shift in shifts], axis=1)
    words = np.ascontiguousarray(limbs, dtype=np.int64)
    return lambda rows: long_integers.product(np.ascontiguousarray(rows), words)


def contents(a: Integers) -> Integers:
    """The greatest common divisor of each row of a matrix; 0 for a zero row."""
    if not a.dtype.hasobject:
        return by_rows(lambda rows: np.gcd.reduce(rows, axis=1, initial=0), a)
    return by_rows(lambda rows: array([_gcd(row.tolist()) for row in rows]), a)


def _gcd(row: list[int]) -> int:
    """Python's takes quadratic time, and cannot be interrupted."""
    if next(filter(None, row), 0).bit_length() < 20_000:
        return math.gcd(*row)
    common = fmpz()
    for entry in row:
        common = common.gcd(entry)
    return int(common)


def lcm(a: Integers) -> int:
    """The least common multiple of all entries."""
    return math.lcm(*set(a.ravel().tolist()))


def over_row_denominators(above: Integers, below: Integers) -> tuple[Integers, Integers]:
    """Bring the fractions ``above[i, j, :] / below[i, j]`` to one denominator for each ``i``."""
    if not np.count_nonzero(below != 1):
        return above, ones(len(below))
    common = array([math.lcm(*row) for row in below.tolist()])
    return multiply(above, array(common[:, None] // below)[..., None]), common


def residues(a: Integers, modulus: int) -> NDArray[np.uint64]:
    """The least non-negative residues, for a modulus below ``2**62``."""
    return by_rows(lambda rows: np.ascontiguousarray(rows % modulus, dtype=np.uint64), a)


def to_flint(a: Integers) -> fmpz_mat:
    """A matrix as FLINT's."""
    return fmpz_mat(a.shape[0], a.shape[1], a.ravel().tolist())


def from_flint(a: fmpz_mat) -> Integers:
    """FLINT's matrix as an array."""
    return array(list(map(int, a.entries()))).reshape(a.nrows(), a.ncols())
