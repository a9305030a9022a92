"""Each method gives the irreducible points, as their definition and Normaliz do."""

import random
import threading
from dataclasses import replace

import numpy as np
import pytest
from monoid_cases import (
    as_tuples,
    contingency_tables,
    generated,
    irreducible_points,
    matrix,
    seeds,
    small_rays,
    with_some_lattice,
)

from sage_algpoly import options
from sage_algpoly.engine.cones.cone import Cone
from sage_algpoly.engine.linear.lattices import Lattice
from sage_algpoly.engine.monoids import candidates, covering, halving, hilbert_bases, reduction
from sage_algpoly.engine.monoids.hilbert_bases import hilbert_basis, module_generators
from sage_algpoly.engine.numbers import integers
from sage_algpoly.engine.runtime.budget import OverBudget, budget

ALONE = {(hilbert_bases._Rival, "HANDICAP"): 1e30}
#: settings under which small cones take the paths of large ones
METHODS = {
    "race": {},
    "halving": {(hilbert_bases._Rival, "HANDICAP"): 0, (halving, "PAIRS_AT_ONCE"): 64},
    "parallelepipeds": ALONE,
    "subdivided": ALONE | {(candidates, "GAIN"): 8, (hilbert_bases, "PILE_ENTRIES"): 30},
    "bottom": ALONE
    | {
        (covering, "HULL_STEPS"): 0,
        (covering, "LARGE"): 0,
        (covering, "FACET_STEPS"): 0,
        (covering, "point_steps"): lambda rank: 10**7,
    },
    "in pieces": ALONE | {(candidates, "POINTS_AT_ONCE"): 19, (reduction, "VALUES_AT_ONCE"): 40},
}


@pytest.fixture(params=METHODS)
def method(request, monkeypatch):
    for (owner, name), value in METHODS[request.param].items():
        monkeypatch.setattr(owner, name, value)


def test_the_basis_is_the_irreducible_points(method):
    for seed in seeds(40):
        cone = with_some_lattice(generated(small_rays(seed)), seed)
        expected = irreducible_points(cone)
        assert as_tuples(hilbert_basis(cone)) == expected, seed
        level = matrix(np.eye(1, cone.ambient_dim, dtype=int))
        for k, part in zip((1, 0), module_generators(replace(cone, level=level)), strict=True):
            assert as_tuples(part) == [x for x in expected if x[0] == k], seed


def random_input(seed):
    """In Normaliz's words: generators or constraints, perhaps with lines and a congruence."""
    rng = random.Random(seed)
    size = rng.randint(2, 6)
    reach = rng.choice({2: [9, 300], 3: [3, 12], 4: [2, 4], 5: [1, 2], 6: [1]}[size])

    def rows(count):
        return [[rng.randint(-reach, reach) for _ in range(size)] for _ in range(count)]

    if rng.random() < 0.5:
        rays = rows(rng.randint(1, size + 6))
        words = {"cone": [[abs(x), *rest] for x, *rest in rays] if rng.random() < 0.8 else rays}
    elif rng.random() < 0.5:
        words = {"inequalities": rows(rng.randint(1, min(size + 1, 4)))}
    else:
        signs = np.eye(size, dtype=int).tolist()
        words = {
            "inequalities": signs + rows(rng.randint(0, 2)),
            "equations": rows(rng.randint(0, 1)),
        }
    if rng.random() < 0.3:
        words["congruences"] = [[*rows(1)[0], rng.randint(2, 5)]]
    return {word: value for word, value in words.items() if value}


def cone_of(words):
    if "cone" in words:
        cone = generated(words["cone"])
    else:
        equations = matrix(words["equations"]) if "equations" in words else None
        cone = Cone.from_constraints(matrix(words["inequalities"]), equations)
    if "congruences" not in words:
        return cone
    rows = np.array(words["congruences"])
    return replace(cone, sublattice=Lattice.from_congruences(rows[:, :-1], rows[:, -1]))


def test_the_basis_is_that_of_normaliz_modulo_the_units(method):
    normaliz = pytest.importorskip("PyNormaliz_cpp")
    normaliz.NmzSetNumberOfNormalizThreads(1)
    for seed in seeds(30):
        cone = cone_of(words := random_input(seed))
        theirs = normaliz.NmzResult(normaliz.NmzCone(**words), "HilbertBasis")
        ours, supports = hilbert_basis(cone), cone.supports.matrix.flat()
        assert cone.lattice.holds(ours).all()
        assert not (ours @ cone.equations.matrix.flat().T).any()
        theirs = np.array(theirs, dtype=int).reshape(-1, cone.ambient_dim)
        assert sorted(as_tuples(ours @ supports.T)) == sorted(as_tuples(theirs @ supports.T)), seed


