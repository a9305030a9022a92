"""Differences that no general rule can decide, each with a check of its reason.

A check belongs to the examples with a given line. It gets their variables, among them the texts
``want`` and ``got``.
"""

import re
from types import SimpleNamespace

from sage.all import AA, QQ, ZZ, Polyhedron, factorial, matrix, prod, vector


def confirms(checks, case):
    source = case.example.sage_source.partition("#")[0]
    check = next((checks[line] for line in checks if _packed(line) == _packed(source)), None)
    variables = case.ours.variables | {"want": case.want, "got": case.ours.text}
    return check is not None and check(SimpleNamespace(**variables))


def _packed(line):
    return "".join(line.split())


def _rows(text):
    return [list(map(ZZ, re.findall(r"-?\d+", row))) for row in re.findall(r"[\[<].*?[\]>]", text)]


def _same_table(v):
    return matrix(_rows(v.got)).is_permutation_of(matrix(_rows(v.want)))


def _halves_a_quadrangle(text, corners):
    """Two triples that share a diagonal: the other corners lie on either side of its plane."""
    triples = list(map(set, _rows(text)))
    if list(map(len, triples)) != [3, 3]:
        return False
    diagonal, tips = triples[0] & triples[1], triples[0] ^ triples[1]
    sides = [matrix([corners[k] for k in (*diagonal, tip)]).det() for tip in tips]
    return len(corners) == 4 and sides[0] * sides[1] < 0


def _are_opposite(polygon, i, j):
    return polygon.vertices()[i].vector() == -polygon.vertices()[j].vector()


def _is_image(v):
    corners = [v.M.change_ring(AA) * x.vector().change_ring(AA) for x in v.P.vertices()]
    return {tuple(map(AA, x)) for x in (v.M * v.P).vertices()} == set(map(tuple, corners))


def _has_no_embedding(v):
    return v.got.startswith(f"ValueError: {v.K} has no embedding") and not v.K.coerce_embedding()


def _counts(text, polytope):
    """Whether the text is a polynomial, or a tuple of them, that counts the dilates' points."""
    parts = [QQ["t"](part) for part in text.strip("()\n").split(",")]
    dilates = range(1, len(parts) * (polytope.dim() + 1) + 1)
    return all(parts[n % len(parts)](n) == len((n * polytope).integral_points()) for n in dilates)


def _has_quasipolynomial(v):
    return _counts(str(v.P.ehrhart_quasipolynomial()), v.P)


def _leaves_the_lattice(text, segment):
    return "does not keep the lattice" in text and segment.vertices_list() == [[0], [QQ(1) / 2]]


def _is_integral(v):
    """By Dirichlet's formula, over the tetrahedra from the centre to the triangular facets."""
    ring, total = v.P.base_ring()["a, b, c"], 0
    for facet in v.P.facets():
        corners = matrix([corner.vector() for corner in facet.vertices()])
        for powers, c in (prod(vector(ring.gens()) * corners) ** 2).dict().items():
            total += abs(corners.det()) * c * prod(map(factorial, powers)) / factorial(9)
    return v.got == f"{total}\n"


def _holds_the_constants(v):
    """Those of our inequalities, in our order. The cone has the expected shape."""
    constants = vector(inequality.b() for inequality in v.py.Hrepresentation())
    return constants in v.dc_py and (v.dc_py.n_rays(), v.dc_py.n_lines()) == (1, 3)


def _direction(segment):
    return segment.vertices()[1].vector() - segment.vertices()[0].vector()


ORDER = {
    # of the conjugacy classes and the characters
    "G.character_table()": _same_table,
    # of the rays that the indices name
    "C2.triangulate(engine='normaliz')": lambda v: _halves_a_quadrangle(v.got, v.C2.rays_list()),
    # of the vertices: in ours, these permutations are not the half turn and the quarter turn
    "rotation_180, gens_dict[rotation_180]": lambda v: (
        v.got.startswith("KeyError") and not _are_opposite(v.square, 0, 3)
    ),
    "add_elt = G([(0, 2, 3, 1)])": lambda v: (
        v.got.startswith("ValueError") and not _are_opposite(v.C, 0, 3)
    ),
}

