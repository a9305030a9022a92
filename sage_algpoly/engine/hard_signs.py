"""The last rungs of the ladder of signs, for what 100 bits could not decide.

The rows are written in the basis of the first of them, so a ray has zeros where these unit rows
vanish on it, and positive coordinates elsewhere. With the last of those set to 1, the others
solve a square system. Arb encloses the solution at growing precision; if even that decides
nothing, the system is solved exactly.
"""

from flint import arb, arb_mat, ctx

from . import linear
from .kernels.rays import UnluckyPrime
from .matrix import Matrix

#: Tests empty this, to reach the exact rung.
PRECISIONS: tuple[int, ...] = (256, 1024, 4096, 16384)

ACCURACY = 60  # bits of a ray's coordinates, before they are rounded to doubles
SMALLEST = 1e-300  # stands for any smaller coordinate; the kernel then gives the doubles up


class HardSigns:
    def __init__(self, coordinates: Matrix) -> None:
        self._rows = coordinates
        self._balls: dict[tuple[int, int], list[arb]] = {}

    def __call__(self, basis: list[int], row: int) -> tuple[int, list[float]]:
        """The sign of the row on the ray where the rows ``basis`` vanish, and that ray."""
        for precision in PRECISIONS:
            with ctx.workprec(precision):
                if result := self._in_balls(basis, row, precision):
                    return result
        return self._exactly(basis, row)

    def _row(self, row: int, precision: int) -> list[arb]:
        if (row, precision) not in self._balls:
            enclosures = (x.enclosure(precision) for x in self._rows[row : row + 1].rows()[0])
            self._balls[row, precision] = [arb(m, r) / q for m, r, q in enclosures]
        return self._balls[row, precision]

    def _in_balls(
        self, basis: list[int], row: int, precision: int
    ) -> tuple[int, list[float]] | None:
        dim = self._rows.n_columns
        *unknowns, last = (j for j in range(dim) if j not in basis)
        equations = [self._row(i, precision) for i in basis if i >= dim]
        ray = {last: arb(1)}
        if unknowns:
            square = arb_mat([[a[j] for j in unknowns] for a in equations])
            try:
                solution = square.solve(arb_mat([[-a[last]] for a in equations]))
            except ZeroDivisionError:
                return None
            ray.update(zip(unknowns, solution.entries(), strict=True))
        form = self._row(row, precision)
        value = sum((form[j] * x for j, x in ray.items()), arb(0))
        sharp = all(x > 0 and x.rel_accuracy_bits() >= ACCURACY for x in ray.values())
        if not sharp or not (value > 0 or value < 0):
            return None
        largest = max(x.mid() for x in ray.values())
        doubles = [max(float(ray[j] / largest), SMALLEST) if j in ray else 0.0 for j in range(dim)]
        return 1 if value > 0 else -1, doubles

    def _exactly(self, basis: list[int], row: int) -> tuple[int, list[float]]:
        # A solution is 1 in some coordinate, so it is the ray itself, and not its negative.
        rays = linear.kernel(self._rows[basis])
        values = rays.field.approximate(rays.numerators[0], ACCURACY)[0].tolist()
        if len(rays) > 1 or min(values) < 0:
            raise UnluckyPrime  # only a false claim leads here
        sign, largest = (self._rows[[row]] @ rays.transposed()).signs().item(), max(values)
        return sign, [max(x / largest, SMALLEST) if x else 0.0 for x in values]
