"""Two reasons to start the insertion afresh: needless rows, and a better order.

**Sifting.** A redundant row may well cut the cone of the rows before it, and make rays that later
rows must remove again. Linear programs find such rows. They also find those that vanish on
the whole cone, which then cut the space down before any ray is made.

**Flags.** Seen as points, the rows are placed best face by face, so that the hulls on the way are
pyramids over faces of the last. The lexicographic order does that if large facets lie along the
coordinate hyperplanes. In other coordinates, such facets are found among random extreme rays.
"""

from contextlib import suppress
from functools import partial
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from ..linear import elimination
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..numbers.field import RATIONALS
from ..programs.redundancy import Redundancy
from ..runtime.budget import OverBudget, budget
from . import insertion
from .extremes import random_rays, work_of_a_program
from .reduction import Reduction, work_of_reducing
from .systems import TAKE_OVER, Attempt, ExtremeRays, Solver, System

Indices = NDArray[np.int64]

LARGE_FACET = 32  # one that holds a row in so many makes the scan better than the walk
TELLING_DRAWS = 3  # simple rays, after which no large facets are expected


def by_sifting(system: System, solve: Solver) -> Attempt:
    rows, _ = system.smallest_rows
    redundancy, steps = Redundancy(rows), 2 * work_of_a_program(rows)
    while True:
        yield steps
        with suppress(OverBudget), budget(steps):
            irredundant, implicit = redundancy.irredundant, redundancy.implicit
            break
        steps *= 3
    kept = np.union1d(irredundant, np.arange(int(system.is_pinned)))
    is_used = np.count_nonzero(rows.support(), axis=1) > 0
    if np.count_nonzero(is_used[kept]) == np.count_nonzero(is_used):
        return None
    span = elimination.kernel(rows[implicit]) if len(implicit) else None
    inside = rows[kept] if span is None else rows[kept] @ span.transposed()
    sifted = Reduction(inside, span, rows[kept], system.is_pinned)
    return (yield from _take_over(system, sifted, kept, implicit[is_used[implicit]], solve))


def by_flags(system: System, solve: Solver) -> Attempt:
    rows, _ = system.smallest_rows
    to_beat = len(rows) // LARGE_FACET if system.walk else _first_facet(system)
    if system.walk:  # its order is random, so the lexicographic one has not had its chance
        if system.dim <= max(insertion.WALK_FROM):
            return None
        if rays := (yield from _in_order(system, rows, to_beat, solve)):
            return rays
    yield (work := work_of_a_program(rows))
    facets = []
    for facet in islice(random_rays(rows), 2 * system.dim):
        facets.append(facet)
        if len(facets) == TELLING_DRAWS and max(map(len, facets)) <= system.dim:
            return None
        yield work
    if not facets:
        return ExtremeRays.none(system)
    is_off = ~_flag_first(Incidence.from_sets(facets, len(rows)).mask()).T
    keys = Matrix.from_integers(RATIONALS, is_off.astype(np.int64))
    return (yield from _in_order(system, keys, to_beat, solve))


def _in_order(system: System, keys: Matrix, to_beat: int, solve: Solver) -> Attempt:
    """Take over in the order of these keys, if that starts with a facet of more rows."""
    rows, _ = system.smallest_rows
    yield work_of_reducing(rows)
    ordered = Reduction(rows, keys=keys, pin_first=system.is_pinned, may_walk=False)
    if _first_facet(ordered.system) <= to_beat:
        return None
    everything = np.arange(len(rows))
    return (yield from _take_over(system, ordered, everything, everything[:0], solve))


def _flag_first(facets: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """Sort the facets so that each cuts the largest proper face from the meet of those before."""
    face, waiting, order = np.ones(facets.shape[1], dtype=bool), list(range(len(facets))), []
    while waiting:
        sizes = (facets[waiting] & face).sum(axis=1)
        order.append(waiting.pop(int(np.where(sizes < face.sum(), sizes, -1).argmax())))
        if (smaller := face & facets[order[-1]]).any():
            face = smaller
    return facets[order]


def _first_facet(system: System) -> int:
    """How many rows past the basis come before the first that needs the last row of the basis."""
    needs_last = system.coordinates[system.dim :].columns([system.dim - 1]).support()[:, 0]
    return int(np.append(needs_last, True).argmax())


def _take_over(
    system: System, fresh: Reduction, kept: Indices, implicit: Indices, solve: Solver
) -> Attempt:
    """Solve the reduction of the kept rows. Every ray lies on the implicit ones too."""
    yield TAKE_OVER
    rays = yield from solve(fresh.system)
    names = kept[fresh.order][rays.inserted]
    inserted = np.union1d(names, implicit)
    incidence = rays.incidence.restricted(rays.inserted)
    if len(implicit):
        ends, extra = incidence.offsets[1:], np.arange(len(names), len(inserted))
        members = np.insert(incidence.members, ends.repeat(len(extra)), np.tile(extra, len(ends)))
        incidence = Incidence.from_sizes(incidence.sizes() + len(extra), members, len(inserted))
    incidence = incidence.restricted(np.argsort(np.append(names, implicit)))
    members = inserted.astype(np.int32)[incidence.members]
    return ExtremeRays(
        Incidence(incidence.offsets, members, len(system.rows)),
        inserted.tolist(),
        [],
        partial(fresh.vectors, rays),
        in_basis=system.smallest_rows[1],
    )
