"""The lattice points of a polytope: all of them, their number, or one."""

from collections.abc import Iterator

import numpy as np

from ..cones.polyhedron import Polyhedron
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.integers import Integers
from ..runtime import memory
from ..runtime.progress import Progress
from ..runtime.workers import Workers, watched_spans
from .charts import Chart, chart_of, fixed_point
from .floor_sums import count_in_polygon
from .lexicographic import lexicographic_order
from .lifting import Lifting, is_liftable, pieces
from .recession import decomposed

DESCRIPTION = "lattice points"
SHORT_LIST = 1 << 16  # points that are listed sooner than counted twice
COLUMNS_PER_EDGE = 1 << 14  # columns that cost as much as one floor sum
LARGE_BASE = 1 << 18  # columns for which it pays to look for a product


def lattice_points(polytope: Polyhedron) -> Integers:
    """The lattice points as rows, in lexicographic order."""
    chart = chart_of(polytope)
    if chart is None:
        return np.zeros((0, polytope.ambient_dim), dtype=np.int64)
    size = point_bits(chart)
    entry = 8 if size <= integers.WORD_BITS else 48 + size // 7
    return chart.points(sorted_coordinates(chart, 3 * entry * polytope.ambient_dim))


def point_bits(chart: Chart) -> int:
    """A bound on the bit length of the coordinates of the points that a chart stands for."""
    corner = integers.array([[1, *chart.widths]])
    return integers.bits(integers.matmul(corner, np.abs(chart.frame)))


def sorted_coordinates(chart: Chart, bytes_per_point: int) -> Integers:
    """The lattice points of a chart, in the lexicographic order of the points they stand for.

    Raise ``MemoryError`` as soon as there are too many to spend ``bytes_per_point`` more on each.
    """
    room = memory.Allowance(
        bytes_per_point + 24 * chart.dim + 32, DESCRIPTION, "count them instead"
    )
    blocks = [np.zeros((0, chart.dim), dtype=np.int64)]
    with Workers() as workers, Progress(DESCRIPTION) as progress:
        for piece in pieces(local := chart.local()):
            if piece.dim < 2:
                count = sum(piece.widths) + 1
                room.take(count)
                found = [np.arange(count)[:, None][:, : piece.dim]]
            else:
                batches = []
                for intervals in Lifting(piece, workers, progress):
                    room.take(intervals.n_points())
                    batches.append(intervals.runs())
                found = [part.points() for runs in batches for part in runs.batches(1 << 18)]
            blocks += found if piece is local else map(piece.points, found)
    points = _joined(blocks)
    order = lexicographic_order(points, chart.widths, chart.frame[1:, 1:])
    result = np.empty_like(points)
    for span in watched_spans(len(points), 1 << 18):
        result[span] = points.take(order[span], axis=0)
    return result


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
    return count_in_chart(chart_of(polytope))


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
    if _columns(chart) > LARGE_BASE and (factors := _factors(chart)):
        first, second = (_count(chart_of(factor), workers, progress) for factor in factors)
        return first * second
    if liftable:
        return sum(intervals.n_points() for intervals in Lifting(chart, workers, progress))
    return sum(_count(section, workers, progress) for section in chart.slices())


def _columns(chart: Chart) -> int:
    return int(np.prod(np.array(chart.widths[:-1], dtype=object) + 1))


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


def nth_lattice_point(polytope: Polyhedron, index: int, count: int) -> Integers:
    """Row ``index`` of ``lattice_points``, which has ``count`` rows.

    The polytope is halved along the first coordinate that still varies, until few points are left.
    """
    chart, axis = chart_of(polytope), 1
    while True:
        assert chart is not None
        if count <= SHORT_LIST:
            return chart.points(sorted_coordinates(chart, 0)[index : index + 1])[0]
        form = chart.frame[:, axis : axis + 1].astype(object)
        values = fixed_point(chart.vertices.times(form), 4)
        low, high = -((2 - int(values.min())) >> 4), (int(values.max()) + 2) >> 4
        if low == high:
            axis += 1
            continue
        form[0, 0] -= (low + high) // 2
        lower = chart.cut(Matrix.from_integers(polytope.field, integers.array(-form.T)))
        if index < (below := count_in_chart(lower)):
            chart, count = lower, below
        else:
            form[0, 0] -= 1
            chart = chart.cut(Matrix.from_integers(polytope.field, integers.array(form.T)))
            index, count = index - below, count - below
