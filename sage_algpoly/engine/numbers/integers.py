"""Arrays of exact integers, whose arithmetic never overflows.

An array has dtype ``int64`` with all entries below ``2**62`` in absolute value, or it holds
Python integers. Each operation bounds its result first, and takes machine words if they do.
"""

import math
from collections.abc import Callable
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from flint import fmpz, fmpz_mat
from numpy.typing import NDArray

from ..kernels import long_integers
from ..runtime import costs
from ..runtime.batches import BATCH, batches, by_rows, joined
from ..runtime.children import stoppable
from ..runtime.workers import Workers, spans, watched_spans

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


def _wide(a: Integers) -> Integers:
    """Narrower words, such as those of indices, would wrap sooner than the bounds allow."""
    return a if a.dtype.hasobject else a.astype(np.int64, copy=False)


def add(a: Integers, b: Integers) -> Integers:
    """``a + b``, with broadcasting."""
    return array(_wide(a) + b) if _are_words(a, b) else a + b


def multiply(a: Integers, b: Integers) -> Integers:
    """``a * b``, with broadcasting."""
    if _are_words(a, b) and bits(a) + bits(b) > WORD_BITS:
        a = a.astype(object)
    return _wide(a) * b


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
    a = _wide(a)
    in_words = _are_words(a, b) and bits(a) + bits(b) + inner.bit_length() <= WORD_BITS
    if rows * b.size <= 8 * FEW:
        return a @ b if in_words else array(long_dot(a, b))
    used = np.flatnonzero((b != 0).any(axis=0))
    size = BATCH // max(inner, len(used))
    suits_kernel = not a.dtype.hasobject and rows >= FEW and inner <= long_integers.MAX_TERMS
    if in_words or not suits_kernel or not len(used):
        times_b = _multiplier(a, b[:, used], in_words)
        parts = (_padded(times_b(a[span]), used, columns) for span in watched_spans(rows, size))
        return joined(parts, rows)
    limbs = _limbs(b[:, used])
    chunks = spans(rows, size // (limbs.shape[2] // 4 + 1))

    def in_limbs(span: slice) -> NDArray[np.uint64]:
        return long_integers.product(np.ascontiguousarray(a[span]), limbs)

    with Workers() as workers:
        rounds = (chunks[span] for span in watched_spans(len(chunks), 8))
        words = chain.from_iterable(workers.map(in_limbs, some) for some in rounds)
        return joined((long_integers.assembled(part, used, columns) for part in words), rows)


def _multiplier(a: Integers, b: Integers, in_words: bool) -> Callable[[Integers], Integers]:
    """Multiplies some rows of ``a`` by ``b``, with NumPy or with FLINT."""
    if in_words:
        by_columns = np.asfortranarray(b)
        return lambda rows: rows @ by_columns
    right, length = to_flint(b), bits(a) + bits(b)
    return lambda rows: stoppable(
        lambda: from_flint(to_flint(rows) * right),
        "multiplying",
        costs.is_long_matrix_product(len(rows) * b.size, length),
    )


def _padded(values: Integers, used: NDArray[np.int64], columns: int) -> Integers:
    if len(used) == columns:
        return values
    padded = np.zeros((len(values), columns), dtype=values.dtype)
    padded[:, used] = values
    return padded


def _limbs(a: Integers) -> NDArray[np.int64]:
    """The signed digits of the entries, lowest first, along a new last axis."""
    width, count = long_integers.LIMB_BITS // 8, -(-bits(a) // long_integers.LIMB_BITS)
    data = b"".join(abs(x).to_bytes(width * count, "little") for x in a.ravel().tolist())
    octets = np.frombuffer(data, np.uint8).reshape(*a.shape, count, width)
    digits = octets @ (1 << 8 * np.arange(width, dtype=np.int64))
    return np.ascontiguousarray(digits * np.sign(a).astype(np.int64)[..., None])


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
