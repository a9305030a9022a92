"""The uniform polytope of a ringed Coxeter diagram: the product of those of its components."""

import sys
from collections.abc import Collection, Sequence
from functools import partial, reduce

import numpy as np

from ..engine.cones.constructions import embedded_rows
from ..engine.cones.polyhedron import Polyhedron
from ..engine.linear.matrix import Matrix
from ..engine.linear.norming import normed
from ..engine.linear.products import zero_products
from ..engine.linear.rows import Rows
from ..engine.linear.subfields import minimal_polynomial, primitive_element, rewritten
from ..engine.numbers.compositum import Compositum
from ..engine.numbers.cyclotomic import order_of
from ..engine.numbers.field import Field, Number
from ..engine.numbers.roots import enclose, real_field
from ..engine.runtime import memory
from .diagrams import Diagram, components, orbit_size
from .orbits import facet_nodes, shape

ENTRY_BYTES = 64  # for one coefficient of a coordinate, with the copies made on the way


def uniform_polytope(diagram: Diagram, rings: Collection[int]) -> Polyhedron:
    """The polytope of a finite group's diagram, each of whose components has a ring. The facets
    are counted at once, and found when first asked for."""
    parts, dimension = list(components(diagram, diagram)), len(diagram)
    n_vertices = orbit_size(diagram, diagram, rings)
    n_facets = sum(
        orbit_size(diagram, part.nodes, [node])
        for part in parts
        for node in facet_nodes(diagram, part, rings)
    )
    # The field of a polygon has a degree below its number of sides.
    degree = max(2 * part.label if part.letter == "I" else 2 for part in parts)
    _check_memory(n_vertices, "vertices", dimension * degree)
    if n_facets > sys.maxsize:
        _check_memory(n_facets, "facets", dimension * degree)

    shapes = [shape(diagram, part, rings) for part in parts]
    generators = _generators_in_one_field([s.vertices.field for s in shapes])
    field = generators[0].field

    def placed(index: int, rows: Matrix) -> Matrix:
        """Rows of one factor, in the field and the homogeneous coordinates of the product."""
        rows = embedded_rows(rows, generators[index])
        start = 1 + sum(len(part.nodes) for part in parts[:index])
        numerators = np.zeros((len(rows), dimension + 1, field.degree), rows.numerators.dtype)
        numerators[:, start : start + rows.n_columns] = rows.numerators
        return Matrix(field, numerators, rows.denominators)

    origin = Matrix.identity(field, dimension + 1)[:1]
    vertices = reduce(_all_sums, (placed(k, s.vertices) for k, s in enumerate(shapes)), origin)

    def find_facets() -> Matrix:
        _check_memory(n_facets, "facets", dimension * field.degree)
        polar = Matrix.stack(*(placed(k, s.polar_vertices()) for k, s in enumerate(shapes)))
        return normed(origin - polar, homogenized=True)

    facets, nothing = Rows(n_facets, find_facets), Rows.known(origin[:0])
    return Polyhedron(
        field,
        dimension,
        n_vertices,
        Rows.known(vertices),
        nothing,
        facets,
        nothing,
        lambda: zero_products(facets.matrix, vertices),
    )


def _check_memory(count: int, name: str, coefficients: int) -> None:
    needed = count * coefficients * ENTRY_BYTES
    if needed > memory.UNCHECKED and needed > memory.available():
        raise MemoryError(f"this polytope has {count} {name}, too many for the free memory")


def _all_sums(first: Matrix, second: Matrix) -> Matrix:
    i, j = np.divmod(np.arange(len(first) * len(second)), len(second))
    return first[i] + second[j]


def _generators_in_one_field(fields: Sequence[Field]) -> list[Number]:
    """The generators of the fields, in the field that they generate. Its generator is one of them,
    or twice a cosine, or else a small sum of them."""
    generators = Compositum().common([field.generator for field in fields])
    if generators[0].field in fields or order_of(generators[0].field):
        return generators
    basis = primitive_element(generators)
    field = real_field(minimal_polynomial(basis), partial(enclose, basis[1]))
    assert field is not None
    return rewritten(generators, basis, field.generator)


def generator_name(field: Field) -> str:
    """``sqrt5`` for that root, ``c28`` for ``2*cos(2*pi/28)``, and else ``a``."""
    if field.degree == 2:
        return f"sqrt{-field.polynomial[0]}"
    return f"c{order}" if (order := order_of(field)) else "a"
