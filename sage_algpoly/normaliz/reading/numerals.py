"""Reads numbers: bare rationals, polynomials in the field's generator, and the field itself."""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import dataclass
from math import log10

from flint import fmpq, fmpq_poly, fmpz

from ...engine.numbers.field import RATIONALS, Field, Number, bits
from . import limits
from .scanner import Scanner

_UNSIGNED = r"(?:[0-9]++/[0-9]++|(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?:[eE][+-]?[0-9]++)?)"
_ENCLOSED = r"""\([^()]*+\)|"[^"]*+"|'[^']*+'"""

#: a number on its own, as in a matrix
ENTRY = re.compile(rf"{_ENCLOSED}|[+-]?(?>{_UNSIGNED})(?![\w./+-])")
#: a number without a sign that a variable may follow at once
COEFFICIENT = re.compile(rf"{_ENCLOSED}|{_UNSIGNED}")
SIGNS = re.compile(r"[+-](?:\s*+[+-])*+")

MAGNITUDE = re.compile(_UNSIGNED)
_FRACTION = re.compile(r"[0-9]++(?:/[0-9]++|\.[0-9]*+)?|\.[0-9]++")
_SIGNED = re.compile(rf"[+-]?{_UNSIGNED}")
_SUPERSCRIPTS = "\u2070\u00b9\u00b2\u00b3\u2074\u2075\u2076\u2077\u2078\u2079"
EXPONENT = rf"(?:\^|\*\*)\s*+(?:[0-9]++|\{{\s*+[0-9]++\s*+\}})|[{_SUPERSCRIPTS}]++"
_POWER = re.compile(rf"([A-Za-z]++)([0-9]++|\s*+(?:{EXPONENT}))?")
_AS_DIGITS = str.maketrans(_SUPERSCRIPTS, "0123456789", "^*{}")
_LETTERS = re.compile(r"[A-Za-z]+")
_DIVISOR = re.compile(r"/\s*+([0-9]++)")
_APPROXIMATION = re.compile(r"[~=]|in\s*+\[")
_POLYNOMIAL = re.compile(_ENCLOSED)


@dataclass(frozen=True)
class NamedField:
    """The field of a file. Without a ``number_field`` line its generator has no letter."""

    field: Field = RATIONALS
    letter: str = ""


def digits(polynomial: fmpq_poly) -> int:
    """The digits of the longest numerator, or of the common denominator, or one fewer."""
    return int(bits(polynomial) * log10(2))


def read_field(scanner: Scanner) -> NamedField:
    """Read what follows the word ``number_field``."""
    if not scanner.accept("minpoly"):
        scanner.require("min_poly")
    start = scanner.position
    token = scanner.take(_POLYNOMIAL)
    if not token:
        raise scanner.expected("the minimal polynomial in round brackets")
    letters = _LETTERS.findall(token[0])
    if not letters:
        raise scanner.expected("a minimal polynomial that is not constant", start)
    letter = min(letters, key=lambda name: name in ("e", "E"))  # an e may belong to a decimal
    terms = _read_terms(scanner, token, letter, limits.DEGREE)
    polynomial = fmpq_poly([terms[k] for k in range(max(terms) + 1)])
    if digits(polynomial) > (limit := limits.digits_in_degree(max(polynomial.degree(), 1))):
        what = f"coefficients within the limit of {limit} digits for this degree"
        raise scanner.expected(what, start)
    scanner.require("embedding")
    ball = scanner.position
    low, high = _read_ball(scanner)
    try:
        return NamedField(Field.from_interval(polynomial, low, high), letter)
    except ValueError as error:
        if "irreducible" in str(error):
            message = "expected an irreducible minimal polynomial, found a reducible one"
            raise scanner.error(message, start) from None
        raise scanner.error(f"expected a ball around exactly one root: {error}", ball) from None


def _read_ball(scanner: Scanner) -> tuple[fmpq, fmpq]:
    scanner.require("[", "to open a ball such as [1.4 +/- 0.1]")
    middle = radius = fmpq()
    if token := scanner.take(_SIGNED):
        middle = rational_of(scanner, token)
    if scanner.accept("+/-") or scanner.accept("\u00b1"):
        if not (token := scanner.take(MAGNITUDE)):
            raise scanner.expected("the radius of the ball")
        radius = rational_of(scanner, token)
    elif not scanner.sees("]") or not token:
        raise scanner.expected("'+/-'" if token else "the midpoint of the ball")
    scanner.require("]", "to close the ball")
    return middle - radius, middle + radius


def rational_of(scanner: Scanner, token: re.Match[str]) -> fmpq:
    """The value of an integer, a fraction or a decimal."""
    text = token[0].removeprefix("+").lower()
    if len(text) > limits.DIGITS:
        raise scanner.expected(
            f"a number within the limit of {limits.DIGITS} digits", token.start()
        )
    if "/" in text:
        numerator, denominator = map(fmpz, text.split("/"))
        if not denominator:
            raise scanner.expected("a fraction whose denominator is not zero", token.start())
        return fmpq(numerator, denominator)
    mantissa, _, scale = text.partition("e")
    whole, _, decimals = mantissa.partition(".")
    exponent = fmpz(scale.removeprefix("+") or 0)
    if abs(exponent) > limits.EXPONENT:
        raise scanner.expected(f"an exponent within the limit of {limits.EXPONENT}", token.start())
    return fmpz(whole + decimals) * fmpq(10) ** (int(exponent) - len(decimals))


