"""Writes numbers and matrices as Normaliz does, a number as ``(a-1 ~ 1.2360680)``."""

from __future__ import annotations

import decimal
import math
from collections.abc import Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

import numpy as np
from flint import arb, ctx, fmpq, fmpq_poly, fmpz

from ..engine.field import Field, Number, precisions
from ..engine.matrix import Matrix
from ..engine.workers import spans
from . import columns

_BYTES_AT_ONCE = 1 << 22
_WIDE = {"Emax": decimal.MAX_EMAX, "Emin": decimal.MIN_EMIN, "rounding": decimal.ROUND_HALF_UP}


def _integer(n: int) -> str:
    """Python itself declines to print very long integers."""
    return str(n) if n.bit_length() < 2000 else str(fmpz(n))


def fraction(numerator: int, denominator: int) -> str:
    common = math.gcd(numerator, denominator)
    above = _integer(numerator // common)
    return above if common == denominator else f"{above}/{_integer(denominator // common)}"


def polynomial(numerators: Sequence[int], denominator: int, letter: str) -> str:
    """The polynomial with these coefficients, constant first. A linear one has no blanks."""
    blank = " " if any(numerators[2:]) else ""
    parts: list[str] = []
    for k in reversed(range(len(numerators))):
        if c := numerators[k]:
            sign = "-" if c < 0 else "+" if parts else ""
            power = f"{letter}^{k}" if k > 1 else letter * k
            if not k or abs(c) != denominator:
                power = fraction(abs(c), denominator) + "*" * (k > 0) + power
            parts.append(f"{blank}{sign}{blank}{power}" if parts else sign + power)
    return "".join(parts) or "0"


def _scientific(numerator: int, denominator: int, digits: int) -> str:
    """A fraction that is not zero, as ``d.ddde+x``. Halves are rounded away from zero."""
    if abs(numerator.bit_length() - denominator.bit_length()) < 1000:
        return f"{numerator / denominator * (1 + 2.0**-51):.{digits - 1}e}"
    context = decimal.Context(prec=digits, **_WIDE)  # type: ignore[arg-type]
    quotient = context.divide(Decimal(_integer(numerator)), Decimal(_integer(denominator)))
    return f"{quotient:.{digits - 1}e}"


def _approximation(numerator: int, denominator: int) -> str:
    """Eight digits, trailing zeros included."""
    text = _scientific(numerator, denominator, 8)
    mantissa, _, power = text.partition("e")
    exponent = int(power)
    return f"{float(text):.{7 - exponent}f}" if -4 <= exponent <= 6 else f"{mantissa}e{exponent:+}"


def floating(value: Fraction, digits: int = 12) -> str:
    """What ``%g`` prints with this many digits, whatever the size of the value."""
    if not value:
        return "0"
    text = _scientific(value.numerator, value.denominator, digits)
    mantissa, _, power = text.partition("e")
    if abs(int(power)) < 300:
        return f"{float(text):.{digits}g}"
    return f"{mantissa.rstrip('0').rstrip('.')}e{power}"


def square_root(square: Number) -> str:
    """Twelve digits of the root."""
    value, guard = square.approximation(columns.ACCURACY), 1 << columns.ACCURACY
    root = math.isqrt(value.numerator * value.denominator * guard**2)
    return floating(Fraction(root, value.denominator * guard))


def field_line(field: Field, letter: str) -> str:
    """``min_poly (...) embedding [...]``, with a ball around the generator and no other root."""
    minimal: fmpq_poly = field.polynomial
    text = polynomial([int(c) for c in minimal.numer().coeffs()], int(minimal.denom()), letter)
    return f"min_poly ({text}) embedding {_ball(field)}"


def _ball(field: Field) -> str:
    for digits in precisions(32):
        with ctx.workprec(4 * digits + 64):
            roots = [root / field.scale for root in field.conjugates(ctx.prec)]
            middle = roots.pop(field.index).real
            # The exact value is within this ball, and the printed ball encloses that.
            text = (middle + arb(0, abs(middle).max(arb(1)) * fmpq(1, 10**digits))).str(digits)
            printed = arb(text)
            # Normaliz refines the ball by Newton's method, which needs some room around it.
            if all(abs(root - printed) > printed.rad() * 2**20 for root in roots):
                return text if middle != 0 else f"[0 {text[1:]}"
    raise AssertionError("unreachable")


class Notation:
    """The exact notation, with approximations if the file names a field."""

    def __init__(self, letter: str) -> None:
        self.letter = letter

    def texts(self, column: Matrix) -> list[str]:
        """The entries of a matrix of one column."""
        denominators = column.denominators.tolist()
        if column.is_rational():
            numerators = column.numerators[:, 0, 0].tolist()
            if (column.denominators == 1).all():
                return list(map(_integer, numerators))
            return list(map(self._rational, numerators, denominators))
        return [
            self._irrational(entry, q, m, r) if any(entry[1:]) else self._rational(entry[0], q)
            for entry, q, m, r in zip(
                column.coefficients()[:, 0].tolist(),
                denominators,
                *columns.approximations(column),
                strict=True,
            )
        ]

    def _rational(self, numerator: int, denominator: int) -> str:
        text = fraction(numerator, denominator)
        if self.letter and numerator % denominator:
            return f"({text} ~ {_approximation(numerator, denominator)})"
        return text

    def _irrational(self, entry: list[int], denominator: int, above: int, below: int) -> str:
        return f"({polynomial(entry, denominator, self.letter)} ~ {_approximation(above, below)})"

    def number(self, value: Number) -> str:
        return self.texts(Matrix.from_rows(value.field, [[value]], 1))[0]

    def column(self, matrix: Matrix, column: int) -> tuple[list[str], columns.Indices]:
        """The distinct entries of a column, and which of them stands in each row."""
        entries, index = columns.distinct(matrix, column)
        batches = spans(len(entries), 4096)
        return [text for span in batches for text in self.texts(entries[span])], index

    def vectors(self, matrix: Matrix) -> list[str]:
        """One line for each row, with a blank behind each entry."""
        lines = [""] * len(matrix)
        for j in range(matrix.n_columns):
            texts, index = self.column(matrix, j)
            lines = [f"{line}{texts[k]} " for line, k in zip(lines, index.tolist(), strict=True)]
        return lines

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
        for span in spans(len(matrix), _BYTES_AT_ONCE // length):
            lines = np.concatenate([texts[index[span]] for texts, index in cells], axis=1)
            yield lines.tobytes().decode("ascii")


class Floats(Notation):
    """Six digits, in fields of ten characters."""

    def texts(self, column: Matrix) -> list[str]:
        quotients = map(Fraction, *columns.approximations(column))
        return [floating(value, 6).rjust(10) for value in quotients]

    def table(self, matrix: Matrix) -> Iterator[str]:
        return (line + "\n" for line in self.vectors(matrix))


class Exact(Notation):
    """No approximations, as in an input file."""

    def _rational(self, numerator: int, denominator: int) -> str:
        return fraction(numerator, denominator)

    def _irrational(self, entry: list[int], denominator: int, above: int, below: int) -> str:
        return f"({polynomial(entry, denominator, self.letter)})"
