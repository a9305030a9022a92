"""Compares the monoid of some lattice points with the monoid of all lattice points of their cone.

A lattice point of which no generator is a summand is a minimal generator of the larger monoid, as a
module over the smaller. It lies in a parallelepiped of any triangulation by the generators. And if
0 is the only one, subtracting generators takes every point to 0, so the two monoids are equal.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from ..cones.cone import Cone
from ..cones.polyhedron import Polyhedron
from ..cones.standard_form import rays_of
from ..linear.distinct import distinct_directions, distinct_rows
from ..linear.lattices import Lattice
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.field import RATIONALS
from ..numbers.integers import Integers
from ..runtime import memory
from ..runtime.budget import spend
from ..runtime.progress import Progress
from ..runtime.workers import Workers
from .candidates import Candidates
from .covering import Covering
from .hilbert_bases import hilbert_basis, lattice_point_generators
from .reduction import Order
from .standard import bare_form, level_of, levels, lifted, projected, rational_form


def normalization(generators: Integers, lattice: Lattice | None = None) -> Integers:
    """The Hilbert basis of their cone; by default, in the lattice that they span."""
    if lattice is not None:
        lattice.coordinates(generators)  # refuses one that lies outside
    cone = Cone.from_generators(Matrix.from_integers(RATIONALS, generators))
    return hilbert_basis(replace(cone, sublattice=lattice or Lattice.generated_by(generators)))


def unit_group_index(cone: Cone, generators: Integers) -> int:
    """The index of the units that the generators give, in the group of all units."""
    form = bare_form(cone)
    own = Lattice.generated_by(generators[(projected(form, generators) == 0).all(axis=1)])
    return own.index() // Lattice(form.units).index() if own.rank else 1


def hole(cone: Cone, generators: Integers) -> Integers | None:
    """The first lattice point to be found that is no sum of the generators, if there is one.

    They are lattice points of the cone, and generate its lines as a cone. A level is ignored.
    """
    form = bare_form(cone)
    images = projected(form, generators)
    is_unit = (images == 0).all(axis=1)
    if len(form.units):
        missing = form.units[~Lattice.generated_by(generators[is_unit]).holds(form.units)]
        if len(missing):
            return missing[0]
    if not form.cone.ambient_dim:
        return None
    images = images[~is_unit]
    known = set(map(tuple, images.tolist()))
    with _search(form.cone, rays_of(form.cone)) as (candidates, order):
        for points in candidates.for_basis():
            points = points[distinct_rows(points).firsts]
            new = points[[point not in known for point in map(tuple, points.tolist())]]
            if len(new) and len(holes := order.without_summand(new, images)):
                return lifted(form, holes[[order.degrees(holes).argmin()]])[0]
    return None


def generators_over(cone: Cone, generators: Integers) -> Integers:
    """The minimal generators of the cone's lattice points over the monoid of these, which generate
    the cone. With a level: of the points of level 1, over the generators of level 0."""
    form = rational_form(replace(cone, grading=None))
    rays, level, images = rays_of(form.cone), level_of(form.cone), projected(form, generators)
    images = images[(images != 0).any(axis=1) & (levels(images, level) == 0)]
    found = [images, np.zeros((1, form.cone.ambient_dim), dtype=np.int64)]
    if not len(rays):
        return lifted(form, found[1] if level is None else rays)
    with _search(form.cone, _shortest_on(rays, images)) as (candidates, order):
        for points in candidates.all_points():
            memory.require(4 * sum(part.nbytes for part in found), "the module generators")
            found.append(order.without_summand(points, images))
        points = _distinct_after(np.vstack(found), len(images))
        if level is not None:  # a point may be a vertex plus a point of level 0
            vertices, heights = rays[levels(rays, level) == 1], levels(points, level)
            sums = integers.add(vertices[:, None], points[heights == 0]).reshape(-1, len(level))
            found = [points[heights == 1], order.without_summand(sums, images)]
            points = _distinct_after(np.vstack(found), 0)
    return lifted(form, points)


def _distinct_after(points: Integers, count: int) -> Integers:
    """The distinct points that are not among the first ones."""
    firsts = distinct_rows(points).firsts
    return points[firsts[firsts >= count]]


def _shortest_on(rays: Integers, generators: Integers) -> Integers:
    """For each primitive ray, the shortest generator on it, or else itself."""
    both = np.vstack([generators[np.argsort(integers.contents(generators), kind="stable")], rays])
    firsts, labels = distinct_directions(Matrix.from_integers(RATIONALS, both))
    return both[firsts[labels[len(generators) :]]]


@contextmanager
def _search(cone: Cone, rays: Integers) -> Iterator[tuple[Candidates, Order]]:
    with Workers() as workers, Progress("lattice points") as progress:

        def meter(steps: int) -> None:
            spend(steps)
            progress.keep_watch()

        covering = Covering(cone, rays)
        yield Candidates(covering, level_of(cone), meter, workers), Order(cone, workers)


def polyhedron_hole(polyhedron: Polyhedron) -> Integers | None:
    """A row ``(k, x)`` with a lattice point ``x`` of the dilate by ``k`` that is no sum of ``k``
    lattice points of the rational polyhedron, if there is one."""
    form = rational_form(polyhedron.cone)
    rays = form.lifted(rays_of(form.cone))
    if (rays[:, 0] > 1).any():  # a multiple of a vertex is the sum of no other points
        return rays[(rays[:, 0] > 1).argmax()]
    if form.cone.ambient_dim <= 3 and polyhedron.is_bounded():
        return None  # a lattice polygon has a unimodular triangulation
    points, recession, units = lattice_point_generators(polyhedron)
    directions = np.vstack([recession, units, -units])
    rows = [np.insert(points, 0, 1, axis=1), np.insert(directions, 0, 0, axis=1)]
    return hole(polyhedron.cone, np.vstack(rows))
