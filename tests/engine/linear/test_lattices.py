"""Lattices, against the integer vectors of a box that satisfy their definitions."""

import random
from itertools import product

import numpy as np
import pytest

from sage_algpoly.engine.linear.distinct import distinct_rows
from sage_algpoly.engine.linear.lattices import Lattice, integer_kernel
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.numbers import integers
from sage_algpoly.engine.numbers.field import RATIONALS

BOX = np.array(list(product(range(-6, 7), repeat=3)))


def drawn(rng, rows):
    return np.array(rng.choices(range(-4, 5), k=3 * rows), dtype=np.int64).reshape(rows, 3)


@pytest.mark.parametrize("seed", range(30))
def test_congruences_equations_and_intersections_hold_just_their_solutions(seed):
    rng = random.Random(seed)
    forms, moduli, equations = (
        drawn(rng, 2),
        np.array(rng.sample(range(1, 7), 2)),
        drawn(rng, seed % 3),
    )
    congruent, solving = ~((BOX @ forms.T) % moduli).any(axis=1), ~(BOX @ equations.T).any(axis=1)
    lattice, kernel = Lattice.from_congruences(forms, moduli), Lattice(integer_kernel(equations))
    assert (lattice.holds(BOX) == congruent).all()
    assert (kernel.holds(BOX) == solving).all()
    assert (lattice.cut(equations).holds(BOX) == congruent & solving).all()
    assert lattice & kernel == lattice.cut(equations)
    assert (lattice & kernel).saturation() == kernel
    assert (lattice.coordinates(BOX[congruent]) @ lattice.basis == BOX[congruent]).all()


def test_the_index_is_the_common_divisor_of_the_maximal_minors():
    assert Lattice.generated_by(np.array([[2, 0, 2], [0, 3, 3], [2, 3, 5]])).index() == 6
    assert Lattice.generated_by(np.array([[10**30, 1], [0, 7]], dtype=object)).index() == 7 * 10**30
    assert Lattice.generated_by(np.zeros((2, 3), dtype=np.int64)).index() == 1


@pytest.mark.parametrize("seed", range(20))
def test_a_lattice_has_congruences_with_its_invariant_factors(seed):
    rng = np.random.default_rng(seed)
    factors = rng.choice([1, 2, 3, 4, 6, 9], size=(rng.integers(1, 5), 1))
    lattice = Lattice.generated_by(factors * rng.integers(-1, 2, size=(len(factors), 4)))
    rows = lattice.congruences()
    assert lattice.saturation().congruent(rows[:, :-1], rows[:, -1]) == lattice
    smith = integers.from_flint(integers.to_flint(lattice.basis).snf()).diagonal()
    assert rows[:, -1].tolist() == smith[smith > 1].tolist()


def test_a_vector_outside_has_no_coordinates():
    with pytest.raises(ValueError, match=r"\[1, 0\] does not lie"):
        Lattice.generated_by(np.array([[1, 1], [1, -1]])).coordinates(np.array([[1, 0]]))


@pytest.mark.parametrize("count, kind", [(0, int), (50, int), (5000, int), (600, object)])
def test_equal_rows_share_the_class_of_the_first(count, kind):
    rows = np.random.default_rng(count).integers(-3, 4, (count, 3)).astype(kind)
    firsts, labels = distinct_rows(rows)
    assert list(map(tuple, rows[firsts])) == list(dict.fromkeys(map(tuple, rows)))
    assert (rows[firsts[labels]] == rows).all()


@pytest.mark.parametrize("seed", range(20))
def test_a_quotient_splits_the_lattice(seed):
    rng = random.Random(seed)
    vectors = drawn(rng, 3)
    lattice, lines = Lattice.generated_by(vectors), 6 * vectors[: seed % 4]
    projection, lift, units = lattice.quotient(lines)
    basis = np.vstack([lift, units])
    assert len(basis) == lattice.rank and Lattice.generated_by(basis) == lattice
    assert Lattice.generated_by(units) == lattice.cut(integer_kernel(lines))
    images = Matrix.from_integers(RATIONALS, basis) @ projection
    assert images == Matrix.from_integers(RATIONALS, np.eye(len(basis), len(lift), dtype=np.int64))
