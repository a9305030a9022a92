"""The dualization agrees with brute force, whichever kernels and filters it runs on."""

import random
import threading
from itertools import product
from math import comb

import numpy as np
import oracle
import pytest

from sage_algpoly import options
from sage_algpoly.engine.cones.cone import Cone
from sage_algpoly.engine.cones.polyhedron import Polyhedron
from sage_algpoly.engine.hull import (
    double_description,
    facets,
    hard_signs,
    insertion,
    shadows,
    solutions,
)
from sage_algpoly.engine.hull.dualization import placing_history
from sage_algpoly.engine.linear import elimination, incidence
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.numbers import primes
from sage_algpoly.engine.numbers.field import RATIONALS
from sage_algpoly.engine.runtime import memory

SQRT2 = oracle.field(-2, 0, 1)
CBRT2 = oracle.field(-2, 0, 0, 1)

HANDICAPS = {
    "none": [],
    "tiny primes": [(primes, "FILTER_PRIME_BITS", 2)],
    "no floats": [(shadows, "MAX_ERROR", 0)],
    "tiny primes and no floats": [(primes, "FILTER_PRIME_BITS", 2), (shadows, "MAX_ERROR", 0)],
    "no floats and no long numbers": [(shadows, "MAX_ERROR", 0), (hard_signs, "MAX_DIMENSION", 0)],
    "no floats and short numbers": [(shadows, "MAX_ERROR", 0), (shadows, "FIRST_LENGTH", 1)],
    "no machine integers": [(double_description, "MAX_DIMENSION", 1)],
    "tiny chunks": [(incidence, "CHUNK_MEMBERS", 3), (double_description, "CHUNK_ENTRIES", 1)],
    "companions in bits": [(facets, "MANY_ROWS", 0)],
    "portable": [(double_description, "VECTOR_BITS", 128)],
    "avx2": [(double_description, "VECTOR_BITS", 256)],
}


def handicap(monkeypatch, name):
    for setting in HANDICAPS[name]:
        monkeypatch.setattr(*setting)


@pytest.fixture(params=["scan", "walk"])
def search(request, monkeypatch):
    walk = request.param == "walk"
    monkeypatch.setattr(solutions, "SMALL", 0)
    monkeypatch.setattr(
        insertion, "prefers_walk", lambda rows: walk and len(elimination.echelon(rows)[1]) >= 3
    )


def random_system(rng):
    field, size = oracle.random_field(rng), rng.randint(0, 5)
    inequalities = oracle.degenerate_rows(rng, field, rng.randint(0, 9), size)
    if size and rng.random() < 0.7:  # keep the cone from collapsing
        inequalities = [[abs(row[0]) + 1, *row[1:]] for row in inequalities]
    return (
        field,
        inequalities,
        oracle.degenerate_rows(rng, field, rng.choice([0, 0, 1, 2]), size),
        size,
    )


def solve(field, inequalities, equations, size):
    return Cone.from_constraints(
        *(oracle.matrix(field, m, size) for m in (inequalities, equations))
    )


def check_against_brute_force(field, inequalities, equations, size):
    cone = solve(field, inequalities, equations, size)
    expected_rays, expected_lines = oracle.solve_cone(field, inequalities, equations, size)
    rays, lines = cone.rays.matrix.rows(), cone.lines.matrix.rows()
    assert oracle.echelon(lines) == oracle.echelon(expected_lines)
    assert len(lines) == len(expected_lines)
    assert len(rays) == len(expected_rays)
    assert {oracle.zero_set(ray, inequalities) for ray in rays} == {
        oracle.zero_set(ray, inequalities) for ray in expected_rays
    }
    assert all(oracle.dot(row, ray) >= 0 for row in inequalities for ray in rays)
    assert all(not oracle.dot(row, ray) for row in equations for ray in rays)

    supports, found_equations = cone.supports.matrix.rows(), cone.equations.matrix.rows()
    expected_supports, expected_equations = oracle.solve_cone(field, rays, lines, size)
    assert oracle.echelon(found_equations) == oracle.echelon(expected_equations)
    assert len(found_equations) == len(expected_equations)
    on_supports = [sorted(oracle.zero_set(row, rays)) for row in supports]
    assert list(cone.incidence) == on_supports
    assert sorted(on_supports) == sorted(
        sorted(oracle.zero_set(s, rays)) for s in expected_supports
    )


@pytest.mark.parametrize("seed", range(6))
def test_degenerate_cones_agree_with_brute_force(search, seed):
    rng = random.Random(seed)
    for _ in range(15):
        check_against_brute_force(*random_system(rng))


