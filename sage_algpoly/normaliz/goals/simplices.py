"""The goals about triangulations, and the ``.tri`` and ``.tgn`` files."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...engine.linear import norming, ordering
from ...engine.linear.distinct import distinct_vectors
from ...engine.linear.matrix import Matrix
from ...engine.runtime.workers import watched_spans
from ...engine.triangulations import determinants, triangulation
from .hull import Hull

_SIMPLICES_UNASKED = 100_000


def accompanies_volume(hull: Hull) -> bool:
    """Whether Normaliz would triangulate to measure this, and a triangulation is small.

    Our volume needs none. It is made for the scripts that read its size and its determinants.
    """
    if not hull.problem.is_algebraic and not (
        hull.is_homogeneous and hull.problem.original_generators is not None
    ):
        return False
    rank = hull.rank - len(hull.lines)
    if not rank:
        return False
    search = triangulation.pyramids(hull.incidence, rank, busiest=True)
    return search.n_simplices() <= _SIMPLICES_UNASKED


class Triangulation:
    """A triangulation of the cone modulo its lines, by rows of ``generators``.

    ``kind`` is the name of a goal. ``PlacingTriangulation`` and ``PullingTriangulation`` keep the
    order of the input; the default places the generators in lexicographic order, and
    ``Volume`` only the extreme ones.
    """

    def __init__(self, hull: Hull, kind: str, lattice_points: Matrix | None = None) -> None:
        self.hull = hull
        given = None if kind == "Volume" else hull.problem.original_generators
        rows = hull.generators if given is None else hull.primitive(given.one_sided)
        rows = rows[np.flatnonzero(hull.modulo_lines(rows).support().any(axis=1))]
        method = triangulation.placing
        if lattice_points is not None:
            rows = Matrix.stack(hull.generators, lattice_points)
            rows, method = rows[distinct_vectors(rows).firsts], triangulation.with_all_generators
        elif kind == "AllGeneratorsTriangulation":
            rows, method = hull.normed_generators(rows), triangulation.with_all_generators
        elif not hull.lattices:
            rows = norming.normed(rows)
        if kind in ("Triangulation", "Volume", "AllGeneratorsTriangulation"):
            rows = rows[ordering.lexicographic(rows)]
        self.generators = rows
        self._pointed = hull.modulo_lines(rows)
        if kind == "PullingTriangulation":  # Normaliz pulls the last generator first
            self.simplices = len(rows) - 1 - triangulation.pulling(self._pointed[::-1])[:, ::-1]
        else:
            self.simplices = method(self._pointed)

    @cached_property
    def _determinants(self) -> list[Matrix]:
        span, in_lattice = self.hull.modulo_lines(self.hull.basis), bool(self.hull.lattices)
        return determinants.determinants(self._pointed, self.simplices, span, in_lattice)

    def lines(self, with_sum: bool) -> list[str]:
        """What the main file says of the triangulation."""
        lines = [f"size of triangulation   = {len(self.simplices)}"]
        if with_sum:
            total = self.hull.notation.number(determinants.total(self._determinants))
            lines.append(f"resulting sum of |det|s = {total}")
        return lines

    def generator_file(self) -> Iterator[str]:
        yield f"{len(self.generators)}\n{self.generators.n_columns}\n"
        yield from (line + "\n" for line in self.hull.notation.vectors(self.generators))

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
