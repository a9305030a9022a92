"""The reductions to graphs, against all permutations, and with a graph search of their own."""

import random
from itertools import combinations, permutations, product

import numpy as np
import pytest
from brute_symmetries import all_that, backtrack, closure
from flint import fmpq, fmpq_mat, fmpq_poly

from sage_algpoly.engine.linear.incidence import Incidence
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.numbers import primes
from sage_algpoly.engine.numbers.field import RATIONALS, Field
from sage_algpoly.engine.symmetry import coordinates, incidences, integral, reduced_points, vectors
from sage_algpoly.engine.symmetry.configurations import Configuration
from sage_algpoly.engine.symmetry.graphs import orbits

ROOT_TWO = Field(fmpq_poly([-2, 0, 1]), 1)


@pytest.fixture(params=[1, primes.WORD_PRIME_BITS], ids=["tiny primes", "usual primes"])
def any_primes(request, monkeypatch):
    monkeypatch.setattr(primes, "FILTER_PRIME_BITS", request.param)


def alike(size):
    return np.zeros(size, dtype=np.int64)


def configuration(rows, field=RATIONALS, euclidean=False):
    matrix = Matrix.from_rows(field, rows, len(rows[0]))
    return Configuration(matrix, alike(len(rows)), alike(len(rows)), euclidean)


def group(*arguments, **options):
    return closure(vectors.automorphisms(configuration(*arguments, **options), backtrack))


def grid_points(seed, dimension, count):
    grid = list(product([1], *[range(-1, 2)] * dimension))
    return random.Random(seed).sample(grid, count)


def is_linear(rows, images):
    both = [[*row, *rows[image]] for row, image in zip(rows, images, strict=True)]
    return fmpq_mat(both).rank() == fmpq_mat([list(row) for row in rows]).rank()


@pytest.mark.parametrize("seed", range(25))
def test_linear_symmetries_are_all_found(seed, any_primes):
    rows = grid_points(seed, 2 + seed % 3, 4 + seed % 3)
    assert group(rows) == all_that(len(rows), lambda images: is_linear(rows, images))


@pytest.mark.parametrize("seed", range(25))
def test_isometries_are_all_found(seed, any_primes):
    rows = np.array(grid_points(seed, 2 + seed % 2, 3 + seed % 4))
    distances = ((rows[:, None] - rows) ** 2).sum(axis=2)
    expected = all_that(len(rows), lambda g: (distances[np.ix_(g, g)] == distances).all())
    assert group(rows.tolist(), euclidean=True) == expected


def test_a_difference_that_the_first_primes_hide_is_found():
    ideals = reduced_points.ideals(RATIONALS)
    hidden = 1 + next(ideals).prime * next(ideals).prime
    for side in (hidden, fmpq(1, hidden), fmpq(hidden, hidden - 1)):
        rectangle = [(1, 0, 0), (1, side, 0), (1, 0, 1), (1, side, 1)]
        assert len(group(rectangle, euclidean=True)) == 4
        assert len(group([*rectangle[:3], (1, 1, 1)])) == 2  # a trapezoid


def test_conjugate_lengths_are_different_lengths(any_primes):
    a = ROOT_TWO.generator
    rectangle = [(1, x, y) for x in (0, 3 + a) for y in (0, 3 - a)]
    assert len(group(rectangle, ROOT_TWO, euclidean=True)) == 4
    assert len(group(rectangle, ROOT_TWO)) == 8


def test_a_small_class_with_too_many_symmetries_is_not_trusted(any_primes):
    square = [(1, 1, 0), (1, 0, 1), (1, -1, 0), (1, 0, -1)]
    turned = [(1, 7, 4), (1, -4, 7), (1, -7, -4), (1, 4, -7)]
    also = [(1, 8, 1), (1, -1, 8), (1, -8, -1), (1, 1, -8)]  # on the same circle
    assert len(group(square + turned + also)) == 4
    assert len(group(square + turned + also, euclidean=True)) == 4


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("limits", [(128, 1024), (128, 0), (0, 0)], ids=["cosets", "pairs", "walk"])
def test_integral_symmetries_are_all_found(seed, limits, any_primes, monkeypatch):
    """The oracle is the matrix of each symmetry, for vectors that span the whole space."""
    monkeypatch.setattr(integral, "FEW_VECTORS", limits[0])
    monkeypatch.setattr(integral, "FEW_COSETS", limits[1])
    draw = random.Random(seed)
    size, volume = 3 + seed % 3, draw.choice([2, 3, 5, 7, 8])
    units = np.eye(size, dtype=int).tolist()[:-1]
    rows = [*units, [*(draw.randrange(volume) for _ in units), volume]]
    inverse = fmpq_mat(rows).inv()

    def is_integral(images):
        return (inverse * fmpq_mat([rows[i] for i in images])).numer_denom()[1] == 1

    found = integral.automorphisms(configuration(rows), backtrack)
    assert closure(found) == all_that(size, is_integral)