def exponent_of(text: str) -> fmpz:
    """The value of ``^2``, ``**2``, ``^{2}`` or a superscript."""
    return fmpz(text.translate(_AS_DIGITS).strip())


def sign_of(signs: re.Match[str] | None) -> int:
    """The sign that a match of ``SIGNS`` stands for."""
    return -1 if signs and signs[0].count("-") % 2 else 1


def _read_terms(
    scanner: Scanner, token: re.Match[str], letter: str, largest: int
) -> dict[int, fmpq]:
    """The coefficient of each power in an enclosed polynomial. The scanner ends up behind it."""
    approximation = _APPROXIMATION.search(scanner.text, token.start(), token.end())
    end = approximation.start() if approximation else token.end() - 1
    scanner.move_to(token.start() + 1)
    terms: dict[int, fmpq] = defaultdict(fmpq)
    while not terms or scanner.position < end:
        signs = scanner.take(SIGNS)
        if terms and not signs:
            raise scanner.expected(f"'+', '-' or the closing {token[0][-1]}")
        exponent, coefficient = _read_term(scanner, letter, largest)
        terms[exponent] += sign_of(signs) * coefficient
    scanner.move_to(token.end())
    return terms


def _read_term(scanner: Scanner, letter: str, largest: int) -> tuple[int, fmpq]:
    """The exponent and the coefficient of a term such as ``1/2*a^3``, ``2a``, ``a2/3`` or ``5``."""
    # If the generator is called e, then 2e3 is twice its cube.
    factor = scanner.take(_FRACTION if letter in ("e", "E") else MAGNITUDE)
    coefficient, exponent = rational_of(scanner, factor) if factor else fmpq(1), 0
    needs_power = not factor or scanner.accept("*")
    start = scanner.position
    power = None if _APPROXIMATION.match(scanner.text, start) else scanner.take(_POWER)
    if power and not letter:
        raise scanner.expected("a rational number, as the file has no number_field", start)
    if power and power[1].lower() != letter.lower():
        raise scanner.expected(f"the generator '{letter}'", start)
    if power:
        if exponent_of(power[2] or "1") > largest:
            what = "a degree" if largest == limits.DEGREE else "an exponent"
            raise scanner.expected(f"{what} within the limit of {largest}", start)
        exponent = int(exponent_of(power[2] or "1"))
    elif needs_power:
        raise scanner.expected(f"a number or a power of '{letter}'" if letter else "a number")
    if (power or (factor and "/" not in factor[0])) and (divisor := scanner.take(_DIVISOR)):
        if not fmpz(divisor[1]):
            raise scanner.expected("a denominator that is not zero", divisor.start(1))
        coefficient /= fmpz(divisor[1])
    return exponent, coefficient


class Numerals:
    """The numbers of one file. Each spelling is evaluated once, and is then known by its index."""

    ZERO, ONE = 0, 1

    def __init__(self, scanner: Scanner, named: NamedField) -> None:
        self._scanner = scanner
        self._letter = named.letter
        self._indices = {"0": self.ZERO, "1": self.ONE}
        self._powers: dict[int, Number] = {}
        self.field = named.field
        self.values = [self.field.zero, self.field.one]

    def take(self, pattern: re.Pattern[str] = ENTRY) -> int | None:
        """Step over a number, if one starts here, and return its index in ``values``."""
        scanner = self._scanner
        token = scanner.take(pattern)
        if not token:
            for opening, closing in ("()", '""', "''"):
                if scanner.sees(opening):
                    message = f"expected a closing {closing} for the number that starts here"
                    raise scanner.error(message, scanner.position)
            return None
        if token[0] not in self._indices:
            self.values.append(self._evaluate(token))
            self._indices[token[0]] = len(self.values) - 1
        return self._indices[token[0]]

    def read(self, what: str) -> int:
        index = self.take()
        if index is None:
            raise self._scanner.expected(what)
        return index

    def _evaluate(self, token: re.Match[str]) -> Number:
        field = self.field
        if token[0][0] not in "(\"'":
            return field(rational_of(self._scanner, token))
        terms = _read_terms(self._scanner, token, self._letter, limits.EXPONENT)
        value = field.element([terms.pop(k, 0) for k in range(field.degree)])
        for exponent, coefficient in terms.items():
            value += self._power(exponent, token.start()) * coefficient
        return value

    def _power(self, exponent: int, position: int) -> Number:
        """By squaring, so that one that passes the limit is given up early."""
        field = self.field
        if exponent not in self._powers:
            if exponent <= field.degree:
                power = field.element([0] * exponent + [1])
            else:
                half = exponent // 2
                power = self._power(half, position) * self._power(exponent - half, position)
            if digits(fmpq_poly(power.coefficients())) > (
                limit := limits.digits_in_degree(field.degree)
            ):
                what = f"a power whose coefficients are within the limit of {limit} digits"
                raise self._scanner.expected(what, position)
            self._powers[exponent] = power
        return self._powers[exponent]
