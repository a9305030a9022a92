"""Delaunay cells in the plane over Q(sqrt 3), from Sage's numbers to the list of cells."""

from functools import partial
from itertools import product
from math import isqrt
from random import Random

from . import Workload


def scattered(count, root):
    random = Random(count)
    return [
        [random.randrange(10**6) + random.randrange(10**6) * root for _ in "xy"]
        for _ in range(count)
    ]


def grid(count, root):
    """Every cell is a rectangle, so that its fourth site must be proven to lie on the circle."""
    return [(i, j * root) for i, j in product(range(isqrt(count) + 1), repeat=2)]


def ours(sites, count, stopwatch, threads):
    from sage.all import QuadraticField

    import sage_algpoly

    sage_algpoly.options.threads = threads
    root = QuadraticField(3).gen()
    sage_algpoly.delaunay_cells(sites(10, root))
    points = sites(count, root)
    with stopwatch.running():
        cells = sage_algpoly.delaunay_cells(points)
    return len({site for cell in cells for site in cell}) == len(points)


WORKLOADS = [
    Workload(
        "Delaunay cells",
        f"{count:,} sites, {sites.__name__}",
        partial(ours, sites, count),
        {},
        True,
    )
    for sites in (scattered, grid)
    for count in (10_000, 100_000)
]
