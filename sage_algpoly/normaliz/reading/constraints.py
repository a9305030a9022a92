"""Reads constraints with a relation sign, tabular (``1 2 <= 3``) or symbolic (``x[1] <= 3;``)."""

import re
from collections import defaultdict
from collections.abc import Iterator

from ...engine.linear.matrix import Matrix
from ...engine.numbers.field import Number
from .numerals import COEFFICIENT, SIGNS, Numerals, sign_of
from .scanner import Scanner

_RELATION = re.compile(r"<=|>=|==?|[<>~\u2264\u2265\u2a7d\u2a7e]")
_MODULO = re.compile("mod(?:ulo)?", re.IGNORECASE)
_SPELLINGS = {"==": "=", "\u2264": "<=", "\u2265": ">=", "\u2a7d": "<=", "\u2a7e": ">="}


class ConstraintReader:
    """Reads constraints on ``variables`` unknowns. The constant of a form stands last."""

    def __init__(
        self, scanner: Scanner, numerals: Numerals, variables: int, is_rational: bool
    ) -> None:
        self._scanner = scanner
        self._numerals = numerals
        self._variables = variables
        self._is_rational = is_rational

    def read(self, count: int, homogeneous: bool) -> Iterator[tuple[str, Matrix]]:
        """Yield input types with their rows.

        The constant of a ``homogeneous`` constraint multiplies the last coordinate. Any other
        is inhomogeneous only if its constant is not zero, as in Normaliz.
        """
        is_symbolic = self._scanner.accept("symbolic")
        read_one = self._symbolic if is_symbolic else self._tabular
        blocks = defaultdict(list)
        for _ in range(count):
            start = self._scanner.position
            relation, form = read_one()
            modulus = [self._modulus(form, start)] if relation == "~" else []
            if is_symbolic and not self._scanner.accept(";"):
                raise self._scanner.expected(
                    "'+', '-', or " * (not modulus) + "';' to end the constraint"
                )
            if "<" in relation:
                form = [-entry for entry in form]
            if relation in ("<", ">"):
                form = self._tightened(form, start, homogeneous)
            name = {"=": "equations", "~": "congruences"}.get(relation, "inequalities")
            if homogeneous:
                blocks[name].append(form + modulus)
            elif form[-1] or relation in ("<", ">"):
                blocks["inhom_" + name].append(form + modulus)
            else:
                blocks[name].append(form[:-1] + modulus)
        for name, rows in blocks.items():
            yield name, Matrix.from_rows(self._numerals.field, rows, len(rows[0]))

    def _tightened(self, form: list[Number], position: int, homogeneous: bool) -> list[Number]:
        """``form > 0`` speaks of lattice points, and means ``form >= 1``."""
        if homogeneous or not self._is_rational or any(x.rational().q != 1 for x in form):
            raise self._scanner.error(
                "expected '<=' or '>=': a strict inequality needs integer coefficients, "
                "inhomogeneous constraints and no number_field",
                position,
            )
        return [*form[:-1], form[-1] - 1]

    def _modulus(self, form: list[Number], position: int) -> Number:
        """Read ``(m)``, ``(mod m)`` or ``mod m``."""
        scanner = self._scanner
        if not self._is_rational or any(x.rational().q != 1 for x in form):
            message = "expected a congruence with integer coefficients, and no number_field"
            raise scanner.error(message, position)
        is_enclosed = scanner.accept("(")
        if not (scanner.take(_MODULO) or is_enclosed):
            raise scanner.expected("the modulus in round brackets")
        start = scanner.position
        modulus = self._numerals.values[self._numerals.read("the modulus")]
        if not modulus or modulus.rational().q != 1:
            raise scanner.expected("an integer other than 0 as the modulus", start)
        if is_enclosed:
            scanner.require(")", "behind the modulus")
        return modulus

    def _relation(self, expected: str) -> str:
        token = self._scanner.take(_RELATION)
        if not token:
            raise self._scanner.expected(expected)
        return _SPELLINGS.get(token[0], token[0])

    def _tabular(self) -> tuple[str, list[Number]]:
        numerals, n = self._numerals, self._variables
        left = [numerals.read(f"coefficient {k + 1} of {n} of a constraint") for k in range(n)]
        relation = self._relation("'~', '=', '<=' or '>='")
        right = numerals.read("the right side of a constraint")
        return relation, [*(numerals.values[k] for k in left), -numerals.values[right]]

    def _symbolic(self) -> tuple[str, list[Number]]:
        form = [self._numerals.field.zero] * (self._variables + 1)
        self._add_side(form, 1)
        relation = self._relation("'+', '-', '~', '=', '<=' or '>='")
        self._add_side(form, -1)
        return relation, form

    def _add_side(self, form: list[Number], side: int) -> None:
        signs = self._scanner.take(SIGNS)
        while True:
            column, coefficient = self._term()
            form[column] += coefficient * (side * sign_of(signs))
            if not (signs := self._scanner.take(SIGNS)):
                return

    def _term(self) -> tuple[int, Number]:
        scanner, numerals = self._scanner, self._numerals
        index = numerals.take(COEFFICIENT)
        coefficient = numerals.values[Numerals.ONE if index is None else index]
        needs_variable = index is None or scanner.accept("*")
        if not scanner.accept("x"):
            if needs_variable:
                raise scanner.expected("a term such as 2x[1]")
            return self._variables, coefficient
        scanner.require("[")
        column = scanner.count("the index of a variable", self._variables, 1) - 1
        scanner.require("]")
        return column, coefficient
