"""Power series in several variables, cut down to the divisors of some monomials."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import TypeAlias, TypeVar

import numpy as np

from ..numbers import integers
from ..numbers.field import Field, Number
from ..numbers.integers import Integers

Exponents: TypeAlias = tuple[int, ...]
Series: TypeAlias = list[Number]  # the coefficients, in the order of some ``Monomials``


@dataclass(frozen=True, eq=False, slots=True)
class Batch:
    """Many algebraic integers, a row of coefficients each, to add and multiply side by side."""

    field: Field
    coefficients: Integers

    @classmethod
    def constant(cls, field: Field, value: int) -> Batch:
        """One row, which serves beside a batch of any length."""
        return cls(field, np.array([[value] + [0] * (field.degree - 1)], dtype=np.int64))

    def __add__(self, other: Batch) -> Batch:
        return Batch(self.field, integers.add(self.coefficients, other.coefficients))

    def __mul__(self, other: Batch) -> Batch:
        left, right = self.coefficients, other.coefficients
        if not left[:, 1:].any():
            return Batch(self.field, integers.multiply(left[:, :1], right))
        return Batch(self.field, self.field.multiply(left, right))

    def run_sums(self, starts: Integers) -> Integers:
        """The sums of the runs of rows that begin at ``starts``."""
        rows = self.coefficients
        if integers.bits(rows) + len(rows).bit_length() > integers.WORD_BITS:
            rows = rows.astype(object)
        return np.add.reduceat(rows, starts, axis=0)


Coefficient = TypeVar("Coefficient", Number, Batch)


class Monomials:
    """All divisors of some monomials, by ascending degree. The first is 1."""

    def __init__(self, wanted: Iterable[Exponents]) -> None:
        divisors: dict[Exponents, dict[int, Exponents]] = {}
        waiting = list(wanted)
        while waiting:
            if (m := waiting.pop()) not in divisors:
                divisors[m] = {i: (*m[:i], e - 1, *m[i + 1 :]) for i, e in enumerate(m) if e}
                waiting.extend(divisors[m].values())
        ordered = sorted(divisors, key=lambda m: (sum(m), m))
        self.position = {m: k for k, m in enumerate(ordered)}
        self.degrees = [sum(m) for m in ordered]
        #: those that occur; a point is given by its coordinates for these alone
        self.variables = sorted({i for quotients in divisors.values() for i in quotients})
        slots = {i: k for k, i in enumerate(self.variables)}
        self._steps = [
            (self.position[m], slots[i], self.position[quotient])
            for m in ordered
            for i, quotient in divisors[m].items()
        ]

    def __len__(self) -> int:
        return len(self.degrees)

    def divide(self, series: list[Coefficient], point: Sequence[Coefficient]) -> list[Coefficient]:
        """``series / (1 - point.x)``, which is the ``q`` with ``q == series + (point.x) * q``."""
        quotient = list(series)
        for monomial, variable, lower in self._steps:
            quotient[monomial] += quotient[lower] * point[variable]
        return quotient


def add_up(terms: Sequence[Series]) -> Series:
    """The sum, formed in halves, so that few additions meet large denominators."""
    if len(terms) == 1:
        return terms[0]
    half = len(terms) // 2
    return [a + b for a, b in zip(add_up(terms[:half]), add_up(terms[half:]), strict=True)]
