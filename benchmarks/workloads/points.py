"""Lattice points of polytopes in many dimensions, given by ``x >= 0`` and equations."""

from functools import partial
from itertools import combinations, product

from . import Workload


def latin_squares(n):
    """All line sums of an array of ``n**3`` entries are 1."""
    cells = list(product(range(n), repeat=3))
    return [
        [int((cell[i], cell[j]) == line) for cell in cells]
        for i, j in combinations(range(3), 2)
        for line in product(range(n), repeat=2)
    ]


def perfect_matchings(n):
    """The edges of the complete graph have the sum 1 at each node."""
    return [[int(node in edge) for edge in combinations(range(n), 2)] for node in range(n)]


def ours(sums, stopwatch, threads):
    from sage.all import Polyhedron, identity_matrix

    import sage_algpoly

    sage_algpoly.options.threads = threads
    Polyhedron(ieqs=[(0, 1), (1, -1)], backend="algpoly").integral_points()
    signs = [[0, *row] for row in identity_matrix(len(sums[0]))]
    with stopwatch.running():
        polytope = Polyhedron(ieqs=signs, eqns=[[-1, *row] for row in sums], backend="algpoly")
        points = polytope.integral_points()
    return len(points)


def normaliz(sums, stopwatch, threads):
    import PyNormaliz_cpp as nmz

    nmz.NmzSetNumberOfNormalizThreads(threads)
    with stopwatch.running():
        cone = nmz.NmzCone(inhom_equations=[[*row, -1] for row in sums])
        points = nmz.NmzResult(cone, "LatticePoints")
    return len(points)


def _workload(name, sums, count, quick=False):
    peers = {"Normaliz": partial(normaliz, sums)}
    return Workload("Lattice points", name, partial(ours, sums), peers, count, quick)


WORKLOADS = [
    _workload("latin4", latin_squares(4), 576, quick=True),
    _workload("latin5", latin_squares(5), 161_280),
    _workload("matchings14", perfect_matchings(14), 135_135),
]
