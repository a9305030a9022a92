"""The lattice points of a polytope with too many vertices, straight from its constraints.

Normaliz finds no vertices for such systems either, and its output is as short as this one.
"""

from collections.abc import Iterator, Set

from ...engine.cones.sections import solutions
from ...engine.linear.forms import is_last_coordinate, with_column
from ...engine.linear.matrix import Matrix
from ...engine.runtime.budget import OverBudget, budget
from ..problem import Problem
from ..reading import vocabulary
from ..writing.further_files import SUFFIXES
from ..writing.notation import Notation, integer
from ..writing.report import RULE

NOTE = "the vertices were left out: they pass their budget, which --SupportHyperplanes lifts"
HULL_BUDGET = 1e10  # steps

_LISTS = {"LatticePoints", "ModuleGenerators"}
_GOALS = {*_LISTS, "NumberLatticePoints"}


def text_without_hull(problem: Problem, words: Set[str]) -> Iterator[str] | None:
    """The main file, if these words ask for nothing else and the hull passes its budget."""
    cone, wishes = problem.cone, words & {*vocabulary.GOALS, *SUFFIXES, "DefaultMode"}
    if problem.is_algebraic or problem.generators is not None or cone.sublattice is not None:
        return None
    if not (wishes and wishes <= _GOALS and cone.level and is_last_coordinate(cone.level)):
        return None
    try:
        with budget(HULL_BUDGET):
            len(cone.incidence)
        return None
    except (OverBudget, MemoryError):
        assert cone.given_constraints is not None
    if not (polytope := solutions(cone.given_constraints)).is_bounded():
        return None
    from ...engine.points.lattice_points import lattice_points
    from ...engine.series.counting import count_points

    if not words & _LISTS:
        return _text(cone.level, int(count_points(polytope)), None)
    points = with_column(Matrix.from_integers(cone.field, lattice_points(polytope)), 1)
    is_hidden = words & {"NoMatricesOutput", "NoHilbertBasisOutput"}
    return _text(cone.level, len(points), None if is_hidden else points)


def _text(level: Matrix, count: int, points: Matrix | None) -> Iterator[str]:
    title = f"{integer(count)} lattice points in polytope (module generators)"
    yield f"{title}\n0 Hilbert basis elements of recession monoid\n\n"
    yield f"embedding dimension = {level.n_columns}\n"
    yield "rank of recession monoid = 0 (polyhedron is polytope)\n\n"
    yield f"dehomogenization:\n{Notation('').vectors(level)[0]}\n\n\n"
    yield f"module rank = {integer(count)}\n\n{RULE}\n\n"
    if points is not None:
        yield f"{title}:\n"
        yield from Notation("").table(points)
        yield "\n0 Hilbert basis elements of recession monoid:\n\n"
