"""Monomial ideals, given by the exponents of their generators as rows.

The *Newton polyhedron* is the hull of the exponents plus the positive orthant. Its lattice points
are the exponents of the integral closure.
"""

import numpy as np

from ..cones.polyhedron import Polyhedron
from ..linear.lattices import identity
from ..linear.matrix import Matrix
from ..measures.volume import lattice_volume
from ..numbers import integers
from ..numbers.field import RATIONALS
from ..numbers.integers import Integers
from .hilbert_bases import lattice_point_generators


def integral_closure(exponents: Integers) -> Integers:
    """The exponents of its minimal generators, in lexicographic order."""
    if not len(exponents):
        return exponents
    return lattice_point_generators(_hull(exponents, identity(exponents.shape[1]))).points


def is_primary(exponents: Integers) -> bool:
    """Whether the ideal is proper, and holds a power of each variable."""
    used = exponents != 0
    counts = used.sum(axis=1)
    return bool(counts.all() and used[counts == 1].any(axis=0).all())


def multiplicity(exponents: Integers) -> int:
    """Of a primary ideal: the lattice volume of the orthant outside the Newton polyhedron.

    That part lies in the simplex up to the largest degree of a generator. The rest of the simplex
    is the hull of the exponents and of its own far facet.
    """
    if not (size := exponents.shape[1]):
        return 1  # the zero ideal of a field
    degree = int(integers.total(exponents, 1).max())
    far = integers.multiply(identity(size), integers.array([degree]))
    rest = _hull(np.vstack([exponents, far]), far[:0])
    return degree**size - (int(lattice_volume(rest).polynomial[0]) if rest.dim == size else 0)


def _hull(points: Integers, rays: Integers) -> Polyhedron:
    rows = np.vstack([np.insert(points, 0, 1, axis=1), np.insert(rays, 0, 0, axis=1)])
    return Polyhedron.from_generators(Matrix.from_integers(RATIONALS, rows))
