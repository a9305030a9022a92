"""The goals about Hilbert and Ehrhart series, weights, and Stanley decompositions."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from flint import fmpq, fmpq_mpoly

from ...engine.cones.cone import Cone
from ...engine.linear.matrix import Matrix
from ...engine.measures.section_volumes import squared_cell
from ...engine.runtime.budget import spend
from ...engine.series import exclusion, multiplicities, parameters, stanley
from ...engine.series.hilbert import hilbert_series
from ...engine.series.quasipolynomials import PeriodTooLong, quasipolynomial
from ...engine.series.rational import Series
from ..findings import Forms
from ..hull import Hull
from ..writing.notation import STEPS_PER_ENTRY, joined
from .job import Job
from .simplices import Triangulation

_PERIOD_BOUND = 10**6  # Normaliz's


def _excluded(hull: Hull) -> Matrix | None:
    return hull.problem.excluded if len(hull.problem.excluded) else None


def _over_polytope(hull: Hull) -> Cone:
    """The cone whose points of degree 1 are the polytope that the file describes."""
    if hull.is_homogeneous:
        return hull.graded
    if len(hull.rays):
        raise ValueError("the polyhedron is unbounded")
    return replace(hull.cone, grading=hull.cone.level, level=None)


def _forms(job: Job, series: Series, cone: Cone | None) -> Forms:
    """``cone`` is the one whose system of parameters ``HSOP`` asks for."""
    words, highest = job.words, job.parameter("nr_coeff_quasipol")
    is_hsop, fraction, table, is_too_long = "HSOP" in words and cone is not None, None, None, False
    if "OnlyCyclotomicHilbSer" not in words:
        degrees = (
            parameters.parameter_degrees(cone) if is_hsop and cone else series.standard_degrees()
        )
        fraction = series.numerator_over(degrees), degrees
    is_asked = any(word.endswith("QuasiPolynomial") and word[:2] != "No" for word in words)
    if is_asked or not words & {"NoQuasiPolynomial", "OnlyCyclotomicHilbSer"}:
        try:
            table = quasipolynomial(
                series, highest, None if "NoPeriodBound" in words else _PERIOD_BOUND
            )
            spend(STEPS_PER_ENTRY * table.numerators.size)
        except PeriodTooLong:
            is_too_long = True
    length = job.parameter("expansion_degree")
    expansion = None if length is None else series.expansion(length + 1)
    return Forms(series, fraction, is_hsop, expansion, table, highest, is_too_long)


def _coefficient(series: Series, degree: int) -> int:
    count = degree - series.shift + 1
    return int(series.expansion(count)[-1]) if count > 0 else 0


def _record_count(job: Job, number: int) -> None:
    if job.findings.n_lattice_points is None or job.findings.is_count_partial:
        job.findings.n_lattice_points, job.findings.is_count_partial = number, False


def hilbert(job: Job, goal: str) -> None:
    hull, findings = job.hull, job.findings
    if "Hilbert" in findings.series:
        return
    cone = hull.graded
    series = hilbert_series(cone, _excluded(hull))
    findings.series["Hilbert"] = _forms(job, series, cone)
    if hull.is_homogeneous:
        _record_count(job, _coefficient(series, 1))
    elif not len(hull.rays):
        _record_count(job, int(series.multiplicity(0)))
    is_open = findings.multiplicity is None and (series or "Multiplicity" not in job.words)
    if is_open and hull.is_homogeneous and hull.lattices and cone.grading:
        # Only the degrees that are multiples of the divisor occur.
        limit = series.multiplicity(hull.rank - len(hull.lines))
        findings.multiplicity = limit * hull.lattices.divisor(cone.grading)


def ehrhart(job: Job, goal: str) -> None:
    """For homogeneous input it is the Hilbert series, and is called so."""
    if job.hull.is_homogeneous:
        return hilbert(job, goal)
    cone = _over_polytope(job.hull)
    series = hilbert_series(cone, _excluded(job.hull))
    job.findings.series["Ehrhart"] = _forms(job, series, cone)
    _record_count(job, _coefficient(series, 1))


def multiplicity(job: Job) -> None:
    findings = job.findings
    if findings.module_rank is not None and not len(job.hull.rays):
        findings.multiplicity = fmpq(findings.module_rank)
    else:
        findings.multiplicity = multiplicities.multiplicity(job.hull.graded)


def module_rank(job: Job, goal: str) -> None:
    if job.hull.is_homogeneous:
        raise ValueError("it needs inhomogeneous input")
    if job.findings.module_rank is None:
        job.findings.module_rank = multiplicities.module_rank(job.hull.cone)


def _weight(job: Job) -> fmpq_mpoly:
    assert job.file.polynomial is not None
    return job.file.polynomial


def weighted(job: Job, goal: str) -> None:
    hull, findings = job.hull, job.findings
    series = hilbert_series(_over_polytope(hull), _excluded(hull), _weight(job))
    findings.weighted_series = _forms(job, series, None)
    findings.expected_degree = hull.rank - 1 + max(int(_weight(job).total_degree()), 0)
    virtual_multiplicity(job, goal)


def virtual_multiplicity(job: Job, goal: str) -> None:
    if job.findings.virtual_multiplicity is None:
        cone = _over_polytope(job.hull)
        job.findings.virtual_multiplicity = multiplicities.virtual_multiplicity(cone, _weight(job))


def integral(job: Job, goal: str) -> None:
    value = multiplicities.integral(_over_polytope(job.hull), _weight(job))
    job.findings.integral = value, squared_cell(job.hull.levelled)


def stanley_decomposition(job: Job, goal: str) -> None:
    """The ``.dec`` file, and the triangulation that it refers to."""
    hull = job.hull
    if not hull.is_homogeneous and len(hull.rays):
        raise ValueError("the polyhedron is unbounded")
    cone = hull.as_printed
    components = list(stanley.stanley_decomposition(cone))
    simplices = np.array([part.simplex for part in components], dtype=np.int32)
    triangulation = Triangulation(hull, hull.generators, simplices)
    triangulation.record(job.findings, with_files=True, decomposed="ConeDecomposition" in job.words)
    excluded = _excluded(hull)
    faces = None if excluded is None else exclusion.inclusion_exclusion(cone, excluded)

    def text() -> Iterator[str]:
        if faces is not None:
            yield f"in_ex_data\n{len(faces)}\n"
            for rays, factor in faces:
                yield f"{joined([len(rays), *(k + 1 for k in rays)])}{factor}\n"
        yield f"Stanley_dec\n{len(components)}\n"
        for simplex, _, offsets in components:
            yield f"{joined(k + 1 for k in simplex)}\n{len(offsets)}\n{len(simplex)}\n"
            yield from (joined(row) + "\n" for row in offsets.tolist())
            yield "\n"

    job.findings.files["dec"] = text()
