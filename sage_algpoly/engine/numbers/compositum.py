"""The smallest real field that holds given numbers, by joining their fields."""

import math
from collections.abc import Sequence
from functools import lru_cache, partial

from .cyclotomic import doubled_cosine, order_of
from .extensions import Embedding, adjoin, over, root_in_field, theta
from .field import RATIONALS, Field, Number
from .roots import Enclosure, enclose


@lru_cache(maxsize=64)
def join(first: Field, second: Field) -> tuple[Embedding, Embedding]:
    """The inclusions of two fields in the one that they generate."""
    if first.degree < second.degree:
        return join(second, first)[::-1]
    if second.degree == 1 or first == second:
        return Embedding(theta(first)), Embedding(theta(first))
    m, n = order_of(first), order_of(second)
    if m and n and math.gcd(m, n) > 2:
        # A unit that is +-1 modulo m and modulo n has the same sign for both, so the two fields
        # generate all of the real cyclotomic field of the least common multiple.
        order = math.lcm(m, n)
        return Embedding(doubled_cosine(order // m, order)), Embedding(
            doubled_cosine(order // n, order)
        )
    extension = adjoin(over(first, second.modulus.coeffs()), partial(enclose, theta(second)))
    assert extension is not None
    return extension[0], Embedding(extension[1])


@lru_cache(maxsize=64)
def inclusion(small: Field, large: Field) -> Embedding | None:
    """The inclusion of one field in another, if it lies there."""
    if small.degree == 1 or small == large:
        return Embedding(theta(large))
    if large.degree % small.degree:
        return None
    m, n = order_of(small), order_of(large)
    if m and n and n % m == 0:
        return Embedding(doubled_cosine(n // m, n))
    image = root_in_field(over(large, small.modulus.coeffs()), partial(enclose, theta(small)))
    return None if image is None else Embedding(image)


class Compositum:
    """A real field that grows to hold the numbers that it is shown."""

    def __init__(self) -> None:
        self.field = RATIONALS
        self._inclusions: dict[Field, Embedding] = {}

    def common(self, numbers: Sequence[Number]) -> list[Number]:
        """The numbers in one field: their own, if they share one, and else the compositum."""
        fields = [field for field in dict.fromkeys(n.field for n in numbers) if field.degree > 1]
        if len(fields) <= 1:
            return [Number(fields[0] if fields else RATIONALS, n.polynomial) for n in numbers]
        for field in sorted(fields, key=lambda field: -field.degree):
            self._include(field)
        return [self._lift(number) for number in numbers]

    def root(self, coefficients: Sequence[Number], root: Enclosure) -> Number | None:
        """Adjoin a root of a polynomial, and return it; None if it is not real."""
        for coefficient in coefficients:
            self._include(coefficient.field)
        extension = adjoin(tuple(map(self._lift, coefficients)), root)
        if extension is None:
            return None
        self._grow(extension[0])
        return extension[1]

    def _include(self, field: Field) -> None:
        if field.degree > 1 and field != self.field and field not in self._inclusions:
            own, other = join(self.field, field)
            self._grow(own)
            self._inclusions[field] = other

    def _grow(self, step: Embedding) -> None:
        if step.target != self.field:
            inclusions = {f: Embedding(step(e.image)) for f, e in self._inclusions.items()}
            self._inclusions = {**inclusions, self.field: step}
            self.field = step.target

    def _lift(self, number: Number) -> Number:
        if number.is_rational() or number.field == self.field:
            return Number(self.field, number.polynomial)
        return self._inclusions[number.field](number)
