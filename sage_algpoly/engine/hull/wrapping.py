"""Gift wrapping: finds the extreme rays by following the edges between them.

The graph of a pointed cone is connected. So all rays are found once a linear program has given the
first, and each edge at a known ray is known at both its ends. An edge that is known at one end
alone is followed by a ratio test, and leads to a new ray. No cone is built on the way.

The edges at a *simple* ray, which lies on just ``dim - 1`` rows, each leave one of these. The edges
at any other are the extreme rays of the smaller system of the rows on it.
"""

from array import array
from collections.abc import Generator
from functools import partial

import numpy as np

from ..kernels.ratio_test import other_end
from ..linear.incidence import Incidence
from . import hard_signs
from .extremes import random_rays, work_of_a_program
from .reduction import Reduction, work_of_reducing
from .systems import Attempt, ExtremeRays, Solver, System, exact_rays

FIRST_LENGTH = 3  # of long numbers, in digits


def by_wrapping(system: System, solve: Solver) -> Attempt:
    rows, in_basis = system.smallest_rows
    yield work_of_a_program(rows) + 1000 * rows.numerators.size
    first = next(random_rays(rows), None)
    if first is None:
        return ExtremeRays.none(system)
    graph = _Graph(system, solve)
    if not (yield from graph.add(first)):
        raise ArithmeticError("a linear program has ended at no vertex")
    for length in hard_signs.lengths(system.dim, FIRST_LENGTH):
        if (yield from graph.complete(length)):
            incidence = Incidence.from_sizes(graph.sizes, np.array(graph.members), len(rows))
            bases = np.array(graph.bases).reshape(len(incidence), system.dim - 1)
            vectors = partial(exact_rays, rows, bases)
            return ExtremeRays(incidence, graph.inserted, [], vectors, in_basis)
    return None


class _Graph:
    """The rays that are known. Sets of rows are integers, with a bit for each row met so far."""

    def __init__(self, system: System, solve: Solver) -> None:
        rows, coordinates = system.smallest_rows[0], system.small_coordinates
        self._rows, self._solve = rows, solve
        sparser = min(rows, coordinates, key=lambda matrix: np.count_nonzero(matrix.support()))
        self._fixed = hard_signs.fixed_rows(sparser)
        is_used = rows.support().any(axis=1)
        self.inserted = np.flatnonzero(is_used).tolist()
        self._zero = np.flatnonzero(~is_used).tolist()  # it would make each ray degenerate
        self._bits: dict[int, int] = {}
        self._names: list[int] = []  # the row of each bit
        self._known: set[int] = set()
        #: for each edge with one known end: rows of rank ``dim - 2`` on it, and more on that end
        self._open: dict[int, int] = {}
        self.sizes, self.members, self.bases = array("i"), array("i"), array("i")

    def complete(self, length: int) -> Generator[int, None, bool]:
        """Follow the open edges. Return False when numbers of this length prove too short."""
        while self._open:
            edge, end = self._open.popitem()
            before, left = self._fixed.work, self._names[(end & ~edge).bit_length() - 1]
            found = other_end(self._fixed, self._listed(edge), left, length)
            yield 5000 + 300 * self._fixed.dim + self._fixed.work - before
            if found is None or not (yield from self.add(found)):
                self._open[edge] = end
                return False
            self._open.pop(edge, None)
        return True

    def add(self, rows: list[int]) -> Generator[int, None, bool]:
        """Add the ray on which all other rows are positive. Return False unless these all vanish
        on it. That is so if they have the rank ``dim - 1``, as that many of them are known to."""
        rows = [row for row in rows if row not in self._zero]
        bits = list(map(self._bit, rows))
        ray, rank = sum(bits), self._fixed.dim - 1
        if ray in self._known:
            return True
        if len(rows) == rank:
            basis, end, edges = rows, ray, [ray - bit for bit in bits]
        else:
            yield work_of_reducing(on_ray := self._rows[rows])
            figure = Reduction(on_ray)
            if figure.system.dim != rank:
                return False
            rays, order = (yield from self._solve(figure.system)), figure.order.tolist()
            yield 100 * len(rays.incidence.members)
            basis, bits = sorted(rows[k] for k in order[:rank]), [bits[k] for k in order]
            end = sum(bits[k] for k in rays.inserted)
            edges = [sum(bits[k] for k in edge) for edge in rays.incidence]
        self._known.add(ray)
        self.sizes.append(len(rows))
        self.members.extend(rows)
        self.bases.extend(basis)
        # The two ends may name an edge by different rows. It is then followed to a known ray.
        for edge in edges:
            if self._open.pop(edge, None) is None:
                self._open[edge] = end
        return True

    def _bit(self, row: int) -> int:
        if row not in self._bits:
            self._bits[row] = 1 << len(self._names)
            self._names.append(row)
        return self._bits[row]

    def _listed(self, bits: int) -> list[int]:
        rows = []
        while bits:
            place = bits.bit_length() - 1
            rows.append(self._names[place])
            bits ^= 1 << place
        return sorted(rows)
