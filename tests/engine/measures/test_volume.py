import math
import random
from itertools import combinations, permutations, product

import pytest
from flint import fmpq
from simplices import FIELDS, determinant, random_points

from sage_algpoly.engine.cones.polyhedron import Polyhedron
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.measures import descent
from sage_algpoly.engine.measures.volume import centroid, lattice_volume, moments, squared_volume
from sage_algpoly.engine.numbers import primes
from sage_algpoly.engine.numbers.field import RATIONALS
from sage_algpoly.engine.triangulations.triangulation import placing, pulling, with_all_generators

DESCENT, TRIANGULATION = 1, 2**30  # as limits


def hull(field, points):
    rows = [[1, *point] for point in points]
    return Polyhedron.from_generators(Matrix.from_rows(field, rows, len(rows[0])))


def up_to_degree(degree, dim):
    return [m for m in product(range(degree + 1), repeat=dim) if sum(m) <= degree]


def cut_cube(rng, field, dim):
    """A polytope whose faces are not simplices, and whose vertices have many denominators."""
    rows = [[9, *(s * (i == k) for i in range(dim))] for k in range(dim) for s in (1, -1)]
    for _ in range(3):
        rows.append([200, *(field.generator + rng.randint(-19, 19) for _ in range(dim))])
    return Polyhedron.from_constraints(Matrix.from_rows(field, rows, dim + 1))


@pytest.mark.parametrize("method", [placing, pulling, with_all_generators])
@pytest.mark.parametrize("field", FIELDS, ids=repr)
def test_the_volumes_of_simplices_add_up(method, field):
    rng = random.Random(1)
    for dim in range(1, 6):
        points = random_points(rng, field, dim, 12)
        total = sum(abs(determinant(points[simplex].rows())) for simplex in method(points))
        assert lattice_volume(Polyhedron.from_generators(points)) == total


@pytest.mark.parametrize("field", FIELDS, ids=repr)
def test_descent_and_triangulation_agree(field):
    rng = random.Random(2)
    polytopes = [Polyhedron.from_generators(random_points(rng, field, d, 20)) for d in (3, 5, 6)]
    for polytope in [*polytopes, cut_cube(rng, field, 4)]:
        exponents = up_to_degree(2, polytope.ambient_dim)[:12]
        listed = moments(polytope, exponents, TRIANGULATION)
        for limit in DESCENT, 4, None:
            assert moments(polytope, exponents, limit) == listed


def test_many_denominators_add_up():
    polytope = cut_cube(random.Random(3), FIELDS[1], 4)
    vertices = polytope.vertices
    total = sum(abs(determinant(vertices[simplex].rows())) for simplex in placing(vertices))
    assert lattice_volume(polytope) == total


def test_the_size_of_chunks_and_primes_changes_nothing(monkeypatch):
    points = random_points(random.Random(4), FIELDS[1], 5, 20)
    exponents = up_to_degree(1, 5)
    expected = moments(Polyhedron.from_generators(points), exponents)
    monkeypatch.setattr(descent, "SIMPLICES_AT_ONCE", 6)
    monkeypatch.setattr(primes, "FILTER_PRIME_BITS", 2)
    for limit in DESCENT, 3, TRIANGULATION:
        assert moments(Polyhedron.from_generators(points), exponents, limit) == expected


@pytest.mark.parametrize("field", FIELDS, ids=repr)
def test_an_affine_map_scales_the_volume_by_its_determinant_and_moves_the_centroid(field):
    rng = random.Random(5)
    for dim in range(1, 6):
        points = random_points(rng, field, dim, 12)
        affine = random_points(rng, field, dim, dim + 1)
        affine = Matrix.stack(affine[:1], affine[1:] - affine[:1])
        before, after = map(Polyhedron.from_generators, (points, points @ affine))
        assert lattice_volume(after) == lattice_volume(before) * abs(determinant(affine.rows()))
        centre = Matrix.from_rows(field, [[1, *centroid(before)]], dim + 1)
        assert [[1, *centroid(after)]] == (centre @ affine).rows()


