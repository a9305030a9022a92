"""The last rungs of the ladder of signs, for what 100 bits could not decide.

The rows are written in the basis of the first of them, so a ray has zeros where these unit rows
vanish on it, and positive coordinates elsewhere. With the last of those set to 1, the others
solve a square system. Arb encloses the solution at growing precision; if even that decides
nothing, the system is solved exactly.
"""

from collections.abc import Iterator
from typing import NamedTuple

from flint import arb, arb_mat, ctx

from ..kernels.rays import UnluckyPrime
from ..linear import elimination
from ..linear.matrix import Matrix

#: Tests empty this, to reach the exact rung.
PRECISIONS: tuple[int, ...] = (512, 2048, 8192, 32768)

REMEMBERED = 1 << 14  # rays
ACCURACY = 60  # bits of a ray's coordinates, before they are rounded to doubles
SMALLEST = 1e-300  # stands for any smaller coordinate; the kernel then gives the doubles up


class _Ray(NamedTuple):
    precision: int
    column: arb_mat
    doubles: list[float]


class HardSigns:
    """A ray that comes here once tends to come again, so its enclosure is remembered."""

    def __init__(self, coordinates: Matrix) -> None:
        self._rows = coordinates
        self._balls: dict[tuple[int, int], arb_mat] = {}
        self._rays: dict[tuple[int, ...], _Ray] = {}

    def __call__(self, basis: list[int], row: int) -> tuple[int, list[float]]:
        """The sign of the row on the ray where the rows ``basis`` vanish, and that ray."""
        for ray in self._enclosures(tuple(basis)):
            with ctx.workprec(ray.precision):
                value = (self._row(row, ray.precision) * ray.column)[0, 0]
            if value > 0 or value < 0:
                return 1 if value > 0 else -1, ray.doubles
        return self._exactly(basis, row)

    def _enclosures(self, basis: tuple[int, ...]) -> Iterator[_Ray]:
        known = self._rays.get(basis)
        if known:
            yield known
        if len(self._rays) > REMEMBERED:
            self._rays.clear()
        for precision in PRECISIONS:
            if (not known or precision > known.precision) and (
                ray := self._solve(basis, precision)
            ):
                self._rays[basis] = ray
                yield ray

    def _row(self, row: int, precision: int) -> arb_mat:
        if (row, precision) not in self._balls:
            enclosures = (x.enclosure(precision) for x in self._rows[row : row + 1].rows()[0])
            self._balls[row, precision] = arb_mat([[arb(m, r) / q for m, r, q in enclosures]])
        return self._balls[row, precision]

    def _solve(self, basis: tuple[int, ...], precision: int) -> _Ray | None:
        dim = self._rows.n_columns
        *unknowns, last = (j for j in range(dim) if j not in basis)
        ray = {last: arb(1)}
        with ctx.workprec(precision):
            if equations := [self._row(i, precision).entries() for i in basis if i >= dim]:
                square = arb_mat([[a[j] for j in unknowns] for a in equations])
                try:
                    solution = square.solve(arb_mat([[-a[last]] for a in equations]))
                except ZeroDivisionError:
                    return None
                ray.update(zip(unknowns, solution.entries(), strict=True))
            if not all(x > 0 and x.rel_accuracy_bits() >= ACCURACY for x in ray.values()):
                return None
            largest = max(x.mid() for x in ray.values())
            doubles = {j: max(float(x / largest), SMALLEST) for j, x in ray.items()}
        column = arb_mat(dim, 1, [ray.get(j, 0) for j in range(dim)])
        return _Ray(precision, column, [doubles.get(j, 0.0) for j in range(dim)])

    def _exactly(self, basis: list[int], row: int) -> tuple[int, list[float]]:
        # A solution is 1 in some coordinate, so it is the ray itself, and not its negative.
        rays = elimination.kernel(self._rows[basis])
        values = rays.field.approximate(rays.numerators[0], ACCURACY)[0].tolist()
        if len(rays) > 1 or min(values) < 0:
            raise UnluckyPrime  # only a false claim leads here
        sign, largest = (self._rows[[row]] @ rays.transposed()).signs().item(), max(values)
        return sign, [max(x / largest, SMALLEST) if x else 0.0 for x in values]
