"""The goals about the lattice points of level 1."""

from dataclasses import replace

from ...engine.cones.sections import section
from ...engine.linear import ordering
from ...engine.linear.forms import cleared, values
from ...engine.linear.matrix import Matrix
from ...engine.points.levels import Level
from ...engine.runtime.budget import spend
from ..findings import Findings
from ..hull import Hull
from ..writing.further_files import SUFFIXES, all_files
from ..writing.notation import STEPS_PER_ENTRY
from .job import Job


def list_all(job: Job, goal: str) -> None:
    """For rational input they are taken modulo the lines, and generate a module."""
    hull, findings = job.hull, job.findings
    if findings.lattice_points is not None:
        return
    is_module = hull.lattices is not None and not hull.is_homogeneous
    points = Level(hull.levelled, modulo_lines=hull.lattices is not None).points()
    spend(STEPS_PER_ENTRY * points.numerators.size)
    if hull.lattices and (len(hull.lines) or hull.cone.sublattice):
        points = hull.lattices.representatives(points)
        points = points[ordering.lexicographic(points)]
    findings.lattice_points = points
    _record_count(job, len(points))
    if is_module and not len(hull.rays):
        findings.hilbert_basis = points[:0]


def count(job: Job, goal: str) -> None:
    if job.findings.lattice_points is None or not job.hull.is_bounded:
        from ...engine.series.counting import count_points

        _record_count(job, int(count_points(Level(job.hull.levelled).polytope())))


def _record_count(job: Job, number: int) -> None:
    job.findings.n_lattice_points, job.findings.is_count_partial = number, False
    if job.hull.lattices and not job.hull.is_homogeneous:
        job.findings.module_rank = number


def find_one(job: Job, goal: str) -> None:
    point = Level(job.hull.levelled).some_point()
    job.findings.some_point = job.hull.generators[:0] if point is None else point
    if point is None:
        _record_count(job, 0)
    else:
        job.findings.n_lattice_points, job.findings.is_count_partial = 1, True


def integer_hull(job: Job, goal: str) -> None:
    hull, findings = job.hull, job.findings
    problem = hull.problem.derived(Level(hull.levelled).integer_hull())
    if section(hull.levelled).is_bounded() or (hull.lattices and hull.is_homogeneous):
        list_all(job, goal)
    if hull.lattices and hull.level and findings.lattice_points is not None:
        # Normaliz generates it by all that it has found, unless it is the polyhedron itself.
        far = [] if hull.is_homogeneous else [findings.hilbert_basis or hull.rays, hull.lines]
        points = Matrix.stack(findings.lattice_points, *(far if problem.cone.rays else []))
        is_itself = hull.n_vertices and (cleared(values(hull.vertices, hull.level)) == 1).all()
        problem = replace(problem, monoid=None if is_itself else cleared(points))
    findings.files |= all_files(Hull(problem), Findings(), job.words & {*SUFFIXES}, "IntHull.")
