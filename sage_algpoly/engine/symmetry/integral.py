"""The symmetries of rational vectors that keep the integer points of their span.

Those points form a lattice. Its dual consists of the linear forms with integer coefficients,
restricted to the span; listed by their values on the vectors, they are the lattice that the
columns generate. So a symmetry is integral if and only if it keeps that *column lattice*, which
the Hermite normal form of the images of a basis decides.

Invariants of the lattice first colour the vectors and their pairs, which leaves a smaller group
that still holds all integral symmetries. The stabilizer in that group then comes from the
lattice's orbit, by Schreier's lemma. A simplex of small volume has a graph of its own.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from flint import fmpq_mat

from ..linear.distinct import distinct_rows
from ..linear.lattices import hermite_form
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.field import RATIONALS
from ..numbers.integers import Integers
from ..runtime.progress import Progress
from . import coordinates, vectors
from .colours import Colours, classes, hashed
from .configurations import Configuration
from .graphs import Permutation, Permutations, Search, permutations

FEW_VECTORS = 128  # up to here, every pair gets a normal form
FEW_COSETS = 1024  # up to here, they are listed

Lattice = tuple[int, ...]


def automorphisms(configuration: Configuration, search: Search) -> Permutations:
    """Generators of the group of the integral symmetries."""
    rows = configuration.rows
    if not rows.is_rational():
        raise ValueError("integral automorphisms need rational coordinates")
    generators = vectors.automorphisms(configuration, search)
    if not len(generators):
        return generators
    entries = rows.over_common_denominator()[0][..., 0]
    basis = configuration.basis.rows

    def lattice(images: Permutation) -> Lattice:
        return _column_lattice(entries[images[basis]])

    original = lattice(np.arange(len(rows)))
    if all(lattice(generator) == original for generator in generators):
        return generators
    if len(rows) > FEW_VECTORS:
        colours = classes(configuration.colours, integers.contents(entries))
        coloured = replace(configuration, colours=colours)
    else:
        primal, dual, denominator = _in_lattice_basis(entries, len(basis))
        if len(basis) == len(rows) and abs(integers.to_flint(primal).det()) <= FEW_COSETS:
            return _of_cosets(dual.T % denominator, denominator, configuration.colours, search)
        coloured = _coloured(configuration, primal, dual)
    return _stabilizer(vectors.automorphisms(coloured, search), lattice)


def _column_lattice(entries: Integers) -> Lattice:
    """The Hermite normal form of the columns, which is equal exactly for equal lattices."""
    return tuple(map(int, integers.to_flint(entries.T).hnf().entries()))


def _in_lattice_basis(entries: Integers, rank: int) -> tuple[Integers, Integers, int]:
    """The vectors in a basis of the lattice, up to a common factor, as the rows of ``X``; and the
    numerators and the denominator of ``X (X^T X)^-1``.

    An integral symmetry permutes the rows of either matrix as a unimodular matrix does.
    """
    hermite = hermite_form(entries.T)[:rank]
    hermite = integers.array(hermite // math.gcd(*integers.contents(hermite).tolist()))
    columns = integers.to_flint(hermite)
    gram = fmpq_mat(columns * columns.transpose())
    dual, denominator = (gram.inv() * columns).numer_denom()
    return hermite.T, integers.from_flint(dual).T, int(denominator)


def _of_cosets(basis: Integers, modulus: int, colours: Colours, search: Search) -> Permutations:
    """For independent vectors: the lattice, in coordinates with respect to them, holds all
    integer points. So a permutation keeps it if and only if it permutes its cosets modulo those.
    """
    cosets = np.zeros((1, basis.shape[1]), dtype=np.int64)
    for step in basis.astype(np.int64):
        before = 0
        while len(cosets) > before:
            before = len(cosets)
            cosets = np.unique(np.vstack([cosets, (cosets + step) % modulus]), axis=0)
            step = 2 * step % modulus
    alike = np.zeros(len(cosets), dtype=np.int64)
    words = Matrix.from_integers(RATIONALS, cosets)
    return coordinates.automorphisms(words, alike, colours, search)[1]


def _coloured(configuration: Configuration, *tables: Integers) -> Configuration:
    """Colour each pair of vectors by the column lattices of its two rows in the tables."""
    size = len(configuration.rows)
    pairs = [[i, j] for i in range(size) for j in range(size)]
    forms = [[_column_lattice(table[pair])[:4] for pair in pairs] for table in tables]
    kinds = classes(*(distinct_rows(integers.array(form)).labels for form in forms)).reshape(
        size, size
    )
    both_ways = classes(np.minimum(kinds, kinds.T).ravel(), np.maximum(kinds, kinds.T).ravel())
    return replace(
        configuration,
        colours=classes(configuration.colours, kinds.diagonal(), hashed(kinds).sum(axis=1)),
        pair_colours=both_ways.reshape(size, size),
    )


def _stabilizer(
    generators: Permutations, lattice: Callable[[Permutation], Lattice]
) -> Permutations:
    """Walk the orbit, with a permutation that leads to each lattice.

    If two permutations lead to the same lattice, one times the inverse of the other keeps the
    original. These products, for all steps of the walk, generate the stabilizer.
    """
    identity = np.arange(generators.shape[1])
    leaders = {lattice(identity): identity}
    waiting = [identity]
    found: dict[bytes, Permutation] = {}
    with Progress("images of the lattice") as progress:
        while waiting:
            for images in waiting.pop()[generators]:
                leader = leaders.setdefault(lattice(images), images)
                if leader is images:
                    waiting.append(images)
                elif (leader != images).any():
                    quotient = images[np.argsort(leader)]
                    found[quotient.tobytes()] = quotient
            progress.advance()
    return permutations(list(found.values()), len(identity))