@pytest.mark.parametrize("cosets", [0, integral.FEW_COSETS])
def test_integral_symmetries_that_no_pair_of_vectors_shows(cosets, monkeypatch):
    """The lattice of the Hamming code of length 7 has the group of the Fano plane."""
    monkeypatch.setattr(integral, "FEW_COSETS", cosets)
    words = [[int((j - i) % 7 in (0, 1, 3)) for j in range(7)] for i in range(4)]
    lattice = fmpq_mat(words + (2 * np.eye(7, dtype=int)).tolist()[4:]) / 2
    rows = lattice.inv().table()
    assert len(closure(integral.automorphisms(configuration(rows), backtrack))) == 168


@pytest.mark.parametrize("seed", range(40))
def test_symmetries_of_incidences_are_all_found(seed):
    draw = random.Random(seed)
    size, count = draw.randint(0, 5), draw.randint(0, 5)
    mask = np.array([draw.random() < 0.5 for _ in range(size * count)]).reshape(count, size)
    colours = np.array([draw.random() < 0.2 for _ in range(size)], dtype=np.int64)
    expected = {
        (*points, *(size + i for i in sets))
        for points, sets in product(permutations(range(size)), permutations(range(count)))
        if (colours[list(points)] == colours).all()
        and (mask[list(sets)][:, list(points)] == mask).all()
    }
    incidence = Incidence.from_mask(mask.astype(bool))
    on_points, on_sets = incidences.automorphisms(incidence, colours, alike(count), backtrack)
    assert closure(np.hstack([on_points, on_sets + size])) == expected


def test_a_design_has_fewer_symmetries_than_its_pairs():
    fano = Incidence.from_sets([[(i + j) % 7 for j in (0, 1, 3)] for i in range(7)], 7)
    on_points, on_sets = incidences.automorphisms(fano, alike(7), alike(7), backtrack)
    assert len(closure(on_points)) == 168
    assert (incidences.on_sets(fano, on_points) == on_sets).all()


def test_colliding_hashes_lose_no_symmetry(monkeypatch):
    usual = incidences.hashed
    monkeypatch.setattr(incidences, "hashed", lambda *arrays: usual(*arrays) % np.uint64(16))
    path_and_triangle = Incidence.from_sets([(0, 1), (1, 2), *combinations((3, 4, 5), 2)], 6)
    on_points, _ = incidences.automorphisms(path_and_triangle, alike(6), alike(5), backtrack)
    assert len(closure(on_points)) == 12


@pytest.mark.parametrize("seed", range(25))
def test_permutations_of_coordinates_are_all_found(seed):
    draw = random.Random(seed)
    values, width = [0, fmpq(1, 2), ROOT_TWO.generator][: 2 + seed % 2], 2 + seed % 3
    rows = [[draw.randrange(len(values)) for _ in range(width)] for _ in range(seed % 5)]
    rows += [row[1:] + row[:1] for row in rows]
    matrix = Matrix.from_rows(ROOT_TWO, [[values[i] for i in row] for row in rows], width)
    on_rows, on_columns = coordinates.automorphisms(
        matrix, alike(len(rows)), alike(width), backtrack
    )
    expected = all_that(width, lambda g: sorted([r[j] for j in g] for r in rows) == sorted(rows))
    assert closure(on_columns) == expected
    table = np.array(rows).reshape(len(rows), width)
    for g, h in zip(on_rows, on_columns, strict=True):
        assert (table[np.ix_(g, h)] == table).all()


def test_orbits_are_sorted():
    generators = np.array([[4, 1, 2, 5, 0, 3], [0, 1, 5, 3, 4, 2]])
    assert orbits(generators) == [[0, 4], [1], [2, 3, 5]]
    assert orbits(generators[:0]) == [[i] for i in range(6)]
