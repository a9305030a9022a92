import random
from collections import defaultdict
from itertools import combinations, product

import numpy as np
import pytest
from flint import fmpq
from simplices import FIELDS, determinant, random_points, slow_placing

from sage_algpoly.engine.linear import elimination
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.numbers import primes
from sage_algpoly.engine.numbers.field import RATIONALS
from sage_algpoly.engine.triangulations.triangulation import (
    excluded_facets,
    placing,
    pulling,
    with_all_generators,
)

METHODS = [placing, pulling, with_all_generators]
SHAPES = [(1, 5), (2, 9), (3, 12), (4, 12), (5, 12)]


def rational(rows):
    return Matrix.from_rows(RATIONALS, rows, len(rows[0]))


def as_set(simplices):
    assert len(np.unique(simplices, axis=0)) == len(simplices)
    return set(map(tuple, simplices.tolist()))


def coordinates(generators, simplex, points):
    return (points @ elimination.inverse(generators[list(simplex)])).signs()


def assert_is_triangulation(generators, simplices):
    """Each facet of a simplex lies on the boundary, or in one more simplex on its other side, and
    some point is covered once. Then the simplices cover the cone, and meet in faces (De Loera,
    Rambau and Santos, Triangulations, section 4.5)."""
    sides = defaultdict(list)
    centre = rational([[1] * generators.n_columns]).numerators[..., 0]
    centre = Matrix.from_integers(generators.field, centre) @ generators[simplices[0]]
    covering = 0
    for simplex in as_set(simplices):
        signs = coordinates(generators, simplex, generators)
        covering += (coordinates(generators, simplex, centre) >= 0).all()
        for k, opposite in enumerate(simplex):
            sides[simplex[:k] + simplex[k + 1 :]].append((opposite, signs[:, k]))
    assert covering == 1
    for (_, signs), *others in sides.values():
        assert [signs[opposite] for opposite, _ in others] == [-1] * int((signs < 0).any())


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("field", FIELDS, ids=repr)
def test_simplices_tile_the_cone_and_meet_in_faces(method, field):
    rng = random.Random(1)
    for dim, count in SHAPES:
        generators = random_points(rng, field, dim, count)
        assert_is_triangulation(generators, method(generators))


@pytest.mark.parametrize("method", METHODS)
def test_a_cone_needs_no_positive_coordinate(method):
    rng = random.Random(2)
    mixing = Matrix.from_rows(
        FIELDS[1], [[0, 1, 0, 0], [1, 0, 0, 0], [1, 0, 1, 0], [0, 1, 1, 1]], 4
    )
    for _ in range(4):
        generators = random_points(rng, FIELDS[1], 3, 10) @ mixing
        assert_is_triangulation(generators, method(generators))


@pytest.mark.parametrize("field", FIELDS[:2], ids=repr)
@pytest.mark.parametrize("seed", range(4))
def test_placing_follows_its_definition(field, seed):
    rng = random.Random(seed)
    for dim, count in SHAPES[:4]:
        generators = random_points(rng, field, dim, count)
        assert as_set(placing(generators)) == slow_placing(generators)


def test_placing_agrees_with_normaliz():
    normaliz = pytest.importorskip("PyNormaliz")
    rng = random.Random(7)
    for dim in 3, 4, 5, 6:
        cone = normaliz.Cone(cone=[[1, *rng.choices(range(3), k=dim)] for _ in range(30)])
        cone.Compute("PlacingTriangulation")
        simplices, rows = cone.Triangulation()
        assert as_set(placing(rational(rows))) == {tuple(sorted(s[0])) for s in simplices}


def test_placing_raises_the_dimension_only_when_it_must():
    generators = rational([[1, *point] for point in product(range(3), range(2), range(3))])
    assert as_set(placing(generators)) == slow_placing(generators)


def test_pulling_a_cube_gives_its_monotone_paths():
    corners = list(product(range(2), repeat=4))
    simplices = pulling(rational([[1, *corner] for corner in corners]))
    assert len(as_set(simplices)) == 24
    for simplex in simplices.tolist():
        assert all(a & b == a for a, b in combinations(simplex, 2))


