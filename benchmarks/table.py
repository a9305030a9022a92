"""The contenders for the paper's table: our engine, and Normaliz through PyNormaliz.

Both start from lists of integer coefficients. The answers are compared by their counts, and by a
sample of each side's exact vectors: the input rows on which such a vector vanishes must be one of
the sets of incidences that we found.
"""

from typing import NamedTuple

import numpy as np

from sage_algpoly import options
from sage_algpoly.engine.cones.cone import Cone
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.linear.products import zero_products
from sage_algpoly.engine.numbers import integers
from sage_algpoly.engine.numbers.field import Field

from flint import fmpq, fmpq_poly  # isort: skip (the engine must load it first)

from .cones import ARITHMETICS, CONES, in_field

SAMPLE = 500


class Answer(NamedTuple):
    counts: tuple[int, int]  # of extreme rays and of facets
    sample: list[list[int]]  # for some of the computed vectors, the input rows that vanish on it
    irredundant: list[int] = ()  # ours alone: the input rows that the incidences speak of
    incidences: frozenset[bytes] = frozenset()  # ours alone


def _input(cell):
    cone, arithmetic = CONES[cell.cone][0](), ARITHMETICS[cell.arithmetic]
    return cone, arithmetic, in_field(cone.rows, arithmetic), in_field(cone.equations, arithmetic)


def _field(arithmetic):
    return Field.from_interval(fmpq_poly(arithmetic.polynomial), fmpq(1), fmpq(3))


def _matrix(field, rows, columns):
    return Matrix.integral(field, integers.array(rows).reshape(len(rows), columns, field.degree))


def _key(members):
    return np.asarray(members, dtype=np.int32).tobytes()


def ours(stopwatch, cell, threads):
    """The first lap ends with the proven incidences, and the second with exact coordinates."""
    options.threads = threads
    cone, arithmetic, rows, equations = _input(cell)
    hull = cone.kind == "generators"
    dualize = Cone.from_generators if hull else Cone.from_constraints
    with stopwatch.running():
        field, size = _field(arithmetic), len(rows[0])
        matrix = _matrix(field, rows, size)
        result = dualize(matrix, _matrix(field, equations, size))
        len(result.incidence)
        stopwatch.lap()
        rays, supports = result.rays.matrix, result.supports.matrix
    vectors, given = (supports, result.rays) if hull else (rays, result.supports)
    incidence = result.incidence if hull else result.incidence.transposed()
    sample = zero_products(vectors[:: len(vectors) // SAMPLE + 1], matrix)
    counts = len(rays), len(supports)
    return Answer(counts, list(sample), given.origins.tolist(), frozenset(map(_key, incidence)))


def normaliz(stopwatch, cell, threads):
    """The clock stops when Normaliz holds the result, before any of it is handed to Python."""
    import PyNormaliz_cpp as nmz

    nmz.NmzSetNumberOfNormalizThreads(threads)
    cone, arithmetic, rows, equations = _input(cell)
    hull = cone.kind == "generators"
    data = {"cone" if hull else "inequalities": rows, "equations": equations}
    data = {
        kind: [[x[0] if len(x) == 1 else [[c, 1] for c in x] for x in row] for row in matrix]
        for kind, matrix in data.items()
        if matrix
    }
    if len(arithmetic.polynomial) > 2:
        terms = reversed(list(enumerate(arithmetic.polynomial)))
        polynomial = "".join(f"{c:+}*a^{k}" for k, c in terms if c).lstrip("+")
        data["number_field"] = [polynomial, "a", "[2 +/- 1]"]
    with stopwatch.running():
        result = nmz.NmzCone(**data)
        nmz.NmzCompute(result, ["SupportHyperplanes", "ExtremeRays"])
    rays, supports = (nmz.NmzResult(result, name) for name in ("ExtremeRays", "SupportHyperplanes"))
    vectors, field = supports if hull else rays, _field(arithmetic)
    sample = [
        [x if isinstance(x, int) else field.element([fmpq(*c) for c in x]) for x in vector]
        for vector in vectors[:: len(vectors) // SAMPLE + 1]
    ]
    size = len(rows[0])
    zeros = zero_products(Matrix.from_rows(field, sample, size), _matrix(field, rows, size))
    return Answer((len(rays), len(supports)), list(zeros))


def agree(cell, our_answer, their_answer):
    """Whether our counts are the known ones, and the samples lie among our incidences."""
    position = {row: k for k, row in enumerate(our_answer.irredundant)}
    return all(
        answer.counts == CONES[cell.cone][1]
        and all(
            _key([position[row] for row in rows if row in position]) in our_answer.incidences
            for rows in answer.sample
        )
        for answer in filter(None, (our_answer, their_answer))
    )
