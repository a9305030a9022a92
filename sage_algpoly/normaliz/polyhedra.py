"""Reads Sage's polyhedra from Normaliz's input files, and writes them there."""

from __future__ import annotations

import os
import warnings
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from flint import ctx, fmpq, fmpq_poly
from sage.geometry.polyhedron.base import Polyhedron_base

from ..backend.base import Core
from ..backend.numbers import bridge_for, to_engine
from ..backend.parents import from_engine
from ..engine.cones import sections
from ..engine.linear.forms import unit_form, with_column
from ..engine.linear.matrix import Matrix
from ..engine.numbers import integers
from ..engine.numbers.field import Field, Number, precisions
from .problem import problem_of
from .reading import limits, vocabulary
from .reading.numerals import digits
from .reading.parser import parse_file
from .writing.notation import Exact, field_line
from .writing.storage import write_files


def read_normaliz(path: str | os.PathLike[str]) -> Any:
    r"""
    Return the polyhedron that a Normaliz input file describes.

    INPUT:

    - ``path`` -- the name of the file

    OUTPUT:

    A polyhedron with the backend ``'algpoly'``, over the file's number field or over ``QQ``.
    Homogeneous input gives a cone, or what its grading or dehomogenization cuts out of that.
    If this form is the last coordinate, as for the type ``polytope``, that coordinate is dropped.

    The file's goals play no part. A malformed file raises a :class:`ValueError` that names
    the line and the column. So does one that chooses a sublattice, since a polyhedron has none.

    EXAMPLES::

        sage: import sage_algpoly
        sage: path = tmp_filename(ext='.in')
        sage: with open(path, 'w') as file:
        ....:     _ = file.write('''
        ....:         amb_space 2
        ....:         number_field min_poly (a^2 - 3) embedding [1.7 +/- 0.1]
        ....:         vertices 3
        ....:         0 0 1   1 0 1   1 (a) 2''')
        sage: triangle = sage_algpoly.read_normaliz(path)
        sage: triangle.vertices_list()
        [[0, 0], [1, 0], [1/2, 1/2*a]]
        sage: triangle.volume()
        1/4*a
    """
    file = parse_file(path)
    for word in sorted(vocabulary.LATTICES & file.places.keys()):
        raise file.error(word, f"{word} is not supported here: a polyhedron has no sublattice")
    if file.prose:
        warnings.warn(file.prose, stacklevel=2)
    problem = problem_of(file)
    cone = replace(problem.cone, level=problem.cone.level or problem.cone.grading)
    engine = sections.whole(cone) if cone.level is None else sections.section(cone)
    return from_engine(engine, bridge_for(cone.field, name=problem.numbers.letter or "a"))


def write_normaliz(P: Any, path: str | os.PathLike[str]) -> None:
    r"""
    Write a polyhedron as a Normaliz input file.

    The file lists the vertices, rays and lines, exactly. It is written whole or not at all, and
    :func:`read_normaliz` gives an equal polyhedron back.

    INPUT:

    - ``P`` -- a polyhedron with real algebraic coordinates, of any backend

    - ``path`` -- the name of the file

    EXAMPLES::

        sage: import sage_algpoly
        sage: P = Polyhedron(vertices=[(0, 1/2)], rays=[(1, 0), (1, 3)])
        sage: path = tmp_filename(ext='.in')
        sage: sage_algpoly.write_normaliz(P, path)
        sage: print(open(path).read())
        amb_space 2
        vertices 1
         0 1 2
        cone 2
         1 0
         1 3
        SupportHyperplanes
        sage: sage_algpoly.read_normaliz(path) == P
        True
    """
    if not isinstance(P, Polyhedron_base):
        raise TypeError(f"write_normaliz(P, path) needs a polyhedron first, not {type(P).__name__}")
    vertices, rays, lines = _with_isolated_generator(_generators(P))
    _check_limits(vertices, rays, lines)
    write_files({Path(path): _text(vertices, rays, lines, _letter(P.base_ring()))})


