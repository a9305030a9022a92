"""Series against direct counts, reciprocity and Normaliz, and one method against the other."""

import math
import os
from collections import Counter
from dataclasses import replace
from itertools import permutations, product

import numpy as np
import pytest
from flint import fmpq, fmpq_poly
from graded_cones import (
    by_degree,
    graded,
    matrix,
    points_in,
    points_up_to,
    random_rays,
    random_weight,
    tally,
    terms_up_to,
)

from sage_algpoly.engine.cones.cone import Cone
from sage_algpoly.engine.linear.lattices import Lattice
from sage_algpoly.engine.runtime.budget import OverBudget, budget
from sage_algpoly.engine.series.hilbert import hilbert_series
from sage_algpoly.engine.series.methods import barvinok, primal
from sage_algpoly.engine.series.methods.dual import DualSeries
from sage_algpoly.engine.series.multiplicities import (
    module_rank,
    multiplicity,
    virtual_multiplicity,
)
from sage_algpoly.engine.series.parameters import parameter_degrees
from sage_algpoly.engine.series.quasipolynomials import PeriodTooLong, quasipolynomial
from sage_algpoly.engine.series.rational import Series, add_up
from sage_algpoly.engine.series.weights import Weight
from sage_algpoly.engine.triangulations import streams

SEEDS = range(*map(int, os.environ.get("ALGPOLY_SEEDS", "0:30").split(":")))
HEIGHT = 4


def value(table, n):
    row = table.numerators[n % table.period].tolist()
    return fmpq(sum(c * n**i for i, c in enumerate(row)), table.denominator)


def random_lattice(seed, size):
    random = np.random.default_rng(seed)
    forms = random.integers(0, 3, (seed % 3, size))
    return Lattice.from_congruences(forms, random.integers(2, 4, len(forms)))


@pytest.mark.parametrize("seed", SEEDS)
def test_series_count_the_points_of_any_lattice(seed):
    rays = random_rays(seed)
    cone = graded(rays, sublattice=random_lattice(seed, rays.shape[1]))
    points, series = points_up_to(cone, HEIGHT), hilbert_series(cone)
    assert terms_up_to(series, HEIGHT) == tally(points, points[:, 0])
    scale = by_degree(cone)[1].scale
    assert series.multiplicity(cone.dim) * scale == multiplicity(cone)


@pytest.mark.parametrize("seed", SEEDS)
def test_both_methods_agree_in_any_coordinates(seed, monkeypatch):
    rays = random_rays(seed, (3, 6))
    expected = hilbert_series(graded(rays))
    size, random = rays.shape[1], np.random.default_rng(seed)
    length = 1 << (3, 20, 40)[seed % 3]
    skew = np.triu(random.integers(-length, length, (size, size)), 1).astype(object)
    standard = by_degree(graded(rays @ (skew + np.eye(size, dtype=int))))[1]
    monkeypatch.setattr(streams, "ENTRIES_AT_ONCE", 16)
    monkeypatch.setattr(primal, "CHUNK_STEPS", 100)
    monkeypatch.setattr(barvinok, "CHUNK_STEPS", 1 << 14)
    assert primal.series(standard).stretched(standard.scale) == expected
    if standard.rank > 1 and (standard.rank < 5 or len(standard.rays) < 7):
        assert DualSeries(standard, None).series().stretched(standard.scale) == expected


@pytest.mark.parametrize("seed", SEEDS)
def test_weighted_series_sum_the_weights(seed):
    rays = random_rays(seed)
    cone, weight = graded(rays), random_weight(seed, rays.shape[1])
    points, series = points_up_to(cone, HEIGHT), hilbert_series(cone, weight=weight)
    assert terms_up_to(series, HEIGHT) == tally(points, points[:, 0], weight)
    form, standard = by_degree(cone)
    own = Weight.of(weight, form, standard)
    assert primal.series(standard, own).stretched(standard.scale) == series
    if standard.rank > 1:
        assert DualSeries(standard, own).series().stretched(standard.scale) == series
    leading = series.multiplicity(cone.dim + int(weight.total_degree()))
    assert leading * standard.scale == virtual_multiplicity(cone, weight)


@pytest.mark.parametrize("seed", SEEDS)
def test_excluded_faces_lose_their_points(seed):
    rays, random = random_rays(seed), np.random.default_rng(seed)
    cone = graded(rays)
    supports = cone.supports.matrix.flat()
    excluded = supports[random.random(len(supports)) < 0.5][:5]
    if seed % 2:
        excluded = np.vstack([excluded, supports[:1] + supports[-1:]])
    weight = random_weight(seed, rays.shape[1]) if seed % 3 == 0 else None
    points = points_up_to(cone, HEIGHT)
    points = points[(points @ excluded.T > 0).all(axis=1)]
    series = hilbert_series(cone, matrix(excluded) if len(excluded) else None, weight)
    assert terms_up_to(series, HEIGHT) == tally(points, points[:, 0], weight)


