"""The area of a polygon in the plane, by the shoelace formula. Few vertices need no arrays."""

from flint import fmpq_poly

from ..cones.polyhedron import Polyhedron
from ..numbers.field import Number

MAX_VERTICES = 100


def is_small_polygon(polytope: Polyhedron) -> bool:
    is_plane = polytope.ambient_dim == polytope.dim == 2
    return is_plane and polytope.is_bounded() and polytope.n_vertices <= MAX_VERTICES


def area(polygon: Polyhedron) -> Number:
    field, vertices = polygon.field, polygon.vertices
    rows = zip(vertices.numerators.tolist(), vertices.denominators.tolist(), strict=True)
    points = [(fmpq_poly(x, below), fmpq_poly(y, below)) for (_, x, y), below in rows]
    neighbours: list[list[int]] = [[] for _ in points]
    for a, b in polygon.incidence:
        neighbours[a].append(b)
        neighbours[b].append(a)
    twice, before, here = fmpq_poly(), 0, neighbours[0][0]
    for _ in points:
        (x, y), (u, v) = points[before], points[here]
        twice += field.product(x, v) - field.product(y, u)
        before, here = here, sum(neighbours[here]) - before
    return abs(Number(field, twice / 2))
