"""Writes numbers and matrices as Normaliz does, a number as ``(a-1 ~ 1.2360680)``."""

from __future__ import annotations

import decimal
import math
from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import chain

import numpy as np
from flint import arb, ctx, fmpq, fmpz

from ...engine.linear import ordering
from ...engine.linear.matrix import Matrix
from ...engine.numbers import integers
from ...engine.numbers.field import Field, Number, precisions
from ...engine.numbers.integers import Integers
from ...engine.runtime.workers import watched_spans

STEPS_PER_ENTRY = 400  # of the budget, to sort and to write it

_BYTES_AT_ONCE = 1 << 22
_NUMBERS_AT_ONCE = 1 << 13
_LONG = 2000  # bits
_AWAY_FROM_ZERO = 1 + 2.0**-51  # a factor that makes an exact half round as it does in Normaliz


def integer(n: int) -> str:
    """Python itself declines to print very long integers."""
    return str(n) if n.bit_length() < _LONG else str(fmpz(n))


def joined(numbers: Iterable[int | fmpz]) -> str:
    """Integers, with a blank behind each."""
    return "".join(f"{integer(int(n))} " for n in numbers)


def tally(numbers: Iterable[int]) -> str:
    """Each of the ascending numbers once, with how often it occurs."""
    return "".join(f"{integer(n)}:{count}  " for n, count in Counter(numbers).items())


