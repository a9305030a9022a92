"""Reads a polynomial in ``x[1]``, ``x[2]``, ... with rational coefficients, and expands it.

A few characters can stand for a huge product, so the size of each is bounded before it is formed.
"""

import math
import re

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx

from . import limits
from .numerals import EXPONENT, SIGNS, exponent_of, rational_of, sign_of
from .scanner import Scanner

# No fraction is one token here, or x[1]/2/3 and 1/2^3 would be misread.
_NUMBER = re.compile(r"(?:[0-9]++(?:\.[0-9]*+)?|\.[0-9]++)(?:[eE][+-]?[0-9]++)?")
_EXPONENT = re.compile(rf"(?>{EXPONENT})(?![.0-9])")
_TIMES = re.compile(r"\*(?!\*)|(?=[(xX])")
_TERM_BYTES = 32  # besides its digits and its exponents


def read_polynomial(scanner: Scanner, variables: int) -> fmpq_mpoly:
    """Read up to the closing semicolon."""
    polynomial = _Reader(scanner, variables).sum(0)
    if not scanner.accept(";"):
        raise scanner.expected("an operator, or ';' to end the polynomial")
    return polynomial


def _height(polynomial: fmpq_mpoly) -> int:
    """Bits that bound the coefficients over one denominator. Those of a product add up."""
    coefficients = polynomial.coeffs()
    denominators = {int(c.q) for c in coefficients}
    longest = max((c.p.bit_length() for c in coefficients), default=0)
    return longest + 2 * (math.lcm(*denominators) - 1).bit_length() + len(polynomial).bit_length()


class _Reader:
    def __init__(self, scanner: Scanner, variables: int) -> None:
        self._scanner = scanner
        self._variables = variables
        self._ring = fmpq_mpoly_ctx.get(("x", variables), "lex")
        self._bytes = 0

    def sum(self, depth: int) -> fmpq_mpoly:
        scanner = self._scanner
        start, terms = scanner.position, [self._product(depth)]
        while SIGNS.match(scanner.text, scanner.position):
            terms.append(self._product(depth))
        while len(terms) > 1:  # in pairs, since one by one takes quadratic time
            pairs = list(zip(terms[::2], terms[1::2], strict=False))
            for left, right in pairs:
                self._reserve(len(left) + len(right), _height(left) + _height(right), 0, start)
            terms[: 2 * len(pairs)] = [left + right for left, right in pairs]
        return terms[0]

    def _product(self, depth: int) -> fmpq_mpoly:
        scanner, product = self._scanner, self._power(depth)
        while (divides := scanner.accept("/")) or scanner.take(_TIMES):
            start = scanner.position
            factor = self._power(depth)
            if divides:
                factor = self._reciprocal(factor, product, start)
            degree = int(product.total_degree() + factor.total_degree())
            self._reserve(
                len(product) * len(factor), _height(product) + _height(factor), degree, start
            )
            product *= factor
        return product

    def _reciprocal(self, divisor: fmpq_mpoly, dividend: fmpq_mpoly, position: int) -> fmpq_mpoly:
        """``1/2x[1]`` has a coefficient, as in a constraint. ``x[1]/2x[2]`` is ambiguous."""
        scanner = self._scanner
        if not divisor.is_constant() or divisor.is_zero():
            raise scanner.expected("a number other than 0 as the divisor", position)
        if not dividend.is_constant() and any(map(scanner.sees, "(xX")):
            raise scanner.expected("'*' behind a divisor")
        return self._ring.constant(1 / divisor.coeffs()[0])

    def _power(self, depth: int) -> fmpq_mpoly:
        scanner = self._scanner
        sign, base = sign_of(scanner.take(SIGNS)), self._atom(depth)
        if token := scanner.take(_EXPONENT):
            if (exponent := exponent_of(token[0])) > limits.EXPONENT:
                what = f"an exponent within the limit of {limits.EXPONENT}"
                raise scanner.expected(what, token.start())
            k, degree = int(exponent), int(exponent * base.total_degree())
            self._reserve(0, 0, degree, token.start())
            used = sum(top > 0 for top in base.degrees())
            terms = (
                min(math.comb(len(base) + k - 1, k), math.comb(used + degree, used)) if base else 1
            )
            self._reserve(terms * len(base), k * _height(base), degree, token.start())
            base **= k
        elif scanner.sees("^") or scanner.sees("**"):
            raise scanner.expected("a natural number as the exponent")
        return base * sign

    def _atom(self, depth: int) -> fmpq_mpoly:
        scanner, start = self._scanner, self._scanner.position
        if token := scanner.take(_NUMBER):
            return self._ring.constant(fmpq(rational_of(scanner, token)))
        if scanner.accept("x"):
            scanner.require("[")
            index = scanner.count("the index of a variable", self._variables, 1)
            scanner.require("]")
            return self._ring.gen(index - 1)
        if not scanner.accept("("):
            raise scanner.expected("a number, a variable such as x[1], or '('")
        if depth == limits.WEIGHT_NESTING:
            raise scanner.expected(f"brackets within the limit of {depth} deep", start)
        inner = self.sum(depth + 1)
        scanner.require(")", "or an operator")
        return inner

    def _reserve(self, terms: int, height: int, degree: int, position: int) -> None:
        if degree > limits.WEIGHT_DEGREE:
            what = f"a polynomial whose degree is within the limit of {limits.WEIGHT_DEGREE}"
            raise self._scanner.expected(what, position)
        if height * math.log10(2) > limits.DIGITS:
            what = f"coefficients within the limit of {limits.DIGITS} digits"
            raise self._scanner.expected(what, position)
        self._bytes += terms * (_TERM_BYTES + height // 8 + self._variables)
        if self._bytes > limits.WEIGHT_BYTES:
            what = f"a polynomial that expands within the limit of {limits.WEIGHT_BYTES} bytes"
            raise self._scanner.expected(what, position)
