"""Canonical images and stabilizers of sets, against all elements of small groups."""

import random
from itertools import combinations
from math import comb, factorial

import numpy as np
import pytest

from sage_algpoly.engine.symmetry.decomposition import chains
from sage_algpoly.engine.symmetry.decomposition.bit_sets import keys_of, packed, points_of
from sage_algpoly.engine.symmetry.decomposition.chains import Chain, Stabilizer, products_of


def elements_of(generators):
    found = [tuple(range(len(generators[0])))]
    seen = set(found)
    for element in found:
        for product in (tuple(g[i] for i in element) for g in generators):
            if product not in seen:
                seen.add(product)
                found.append(product)
    return found


def random_group(rng):
    """A subgroup of the symmetric group on 6 things, acting on them and on their pairs."""
    things = [*combinations(range(6), 1), *combinations(range(6), 2)]
    rng.shuffle(things)
    moves = [rng.sample(range(6), 6) for _ in range(rng.randint(1, 2))]
    moves = [[g[g[i]] for i in range(6)] if rng.random() < 0.5 else g for g in moves]
    return [[things.index(tuple(sorted(g[i] for i in t))) for t in things] for g in moves]


def chain_of(generators, order):
    points = np.arange(len(generators[0]), dtype=np.int32)
    return Chain.of(products_of(np.array(generators)), order, points)


def canonical(chain, sets):
    mask = np.array([[i in members for i in range(len(chain.leaders))] for members in sets])
    keys = keys_of(chain.images().canonical(packed(mask)))
    return {frozenset(points_of(key).tolist()) for key in keys}


@pytest.mark.parametrize("seed", range(30))
def test_an_orbit_has_one_canonical_set_whatever_the_generators(seed, monkeypatch):
    rng = random.Random(seed)
    group = elements_of(generators := random_group(rng))
    chain = chain_of(generators, len(group))
    monkeypatch.setattr(chains, "FULL_TRANSVERSAL", 0)
    monkeypatch.setattr(chains, "FIRST_ELEMENTS", 1)
    other = chain_of([*rng.choices(group, k=2), *generators[::-1]], len(group))
    for size in (0, 1, 2, 3, 5, 9, 18, 21):
        members = sorted(rng.sample(range(21), size))
        orbit = {frozenset(g[i] for i in members) for g in group}
        [image] = canonical(chain, orbit) | canonical(other, orbit)
        assert image in orbit
        stabilizer = Stabilizer(other.images(), np.array(members, dtype=np.int32))
        assert stabilizer.order * len(orbit) == len(group)
        if size:
            keeping = (g for g in group if {g[i] for i in members} == set(members))
            actions = {tuple(members.index(g[i]) for i in members) for g in keeping}
            action = stabilizer.chain(21)
            assert set(elements_of(action.elements.tolist())) == actions
            assert action.order == len(actions)


@pytest.mark.parametrize("seed", range(10))
def test_a_coset_has_one_canonical_element(seed):
    rng = random.Random(seed)
    group = elements_of(generators := random_group(rng))
    coset = np.array(group, dtype=np.int32)[:, rng.sample(range(21), 21)]
    [least] = set(map(tuple, chain_of(generators, len(group)).least_in_cosets(coset).tolist()))
    assert list(least) in coset.tolist()


def test_a_huge_stabilizer_is_counted_without_being_listed():
    chain = chain_of([[1, 0, *range(2, 70)], [*range(1, 70), 0]], factorial(70))
    half = Stabilizer(chain.images(), np.arange(0, 70, 2, dtype=np.int32))
    assert factorial(70) == half.order * comb(70, 35)
