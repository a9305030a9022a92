"""The smallest real field that holds given numbers: joins fields, and finds subfields."""

import math
from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import count
from operator import mul

from flint import fmpq_poly

from ...engine.linear.elimination import integer_echelon
from ...engine.linear.matrix import Matrix
from ...engine.numbers.cyclotomic import doubled_cosine, order_of
from ...engine.numbers.field import RATIONALS, Field, Number
from ...engine.numbers.integers import Integers
from ...engine.numbers.roots import Enclosure, enclose
from .extensions import Embedding, adjoin, in_own_field, over, root_in_field, theta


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


def as_element_of(field: Field, number: Number) -> Number | None:
    """A number of any real field as an element of this one, if it lies there."""
    if inclusion(number.field, field) is None:
        [number] = in_smallest_field([number])
    embedding = inclusion(number.field, field)
    return None if embedding is None else embedding(number)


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


def _reduced_columns(numbers: Sequence[Number]) -> tuple[Integers, int]:
    """The reduced echelon form of the matrix with the numerators of the numbers as columns."""
    table = Matrix.from_polynomials(numbers[0].field, [[n.polynomial] for n in numbers], 1)
    return integer_echelon(table.numerators[:, 0].T)


def coordinates(basis: Sequence[Number], numbers: Sequence[Number]) -> list[fmpq_poly | None]:
    """Write each number as a rational combination of independent ones, where that is possible.
    The factors are the coefficients of the polynomial."""
    form, denominator = _reduced_columns([*basis, *numbers])
    size, scales = len(basis), [element.polynomial.denom() for element in basis]
    return [
        None
        if any(column[size:])
        else fmpq_poly(list(map(mul, column, scales)), denominator * number.polynomial.denom())
        for number, column in zip(numbers, form.T[size:].tolist(), strict=True)
    ]


def _power_basis(number: Number) -> list[Number]:
    """The powers that are a basis of the field that the number generates."""
    powers = [number.field.one]
    while len(powers) < number.field.degree:
        powers.append(powers[-1] * number)
    return powers[: len(independent(powers))]


def independent(numbers: Sequence[Number]) -> list[int]:
    """The positions of the numbers that are no rational combination of those before them."""
    return (_reduced_columns(numbers)[0] != 0).argmax(axis=1).tolist()


def primitive_element(numbers: Sequence[Number]) -> list[Number]:
    """The power basis of a small sum of the numbers that generates the same field as they do."""
    primitive, basis = numbers[0].field.zero, [numbers[0].field.one]
    while len(basis) < primitive.field.degree and None in (written := coordinates(basis, numbers)):
        outside = numbers[written.index(None)]
        for step in count(1):  # all but finitely many steps give a primitive element
            basis = _power_basis(primitive + outside * step)
            if len(basis) == primitive.field.degree or coordinates(basis, [outside]) != [None]:
                primitive += outside * step
                break
    return basis


def minimal_polynomial(basis: Sequence[Number]) -> fmpq_poly:
    """The minimal polynomial of an irrational number, from its power basis."""
    [remainder] = coordinates(basis, [basis[-1] * basis[1]])
    assert remainder is not None
    return fmpq_poly([0, 1]) ** len(basis) - remainder


def rewritten(numbers: Sequence[Number], basis: Sequence[Number], image: Number) -> list[Number]:
    """Numbers in the span of the powers of ``basis[1]``, in another field where it is ``image``."""
    substitute = Embedding(image).substitute
    return [substitute(p) for p in coordinates(basis, numbers) if p is not None]


def in_smallest_field(numbers: Sequence[Number]) -> list[Number]:
    """Elements of one field, as elements of the subfield that they generate."""
    if all(number.is_rational() for number in numbers):
        return [Number(RATIONALS, number.polynomial) for number in numbers]
    basis = primitive_element(numbers)
    if len(basis) == numbers[0].field.degree:
        return list(numbers)
    image = in_own_field(minimal_polynomial(basis), partial(enclose, basis[1]))
    assert image is not None
    return rewritten(numbers, basis, image)