@pytest.mark.parametrize("seed", SEEDS)
def test_open_facets_obey_reciprocity(seed):
    cone = graded(random_rays(seed, (3, 5)))
    standard = by_degree(cone)[1]
    if standard.rank > 1:
        everything = np.ones(len(standard.supports), dtype=bool)
        inner = quasipolynomial(DualSeries(standard, None, everything).series())
        outer = quasipolynomial(primal.series(standard))
        sign = (-1) ** (standard.rank - 1)
        assert all(value(inner, n) == sign * value(outer, -n) for n in range(1, 30))


@pytest.mark.parametrize("seed", SEEDS[:12])
def test_subdivided_simplices_give_the_same_series(seed, monkeypatch):
    rays = random_rays(seed, (2, 5), 5)
    standard, module = by_degree(graded(rays))[1], random_module(seed)
    weight = Weight({(2,): 1}, np.eye(standard.rank, dtype=int)[-1:])
    expected = primal.series(standard), primal.series(standard, weight), hilbert_series(module)
    monkeypatch.setattr(primal, "GAIN", 1)
    assert (
        primal.series(standard),
        primal.series(standard, weight),
        hilbert_series(module),
    ) == expected


def test_a_method_that_was_misjudged_gives_way(monkeypatch):
    """The simplex is so near the standard one that its first dilates have the same points."""
    monkeypatch.setattr(primal, "cost", lambda *arguments: 0)
    rays = [3005 * corner - 1 for corner in np.eye(5, dtype=int)]
    series = hilbert_series(graded(rays, [1] * 5))
    assert series.expansion(9) == [math.comb(k + 4, 4) for k in range(9)]


def test_a_parallelepiped_beyond_a_word_is_refused():
    with pytest.raises(MemoryError, match="too many to list"):
        primal.series(by_degree(graded(np.array([(1, 0), (1, 10**19)], dtype=object)))[1])


def test_a_vertex_with_a_long_denominator_counts_as_its_lattice_points_do():
    rays = np.array([(10**30, 1, -1), (0, 1, 0), (0, 0, 1)], dtype=object)
    series = hilbert_series(graded(rays, (0, 1, 1), level=matrix([(1, 0, 0)])))
    assert (series.shift, series.numerator_over([1, 1])) == (1, 1)


def test_any_facets_of_a_polytope_that_is_not_simple_may_be_open():
    cone = graded([(1, *row) for row in np.vstack([np.eye(3, dtype=int), -np.eye(3, dtype=int)])])
    form, standard = by_degree(cone)
    points = points_up_to(cone, 3)
    own = points @ np.linalg.inv(form.lifted(standard.basis)).round().astype(int)
    for is_open in map(np.array, list(product([False, True], repeat=8))[::7]):
        left = points[(own @ standard.supports[is_open].T > 0).all(axis=1)]
        series = DualSeries(standard, None, is_open).series()
        assert terms_up_to(series, 3) == tally(left, left[:, 0])


def random_module(seed):
    """The level comes first. Vertices have degrees of either sign."""
    random = np.random.default_rng(seed)
    size = random.integers(2, 5)
    vertices = random.integers(-3, 4, (random.integers(1, 5), size))
    vertices[:, 0] = random.integers(1, 4, len(vertices))
    rays = random.integers(-1, 2, (random.integers(0, 4), size))
    rays[:, 0], rays[:, 1] = 0, random.integers(1, 3, len(rays))
    unit = np.eye(size, dtype=int)
    return graded(
        np.vstack([vertices, rays]), unit[1] + (seed % 3) * unit[0], level=matrix(unit[:1])
    )


@pytest.mark.parametrize("seed", SEEDS)
def test_modules_have_the_points_of_level_one(seed):
    cone = random_module(seed)
    points = points_in(cone, [[1], range(-3, 5), *[range(-10, 11)] * (cone.ambient_dim - 2)])
    series = hilbert_series(cone)
    assert terms_up_to(series, 4 + seed % 3) == tally(points, points[:, 1] + seed % 3)
    assert bool(series) == bool(module_rank(cone))
    rays = cone.rays.matrix.flat()[~cone.is_vertex()]
    if len(rays):
        recession = graded(rays, cone.grading.flat()[0])
        leading = series.multiplicity(recession.dim) * by_degree(recession)[1].scale
        assert leading == multiplicity(cone)
    else:
        assert module_rank(cone) == len(points)


@pytest.mark.parametrize("seed", SEEDS)
def test_quasipolynomials_give_the_coefficients(seed):
    series = hilbert_series(
        random_module(seed) if seed % 2 else graded(random_rays(seed, (2, 5), 5))
    )
    table, terms = quasipolynomial(series), terms_up_to(series, 150)
    assert all(value(table, n) == terms.get(n, 0) for n in range(series.degree + 1, 150))
    for k in (1, 2):
        top = quasipolynomial(series, highest=k)
        assert not top.numerators[:, :-k].any()
        for n in range(table.period):
            own = top.numerators[n % top.period, -k:].astype(object) * table.denominator
            assert (own == table.numerators[n, -k:].astype(object) * top.denominator).all()


