"""Each outcome of a linear program carries a certificate, checked here number by number."""

import random
from itertools import product

import oracle
import pytest

from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.numbers.field import RATIONALS
from sage_algpoly.engine.programs import corners, program, systems
from sage_algpoly.engine.programs.certificates import Infeasible, Optimum, Unbounded
from sage_algpoly.engine.programs.program import Program
from sage_algpoly.engine.programs.systems import Square

from flint import fmpq  # isort: skip (the engine must load it first)

SQRT2 = oracle.field(-2, 0, 1)


@pytest.fixture(params=["doubles", "balls", "exact"])
def method(request, monkeypatch):
    precisions = {"doubles": program.PRECISIONS, "balls": (128,), "exact": ()}
    monkeypatch.setattr(program, "PRECISIONS", precisions[request.param])


@pytest.fixture
def steps(monkeypatch):
    """The exact steps that were taken."""
    taken, step = [], corners.Corner.step
    monkeypatch.setattr(corners.Corner, "step", lambda *a: taken.append(1) or step(*a))
    return taken


def solve(field, inequalities, equations, objective):
    """The outcome, once its certificate has been verified."""
    size = len(objective)
    matrices = (oracle.matrix(field, rows, size) for rows in (inequalities, equations))
    outcome = Program(*matrices).minimize(oracle.matrix(field, [objective]))

    def assert_feasible(vector, first):
        assert vector[0] == first
        assert all(oracle.dot(row, vector) >= 0 for row in inequalities)
        assert all(oracle.dot(row, vector) == 0 for row in equations)

    if not isinstance(outcome, Infeasible):
        [point] = outcome.point.rows()
        assert_feasible(point, 1)
    if isinstance(outcome, Unbounded):
        [direction] = outcome.direction.rows()
        assert_feasible(direction, 0)
        assert oracle.dot(objective, direction) < 0
        return outcome
    [weights] = outcome.multipliers.rows()
    assert all(weight >= 0 for weight in weights[: len(inequalities)])
    rows = inequalities + equations
    total = [oracle.dot(weights, [row[j] for row in rows]) for j in range(size)]
    if isinstance(outcome, Infeasible):
        assert total[0] < 0
        assert not any(total[1:])
    else:
        assert outcome.value == oracle.dot(objective, point)
        assert [outcome.value + total[0], *total[1:]] == objective
    return outcome


def test_degenerate_programs_end_with_certificates(method):
    kinds = set()
    for seed in range(150):
        rng = random.Random(seed)
        field, size = oracle.random_field(rng), rng.randint(1, 6)
        *inequalities, objective = oracle.degenerate_rows(rng, field, rng.randint(1, 14), size)
        if rng.random() < 0.6:
            inequalities = [[abs(row[0]), *row[1:]] for row in inequalities]
        equations = oracle.degenerate_rows(rng, field, rng.choice([0, 0, 1, 3]), size)
        kinds.add(type(solve(field, inequalities, equations, objective)))
    assert kinds == {Optimum, Unbounded, Infeasible}


def units(size):
    return [[int(j == k) for j in range(size + 1)] for k in range(1, size + 1)]


def test_beales_example_does_not_cycle(method):
    rows = [
        [0, fmpq(-1, 4), 60, fmpq(1, 25), -9],
        [0, fmpq(-1, 2), 90, fmpq(1, 50), -3],
        [1, 0, 0, -1, 0],
    ]
    rows = [list(map(RATIONALS, row)) for row in units(4) + rows]
    objective = list(map(RATIONALS, [0, fmpq(-3, 4), 150, fmpq(-1, 50), 6]))
    assert solve(RATIONALS, rows, [], objective).value == fmpq(-1, 20)


