"""Each method of the race is right on degenerate input, and no known family outgrows them all.

For a long run, give a range of seeds: ``ALGPOLY_SEEDS=0:2000 pytest THIS_FILE -k forced``.
"""

import os
import random
from collections import Counter
from itertools import product
from math import comb

import oracle
import pytest

from sage_algpoly.engine.hull import race, restarts, solutions, wrapping
from sage_algpoly.engine.hull.dualization import Dualization
from sage_algpoly.engine.numbers.field import RATIONALS
from sage_algpoly.engine.runtime.budget import OverBudget, budget

SQRT2 = oracle.field(-2, 0, 1)
SEEDS = range(*map(int, os.environ.get("ALGPOLY_SEEDS", "0:24").split(":")))


def force(monkeypatch, rival):
    """Let the rival solve each system alone, unless it gives up. Count how often it does not."""
    wins = Counter()

    def solve(system):
        attempt = rival(system, race.race)
        try:
            while 2 <= system.dim < len(system.rows):
                next(attempt)
        except StopIteration as end:
            wins[end.value is not None] += 1
            if end.value is not None:
                return end.value
        return race.extreme_rays(system)

    monkeypatch.setattr(solutions, "extreme_rays", solve)
    monkeypatch.setattr(solutions, "SMALL", 0)
    monkeypatch.setattr(wrapping, "FIRST_LENGTH", 1)
    monkeypatch.setattr(restarts, "TELLING_DRAWS", 0)
    return wins


def random_system(rng):
    """Degenerate rows, at times with equations, or moved by next to nothing."""
    field, size = oracle.random_field(rng, 3), rng.randint(2, 6)
    rows = oracle.degenerate_rows(rng, field, rng.randint(size, 16), size)
    if rng.random() < 0.85:  # keep the cone from collapsing
        rows = [[field(1), *row[1:]] for row in rows]
    if rng.random() < 0.2:
        rows.append([-x for x in rng.choice(rows)])
    if rng.random() < 0.3:
        tiny = (field.generator + 7) / 10 ** rng.choice([15, 40, 200])
        rows = [[x + tiny * (rng.random() < 0.1) for x in row] for row in rows]
    equations = oracle.degenerate_rows(rng, field, rng.choice([0, 0, 0, 1]), size)
    return oracle.matrix(field, rows), oracle.matrix(field, equations, size), rng.random() < 0.5


def facts(inequalities, equations, pin_first):
    """All that does not depend on a choice. The incidences are checked on the way."""
    dual = Dualization(inequalities, equations, pin_first)
    rays, kept = dual.rays().matrix, dual.irredundant
    signs = (rays @ inequalities.transposed()).signs()
    assert (signs >= 0).all()
    assert not (rays @ equations.transposed()).numerators.any()
    assert (dual.incidence(kept).mask() == (signs[:, kept] == 0)).all()
    assert not pin_first or (dual.on_pinned() == (signs[:, 0] == 0)).all()
    order = sorted(range(len(rays)), key=lambda k: signs[k].tolist())
    spans = [oracle.echelon(rows.matrix.rows()) for rows in (dual.lines(), dual.equations())]
    return signs[order].tolist(), sorted(signs[order][:, kept].T.tolist()), spans


@pytest.mark.parametrize("rival", race.RIVALS)
def test_a_forced_rival_agrees_with_the_insertion(rival, monkeypatch):
    systems = [random_system(random.Random(seed)) for seed in SEEDS]
    expected = [facts(*system) for system in systems]
    wins = force(monkeypatch, rival)
    assert [
        seed
        for seed, system, known in zip(SEEDS, systems, expected, strict=True)
        if facts(*system) != known
    ] == []
    assert wins[True] > len(SEEDS) // 8


def test_rivals_that_are_forced_at_every_depth_agree_with_the_insertion(monkeypatch):
    systems = [random_system(random.Random(seed)) for seed in SEEDS[: len(SEEDS) // 2]]
    expected = [facts(*system) for system in systems]
    monkeypatch.setattr("sage_algpoly.engine.hull.double_description.STEP_WORK", -1)
    for name, value in {"HEAD_START": -1, "SHARE": 1e9, "ADVANCE": 1e9}.items():
        monkeypatch.setattr(race, name, value)
    monkeypatch.setattr(race, "LEAST_DIMENSION", 2)
    monkeypatch.setattr(solutions, "SMALL", 0)
    assert [facts(*system) for system in systems] == expected


def unit(dim, i, entry=1):
    return [entry * (j == i) for j in range(dim)]


def dwarfed_cube(dim, bound):
    sides = [[b, *unit(dim, i, 1 - 2 * b)] for b in (0, 1) for i in range(dim)]
    return [*sides, [bound, *[-2] * dim]]


def filled_simplex(dim, count):
    rng = random.Random(dim)
    corners = [[1, *unit(dim, i, 100 * dim + 1)] for i in range(-1, dim)]
    return corners + [[1] + [rng.randint(1, 100) for _ in range(dim)] for _ in range(count)]


def cut_polytope(n):
    sides = [(0, *side) for side in product((0, 1), repeat=n - 1)]
    return [[1] + [s[i] ^ s[j] for j in range(n) for i in range(j)] for s in sides]


def with_centres(points, count):
    rng = random.Random(count)
    return points + [list(map(sum, zip(*rng.sample(points, 9), strict=True))) for _ in range(count)]


def disguised(rows, field):
    """The rows shuffled, and in other coordinates."""
    rng, rows = random.Random(0), [list(map(field, row)) for row in rows]
    for _ in range(2 * len(rows[0])):
        i, j = rng.sample(range(len(rows[0])), 2)
        factor = field.generator if field.degree > 1 and rng.random() < 0.1 else rng.choice([-1, 1])
        for row in rows:
            row[i] += factor * row[j]
    rng.shuffle(rows)
    return rows


FAMILIES = {  # with the numbers of rays and of irredundant rows
    "dwarfed cube": (dwarfed_cube(30, 3), 30**2 + 1, 61),
    "degenerate dwarfed cube": (dwarfed_cube(24, 4), 1 + 24 + comb(24, 2), 49),
    "filled simplex": (filled_simplex(14, 300), 15, 15),
    "filled cut polytope": (with_centres(cut_polytope(6), 300), 368, 32),
}


@pytest.mark.parametrize("field", [None, RATIONALS, SQRT2], ids=["plain", "disguised", "sqrt2"])
@pytest.mark.parametrize("name", FAMILIES)
def test_the_work_follows_the_output(name, field):
    rows, *counts = FAMILIES[name]
    rows = oracle.matrix(field, disguised(rows, field)) if field else oracle.matrix(RATIONALS, rows)
    with budget(1e9):
        dual = Dualization(rows, None)
    assert [dual.n_rays, len(dual.irredundant)] == counts


def test_a_product_of_simplices_in_disguise_is_placed_along_its_faces():
    points = [[1] + [x for t in ts for x in unit(3, t)] for ts in product(range(4), repeat=5)]
    rows = oracle.matrix(RATIONALS, disguised(points, RATIONALS))
    with budget(1e9):
        dual = Dualization(rows, None)
    assert (dual.n_rays, len(dual.irredundant)) == (5 * 4, 4**5)


def test_a_hull_stops_at_its_budget():
    with pytest.raises(OverBudget), budget(1e7):
        Dualization(oracle.matrix(RATIONALS, cut_polytope(7)), None)
