"""Tasks in a form that any process can do: they carry the whole cone, and rely on no other."""

import pickle
import zlib
from functools import lru_cache

import numpy as np
from flint import fmpq, fmpq_poly

from ...linear.matrix import Matrix
from ...numbers.field import Field
from .neighbours import Facet, Outcome, SymmetricCone

CONES_KEPT = 32  # by a worker, for the tasks to come


def message_of(cone: SymmetricCone) -> bytes:
    rays, field = cone.rays, cone.rays.field
    polynomial = [(int(c.p), int(c.q)) for c in field.polynomial.coeffs()]
    numbers = polynomial, field.index, rays.numerators, rays.denominators
    return zlib.compress(pickle.dumps((*numbers, cone.generators.astype(np.int32), cone.order)))


@lru_cache(maxsize=CONES_KEPT)
def _cone(message: bytes) -> SymmetricCone:
    polynomial, index, *rays, generators, order = pickle.loads(zlib.decompress(message))
    field = Field(fmpq_poly([fmpq(*c) for c in polynomial]), index)
    return SymmetricCone(Matrix(field, *rays), generators, order)


def perform(message: bytes, facets: list[Facet]) -> Outcome:
    """The orbits of the neighbours of these facets. This is what an executor runs."""
    return _cone(message).neighbours(facets)
