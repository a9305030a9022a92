"""Linear programs, and questions that need no hull."""

import random
from functools import partial

from . import Workload

#: minimal polynomials, constant first
FIELDS = {"QQ": None, "Q(sqrt 5)": [-5, 0, 1], "degree 8": [-5, 0, 0, 0, 0, 0, 0, 0, 1]}


def dense_program(polynomial, rows, columns):
    """A ring, and ``A``, ``b`` and ``c``: maximize ``c x`` for ``A x <= b`` and ``x >= 0``.

    The origin is feasible, and the first row, which is positive, bounds the program.
    """
    from sage.all import QQ

    from ..polytopes import number_field

    rng, ring = random.Random(0), number_field(polynomial) if polynomial else QQ

    def numbers(count, least):
        digits = ([rng.randint(least, 99) for _ in range(ring.degree())] for _ in range(count))
        return [ring(entry if polynomial else entry[0]) for entry in digits]

    matrix = [numbers(columns, -99 if k else 1) for k in range(rows)]
    return ring, matrix, [1000 * b for b in numbers(rows, 1)], numbers(columns, -99)


def optimum(polynomial, solver, stopwatch, threads, rows=200, columns=100):
    """The time is that of stating the constraints and of solving."""
    from sage.all import MixedIntegerLinearProgram

    import sage_algpoly

    sage_algpoly.options.threads = threads
    ring, matrix, bounds, costs = dense_program(polynomial, rows, columns)
    p = MixedIntegerLinearProgram(solver=solver or sage_algpoly.LinearSolver, base_ring=ring)
    p.new_variable(nonnegative=True, indices=range(columns))
    objective, *forms = (p.linear_functions_parent()(dict(enumerate(a))) for a in [costs, *matrix])
    with stopwatch.running():
        for form, bound in zip(forms, bounds, strict=True):
            p.add_constraint(form, max=bound)
        p.set_objective(objective)
        value = p.solve()
    return [(int(c.numerator()) % 2**61, int(c.denominator()) % 2**61) for c in ring(value).list()]


def cloud(stopwatch, threads, count=2000, dim=30):
    """Random points and as many midpoints. Return the vertices, the dimension, and whether the
    mean of three points and a corner of the box around all lie inside."""
    from sage.all import Polyhedron, vector

    import sage_algpoly

    sage_algpoly.options.threads = threads
    rng = random.Random(0)
    points = [vector(2 * rng.randint(-1000, 1000) for _ in range(dim)) for _ in range(count)]
    probes = sum(points[:3]) / 3, [2000] * dim
    points += [sum(rng.sample(points[:count], 2)) / 2 for _ in range(count)]
    rng.shuffle(points)
    with stopwatch.running():
        polytope = Polyhedron(points, backend="algpoly")
        return int(polytope.n_vertices()), int(polytope.dim()), [p in polytope for p in probes]


def _program(name, polynomial):
    solvers = ["InteractiveLP"] if polynomial else ["PPL", "InteractiveLP"]
    peers = {solver: partial(optimum, polynomial, solver) for solver in solvers}
    return Workload("Programs", f"program over {name}", partial(optimum, polynomial, None), peers)


WORKLOADS = [
    *(_program(*field) for field in FIELDS.items()),
    Workload("Programs", "cloud30", cloud, {}, (2000, 30, [True, False])),
]
