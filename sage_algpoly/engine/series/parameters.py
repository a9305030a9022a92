"""The degrees of a homogeneous system of parameters for the algebra of a graded cone.

Sort the rays by degree. The ideal of the first ``j`` has as its height the least codimension of a
face that holds none of them. So long as each ray raises the height, it is a parameter itself. After
that, a generic combination of powers of the further rays is one whenever the height rises. Its
degree is the least common multiple of theirs (Bruns, Sieg and Söger, "Normaliz 2013-2016").
"""

import math

import numpy as np

from ..cones.cone import Cone
from ..cones.standard_form import rays_of
from ..linear.incidence import Incidence
from ..triangulations.triangulation import pyramids
from .graded import dualized_form, ray_degrees, recession_cone


def parameter_degrees(cone: Cone) -> list[int]:
    """For a cone with a level, those of the recession cone."""
    form = dualized_form(cone)
    rays, degrees = rays_of(form.cone), ray_degrees(form).tolist()
    if cone.level is not None:
        return parameter_degrees(recession_cone(form, cone))
    if not degrees:
        return []
    keys = list(zip(degrees, form.lifted(rays).tolist(), strict=True))
    order = sorted(range(len(keys)), key=keys.__getitem__)
    rises, degrees = _rises(form.cone.incidence.restricted(order), rays.shape[1]), sorted(degrees)
    alone = sum(j == k for k, j in enumerate(rises))
    return degrees[:alone] + [math.lcm(*degrees[alone : j + 1]) for j in rises[alone:]]


def _rises(facets: Incidence, rank: int) -> list[int]:
    """For each codimension, the latest ray that is the first of a face of this codimension.

    A face that avoids the first ray of a larger one lies in a facet of that which avoids it too.
    So the faces that pulling meets are enough.
    """
    search = pyramids(facets, rank, busiest=False)
    offsets, members, apexes, _ = search.graph()
    bases = Incidence(offsets, members, len(apexes))
    latest, faces = np.zeros(rank, dtype=np.int32), np.zeros(1, dtype=np.int32)
    for depth in range(rank):
        latest[depth] = apexes[faces].max(initial=latest[depth])
        simplices = search.simplices(faces[apexes[faces] < 0], rank - depth)
        latest[depth:] = np.maximum(latest[depth:], simplices.max(axis=0, initial=0))
        faces = np.unique(bases.take(faces).members)
    return latest.tolist()