def test_pulling_lists_the_simplices_of_a_facet_by_the_first_rays_of_their_ridges():
    corners = list(product(range(2), repeat=3))
    for rows in (corners, corners[::-1], [corner[::-1] for corner in corners]):
        simplices = pulling(rational([[1, *corner] for corner in rows])).tolist()
        for first, second in zip(simplices[::2], simplices[1::2], strict=True):
            assert first[:2] == second[:2] and first[2] < second[2]


def test_pulling_starts_at_the_first_extreme_generator():
    points = [(1, 1), (4, 0), (0, 0), (2, 0), (0, 4), (4, 4), (4, 0)]
    assert as_set(pulling(rational([[1, *p] for p in points]))) == {(1, 2, 4), (1, 4, 5)}


def test_all_lattice_points_of_a_polygon_give_unimodular_triangles():
    points = [(x, y) for x, y in product(range(7), repeat=2) if 2 * x + 3 * y <= 12]
    random.Random(3).shuffle(points)
    generators = rational([[1, *point] for point in points])
    simplices = with_all_generators(generators)
    assert [abs(determinant(generators[s].rows())) for s in simplices] == [1] * 24


def test_all_generators_means_the_first_on_each_ray():
    rows = [[1, 0], [0, 0], [-1, 1], [2, 2], [1, 1], [0, fmpq(1, 2)], [3, 0]]
    assert as_set(with_all_generators(rational(rows))) == {(0, 3), (3, 5), (2, 5)}


@pytest.mark.parametrize("method", METHODS)
def test_a_cone_of_lower_dimension_is_triangulated_in_its_span(method):
    field = FIELDS[1]
    a = field.generator
    generators = random_points(random.Random(4), field, 2, 8)
    embedding = Matrix.from_rows(field, [[1, 0, 0, 0, a], [0, 1, a, 0, 1], [0, 0, 0, 1, a]], 5)
    simplices = method(generators @ embedding)
    assert_is_triangulation(generators, simplices)
    assert np.array_equal(
        excluded_facets(generators @ embedding, simplices), excluded_facets(generators, simplices)
    )


@pytest.mark.parametrize("method", METHODS)
def test_a_ray_and_the_zero_cone_are_one_simplex(method):
    assert method(rational([[0, 0], [-1, 2], [-2, 4]])).tolist() == [[1]]
    for generators in rational([[0, 0]]), Matrix.zero(RATIONALS, 0, 2):
        simplices = method(generators)
        assert simplices.tolist() == excluded_facets(generators, simplices).tolist() == [[]]


@pytest.mark.parametrize("method", METHODS)
def test_a_cone_with_a_line_is_refused(method):
    with pytest.raises(ValueError, match="line"):
        method(rational([[1, 0], [0, 1], [-1, 0]]))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("field", FIELDS[:2], ids=repr)
def test_without_excluded_facets_each_point_lies_in_one_simplex(method, field):
    rng = random.Random(5)
    for dim, count in SHAPES[:4]:
        generators = random_points(rng, field, dim, count)
        simplices = method(generators)
        faces = {f for s in as_set(simplices) for k in range(dim + 2) for f in combinations(s, k)}
        weights = np.array([[i in face for i in range(count)] for face in faces], dtype=np.int64)
        points = Matrix.from_integers(field, weights) @ generators
        covering = sum(
            (coordinates(generators, simplex, points) >= excluded).all(axis=1)
            for simplex, excluded in zip(
                simplices, excluded_facets(generators, simplices), strict=True
            )
        )
        assert (covering == 1).all()


@pytest.mark.parametrize("method", METHODS)
def test_tiny_primes_change_nothing(method, monkeypatch):
    generators = random_points(random.Random(6), FIELDS[1], 4, 14)
    expected = method(generators)
    monkeypatch.setattr(primes, "FILTER_PRIME_BITS", 2)
    assert np.array_equal(method(generators), expected)


@pytest.mark.parametrize(("sign", "expected"), [(1, [(0, 1, 2), (1, 2, 3)]), (-1, [(0, 1, 2)])])
def test_a_point_barely_outside_is_placed_and_one_barely_inside_is_not(sign, expected):
    field = FIELDS[2]
    tiny = (field.generator - 1) ** 600 * sign
    generators = Matrix.from_rows(field, [[1, 0, 0], [1, 2, 0], [1, 0, 2], [1, tiny + 1, 1]], 3)
    assert as_set(placing(generators)) == set(expected)
