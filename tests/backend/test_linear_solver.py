"""``LinearSolver`` behaves as Sage's exact solvers do, over every ring of the backend."""

import random
from copy import copy

import pytest
from base_rings import NUMBERS, algpoly
from sage.all import AA, QQ, RDF, ZZ, Infinity, MixedIntegerLinearProgram, QuadraticField, polytopes
from sage.numerical.mip import MIPSolverException

from sage_algpoly import LinearSolver

K = QuadraticField(5, "r")


def random_program(seed, solver):
    rng = random.Random(seed)
    p = MixedIntegerLinearProgram(solver=solver, maximization=rng.random() < 0.5)
    x, count = p.new_variable(), rng.randint(1, 5)

    def form():
        return p.sum(rng.randint(-2, 2) * x[i] for i in range(count)) + QQ(rng.randint(-3, 3)) / 2

    p.set_objective(form())
    for i in range(count):
        p.set_min(x[i], rng.choice([None, 0, 0, -2]))
        p.set_max(x[i], rng.choice([None, 0, 3, 3]))
    for _ in range(rng.randint(0, 5)):
        low, high = rng.choice([(None, 2), (-1, None), (-1, 3), (1, 1)])
        p.add_constraint(form(), min=low, max=high)
    return p, x


def verdict(p):
    try:
        return p.solve()
    except MIPSolverException as error:
        return "unbounded" if "unbounded" in str(error) else "feasible solution" in str(error)


def test_random_programs_agree_with_ppl():
    seen = set()
    for seed in range(120):
        (p, x), (q, _) = random_program(seed, LinearSolver), random_program(seed, "PPL")
        result = verdict(p)
        assert (result, type(result)) == (verdict(q), type(verdict(q)))
        seen.add(type(result))
        if not isinstance(result, str | bool):
            assert list(p.get_values(x).values()) in p.polyhedron()
    assert len(seen) == 3


@pytest.mark.parametrize("kind", NUMBERS)
def test_a_box_over_each_ring(kind):
    t = NUMBERS[kind]()
    box = algpoly([(0, 0), (t, 0), (0, 1), (t, 1)], base_ring=t.parent())
    for solver in (None, LinearSolver, "InteractiveLP"):
        p, x = box.to_linear_program(solver, return_variable=True)
        p.set_objective(x[0] + x[1])
        assert AA(p.solve()) == 1 + AA(t)
    p, x = box.to_linear_program(LinearSolver, return_variable=True)
    p.set_objective(x[0] * t + x[1])
    p.add_constraint(x[0] + x[1] <= t)
    assert p.solve() == t**2 and p.solve().parent() is t.parent().fraction_field()
    assert p.get_values(x) == {0: t, 1: 0}


def test_the_optimum_over_a_polytope_is_at_its_best_vertex():
    P = polytopes.dodecahedron(backend="algpoly")
    r = P.base_ring().gen()
    p, x = P.to_linear_program(LinearSolver, return_variable=True)
    for c in [(1, 0, 0), (1, r, -2), (r - 2, 1, 1)]:
        p.set_objective(p.sum(a * x[i] for i, a in enumerate(c)))
        assert p.solve() == max(sum(a * b for a, b in zip(c, v, strict=True)) for v in P.vertices())


@pytest.mark.parametrize("kind", ["integer", "binary"])
def test_integer_variables_are_refused_by_name(kind):
    p = MixedIntegerLinearProgram(solver=LinearSolver)
    with pytest.raises(NotImplementedError, match=rf"no integer variables, and n\[7\] .*{kind}"):
        p.new_variable(name="n", **{kind: True})[7]
    y = p.new_variable(name="y")[0]
    with pytest.raises(NotImplementedError, match=r"y\[0\]"):
        getattr(p, f"set_{kind}")(y)
    assert p.is_real(y) and repr(p).startswith("Linear Program")


def test_bad_rings_and_numbers_are_refused():
    with pytest.raises(ValueError, match="Real Double"):
        MixedIntegerLinearProgram(solver=LinearSolver, base_ring=RDF)
    p = MixedIntegerLinearProgram(solver=LinearSolver, base_ring=K)
    with pytest.raises(ValueError, match="does not lie in"):
        p.set_max(p[0], AA(2).sqrt())
    with pytest.raises(MIPSolverException, match=r"solve\(\) first"):
        p.get_values(p[0])


def test_a_program_can_be_changed_and_copied():
    p = MixedIntegerLinearProgram(solver=LinearSolver, base_ring=ZZ)
    x = p.new_variable(nonnegative=True)
    p.set_objective(x[0] + 1)
    p.add_constraint(2 * x[0] <= 1, name="half")
    q = copy(p)
    p.remove_constraint(0)
    p.set_max(x[0], 2.5)
    assert (p.solve(), q.solve()) == (QQ(7) / 2, QQ(3) / 2)
    p.set_max(x[0], Infinity)
    assert verdict(p) == "unbounded"
    assert MixedIntegerLinearProgram(solver=LinearSolver).solve() == 0


def test_the_final_basis_is_optimal_for_sages_dictionaries():
    p = MixedIntegerLinearProgram(solver=LinearSolver, base_ring=K)
    x = p.new_variable(nonnegative=True)
    p.add_constraint(x[0] + x[1] + x[2] <= K.gen())
    p.add_constraint(x[0] - x[1] <= 1)
    p.add_constraint(x[1] <= 7)
    p.set_objective(2 * x[0] + x[1])
    p.solve()
    problem, basis = p.interactive_lp_problem()
    assert basis == ["x_0", "x_1", "w_2"]
    assert problem.dictionary(*basis).is_optimal()


def test_sages_own_suite_for_solvers():
    solver = LinearSolver()
    for name in dir(solver):
        if name.startswith("_test_") and name not in ("_test_pickling", "_test_category"):
            getattr(solver, name)()


def test_the_solution_is_a_vertex_even_if_doubles_see_a_line():
    p = MixedIntegerLinearProgram(solver=LinearSolver, maximization=False)
    x = p.new_variable(real=True)
    p.add_constraint(x[0] + x[1] >= 0)
    p.add_constraint(x[0] + (1 + QQ(10) ** -30) * x[1] >= -1)
    p.set_objective(x[0] + x[1])
    assert (p.solve(), p.get_values(x)) == (0, {0: 10**30, 1: -(10**30)})
