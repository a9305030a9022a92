"""New polyhedra from old ones, without a dualization where the incidences carry over."""

# A lazy attribute overrides a plain one, which mypy takes for a mistake.
# mypy: disable-error-code=override

from functools import cached_property, partial

import numpy as np

from ..linear import elimination
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..linear.norming import dehomogenized
from ..linear.rows import Rows
from ..numbers import integers
from ..numbers.field import Field, Number
from .descriptions import System, finite_facets
from .polyhedron import Polyhedron, normed_generators, normed_rows


def _descriptions(polyhedron: Polyhedron) -> tuple[Matrix, Matrix, Matrix, Matrix]:
    return (
        polyhedron.generators.matrix,
        polyhedron.lines.matrix,
        polyhedron.inequalities.matrix,
        polyhedron.equations.matrix,
    )


def without_far_facet(polyhedron: Polyhedron) -> Polyhedron:
    """Drop an inequality that says ``1 >= 0`` on the affine hull."""
    if polyhedron.n_vertices > 1 and not polyhedron.n_rays:
        return polyhedron  # it has none, and its incidences need not be found
    finite = finite_facets(polyhedron.incidence, np.arange(polyhedron.n_vertices))
    generators, lines, inequalities, equations = _descriptions(polyhedron)
    return Polyhedron.from_both(
        generators, lines, inequalities[finite], equations, polyhedron.incidence.take(finite)
    )


def with_reduced_constraints(polyhedron: Polyhedron) -> Polyhedron:
    """Solve the equations for the last variables, and remove those from the inequalities."""
    if polyhedron.is_empty() or not polyhedron.equations:
        return polyhedron
    generators, lines, inequalities, equations = _descriptions(polyhedron)
    backwards = slice(None, None, -1)
    form, pivots = elimination.echelon(equations.columns(backwards))
    equations = form.columns(backwards)
    inequalities -= inequalities.columns(backwards).columns(pivots) @ equations
    return Polyhedron.from_both(generators, lines, inequalities, equations, polyhedron.incidence)


def embedded_rows(matrix: Matrix, generator: Number) -> Matrix:
    """The matrix over another field, in which the generator of its own is ``generator``."""
    old, new = matrix.field, generator.field
    if old == new:
        return matrix
    theta = generator * old.scale
    powers = Matrix.from_rows(new, [[theta**k for k in range(old.degree)]], old.degree)
    images = integers.matmul(matrix.numerators.reshape(-1, old.degree), powers.numerators[0])
    return Matrix(
        new,
        images.reshape(len(matrix), matrix.n_columns, new.degree),
        integers.multiply(matrix.denominators, powers.denominators),
    )


def embedded(polyhedron: Polyhedron, generator: Number) -> Polyhedron:
    """The polyhedron over another field, in which the generator of its own is ``generator``."""
    return polyhedron if polyhedron.field == generator.field else Embedded(polyhedron, generator)


def rational_over(polyhedron: Polyhedron, field: Field) -> Polyhedron:
    """A polyhedron whose minimal descriptions are rational, over any field.

    The rows that it was given by stay behind, since a redundant one may be irrational.
    """
    generators, lines, inequalities, equations = (
        Rows.known(rows.over(field)) for rows in _descriptions(polyhedron)
    )
    return Polyhedron(
        field,
        polyhedron.ambient_dim,
        polyhedron.n_vertices,
        generators,
        lines,
        inequalities,
        equations,
        lambda: polyhedron.incidence,
    )


class Embedded(Polyhedron):
    """It leaves all work to the source, whose field is the smaller one, and keeps its order."""

    def __init__(self, source: Polyhedron, generator: Number) -> None:
        self.field, self.ambient_dim = generator.field, source.ambient_dim
        self.source, self.generator = source, generator
        self._embed = partial(embedded_rows, generator=generator)

    def is_empty(self) -> bool:
        return self.source.is_empty()

    def is_bounded(self) -> bool:
        return self.source.is_bounded()

    def is_dualized(self) -> bool:
        return self.source.is_dualized()

    def dualizes_cheaply(self) -> bool:
        return self.source.dualizes_cheaply()

    def _system(self, system: System | None) -> System | None:
        return None if system is None else System(*map(self._embed, system))

    @cached_property
    def given_generators(self) -> System | None:
        return self._system(self.source.given_generators)

    @cached_property
    def given_constraints(self) -> System | None:
        return self._system(self.source.given_constraints)

    @cached_property
    def n_vertices(self) -> int:
        return self.source.n_vertices

    @cached_property
    def generators(self) -> Rows:
        return normed_generators(self.source.generators.map(self._embed), self.n_vertices)

    @cached_property
    def lines(self) -> Rows:
        return normed_rows(self.source.lines.map(self._embed))

    @cached_property
    def inequalities(self) -> Rows:
        return normed_rows(self.source.inequalities.map(self._embed))

    @cached_property
    def equations(self) -> Rows:
        return normed_rows(self.source.equations.map(self._embed))

    @cached_property
    def incidence(self) -> Incidence:
        return self.source.incidence


