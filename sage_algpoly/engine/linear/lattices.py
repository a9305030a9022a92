"""Lattices of integer vectors, each known by its basis in Hermite normal form.

That basis is unique, so equal lattices look alike. The normal forms and LLL are FLINT's.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

import numpy as np

from ..numbers import integers
from ..numbers.field import RATIONALS
from ..numbers.integers import Integers
from ..runtime import costs
from ..runtime.children import stoppable
from ..runtime.workers import watched_spans
from . import elimination
from .matrix import Matrix

ROWS_AT_ONCE = 64  # that join the basis so far in one normal form
CONGRUENCES_AT_ONCE = 16


def identity(size: int) -> Integers:
    return np.eye(size, dtype=np.int64)


def hermite_form(entries: Integers) -> Integers:
    """The Hermite normal form of the rows, with its rows of zeros."""
    return stoppable(
        lambda: integers.from_flint(integers.to_flint(entries).hnf()),
        "finding a Hermite form",
        costs.is_long_hermite_form(entries.shape, integers.bits(entries)),
    )


def hermite_transform(entries: Integers) -> tuple[Integers, int]:
    """The unimodular matrix that takes the rows to their Hermite form, and their rank.

    Its rows from the rank on annihilate them, and are in Hermite form themselves.
    """
    form = hermite_form(integers.array(np.hstack([entries, identity(len(entries))])))
    reduced, transform = np.hsplit(form, [entries.shape[1]])
    return integers.array(transform), int((reduced != 0).any(axis=1).sum())


def unimodular_inverse(square: Integers) -> Integers:
    """Its Hermite form is the identity, so the transform is its inverse."""
    return hermite_transform(square)[0]


def integer_kernel(equations: Integers) -> Integers:
    """The Hermite basis of the integer vectors that are orthogonal to the rows."""
    if not equations.size:
        return identity(equations.shape[1])
    independent, _ = elimination.integer_echelon(equations)
    independent = independent // integers.contents(independent)[:, None]
    transform, rank = hermite_transform(independent.T)
    return integers.array(transform[rank:])


def rational_parts(equations: Matrix) -> Integers:
    """Integer equations with the same rational solutions: one for each power of theta."""
    rows, columns, degree = equations.numerators.shape
    return equations.numerators.transpose(0, 2, 1).reshape(rows * degree, columns)


def lll_transform(gram: Integers) -> Integers:
    """The unimodular matrix that makes a basis with this Gram matrix short."""

    def lll() -> Integers:
        _, transform = integers.to_flint(gram).lll(True, 0.99, 0.51, "gram", "exact")
        return integers.from_flint(transform)

    is_long = costs.is_long_lll(len(gram), integers.bits(gram))
    return stoppable(lll, "reducing a lattice", is_long)


def shortened(basis: Integers) -> Integers:
    """A basis of the same lattice, with short vectors."""
    if len(basis) < 2:
        return basis
    return integers.matmul(lll_transform(integers.matmul(basis, basis.T)), basis)


class Quotient(NamedTuple):
    """A lattice modulo its points in a subspace. ``lift`` and ``units`` together are a basis."""

    projection: Matrix  # rational: takes a row in the span to its coefficients for ``lift``
    lift: Integers
    units: Integers  # a basis of the points in the subspace


@dataclass(frozen=True, eq=False)
class Lattice:
    """A subgroup of the integer vectors, of any rank."""

    basis: Integers

    @classmethod
    def standard(cls, dim: int) -> Lattice:
        return cls(identity(dim))

    @classmethod
    def generated_by(cls, vectors: Integers) -> Lattice:
        lattice = cls(vectors[:0])
        for span in watched_spans(len(vectors) if vectors.size else 0, ROWS_AT_ONCE):
            form = hermite_form(np.concatenate([lattice.basis, vectors[span]]))
            lattice = cls(integers.array(form[(form != 0).any(axis=1)]))
            if lattice.is_standard():
                break
        return lattice

    @classmethod
    def from_congruences(cls, forms: Integers, moduli: Integers) -> Lattice:
        return cls.standard(forms.shape[1]).congruent(forms, moduli)

    @property
    def rank(self) -> int:
        return len(self.basis)

    @property
    def ambient_dim(self) -> int:
        return self.basis.shape[1]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Lattice) and np.array_equal(self.basis, other.basis)

    def is_standard(self) -> bool:
        return self.rank == self.ambient_dim and bool((self.basis.diagonal() == 1).all())

    def cut(self, equations: Integers) -> Lattice:
        """The vectors that are orthogonal to the rows."""
        kernel = integer_kernel(integers.matmul(equations, self.basis.T))
        if self.is_standard():
            return Lattice(kernel)
        return Lattice.generated_by(integers.matmul(kernel, self.basis))

    def congruent(self, forms: Integers, moduli: Integers) -> Lattice:
        """The vectors on which each form is a multiple of its modulus, which may be 0."""
        lattice = self
        for span in watched_spans(len(forms), CONGRUENCES_AT_ONCE):
            values, divisors = integers.matmul(forms[span], lattice.basis.T), moduli[span, None]
            values = np.where(divisors == 0, values, values % np.where(divisors == 0, 1, divisors))
            if values.any():
                solutions = integer_kernel(
                    integers.array(np.hstack([values, np.diag(moduli[span])]))
                )
                points = integers.matmul(solutions[:, : lattice.rank], lattice.basis)
                lattice = Lattice.generated_by(points)
        return lattice

    def __and__(self, other: Lattice) -> Lattice:
        relations = integer_kernel(np.concatenate([self.basis, other.basis]).T)
        return Lattice.generated_by(integers.matmul(relations[:, : self.rank], self.basis))

    def saturation(self) -> Lattice:
        """All integer vectors in the span."""
        return Lattice(integer_kernel(integer_kernel(self.basis)))

    def index(self) -> int:
        """In the saturation. That is the covolume of the lattice of the columns."""
        square = self if self.rank == self.ambient_dim else Lattice.generated_by(self.basis.T)
        return math.prod(square.basis.diagonal().tolist())

    def congruences(self) -> Integers:
        """Forms, each followed by its modulus, that cut the lattice out of its saturation. Each
        modulus divides the next, so they are the invariant factors, and no fewer will do."""
        entries, forms = self.basis, identity(self.ambient_dim)
        # Hermite forms of the columns and of the rows in turn end in a diagonal matrix, whose
        # entries are the values of the forms on a basis.
        while np.count_nonzero(entries) > np.count_nonzero(entries.diagonal()):
            transform, _ = hermite_transform(entries.T)
            forms = integers.matmul(transform, forms)
            entries = hermite_form(integers.matmul(entries, transform.T))
        pairs = zip(forms.astype(object), entries.diagonal().tolist(), strict=False)
        found = [(form, modulus) for form, modulus in pairs if modulus > 1]
        for i, j in combinations(range(len(found)), 2):
            (f, a), (g, b) = found[i], found[j]
            if b % a:  # a unimodular change to the greatest common divisor and the least multiple
                common = math.gcd(a, b)
                u = pow(a // common, -1, b // common) * (a // common)
                found[i], found[j] = (f + g, common), ((u - 1) * f + u * g, a // common * b)
        rows = [[*(form % modulus), modulus] for form, modulus in found if modulus > 1]
        return integers.array(rows).reshape(len(rows), self.ambient_dim + 1)

    @cached_property
    def dual_basis(self) -> Matrix:
        """The rational matrix that takes a row in the span to its coordinates in the basis."""
        pivots = (self.basis != 0).argmax(axis=1) if self.rank else []
        inverse = elimination.inverse(Matrix.from_integers(RATIONALS, self.basis[:, pivots]))
        return Matrix.identity(RATIONALS, self.ambient_dim).columns(pivots) @ inverse

    def _floors(self, vectors: Integers) -> tuple[Integers, np.ndarray]:
        """The coordinates, rounded down, and whether they give each vector back."""
        numerators, denominator = self.dual_basis.over_common_denominator()
        scaled = integers.matmul(vectors, numerators[..., 0])
        floors = integers.array(scaled // integers.array([denominator]))
        return floors, np.asarray((integers.matmul(floors, self.basis) == vectors).all(axis=1))

    def holds(self, vectors: Integers) -> np.ndarray:
        """For each row, whether it lies in the lattice."""
        return self._floors(vectors)[1]

    def coordinates(self, vectors: Integers) -> Integers:
        """The rows, which must lie in the lattice, in its basis."""
        coordinates, inside = self._floors(vectors)
        if not inside.all():
            raise ValueError(f"{vectors[~inside][0].tolist()} does not lie in the lattice")
        return coordinates

    def quotient(self, lines: Integers) -> Quotient:
        """By its points in the span of the rows, which must lie in its own span."""
        coordinates = Matrix.from_integers(RATIONALS, lines) @ self.dual_basis
        # The forms from the rank on vanish on the lines, and the adapted basis is dual to them all.
        forms, rank = hermite_transform(coordinates.numerators[..., 0].T)
        adapted = integers.matmul(unimodular_inverse(forms).T, self.basis)
        return Quotient(self.dual_basis.times(forms[rank:].T), adapted[rank:], adapted[:rank])
