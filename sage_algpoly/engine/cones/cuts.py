"""Linear forms against a cone: whether they cut it, and which faces they touch."""

import numpy as np
from numpy.typing import NDArray

from ..linear.matrix import Matrix
from ..linear.products import zero_products
from .cone import Cone
from .descriptions import System


def satisfy(generators: System, constraints: System, strictly: bool = False) -> bool:
    """Whether the constraints hold on the generators; the inequalities on the rays ``strictly``."""
    (rays, lines), (inequalities, equations) = generators, constraints
    return not constraints or not (
        ((rays @ inequalities.transposed()).signs() < int(strictly)).any()
        or (lines @ inequalities.transposed()).numerators.any()
        or (Matrix.stack(rays, lines) @ equations.transposed()).numerators.any()
    )


def minimal_generators(cone: Cone) -> System:
    return System(cone.rays.matrix, cone.lines.matrix)


def cut(cone: Cone, constraints: System) -> Cone:
    """The part of the cone that satisfies them."""
    own = System(cone.supports.matrix.primitive(), cone.equations.matrix)
    return Cone.from_constraints(*constraints.joined(own))


def has_supports(cone: Cone, forms: Matrix) -> bool:
    """Whether the forms are nowhere negative on the cone, and define all its facets."""
    faces = set(map(tuple, zero_products(forms, cone.rays.matrix)))
    is_valid = satisfy(minimal_generators(cone), System.of(forms))
    return is_valid and faces.issuperset(map(tuple, cone.incidence))


def maximal_faces(cone: Cone, forms: Matrix) -> tuple[list[int], NDArray[np.bool_]]:
    """Of forms that are nowhere negative: the first for each maximal face on which one vanishes,
    and for each form whether it vanishes on the whole cone."""
    on_faces = zero_products(forms, cone.rays.matrix)
    faces = list(map(frozenset, on_faces))
    maximal = [
        k
        for k, face in enumerate(faces)
        if not (face in faces[:k] or any(face < other for other in faces))
    ]
    return maximal, on_faces.sizes() == len(cone.rays)