CHOICE = {
    # of a ray and of lines
    "r.vector()-l1.vector()/2-l2.vector()-l3.vector()/2": _holds_the_constants,
    # of generators, modulo the line
    "PI.Vrepresentation()": lambda v: (
        v.got.count("A ") == 3
        and Polyhedron([(1, 0)], rays=[(1, 0)], lines=[(1, -1)], backend="field") == v.PI
    ),
}

CACHE = {
    "P.incidence_matrix() is C.incidence_matrix()": lambda v: (
        v.P.incidence_matrix() == v.C.incidence_matrix()
    ),
}

ANSWER = {
    "s3.h_star_vector()": lambda v: v.got == "[1]\n",  # the simplex is unimodular
    "P.triangulate(engine='normaliz')": lambda v: _halves_a_quadrangle(v.got, v.P.vertices_list()),
    "M*P": _is_image,
    "Polyhedron().pyramid()": lambda v: v.got.startswith("A 0-dimensional"),  # just the apex
    "P.integrate(x^2*y^2*z^2)": _is_integral,
    "s3._h_star_vector_normaliz()": lambda v: v.got == "[1]\n",
    "simplex.ehrhart_polynomial(engine='normaliz')": lambda v: _counts(v.got, v.simplex),
    "c._ehrhart_polynomial_normaliz()": lambda v: _counts(v.got, v.c),
    "line_seg.ehrhart_quasipolynomial()": lambda v: _counts(v.got, v.line_seg),
    "line_seg._ehrhart_quasipolynomial_normaliz()": lambda v: _counts(v.got, v.line_seg),
    # Sage hides this method over ZZ
    "P.__getattribute__(name='ehrhart_quasipolynomial')": _has_quasipolynomial,
    "'ehrhart_quasipolynomial' in P.__dir__()": _has_quasipolynomial,
    # an option that LattE does not know is ignored with all the others
    "Q.get_integral_point(0, explicit_enumeration_threshold=0, triangulation='cddlib', foo=True)": (
        lambda v: v.got == f"{min(v.Q.integral_points())}\n"
    ),
    "P.random_integral_point(explicit_enumeration_threshold=0,": lambda v: (
        v.got.strip() in map(str, v.P.integral_points())
    ),
}

CORRECTION = {
    # no translate of a segment lies in one that it crosses
    "S.minkowski_difference(Q)": lambda v: (
        v.got.startswith("The empty") and matrix([_direction(v.S), _direction(v.Q)]).det()
    ),
    "(p/int(5)).Vrepresentation()": lambda v: v.got == f"{(v.p / ZZ(5)).Vrepresentation()}\n",
}

REFUSAL = {
    # the reflection of the segment takes the lattice point 0 to 1/2
    "p._Hstar_function_normaliz()": lambda v: _leaves_the_lattice(v.got, v.p),
    "Hstar = p2.Hstar_function()": lambda v: _leaves_the_lattice(v.got, v.p2),
    "Hstarlin = p2.Hstar_function(output='Hstar_as_lin_comb')": lambda v: _leaves_the_lattice(
        v.got, v.p2
    ),
    "triangle_QQ._coerce_base_ring(K)": _has_no_embedding,
    "triangle_QQ._coerce_base_ring(K.gen())": _has_no_embedding,
    "K.gen() * polytopes.simplex(backend='field')": _has_no_embedding,
    "smaller_cube_ZZ = parent._element_constructor_(1/2 * cube, mutable=True)": lambda v: (
        v.got.startswith("TypeError") and v.parent.base_ring() is ZZ and v.cube.vertices()[0][0] % 2
    ),
}
