"""Writes field elements symbolically, in the radicals and cosines that the user wrote."""

from collections.abc import Iterator, Sequence
from typing import Any

from sage.functions.trig import cos
from sage.libs.pari import pari
from sage.rings.qqbar import AA
from sage.symbolic.constants import pi
from sage.symbolic.ring import SR

from ...engine.linear.matrix import Matrix
from ...engine.linear.subfields import coordinates, independent
from ...engine.numbers.cyclotomic import order_of
from ...engine.numbers.extensions import theta
from ...engine.numbers.field import RATIONALS, Field, Number
from ...engine.numbers.pari_calls import is_large, to_pari, with_pari
from .algebraic import make_algebraics
from .expressions import Evaluator


def monomial_basis(field: Field, atoms: Sequence[Any]) -> tuple[list[Any], Matrix]:
    """Independent products of symbolic numbers, the first being 1, and the rational matrix whose
    row ``k`` has the coordinates of ``theta**k`` in them.

    The products are of the given atoms, and of others only if those do not generate the field.
    """
    atoms, spare = list(atoms), _spare_atoms(field)
    while True:
        evaluator = Evaluator()
        generator, *values = evaluator.compositum.common(
            [theta(field), *map(evaluator.real, atoms)]
        )
        monomials, basis = _independent_products(atoms, values, generator.field)
        rows = coordinates(basis, [generator**k for k in range(field.degree)])
        if None not in rows:
            entries = [[row[j] for j in range(len(basis))] for row in rows if row is not None]
            return monomials, Matrix.from_rows(RATIONALS, entries, len(basis))
        atoms += next(spare)


def _independent_products(
    atoms: list[Any], values: list[Number], field: Field
) -> tuple[list[Any], list[Number]]:
    """A basis of the field that the atoms generate, as expressions and as numbers."""
    monomials, basis = [SR.one()], [field.one]
    for atom, value in zip(atoms, values, strict=True):
        # The atom's powers are independent over the field so far, until one lies in their span.
        size, power = len(basis), 1
        while len(basis) < field.degree and coordinates(basis, [value**power]) == [None]:
            monomials += [monomial * atom**power for monomial in monomials[:size]]
            basis += [element * value for element in basis[-size:]]
            power += 1
    monomials[1:1], basis[1:1] = atoms, values  # an atom reads better than a product
    chosen = independent(basis)
    return [monomials[k] for k in chosen], [basis[k] for k in chosen]


def _spare_atoms(field: Field) -> Iterator[list[Any]]:
    """Symbolic numbers in the field, the most readable first. The last one generates it."""
    if field.degree > 2 and (order := order_of(field)):
        yield [cos(2 * pi / order)]
    if field.degree % 2 == 0:
        discriminants = _quadratic_subfields(field)
        yield [SR(d // 4 if d % 4 == 0 else d).sqrt() for d in discriminants]
    yield [SR(*make_algebraics(AA, Matrix.from_rows(field, [[field.generator]], 1)))]


def _quadratic_subfields(field: Field) -> list[int]:
    """For each, the discriminant of a small generator."""

    def search() -> list[int]:
        subfields = pari.nfsubfields(to_pari(field.modulus, "x"), 2)
        return sorted(int(pari.polredbest(f[0]).poldisc()) for f in subfields)

    may_be_long = field.degree > 8 or is_large(field.degree, [field.modulus])
    return with_pari(search, "finding subfields", may_be_long)