class EmbeddedToScale(Embedded):
    """Its constraints are not normed anew, which would scale each by a factor that depends on the
    field. So a sum of its normals is that of the source."""

    @cached_property
    def inequalities(self) -> Rows:
        return self.source.inequalities.map(self._embed)

    @cached_property
    def equations(self) -> Rows:
        return self.source.equations.map(self._embed)


def image(polyhedron: Polyhedron, mapping: Matrix) -> Polyhedron:
    """The image under the affine map that sends the row ``(1, x)`` to ``(1, x) @ mapping``.

    If the map is injective on the polyhedron, both descriptions keep their order.
    """
    if not polyhedron.n_vertices:
        return Polyhedron.empty(mapping.field, mapping.n_columns - 1)
    generators, lines = polyhedron.generators.matrix @ mapping, polyhedron.lines.matrix @ mapping
    constraints = _transported_constraints(polyhedron, mapping)
    if constraints is None:
        return Polyhedron.from_generators(generators, lines)
    return Polyhedron.from_both(generators, lines, *constraints, polyhedron.incidence)


def _transported_constraints(
    polyhedron: Polyhedron, mapping: Matrix
) -> tuple[Matrix, Matrix] | None:
    """The inequalities and equations of the image, or None if the map is not injective.

    Both are pulled back along a linear map that undoes ``mapping`` on the span of the cone.
    """
    equations = polyhedron.equations.matrix
    if len(mapping) == mapping.n_columns:
        try:
            back = elimination.inverse(mapping).transposed()
        except ZeroDivisionError:
            pass
        else:
            return polyhedron.inequalities.matrix @ back, equations @ back
    span = elimination.kernel(equations)
    new_span = span @ mapping
    form, pivots = elimination.echelon(new_span)
    if len(pivots) < len(span):
        return None
    # The coordinates in the pivot columns determine a point of the new span.
    selection = Matrix.identity(mapping.field, mapping.n_columns)[pivots]
    back = (elimination.inverse(new_span.columns(pivots)) @ span).transposed() @ selection
    return polyhedron.inequalities.matrix @ back, elimination.kernel_of_echelon(form, pivots)


def affine_map(linear_part: Matrix, shift: Matrix | None = None) -> Matrix:
    """The map ``x @ linear_part + shift`` as ``image`` takes it. ``shift`` is one row."""
    if shift is None:
        shift = Matrix.zero(linear_part.field, 1, linear_part.n_columns)
    rows = Matrix.stack(shift, linear_part)
    column = np.zeros((len(rows), 1, rows.field.degree), dtype=rows.denominators.dtype)
    column[0, 0, 0] = rows.denominators[0]
    return Matrix(rows.field, np.concatenate([column, rows.numerators], axis=1), rows.denominators)


def scalar_matrix(scalar: Number, size: int) -> Matrix:
    rows = [[scalar if i == j else 0 for j in range(size)] for i in range(size)]
    return Matrix.from_rows(scalar.field, rows, size)


def barycenter(polyhedron: Polyhedron) -> Matrix:
    """The mean of the vertices, as one row without the leading 1."""
    ones = Matrix.from_integers(polyhedron.field, np.ones((1, polyhedron.n_vertices), np.int64))
    return dehomogenized(ones @ polyhedron.vertices).columns(slice(1, None))


def polar(polytope: Polyhedron) -> Polyhedron:
    """The points ``y`` of the linear span with ``1 + x.y >= 0`` for all ``x`` in the polytope.

    The origin must lie in the relative interior, and the dimension must be positive.
    """
    vertices, lines, inequalities, equations = _descriptions(polytope)
    if len(equations):
        gram = equations @ equations.transposed()
        inequalities -= inequalities @ (
            equations.transposed() @ elimination.inverse(gram) @ equations
        )
    return Polyhedron.from_both(
        dehomogenized(inequalities), lines, vertices, equations, polytope.incidence.transposed()
    )


def orthogonalized(basis: Matrix) -> tuple[Matrix, list[Number]]:
    """Gram and Schmidt's orthogonal basis for independent rows, and its squared lengths."""
    done: list[tuple[list[Number], Number]] = []
    zero = basis.field.zero
    for row in basis.rows():
        for earlier, square in done:
            factor = sum((a * b for a, b in zip(row, earlier, strict=True)), zero) / square
            row = [a - factor * b for a, b in zip(row, earlier, strict=True)]
        done.append((row, sum((a * a for a in row), zero)))
    rows = Matrix.from_rows(basis.field, [row for row, _ in done], basis.n_columns)
    return rows, [square for _, square in done]
