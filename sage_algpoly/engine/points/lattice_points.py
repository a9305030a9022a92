"""The lattice points of a polytope: all of them, their number, or one."""

from collections.abc import Callable, Iterator

import numpy as np

from ..cones.descriptions import System
from ..cones.polyhedron import Polyhedron
from ..linear.lattices import identity
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.integers import Integers
from ..runtime import memory
from ..runtime.budget import spend
from ..runtime.progress import Progress
from ..runtime.workers import Workers, watched_spans
from .boxes import integer_ranges
from .charts import Chart, chart_of
from .fibers import Runs
from .floor_sums import count_in_polygon
from .lexicographic import lexicographic_order
from .lifting import Lifting, is_liftable, pieces
from .recession import decomposed
from .searches import ENTRY_COST, BoxSearch, chart_or_search

DESCRIPTION = "lattice points"
SHORT_LIST = 1 << 16  # points that are listed sooner than counted twice
COLUMNS_PER_EDGE = 1 << 14  # columns that cost as much as one floor sum
LARGE_BASE = 1 << 18  # columns for which it pays to look for a product


def lattice_points(polytope: Polyhedron) -> Integers:
    """The lattice points as rows, in lexicographic order."""
    if (box := chart_or_search(polytope, listing=True)) is None:
        return np.zeros((0, polytope.ambient_dim), dtype=np.int64)
    size = box.point_bits()
    entry = 8 if size <= integers.WORD_BITS else 48 + size // 7
    return box.points(sorted_coordinates(box, 3 * entry * polytope.ambient_dim))


def sorted_coordinates(box: Chart | BoxSearch, bytes_per_point: int) -> Integers:
    """The lattice points of a box, in the lexicographic order of the points they stand for.

    Raise ``MemoryError`` as soon as there are too many to spend ``bytes_per_point`` more on each.
    """
    room = memory.Allowance(bytes_per_point + 24 * box.dim + 32, DESCRIPTION, "count them instead")
    blocks = [np.zeros((0, box.dim), dtype=np.int64)]
    if isinstance(box, BoxSearch):
        room.take(box.n_points)
        blocks += _expanded(box.runs)
    else:
        blocks += _lifted(box.local(), room)
    points = _joined(blocks)
    if isinstance(box, BoxSearch) and box.is_shift():
        return points
    order = lexicographic_order(points, box.widths, box.frame[1:, 1:])
    result = np.empty_like(points)
    for span in watched_spans(len(points), 1 << 18):
        result[span] = points.take(order[span], axis=0)
    return result


def _lifted(chart: Chart, room: memory.Allowance) -> list[Integers]:
    """Blocks of the lattice points of a chart of itself."""
    blocks: list[Integers] = []
    with Workers() as workers, Progress(DESCRIPTION) as progress:
        for piece in pieces(chart):
            if piece.dim < 2:
                count = sum(piece.widths) + 1
                room.take(count)
                spend(ENTRY_COST * count * chart.dim)
                found = [np.arange(count)[:, None][:, : piece.dim]]
            else:
                batches = []
                for intervals in Lifting(piece, workers, progress):
                    room.take(count := intervals.n_points())
                    spend(ENTRY_COST * count * chart.dim)
                    batches.append(intervals.runs())
                found = _expanded(batches)
            blocks += map(piece.points, found)
    return blocks


def _expanded(batches: list[Runs]) -> list[Integers]:
    """Empty a list of runs into blocks of their points."""
    blocks: list[Integers] = []
    batches.reverse()
    while batches:
        blocks += (part.points() for part in batches.pop().batches(1 << 18))
    return blocks


def _joined(blocks: list[Integers]) -> Integers:
    """Empty a list of blocks into one array, with room for an interrupt between two blocks."""
    kind = object if any(block.dtype == object for block in blocks) else np.int64
    end = sum(map(len, blocks))
    joined = np.empty((end, blocks[0].shape[1]), dtype=kind)
    while blocks:
        block = blocks.pop()
        joined[end - len(block) : end] = block
        end -= len(block)
    return joined


