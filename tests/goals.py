"""The goals of the backend: as functions of a polytope, and as jobs that take long."""

from functools import partial
from itertools import product

from base_rings import NUMBERS, algpoly
from sage.all import AA, identity_matrix, primes_first_n

from sage_algpoly import wythoff


def _permutations(polytope, kind):
    group = polytope.automorphism_group(kind)
    return group.order(), [str(generator) for generator in group.gens()]


#: for each goal, its answer for a polytope, in the order that a user sees
GOALS = {
    "coordinates": lambda P: [list(row) for row in P.Vrepresentation() + P.Hrepresentation()],
    "incidences": lambda P: P.incidence_matrix(),
    "faces": lambda P: (P.f_vector(), [f.ambient_V_indices() for f in P.faces(1)]),
    "face lattice": lambda P: (len(P.face_lattice()), P.flag_f_vector(0, 1), P.neighborliness()),
    "graph": lambda P: P.vertex_adjacency_matrix(),
    "polar": lambda P: P.translation(-P.center()).polar().incidence_matrix(),
    "placing": lambda P: list(P.triangulate(method="placing")),
    "pulling": lambda P: list(P.triangulate(method="pulling")),
    "volume": lambda P: P.volume(),
    "centroid": lambda P: P.centroid(),
    "integral": lambda P: P.integrate(f"[[1, {[2] + [0] * (P.ambient_dim() - 1)}]]"),
    "lattice points": lambda P: (P.integral_points_count(), P.integral_points()),
    "integral hull": lambda P: P.integral_hull().vertices_list(),
    "euclidean group": lambda P: _permutations(P, "euclidean"),
    "algebraic group": lambda P: _permutations(P, "algebraic"),
    "combinatorial group": lambda P: _permutations(P, "combinatorial"),
    "isomorphism": lambda P: P.isomorphism(-P),
}


def cyclic(dim, count):
    """Points on the moment curve, over a cubic field."""
    c = NUMBERS["cubic"]()
    return [[(k + c ** (k % 3) / 2) ** e for e in range(1, dim + 1)] for k in range(count)]


def _cube(dim, edge=1):
    return algpoly(list(product((0, edge * NUMBERS["cubic"]()), repeat=dim)))


def _simplex(dim, edge):
    return algpoly([*(edge * NUMBERS["cubic"]() * identity_matrix(dim)), [0] * dim])


def _rational_cyclic(dim, count):
    return [[k**e for e in range(1, dim + 1)] for k in range(count)]


def _sums_of_roots(count):
    return [(AA(p).sqrt() + AA(p + 1).nth_root(3), p) for p in primes_first_n(count)]


#: for each goal, a function that prepares work of many seconds and much memory, and returns it
LONG_WORK = {
    "hull by scan": lambda: partial(algpoly, cyclic(16, 50)),
    "hull by walk": lambda: partial(algpoly, _rational_cyclic(4, 2000)),
    "vertex enumeration": lambda: partial(algpoly, ieqs=_rational_cyclic(20, 60)),
    "coordinates": lambda: algpoly(cyclic(10, 28)).inequalities_list,
    "faces": lambda: partial(algpoly(identity_matrix(40).rows()).faces, 19),
    "f-vector": lambda: algpoly(identity_matrix(40).rows()).f_vector,
    "placing": lambda: _cube(11).triangulate,
    "pulling": lambda: partial(_cube(10).triangulate, method="pulling"),
    "volume": lambda: algpoly(cyclic(10, 28)).centroid,
    "lattice points": lambda: _cube(3, 130).integral_points,
    "count": lambda: _simplex(6, 10**4).integral_points_count,
    "integral hull": lambda: _simplex(6, 10**4).integral_hull,
    "group": lambda: algpoly(identity_matrix(150).rows()).automorphism_group,
    "matrices": lambda: partial(_cube(7).automorphism_group, output="matrixlist"),
    "library": lambda: lambda: wythoff(["B", 7], [1] * 7).vertices_list(),
    "numbers": lambda: partial(algpoly, _sums_of_roots(9)),
}

#: the same for work that needs hundreds of megabytes
LARGE_WORK = {
    name: LONG_WORK[name]
    for name in (
        "vertex enumeration",
        "placing",
        "pulling",
        "lattice points",
        "matrices",
        "library",
    )
} | {
    "hull": lambda: partial(algpoly, cyclic(18, 40)),
    "coordinates": lambda: algpoly(_rational_cyclic(14, 28)).inequalities_list,
    "objects": lambda: algpoly(_rational_cyclic(12, 26)).Hrepresentation,
    "f-vector": lambda: algpoly(_rational_cyclic(12, 26)).f_vector,
    "adjacency": lambda: algpoly(_rational_cyclic(8, 24)).facet_adjacency_matrix,
    "volume": lambda: algpoly(_rational_cyclic(14, 30)).volume,
}
