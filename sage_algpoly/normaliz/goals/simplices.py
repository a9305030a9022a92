"""The goals about triangulations, and the ``.tri`` and ``.tgn`` files."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...engine.linear import elimination, norming, ordering
from ...engine.linear.matrix import Matrix
from ...engine.linear.minors import determinants
from ...engine.numbers import integers
from ...engine.numbers.field import Number
from ...engine.runtime.workers import watched_spans
from ...engine.triangulations import triangulation
from . import lattices
from .hull import Hull

_SIMPLICES_AT_ONCE = 1 << 14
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
            rows, method = (
                Matrix.stack(hull.generators, lattice_points),
                triangulation.with_all_generators,
            )
            rows = rows[np.sort(np.unique(ordering.ranks(rows), return_index=True)[1])]
        elif kind == "AllGeneratorsTriangulation":
            rows, method = hull.normed_generators(rows), triangulation.with_all_generators
        else:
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
    def _coordinates(self) -> tuple[Matrix, int]:
        """The generators in as many coordinates as the rank, and the determinant of a basis."""
        span = self.hull.modulo_lines(self.hull.basis)
        pivots = elimination.echelon(span)[1]
        unit = 1 if self.hull.problem.is_algebraic else lattices.covolume(span.columns(pivots))
        return self._pointed.columns(pivots).reduced(), unit

    @cached_property
    def _determinants(self) -> list[Matrix]:
        """The absolute values, one column for each batch of simplices."""
        rows, unit = self._coordinates
        batches = []
        for span in watched_spans(len(self.simplices), _SIMPLICES_AT_ONCE):
            index = np.ascontiguousarray(self.simplices[span], dtype=np.int32)
            minors = determinants(rows, index)
            denominators = np.repeat(integers.array([unit]), len(index))
            for column in index.T:
                denominators = integers.multiply(denominators, rows.denominators[column])
            numerators = minors.numerators * minors.signs()[..., None]
            batches.append(Matrix(rows.field, numerators, denominators))
        return batches

    def lines(self, with_sum: bool) -> list[str]:
        """What the main file says of the triangulation."""
        lines = [f"size of triangulation   = {len(self.simplices)}"]
        if with_sum:
            total = self.hull.notation.number(self._determinant_sum())
            lines.append(f"resulting sum of |det|s = {total}")
        return lines

    def _determinant_sum(self) -> Number:
        field = self.hull.field
        total = field.zero
        for batch in self._determinants:
            numerators, denominator = batch.over_common_denominator()
            sums = integers.total(numerators[:, 0], axis=0).tolist()
            total += Number.from_integers(field, sums, denominator)
        return total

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
        for span, batch in zip(
            watched_spans(count, _SIMPLICES_AT_ONCE), self._determinants, strict=True
        ):
            texts, index = self.hull.notation.column(batch, 0)
            parts = (self.simplices[span] + 1).tolist(), index.tolist(), excluded[span].tolist()
            yield "".join(
                layout % (*simplex, texts[k], *marks)
                for simplex, k, marks in zip(*parts, strict=True)
            )
