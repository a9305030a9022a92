"""The Hilbert basis of a rational cone, and the generators of the lattice points of a polyhedron.

Modulo its units, the monoid of a cone's lattice points has one minimal set of generators: its
irreducible elements. Those of level 1 generate the lattice points of the polyhedron, as a module
over those of level 0.

Either of two methods can be faster than the other by any factor, and no formula tells which. So
they take turns, by counted work. The basis is unique, so the winner leaves no trace in it.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..cones.cone import Cone
from ..cones.polyhedron import Polyhedron
from ..numbers.integers import Integers
from ..points.integer_hull import integer_hull
from ..points.lattice_points import lattice_points
from ..points.levels import Level
from ..runtime import memory
from ..runtime.budget import spend
from ..runtime.progress import Progress
from ..runtime.workers import Workers
from .candidates import Candidates
from .covering import Covering
from .halving import Method, by_halving
from .plane import plane_basis
from .reduction import Order
from .standard import level_of, levels, lifted, rational_form, rays_of, supports_of

PILE_ENTRIES = 1 << 19  # of the candidates that may wait to be reduced, or as many as were kept


class Generators(NamedTuple):
    """Each lattice point of a polyhedron is one of the ``points``, plus a sum from the Hilbert
    basis of the ``recession`` cone, plus an integral combination of the ``units``."""

    points: Integers
    recession: Integers
    units: Integers


def hilbert_basis(cone: Cone) -> Integers:
    """Modulo the units, in lexicographic order. Level and grading are ignored."""
    form = rational_form(replace(cone, level=None, grading=None))
    return lifted(form, standard_basis(form.cone))


def module_generators(cone: Cone) -> tuple[Integers, Integers]:
    """The elements of the Hilbert basis that have level 1, and those of level 0."""
    form = rational_form(replace(cone, grading=None))
    basis = standard_basis(form.cone)
    is_point = levels(basis, level_of(form.cone)) == 1
    return lifted(form, basis[is_point]), lifted(form, basis[~is_point])


def lattice_point_generators(polyhedron: Polyhedron) -> Generators:
    """For a polyhedron over any field, whose recession cone is rational.

    An irrational one has the same lattice points as its integer hull, which is rational.
    """
    if polyhedron.is_bounded():
        points = lattice_points(polyhedron)
        return Generators(points, points[:0], points[:0])
    cone, lines = polyhedron.cone, polyhedron.lines.matrix
    if not all(rows.is_rational() for rows in (polyhedron.generators.matrix, lines)):
        hull = integer_hull(polyhedron)
        far = Cone.from_generators(polyhedron.rays, lines, cone.level)
        cone = hull.cone if hull.n_vertices else far
    parts = *module_generators(cone), rational_form(cone).units
    return Generators(*(part[:, 1:] for part in parts))


def standard_basis(cone: Cone) -> Integers:
    """For a cone in standard form, in no order. With a level, the elements up to level 1."""
    rays, level = rays_of(cone), level_of(cone)
    if level is not None and not level.any():
        cone, level = replace(cone, level=None), None
    if not len(rays):
        return rays
    if level is None and cone.ambient_dim <= 2:
        return plane_basis(rays) if len(rays) == 2 else rays
    if level is not None and cone.is_vertex().all():
        return Level(cone).points().numerators[..., 0]
    with Workers() as workers, Progress("Hilbert basis") as progress:
        rival = _Rival(by_halving(supports_of(cone), level, workers), progress)
        candidates = Candidates(Covering(cone, rays), level, rival.keep_pace, workers)
        try:
            if len(cone.supports) <= len(rays):
                rival.catch_up(candidates.expected_steps())
            return reduced(candidates, Order(cone, workers), progress)
        except _Overtaken as result:
            return result.basis


def reduced(candidates: Candidates, order: Order, progress: Progress) -> Integers:
    """Candidates are reduced as they pile up. That never drops an irreducible one."""
    pile, waiting = [], 0
    for points in candidates.for_basis():
        pile.append(points)
        waiting += points.size
        progress.advance(len(points))
        if waiting > max(PILE_ENTRIES, 2 * pile[0].size):
            memory.require(40 * (pile[0].size + waiting), "reducing the lattice points")
            pile, waiting = [order.irreducible(np.vstack(pile))], 0
    return order.irreducible(np.vstack(pile))


class _Overtaken(Exception):
    def __init__(self, basis: Integers) -> None:
        self.basis = basis


class _Rival:
    """Lets a method do a share of the work of another, and raises ``_Overtaken`` if it ends."""

    SHARE = 3

    def __init__(self, method: Method, progress: Progress) -> None:
        self._method: Method | None = method
        self._progress, self._own, self._other = progress, 0, 0

    def keep_pace(self, steps: int) -> None:
        self._other += steps
        self.catch_up(self._other)
        self._progress.keep_watch()
        spend(steps)

    def catch_up(self, steps: int) -> None:
        while self._method is not None and self.SHARE * self._own < steps:
            try:
                taken = next(self._method)
            except StopIteration as end:
                raise _Overtaken(end.value) from None
            except OverflowError:
                self._method = None
            else:
                self._own += taken
                self._progress.keep_watch()
                if self.SHARE * self._own < steps:
                    spend(taken)
