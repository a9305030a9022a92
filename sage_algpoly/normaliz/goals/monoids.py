"""The goals about the monoid of lattice points, and about the original monoid inside it."""

from contextlib import suppress

import numpy as np

from ...engine.linear.forms import cleared, values
from ...engine.linear.matrix import Matrix
from ...engine.monoids import divisors, hilbert_bases, ideals, submonoids
from ...engine.numbers.integers import Integers
from ...engine.runtime.budget import OverBudget, budget, spend
from ..findings import Closedness
from ..hull import Hull
from ..writing.notation import STEPS_PER_ENTRY
from . import points
from .job import Job

_CHEAP = 3e8  # steps


def hilbert_basis(job: Job, goal: str) -> None:
    hull = job.hull
    if hull.is_homogeneous:
        _record_basis(job, hilbert_bases.hilbert_basis(hull.cone))
    elif len(hull.rays):
        generators, basis = hilbert_bases.module_generators(hull.cone)
        _record(job, _listed(hull, basis), _listed(hull, generators))
    else:
        points.list_all(job, goal)


def add_basis_if_cheap(job: Job) -> None:
    if job.findings.hilbert_basis is None:
        with suppress(OverBudget), budget(_CHEAP):
            hilbert_basis(job, "HilbertBasis")


def _record_basis(job: Job, rows: Integers) -> None:
    hull, basis = job.hull, _listed(job.hull, rows)
    _record(job, basis, basis[hull.degrees(basis) == 1] if hull.has_integral_grading else None)
    if "rees_algebra" in job.file:
        job.findings.ideal_closure = basis[cleared(basis)[:, -1] == 1].columns(slice(-1))


def _record(job: Job, basis: Matrix, of_level_one: Matrix | None) -> None:
    findings = job.findings
    findings.hilbert_basis = basis
    if of_level_one is not None:
        findings.lattice_points = of_level_one
        findings.n_lattice_points, findings.is_count_partial = len(of_level_one), False


def _listed(hull: Hull, rows: Integers) -> Matrix:
    spend(STEPS_PER_ENTRY * rows.size)
    return hull.listed(rows)


def _original_monoid(hull: Hull) -> Integers:
    if hull.problem.monoid is None:
        raise ValueError("it needs generators that lie in the lattice, and that no constraint cuts")
    return hull.problem.monoid


def _homogeneous(hull: Hull) -> Hull:
    if not hull.is_homogeneous:
        raise ValueError("it needs homogeneous input")
    return hull


def _row(hull: Hull, point: Integers | None) -> Matrix:
    return hull.generators[:0] if point is None else hull.listed(point[None])


def over_original_monoid(job: Job, goal: str) -> None:
    hull, generators = job.hull, _original_monoid(job.hull)
    if hull.cone.level is not None:
        levels = values(Matrix.from_integers(hull.field, generators), hull.cone.level)
        generators = generators[~levels.support()[:, 0]]
    found = submonoids.generators_over(hull.cone, generators)
    job.findings.over_original_monoid = hull.listed(found)


def closedness(job: Job, goal: str) -> None:
    """A Hilbert basis that comes cheaply decides it. Else the search ends at the first hole."""
    hull, findings = _homogeneous(job.hull), job.findings
    generators = _original_monoid(hull)
    add_basis_if_cheap(job)
    index = submonoids.unit_group_index(hull.cone, generators) if len(hull.lines) else 1
    if (basis := findings.hilbert_basis) is not None and index == 1:
        given = set(map(tuple, cleared(hull.listed(generators)).tolist()))
        holes = basis[np.array([tuple(row) not in given for row in cleared(basis).tolist()], bool)]
    elif (hole := submonoids.hole(hull.cone, generators)) is not None:
        holes = Matrix.from_integers(hull.field, hole[None])
    else:
        holes = hull.generators[:0]
        hilbert_basis(job, goal)
    is_shown = len(holes) and job.words & {"IsIntegrallyClosed", "WitnessNotIntegrallyClosed"}
    findings.closedness = Closedness(not len(holes), index, holes[:1] if is_shown else None)


def gorenstein(job: Job, goal: str) -> None:
    point = divisors.generator_of_interior(_homogeneous(job.hull).cone)
    job.findings.interior_generator = _row(job.hull, point)


def class_group(job: Job, goal: str) -> None:
    job.findings.class_group = divisors.class_group(_homogeneous(job.hull).cone)


def _exponents(job: Job) -> Integers:
    return cleared(job.file.matrices["rees_algebra"])


def is_primary(job: Job, goal: str) -> None:
    job.findings.is_primary = ideals.is_primary(_exponents(job))


def ideal_multiplicity(job: Job, goal: str) -> None:
    is_primary(job, goal)
    if not job.findings.is_primary:
        raise ValueError("the ideal is not primary to that of the indeterminates")
    job.findings.ideal_multiplicity = ideals.multiplicity(_exponents(job))
