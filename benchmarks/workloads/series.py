"""Hilbert series, volumes and counts of lattice points.

A series is told by its first coefficients, which do not depend on the form of its denominator.
"""

import os
import shutil
import sys
import tempfile
from functools import partial
from itertools import combinations, permutations, product
from pathlib import Path
from typing import NamedTuple

from ..cones import linear_orders
from . import Workload

GROUP = "Series and volumes"
TERMS = 40


class Graded(NamedTuple):
    """A cone, by its rays or else by ``x >= 0`` and further constraints."""

    grading: list
    rays: list | None = None
    inequalities: tuple = ()
    equations: tuple = ()


def squares(n, diagonals):
    """Those with equal sums in all rows and columns, and perhaps in both diagonals."""
    cells = list(product(range(n), repeat=2))
    lines = [[int(cell[axis] == k) for cell in cells] for axis in (0, 1) for k in range(n)]
    if diagonals:
        lines += [[int(i == j) for i, j in cells], [int(i + j == n - 1) for i, j in cells]]
    differences = [[a - b for a, b in zip(line, lines[0], strict=True)] for line in lines[1:]]
    return Graded(lines[0], equations=differences)


def condorcet():
    """The elections with four candidates in which the first loses no duel."""
    orders = list(permutations(range(4)))
    duels = [[1 if order[0] < order[k] else -1 for order in orders] for k in (1, 2, 3)]
    return Graded([1] * 24, inequalities=duels)


def margins(*sizes):
    """The two-dimensional margins of the tables of these three sizes."""
    pairs = list(combinations(range(3), 2))
    places = [(i, j, x) for i, j in pairs for x in product(range(sizes[i]), range(sizes[j]))]
    cells = product(*map(range, sizes))
    rays = [[int((cell[i], cell[j]) == x) for i, j, x in places] for cell in cells]
    return Graded([int((i, j) == pairs[0]) for i, j, _ in places], rays)


def over(points):
    rays = [[*point, 1] for point in points]
    return Graded([0] * (len(rays[0]) - 1) + [1], rays)


def hypersimplex(n, k):
    return over([int(i in ones) for i in range(n)] for ones in combinations(range(n), k))


def permutahedron(n):
    return over(permutations(range(1, n + 1)))


def orders(n):
    return over(row[:-1] for row in linear_orders(n)[1])


def _signs(n):
    return [[int(i == k) for i in range(n)] for k in range(n)]


def _expansion(numerator, factors):
    """The first coefficients of a quotient of polynomials with the constant terms 1."""
    terms = [int(x) for x in [*numerator, *[0] * TERMS][:TERMS]]
    for factor in factors:
        for n in range(TERMS):
            terms[n] -= sum(int(c) * terms[n - k] for k, c in enumerate(factor[: n + 1]) if k)
    return terms


def _ours(threads):
    from sage.all import Polyhedron

    import sage_algpoly

    sage_algpoly.options.threads = threads
    build = partial(Polyhedron, backend="algpoly")
    build(rays=[(1, 0), (1, 2)]).hilbert_series((1, 0))
    return build


def _constraints(cone):
    rows = [*_signs(len(cone.grading)), *cone.inequalities]
    return {"ieqs": [[0, *row] for row in rows], "eqns": [[0, *row] for row in cone.equations]}


def our_series(make, stopwatch, threads):
    build, cone = _ours(threads), make()
    given = {"rays": cone.rays} if cone.rays else _constraints(cone)
    with stopwatch.running():
        series = build(**given).hilbert_series(cone.grading)
    return _expansion(series.numerator().list(), [series.denominator().list()])


def our_volume(make, stopwatch, threads):
    build, cone = _ours(threads), make()
    given = {"vertices": cone.rays} if cone.rays else _constraints(cone)
    given.get("eqns", []).append([-1, *cone.grading])
    with stopwatch.running():
        volume = build(**given).volume(measure="induced_lattice")
    return int(volume)


def _normaliz(goal, make, stopwatch, threads):
    import PyNormaliz_cpp as nmz

    nmz.NmzSetNumberOfNormalizThreads(threads)
    cone = make()
    inequalities = [*_signs(len(cone.grading)), *cone.inequalities]
    given = {"cone": cone.rays} if cone.rays else {"inequalities": inequalities}
    if cone.equations:
        given["equations"] = cone.equations
    with stopwatch.running():
        return nmz.NmzResult(nmz.NmzCone(grading=[cone.grading], **given), goal)


def normaliz_series(make, stopwatch, threads):
    numerator, degrees, _ = _normaliz("HilbertSeries", make, stopwatch, threads)
    return _expansion(numerator, [[1, *[0] * (degree - 1), -1] for degree in degrees])


def normaliz_volume(make, stopwatch, threads):
    return _normaliz("Multiplicity", make, stopwatch, threads)[0]


def _knapsack(weights, capacity):
    return [[capacity, *(-w for w in weights)], *([0, *row] for row in _signs(len(weights)))]


def our_count(rows, stopwatch, threads):
    build = _ours(threads)
    with stopwatch.running():
        count = build(ieqs=rows).integral_points_count()
    return int(count)


def latte_count(rows, stopwatch, threads):
    """The wheels of passagemath keep LattE's and cddlib's programs in a folder of their own."""
    folders = [str(Path(folder, "sage_wheels", "bin")) for folder in sys.path]
    os.environ["PATH"] = os.pathsep.join([os.environ["PATH"], *folders])
    lines = [[len(rows), len(rows[0])], *rows]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "rows").write_text("".join(" ".join(map(str, x)) + "\n" for x in lines))
        stopwatch.program(shutil.which("count") or "count", "rows", folder=folder)
        return int(Path(folder, "numOfLatticePoints").read_text())


def _series(name, make, quick=False):
    peers = {"Normaliz": partial(normaliz_series, make)}
    return Workload(GROUP, f"{name}: series", partial(our_series, make), peers, quick=quick)


def _volume(name, make, volume):
    peers = {"Normaliz": partial(normaliz_volume, make)}
    return Workload(GROUP, f"{name}: volume", partial(our_volume, make), peers, volume)


def _count(name, rows, count, quick=False):
    peers = {"LattE": partial(latte_count, rows)}
    return Workload("Lattice points", name, partial(our_count, rows), peers, count, quick)


WORKLOADS = [
    _series("birkhoff5", partial(squares, 5, False)),
    _series("magic5", partial(squares, 5, True)),
    _series("condorcet", condorcet),
    _series("A443", partial(margins, 4, 4, 3)),
    _series("hypersimplex", partial(hypersimplex, 11, 5), quick=True),
    _series("permutahedron7", partial(permutahedron, 7)),
    _volume("birkhoff6", partial(squares, 6, False), 14_666_561_365_176),
    _volume("lo6", partial(orders, 6), 5_801_113_080),
    _count(
        "knapsack5",
        _knapsack((12, 35, 77, 101, 190), 10**9),
        13427779942338862959811696223682872,
        quick=True,
    ),
    _count(
        "knapsack8",
        _knapsack((12223, 12224, 36674, 61119, 85569, 91234, 100003, 131071), 10**12),
        723705560655804117733073529166473288240995467195367988,
    ),
]
