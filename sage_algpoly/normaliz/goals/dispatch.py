"""Computes the goals of a file, and returns the texts of all its output files.

Each goal imports its part of the engine, or of Sage, when it is asked for.
"""

from __future__ import annotations

import logging
from collections.abc import Iterable, Iterator, Set
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ...engine.cones.polyhedron import Polyhedron
from ...engine.linear import ordering
from ...engine.linear.matrix import Matrix
from ...engine.numbers.field import Number
from ..forms import is_last_coordinate, side_by_side, values, with_column
from ..problem import Problem, System, solve
from ..reading import vocabulary
from ..reading.parser import InputFile
from ..writing import notation
from ..writing.report import Findings, IntegerHullReport, Report
from . import face_files, sections
from .hull import Hull

if TYPE_CHECKING:
    from .groups import Group

log = logging.getLogger(__name__)

_POINT_LISTS = {"LatticePoints", "ModuleGenerators", "Deg1Elements", "LatticePointTriangulation"}
_VOLUMES = {"Volume", "RenfVolume", "EuclideanVolume"}
_TRIANGULATION_FILES = {
    *("Triangulation", "BasicTriangulation", "ConeDecomposition"),
    *vocabulary.TRIANGULATIONS,
}
_TRIANGULATION_GOALS = {*_TRIANGULATION_FILES, "TriangulationSize", "TriangulationDetSum"}
_INCIDENCES = {"Incidence", "DualIncidence"}
_FACE_LATTICES = {word for word in vocabulary.GOALS if "FaceLattice" in word}
#: with these, Normaliz does not divide the grading by its greatest common divisor
_GRADING_AS_GIVEN = {"NoGradingDenom", "LatticePoints", "NumberLatticePoints", *_VOLUMES}


class GoalError(ValueError):
    """A goal that makes no sense for this input."""


def outputs(file: InputFile, words: Set[str]) -> dict[str, Iterable[str]]:
    """The pieces of each output file, by suffix, for these goals and switches."""
    _check(file, words)
    log.info("computing the hull")
    keep_grading = "polytope" in file or bool(words & _GRADING_AS_GIVEN)
    hull = Hull(*solve(file), keep_grading)
    log.info("%d generators, %d support hyperplanes", len(hull.generators), len(hull.supports))
    findings = _Goals(file, hull, words).compute()
    return {**findings.files, "out": Report(hull, findings, words)}


def _check(file: InputFile, words: Set[str]) -> None:
    """Refuse at once what cannot be done whatever the polyhedron is."""
    for word in sorted(words & vocabulary.REFUSED.keys()):
        message = vocabulary.refusal(word)
        raise file.error(word, message) if word in file else GoalError(message)
    for family in (vocabulary.TRIANGULATIONS, vocabulary.GROUPS, _FACE_LATTICES, _INCIDENCES):
        if len(rivals := sorted(words & family)) > 1:
            raise GoalError(f"{' and '.join(rivals)} write the same file; ask for one at a time")
    of_hull = vocabulary.GROUPS - {"AmbientAutomorphisms", "InputAutomorphisms"}
    for word in sorted(words):
        if word.endswith("Orbits") and not words & of_hull:
            raise GoalError(f"{word} needs one of the goals {', '.join(sorted(of_hull))}")
    if "ProjectCone" in words and "projection_coordinates" not in file:
        raise GoalError("ProjectCone needs the input type projection_coordinates")


