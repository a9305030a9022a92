"""The goals about triangulations, and the ``.tri`` and ``.tgn`` files."""

from __future__ import annotations

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...engine.linear import norming, ordering
from ...engine.linear.distinct import distinct_vectors
from ...engine.linear.matrix import Matrix
from ...engine.runtime.workers import watched_spans
from ...engine.triangulations import determinants, triangulation
from ..findings import Findings
from ..hull import Hull
from ..reading.vocabulary import TRIANGULATIONS
from .job import Job

_SIMPLICES_UNASKED = 100_000
_STEPS_UNSEARCHED = 3 * 10**7  # up to which a bound on the simplices shows that they are few
_WITH_FILES = {"Triangulation", "BasicTriangulation", "ConeDecomposition", *TRIANGULATIONS}
_WITH_SUM = {"TriangulationDetSum", "Multiplicity", "Volume", "RenfVolume", "EuclideanVolume"}


def triangulate(job: Job, goal: str) -> None:
    words = job.words
    default = "PlacingTriangulation" if "KeepOrder" in words else "Triangulation"
    result = _of_kind(job, min(words & TRIANGULATIONS, default=default))
    with_files, is_decomposed = bool(words & _WITH_FILES), "ConeDecomposition" in words
    result.record(job.findings, with_files, with_files or bool(words & _WITH_SUM), is_decomposed)


def measure(job: Job, goal: str) -> None:
    """Normaliz triangulates to find a volume or a series, and we need not. So a triangulation is
    made only if it is small, for the scripts that read its size and its determinants."""
    hull, rank = job.hull, job.hull.rank - len(job.hull.lines)
    if job.findings.n_simplices is not None or hull.is_zero:
        return
    # The upper bound theorem, for the boundary of a ball with one more vertex.
    bound = 2 * math.comb(len(hull.generators) + 1 - (rank + 1) // 2, rank // 2)
    if bound * (rank**3 + 10**4) <= _STEPS_UNSEARCHED or (
        job.words & _WITH_SUM
        and (not hull.lattices or (hull.is_homogeneous and hull.problem.generators is not None))
        and triangulation.pyramids(hull.incidence, rank, busiest=True).n_simplices()
        <= _SIMPLICES_UNASKED
    ):
        _of_kind(job, "Volume").record(job.findings, with_files=False)


def _of_kind(job: Job, kind: str) -> Triangulation:
    """``PlacingTriangulation`` and ``PullingTriangulation`` keep the order of the input. The
    default places the generators in lexicographic order, and ``Volume`` only the extreme ones."""
    hull = job.hull
    if kind == "UnimodularTriangulation":
        from ...engine.triangulations.unimodular import unimodular_triangulation

        points, simplices = unimodular_triangulation(hull.as_printed)
        return Triangulation(
            hull, hull.primitive(Matrix.from_integers(hull.field, points)), simplices
        )
    given = None if kind == "Volume" else hull.problem.generators
    rows = hull.generators if given is None else hull.primitive(given.one_sided)
    rows = rows[np.flatnonzero(hull.modulo_lines(rows).support().any(axis=1))]
    method = triangulation.placing
    if kind == "LatticePointTriangulation":
        assert job.findings.lattice_points is not None
        if not hull.is_homogeneous and len(hull.rays) and hull.n_vertices:
            raise ValueError("the polyhedron is unbounded")
        rows = Matrix.stack(hull.generators, job.findings.lattice_points)
        rows, method = rows[distinct_vectors(rows).firsts], triangulation.with_all_generators
    elif kind == "AllGeneratorsTriangulation":
        rows, method = hull.normed_generators(rows), triangulation.with_all_generators
    elif not hull.lattices:
        rows = norming.normed(rows)
    if kind in ("Triangulation", "Volume", "AllGeneratorsTriangulation"):
        rows = rows[ordering.lexicographic(rows)]
    pointed = hull.modulo_lines(rows)
    if kind == "PullingTriangulation":  # Normaliz pulls the last generator first
        simplices = len(rows) - 1 - triangulation.pulling(pointed[::-1])[:, ::-1]
        return Triangulation(hull, rows, simplices)
    return Triangulation(hull, rows, method(pointed))


class Triangulation:
    """A triangulation of the cone modulo its lines, by rows of ``generators``."""

    def __init__(self, hull: Hull, generators: Matrix, simplices: triangulation.Simplices) -> None:
        self.hull, self.generators, self.simplices = hull, generators, simplices
        self._pointed = hull.modulo_lines(generators)

    @cached_property
    def _determinants(self) -> list[Matrix]:
        span, in_lattice = self.hull.modulo_lines(self.hull.basis), bool(self.hull.lattices)
        return determinants.determinants(self._pointed, self.simplices, span, in_lattice)

    def record(
        self, findings: Findings, with_files: bool, with_sum: bool = True, decomposed: bool = False
    ) -> None:
        findings.determinant_sum = determinants.total(self._determinants) if with_sum else None
        findings.n_simplices = len(self.simplices)
        if with_files:
            findings.files["tgn"] = self.hull.notation.matrix_file(self.generators)
            findings.files["tri"] = self.file(decomposed)

    def file(self, decomposed: bool) -> Iterator[str]:
        """Each simplex with its determinant, and on request the facets that it leaves to others."""
        count, rank = self.simplices.shape
        yield f"{count}\n{rank + 1 + rank * decomposed}\n"
        excluded = self.simplices[:, :0]
        if decomposed:
            simplices = np.ascontiguousarray(self.simplices, dtype=np.int32)
            excluded = triangulation.excluded_facets(self._pointed, simplices).astype(np.int32)
        layout = "%d " * rank + "   %s" + ("   " + " %d" * rank) * decomposed + "\n"
        spans = watched_spans(count, triangulation.SIMPLICES_AT_ONCE)
        for span, batch in zip(spans, self._determinants, strict=True):
            texts, index = self.hull.notation.column(batch, 0)
            parts = (self.simplices[span] + 1).tolist(), index.tolist(), excluded[span].tolist()
            yield "".join(
                layout % (*simplex, texts[k], *marks)
                for simplex, k, marks in zip(*parts, strict=True)
            )
