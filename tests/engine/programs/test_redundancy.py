"""Linear programs find the same facets, equations and lines as a search through all rays."""

import random
from itertools import combinations, product

import numpy as np
import oracle
import pytest

from sage_algpoly.engine.kernels.sieve import INSIDE, OUTSIDE, UNSURE, Sieve
from sage_algpoly.engine.numbers.field import RATIONALS
from sage_algpoly.engine.programs import clarkson
from sage_algpoly.engine.programs.redundancy import Redundancy

SQRT2 = oracle.field(-2, 0, 1)


class Blind(Sieve):
    """Leaves every decision to a linear program."""

    def locate(self, name):
        super().locate(name)
        return UNSURE

    def support(self):
        return []


@pytest.mark.parametrize("sieve", [Sieve, Blind])
def test_degenerate_cones_agree_with_brute_force(sieve, monkeypatch):
    monkeypatch.setattr(clarkson, "Sieve", sieve)
    for seed in range(80):
        rng = random.Random(seed)
        field, size = oracle.random_field(rng, 3), rng.randint(0, 4)
        rows = oracle.degenerate_rows(rng, field, rng.randint(0, 9), size)
        if size and rng.random() < 0.6:
            rows = [[*row[:-1], abs(row[-1]) + rng.choice([0, 1, 1])] for row in rows]
        equations = oracle.degenerate_rows(rng, field, rng.choice([0, 0, 1, 2]), size)
        found = Redundancy(*(oracle.matrix(field, part, size) for part in (rows, equations)))

        rays, lines = oracle.solve_cone(field, rows, equations, size)
        faces = [oracle.zero_set(row, rays) for row in rows]
        implicit = [k for k, face in enumerate(faces) if len(face) == len(rays)]
        proper = [face for face in faces if len(face) < len(rays)]
        facets = {face for face in proper if not any(face < other for other in proper)}
        assert found.implicit.tolist() == implicit
        assert found.irredundant.tolist() == sorted(map(faces.index, facets))
        assert len(found.lines) == len(lines) == oracle.rank(lines + found.lines.rows())
        assert len(found.equations) == size - oracle.rank(rays + lines)
        [point] = found.interior.rows()
        assert [k for k, row in enumerate(rows) if not oracle.dot(row, point) > 0] == implicit
        assert not any(oracle.dot(row, point) for row in equations + found.equations.rows())


def irredundant(field, points):
    return Redundancy(oracle.matrix(field, [[1, *p] for p in points])).irredundant.tolist()


def test_only_the_corners_of_a_grid_are_extreme():
    points = list(product(range(3), repeat=5))
    random.Random(0).shuffle(points)
    assert irredundant(RATIONALS, points) == [k for k, p in enumerate(points) if 1 not in p]


def test_all_points_of_the_moment_curve_are_extreme_and_no_midpoint():
    curve = [[2 * t**k for k in range(1, 21)] for t in range(50)]
    pairs = list(combinations(curve, 2))[::40]
    middles = [[(a + b) // 2 for a, b in zip(*pair, strict=True)] for pair in pairs]
    assert irredundant(RATIONALS, middles + curve) == [len(middles) + k for k in range(50)]


@pytest.mark.parametrize("exponent", [20, 38, 44, 200])
def test_points_next_to_the_facets_of_a_cube(exponent):
    gap = (SQRT2.generator - 1) ** exponent
    near = [(1 + gap, 0, 0), (0, 1 - gap, 0), (0, 0, 1), (-1, -1 - gap, 0), (gap - 1, 1, 0)]
    assert irredundant(SQRT2, near + list(product((-1, 1), repeat=3))) == [0, 3, *range(5, 13)]


@pytest.mark.parametrize(
    ("gap", "verdict"), [(1e-6, INSIDE), (1e-16, UNSURE), (-1e-16, UNSURE), (-1e-6, OUTSIDE)]
)
def test_doubles_claim_nothing_within_their_error(gap, verdict):
    sieve = Sieve(np.array([[1, 0], [0, 1], [1, gap]], dtype=float), np.ones(2))
    sieve.admit(0)
    sieve.admit(1)
    assert sieve.locate(2) == verdict
