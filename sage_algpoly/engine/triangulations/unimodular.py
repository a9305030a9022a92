"""Triangulations of rational cones in which each simplex is a basis of the lattice.

A lattice point of the parallelepiped of a simplex lies inside one of its faces. Subdividing every
simplex around that face keeps them face to face, and multiplies each determinant by a coordinate
of the point, which is less than 1. So the process ends.
"""

from collections import defaultdict, deque

import numpy as np

from ..cones.cone import Cone
from ..cones.standard_form import standard_form
from ..numbers import integers
from ..numbers.integers import Integers
from ..runtime.budget import spend
from ..runtime.progress import Progress
from .inverses import flint_cost, inverted
from .subdivision import low_point
from .triangulation import Simplices, allowance, pulling_from_facets


def unimodular_triangulation(cone: Cone) -> tuple[Integers, Simplices]:
    """The generators, of which the first are the primitive extreme rays, and the simplices.

    Lines are divided out.
    """
    form = standard_form(cone)
    rays, rank = form.cone.rays.matrix.flat(), len(form.lift)
    first = pulling_from_facets(form.cone.incidence, rank)
    if not rank:
        return form.lifted(rays), first
    determinants = inverted(rays, first, largest=1).determinants.tolist()
    generators, complex_ = rays.tolist(), _Complex(rank)
    for simplex, determinant in zip(first.tolist(), determinants, strict=True):
        complex_.add(frozenset(simplex), determinant)
    with Progress("subdivisions") as progress:
        while complex_.waiting:
            if (waiting := complex_.waiting.popleft()) in complex_.determinants:
                spend(10 * flint_cost(rank))
                square = integers.array([generators[k] for k in sorted(waiting)])
                point, size = low_point(square)
                face = {k: q for k, q in zip(sorted(waiting), point.tolist(), strict=True) if q}
                complex_.subdivide(face, size, len(generators))
                generators.append([x // size for x in integers.long_dot(point, square).tolist()])
                progress.advance()
    simplices = np.array(sorted(map(sorted, complex_.determinants)), dtype=np.int32)
    return form.lifted(integers.array(generators)), simplices


class _Complex:
    """Simplices with their determinants. Those above 1 are ``waiting``."""

    def __init__(self, rank: int) -> None:
        self.determinants: dict[frozenset[int], int] = {}
        self.waiting: deque[frozenset[int]] = deque()
        self._stars: dict[int, set[frozenset[int]]] = defaultdict(set)
        self._room = allowance(300 + 150 * rank)

    def add(self, simplex: frozenset[int], determinant: int) -> None:
        self._room.take(1)
        self.determinants[simplex] = determinant
        for generator in simplex:
            self._stars[generator].add(simplex)
        if determinant > 1:
            self.waiting.append(simplex)

    def subdivide(self, coordinates: dict[int, int], denominator: int, name: int) -> None:
        """At the point with these positive coordinates in the generators of a face."""
        stars = sorted((self._stars[generator] for generator in coordinates), key=len)
        for simplex in sorted(set.intersection(*stars), key=sorted):
            spend(500 * len(coordinates) * len(simplex))
            self._room.take(-1)
            determinant = self.determinants.pop(simplex)
            for generator in simplex:
                self._stars[generator].remove(simplex)
            for generator, q in coordinates.items():
                self.add(simplex - {generator} | {name}, determinant * q // denominator)