@pytest.mark.parametrize("base", [10, 10**30])
def test_klee_and_mintys_cube_takes_few_exact_steps(base, steps):
    size = 20
    rows = [
        [base ** (2 * i), *(-2 * base ** (i - j) for j in range(i)), -1, *[0] * (size - i - 1)]
        for i in range(size)
    ]
    objective = [0, *(-(base ** (size - 1 - j)) for j in range(size))]
    assert solve(RATIONALS, units(size) + rows, [], objective).value == -(base ** (2 * size - 2))
    assert len(steps) < 2 * size


@pytest.mark.parametrize("exponent", [10, 50, 400, 3000])
def test_a_gap_that_doubles_cannot_see_decides(exponent):
    gap = (SQRT2.generator - 1) ** exponent
    rows = [*units(2), [1, -1, -1]]
    assert isinstance(solve(SQRT2, [*rows, [-1 - gap, 1, 1]], [], [0, 0, 0]), Infeasible)
    assert solve(SQRT2, [*rows, [gap - 1, 1, 1]], [], [0, 1, 1]).value == 1 - gap
    assert solve(SQRT2, rows, [], [0, -1, -1 - gap]).point.rows() == [[1, 0, 1]]
    assert solve(SQRT2, [*units(2), [1, 1 - gap, -1], [1, -1, 1]], [], [0, -1, 0]).value == -2 / gap


def test_an_assignment_takes_one_exact_step(steps):
    size = 9
    cells = list(product(range(size), repeat=2))
    sums = [[-1, *(int(cell[k] == i) for cell in cells)] for k in (0, 1) for i in range(size)]
    outcome = solve(RATIONALS, units(size**2), sums, [0, *(i * j for i, j in cells)])
    assert outcome.value == sum(i * (size - 1 - i) for i in range(size))  # by rearrangement
    assert len(steps) == 1


def test_bounds_of_forms():
    r = SQRT2.generator
    strip = Program(oracle.matrix(SQRT2, [[0, 1, 0], [r, -1, 0], [0, 0, 1]]))
    forms = oracle.matrix(SQRT2, [[0, 1, 0], [1, 0, 1], [0, -r, 0], [0, 1, -1], [5, 0, 0]])
    assert strip.bounds(forms) == [(0, r), (1, None), (-2, 0), (None, r), (5, 5)]
    with pytest.raises(ValueError, match="no solution"):
        Program(oracle.matrix(SQRT2, [[-1, 0, 0]])).bounds(forms)


def test_a_warm_start_at_the_optimum_stays_there():
    square = Program(oracle.matrix(RATIONALS, [*units(2), [1, -1, 0], [1, 0, -1]]))
    corner = square.minimize(oracle.matrix(RATIONALS, [[0, -1, -1]]))
    again = square.minimize(oracle.matrix(RATIONALS, [[0, -1, 0]]), corner)
    assert again.point.rows() == [[1, 1, 1]]


@pytest.mark.parametrize("by_minors", [False, True])
def test_square_systems_are_solved_or_called_singular(by_minors, monkeypatch):
    monkeypatch.setattr(systems, "_prefers_minors", lambda matrix: by_minors)
    for seed in range(100):
        rng = random.Random(seed)
        field, size = oracle.random_field(rng, 6), rng.randint(1, 4)
        *rows, target = oracle.degenerate_rows(rng, field, size + 1, size)
        matrix, row = oracle.matrix(field, rows), oracle.matrix(field, [target])
        if oracle.rank(rows) < size:
            with pytest.raises(ZeroDivisionError):
                Square(matrix).combination(row)
        else:
            assert Square(matrix).combination(row) @ matrix == row
            assert matrix @ Square(matrix).solution(row.transposed()) == row.transposed()


def test_a_wrong_solution_of_a_system_is_noticed(monkeypatch):
    monkeypatch.setattr(Square, "combination", lambda self, row: Matrix.zero(row.field, 1, 2))
    with pytest.raises(ArithmeticError, match="fails its check"):
        solve(RATIONALS, units(2), [], [0, 1, 1])