def fibonacci(n):
    a, b = 0, 1
    for _ in range(n):
        a, b = b, a + b
    return a


@pytest.mark.parametrize("n", [40, 100])
def test_long_entries_give_the_convergents(n):
    chain = [(fibonacci(k + 2), -fibonacci(k)) for k in [*range(0, 2 * n, 2), 2 * n - 1]]
    chain.insert(0, (0, 1))
    assert as_tuples(hilbert_basis(generated([chain[0], chain[-1]]))) == chain
    prism = generated([(0, *chain[0]), (0, *chain[-1]), (1, 0, 0)])
    assert as_tuples(hilbert_basis(prism)) == [*((0, *x) for x in chain), (1, 0, 0)]


def test_the_basis_follows_a_change_of_coordinates_with_long_entries(method):
    for seed in seeds(6):
        rays = integers.array(small_rays(seed))
        shear = np.triu(np.full((rays.shape[1],) * 2, 10**25 + seed, dtype=object), 1)
        shear += np.eye(len(shear), dtype=int)
        change = integers.matmul(shear, shear.T)
        expected = integers.matmul(hilbert_basis(generated(rays)), change)
        moved = hilbert_basis(generated(integers.matmul(rays, change)))
        assert as_tuples(moved) == sorted(as_tuples(expected))


def test_a_determinant_of_fifteen_digits_is_subdivided():
    normaliz = pytest.importorskip("PyNormaliz_cpp")
    rays = [[7411, -3163, 9257], [5903, 8741, -1129], [97, -6007, -9973]]
    theirs = normaliz.NmzResult(normaliz.NmzCone(cone=rays), "HilbertBasis")
    assert hilbert_basis(generated(rays)).tolist() == sorted(theirs)


def test_a_vertex_with_a_long_denominator_needs_nothing_above_level_1():
    n = 10**30
    cone = generated([(n, 1, n + 1), (0, 1, 0), (0, 1, 2)], level=[1, 0, 0])
    points, recession = module_generators(cone)
    assert as_tuples(points) == [(1, 1, 2)]
    assert as_tuples(recession) == [(0, 1, 0), (0, 1, 1), (0, 1, 2)]


def solutions(equation):
    return Cone.from_constraints(matrix(np.eye(len(equation), dtype=int)), matrix([equation]))


def test_minimal_zero_sums_are_as_many_as_the_invariants_of_a_cyclic_group():
    """Apart from the sum of one 0; found here by growing the sequences without a zero sum."""
    n, count, waiting = 11, 0, [(1, 0, frozenset())]
    while waiting:
        least, total, sums = waiting.pop()
        count += -total % n >= least
        for k in range(least, n):
            if -k % n not in sums:
                waiting.append((k, (total + k) % n, sums | {k} | {(s + k) % n for s in sums}))
    assert len(hilbert_basis(solutions([*range(1, n), -n]))) == count


def test_tall_pyramids_alone_hold_the_basis(monkeypatch):
    """Tables of 4 by 4 by 3 have a normal monoid. Some 2.6 million simplices would not fit."""
    cells = contingency_tables(4, 4, 3)
    with budget(3e8):
        assert hilbert_basis(generated(cells)).tolist() == sorted(cells)
    normaliz = pytest.importorskip("PyNormaliz_cpp")
    monkeypatch.setattr(hilbert_bases._Rival, "HANDICAP", 1e30)
    monkeypatch.setattr(
        covering.Covering, "by_rays", lambda self, *rest: self._tall_if_cheaper(1e30, *rest)
    )
    for seed in seeds(20):
        rng = random.Random(seed)
        rays = [[1, *rng.choices([0, 1], k=7)] for _ in range(rng.randint(9, 14))]
        theirs = normaliz.NmzResult(normaliz.NmzCone(cone=rays), "HilbertBasis")
        assert hilbert_basis(generated(rays)).tolist() == sorted(theirs), seed


def test_threads_change_nothing_and_end_with_the_call(method, monkeypatch):
    cone, before = solutions([3, 5, 7, 8, -4, -9, -11]), threading.enumerate()
    monkeypatch.setattr(options, "_threads", 1)
    expected = hilbert_basis(cone)
    monkeypatch.setattr(options, "_threads", 3)
    assert np.array_equal(hilbert_basis(cone), expected)
    assert threading.enumerate() == before


def test_a_basis_too_large_for_memory_is_refused():
    with pytest.raises(MemoryError, match="Hilbert basis"):
        hilbert_basis(generated([(1, 0), (1, 10**18)]))


def test_a_budget_stops_a_hopeless_cone():
    with budget(1e7), pytest.raises(OverBudget):
        hilbert_basis(solutions([*range(1, 30), *range(-30, 0)]))
