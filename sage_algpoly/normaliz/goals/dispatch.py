"""Decides which goals to compute and in which order, and gathers the texts of all output files."""

from __future__ import annotations

import logging
from collections.abc import Iterable, Set
from contextlib import AbstractContextManager, nullcontext
from importlib import import_module
from typing import NamedTuple

from ...engine.runtime.budget import OverBudget, budget
from ..hull import Hull
from ..problem import problem_of
from ..reading import vocabulary
from ..reading.parser import InputFile
from ..writing.further_files import all_files
from . import points_alone
from .job import Job

log = logging.getLogger(__name__)

#: the counted steps that one goal may take if nobody has asked for it: about half a minute's worth
BUDGET = 2.5e10

_VOLUMES = {"Volume", "RenfVolume", "EuclideanVolume"}
_POINT_LISTS = {"LatticePoints", "ModuleGenerators", "Deg1Elements"}
_BASES = {"HilbertBasis", "IsDeg1HilbertBasis"}
_HILBERT = {"HilbertSeries", "HilbertQuasiPolynomial"}
_EHRHART = {"EhrhartSeries", "EhrhartQuasiPolynomial"}
_INTEGRALS = {"Integral", "EuclideanIntegral"}
_WEIGHTED = {"WeightedEhrhartSeries", "WeightedEhrhartQuasiPolynomial"}
_STANLEY = {"StanleyDec", "BasicStanleyDec", "InclusionExclusionData"}
_TRIANGULATIONS = {
    *("Triangulation", "BasicTriangulation", "ConeDecomposition"),
    *("TriangulationSize", "TriangulationDetSum", *vocabulary.TRIANGULATIONS),
}
_INCIDENCES = {"Incidence", "DualIncidence"}
_FACE_LATTICES = {word for word in vocabulary.GOALS if "FaceLattice" in word}
#: with these, Normaliz does not divide the grading by its greatest common divisor
_GRADING_AS_GIVEN = {
    *("NoGradingDenom", "LatticePoints", "NumberLatticePoints", "SingleLatticePoint"),
    *(_VOLUMES | _EHRHART | _INTEGRALS),
}

#: The function for each family of goals, in an order that lets one use what another has found.
#: A module is imported when it is needed, and only then loads its part of the engine, or Sage.
_STEPS: list[tuple[Set[str], str]] = [
    ({"IsEmptySemiOpen", "CoveringFace"}, "derived.covering_faces"),
    ({"SingleLatticePoint"}, "points.find_one"),
    (_BASES, "monoids.hilbert_basis"),
    ({*_POINT_LISTS, "LatticePointTriangulation"}, "points.list_all"),
    ({"IntegerHull"}, "points.integer_hull"),
    ({"NumberLatticePoints"}, "points.count"),
    ({"ModuleGeneratorsOverOriginalMonoid"}, "monoids.over_original_monoid"),
    ({"IsIntegrallyClosed", "WitnessNotIntegrallyClosed", "UnitGroupIndex"}, "monoids.closedness"),
    ({"IsGorenstein", "GeneratorOfInterior"}, "monoids.gorenstein"),
    ({"ClassGroup"}, "monoids.class_group"),
    ({"IsReesPrimary"}, "monoids.is_primary"),
    ({"ReesPrimaryMultiplicity"}, "monoids.ideal_multiplicity"),
    ({"ModuleRank"}, "series.module_rank"),
    (_VOLUMES, "volumes.volumes"),
    (_HILBERT, "series.hilbert"),
    (_EHRHART, "series.ehrhart"),
    (_WEIGHTED, "series.weighted"),
    ({"Multiplicity"}, "volumes.multiplicity"),
    ({"VirtualMultiplicity"}, "series.virtual_multiplicity"),
    (_INTEGRALS, "series.integral"),
    (_TRIANGULATIONS, "simplices.triangulate"),
    (_STANLEY, "series.stanley_decomposition"),
    ({"a triangulation"}, "simplices.measure"),
    (vocabulary.GROUPS, "groups.automorphisms"),
    ({"FVector", "FaceLattice"}, "face_files.faces"),
    ({"DualFVector", "DualFaceLattice"}, "face_files.faces"),
    ({"FVectorOrbits", "FaceLatticeOrbits"}, "face_files.faces"),
    ({"DualFVectorOrbits", "DualFaceLatticeOrbits"}, "face_files.faces"),
    (_INCIDENCES, "face_files.incidence"),
    ({"ProjectCone"}, "derived.projection"),
]


class GoalError(ValueError):
    """A goal that makes no sense for this input."""


class Outputs(NamedTuple):
    texts: dict[str, Iterable[str]]  # the pieces of each file, by suffix
    notes: list[str]  # on default goals that were left out


def outputs(file: InputFile, words: Set[str]) -> Outputs:
    """Compute these goals, with these switches. The words also name further files by suffix."""
    _check(file, words)
    log.info("computing the hull")
    problem = problem_of(file)
    if text := points_alone.text_without_hull(problem, words):
        return Outputs({"out": text}, [points_alone.NOTE])
    hull = Hull(problem, "polytope" in file or bool(words & _GRADING_AS_GIVEN))
    log.info("%d generators, %d support hyperplanes", len(hull.generators), len(hull.supports))
    if hull.lattices and not hull.is_homogeneous and len(hull.rays) and words & _POINT_LISTS:
        words = {*words, "HilbertBasis"}  # the lattice points are given by module generators
    job, notes = Job(file, hull, words), []
    is_default_mode = "DefaultMode" in words and not hull.problem.is_algebraic
    goals = {*words, *_defaults(job)}
    by_products = _by_products(job, goals)
    for family, step in _STEPS:
        if named := sorted(family & words):
            goal, reason = named[0], _failure(step, job, named[0], nullcontext())
            if reason and not is_default_mode:
                raise GoalError(f"cannot compute {goal}: {reason}")
        elif default := sorted(family & goals):
            limit = nullcontext() if is_default_mode else budget(BUDGET)
            goal, reason = default[0], _failure(step, job, default[0], limit)
        else:
            for goal in sorted(family & by_products)[:1]:
                _failure(step, job, goal, budget(BUDGET))
            continue
        if reason:
            notes.append(f"{goal} was left out: {reason}")
            goals -= family
            by_products = _by_products(job, goals)
    return Outputs(all_files(hull, job.findings, words), notes)