@pytest.mark.parametrize("seed", SEEDS)
def test_normaliz_agrees(seed):
    normaliz = pytest.importorskip("PyNormaliz_cpp")
    rays = random_rays(seed, (4, 8), 4)
    cone = graded(rays)
    peer = normaliz.NmzCone(cone=rays.tolist(), grading=cone.grading.flat().tolist())
    normaliz.NmzCompute(peer, ["HilbertSeries", "NoGradingDenom"])
    numerator, degrees, shift = normaliz.NmzResult(peer, "HilbertSeries")
    series = hilbert_series(cone)
    assert (series.standard_degrees(), series.shift) == (sorted(degrees), shift)
    assert series.numerator_over(degrees) == fmpq_poly(numerator)
    *rows, denominator = normaliz.NmzResult(peer, "HilbertQuasiPolynomial")
    table = quasipolynomial(series)
    assert (table.numerators.tolist(), table.denominator) == (rows, denominator)


@pytest.mark.parametrize("seed", SEEDS)
def test_numerators_over_parameters_are_not_negative(seed):
    """The algebra is Cohen-Macaulay, so it is free over any system of parameters."""
    cone = graded(random_rays(seed, (3, 6), 4))
    degrees = parameter_degrees(cone)
    assert len(degrees) == cone.dim
    assert min(hilbert_series(cone).numerator_over(degrees).coeffs()) >= 0


def test_parameters_of_a_square_with_one_high_corner():
    """Opposite corners raise the height twice. The third ray does not, and the fourth does."""
    rays = [(1, 0, 0), (2, 1, 1), (3, 1, 0), (5, 0, 2)]
    assert parameter_degrees(graded(rays)) == [1, 2, 15]


def test_doubly_stochastic_matrices():
    """MacMahon's count for the order 3, and Stanley's numerator for the order 4."""
    for n, numerator in (3, [1, 1, 1]), (4, [1, 14, 87, 148, 87, 14, 1]):
        rays = [np.eye(n, dtype=int)[list(p)].ravel() for p in permutations(range(n))]
        standard = by_degree(graded(rays, np.arange(n * n) < n))[1]
        for series in primal.series(standard), DualSeries(standard, None).series():
            assert series.numerator_over([1] * standard.rank) == fmpq_poly(numerator)


def test_a_huge_simplex_has_binomial_coefficients():
    size, dim = 10**30, 5
    rays = [[1] + [size * (i == k) for i in range(dim)] for k in range(dim + 1)]
    counts = hilbert_series(graded(rays)).expansion(8)
    assert counts == [math.comb(n * size + dim, dim) for n in range(8)]


def test_a_direction_that_is_not_generic_is_replaced(monkeypatch):
    probes, tries = barvinok.generic_probes, []

    def unlucky(rank, random):
        vectors, mixture = probes(rank, random)
        tries.append(rank)
        return vectors * (np.arange(rank) > 0 if len(tries) < 3 else 1), mixture

    monkeypatch.setattr(barvinok, "generic_probes", unlucky)
    standard = by_degree(graded([(1, *corner) for corner in product((0, 2), repeat=3)]))[1]
    assert DualSeries(standard, None).series().expansion(4) == [1, 27, 125, 343]
    assert len(tries) == 3


def test_a_long_period_is_refused_and_the_series_is_not():
    degrees = [101, 103, 107, 109]
    series = hilbert_series(graded(np.eye(4, dtype=int), degrees))
    assert series.numerator_over(degrees) == 1
    with pytest.raises(PeriodTooLong, match=str(math.prod(degrees))):
        quasipolynomial(series)
    top = quasipolynomial(series, highest=3)
    assert fmpq(int(top.numerators[0, 3]), top.denominator) == fmpq(1, 6 * math.prod(degrees))


def test_lines_are_divided_out_and_the_zero_cone_has_one_point():
    half_plane = Cone.from_constraints(matrix([(1, 0)]))
    assert hilbert_series(replace(half_plane, grading=matrix([(2, 0)]))).expansion(4) == [
        1,
        0,
        1,
        0,
    ]
    origin = replace(Cone.from_generators(matrix([(0, 0)])), grading=matrix([(1, 1)]))
    assert hilbert_series(origin) == Series(fmpq_poly([1]), {})
    assert not hilbert_series(origin, matrix([(1, 0)]))
    assert Series.of(add_up([])).cyclotomic == Counter()


def test_bad_gradings_are_named():
    with pytest.raises(ValueError, match=r"not positive: the ray \(0, 1\) has degree -1"):
        hilbert_series(graded([(1, 0), (0, 1)], (1, -1)))
    with pytest.raises(ValueError, match="not zero on the lines"):
        hilbert_series(graded([(1, 0), (0, 1), (0, -1)], (1, 1)))
    with pytest.raises(ValueError, match="must not be negative"):
        hilbert_series(graded([(1, 0), (1, 1)]), matrix([(1, -2)]))
    with pytest.raises(MemoryError, match="a series with 1000000000000000 terms"):
        hilbert_series(graded([(1, 0), (0, 1)], (1, 10**15)))


def test_a_budget_stops_a_hopeless_series_early():
    rays = np.random.default_rng(0).integers(1, 100, (14, 12))
    with pytest.raises(OverBudget), budget(1e8):
        hilbert_series(graded(rays))
