"""Leaves faces out of a cone, by inclusion and exclusion."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from ..cones.cone import Cone
from ..cones.standard_form import StandardForm, rays_of, standard_form
from ..linear.matrix import Matrix
from ..runtime import memory
from ..runtime.budget import spend


def inclusion_exclusion(cone: Cone, excluded: Matrix) -> list[tuple[list[int], int]]:
    """Faces, each by its rays, with coefficients. Added to the cone, they cancel just the points
    on which one of the excluded forms is zero."""
    form = standard_form(cone)
    return corrections(zero_sets(form, rays_of(form.cone), excluded))


def zero_sets(form: StandardForm, rays: NDArray[np.integer], excluded: Matrix) -> NDArray[np.bool_]:
    """For each excluded form, on which of these rays of the standard form it vanishes."""
    signs = excluded.times(form.lifted(rays).T).signs()
    if (signs < 0).any() or excluded.times(form.units.T).numerators.any():
        raise ValueError("a form that excludes a face must not be negative on the cone")
    return np.asarray(signs == 0)


def corrections(faces: NDArray[np.bool_]) -> list[tuple[list[int], int]]:
    """The terms of ``prod(1 - face) - 1``, where a product of faces is their intersection."""
    n_rays = faces.shape[1]
    terms = Counter({(whole := (1 << n_rays) - 1): 1})
    for row in faces:
        spend(300 * len(terms))
        memory.require(200 * len(terms), "the intersections of the excluded faces")
        face = sum(1 << k for k in np.flatnonzero(row).tolist())
        for rays, coefficient in list(terms.items()):
            terms[rays & face] -= coefficient
        terms = Counter({rays: c for rays, c in terms.items() if c})
    terms[whole] -= 1
    listed = (([k for k in range(n_rays) if rays >> k & 1], c) for rays, c in terms.items() if c)
    return sorted(listed)
