"""Seeded degenerate polyhedra, and what this backend, PPL, Normaliz and brute force say of them.

Each says it as a dictionary of facts, in a form that depends on the polyhedron alone.
"""

import random
from collections import Counter
from contextlib import suppress
from functools import lru_cache
from itertools import product
from math import ceil, factorial, floor
from typing import NamedTuple

import oracle
from sage.all import AA, QQ, NumberField, Polyhedron

from sage_algpoly.engine.numbers.field import RATIONALS, Field

from flint import fmpq  # isort: skip (the engine must load it first)

CASES_PER_FIELD = 20
GROUPS = ("combinatorial", "algebraic", "euclidean")


class Case(NamedTuple):
    """Homogeneous rows, with the constant first: generators and lines, or constraints."""

    field: Field
    dim: int
    generates: bool
    rows: list
    linear: list
    group: str  # the kind of symmetries to count


def random_case(seed):
    """Every other one is rational. A number is at most 3 in size, so lattice points are few."""
    rng = random.Random(seed)
    field = _field(seed // (2 * CASES_PER_FIELD)) if seed % 2 else RATIONALS
    dim, generates = rng.choice([1, 2, 2, 3, 3, 3, 3, 4, 4, 4, 5]), rng.random() < 0.5
    values = [field(0), field(1), field(-1)]
    for number in (oracle.random_number(rng, field) for _ in range(rng.randint(0, 2))):
        values.append(number / (int(float(abs(number))) // 2 + 1))

    def vectors(count):
        rows = [[rng.choice(values) for _ in range(dim)] for _ in range(count)]
        return rows + [[-x for x in row] for row in rows[: rng.choice([0, 0, 3])]]

    def sums(rows):
        pairs = [rng.choices(rows, k=2) for _ in range(rng.randint(0, 3))]
        return [[(x + y) / 2 for x, y in zip(*pair, strict=True)] for pair in pairs]

    def led_by(constants, rows):
        return [[field(rng.choice(constants)), *row] for row in rows]

    rows = vectors(rng.randint(1, dim + 5))
    if generates:
        if rng.random() < 0.2:
            slope, shift = rng.choices(values, k=2)
            rows = [[*row[:-1], slope * row[0] + shift] for row in rows]
        rows = led_by([1], rows) + led_by([0], vectors(rng.choice([0] * 6 + [1, 2, 3])))
        linear = led_by([0], vectors(rng.random() < 0.1)[:1])
    else:
        rows = led_by([0, 1, 1, 2, abs(values[-1]), values[-1]], rows)
        if rng.random() < 0.65:
            units = [[field(int(i == j)) for j in range(dim)] for i in range(dim)]
            rows += led_by([1], units) + led_by([1, 2], [[field(-1)] * dim])
        linear = led_by([0, values[-1]], vectors(rng.choice([0, 0, 0, 1]))[:1])
    rows += sums(rows)
    rng.shuffle(rows)
    return Case(field, dim, generates, rows, linear, rng.choice(GROUPS))


@lru_cache(maxsize=4)
def _field(seed):
    rng = random.Random(seed)
    while (field := oracle.random_field(rng)) == RATIONALS:
        pass
    return field


def _reduced(rows, linear):
    """The rays through these rows, modulo a linear space, as sorted text."""
    form, rays = oracle.echelon(linear), []
    for row in rows:
        for pivot, other in form.items():
            row = [x - row[pivot] * y for x, y in zip(row, other, strict=True)]
        factor = abs(next(x for x in row if x)).inverse()
        rays.append(str([(x * factor).polynomial for x in row]))
    return sorted(rays), len(linear), str(sorted(form.items()))


def _hull(generators, lines, inequalities, equations):
    """The facts of both descriptions. Some list the face at infinity as a facet, and some not."""
    vertices = [row for row in generators if row[0]]
    if not vertices:
        return {"generators": None}
    facets = inequalities
    if len(vertices) == 1 or len(vertices) < len(generators):
        facets = [row for row in facets if any(not oracle.dot(row, v) for v in vertices)]
    return {"generators": _reduced(generators, lines), "facets": _reduced(facets, equations)}


def _rational(value):
    return fmpq(int(value.numerator()), int(value.denominator()))


def _to_sage(coefficients):
    return [QQ((int(c.p), int(c.q))) for c in coefficients]


@lru_cache(maxsize=4)
def _ring(field):
    if field == RATIONALS:
        return QQ
    polynomial = QQ["x"](_to_sage(field.polynomial.coeffs()))
    return NumberField(polynomial, "a", embedding=polynomial.roots(AA)[field.index][0])


def in_sage(case, backend):
    ring = _ring(case.field)
    rows, linear = (
        [[ring(_to_sage(x.coefficients())) for x in row] for row in part]
        for part in (case.rows, case.linear)
    )
    common = {"base_ring": ring, "ambient_dim": case.dim, "backend": backend}
    if not case.generates:
        return Polyhedron(ieqs=rows, eqns=linear, **common)
    vertices, rays = ([row[1:] for row in rows if row[0] == k and any(row)] for k in (1, 0))
    return Polyhedron(vertices, rays, [row[1:] for row in linear if any(row)], **common)


def _sages_facts(case, polyhedron):
    def number(value):
        return case.field.element([_rational(c) for c in polyhedron.base_ring()(value).list()])

    def numbers(rows, *first):
        return [[number(x) for x in (*first, *row)] for row in rows]

    facts = _hull(
        numbers(polyhedron.vertices(), 1) + numbers(polyhedron.rays(), 0),
        numbers(polyhedron.lines(), 0),
        numbers(polyhedron.inequalities()),
        numbers(polyhedron.equations()),
    )
    if not polyhedron.is_empty():
        facts["f-vector"] = [int(count) for count in polyhedron.f_vector() if count]
        if polyhedron.is_compact():
            facts["lattice points"] = sorted(
                list(map(int, p)) for p in polyhedron.integral_points()
            )
    return facts, number


def by_algpoly(case):
    polyhedron = in_sage(case, "algpoly")
    facts, number = _sages_facts(case, polyhedron)
    if "lattice points" in facts:
        assert polyhedron.integral_points_count() == len(facts["lattice points"])
        if polyhedron.is_full_dimensional():
            facts["volume"] = str(number(polyhedron.volume() * factorial(case.dim)))
        facts[case.group] = int(polyhedron.automorphism_group(case.group).order())
    return facts


def by_ppl(case):
    return _sages_facts(case, in_sage(case, "ppl"))[0] if case.field == RATIONALS else {}


def by_normaliz(case):
    """Normaliz puts the constant last. It refuses a goal on some input, and then has no say."""
    import PyNormaliz_cpp as normaliz

    field, is_rational = case.field, case.field == RATIONALS
    cone = normaliz.NmzCone(**_input_of_normaliz(case))

    def number(value):
        return field(value) if is_rational else field.element([fmpq(*pair) for pair in value])

    def rows(goal):
        return [[number(x) for x in (row[-1], *row[:-1])] for row in normaliz.NmzResult(cone, goal)]

    generators, lines = rows("VerticesOfPolyhedron") + rows("ExtremeRays"), rows("MaximalSubspace")
    facts = _hull(generators, lines, rows("SupportHyperplanes"), rows("Equations"))
    if facts["generators"] is None:
        return facts
    # Its faces are the intersections of facets, which with one vertex are never empty.
    empty_face = [1] if sum(bool(row[0]) for row in generators) == 1 else []
    facts["f-vector"] = empty_face + normaliz.NmzResult(cone, "FVector")
    if lines or not all(row[0] for row in generators):
        return facts
    with suppress(normaliz.normaliz_error):
        points = rows("LatticePoints")
        facts["lattice points"] = sorted([int(x.rational()) for x in row[1:]] for row in points)
    if not rows("Equations"):
        volume = normaliz.NmzResult(cone, "Volume" if is_rational else "RenfVolume")
        facts["volume"] = str(field(fmpq(*volume)) if is_rational else number(volume))
    kind = {"algebraic": "Rational" if is_rational else ""}.get(case.group, case.group.title())
    with suppress(normaliz.normaliz_error):
        facts[case.group] = normaliz.NmzResult(cone, f"{kind}Automorphisms")[0]
    return facts


def _input_of_normaliz(case):
    field = case.field

    def text(coefficients):
        return str(QQ["a"](_to_sage(coefficients)))

    def written(rows):
        if field != RATIONALS:
            return [[text(x.coefficients()) for x in (*row[1:], row[0])] for row in rows]
        return [[[int(x.rational().p), int(x.rational().q)] for x in (*r[1:], r[0])] for r in rows]

    if case.generates:
        arguments = {
            "vertices": written(row for row in case.rows if row[0] == 1),
            "cone": [row[:-1] for row in written(row for row in case.rows if not row[0])],
            "subspace": [row[:-1] for row in written(case.linear)],
        }
    else:
        arguments = {
            "inhom_inequalities": written(case.rows),
            "inhom_equations": written(case.linear),
        }
    if field != RATIONALS:
        root = f"[{float(field.generator):.12f} +/- 0.00000001]"
        arguments["number_field"] = [text(field.polynomial.coeffs()), "a", root]
    return {name: value for name, value in arguments.items() if value}


def by_brute_force(case):
    field, size = case.field, case.dim + 1
    far = [] if case.generates else [[field(1)] + [field(0)] * case.dim]
    rows = case.rows + far
    rays, lines = oracle.solve_cone(field, rows, case.linear, size)
    equations = oracle.kernel(field, rays + lines, size)
    faces = {oracle.zero_set(row, rays): row for row in rows}
    faces.pop(frozenset(range(len(rays))), None)
    supports = [row for face, row in faces.items() if not any(face < other for other in faces)]
    if case.generates:
        rays, lines, supports, equations = supports, equations, rays, lines
    facts = _hull(rays, lines, supports, equations)
    if facts["generators"] is None:
        return facts
    facets = {oracle.zero_set(row, rays) for row in supports}
    facts["f-vector"] = _f_vector(rays, lines, facets)
    if lines or not all(row[0] for row in rays):
        return facts
    vertices = [[x / row[0] for x in row] for row in rays]
    box = (range(ceil(min(axis)), floor(max(axis)) + 1) for axis in zip(*vertices, strict=True))
    facts["lattice points"] = [
        list(point[1:])
        for point in product(*box)
        if all(oracle.dot(row, point) >= 0 for row in supports)
        and not any(oracle.dot(row, point) for row in equations)
    ]
    if not equations:
        simplices = _pulled(frozenset(range(len(rays))), facets)
        minors = (oracle.determinant([vertices[i] for i in simplex]) for simplex in simplices)
        facts["volume"] = str(sum(map(abs, minors)))
    return facts | {case.group: _orders(vertices, facets)[case.group]}


def _f_vector(rays, lines, facets):
    faces = {frozenset(range(len(rays)))}
    for facet in facets:
        faces |= {face & facet for face in faces}
    finite = [face for face in faces if any(rays[i][0] for i in face)]
    counts = Counter(oracle.rank([rays[i] for i in face] + lines) for face in finite)
    return [1, *(counts[rank] for rank in sorted(counts))]


def _pulled(face, facets):
    """The simplices that join the first vertex of a face to those of its facets without it."""
    if len(face) == 1:
        return [list(face)]
    apex, sides = min(face), {face & facet for facet in facets} - {face}
    opposite = [s for s in sides if apex not in s and not any(s < other for other in sides)]
    return [[apex, *simplex] for side in opposite for simplex in _pulled(side, facets)]


def _orders(vertices, facets):
    """Try the permutations that keep the number of common facets, for each two vertices."""
    count = len(vertices)
    common = [[sum({i, j} <= f for f in facets) for j in range(count)] for i in range(count)]
    maps = [[]]
    for i in range(count):
        maps = [
            [*images, j]
            for images in maps
            for j in set(range(count)).difference(images)
            if all(common[i][k] == common[j][image] for k, image in enumerate([*images, j]))
        ]
    maps = [m for m in maps if all(frozenset(m[i] for i in facet) in facets for facet in facets)]
    rank = oracle.rank(vertices)
    affine = [
        m for m in maps if oracle.rank([v + vertices[m[i]] for i, v in enumerate(vertices)]) == rank
    ]
    squares = [
        [sum((x - y) ** 2 for x, y in zip(u, v, strict=True)) for u in vertices] for v in vertices
    ]
    rigid = [m for m in affine if [[squares[i][j] for j in m] for i in m] == squares]
    return dict(zip(GROUPS, map(len, (maps, affine, rigid)), strict=True))
