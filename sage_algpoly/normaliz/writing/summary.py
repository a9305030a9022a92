"""The head of the main output file, line for line as Normaliz lays it out."""

from __future__ import annotations

from collections.abc import Container, Iterator
from fractions import Fraction

import numpy as np
from flint import fmpq

from ...engine.linear.forms import values
from ..findings import Findings
from ..hull import Hull
from . import series_lines
from .notation import field_line, floating, integer, joined, square_root, tally


def _paragraph(lines: Iterator[str] | list[str]) -> list[str]:
    lines = list(lines)
    return [*lines, ""] if lines else []


def _with_float(name: str, float_name: str, value: fmpq) -> Iterator[str]:
    yield f"{name} = {value}"
    if value.q != 1:
        yield f"{float_name} = {floating(Fraction(int(value.p), int(value.q)))}"


class Summary:
    """``words`` are the switches in force. Normaliz does not name the field of an integer hull,
    and its dehomogenization only if it is a copy of a rational polyhedron."""

    def __init__(
        self, hull: Hull, findings: Findings, words: Container[str], is_integer_hull: bool = False
    ) -> None:
        self.hull, self.findings, self.words = hull, findings, words
        self.problem, self.is_integer_hull = hull.problem, is_integer_hull
        affine = not hull.is_homogeneous
        # The names of the matrices.
        self.rays = "extreme rays" + " of recession cone" * affine
        self.supports = "support hyperplanes" + " of polyhedron (homogenized)" * affine
        self.basis = "Hilbert basis elements" + " of recession monoid" * affine
        self.points = "lattice points in polytope"
        is_module = findings.hilbert_basis is not None or findings.some_point is None
        if affine and hull.lattices and not hull.is_bounded and is_module:
            self.points = "module generators"
        elif not self.problem.is_algebraic:
            remark = "module generators" if affine else "Hilbert basis elements of degree 1"
            self.points += f" ({remark})"
        # The switch asks Normaliz to round. Our values are exact, under its label.
        self.precision = " (fixed precision)" * ("FixedPrecision" in words)

    def lines(self) -> list[str]:
        findings, axes = self.findings, self.problem.axes
        n_excluded = len(self.problem.excluded) and len(self.hull.excluded[0])
        return [
            *_paragraph(self._field()),
            *_paragraph(self._counts()),
            *self._f_vectors(),
            *_paragraph([f"{n_excluded} excluded faces"] * bool(n_excluded)),
            *_paragraph([*self._dimensions(), *self._closedness()]),
            *_paragraph(["scaling of axes", *self.hull.notation.vectors(axes)] if axes else []),
            *_paragraph(self._triangulation()),
            *_paragraph(self._dehomogenization()),
            *self._grading(),
            "",
            *_paragraph(self._volumes()),
            *self._series(),
            *_paragraph(self._virtual_multiplicity()),
            *_paragraph(self._integral()),
            *_paragraph(self._ideal()),
            *_paragraph(self._class_group()),
            *_paragraph(self._emptiness()),
            *_paragraph(self._gorenstein()),
            *_paragraph(self._some_point()),
            *findings.group,
        ]

    def _field(self) -> Iterator[str]:
        if self.problem.is_algebraic and not self.is_integer_hull:
            yield "Real embedded number field:"
            yield field_line(self.hull.field, self.hull.notation.letter)

    def _counts(self) -> Iterator[str]:
        hull, findings, counts = self.hull, self.findings, []
        if self.problem.is_toric_ring and self.problem.monoid is not None:
            yield f"{len(self.problem.monoid)} original generators of the toric ring"
        if findings.n_lattice_points is not None:
            remark = " (only single lattice point asked for)" * findings.is_count_partial
            counts.append(f"{integer(findings.n_lattice_points)} {self.points}{remark}")
        if findings.hilbert_basis is not None:
            counts.append(f"{len(findings.hilbert_basis)} {self.basis}")
        yield from counts[::-1] if hull.is_homogeneous else counts
        if findings.ideal_closure is not None:
            yield f"{len(findings.ideal_closure)} generators of integral closure of the ideal"
        if not hull.is_homogeneous:
            yield f"{hull.n_vertices} vertices of polyhedron"
        yield f"{len(hull.rays)} {self.rays}"
        if findings.over_original_monoid is not None:
            yield f"{len(findings.over_original_monoid)} module generators over original monoid"
        yield f"{len(hull.supports)} {self.supports}"

    def _f_vectors(self) -> Iterator[str]:
        for name, is_truncated, counts in self.findings.f_vectors:
            yield from (f"{name}{' (possibly truncated)' * is_truncated}:", joined(counts), "")

    def _dimensions(self) -> Iterator[str]:
        hull, maximal = self.hull, " (maximal)" * (self.hull.rank == self.hull.dim)
        yield f"embedding dimension = {hull.dim}"
        if hull.is_homogeneous:
            yield f"rank = {hull.rank}{maximal}"
            if hull.lattices:
                yield f"external index = {integer(hull.external_index)}"
        else:
            dimension = f"{hull.rank - 1}{maximal}" if hull.n_vertices else "-1"
            yield f"affine dimension of the polyhedron = {dimension}"
            kind, rank = "monoid" if hull.lattices else "cone", hull.recession_rank
            yield f"rank of recession {kind} = {rank}" + " (polyhedron is polytope)" * (rank == 0)
        if hull.internal_index is not None:
            yield f"internal index = {integer(hull.internal_index)}"
        if len(hull.lines):
            yield f"dimension of maximal subspace = {len(hull.lines)}"

    def _closedness(self) -> Iterator[str]:
        if (found := self.findings.closedness) is not None:
            verdict = "integrally closed" if found.is_closed else "not integrally closed"
            yield f"original monoid is {verdict} in chosen lattice"
            if found.witness is not None:
                yield "witness for not being integrally closed:"
                yield from self.hull.notation.vectors(found.witness)
            if found.unit_group_index > 1:
                yield f"unit group index = {integer(found.unit_group_index)}"

    def _triangulation(self) -> Iterator[str]:
        size, total = self.findings.n_simplices, self.findings.determinant_sum
        if size is not None or self.hull.is_zero:
            yield f"size of triangulation   = {size or 1}"
        if total is not None:
            yield f"resulting sum of |det|s = {self.hull.notation.number(total)}"

    def _dehomogenization(self) -> Iterator[str]:
        is_copy = self.hull.lattices and self.problem.monoid is None
        if (form := self.hull.cone.level) is not None and (is_copy or not self.is_integer_hull):
            yield from ("dehomogenization:", *self.hull.notation.vectors(form))

    def _grading(self) -> Iterator[str]:
        hull, basis = self.hull, self.findings.hilbert_basis
        if hull.grading is None:
            yield from ["No implicit grading found"] * (hull.is_homogeneous and bool(hull.lattices))
            return
        yield from ("grading:", *hull.notation.vectors(hull.grading))
        if hull.grading_denominator != 1:
            yield f"with denominator = {integer(hull.grading_denominator)}"
        yield ""
        if not hull.is_homogeneous or hull.level is None:
            return
        # The rays are sorted by degree, so a dictionary meets the degrees in ascending order.
        texts, index = hull.notation.column(values(hull.rays, hull.level).reduced(), 0)
        counts = np.bincount(index)
        yield "degrees of extreme rays:"
        yield "".join(f"{texts[k]}:{counts[k]}  " for k in dict.fromkeys(index.tolist()))
        if basis is not None and hull.has_integral_grading and set(texts) <= {"1"}:
            verdict = "are" if (hull.degrees(basis) == 1).all() else "are not"
            yield from ("", f"Hilbert basis elements {verdict} of degree 1")

    def _volumes(self) -> Iterator[str]:
        hull, findings, rank = self.hull, self.findings, self.findings.module_rank
        if rank is not None or (hull.is_zero and not hull.is_homogeneous):
            yield f"module rank = {integer(rank or 0)}"
        if (multiplicity := findings.multiplicity) is not None:
            name = "multiplicity" + self.precision
            yield from _with_float(name, "multiplicity (float)", multiplicity)
        if findings.volumes is None:
            return
        (normalized, square), name = findings.volumes, "volume (lattice normalized)"
        if normalized is None:
            yield "The affine hull is irrational, so there is no lattice normalized volume"
        elif hull.lattices:
            yield from _with_float(name, "volume (normalized, float)", normalized.rational())
        else:
            yield f"{name} = {hull.notation.number(normalized)}"
        yield f"volume (Euclidean) = {square_root(square)}"

    def _series(self) -> Iterator[str]:
        for name, forms in self.findings.series.items():
            yield from series_lines.series_lines(forms, name)
        if (weighted := self.findings.weighted_series) is not None:
            yield from series_lines.weighted_lines(weighted, self.findings.expected_degree)

    def _virtual_multiplicity(self) -> Iterator[str]:
        if (value := self.findings.virtual_multiplicity) is not None:
            name = f"{'Virtual' if self.findings.weighted_series else 'virtual'} multiplicity"
            yield from _with_float(name + self.precision, f"{name} (float)", value)

    def _integral(self) -> Iterator[str]:
        if self.findings.integral is not None:
            value, squared_cell = self.findings.integral
            yield from _with_float("integral" + self.precision, "integral (float)", value)
            size = square_root(self.hull.field(value**2 * squared_cell))
            yield f"integral (euclidean) = {'-' * (value < 0)}{size}"

    def _ideal(self) -> Iterator[str]:
        if (is_primary := self.findings.is_primary) is not None:
            verdict = "is" if is_primary else "is not"
            yield f"ideal {verdict} primary to the ideal generated by the indeterminates"
        if (multiplicity := self.findings.ideal_multiplicity) is not None:
            yield f"multiplicity of the ideal = {integer(multiplicity)}"

    def _class_group(self) -> Iterator[str]:
        if self.findings.class_group is not None:
            rank, orders = self.findings.class_group
            yield f"rank of class group = {rank}"
            yield from (
                ["finite cyclic summands:", tally(orders)] if orders else ["class group is free"]
            )

    def _emptiness(self) -> Iterator[str]:
        hull, covering = self.hull, self.findings.covering_faces
        if covering is not None:
            is_empty = len(covering) or not (hull.is_homogeneous or hull.n_vertices)
            yield f"Semiopen polyhedron is {'empty' if is_empty else 'nonempty '}"
            if len(covering):
                yield from ("Covering face:", *hull.notation.vectors(covering[-1:]))

    def _gorenstein(self) -> Iterator[str]:
        if (point := self.findings.interior_generator) is not None:
            yield f"Monoid is {'Gorenstein' if len(point) else 'not Gorenstein'} "
            if len(point):
                yield from ("Generator of interior:", *self.hull.notation.vectors(point))

    def _some_point(self) -> Iterator[str]:
        if (point := self.findings.some_point) is not None:
            yield "Lattice point:" if len(point) else "No lattice point found"
            yield from self.hull.notation.vectors(point)