class _Goals:
    def __init__(self, file: InputFile, hull: Hull, words: Set[str]) -> None:
        self.file = file
        self.hull = hull
        self.problem = hull.problem
        self.words = words
        self.findings = Findings()
        self.group: Group | None = None

    def compute(self) -> Findings:
        steps = [
            ({"IsEmptySemiOpen", "CoveringFace"}, self._semi_open),
            ({*_VOLUMES, "Multiplicity"}, self._volumes),
            ({"SingleLatticePoint"}, self._single_lattice_point),
            (_POINT_LISTS, self._list_lattice_points),
            ({"IntegerHull"}, self._integer_hull),
            ({"NumberLatticePoints"}, self._count_lattice_points),
            (_TRIANGULATION_GOALS, self._triangulate),
            (vocabulary.GROUPS, self._automorphisms),
            ({"FVector", "FaceLattice"}, self._faces),
            ({"DualFVector", "DualFaceLattice"}, self._faces),
            ({"FVectorOrbits", "FaceLatticeOrbits"}, self._faces),
            ({"DualFVectorOrbits", "DualFaceLatticeOrbits"}, self._faces),
            (_INCIDENCES, self._incidence),
            ({"ProjectCone"}, self._project),
        ]
        for family, step in steps:
            if asked := sorted(self.words & family):
                with _working_on(asked[0]):
                    step(asked[0])
        return self.findings

    def _semi_open(self, goal: str) -> None:
        hull = self.hull
        forms, whole = hull.excluded
        if whole.any():
            covering = hull.notation.vectors(forms[whole][-1:])
            self.findings.verdicts += ["Semiopen polyhedron is empty", "Covering face:", *covering]
        elif hull.is_homogeneous or hull.n_vertices:
            self.findings.verdicts.append("Semiopen polyhedron is nonempty ")
        else:
            self.findings.verdicts.append("Semiopen polyhedron is empty")
        self.findings.verdicts.append("")

    def _volumes(self, goal: str) -> None:
        from ...engine.measures.volume import squared_volume
        from .simplices import Triangulation, accompanies_volume

        hull, lines = self.hull, self.findings.volumes
        if "Multiplicity" in self.words and not hull.is_homogeneous and hull.grading is not None:
            raise ValueError("that of a graded module needs Hilbert series, which are out of scope")
        has_multiplicity = hull.is_homogeneous and not self.problem.is_algebraic
        if has_multiplicity:
            # The monoid of the zero cone has one element, although its polytope is empty.
            volume = self._normalized_volume(hull.pointed[0].polytope) or hull.field.one
            lines += self._with_float("multiplicity", "multiplicity (float)", volume)
        if not has_multiplicity or self.words & _VOLUMES:
            normalized = self._normalized_volume(hull.polytope)
            if normalized is None:
                lines += ["The affine hull is irrational, so there is no lattice normalized volume"]
            else:
                names = "volume (lattice normalized)", "volume (normalized, float)"
                lines += self._with_float(*names, normalized)
            lines += [f"volume (Euclidean) = {notation.square_root(squared_volume(hull.polytope))}"]
        if not self.words & _TRIANGULATION_GOALS and accompanies_volume(hull):
            self.findings.triangulation = Triangulation(hull, "Volume").lines(with_sum=True)

    def _with_float(self, name: str, float_name: str, value: Number) -> list[str]:
        lines = [f"{name} = {self.hull.notation.number(value)}"]
        if not self.problem.is_algebraic and value.rational().q != 1:
            lines.append(f"{float_name} = {notation.floating(value.approximation(60))}")
        return lines

    def _normalized_volume(self, polytope: Polyhedron) -> Number | None:
        """Over a number field and in full dimension, Normaliz measures the pyramid with apex 0.

        That is the lattice volume if the level is a primitive integral form, and it exists always.
        """
        from ...engine.linear import elimination
        from ...engine.measures.volume import lattice_volume

        hull, level = self.hull, self.hull.level
        assert level is not None
        if not polytope.n_vertices or is_last_coordinate(level) or len(hull.equations):
            normals = polytope.equations.matrix.columns(slice(1, None))
            return (
                lattice_volume(polytope) if elimination.echelon(normals)[0].is_rational() else None
            )
        if not self.problem.is_algebraic:
            return lattice_volume(polytope)
        # Forgetting coordinate k maps the level set onto a space, and scales by the level's entry.
        k = int(level.support()[0].argmax())
        rows = hull.generators.columns([j for j in range(level.n_columns) if j != k])
        shadow = Polyhedron.from_generators(side_by_side(values(hull.generators, level), rows))
        return lattice_volume(shadow) / abs(level.rows()[0][k])

    def _list_lattice_points(self, goal: str) -> None:
        from ...engine.points.lattice_points import lattice_points

        if self.findings.lattice_points is None:
            pointed, lift = self.hull.pointed
            points = _as_rows(lattice_points(_finite_polytope(pointed)), pointed)
            if pointed is not self.hull:
                points = points @ lift
                points = points[ordering.lexicographic(points)]
            self.findings.lattice_points, self.findings.n_lattice_points = points, len(points)
            self.findings.single_point = False

    def _count_lattice_points(self, goal: str) -> None:
        from ...engine.points.lattice_points import count_lattice_points

        if self.findings.lattice_points is None:
            self.findings.n_lattice_points = int(count_lattice_points(_finite_polytope(self.hull)))
            self.findings.single_point = False

    def _single_lattice_point(self, goal: str) -> None:
        from ...engine.points.lattice_points import some_lattice_point

        findings, point = self.findings, some_lattice_point(self.hull.polyhedron)
        findings.n_lattice_points, findings.single_point = int(point is not None), point is not None
        if point is None:
            findings.verdicts += ["No lattice point found", ""]
        else:
            row = self.hull.notation.vectors(_as_rows(point[None], self.hull))
            findings.verdicts += ["Lattice point:", *row, ""]

    def _integer_hull(self, goal: str) -> None:
        from ...engine.points.integer_hull import integer_hull

        inner, level = integer_hull(self.hull.polyhedron), self.hull.level
        assert level is not None
        if self.hull.polyhedron.is_bounded():
            self._list_lattice_points(goal)
        rows = (
            sections.homogeneous(rows.matrix, level) for rows in (inner.generators, inner.lines)
        )
        problem = replace(
            self.problem.spanned_by(System(*rows)), grading=None, dehomogenization=level
        )
        self.findings.files["IntHull.out"] = IntegerHullReport(_hull(problem), Findings(), set())

    def _triangulate(self, goal: str) -> None:
        from .simplices import Triangulation

        words, findings = self.words, self.findings
        default = "PlacingTriangulation" if "KeepOrder" in words else "Triangulation"
        kind = min(words & vocabulary.TRIANGULATIONS, default=default)
        points = findings.lattice_points if kind == "LatticePointTriangulation" else None
        result = Triangulation(self.hull, kind, points)
        with_sum = words & {*_TRIANGULATION_FILES, *_VOLUMES, "TriangulationDetSum", "Multiplicity"}
        findings.triangulation = result.lines(bool(with_sum))
        if words & _TRIANGULATION_FILES:
            findings.files["tgn"] = result.generator_file()
            findings.files["tri"] = result.file(decomposed="ConeDecomposition" in words)

    def _automorphisms(self, goal: str) -> None:
        from .groups import group_of

        self.group = group_of(self.hull, goal)
        self.findings.group = self.group.lines()
        self.findings.files["aut"] = self.group.file(self.hull.notation)

    def _faces(self, goal: str) -> None:
        dual, orbits = goal.startswith("Dual"), goal.endswith("Orbits")
        listed = goal.replace("FVector", "FaceLattice") in self.words
        bound = self.file.parameters.get("face_codim_bound", -1)
        lattice = face_files.FaceLattice(self.hull, dual, bound)
        found = lattice.faces() if listed or orbits else None
        if orbits:
            assert found is not None and self.group is not None
            permutations = self.group.on_generators() if dual else self.group.on_supports()
            found = face_files.representatives(found, permutations)
        title = "dual " * dual + "f-vector" + " orbits" * orbits
        title += " (possibly truncated):" if lattice.is_truncated else ":"
        self.findings.f_vectors += [title, "".join(f"{f} " for f in lattice.f_vector(found)), ""]
        if listed and found is not None:
            kind = ("dual" if dual else "primal") + "_orbits" * orbits
            self.findings.files["fac"] = lattice.file(found, kind)

    def _incidence(self, goal: str) -> None:
        self.findings.files["inc"] = face_files.incidence_file(self.hull, goal == "DualIncidence")

    def _project(self, goal: str) -> None:
        hull, problem = self.hull, self.problem
        kept = np.ones(problem.dim, dtype=bool)
        kept[: self.file.amb_space] = self.file.matrices["projection_coordinates"].support()[0]
        forms = (problem.grading, problem.dehomogenization)
        if any(form is not None and form.support()[0, ~kept].any() for form in forms):
            raise ValueError("the grading or dehomogenization depends on a dropped coordinate")
        grading, dehomogenization = (form and form.columns(kept) for form in forms)
        image = problem.spanned_by(System(hull.generators.columns(kept), hull.lines.columns(kept)))
        image = replace(image, grading=grading, dehomogenization=dehomogenization)
        self.findings.files["ProjectCone.out"] = Report(_hull(image), Findings(), self.words)


def _as_rows(points: np.ndarray, hull: Hull) -> Matrix:
    """Lattice points of the hull's polyhedron, in Normaliz's coordinates."""
    rows = Matrix.from_integers(hull.field, points)
    return rows if rows.n_columns == hull.problem.dim else with_column(rows, 1)


def _finite_polytope(hull: Hull) -> Polyhedron:
    if not hull.polyhedron.is_bounded() and not hull.problem.is_algebraic:
        raise ValueError(
            "the polyhedron is unbounded, and Hilbert bases and module generators are out of scope"
        )
    return hull.polytope


def _hull(problem: Problem) -> Hull:
    return Hull(problem, problem.cone())


@contextmanager
def _working_on(goal: str) -> Iterator[None]:
    log.info("computing %s", goal)
    try:
        yield
    except ValueError as error:
        raise GoalError(f"cannot compute {goal}: {error}") from error
