"""The Hilbert basis of a rational cone, and the generators of the lattice points of a polyhedron.

Modulo its units, the monoid of a cone's lattice points has one minimal set of generators: its
irreducible elements. Those of level 1 generate the lattice points of the polyhedron, as a module
over those of level 0.

Either of two methods can be faster than the other by any factor, and no formula tells which. So
they take turns, by counted work. The basis is unique, so the winner leaves no trace in it.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..cones.cone import Cone
from ..cones.polyhedron import Polyhedron
from ..cones.standard_form import StandardForm, rays_of, supports_of
from ..numbers.integers import Integers
from ..points.integer_hull import integer_hull
from ..points.lattice_points import lattice_points
from ..points.levels import Level
from ..runtime import memory
from ..runtime.budget import OverBudget, budget, spend, steps_left
from ..runtime.progress import Progress
from ..runtime.workers import Workers
from .candidates import Candidates
from .covering import Covering
from .halving import Method, by_halving
from .plane import plane_basis
from .reduction import Order
from .standard import bare_form, level_of, levels, lifted, rational_form

FIRST_HULL_STEPS = 200_000_000
PILE_ENTRIES = 1 << 16  # of the candidates that may wait to be reduced, or as many as were kept


class Generators(NamedTuple):
    """Each lattice point of a polyhedron is one of the ``points``, plus a sum from the Hilbert
    basis of the ``recession`` cone, plus an integral combination of the ``units``."""

    points: Integers
    recession: Integers
    units: Integers


def hilbert_basis(cone: Cone) -> Integers:
    """Modulo the units, in lexicographic order. Level and grading are ignored."""
    form = bare_form(cone)
    return lifted(form, standard_basis(form.cone))


def module_generators(cone: Cone) -> tuple[Integers, Integers]:
    """The elements of the Hilbert basis that have level 1, and those of level 0."""
    return _by_level(rational_form(replace(cone, grading=None)))


def lattice_point_generators(polyhedron: Polyhedron) -> Generators:
    """For a polyhedron over any field, whose recession cone is rational.

    An irrational one has the same lattice points as its integer hull, which is rational.
    """
    if polyhedron.is_bounded():
        points = lattice_points(polyhedron)
        return Generators(points, points[:0], points[:0])
    try:
        form = rational_form(polyhedron.cone)
    except ValueError:  # it is irrational
        hull, lines = integer_hull(polyhedron), polyhedron.lines.matrix
        far = Cone.from_generators(polyhedron.rays, lines, polyhedron.cone.level)
        form = rational_form(far if hull.is_empty() else hull.cone)
    return Generators(*(part[:, 1:] for part in (*_by_level(form), form.units)))


def _by_level(form: StandardForm) -> tuple[Integers, Integers]:
    basis = standard_basis(form.cone)
    is_point = levels(basis, level_of(form.cone)) == 1
    return lifted(form, basis[is_point]), lifted(form, basis[~is_point])


def standard_basis(cone: Cone) -> Integers:
    """For a cone in standard form, in no order. With a level, the elements up to level 1."""
    if (level := level_of(cone)) is not None and not level.any():
        cone, level = replace(cone, level=None), None
    if level is None and cone.ambient_dim <= 2:
        return plane_basis(rays_of(cone)) if cone.ambient_dim == 2 else rays_of(cone)
    with Workers() as workers, Progress("Hilbert basis") as progress:
        rival = _Rival(supports_of(cone), level, workers, progress)
        try:
            rays = _rays(cone, rival)
            if level is not None and cone.is_vertex().all():
                return Level(cone).points().numerators[..., 0]
            covering = Covering(cone, rays)
            if len(cone.supports) <= len(rays):  # then the rival is the favourite, and goes ahead
                rival.catch_up(covering.expected_steps())
            candidates = Candidates(covering, level, rival.keep_pace, workers)
            return _reduced(candidates, Order(cone, workers), progress)
        except _Overtaken as result:
            return result.basis


def _rays(cone: Cone, rival: _Rival) -> Integers:
    """A polyhedron can have far more vertices than generators, so its hull is part of the race."""
    steps = FIRST_HULL_STEPS
    while steps < steps_left():
        with suppress(OverBudget), budget(steps):
            return rays_of(cone)
        rival.catch_up(steps := 4 * steps)
    return rays_of(cone)


def _reduced(candidates: Candidates, order: Order, progress: Progress) -> Integers:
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
    """Lets halving do a share of the work of the other method. Raises ``_Overtaken`` if it ends.

    The more inequalities are left after the first basis, the less it is favoured.
    """

    HANDICAP = 0.25

    def __init__(
        self, supports: Integers, level: Integers | None, workers: Workers, progress: Progress
    ) -> None:
        self._method: Method | None = by_halving(supports, level, workers)
        self._weight = self.HANDICAP * (8 + len(supports) - supports.shape[1])
        self._progress, self._own, self._other = progress, 0, 0

    def keep_pace(self, steps: int) -> None:
        self._other += steps
        self.catch_up(self._other)
        self._progress.keep_watch()
        spend(steps)

    def catch_up(self, steps: int) -> None:
        while self._method is not None and self._weight * self._own < steps:
            try:
                taken = next(self._method)
            except StopIteration as end:
                raise _Overtaken(end.value) from None
            except OverflowError:
                self._method = None
            else:
                self._own += taken
                self._progress.keep_watch()
                if self._weight * self._own < steps:
                    spend(taken)  # else they may have been announced, and never be done