def everything(polyhedron):
    parts = (polyhedron.generators, polyhedron.lines, polyhedron.inequalities, polyhedron.equations)
    return [part.matrix.rows() for part in parts], list(polyhedron.incidence)


@pytest.mark.parametrize("name", sorted(set(HANDICAPS) - {"none"}))
def test_handicaps_change_neither_the_answer_nor_its_order(search, name, monkeypatch):
    rng = random.Random(name)
    inputs = []
    for _ in range(12):
        field, size = oracle.random_field(rng, 3), rng.randint(2, 4)
        rows = oracle.degenerate_rows(rng, field, 14, size)
        inputs.append(oracle.matrix(field, [[1, *row] for row in rows]))
    constructors = (Polyhedron.from_generators, Polyhedron.from_constraints)
    expected = [everything(make(rows)) for rows in inputs for make in constructors]
    handicap(monkeypatch, name)
    assert [everything(make(rows)) for rows in inputs for make in constructors] == expected


@pytest.mark.parametrize("seed", range(3))
def test_the_kernel_for_small_systems_gives_the_same_rows_in_the_same_order(seed, monkeypatch):
    rng, inputs = random.Random(seed), []
    for _ in range(40):
        field, inequalities, equations, size = random_system(rng)
        rows = [[rng.choice([0, 1, 1, 2]), *row] for row in inequalities]
        two_sided = [[0, *row] for row in equations]
        inputs.append([oracle.matrix(field, m, size + 1) for m in (rows, two_sided)])
    constructors = (Polyhedron.from_generators, Polyhedron.from_constraints)
    results = []
    for limit in (0, 10**6):
        monkeypatch.setattr(solutions, "SMALL", limit)
        results.append([everything(make(*rows)) for rows in inputs for make in constructors])
    assert results[0] == results[1]


def cyclic(field, dim, count):
    """Points on the moment curve, at irrational parameters if the field has any."""
    ts = [k + field.generator ** (k % 3) / 2 for k in range(count)]
    return oracle.matrix(field, [[t**e for e in range(dim + 1)] for t in ts])


