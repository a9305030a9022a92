"""Slow and obvious polyhedral computations, and seeded degenerate input for them.

Nothing here shares code with the engine but the arithmetic of single numbers.
"""

from itertools import combinations

from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.numbers.field import RATIONALS, Field

from flint import fmpq, fmpq_poly  # isort: skip (the engine must load it first)


def field(*coefficients, index=-1):
    """The field of a real root, by default the largest. The constant comes first."""
    polynomial = fmpq_poly(list(coefficients))
    return Field(polynomial, index % Field(polynomial, 0).real_embeddings)


def random_field(rng, max_degree=5):
    """The rationals, or any real root of a random polynomial that need not be monic."""
    degree = rng.randint(1, max_degree)
    while degree > 1:
        polynomial = fmpq_poly([rng.randint(-6, 6) for _ in range(degree)] + [rng.randint(1, 3)])
        factors = polynomial.factor()[1]
        if factors[0][0].degree() == degree and Field(polynomial, 0).real_embeddings:
            return Field(polynomial, rng.randrange(Field(polynomial, 0).real_embeddings))
    return RATIONALS


def random_number(rng, field, height=2):
    return field.element(
        [fmpq(rng.randint(-height, height), rng.choice([1, 1, 2])) for _ in range(field.degree)]
    )


def degenerate_rows(rng, field, count, size):
    """Rows with few distinct entries, many of them sums and multiples of earlier ones."""
    values = [field(0), field(1), field(-1), random_number(rng, field), random_number(rng, field)]
    rows = []
    for _ in range(count):
        if rows and rng.random() < 0.35:
            a, b, factor = rng.choice(rows), rng.choice(rows), rng.choice(values)
            rows.append([x + factor * y for x, y in zip(a, b, strict=True)])
        else:
            rows.append([rng.choice(values) for _ in range(size)])
    return rows


def matrix(field, rows, size=None):
    return Matrix.from_rows(field, rows, len(rows[0]) if size is None else size)


def dot(a, b):
    return sum(x * y for x, y in zip(a, b, strict=True))


def echelon(rows):
    """The non-zero rows of the reduced echelon form, by their pivot columns."""
    form = {}
    for row in rows:
        for pivot, other in form.items():
            row = [x - row[pivot] * y for x, y in zip(row, other, strict=True)]
        pivot = next((j for j, x in enumerate(row) if x), None)
        if pivot is not None:
            row = [x / row[pivot] for x in row]
            for key, other in form.items():
                form[key] = [x - other[pivot] * y for x, y in zip(other, row, strict=True)]
            form[pivot] = row
    return form


def rank(rows):
    return len(echelon(rows))


def kernel(field, rows, size):
    form = echelon(rows)
    return [
        [-form[j][free] if j in form else field(int(j == free)) for j in range(size)]
        for free in range(size)
        if free not in form
    ]


def determinant(rows):
    """By expansion along the first row."""
    if not rows:
        return 1
    return sum(
        (-1) ** j * x * determinant([row[:j] + row[j + 1 :] for row in rows[1:]])
        for j, x in enumerate(rows[0])
    )


def solve_cone(field, inequalities, equations, size):
    """The extreme rays and a basis of the lines, by trying every subset of the inequalities."""
    lines = kernel(field, inequalities + equations, size)
    fixed = equations + lines
    rays = {}
    for subset in combinations(inequalities, max(size - rank(fixed) - 1, 0)):
        solutions = kernel(field, fixed + list(subset), size)
        if len(solutions) == 1:
            for ray in (solutions[0], [-x for x in solutions[0]]):
                if all(dot(row, ray) >= 0 for row in inequalities):
                    rays[zero_set(ray, inequalities)] = ray
    return list(rays.values()), lines


def zero_set(vector, rows):
    return frozenset(i for i, row in enumerate(rows) if not dot(row, vector))
