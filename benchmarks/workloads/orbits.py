"""Hulls up to symmetry. The one other program for these is in no package index.

An answer is the number of orbits and that of all facets or vertices, as far as they are published.
"""

from functools import partial
from itertools import combinations, permutations, product

from . import Workload


def cuts(n):
    sides = ((0, *rest) for rest in product((0, 1), repeat=n - 1))
    return {"vertices": [[s[i] ^ s[j] for i, j in combinations(range(n), 2)] for s in sides]}


def metrics(n):
    """The triangle inequalities, and a perimeter of at most 2."""
    pairs, rows = list(combinations(range(n), 2)), []
    for triangle in combinations(range(n), 3):
        for constant, *signs in (2, -1, -1, -1), (0, -1, 1, 1), (0, 1, -1, 1), (0, 1, 1, -1):
            terms = dict(zip(combinations(triangle, 2), signs, strict=True))
            rows.append([constant, *(terms.get(pair, 0) for pair in pairs)])
    return {"ieqs": rows}


def linear_orders(n):
    pairs = list(combinations(range(n), 2))
    return {"vertices": [[int(s[i] < s[j]) for i, j in pairs] for s in permutations(range(n))]}


def _reflections(kind, rank):
    """The simple reflections, in the basis of the simple roots."""
    from sage.all import QQ, QuadraticField, identity_matrix

    ring = QuadraticField(5, "r") if kind == "H" else QQ
    twice_cosines = -2 * identity_matrix(ring, rank)
    path = [(k, k + 1) for k in range(2 if kind == "E" else 0, rank - 1)]
    for i, j in path + [(0, 2), (1, 3)] * (kind == "E"):
        is_five = kind == "H" and j == rank - 1
        twice_cosines[i, j] = twice_cosines[j, i] = (1 + ring.gen()) / 2 if is_five else 1
    unit = identity_matrix(ring, rank)
    return [unit + unit[:, k] * twice_cosines[k, :] for k in range(rank)]


def _orbit(reflections, start):
    found, seen = [start], {tuple(start.list())}
    for known in found:
        for image in (reflection * known for reflection in reflections):
            if (entries := tuple(image.list())) not in seen:
                seen.add(entries)
                found.append(image)
    return found


def matrices(kind, rank):
    """The elements of a reflection group."""
    reflections = _reflections(kind, rank)
    return {"vertices": [element.list() for element in _orbit(reflections, reflections[0] ** 0)]}


def squared_roots(kind, rank):
    """The matrices ``v v^T`` of the pairs of roots."""
    reflections = _reflections(kind, rank)
    roots = _orbit(reflections, (reflections[0] ** 0).column(0))
    squares = (tuple(v[i] * v[j] for i in range(rank) for j in range(i + 1)) for v in roots)
    return {"rays": list(dict.fromkeys(squares))}


def ours(build, counts_orbits, stopwatch, threads):
    from sage.all import Polyhedron

    import sage_algpoly

    sage_algpoly.options.threads = threads
    Polyhedron(**cuts(5), backend="algpoly").facet_orbits()
    given = build()
    with stopwatch.running():
        polyhedron = Polyhedron(**given, backend="algpoly")
        orbits = polyhedron.vertex_orbits() if "ieqs" in given else polyhedron.facet_orbits()
    total = int(sum(size for _, size in orbits))
    return (len(orbits), total) if counts_orbits else total


def _workload(name, build, expected, quick=False):
    contender = partial(ours, build, isinstance(expected, tuple))
    return Workload("Up to symmetry", f"{name}: orbits", contender, {}, expected, quick)


WORKLOADS = [
    _workload("cut7", partial(cuts, 7), (11, 116_764), quick=True),
    _workload("metric7", partial(metrics, 7), (13, 275_840)),
    _workload("lo6", partial(linear_orders, 6), 910),
    _workload("W(H3)", partial(matrices, "H", 3), 240, quick=True),
    _workload("roots of H4", partial(squared_roots, "H", 4), 6840),
    _workload("E7", partial(squared_roots, "E", 7), (157, 79_900_912)),
    _workload("cut8", partial(cuts, 8), (147, 217_093_472)),
]
