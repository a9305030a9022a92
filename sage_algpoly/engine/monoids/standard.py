"""The integer arrays of a cone in standard form, and the way back to the original's coordinates."""

from dataclasses import replace

import numpy as np

from ..cones.cone import Cone
from ..cones.descriptions import Known
from ..cones.polyhedron import Polyhedron
from ..cones.standard_form import IrrationalCone, StandardForm, integral_form, standard_form
from ..linear.basis import row_basis
from ..linear.lattices import Lattice, identity
from ..linear.matrix import Matrix
from ..linear.rows import Rows
from ..numbers import integers
from ..numbers.field import RATIONALS
from ..numbers.integers import Integers
from ..points.lexicographic import lexicographic_order


def as_cone(polyhedron: Polyhedron) -> Cone | None:
    """The polyhedron as a cone in its own space; none unless its constraints are homogeneous."""
    parts = polyhedron.inequalities.matrix, polyhedron.equations.matrix
    if any(rows.numerators[:, 0].any() for rows in parts):
        return None
    rays, lines, supports, equations = (
        Rows.known(rows.columns(slice(1, None)))
        for rows in (polyhedron.rays, polyhedron.lines.matrix, *parts)
    )
    directions = range(1, 1 + len(rays))
    return Cone(
        Known(
            (rays, lines),
            (supports, equations),
            lambda: polyhedron.incidence.restricted(directions),
        )
    )


def rational_form(cone: Cone) -> StandardForm:
    """The standard form, with the units in Hermite form. Its error speaks of Hilbert bases."""
    try:
        form = standard_form(cone)
    except IrrationalCone as error:
        raise ValueError(
            f"the cone has no Hilbert basis, since {error}: finitely many lattice points "
            "generate only a rational cone"
        ) from None
    return form._replace(units=Lattice.generated_by(form.units).basis)


def bare_form(cone: Cone) -> StandardForm:
    """The same without level and grading, which then need not be rational or vanish on lines."""
    return rational_form(replace(cone, level=None, grading=None))


def level_of(cone: Cone) -> Integers | None:
    return None if cone.level is None else integral_form(cone.level, "level")[:, 0]


def levels(points: Integers, level: Integers | None) -> Integers:
    """Without a level, all are 0."""
    if level is None:
        return np.zeros(len(points), dtype=np.int64)
    return integers.matmul(points, level[:, None])[:, 0]


def entry_steps(points: Integers) -> int:
    """For one operation on an entry, in about nanoseconds."""
    return 80 + integers.bits(points[-1:]) // 8 if points.dtype.hasobject else 4


def projected(form: StandardForm, points: Integers) -> Integers:
    """Lattice points of the original, in the standard coordinates."""
    numerators, denominator = form.projection.over_common_denominator()
    scaled = integers.matmul(points, numerators[..., 0])
    return integers.array(scaled // integers.array([denominator]))


def lifted(form: StandardForm, points: Integers) -> Integers:
    """Distinct points in the original coordinates, sorted. Each stands for its class modulo the
    units, by the least entries that are not negative in the columns of their pivots."""
    points = form.lifted(points)
    for unit in form.units:
        pivot = int(np.flatnonzero(unit)[0])
        multiples = points[:, pivot : pivot + 1] // unit[pivot : pivot + 1]
        points = integers.array(integers.add(points, integers.multiply(multiples, -unit[None])))
    if len(points) < 2:
        return points
    shifted = integers.add(points, -points.min(axis=0))
    widths = shifted.max(axis=0).tolist()
    return points[lexicographic_order(shifted, widths, identity(points.shape[1]))]


def solution_of_ones(rows: Integers) -> tuple[Integers, int] | None:
    """The vector whose product with each row is 1, as numerators and their least denominator.

    The rows must have full rank.
    """
    inverse, denominator = row_basis(
        Matrix.from_integers(RATIONALS, rows)
    ).inverse.over_common_denominator()
    numerators = integers.total(inverse[..., 0], 1)
    if (integers.matmul(rows, numerators[:, None]) != denominator).any():
        return None
    common = integers.contents(numerators[None])
    return integers.array(numerators // common), denominator // int(common[0])
