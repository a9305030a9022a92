"""Users' doctests print small results, so rows, faces and edges keep their order and scaling.

``orders_of_0.1.0.json`` holds what that release lists. It is a stored sample, like the pickles:
other tests show that the results are right, and this one that they stay.
"""

import json
from functools import partial
from itertools import product
from pathlib import Path

import pytest
from base_rings import NUMBERS, SHAPES, algpoly, example
from sage.all import polytopes

STORED = Path(__file__).with_name("orders_of_0.1.0.json")
r = NUMBERS["quadratic"]()
SCATTERED = [
    (3, 1, 0),
    (0, 0, 0),
    (1, 1, 1),
    (0, 4, 1),
    (3, 1, 0),
    (2, -1, 3),
    (1, 2, 5),
    (4, 4, 2),
]
OCTAHEDRAL = [(2, *signs) for signs in product((1, -1), repeat=3)]

CASES = {
    "pentagon": partial(algpoly, [(2, 3), (0, 0), (1, 1), (3, 1), (-1, 2), (2, 0), (1, 0)]),
    "polygon from inequalities": partial(
        algpoly, ieqs=[(r, -1, -1), (0, 0, 2), (9, 1, 0), (0, 1, 0)]
    ),
    "scattered points": partial(algpoly, SCATTERED),
    "redundant inequalities": partial(algpoly, ieqs=[(9, 1, 0, 0), *OCTAHEDRAL, (1, 0, 0, -1)]),
    "with an equation": partial(algpoly, ieqs=OCTAHEDRAL, eqns=[(1, 2, 2, 2)]),
    "cone": partial(algpoly, rays=[(1, 0, 1), (0, 0, 1), (0, 2, 2), (-1, 0, 1), (0, -1, 1)]),
    "cube": partial(polytopes.cube, backend="algpoly"),
    "cyclic": partial(polytopes.cyclic_polytope, 4, 6, backend="algpoly"),
    "icosahedron": partial(polytopes.icosahedron, backend="algpoly"),
    "heptagon": partial(polytopes.regular_polygon, 7, backend="algpoly"),
    "intersection": lambda: algpoly(SCATTERED) & algpoly(ieqs=[(2, 0, 0, -1)]),
    "sum": lambda: algpoly([(0, 0), (r, 0), (0, 1)]) + algpoly([(0, 0), (1, 1)]),
    "prism": lambda: algpoly([(0, 0), (r, 0), (0, 1)]).prism(),
} | {
    f"{shape} over {kind}": partial(example, shape, kind)
    for shape, kind in product(SHAPES, ("QQ", "quadratic"))
}


def listings(P):
    lists = {
        "generators": P.Vrepresentation(),
        "constraints": P.Hrepresentation(),
        "faces": [[f.ambient_V_indices() for f in P.faces(k)] for k in range(P.dim())],
        "generated faces": [f.ambient_H_indices() for f in P.face_generator()],
        "bounded edges": [(u.index(), v.index()) for u, v in P.bounded_edges()],
    }
    if P.is_compact() and P.dim() > 0:
        lists["neighbours"] = [[u.index() for u in v.neighbors()] for v in P.vertices()]
        lists["graph"] = [(u.index(), v.index()) for u, v, _ in P.graph().edges(sort=False)]
        lists["simplices"] = list(P.triangulate())
        lists["lattice points"] = P.integral_points()
    return {name: repr(list(items)) for name, items in lists.items()}


@pytest.mark.parametrize("name", CASES)
def test_a_small_polyhedron_lists_its_parts_as_the_release_does(name):
    assert listings(CASES[name]()) == json.loads(STORED.read_text())[name]
