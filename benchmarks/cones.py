"""The four cones of the paper's table, over the integers and scaled into number fields."""

from itertools import combinations, permutations, product
from typing import NamedTuple


class IntegerCone(NamedTuple):
    kind: str  # "generators" or "inequalities"
    rows: list[list[int]]
    equations: list[list[int]]


class Arithmetic(NamedTuple):
    polynomial: list[int]  # constant first; the field is that of its root between 1 and 3
    scaled: bool


ARITHMETICS = {
    "int": Arithmetic([-2, 1], scaled=False),
    "rat": Arithmetic([-5, 0, 1], scaled=False),
    "sc2": Arithmetic([-5, 0, 1], scaled=True),
    "sc8": Arithmetic([-5, 0, 0, 0, 0, 0, 0, 0, 1], scaled=True),
    "p12": Arithmetic([-5, 0, 1, 0, 0, 1, 1, 0, 0, 0, 0, 0, 1], scaled=True),
}


def linear_orders(n: int) -> IntegerCone:
    pairs = list(combinations(range(n), 2))
    rows = [[int(order[i] < order[j]) for i, j in pairs] + [1] for order in permutations(range(n))]
    return IntegerCone("generators", rows, [])


def cyclic(dim: int, count: int) -> IntegerCone:
    rows = [[t**k for k in range(1, dim + 1)] + [1] for t in range(1, count + 1)]
    return IntegerCone("generators", rows, [])


def subadditive_functions(q: int, f: int) -> IntegerCone:
    """Functions on ``Z/q`` that are subadditive, and additive where the arguments add to ``f``."""

    def form(*terms: tuple[int, int]) -> list[int]:
        return [sum(c for c, i in terms if i % q == k) for k in range(q)]

    inequalities, equations = [form((1, i)) for i in range(1, q)], [form((1, 0))]
    for i in range(1, q):
        for j in range(i, q):
            rows = equations if (i + j) % q == f else inequalities
            rows.append(form((1, i), (1, j), (-1, i + j)))
    return IntegerCone("inequalities", inequalities, equations)


def contingency_tables(a: int, b: int, c: int) -> IntegerCone:
    """The marginals of tables of size ``a x b x c``."""
    rows = []
    for i, j, k in product(range(a), range(b), range(c)):
        ones = {i * b + j, a * b + i * c + k, a * b + a * c + j * c + k}
        rows.append([int(x in ones) for x in range(a * b + a * c + b * c)])
    return IntegerCone("generators", rows, [])


#: each cone, with its numbers of extreme rays and of facets
CONES = {
    "lo6": (lambda: linear_orders(6), (720, 910)),
    "cyc15-30": (lambda: cyclic(15, 30), (30, 341_088)),
    "q27f1": (lambda: subadditive_functions(27, 1), (68_216, 97)),
    "A553": (lambda: contingency_tables(5, 5, 3), (75, 306_955)),
}


def in_field(rows: list[list[int]], arithmetic: Arithmetic) -> list[list[list[int]]]:
    """The entries as coefficient lists, every third column scaled by some ``1 + a**k``."""
    degree = len(arithmetic.polynomial) - 1

    def entry(x: int, column: int) -> list[int]:
        coefficients = [x] + [0] * (degree - 1)
        if arithmetic.scaled and column % 3 == 0:
            coefficients[1 + column // 3 % (degree - 1)] = x
        return coefficients

    return [[entry(x, column) for column, x in enumerate(row)] for row in rows]
