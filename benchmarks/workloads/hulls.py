"""Hulls on which one fixed order of insertion fails, large simple ones, and tiny ones in a loop.

A row ``(b, a)`` is the inequality ``b + a.x >= 0``. The answer is the number of rows in the other
description. We are timed from lists of integers to the list of those rows, in Sage's numbers.
"""

import random
import re
from functools import partial
from itertools import combinations, pairwise, product
from pathlib import Path
from tempfile import TemporaryDirectory

from . import Workload

GROUP = "Hulls without cliffs"


def _unit(dim, i, entry=1):
    return [entry * (j == i) for j in range(dim)]


def dwarfed_cube(dim):
    """The unit cube, cut down to the points whose coordinates add up to at most 3/2."""
    sides = [[b, *_unit(dim, i, 1 - 2 * b)] for b in (0, 1) for i in range(dim)]
    return {"ieqs": [*sides, [3, *[-2] * dim]]}


def filled_simplex(dim, count):
    rng = random.Random(dim)
    points = [_unit(dim, i, 100 * dim + 1) for i in range(-1, dim)]
    points += [[rng.randint(1, 100) for _ in range(dim)] for _ in range(count)]
    rng.shuffle(points)
    return {"vertices": points}


def permutahedron(n):
    subsets = (s for size in range(1, n) for s in combinations(range(n), size))
    rows = [[-len(s) * (len(s) + 1) // 2, *(int(i in s) for i in range(n))] for s in subsets]
    return {"ieqs": rows, "eqns": [[-n * (n + 1) // 2, *[1] * n]]}


def cut_polytope(n):
    sides = [(0, *side) for side in product((0, 1), repeat=n - 1)]
    return {"vertices": [[s[i] ^ s[j] for i, j in combinations(range(n), 2)] for s in sides]}


def cyclic_product(factors):
    """A product of cyclic polytopes of dimension 4, with 8 vertices each."""
    parameters = product(range(8), repeat=factors)
    return {"vertices": [[t**k for t in ts for k in range(1, 5)] for ts in parameters]}


def disguised(make, *arguments):
    """The same polytope in other coordinates, with its rows shuffled."""
    [(kind, rows)], rng = make(*arguments).items(), random.Random(0)
    columns = range(kind == "ieqs", len(rows[0]))
    for _ in range(3 * len(columns)):
        (i, j), sign = rng.sample(columns, 2), rng.choice([-1, 1])
        for row in rows:
            row[i] += sign * row[j]
    rng.shuffle(rows)
    return {kind: rows}


def ours(make, stopwatch, threads):
    from sage.all import Polyhedron

    import sage_algpoly

    sage_algpoly.options.threads = threads
    Polyhedron(ieqs=[(0, 1), (1, -1)], backend="algpoly").vertices_list()
    given = make()
    with stopwatch.running():
        polytope = Polyhedron(**given, backend="algpoly")
        found = polytope.inequalities_list() if "vertices" in given else polytope.vertices_list()
    return len(found)


def normaliz(make, stopwatch, threads):
    import PyNormaliz_cpp as nmz

    nmz.NmzSetNumberOfNormalizThreads(threads)
    given = make()
    names = {"ieqs": "inhom_inequalities", "eqns": "inhom_equations"}
    data = {names[k]: [[*a, b] for b, *a in rows] for k, rows in given.items() if k in names}
    goal = "VerticesOfPolyhedron" if data else "SupportHyperplanes"
    with stopwatch.running():
        cone = nmz.NmzCone(**data or {"polytope": given["vertices"]})
        nmz.NmzCompute(cone, ["SupportHyperplanes"])
        found = nmz.NmzResult(cone, goal)
    return len(found)


def _in_the_format_of_cdd(given):
    equations = given.get("eqns", [])
    rows = equations + given.get("ieqs", []) + [[1, *point] for point in given.get("vertices", [])]
    lines = ["polytope", "V-representation" if "vertices" in given else "H-representation"]
    if equations:
        lines.append(
            " ".join(map(str, ["linearity", len(equations), *range(1, len(equations) + 1)]))
        )
    lines += ["begin", f"{len(rows)} {len(rows[0])} rational"]
    return "\n".join([*lines, *(" ".join(map(str, row)) for row in rows), "end", ""])


def _count_rows(text):
    """Of the last table that a program has printed. lrs starts afresh with longer numbers."""
    table = re.findall(r"(?:rational|integer)\s*\n((?:[-\d/ ]+\n)*)\s*end", text)[-1]
    return len(table.strip().splitlines())


def lrs(make, stopwatch, threads):
    with TemporaryDirectory() as folder:
        Path(folder, "input").write_text(_in_the_format_of_cdd(make()))
        return _count_rows(stopwatch.program("lrs", "input", folder=folder))


def cdd(make, stopwatch, threads):
    return _count_rows(
        stopwatch.program("cddexec_gmp", "--rep", text=_in_the_format_of_cdd(make()))
    )


def polygons(backend, stopwatch, threads, count=10_000):
    """Random polygons over Q(sqrt 2), the intersections of neighbours, and their areas."""
    from sage.all import Polyhedron, QuadraticField

    import sage_algpoly

    if backend == "normaliz":
        import PyNormaliz_cpp as nmz

        nmz.NmzSetNumberOfNormalizThreads(threads)
    sage_algpoly.options.threads = threads
    root, rng = QuadraticField(2).gen(), random.Random(0)

    def point():
        return [rng.randint(-9, 9) + rng.randint(-9, 9) * root for _ in range(2)]

    clouds = [[point() for _ in range(rng.randint(3, 8))] for _ in range(count)]
    Polyhedron(clouds[0], backend=backend).volume()
    with stopwatch.running():
        hulls = (Polyhedron(cloud, backend=backend) for cloud in clouds)
        meets = (first & second for first, second in pairwise(hulls))
        areas = [meet.volume() for meet in meets if meet.dim() == 2]
    return len(areas), round(sum(map(float, areas)))


def _workload(name, make, count, *peers, quick=False):
    names = {normaliz: "Normaliz", lrs: "lrs", cdd: "cdd"}
    contenders = {names[peer]: partial(peer, make) for peer in peers}
    return Workload(GROUP, name, partial(ours, make), contenders, count, quick)


WORKLOADS = [
    _workload("dwarfed24", partial(dwarfed_cube, 24), 24**2 + 1, lrs, cdd, quick=True),
    _workload("dwarfed40", partial(dwarfed_cube, 40), 40**2 + 1, lrs, normaliz),
    _workload("dwarfed40, disguised", partial(disguised, dwarfed_cube, 40), 40**2 + 1, lrs),
    _workload("filled14", partial(filled_simplex, 14, 300), 15, lrs, normaliz),
    _workload("filled10", partial(filled_simplex, 10, 2000), 11, cdd),
    _workload("perm9", partial(permutahedron, 9), 362_880, lrs),
    _workload("cut7", partial(cut_polytope, 7), 116_764, normaliz),
    _workload("cut7, disguised", partial(disguised, cut_polytope, 7), 116_764),
    _workload("cyclic^4", partial(cyclic_product, 4), 80, normaliz),
    Workload(
        GROUP,
        "tiny",
        partial(polygons, "algpoly"),
        {"Normaliz": partial(polygons, "normaliz"), "field": partial(polygons, "field")},
    ),
]
