"""Voronoi and Delaunay cells, against the inequalities that define them."""

from random import Random

import pytest
from sage.all import AA, QQ, Polyhedron, QuadraticField, sqrt, vector

from sage_algpoly import delaunay_cells, voronoi_cells

r = QuadraticField(3, "r").gen()


def random_sites(seed):
    """Points of a small grid, so that many lie on one sphere; often in a proper subspace."""
    random = Random(seed)
    dim, unit = random.randint(1, 3), random.choice([QQ(1), r / 2])
    basis = [
        vector(random.choices([-1, 0, 0, 1, unit], k=dim)) for _ in range(random.randint(1, dim))
    ]
    if seed % 3 == 0:
        basis = list((unit.parent() ** dim).basis())
    drawn = (sum(random.randint(-2, 2) * b for b in basis) for _ in range(random.randint(1, 10)))
    sites = [vector(unit.parent(), site) for site in dict.fromkeys(map(tuple, drawn))]
    weights = [random.choice([0, 0, 1, 2, 4, unit]) for _ in sites] if seed % 2 else None
    return sites, weights


def by_definition(sites, weights):
    heights = [s * s - w for s, w in zip(sites, weights or [0] * len(sites), strict=True)]
    pairs = list(zip(sites, heights, strict=True))
    return [
        Polyhedron(
            ieqs=[[k - h, *(2 * (s - t))] for t, k in pairs], base_ring=r.parent(), backend="field"
        )
        for s, h in pairs
    ]


@pytest.mark.parametrize("seed", range(60))
def test_cells_are_those_of_the_definition(seed):
    sites, weights = random_sites(seed)
    expected, cells = by_definition(sites, weights), voronoi_cells(sites, weights)
    assert cells == expected
    assert {cell.backend() for cell in cells} == {"algpoly"}
    # A Delaunay cell has the sites whose cells of full dimension meet at one vertex.
    full = [k for k, cell in enumerate(expected) if cell.is_full_dimensional()]
    corners = [v.vector() for k in full for v in expected[k].vertices()]
    meeting = {tuple(k for k in full if corner in expected[k]) for corner in corners}
    assert delaunay_cells(sites, weights) == sorted(meeting)


def test_a_large_grid_has_its_rectangles():
    cells = delaunay_cells([(i, j * r) for i in range(30) for j in range(30)])
    assert cells == [(k, k + 1, k + 30, k + 31) for k in range(870) if k % 30 != 29]


def test_sites_may_come_from_several_fields_and_from_an_iterator():
    cells = voronoi_cells(iter([(0,), (2 * r,), (AA(2).sqrt() * 4,)]))
    assert cells[1].vertices_list() == [[AA(r)], [AA(r) + 2 * AA(2).sqrt()]]


def test_no_sites_and_one_site():
    assert voronoi_cells([]) == delaunay_cells([]) == []
    assert delaunay_cells([(1, 2)]) == delaunay_cells([()]) == [(0,)]
    assert voronoi_cells([(1, 2)])[0].is_universe()


@pytest.mark.parametrize("cells", [voronoi_cells, delaunay_cells])
@pytest.mark.parametrize(
    "sites, weights, message",
    [
        (
            [(0, 0), (r, 1), (1, 1), (sqrt(3), 1)],
            None,
            r"site \(r, 1\) is repeated, at the indices 1 and 3",
        ),
        ([(0, 0), (0, 0)], [0, 1], "repeated"),
        ([(0, 0), (1,)], None, "site 1 has 1 coordinates"),
        ([(0, 0), (1, 0)], [1], "2 sites, but 1 weights"),
        ([(0, 0), (0.5, 0)], None, "0.5"),
    ],
)
def test_bad_sites_are_refused_with_the_cause(cells, sites, weights, message):
    with pytest.raises(ValueError, match=message):
        cells(sites, weights)