def _generators(P: Any) -> list[Matrix]:
    """The vertices, the rays and the lines, each with a last entry that is 1 for the vertices."""
    if isinstance(P, Core):
        engine = P._engine
        blocks = [engine.vertices, engine.rays, engine.lines.matrix]
    else:
        lists = (P.vertices_list(), P.rays_list(), P.lines_list())
        rows = [[[int(k == 0), *row] for row in block] for k, block in enumerate(lists)]
        blocks = to_engine(P.base_ring(), *rows, columns=P.ambient_dim() + 1)[1]
    level = unit_form(blocks[0].field, P.ambient_dim() + 1)
    return [sections.homogeneous(block, level).primitive() for block in blocks]


def _with_isolated_generator(blocks: list[Matrix]) -> list[Matrix]:
    """The same rows, in powers of a generator that has no conjugate very close to it.

    Normaliz reads the embedding to 64 bits. Subtracting a rational number that is close to the
    generator makes its distance from the conjugates large in comparison with its size.
    """
    field = blocks[0].field
    roots = list(field.conjugates())
    root = roots.pop(field.index)
    crowded = [other for other in roots if not abs(other - root) > abs(root) * 2.0**-30]
    if not crowded:
        return blocks
    for accuracy in precisions():
        near = field.generator.approximation(accuracy)
        shift = fmpq(near.numerator, near.denominator)
        roots = list(field.conjugates(2 * accuracy))
        with ctx.workprec(2 * accuracy):
            root = roots.pop(field.index)
            if all(abs(other - root) > abs(root - shift * field.scale) for other in roots):
                break
    shifted = Field(field.polynomial(fmpq_poly([shift, 1])), field.index)

    def moved(number: Number) -> Number:
        return shifted.element(fmpq_poly(number.coefficients())(fmpq_poly([shift, 1])).coeffs())

    return [
        Matrix.from_rows(shifted, (map(moved, row) for row in block.rows()), block.n_columns)
        for block in blocks
    ]


def _letter(ring: Any) -> str:
    """The name of the ring's generator, if Normaliz takes it: a letter other than e and x."""
    name = str(ring.gen()) if hasattr(ring, "defining_polynomial") else ""
    return name if len(name) == 1 and name in "abcdfghijklmnopqrstuvwyz" else "a"


def _check_limits(*blocks: Matrix) -> None:
    """Write no file that we would refuse to read."""
    rows = Matrix.stack(*blocks)
    dim, degree = rows.n_columns - 1, 1 if rows.is_rational() else rows.field.degree
    height = digits(rows.field.polynomial) if degree > 1 else 0
    for what, size, limit in [
        ("dimension", dim, limits.DIMENSION),
        ("degree of the field", degree, limits.DEGREE),
        ("number of digits in the minimal polynomial", height, limits.digits_in_degree(degree)),
        ("number of generators", max(map(len, blocks)), limits.ROWS),
        ("number of coefficients", (len(rows) + dim) * (dim + 1) * degree, limits.COEFFICIENTS),
        ("number of digits", integers.bits(rows.coefficients()) * 302 // 1000 + 2, limits.DIGITS),
    ]:
        if size > limit:
            raise ValueError(f"the {what} is {size}, and the limit for a file is {limit}")


def _text(vertices: Matrix, rays: Matrix, lines: Matrix, letter: str) -> Iterator[str]:
    field, dim = vertices.field, vertices.n_columns - 1
    yield f"amb_space {dim}\n"
    if not all(block.is_rational() for block in (vertices, rays, lines)):
        yield f"number_field {field_line(field, letter)}\n"
    blocks = {
        "vertices": vertices,
        "cone": rays.columns(slice(dim)),
        "subspace": lines.columns(slice(dim)),
    }
    if not len(vertices):
        blocks = {"inhom_inequalities": with_column(Matrix.zero(field, 1, dim), -1)}
    for name, block in blocks.items():
        if len(block):
            yield f"{name} {len(block)}\n"
            yield from Exact(letter).table(block)
    yield "SupportHyperplanes\n"
