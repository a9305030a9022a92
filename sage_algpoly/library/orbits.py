"""Wythoff's construction for a connected Coxeter diagram, with no hull to compute.

The first vertex lies on the mirrors of the plain nodes, and at distance 1/2 from those of the
ringed ones. So every edge, which joins a vertex to a mirror image, has length 1.

The faces of such a polytope are known (Coxeter, *Wythoff's construction for uniform polytopes*,
1935). Up to symmetry, those of dimension ``k`` are the orbits of the first vertex under ``k`` of
the mirrors, such that each component of their diagram has a ring. So a node gives facets if every
component has a ring once that node is deleted. Their normal lies on all the other mirrors.
"""

import math
from collections.abc import Callable, Collection
from typing import NamedTuple

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from ..engine.linear.elimination import inverse
from ..engine.linear.matrix import Matrix
from ..engine.numbers.cyclotomic import doubled_cosine, real_cyclotomic
from ..engine.numbers.field import RATIONALS, Number
from ..engine.numbers.integers import BATCH
from ..engine.runtime.progress import Progress
from ..engine.runtime.workers import watched_spans
from .diagrams import Component, Diagram, components
from .root_systems import HALF, scaled, simple_roots


class Shape(NamedTuple):
    """A polytope around the origin. Its facets are ``y.x <= 1``, for the ``polar_vertices`` y."""

    vertices: Matrix
    polar_vertices: Callable[[], Matrix]


def facet_nodes(diagram: Diagram, component: Component, rings: Collection[int]) -> list[int]:
    """The nodes that give an orbit of facets each."""
    nodes = set(component.nodes)
    return [
        node
        for node in component.nodes
        if all(set(rings) & set(part.nodes) for part in components(diagram, nodes - {node}))
    ]


def shape(diagram: Diagram, component: Component, rings: Collection[int]) -> Shape:
    """The uniform polytope of a component with some rings, over the field that it needs."""
    ringed = [node in rings for node in component.nodes]
    if component.letter == "I":
        vertices, polar_vertices = _polygon(component.label * sum(ringed))
    else:
        facets = [component.nodes.index(node) for node in facet_nodes(diagram, component, rings)]
        vertices, polar_vertices = _kaleidoscope(simple_roots(component), ringed, facets)
    if vertices.is_rational():
        return Shape(vertices.over(RATIONALS), lambda: polar_vertices().over(RATIONALS))
    return Shape(vertices, polar_vertices)


def _polygon(sides: int) -> Shape:
    """The regular polygon with a horizontal edge on top, clockwise from the end of that edge."""
    order = math.lcm(4, sides)
    field, step = real_cyclotomic(order), order // sides

    def sine(k: int) -> Number:
        """Of ``2*pi*k/order``."""
        return doubled_cosine(k - order // 4, order) * HALF

    def cotangent(k: int) -> Number:
        """Of ``pi*k/order``, by a finite Fourier sum, since division is slow in a high degree."""
        return sum((sine(j * k) * j for j in range(order)), field.zero) * fmpq(-2, order)

    normals = [(sine(k), sine(k + order // 4)) for k in range(0, order, step)]
    vertices = [(field(HALF), cotangent(step) * HALF)]
    for s, c in normals[1:]:
        x, y = vertices[-1]
        vertices.append((x + c, y - s))

    def polar_vertices() -> Matrix:
        reciprocal_apothem = 2 * cotangent(order // 2 - step)
        return Matrix.from_rows(field, ([reciprocal_apothem * t for t in n] for n in normals), 2)

    return Shape(Matrix.from_rows(field, vertices, 2), polar_vertices)


def _kaleidoscope(roots: Matrix, ringed: list[bool], facets: list[int]) -> Shape:
    """Points are found by their distances from the mirrors, and then made Cartesian."""
    field, rank = roots.field, len(roots)
    gram = (roots @ roots.transposed()).reduced()
    dual_gram = inverse(gram)
    weights = (dual_gram @ roots).reduced()  # the basis that is dual to the roots
    first = Matrix.from_rows(field, [[HALF if ring else 0 for ring in ringed]], rank)

    def polar_vertices() -> Matrix:
        [heights] = (first @ dual_gram).rows()  # the inner products of the weights with the vertex
        starts = (scaled(Matrix.identity(field, rank)[[i]], 1 / heights[i]) for i in facets)
        return Matrix.stack(*(_orbit(start, gram, weights) for start in starts))

    return Shape(_orbit(first, gram, weights), polar_vertices)


def rotated_images(start: Matrix, roots: Matrix) -> Matrix:
    """The orbit under the rotations of the point with these positive distances from the mirrors."""
    gram = (roots @ roots.transposed()).reduced()
    return Matrix.stack(*_levels(start, gram, (inverse(gram) @ roots).reduced())[::2])


def _orbit(start: Matrix, gram: Matrix, weights: Matrix) -> Matrix:
    return Matrix.stack(*_levels(start, gram, weights))


def _levels(start: Matrix, gram: Matrix, weights: Matrix) -> list[Matrix]:
    """The orbit of a point whose distances from the mirrors are not negative, by the number of
    reflections that lead to each image.

    Every other point of the orbit lies behind some mirror, and its image in the first such mirror
    is one step closer to the start. This makes the orbit a tree, so each point is reached once.
    """
    doubled = gram + gram
    level, signs, found = start, start.signs(), []
    with Progress("orbit") as progress:
        while len(level):
            found.append((level @ weights).reduced())
            children = []
            for span in watched_spans(len(level), BATCH // len(gram)):
                children += [
                    _children(level[span], signs[span], doubled, i) for i in range(len(gram))
                ]
            progress.advance(len(level))
            level = Matrix.stack(*(points for points, _ in children))
            signs = np.concatenate([part for _, part in children])
    return found


def _children(
    points: Matrix, signs: NDArray[np.int64], doubled_gram: Matrix, mirror: int
) -> tuple[Matrix, NDArray[np.int64]]:
    """The images of the points for which this mirror is the first that they lie behind, and the
    signs of their distances. A reflection changes those only from its own and adjacent mirrors."""
    shift = doubled_gram[[mirror]]
    changing = shift.support()[0]
    stuck = ((signs[:, :mirror] < 0) & ~changing[:mirror]).any(axis=1)
    chosen = (signs[:, mirror] > 0) & ~stuck
    points, signs = points[chosen], signs[chosen]
    if not len(points):
        return points, signs
    images = points - points.columns([mirror]) @ shift
    signs[:, changing] = images.columns(changing).signs()
    first = (signs[:, :mirror] >= 0).all(axis=1)
    return images[first], signs[first]
