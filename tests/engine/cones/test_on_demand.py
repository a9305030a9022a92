"""One description answers without the other, and no answer depends on what was asked first."""

import random
from itertools import product

import oracle
import pytest

from sage_algpoly.engine.cones import containment, on_demand
from sage_algpoly.engine.cones.constructions import embedded
from sage_algpoly.engine.cones.on_demand import OnDemand
from sage_algpoly.engine.cones.polyhedron import Polyhedron
from sage_algpoly.engine.linear.products import zero_products
from sage_algpoly.engine.numbers.field import RATIONALS

QUESTIONS = {
    "is_empty": lambda P: P.is_empty(),
    "is_bounded": lambda P: P.is_bounded(),
    "dim": lambda P: P.dim,
    "lines": lambda P: P.lines.matrix.rows(),
    "equations": lambda P: P.equations.matrix.rows(),
    "generators": lambda P: (P.n_vertices, P.generators.matrix.rows()),
    "inequalities": lambda P: P.inequalities.matrix.rows(),
    "incidence": lambda P: list(P.incidence),
}
WITHOUT_HULL = ["is_empty", "is_bounded", "dim", "lines", "equations"]


@pytest.fixture
def large(monkeypatch):
    """Every system counts as large, and no hull is tried."""
    monkeypatch.setattr(OnDemand, "_is_small", False)
    monkeypatch.setattr(on_demand, "trial_steps", lambda *sizes: 0)


def random_input(rng, field, size):
    """A function that makes a degenerate polyhedron, and the description that it is given by."""
    rows = oracle.degenerate_rows(rng, field, rng.randint(1, 10), size)
    both = oracle.degenerate_rows(rng, field, rng.choice([0, 0, 0, 1, 2]), size)
    if by_points := rng.random() < 0.5:
        both = [[0, *row[1:]] for row in both]
    if by_points or rng.random() < 0.7:
        rows = [[abs(row[0]), *row[1:]] for row in rows]
    matrices = [oracle.matrix(field, part, size) for part in (rows, both)]
    make = Polyhedron.from_generators if by_points else Polyhedron.from_constraints
    return lambda: make(*matrices), "generators" if by_points else "inequalities"


def dualized(polyhedron):
    assert polyhedron.incidence is not None
    return polyhedron


def test_no_answer_depends_on_the_order_of_the_questions(large):
    for seed in range(150):
        rng = random.Random(seed)
        make, given = random_input(rng, oracle.random_field(rng, 3), rng.randint(1, 5))
        hull_first, hull_last = dualized(make()), make()
        names = rng.sample([*WITHOUT_HULL, given], 6)
        answers = {name: QUESTIONS[name](hull_last) for name in names}
        assert not hull_last.is_dualized() or hull_last.is_empty()
        for name, question in QUESTIONS.items():
            assert (
                question(hull_first) == question(hull_last) == answers.get(name, question(make()))
            )
        rows = hull_last.inequalities.matrix, hull_last.generators.matrix
        assert list(hull_last.incidence) == list(zero_products(*rows))


def test_programs_and_the_hull_give_the_same_polyhedron(monkeypatch):
    for seed in range(150):
        rng = random.Random(seed)
        make, given = random_input(rng, oracle.random_field(rng, 3), rng.randint(1, 5))
        by_hull = dualized(make())
        with monkeypatch.context() as patch:
            patch.setattr(OnDemand, "_is_small", False)
            patch.setattr(on_demand, "trial_steps", lambda *sizes: 0)
            by_programs = make()
            for name in ("is_empty", "is_bounded", "dim"):
                assert QUESTIONS[name](by_programs) == QUESTIONS[name](by_hull)
            assert len(getattr(by_programs, given)) == len(getattr(by_hull, given))
            assert containment.look_alike(by_programs, by_hull)
            assert containment.are_equal(by_programs, by_hull)


def test_membership_and_inclusion_agree_with_the_signs_of_the_facets(large):
    def satisfies(P, row, least=0):
        values = [oracle.dot(h, row).sign() for h in P.inequalities.matrix.rows()]
        is_flat = not any(oracle.dot(e, row) for e in P.equations.matrix.rows())
        return is_flat and min(values, default=1) >= least

    seen = set()
    for seed in range(80):
        rng = random.Random(seed)
        field, size = oracle.random_field(rng, 2), rng.randint(2, 4)
        (first, _), (second, _) = random_input(rng, field, size), random_input(rng, field, size)
        P, Q = first(), second()
        generators = P.generators.matrix.rows()
        for _ in range(3):
            weights = [rng.choice([0, 1, 1, 1, 2, -1]) for _ in generators]
            row = [oracle.dot(weights, [g[j] for g in generators]) + field(0) for j in range(size)]
            for strictly in (False, True) if row[0] > 0 else ():
                answer = containment.holds(first(), oracle.matrix(field, [row]), strictly)
                assert answer == satisfies(P, row, int(strictly))
                seen.add((strictly, answer))
        lines = P.lines.matrix.rows() + (-P.lines.matrix).rows()
        answer = containment.is_subset(first(), second())
        assert answer == all(satisfies(Q, row) for row in generators + lines)
        seen.add(("subset", answer))
    assert len(seen) == 6


def test_another_field_takes_no_hull_and_keeps_the_order(large):
    sqrt2 = oracle.field(-2, 0, 1)
    corners = list(product((0, 2), repeat=3))
    cube = Polyhedron.from_generators(oracle.matrix(RATIONALS, [[1, *p] for p in corners]))
    moved = embedded(cube, sqrt2.zero)
    assert containment.holds(moved, oracle.matrix(sqrt2, [[1, sqrt2.generator, 0, 0]]))
    assert moved.vertices.rows() == [[1, *p] for p in corners]
    assert not cube.is_dualized()
    assert moved.inequalities.matrix == cube.inequalities.matrix.over(sqrt2)


def test_the_upper_bound_theorem_counts_the_facets_of_cyclic_polytopes():
    for dim, count in [(2, 7), (3, 8), (4, 9), (5, 10), (6, 10)]:
        curve = [[t**k for k in range(dim + 1)] for t in range(count)]
        facets = Polyhedron.from_generators(oracle.matrix(RATIONALS, curve)).inequalities
        assert on_demand.most_rays(count, dim + 1) == len(facets)
