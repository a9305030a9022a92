"""The symmetries of rational vectors that keep the integer points of their span.

Those points form a lattice. Its dual consists of the linear forms with integer coefficients,
restricted to the span; listed by their values on the vectors, they are the lattice that the
columns generate. So a symmetry is integral if and only if it keeps that *column lattice*, which
the Hermite normal form of the images of a basis decides.

Invariants of the lattice first colour the vectors, which leaves a smaller group that still holds
all integral symmetries. The stabilizer in that group then comes from the lattice's orbit, by
Schreier's lemma.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .. import integers
from ..integers import Integers
from ..progress import Progress
from . import vectors
from .colours import Colours, classes, exact_classes, hashed
from .configurations import Configuration
from .graphs import Permutation, Permutations, Search, permutations

FEW_VECTORS = 128  # up to here, every pair gets a normal form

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
    colours = classes(configuration.colours, *_invariants(entries, len(basis)))
    generators = vectors.automorphisms(replace(configuration, colours=colours), search)
    return _stabilizer(generators, lattice)


def _column_lattice(entries: Integers) -> Lattice:
    """The Hermite normal form of the columns, which is equal exactly for equal lattices."""
    return tuple(map(int, integers.to_flint(entries.T).hnf().entries()))


def _invariants(entries: Integers, rank: int) -> list[Colours]:
    """Colourings that every integral symmetry keeps.

    Write the vectors in a basis of the lattice, as the rows of ``X``. An integral symmetry
    permutes them as a unimodular matrix does, and likewise the rows of ``X (X^T X)^-1``. So in
    both matrices it keeps the lattice that the columns of any two rows generate.
    """
    if len(entries) > FEW_VECTORS:
        return [classes(integers.contents(entries))]
    hermite = integers.from_flint(integers.to_flint(entries.T).hnf())[:rank]
    columns = integers.to_flint(hermite)
    dual = (columns * columns.transpose()).solve(columns).numer_denom()[0]
    return [_by_pairs(hermite.T), _by_pairs(integers.from_flint(dual).T)]


def _by_pairs(entries: Integers) -> Colours:
    size = len(entries)
    forms = [_column_lattice(entries[[i, j]])[:4] for i in range(size) for j in range(size)]
    kinds = exact_classes(integers.array(forms)).reshape(size, size)
    return classes(kinds.diagonal(), hashed(kinds).sum(axis=1))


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
