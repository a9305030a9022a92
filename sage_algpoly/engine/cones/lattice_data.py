"""How a cone over the rationals lies in its lattice, which must span at least the cone."""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..linear import elimination, lattices
from ..linear.basis import row_basis
from ..linear.forms import cleared, values, with_column
from ..linear.lattices import Lattice
from ..linear.matrix import Matrix
from ..numbers import integers
from ..numbers.field import RATIONALS
from .cone import Cone


class LatticeData:
    def __init__(self, cone: Cone) -> None:
        self.cone = cone
        self._is_plain = not cone.lines and cone.lattice.is_standard()

    @cached_property
    def span(self) -> Lattice:
        """The group that the lattice points of the cone generate."""
        return self.cone.lattice.cut(cleared(self.cone.equations.matrix))

    @cached_property
    def units(self) -> Lattice:
        """The lattice points on the lines."""
        if not len(lines := cleared(self.cone.lines.matrix)):
            return Lattice(lines)
        return self.cone.lattice.cut(lattices.integer_kernel(lines))

    @cached_property
    def _quotient(self) -> lattices.Quotient:
        return self.cone.lattice.quotient(self.units.basis)

    def modulo_units(self, vectors: Matrix) -> Matrix:
        """Their coordinates in a basis of the lattice modulo the units."""
        return vectors if self._is_plain else vectors @ self._quotient.projection

    def representatives(self, vectors: Matrix) -> Matrix:
        """The same vectors modulo the lines, in one complement. Lattice points remain such."""
        return self.modulo_units(vectors).times(self._quotient.lift) if self.cone.lines else vectors

    def primitive(self, rays: Matrix) -> Matrix:
        """The first lattice point on each ray, as a representative."""
        rays = self.modulo_units(rays).primitive()
        return rays if self._is_plain else rays.times(self._quotient.lift)

    def index_of(self, generators: integers.Integers) -> int:
        """In ``span``, of the group that they generate, which must have its rank."""
        is_whole = self.span.is_standard()
        return Lattice.generated_by(
            generators if is_whole else self.span.coordinates(generators)
        ).index()

    def divisor(self, form: Matrix) -> int:
        """The greatest common divisor of its values on ``span``; 1 unless they are integers."""
        degrees = form.times(self.span.basis.T).reduced()
        return int(integers.contents(degrees.flat())[0]) or 1 if degrees.denominators[0] == 1 else 1

    def implicit_grading(self) -> Matrix | None:
        """An integral form that, over its ``divisor``, is 1 on the rays and 0 on the lines."""
        rays, lines = self.primitive(self.cone.rays.matrix), self.cone.lines.matrix
        if not len(rays):
            return Matrix.zero(RATIONALS, 1, rays.n_columns)
        rows = Matrix.stack(with_column(lines, 0), with_column(rays[row_basis(rays).rows], -1))
        # With the degree in the first column, the first row of a Hermite basis has the least one.
        solutions = lattices.integer_kernel(np.roll(cleared(rows), 1, axis=1))
        if not len(solutions):
            return None
        grading = Matrix.from_integers(RATIONALS, solutions[:1, 1:])
        is_level = (cleared(values(rays, grading)) == self.divisor(grading)).all()
        return grading if is_level else None


def with_open_facets(generators: Matrix, is_open: NDArray[np.bool_]) -> Matrix:
    """Independent rays and, last, a vertex: moved so that each facet that is opposite to a marked
    ray advances by 1, in the primitive integral form that vanishes on it."""
    generators = generators.primitive()
    span = Lattice.generated_by(cleared(generators)).saturation()
    coordinates = generators @ span.dual_basis
    facets = elimination.inverse(coordinates).transposed().primitive()
    heights = (facets @ coordinates.transposed()).rows()
    rays, vertex = generators[:-1], generators[-1:]
    level = vertex.rows()[0][-1]
    steps = [[level * int(marked) / heights[k][k] for k, marked in enumerate(is_open)]]
    return Matrix.stack(rays, vertex + Matrix.from_rows(RATIONALS, steps, len(rays)) @ rays)
