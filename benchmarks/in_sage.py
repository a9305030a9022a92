"""The contenders inside Sage: the same call with ``backend='algpoly'`` and ``'normaliz'``.

A hull is timed from the list of points to ``inequalities_list()``. Any other goal is timed on
its own, after the hull. Each contender first does the same on a square, which loads its modules.
"""

import hashlib

#: how often a hull is computed, where once is too short to time
REPEATS = {
    "triangle": 2000,
    "triangle over ZZ": 2000,
    "irregular quadrilateral": 2000,
    "icosahedron": 200,
    "600-cell": 10,
    "120-cell": 10,
}


def _digest(rows):
    return len(rows), hashlib.sha256(repr(sorted(map(repr, rows))).encode()).hexdigest()


def _inequalities(rows):
    """A digest that ignores order and scaling: exact in a number field, to 9 digits in ``AA``."""
    from sage.all import AA, RealField

    if rows[0][0].parent() is AA:
        rows = [[RealField(200)(x) for x in row] for row in rows]
        return _digest([[(10**9 * x / max(map(abs, row))).round() for x in row] for row in rows])
    scales = [1 / abs(next(x for x in row if x)) for row in rows]
    return _digest([[x * scale for x in row] for row, scale in zip(rows, scales, strict=True)])


def _points(points):
    return len(points), sum(hash(tuple(point.list())) for point in points)


def _group_from_pynormaliz(polyhedron):
    import PyNormaliz_cpp as nmz

    return nmz.NmzResult(polyhedron._normaliz_cone, "Automorphisms")[0]


def _affine_group(polyhedron):
    return polyhedron.restricted_automorphism_group(output="permutation").order()


#: for each goal, the call that is timed, and what is compared of its result
GOALS = {
    "volume": (lambda p: p.volume(), str),
    "lattice points": (lambda p: p.integral_points(), _points),
    "face lattice": (lambda p: p.face_lattice(), lambda lattice: int(lattice.cardinality())),
    "f-vector": (lambda p: p.f_vector(), str),
    "affine group": (_affine_group, int),
    "affine group, PyNormaliz alone": (
        lambda p: _affine_group(p) if p.backend() == "algpoly" else _group_from_pynormaliz(p),
        int,
    ),
}


def contend(stopwatch, task, backend, threads):
    import PyNormaliz_cpp as nmz
    from sage.all import Polyhedron, QuadraticField

    import sage_algpoly

    from . import polytopes

    sage_algpoly.options.threads = threads
    nmz.NmzSetNumberOfNormalizThreads(threads)
    function, *arguments = task.points
    points = getattr(polytopes, function)(*arguments)
    root = QuadraticField(7).gen()
    square = Polyhedron([(root, 0), (0, root), (-root, 0), (0, -root)], backend=backend)
    square.inequalities_list()

    if task.goal == "hull":
        repeats = REPEATS.get(task.polytope, 1)
        with stopwatch.running(repeats):
            for _ in range(repeats):
                rows = Polyhedron(points, backend=backend).inequalities_list()
        return _inequalities(rows)
    goal, summary = GOALS[task.goal]
    goal(square)
    polyhedron = Polyhedron(points, backend=backend)
    polyhedron.n_facets()
    with stopwatch.running():
        result = goal(polyhedron)
    return summary(result)
