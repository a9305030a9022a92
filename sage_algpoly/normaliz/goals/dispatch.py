"""Computes the goals of a file, and returns the texts of all its output files.

Each goal imports its part of the engine, or of Sage, when it is asked for.
"""

from __future__ import annotations

import logging
from collections.abc import Iterable, Set
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ...engine.cones import sections
from ...engine.cones.cone import Cone
from ...engine.cones.standard_form import standard_form
from ...engine.linear import ordering
from ...engine.numbers.field import Number
from ..problem import problem_of
from ..reading import vocabulary
from ..reading.parser import InputFile
from ..writing import notation
from ..writing.report import Findings, IntegerHullReport, Report
from . import face_files
from .hull import Hull

if TYPE_CHECKING:
    from ...engine.points.levels import Level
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
    hull = Hull(problem_of(file), keep_grading)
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
                log.info("computing %s", asked[0])
                try:
                    step(asked[0])
                except ValueError as error:
                    raise GoalError(f"cannot compute {asked[0]}: {error}") from error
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
        from ...engine.measures.section_volumes import normalized_volume
        from ...engine.measures.volume import squared_volume
        from .simplices import Triangulation, accompanies_volume

        hull, lines = self.hull, self.findings.volumes
        if "Multiplicity" in self.words and not hull.is_homogeneous and hull.grading is not None:
            raise ValueError("that of a graded module needs Hilbert series, which are out of scope")
        has_multiplicity = hull.is_homogeneous and not self.problem.is_algebraic
        if has_multiplicity:
            pointed = standard_form(hull.levelled).cone if len(hull.lines) else hull.levelled
            polytope = sections.section(pointed) if len(hull.lines) else hull.polytope
            # The monoid of the zero cone has one element, although its polytope is empty.
            volume = normalized_volume(pointed, polytope) or hull.field.one
            lines += self._with_float("multiplicity", "multiplicity (float)", volume)
        if not has_multiplicity or self.words & _VOLUMES:
            as_pyramid = self.problem.is_algebraic and not len(hull.equations)
            normalized = normalized_volume(hull.levelled, hull.polytope, as_pyramid)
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

    def _level(self, modulo_lines: bool = False) -> Level:
        from ...engine.points.levels import Level

        return Level(self.hull.levelled, modulo_lines and not self.problem.is_algebraic)

    def _list_lattice_points(self, goal: str) -> None:
        if self.findings.lattice_points is None:
            points = self._level(modulo_lines=True).points()
            if len(self.hull.lines) and self.hull.lattices:
                points = self.hull.lattices.representatives(points)
                points = points[ordering.lexicographic(points)]
            self.findings.lattice_points, self.findings.n_lattice_points = points, len(points)
            self.findings.single_point = False

    def _count_lattice_points(self, goal: str) -> None:
        if self.findings.lattice_points is None:
            self.findings.n_lattice_points = self._level().count()
            self.findings.single_point = False

    def _single_lattice_point(self, goal: str) -> None:
        findings, point = self.findings, self._level().some_point()
        findings.n_lattice_points, findings.single_point = int(point is not None), point is not None
        if point is None:
            findings.verdicts += ["No lattice point found", ""]
        else:
            findings.verdicts += ["Lattice point:", *self.hull.notation.vectors(point), ""]

    def _integer_hull(self, goal: str) -> None:
        inner = Hull(self.problem.derived(self._level().integer_hull()))
        if sections.section(self.hull.levelled).is_bounded():
            self._list_lattice_points(goal)
        self.findings.files["IntHull.out"] = IntegerHullReport(inner, Findings(), set())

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
        from ...engine.faces.face_orbits import representatives

        dual, orbits = goal.startswith("Dual"), goal.endswith("Orbits")
        listed = goal.replace("FVector", "FaceLattice") in self.words
        bound = self.file.parameters.get("face_codim_bound", -1)
        lattice = face_files.FaceLattice(self.hull, dual, bound)
        found = lattice.faces() if listed or orbits else None
        if orbits:
            assert found is not None and self.group is not None
            permutations = self.group.on_generators() if dual else self.group.on_supports()
            found = {face: found[face] for face in representatives(found, permutations)}
        title = "dual " * dual + "f-vector" + " orbits" * orbits
        title += " (possibly truncated):" if lattice.is_truncated else ":"
        self.findings.f_vectors += [title, "".join(f"{f} " for f in lattice.f_vector(found)), ""]
        if listed and found is not None:
            kind = ("dual" if dual else "primal") + "_orbits" * orbits
            self.findings.files["fac"] = lattice.file(found, kind)

    def _incidence(self, goal: str) -> None:
        self.findings.files["inc"] = face_files.incidence_file(self.hull, goal == "DualIncidence")

    def _project(self, goal: str) -> None:
        hull, kept = self.hull, np.ones(self.hull.dim, dtype=bool)
        kept[: self.file.amb_space] = self.file.matrices["projection_coordinates"].support()[0]
        forms = (self.problem.cone.grading, self.problem.cone.level)
        if any(form is not None and form.support()[0, ~kept].any() for form in forms):
            raise ValueError("the grading or dehomogenization depends on a dropped coordinate")
        grading, level = (form and form.columns(kept) for form in forms)
        image = Cone.from_generators(hull.generators.columns(kept), hull.lines.columns(kept), level)
        problem = self.problem.derived(replace(image, grading=grading))
        self.findings.files["ProjectCone.out"] = Report(Hull(problem), Findings(), self.words)