def cyclic_facets(dim, count):
    return comb(count - (dim + 1) // 2, dim // 2) + comb(count - dim // 2 - 1, (dim - 1) // 2)


@pytest.mark.parametrize(("field", "dim", "count"), [(RATIONALS, 11, 24), (CBRT2, 8, 22)])
def test_cyclic_polytopes_meet_the_upper_bound_theorem(field, dim, count):
    cone = Cone.from_generators(cyclic(field, dim, count))
    assert (len(cone.rays), len(cone.supports)) == (count, cyclic_facets(dim, count))
    assert set(cone.incidence.sizes()) == {dim}


def cut_polytope(n):
    pairs = [(i, j) for j in range(n) for i in range(j)]
    sides = [(0, *side) for side in product((0, 1), repeat=n - 1)]
    return oracle.matrix(RATIONALS, [[1] + [s[i] ^ s[j] for i, j in pairs] for s in sides])


@pytest.mark.parametrize("name", ["none", "no machine integers", "tiny chunks", "portable", "avx2"])
def test_the_cut_polytope_of_six_points_has_368_facets(search, name, monkeypatch):
    handicap(monkeypatch, name)
    assert len(Polyhedron.from_generators(cut_polytope(6)).inequalities) == 368


@pytest.mark.parametrize("rows", [cyclic(CBRT2, 9, 26), cyclic(RATIONALS, 12, 26)], ids="kq")
def test_threads_and_vector_widths_give_identical_output(rows, monkeypatch):
    results = []
    for threads, bits in [(1, 512), (2, 512), (3, 128), (2, 256)]:
        monkeypatch.setattr(options, "_threads", threads)
        monkeypatch.setattr(double_description, "VECTOR_BITS", bits)
        results.append(Cone.from_generators(rows).incidence.members)
    assert all(np.array_equal(results[0], other) for other in results[1:])


@pytest.mark.parametrize("field", [RATIONALS, SQRT2, CBRT2], ids=["Q", "sqrt2", "cbrt2"])
@pytest.mark.parametrize("digits", [20, 40, 130, 300, 700])
def test_a_point_barely_off_a_facet_is_told_from_one_on_it(search, field, digits):
    tiny = (field.generator + 1) / 10**digits
    cube = [[1, *corner] for corner in product((-1, 1), repeat=3)]
    for shift, counts in [(tiny, (9, 9)), (0 * tiny, (8, 6)), (-tiny, (8, 6))]:
        point = [1, 1 + shift, field.generator / 3, field.generator**2 / 5]
        polyhedron = Polyhedron.from_generators(oracle.matrix(field, [*cube, point]))
        assert (polyhedron.n_vertices, len(polyhedron.inequalities)) == counts


@pytest.mark.parametrize("seed", range(4))
def test_heights_beyond_doubles_and_multiples_of_the_primes_are_harmless(search, seed):
    rng = random.Random(seed)
    field = [RATIONALS, SQRT2, CBRT2, SQRT2][seed]
    ideals = primes.prime_ideals(field)
    first, second = next(ideals), next(ideals)
    awkward = [0, 1, 10**400, first.prime, first.prime * second.prime, field.generator - first.root]
    for _ in range(4):
        rows = [
            [field(rng.choice(awkward)) * rng.choice([-1, 1]) for _ in range(3)] for _ in range(7)
        ]
        check_against_brute_force(field, [[field(1), *row] for row in rows], [], 4)


def test_many_points_on_a_paraboloid_are_all_vertices_of_a_sphere():
    rng = random.Random(1)
    plane = {tuple(oracle.random_number(rng, SQRT2, 3) for _ in range(2)) for _ in range(1500)}
    rows = oracle.matrix(SQRT2, [[1, x, y, x * x + y * y] for x, y in plane])
    polyhedron = Polyhedron.from_generators(rows)
    assert polyhedron.n_vertices == len(plane)
    n_edges = polyhedron.incidence.sizes().sum() // 2
    assert len(plane) - n_edges + len(polyhedron.inequalities) == 2
    signs = (polyhedron.inequalities.matrix[:60] @ rows.transposed()).signs()
    assert signs.min() == 0
    assert [np.flatnonzero(row == 0).tolist() for row in signs] == list(polyhedron.incidence)[:60]


def test_a_pyramid_over_a_large_polygon_has_one_facet_for_each_edge_and_its_base():
    base = [[1, t, t * t, 0] for t in range(1500)]
    polyhedron = Polyhedron.from_generators(oracle.matrix(RATIONALS, [*base, [1, 0, 0, 1]]))
    assert sorted(polyhedron.incidence.sizes()) == [3] * 1500 + [1500]


def test_the_lattice_points_of_a_box_have_its_corners_as_vertices():
    points = [[1, *point] for point in product(range(6), repeat=4)]
    polyhedron = Polyhedron.from_generators(oracle.matrix(RATIONALS, points))
    assert polyhedron.vertices.rows() == [[1, *corner] for corner in product((0, 5), repeat=4)]
    assert len(polyhedron.inequalities) == 8


def test_placing_tells_what_each_new_point_sees(search):
    square = [[1, 0, 0], [1, 0, 0], [1, 2, 0], [1, 1, 0], [1, 0, 2], [1, 2, 2], [1, 3, 3]]
    basis, steps = placing_history(oracle.matrix(RATIONALS, square))
    assert basis == [0, 2, 4]
    assert [(point, sorted(seen)) for point, seen in steps] == [
        (5, [[2, 4]]),
        (6, [[2, 5], [4, 5]]),
    ]


def test_a_segment_in_a_large_space_takes_little_memory():
    rows = np.ones((2, 1500), dtype=np.int64)
    rows[1, 1:] = 3
    assert Polyhedron.from_generators(Matrix.from_integers(RATIONALS, rows)).dim == 1


def test_many_points_on_a_line_have_two_vertices():
    rows = oracle.matrix(SQRT2, [[1, t, t * SQRT2.generator] for t in range(-300, 301)])
    assert Polyhedron.from_generators(rows).generators.origins.tolist() == [0, 600]


def test_a_hull_that_outgrows_the_free_memory_is_refused(monkeypatch):
    monkeypatch.setattr(memory, "available", lambda: 1 << 23)
    with pytest.raises(MemoryError, match="next step of the hull"):
        len(Cone.from_generators(cyclic(RATIONALS, 15, 30)).supports)


def test_an_interrupt_makes_the_other_threads_drop_their_search_for_edges(monkeypatch):
    search, both_at_work, found = double_description.crossing_edges, threading.Barrier(2), []

    def interrupted(table, slots, bits):
        if len(table.with_sign(-1)) < 1000 or len(table.with_sign(1)) < 1000:
            return search(table, slots, bits)
        both_at_work.wait(60)
        if threading.current_thread() is threading.main_thread():
            found.append(len(search(table, slots, bits)[0]) > 0)
            raise KeyboardInterrupt
        for _ in range(6000):
            if not table.abandoned:
                threading.Event().wait(0.01)
        found.append(len(search(table, slots, bits)[0]) > 0)

    monkeypatch.setattr(options, "_threads", 2)
    monkeypatch.setattr(double_description, "crossing_edges", interrupted)
    with pytest.raises(KeyboardInterrupt):
        len(Cone.from_generators(cyclic(RATIONALS, 12, 26)).supports)
    assert found == [True, False]
