"""The goals about excluded faces and about projections."""

from dataclasses import replace

import numpy as np

from ...engine.cones.cone import Cone
from ..findings import Findings
from ..hull import Hull
from ..writing.further_files import all_files
from .job import Job


def covering_faces(job: Job, goal: str) -> None:
    forms, is_whole = job.hull.excluded
    job.findings.covering_faces = forms[is_whole]


def projection(job: Job, goal: str) -> None:
    hull, cone = job.hull, job.hull.problem.cone
    kept = np.ones(hull.dim, dtype=bool)
    kept[: job.file.amb_space] = job.file.matrices["projection_coordinates"].support()[0]
    forms = (cone.grading, cone.level)
    if any(form is not None and form.support()[0, ~kept].any() for form in forms):
        raise ValueError("the grading or dehomogenization depends on a dropped coordinate")
    grading, level = (form and form.columns(kept) for form in forms)
    image = Cone.from_generators(hull.generators.columns(kept), hull.lines.columns(kept), level)
    projected = Hull(hull.problem.derived(replace(image, grading=grading)))
    job.findings.files |= all_files(projected, Findings(), job.words, "ProjectCone.")