@pytest.mark.parametrize("limit", [DESCENT, TRIANGULATION])
def test_integrals_over_a_box_are_products(limit):
    field = FIELDS[2]
    a = field.generator
    sides = [(-a, field(fmpq(1, 2))), (field.zero, a * a), (field.one, a), (-a / 3, a + 1)]
    exponents = [*up_to_degree(3, 4), (7, 0, 5, 1)]
    assert moments(hull(field, product(*sides)), exponents, limit) == [
        math.prod(
            (high ** (e + 1) - low ** (e + 1)) / (e + 1)
            for (low, high), e in zip(sides, m, strict=True)
        )
        for m in exponents
    ]


def test_a_cube_with_half_a_billion_simplices_is_measured_by_descent():
    field = FIELDS[1]
    units = [[int(i == k) for i in range(12)] for k in range(12)]
    rows = [[0, *u] for u in units] + [[field.generator, *(-x for x in u)] for u in units]
    cube = Polyhedron.from_constraints(Matrix.from_rows(field, rows, 13))
    assert lattice_volume(cube) == 5**6 * math.factorial(12)


def test_a_hypersimplex_has_an_eulerian_number_for_its_volume():
    points = [[int(i in ones) for i in range(8)] for ones in combinations(range(8), 4)]
    assert lattice_volume(hull(RATIONALS, points)) == 2416


def test_a_permutahedron_has_a_cell_for_each_labelled_tree():
    polytope = hull(RATIONALS, permutations(range(5)))
    assert lattice_volume(polytope) == 5**3 * math.factorial(4)
    assert squared_volume(polytope) == 5**7
    assert centroid(polytope) == [2] * 5


def test_the_birkhoff_polytope_of_order_four_has_volume_352():
    points = [[int(p[i] == j) for i in range(4) for j in range(4)] for p in permutations(range(4))]
    assert lattice_volume(hull(RATIONALS, points)) == 352


def test_the_squared_volume_of_a_simplex_is_a_gram_determinant():
    rng, field = random.Random(6), FIELDS[2]
    for dim in range(1, 5):
        points = random_points(rng, field, 5, 6)[: dim + 1]
        edges = points[1:] - points[:1]
        gram = determinant((edges @ edges.transposed()).rows())
        assert squared_volume(Polyhedron.from_generators(points)) * math.factorial(dim) ** 2 == gram


def test_the_lattice_volume_of_a_simplex_is_the_gcd_of_its_minors():
    rng = random.Random(7)
    for dim in range(1, 5):
        edges = [[RATIONALS(rng.randint(-9, 9) * (k + 1)) for _ in range(5)] for k in range(dim)]
        minors = [determinant(columns) for columns in combinations(zip(*edges, strict=True), dim)]
        expected = math.gcd(*(int(minor.rational()) for minor in minors))
        assert lattice_volume(hull(RATIONALS, [[0] * 5, *edges])) == expected


def test_a_lattice_measure_needs_rational_directions_but_no_lattice_point():
    field = FIELDS[1]
    a = field.generator
    assert lattice_volume(hull(field, [(0, a), (2 * a, 4 * a)])) == a
    with pytest.raises(ValueError, match="rational subspace"):
        lattice_volume(hull(field, [(0, 0), (1, a)]))


def test_huge_and_tiny_coordinates_are_exact():
    field = FIELDS[2]
    tiny, huge = (field.generator - 1) ** 600, field.generator * 10**400
    assert lattice_volume(hull(field, [(0, 0), (2, 0), (0, 2), (tiny + 1, 1)])) == 4 + 2 * tiny
    assert lattice_volume(hull(field, product((0, huge), (0, tiny), (1, 2)))) == 6 * huge * tiny


def test_a_point_has_volume_one_and_the_empty_set_none():
    for point in (), (3, fmpq(1, 2)):
        polytope = hull(RATIONALS, [point])
        assert lattice_volume(polytope) == squared_volume(polytope) == 1
        assert centroid(polytope) == list(point)
    empty = Polyhedron.from_generators(Matrix.zero(RATIONALS, 0, 3))
    assert lattice_volume(empty) == squared_volume(empty) == 0
    with pytest.raises(ValueError, match="empty"):
        centroid(empty)


@pytest.mark.parametrize("goal", [lattice_volume, squared_volume, centroid])
def test_an_unbounded_polyhedron_is_refused(goal):
    with pytest.raises(ValueError, match="unbounded"):
        goal(Polyhedron.from_constraints(Matrix.from_rows(RATIONALS, [[0, 1]], 2)))