def _failure(step: str, job: Job, goal: str, limit: AbstractContextManager[None]) -> str | None:
    """Compute a goal, and return why that failed, if it did."""
    log.info("computing %s", goal)
    module, function = step.split(".")
    try:
        with limit:
            getattr(import_module(f"{__package__}.{module}"), function)(job, goal)
    except OverBudget:
        return f"it passes the budget of default goals, which --DefaultMode or --{goal} lifts"
    except (ValueError, MemoryError) as error:
        return str(error) or "out of memory"
    return None


def _check(file: InputFile, words: Set[str]) -> None:
    """Refuse at once what cannot be done whatever the polyhedron is."""

    def refuse(word: str, message: str) -> None:
        raise file.error(word, message) if word in file else GoalError(message)

    for word in sorted(words & vocabulary.REFUSED.keys()):
        refuse(word, vocabulary.refusal(word))
    for word in sorted(words & vocabulary.RATIONAL_GOALS) if file.numbers.letter else ():
        refuse(word, f"{word} is not supported over a number field")
    for family in (vocabulary.TRIANGULATIONS, vocabulary.GROUPS, _FACE_LATTICES, _INCIDENCES):
        if len(rivals := sorted(words & family)) > 1:
            raise GoalError(f"{' and '.join(rivals)} write the same file; ask for one at a time")
    if words & _STANLEY and (rivals := sorted(words & vocabulary.TRIANGULATIONS)):
        raise GoalError(f"StanleyDec and {rivals[0]} write the same file; ask for one at a time")
    of_hull = vocabulary.GROUPS - {"AmbientAutomorphisms", "InputAutomorphisms"}
    for word in sorted(words):
        if word.endswith("Orbits") and not words & of_hull:
            raise GoalError(f"{word} needs one of the goals {', '.join(sorted(of_hull))}")
    for goals, needed in [
        ({"ProjectCone"}, "projection_coordinates"),
        ({"IsReesPrimary", "ReesPrimaryMultiplicity"}, "rees_algebra"),
        ({"VirtualMultiplicity", *_WEIGHTED, *_INTEGRALS}, "polynomial"),
    ]:
        if words & goals and needed not in file:
            raise GoalError(f"{min(words & goals)} needs the input type {needed}")


def _defaults(job: Job) -> set[str]:
    """Normaliz's default goals, as far as they apply. For the zero cone it always gives them."""
    hull, words = job.hull, job.words
    if hull.problem.is_algebraic:
        return set()
    is_dual = "DualMode" in words and not words & {"Deg1Elements", "LatticePoints"}
    if not ("DefaultMode" in words or hull.is_zero) and (is_dual or words & vocabulary.GOALS):
        return {"HilbertBasis"} if is_dual else set()
    goals = {"HilbertBasis"}
    if hull.grading is not None:
        goals.add("HilbertSeries")
    if hull.is_homogeneous:
        goals.add("ClassGroup")
    return goals


def _by_products(job: Job, goals: Set[str]) -> set[str]:
    """What Normaliz finds on the way to these goals, and prints too."""
    hull, known = job.hull, set(goals)
    is_cone, has_generators = hull.is_homogeneous, hull.problem.generators is not None
    is_graded, is_rees = hull.grading is not None, "rees_algebra" in job.file
    volumes = {*_VOLUMES, "Multiplicity"}
    if hull.problem.is_algebraic:
        return {"a triangulation"} if goals & volumes else set()
    series = {*_HILBERT, *_EHRHART, *_WEIGHTED, *_INTEGRALS, "VirtualMultiplicity"}
    points = {*_BASES, *_POINT_LISTS, "NumberLatticePoints", "IntegerHull"}
    triangulations = {*_STANLEY, *_TRIANGULATIONS} - {"TriangulationSize"}
    for sources, product, applies in [
        (volumes, "a triangulation", is_cone and has_generators),
        (series, "a triangulation", True),
        ({"ModuleGeneratorsOverOriginalMonoid", "UnimodularTriangulation"}, "HilbertBasis", True),
        ({"IntegerHull"}, "HilbertBasis", not is_cone and not hull.is_bounded),
        (_BASES, "IsIntegrallyClosed", is_cone and hull.problem.monoid is not None),
        (series | triangulations, "Multiplicity", is_cone and is_graded),
        (_HILBERT, "Multiplicity", True),
        (points, "Multiplicity", not is_cone and is_graded and not len(hull.rays)),
        (_EHRHART, "Volume", hull.is_zero and not is_cone),
        ({"HilbertBasis"}, "ModuleRank", not is_cone),
        ({"Multiplicity"}, "ModuleRank", not is_cone and is_graded),
        (vocabulary.GOALS, "IsReesPrimary", is_rees),
        ({*volumes, "ClassGroup"}, "ReesPrimaryMultiplicity", is_rees),
    ]:
        if applies and known & sources:
            known.add(product)
    return known - goals
