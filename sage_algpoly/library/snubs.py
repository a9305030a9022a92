"""Uniform polytopes that no ringed diagram gives: snubs, antiprisms, and parts of the 600-cell."""

import math
from collections.abc import Sequence
from functools import partial

import numpy as np
from flint import acb

from ..engine.cones.constructions import embedded_rows
from ..engine.cones.polyhedron import Polyhedron
from ..engine.linear import elimination
from ..engine.linear.matrix import Matrix
from ..engine.linear.subfields import in_smallest_field
from ..engine.numbers.compositum import Compositum
from ..engine.numbers.cyclotomic import doubled_cosine
from ..engine.numbers.field import Number
from ..engine.numbers.roots import enclose
from .diagrams import components, path_diagram
from .orbits import rotated_images
from .products import uniform_polytope
from .root_systems import scaled, simple_roots


def snub(label: int) -> Polyhedron:
    """The images of a point under the rotations of the group ``[3, label]``, for 4 or 5.

    Let ``u``, ``v`` and ``w`` be twice its distances from the mirrors. A rotation by two mirrors at
    the angle ``pi/m`` moves it by the root of ``u*u + v*v + 2*u*v*cos(pi/m)``. All three are equal
    if ``u : v : w`` is ``x*x - 1 : 1 : x``, where ``x**3 - 2*x == 2*cos(pi/label)``.
    """
    diagram = path_diagram([3, label])
    [component] = components(diagram, diagram)
    roots = simple_roots(component)
    [[cosine]] = (roots[[1]] @ roots[[2]].transposed()).rows()  # negated
    field = Compositum()
    x = field.root([2 * cosine, *map(roots.field, (-2, 0, 1))], partial(_cubics_root, -2 * cosine))
    assert x is not None
    length = _square_root(field, (x * x - 1) ** 2 + x * x)
    x, generator, length = field.common([x, roots.field.generator, length])
    distances = [part / (2 * length) for part in (x * x - 1, length.field.one, x)]
    start = Matrix.from_rows(length.field, [distances], 3)
    return _hull(rotated_images(start, embedded_rows(roots, generator)).rows())


def _cubics_root(constant: Number, precision: int) -> acb:
    """The positive root of ``x**3 - 2*x == constant``, its only real one, by Cardano."""
    half = enclose(constant, precision) / 2
    cube_root = (half + (half * half - acb(8) / 27).sqrt()).root(3)
    return cube_root + 2 / (3 * cube_root)


def _square_root(field: Compositum, square: Number) -> Number:
    polynomial = [-square, square.field.zero, square.field.one]
    root = field.root(polynomial, lambda precision: enclose(square, precision).sqrt())
    assert root is not None
    return root


def antiprism(sides: int) -> Polyhedron:
    """Its vertices go round the last axis in steps of ``pi/sides``, up and down in turn.

    On a circle of radius ``r``, two steps span ``2*r*sin(pi/sides)``, which is to be 1. One step
    then spans ``1 / (2*cos(pi/(2*sides)))``, and the height makes up the rest of an edge.
    """
    order = math.lcm(4, 2 * sides)
    step, quarter = order // (2 * sides), order // 4
    half_radius = 1 / (2 * doubled_cosine(step - quarter, order))
    plane = [
        doubled_cosine(k - shift, order) * half_radius
        for k in range(0, order, step)
        for shift in (0, quarter)
    ]
    field = Compositum()
    top = _square_root(field, (1 - 1 / (2 + doubled_cosine(step, order))) / 4)
    top, *plane = field.common([top, *plane])
    return _hull([[*plane[2 * k : 2 * k + 2], top * (-1) ** k] for k in range(2 * sides)])


def snub_24_cell() -> Polyhedron:
    """The 600-cell without the vertices of an inscribed 24-cell: the rational multiples, in our
    coordinates, of its radius."""
    vertices = _vertices_of_the_600_cell()
    unit = scaled(vertices, (vertices.field.generator - 1) / 2)
    return _hull(vertices[np.asarray(unit.numerators[..., 1].any(axis=1))].rows())


def grand_antiprism() -> Polyhedron:
    """The 600-cell without two decagons: in the plane of an edge, and orthogonal to it."""
    vertices = _vertices_of_the_600_cell()
    first, *others = vertices.rows()
    neighbour = next(
        v for v in others if sum((a - b) ** 2 for a, b in zip(first, v, strict=True)) == 1
    )
    plane = Matrix.from_rows(vertices.field, [first, neighbour], 4)
    outside = [
        (vertices @ normals.transposed()).support().any(axis=1)
        for normals in (plane, elimination.kernel(plane))
    ]
    return _hull(vertices[np.flatnonzero(outside[0] & outside[1])].rows())


def _vertices_of_the_600_cell() -> Matrix:
    return uniform_polytope(path_diagram([3, 3, 5]), {0}).vertices.columns(slice(1, None))


def _hull(points: Sequence[Sequence[Number]]) -> Polyhedron:
    """Over the field that the coordinates generate."""
    numbers = list(dict.fromkeys(x for point in points for x in point))
    small = dict(zip(numbers, in_smallest_field(numbers), strict=True))
    field = small[numbers[0]].field
    rows = [[field.one, *map(small.__getitem__, point)] for point in points]
    return Polyhedron.from_generators(Matrix.from_rows(field, rows, len(rows[0])))
