"""The last rungs of the ladder of signs: long fixed-point numbers, and exact arithmetic."""

from functools import partial

from ..kernels.fixed_point import MAX_LENGTH, FixedRows
from ..kernels.rays import UnluckyPrime
from ..linear import elimination
from ..linear.matrix import Matrix

#: The dimension up to which the kernel's sums cannot overflow. Tests set 0, to reach the last rung.
MAX_DIMENSION = 1 << 12


def lengths(dim: int, first: int) -> list[int]:
    """The numbers of digits to try, one after another."""
    doubled = (first << k for k in range(MAX_LENGTH.bit_length()))
    return [length for length in doubled if length <= MAX_LENGTH and dim <= MAX_DIMENSION]


def fixed_rows(rows: Matrix) -> FixedRows:
    """The rows for the kernel, which fetches each when it needs it."""
    return FixedRows(len(rows), rows.n_columns, partial(_rounded, rows))


def _rounded(rows: Matrix, span: slice, bits: int) -> list[list[int]]:
    """Multiples of the rows whose absolute values add up to less than ``2**(bits - 1)``.

    An entry is off by 1/8 for the approximation, and by less than 1 for its rounding up or down.
    """
    result = []
    for row in rows.field.approximate(rows.numerators[span], bits + 2)[0].tolist():
        excess = sum(map(abs, row)).bit_length() + 1
        result.append([x and ((x << bits >> excess) or 1) for x in row])
    return result


def exact_sign(rows: Matrix, basis: list[int], positive: int, row: int) -> int:
    """The sign of a row on the ray where the rows ``basis`` vanish and ``positive`` is positive."""
    rays = elimination.kernel(rows[basis])
    signs = (rows[[positive, row]] @ rays.transposed()).signs()
    if len(rays) > 1 or not signs.all():
        raise UnluckyPrime  # only a false claim leads here
    return int(signs.prod())
