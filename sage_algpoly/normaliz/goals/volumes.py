"""The goals about volumes and multiplicities."""

from ...engine.measures.section_volumes import normalized_volume
from ...engine.measures.volume import squared_volume
from ..findings import Volumes
from .job import Job


def volumes(job: Job, goal: str) -> None:
    """Over a number field and in full dimension, Normaliz measures the pyramid with apex 0."""
    hull = job.hull
    as_pyramid = hull.problem.is_algebraic and not len(hull.equations)
    normalized = normalized_volume(hull.levelled, hull.polytope, as_pyramid)
    job.findings.volumes = Volumes(normalized, squared_volume(hull.polytope))
    if hull.is_homogeneous and hull.lattices and normalized is not None:
        # The monoid of the zero cone has one element, although its polytope is empty.
        job.findings.multiplicity = (normalized or hull.field.one).rational()


def multiplicity(job: Job, goal: str) -> None:
    """Where there is no graded monoid or module, the volume stands in."""
    hull, findings = job.hull, job.findings
    is_asked = goal in job.words
    if hull.problem.is_algebraic or (
        is_asked and not hull.is_homogeneous and not hull.problem.cone.grading
    ):
        volumes(job, goal)
    elif findings.multiplicity is None:
        from .series import multiplicity

        multiplicity(job)
