"""Lays out the main output file, line for line as Normaliz does."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from ...engine.cones.sections import recession_rank
from ...engine.linear import elimination, norming, ordering
from ...engine.linear.forms import by_form, by_last_entry, values
from ...engine.linear.matrix import Matrix
from ..goals.hull import Hull
from .notation import Floats, Notation, field_line, integer

RULE = "*" * 71


@dataclass
class Findings:
    """What the goals add to the output of the hull. Each list holds lines of the main file."""

    n_lattice_points: int | None = None
    lattice_points: Matrix | None = None
    single_point: bool = False  # the search for lattice points stopped at the first
    f_vectors: list[str] = field(default_factory=list)
    triangulation: list[str] = field(default_factory=list)
    volumes: list[str] = field(default_factory=list)
    verdicts: list[str] = field(default_factory=list)
    group: list[str] = field(default_factory=list)
    files: dict[str, Iterable[str]] = field(default_factory=dict)  # further files, by suffix


def _paragraph(lines: list[str]) -> list[str]:
    return [*lines, ""] if lines else []


class Report:
    """The text of an ``.out`` file. ``words`` are the goals and switches in force."""

    def __init__(self, hull: Hull, findings: Findings, words: Container[str]) -> None:
        self.hull = hull
        self.problem = hull.problem
        self.findings = findings
        self.words = words
        self.is_zero = hull.rank == len(hull.lines)  # modulo its lines, the cone is a point
        affine = not hull.is_homogeneous
        self.rays = "extreme rays" + " of recession cone" * affine
        self.supports = "support hyperplanes" + " of polyhedron (homogenized)" * affine
        self.points = "lattice points in polytope"
        if affine and len(hull.lines) and findings.lattice_points is not None:
            self.points = "module generators"
        elif not self.problem.is_algebraic:
            self.points += (
                " (module generators)" if affine else " (Hilbert basis elements of degree 1)"
            )
        #: a rational polytope is a polyhedron whose recession monoid is trivial
        self.lists_monoid = (
            affine
            and not (self.problem.is_algebraic or len(hull.rays))
            and findings.lattice_points is not None
        )

    def __iter__(self) -> Iterator[str]:
        findings = self.findings
        n_excluded = len(self.problem.excluded) and len(self.hull.excluded[0])
        head = [
            *_paragraph(self._field()),
            *_paragraph(self._counts()),
            *findings.f_vectors,
            *_paragraph([f"{n_excluded} excluded faces"] * bool(n_excluded)),
            *_paragraph(self._dimensions()),
            *_paragraph(findings.triangulation or ["size of triangulation   = 1"] * self.is_zero),
            *self._dehomogenization(),
            *self._grading(),
            "",
            *_paragraph(self._module_rank() + findings.volumes),
            *findings.verdicts,
            *findings.group,
            RULE,
            "",
        ]
        yield "\n".join(head) + "\n"
        if "NoMatricesOutput" not in self.words:
            for title, matrix, notation in self._matrices():
                yield title.format(len(matrix)) + ":\n"
                yield from notation.table(matrix)
                yield "\n"

    def _field(self) -> list[str]:
        if not self.problem.is_algebraic:
            return []
        return [
            "Real embedded number field:",
            field_line(self.hull.field, self.hull.notation.letter),
        ]

    def _counts(self) -> list[str]:
        hull, findings, lines = self.hull, self.findings, []
        if findings.n_lattice_points is not None:
            remark = " (only single lattice point asked for)" * findings.single_point
            lines.append(f"{integer(findings.n_lattice_points)} {self.points}{remark}")
        if self.lists_monoid:
            lines.append("0 Hilbert basis elements of recession monoid")
        if not hull.is_homogeneous:
            lines.append(f"{hull.n_vertices} vertices of polyhedron")
        return [*lines, f"{len(hull.rays)} {self.rays}", f"{len(hull.supports)} {self.supports}"]

    def _dimensions(self) -> list[str]:
        hull, problem = self.hull, self.problem
        maximal = " (maximal)" * (hull.rank == hull.dim)
        lines = [f"embedding dimension = {hull.dim}"]
        if hull.is_homogeneous:
            lines.append(f"rank = {hull.rank}{maximal}")
            lines += ["external index = 1"] * (not problem.is_algebraic)
        else:
            dimension = f"{hull.rank - 1}{maximal}" if hull.n_vertices else "-1"
            rank = recession_rank(hull.cone)
            lines.append(f"affine dimension of the polyhedron = {dimension}")
            lines.append(
                f"rank of recession {'cone' if problem.is_algebraic else 'monoid'} = {rank}"
                + " (polyhedron is polytope)" * (rank == 0)
            )
        lines += self._internal_index()
        if len(hull.lines):
            lines.append(f"dimension of maximal subspace = {len(hull.lines)}")
        return lines

    def _internal_index(self) -> list[str]:
        """The index of the lattice that the given generators span, in that of the cone."""
        if not self.hull.lattices or (generators := self.problem.original_generators) is None:
            return []
        index = self.hull.lattices.index_of(Matrix.stack(*generators))
        return [f"internal index = {integer(index)}"]

    def _dehomogenization(self) -> list[str]:
        form = self.hull.cone.level
        return [] if form is None else ["dehomogenization:", *self.hull.notation.vectors(form), ""]

    def _grading(self) -> list[str]:
        hull = self.hull
        if hull.grading is None:
            searched = hull.is_homogeneous and not self.problem.is_algebraic
            return ["No implicit grading found"] * searched
        lines = ["grading:", *hull.notation.vectors(hull.grading)]
        if hull.grading_denominator != 1:
            lines.append(f"with denominator = {integer(hull.grading_denominator)}")
        if not hull.is_homogeneous or hull.level is None:
            return [*lines, ""]
        # The rays are sorted by degree, so a dictionary meets the degrees in ascending order.
        texts, index = hull.notation.column(values(hull.rays, hull.level).reduced(), 0)
        counts = np.bincount(index)
        degrees = "".join(f"{texts[k]}:{counts[k]}  " for k in dict.fromkeys(index.tolist()))
        return [*lines, "", "degrees of extreme rays:", degrees]

    def _module_rank(self) -> list[str]:
        """For a rational polytope, this is the number of its lattice points."""
        if self.hull.is_homogeneous:
            return []
        count = self.findings.n_lattice_points
        if count is None or self.problem.is_algebraic or self.findings.single_point:
            return ["module rank = 0"] * self.is_zero
        return [f"module rank = {integer(count)}"]

    def _matrices(self) -> Iterator[tuple[str, Matrix, Notation]]:
        """Titles, with a gap for the number of rows; the rows; and how to write them."""
        hull, words, exact = self.hull, self.words, self.hull.notation
        if (points := self.findings.lattice_points) is not None:
            yield "{} " + self.points, points, exact
        if self.lists_monoid:
            yield "{} Hilbert basis elements of recession monoid", hull.lines[:0], exact
        if "NoExtRaysOutput" not in words:
            if not hull.is_homogeneous:
                yield "{} vertices of polyhedron", *self._points(hull.vertices)
            rays = self._points(hull.rays) if hull.is_homogeneous else (hull.rays, exact)
            yield "{} " + self.rays, *rays
        if len(hull.lines):
            yield "{} basis elements of maximal subspace", hull.lines, exact
        if "NoSuppHypsOutput" not in words:
            if "SuppHypsFloat" in words:
                yield "{} " + self.supports, by_last_entry(hull.supports), Floats("")
            else:
                yield "{} " + self.supports, hull.supports, exact
        if len(hull.equations):
            space = "space" if self.problem.is_algebraic else "lattice"
            yield "{} equations", hull.equations, exact
            yield "{} basis elements of generated  " + space, hull.basis, exact
        if len(self.problem.excluded):
            yield "{} excluded faces", self._excluded_faces(), exact
        if "ExtremeRaysFloat" in words:
            yield "floating point values of the rays", by_last_entry(hull.rays), Floats("")

    def _points(self, rows: Matrix) -> tuple[Matrix, Notation]:
        level = self.hull.level
        if "VerticesFloat" not in self.words:
            return rows, self.hull.notation
        return by_last_entry(rows) if level is None else by_form(rows, level), Floats("")

    def _excluded_faces(self) -> Matrix:
        """Their forms, restricted to the space of the cone: one that vanishes on it is zero."""
        hull = self.hull
        basis, pivots = elimination.echelon(hull.basis)
        forms = hull.excluded[0] @ basis.transposed()
        forms = norming.normed(forms @ Matrix.identity(hull.field, hull.dim)[pivots])
        return forms[ordering.lexicographic(forms)]


class IntegerHullReport(Report):
    """Normaliz names neither the field nor the dehomogenization of an integer hull."""

    def _field(self) -> list[str]:
        return []

    def _dehomogenization(self) -> list[str]:
        return []
