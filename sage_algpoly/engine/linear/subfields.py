"""The subfield that given numbers generate, by linear algebra over the rationals."""

from collections.abc import Sequence
from functools import partial
from itertools import count
from operator import mul

from flint import fmpq_poly

from ..numbers.compositum import inclusion
from ..numbers.extensions import Embedding, in_own_field
from ..numbers.field import RATIONALS, Field, Number
from ..numbers.integers import Integers
from ..numbers.roots import enclose
from .elimination import integer_echelon
from .matrix import Matrix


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


def as_element_of(field: Field, number: Number) -> Number | None:
    """A number of any real field as an element of this one, if it lies there."""
    if inclusion(number.field, field) is None:
        [number] = in_smallest_field([number])
    embedding = inclusion(number.field, field)
    return None if embedding is None else embedding(number)
