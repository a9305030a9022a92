"""A number in each kind of ring that the backend takes, and polyhedra of each shape."""

from sage.all import (
    AA,
    QQ,
    ZZ,
    CyclotomicField,
    NumberField,
    Polyhedron,
    QQbar,
    QuadraticField,
    UniversalCyclotomicField,
    polygen,
    sqrt,
)

import sage_algpoly  # noqa: F401

x = polygen(QQ)


def algpoly(*args, **kwds):
    return Polyhedron(*args, backend="algpoly", **kwds)


def _twice_cosine(root_of_unity):
    return root_of_unity + 1 / root_of_unity


#: for each kind of ring, a function that gives a number between 1 and 3 in such a ring
NUMBERS = {
    "ZZ": lambda: ZZ(2),
    "QQ": lambda: QQ(3) / 2,
    "quadratic": lambda: QuadraticField(5, "r").gen(),
    "cubic": lambda: NumberField(x**3 - 2, "c", embedding=AA(2).nth_root(3)).gen(),
    "not_monic": lambda: -NumberField(2 * x**2 - 3, "a", embedding=-AA(QQ(3) / 2).sqrt()).gen(),
    "AA": lambda: AA(2).sqrt(),
    "QQbar": lambda: QQbar(3).sqrt(),
    "cyclotomic": lambda: _twice_cosine(CyclotomicField(7).gen()),
    "universal_cyclotomic": lambda: _twice_cosine(UniversalCyclotomicField().gen(8)),
    "symbolic": lambda: sqrt(2),
}

#: for each shape, a function from such a number to the arguments of ``Polyhedron``
SHAPES = {
    "polytope": lambda t: {"vertices": [(0, 0, 0), (t, 0, 0), (0, t, 0), (t, t, 0), (1, 1, t)]},
    "flat": lambda t: {"vertices": [(t, 0, 0), (0, 1, 0), (0, 0, 1)]},
    "unbounded": lambda t: {"vertices": [(0, t), (t, 0)], "rays": [(1, 0), (1, t)]},
    "flat_unbounded": lambda t: {"vertices": [(0, t, 1), (t, 0, 1)], "rays": [(1, t, 0)]},
    "with_line": lambda t: {"vertices": [(0, 0, 0), (t, 0, 0), (0, 1, 0)], "lines": [(1, 1, t)]},
    "half_plane": lambda t: {"vertices": [(t, 0)], "rays": [(1, 0)], "lines": [(t, 1)]},
    "ray": lambda t: {"vertices": [(t, 1)], "rays": [(1, t)]},
    "segment": lambda t: {"vertices": [(0, 1), (t, 0)]},
    "point": lambda t: {"vertices": [(t, 1)]},
    "plane": lambda t: {"lines": [(1, t), (0, 1)]},
    "empty": lambda t: {"ieqs": [(-t, 1, 0), (0, -1, 0)]},
    "dimension_zero": lambda t: {"vertices": [()]},
}


def example(shape, kind, backend="algpoly"):
    t = NUMBERS[kind]()
    return Polyhedron(**SHAPES[shape](t), base_ring=t.parent(), backend=backend)


def reference(shape, kind):
    """The same polyhedron over ``AA``, computed by Sage's own double description."""
    return Polyhedron(**SHAPES[shape](AA(NUMBERS[kind]())), base_ring=AA, backend="field")


def recomputed(polyhedron):
    """Both descriptions of a polyhedron, each dualized again by Sage's own code."""

    def real(rows):
        return [[AA(entry) for entry in row] for row in rows]

    common = {"base_ring": AA, "backend": "field", "ambient_dim": polyhedron.ambient_dim()}
    generators = polyhedron.vertices_list(), polyhedron.rays_list(), polyhedron.lines_list()
    trivial = [1] + [0] * polyhedron.ambient_dim()
    constraints = [*polyhedron.inequalities_list(), trivial], polyhedron.equations_list()
    return (
        Polyhedron(*map(real, generators), **common),
        Polyhedron(None, None, None, *map(real, constraints), **common),
    )


def assert_is(polyhedron, expected):
    """Both descriptions are minimal and describe ``expected``, and the incidences fit them."""
    assert polyhedron.backend() == "algpoly"
    by_generators, by_constraints = recomputed(polyhedron)
    assert by_generators == expected
    assert by_constraints == expected
    assert polyhedron.n_Vrepresentation() == by_generators.n_Vrepresentation()
    assert polyhedron.dim() == by_generators.dim()
    facets = [h for h in by_generators.inequalities() if any(v.is_vertex() for v in h.incident())]
    assert polyhedron.n_inequalities() == len(facets)
    incidences = polyhedron.incidence_matrix()
    for h in polyhedron.Hrepresentation():
        for v in polyhedron.Vrepresentation():
            assert incidences[v.index(), h.index()] == (AA(h.eval(v)) == 0)