def count_lattice_points(polytope: Polyhedron) -> int:
    """The number of lattice points. No list of them is made."""
    box = chart_or_search(polytope, listing=False)
    return box.n_points if isinstance(box, BoxSearch) else count_in_chart(box)


def count_in_chart(chart: Chart | None) -> int:
    """The number of lattice points of a chart, or 0."""
    with Workers() as workers, Progress(DESCRIPTION) as progress:
        return _count(chart, workers, progress)


def _count(chart: Chart | None, workers: Workers, progress: Progress) -> int:
    if chart is None:
        return 0
    if chart.dim < 2:
        return sum(chart.widths) + 1
    liftable = is_liftable(chart)
    if chart.dim == 2 and (
        not liftable or chart.widths[0] > COLUMNS_PER_EDGE * len(chart.vertices)
    ):
        count = count_in_polygon(chart.vertices)
        progress.advance(count)
        return count
    if chart.n_columns > LARGE_BASE and (factors := _factors(chart)):
        first, second = (_count(chart_of(factor), workers, progress) for factor in factors)
        return first * second
    if liftable:
        return sum(intervals.n_points() for intervals in Lifting(chart, workers, progress))
    return sum(_count(section, workers, progress) for section in chart.slices())


def _factors(chart: Chart) -> list[Polyhedron]:
    """Two polytopes in complementary coordinates whose product is this one, or none."""
    support = chart.inequalities.support()[:, 1:]
    axes = np.arange(chart.dim) == 0
    for _ in range(chart.dim):
        rows = np.asarray(support[:, axes].any(axis=1))
        axes = support[rows].any(axis=0)
    if axes.all():
        return []
    return [
        Polyhedron.from_constraints(chart.inequalities[own].columns(np.append(True, used)))
        for own, used in ((rows, axes), (~rows, ~axes))
    ]


def some_lattice_point(polyhedron: Polyhedron) -> Integers | None:
    """One lattice point, or ``None`` if there is none. The recession cone must be rational."""
    chart = chart_of(decomposed(polyhedron)[0])
    if chart is None:
        return None
    with Workers() as workers, Progress(DESCRIPTION) as progress:
        return next(_first_points(chart, workers, progress), None)


def _first_points(chart: Chart, workers: Workers, progress: Progress) -> Iterator[Integers]:
    for piece in pieces(chart):
        if piece.dim < 2:
            yield piece.frame[0, 1:]
        else:
            for intervals in Lifting(piece, workers, progress):
                yield from piece.points(intervals.runs().starts[:1])


def nth_lattice_point(
    polytope: Polyhedron,
    index: int,
    count: int,
    counter: Callable[[Polyhedron], int] = count_lattice_points,
) -> Integers:
    """Row ``index`` of ``lattice_points``, which has ``count`` rows.

    The polytope is halved along the first coordinate that still varies, until few points are left.
    """
    if count <= SHORT_LIST:
        return lattice_points(polytope)[index]
    constraints = System(polytope.inequalities.matrix, polytope.equations.matrix)
    ranges = integer_ranges(constraints)
    assert ranges is not None
    (lows, highs), axis = ranges, 0
    while count > SHORT_LIST:
        if lows[axis] == highs[axis]:
            axis += 1
            continue
        middle = (lows[axis] + highs[axis]) // 2
        halved = [*highs[:axis], middle, *highs[axis + 1 :]]
        if index < (below := counter(_in_box(constraints, lows, halved))):
            highs, count = halved, below
        else:
            lows[axis], index, count = middle + 1, index - below, count - below
    return lattice_points(_in_box(constraints, lows, highs))[index]


def _in_box(constraints: System, lows: list[int], highs: list[int]) -> Polyhedron:
    (inequalities, equations), unit = constraints, identity(len(lows))
    constants = integers.array([-low for low in lows] + highs)
    walls = np.column_stack([constants, np.vstack([unit, -unit])])
    rows = Matrix.stack(inequalities, Matrix.from_integers(inequalities.field, walls))
    return Polyhedron.from_constraints(rows, equations)