def _fractions(numerators: Integers, denominators: Integers) -> list[str]:
    show = str if max(integers.bits(numerators), integers.bits(denominators)) < _LONG else integer
    if (denominators == 1).all():
        return list(map(show, numerators.tolist()))
    common = integers.array(list(map(math.gcd, numerators.tolist(), denominators.tolist())))
    above, below = (map(show, (part // common).tolist()) for part in (numerators, denominators))
    return [p if q == "1" else f"{p}/{q}" for p, q in zip(above, below, strict=True)]


def _polynomials(coefficients: Integers, denominators: Integers, letter: str) -> list[str]:
    """One polynomial for each row of coefficients, constant first. Linear ones have no blanks.

    Outputs have millions of numbers, so all are put together at once, a power at a time.
    """
    terms = [["\n"] * len(denominators)]
    for k in reversed(np.flatnonzero((coefficients != 0).any(axis=0)).tolist()):
        power = f"*{letter}^{k}" if k > 1 else f"*{letter}" * k
        factors = _fractions(coefficients[:, k], denominators)
        terms.append(["" if c == "0" else f"+{c}{power}" for c in factors])
    text = "".join(chain.from_iterable(zip(*terms, strict=True)))
    for long, short in (("+-", "-"), ("+1*", "+"), ("-1*", "-"), ("\n+", "\n")):
        text = text.replace(long, short)
    return [
        p[0] + p[1:].replace("+", " + ").replace("-", " - ") if "^" in p else p or "0"
        for p in text.split("\n")[1:]
    ]


def _is_moderate(numerator: int, denominator: int) -> bool:
    """Whether the fraction is well within the range of a double."""
    return not numerator or abs(numerator.bit_length() - denominator.bit_length()) < 1000


def _scientific(numerator: int, denominator: int, digits: int) -> str:
    """A fraction of any size but zero, as ``d.ddde+x``."""
    context = decimal.Context(digits, decimal.ROUND_HALF_UP, decimal.MIN_EMIN, decimal.MAX_EMAX)
    quotient = context.divide(Decimal(integer(numerator)), Decimal(integer(denominator)))
    return f"{quotient:.{digits - 1}e}"


def _approximations(column: Matrix) -> list[str]:
    """Eight digits, trailing zeros included, and in fixed notation from 0.0001 to 9999999.9."""
    text = "\n".join(
        [
            f"{p / q * _AWAY_FROM_ZERO:#.8g}" if _is_moderate(p, q) else _scientific(p, q, 8)
            for p, q in zip(*ordering.approximations(column), strict=True)
        ]
    )
    texts = text.replace("e+0", "e+").replace("e-0", "e-").split("\n")
    return [f"{t[:-8]}.{t[-8:-1]}e+7" if t[-1] == "." else t for t in texts]


def floating(value: Fraction, digits: int = 12) -> str:
    """What ``%g`` prints with this many digits, whatever the size of the value."""
    if _is_moderate(value.numerator, value.denominator):
        return f"{float(value):.{digits}g}"
    mantissa, _, power = _scientific(value.numerator, value.denominator, digits).partition("e")
    return f"{mantissa.rstrip('0').rstrip('.')}e{power}"


def square_root(square: Number) -> str:
    """Twelve digits of the root."""
    value, guard = square.approximation(ordering.ACCURACY), 1 << ordering.ACCURACY
    root = math.isqrt(value.numerator * value.denominator * guard**2)
    return floating(Fraction(root, value.denominator * guard))


def field_line(field: Field, letter: str) -> str:
    """``min_poly (...) embedding [...]``, with a ball around the generator and no other root."""
    coefficients = integers.array([[int(c) for c in field.polynomial.numer().coeffs()]])
    (text,) = _polynomials(coefficients, coefficients[:, -1], letter)
    return f"min_poly ({text}) embedding {_ball(field)}"


def _ball(field: Field) -> str:
    if not field.generator:
        return "[0 +/- 0]"
    for digits in precisions(32):
        with ctx.workprec(4 * digits + 64):
            roots = [root / field.scale for root in field.conjugates(ctx.prec)]
            middle = roots.pop(field.index).real
            text = (middle * arb(1, fmpq(1, 10**digits))).str(digits)  # it encloses the ball
            printed = arb(text)
            # Normaliz refines the ball by Newton's method, which needs some room around it.
            if all(abs(root - printed) > printed.rad() * 2**20 for root in roots):
                return text
    raise AssertionError("unreachable")


class Notation:
    """The exact notation, with approximations if the file names a field."""

    def __init__(self, letter: str) -> None:
        self.letter = letter

    def texts(self, column: Matrix) -> list[str]:
        """The entries of a matrix of one column."""
        exact = self._exact(column)
        if not self.letter or (column.is_rational() and (column.denominators == 1).all()):
            return exact
        return [
            text if text.lstrip("-").isdigit() else f"({text} ~ {approximation})"
            for text, approximation in zip(exact, _approximations(column), strict=True)
        ]

    def _exact(self, column: Matrix) -> list[str]:
        if column.is_rational():
            return _fractions(column.numerators[:, 0, 0], column.denominators)
        return _polynomials(column.coefficients()[:, 0], column.denominators, self.letter)

    def number(self, value: Number) -> str:
        return self.texts(Matrix.from_rows(value.field, [[value]], 1))[0]

    def column(self, matrix: Matrix, column: int) -> tuple[list[str], ordering.Indices]:
        """The distinct entries of a column, and which of them stands in each row."""
        entries, index = ordering.distinct(matrix.columns([column]))
        batches = watched_spans(len(entries), _NUMBERS_AT_ONCE)
        return [text for span in batches for text in self.texts(entries[span])], index

    def vectors(self, matrix: Matrix) -> list[str]:
        """One line for each row, with a blank behind each entry."""
        lines = [""] * len(matrix)
        for j in range(matrix.n_columns):
            texts, index = self.column(matrix, j)
            lines = [f"{line}{texts[k]} " for line, k in zip(lines, index.tolist(), strict=True)]
        return lines

    def matrix_file(self, matrix: Matrix) -> Iterator[str]:
        """The numbers of rows and of columns, and then the rows."""
        yield f"{len(matrix)}\n{matrix.n_columns}\n"
        for span in watched_spans(len(matrix), _NUMBERS_AT_ONCE):
            yield "".join(line + "\n" for line in self.vectors(matrix[span]))

    def table(self, matrix: Matrix) -> Iterator[str]:
        """The rows in right-aligned columns, in pieces of whole lines."""
        cells = []
        for j in range(matrix.n_columns if len(matrix) else 0):
            texts, index = self.column(matrix, j)
            width = max(map(len, texts)) + 1
            padded = "".join([text.rjust(width) for text in texts]).encode("ascii")
            cells.append((np.frombuffer(padded, np.uint8).reshape(-1, width), index))
        cells.append((np.frombuffer(b"\n", np.uint8)[None], np.zeros(len(matrix), dtype=np.int64)))
        length = sum(texts.shape[1] for texts, _ in cells)
        for span in watched_spans(len(matrix), _BYTES_AT_ONCE // length):
            lines = np.concatenate([texts[index[span]] for texts, index in cells], axis=1)
            yield lines.tobytes().decode("ascii")


class Floats(Notation):
    """Six digits, in fields of ten characters."""

    def texts(self, column: Matrix) -> list[str]:
        quotients = map(Fraction, *ordering.approximations(column))
        return [floating(value, 6).rjust(10) for value in quotients]

    def table(self, matrix: Matrix) -> Iterator[str]:
        return (line + "\n" for line in self.vectors(matrix))


class Exact(Notation):
    """No approximations, as in an input file."""

    def texts(self, column: Matrix) -> list[str]:
        return [f"({text})" if self.letter in text else text for text in self._exact(column)]
