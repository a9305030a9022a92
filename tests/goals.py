"""The goals of the backend: as functions of a polytope, and as jobs that take long."""

from contextlib import redirect_stderr
from functools import partial
from io import StringIO
from itertools import product
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from base_rings import NUMBERS, algpoly, x
from sage.all import AA, QQ, RR, NumberField, dumps, identity_matrix, primes_first_n

from sage_algpoly import wythoff
from sage_algpoly.normaliz.command import main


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


def _hull(*args, **kwds):
    """Both descriptions are found by the time that this returns."""
    polyhedron = algpoly(*args, **kwds)
    return polyhedron.n_vertices(), polyhedron.n_facets()


def _cube(dim, edge=1):
    return algpoly(list(product((0, edge * NUMBERS["cubic"]()), repeat=dim)))


def _simplex(dim, edge):
    return algpoly([*(edge * NUMBERS["cubic"]() * identity_matrix(dim)), [0] * dim])


def _rational_cyclic(dim, count):
    return [[k**e for e in range(1, dim + 1)] for k in range(count)]


def _partition_identities(n):
    signs = [[0, *row] for row in identity_matrix(2 * n)]
    return algpoly(ieqs=signs, eqns=[[0, *range(1, n + 1), *range(-n, 0)]])


def _sums_of_roots(count):
    return [(AA(p).sqrt() + AA(p + 1).nth_root(3), p) for p in primes_first_n(count)]


def _many_facets():
    """A polytope with 30 vertices and 341,088 facets."""
    return algpoly(_rational_cyclic(15, 30))


def _around_origin(polytope):
    return polytope.change_ring(QQ).translation(-polytope.center())


def _many_vertices():
    """A polytope with 50,000 vertices and about twice as many facets."""
    rng, root = Random(0), NUMBERS["quadratic"]()
    numbers = [rng.randint(-1000, 1000) + rng.randint(-1000, 1000) * root for _ in range(100_000)]
    return algpoly([(u, v, u * u + v * v) for u, v in zip(*[iter(numbers)] * 2, strict=True)])


def _high_degree(degree, bits):
    """Four random points in the plane."""
    rng = Random(0)
    field = NumberField(x**degree - 2, "a", embedding=RR(2).nth_root(degree), check=False)
    return [[field([rng.getrandbits(bits) for _ in range(degree)]) for _ in "xy"] for _ in range(4)]


def _tall_simplex(dim):
    rng = Random(0)
    return [[rng.getrandbits(60) for _ in range(dim)] for _ in range(dim + 1)]


def _described_and_measured(points):
    polytope = algpoly(points)
    return polytope.inequalities_list(), polytope.volume()


def _run_file(points, *goals):
    rows = [" ".join(map(str, point)) for point in points]
    lines = [f"amb_space {len(points[0]) + 1}", f"polytope {len(points)}", *rows, *goals]
    with TemporaryDirectory() as folder, redirect_stderr(StringIO()) as message:
        path = Path(folder, "polytope.in")
        path.write_text("\n".join(lines))
        status = main([str(path)])
    if status:
        raise KeyboardInterrupt if status == 130 else RuntimeError(message.getvalue())


#: for each goal, a function that prepares large work, and returns it; no test needs it to be slow
LONG_WORK = {
    "hull by scan": lambda: partial(_hull, cyclic(16, 50)),
    "hull by walk": lambda: partial(_hull, _rational_cyclic(4, 2000)),
    "vertex enumeration": lambda: partial(_hull, ieqs=_rational_cyclic(20, 60)),
    "coordinates": lambda: algpoly(cyclic(10, 28)).inequalities_list,
    "faces": lambda: partial(algpoly(identity_matrix(40).rows()).faces, 19),
    "f-vector": lambda: algpoly(identity_matrix(40).rows()).f_vector,
    "placing": lambda: _cube(11).triangulate,
    "pulling": lambda: partial(_cube(10).triangulate, method="pulling"),
    "volume": lambda: algpoly(cyclic(10, 28)).centroid,
    "lattice points": lambda: _cube(3, 130).integral_points,
    "count": lambda: _simplex(6, 10**4).integral_points_count,
    "integral hull": lambda: _simplex(6, 10**4).integral_hull,
    "Hilbert basis by halving": lambda: _partition_identities(20).hilbert_basis,
    "Hilbert basis of rays": lambda: (
        algpoly(rays=[(1, 0, 0), (0, 1, 0), (1, 1, 10**12)]).hilbert_basis
    ),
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
        "Hilbert basis of rays",
        "matrices",
        "library",
    )
} | {
    "hull": lambda: partial(_hull, cyclic(18, 40)),
    "coordinates": lambda: algpoly(_rational_cyclic(14, 28)).inequalities_list,
    "objects": lambda: algpoly(_rational_cyclic(12, 26)).Hrepresentation,
    "faces": lambda: partial(algpoly(_rational_cyclic(12, 26)).faces, 8),
    "face iterator": lambda: algpoly(_rational_cyclic(12, 26)).face_generator,
    "adjacency": lambda: algpoly(_rational_cyclic(8, 24)).facet_adjacency_matrix,
    "volume": lambda: algpoly(_rational_cyclic(14, 30)).volume,
}

#: the same for the largest polytopes that the backend is made for; too slow to prepare in a test
FULL_SIZE_WORK = {
    "many facets: hull": lambda: _many_facets,
    "many facets: coordinates": lambda: _many_facets().inequalities_list,
    "many facets: objects": lambda: _many_facets().Hrepresentation,
    "many facets: f-vector": lambda: _many_facets().f_vector,
    "many facets: faces": lambda: partial(algpoly(_rational_cyclic(12, 28)).faces, 9),
    "many facets: graph of the polar": lambda: _around_origin(_many_facets()).polar().graph,
    "many facets: polar": lambda: _around_origin(_many_facets()).polar,
    "many facets: placing": lambda: _many_facets().triangulate,
    "many facets: volume": lambda: _many_facets().volume,
    "many facets: count": lambda: _many_facets().integral_points_count,
    "many facets: group": lambda: partial(
        _many_facets().automorphism_group, "combinatorial", "facets"
    ),
    "many facets: isomorphism": lambda: partial(
        (P := _many_facets()).isomorphism, P, "combinatorial"
    ),
    "many facets: file": lambda: partial(_run_file, _rational_cyclic(15, 30), "FVector"),
    "many vertices: faces": lambda: partial(_many_vertices().faces, 1),
    "many vertices: face lattice": lambda: _many_vertices().face_lattice,
    "many vertices: placing": lambda: _many_vertices().triangulate,
    "many vertices: count": lambda: _many_vertices().integral_points_count,
    "many vertices: group": lambda: _many_vertices().automorphism_group,
    "large group": lambda: wythoff(["B", 6], [1] * 6).automorphism_group,
    "many simplices": lambda: partial(_cube(11).triangulate, method="pulling"),
    "many lattice points": lambda: _cube(3, 220).integral_points,
    "high degree": lambda: partial(_described_and_measured, _high_degree(256, 300)),
    "high dimension": lambda: partial(_described_and_measured, _tall_simplex(200)),
    "Sage's face iterator": lambda: algpoly(_rational_cyclic(12, 28)).face_generator,
    "Sage's dumps": lambda: partial(dumps, _many_facets()),
}
