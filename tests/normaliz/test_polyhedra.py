"""``read_normaliz`` and ``write_normaliz``."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from normaliz_outputs import ROOT_2, Output
from sage.all import AA, QQ, RDF, NumberField, Polyhedron, QuadraticField, polygen, polytopes, sqrt

from sage_algpoly import read_normaliz, write_normaliz

x = polygen(QQ)
s2 = QuadraticField(2).gen()


def ours(*args, **kwds):
    return Polyhedron(*args, backend="algpoly", **kwds)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("amb_space 2 cone 2 1 0 1 2", {"rays": [(1, 0), (1, 2)]}),
        ("amb_space 2 inequalities 1 1 0", {"rays": [(1, 0)], "lines": [(0, 1)]}),
        ("amb_space 2 cone 0", {"vertices": [(0, 0)]}),
        ("amb_space 2 polytope 2 0 1/2 HilbertBasis", {"vertices": [(0,), (QQ(1) / 2,)]}),
        ("amb_space 2 cone 2 1 2 4 2 grading 0 1", {"vertices": [(QQ(1) / 2,), (2,)]}),
        (f"amb_space 2 {ROOT_2} grading 1 (a)", {"vertices": [(1, 0), (0, s2 / 2)]}),
        ("amb_space 2 dehomogenization 1 0", {"vertices": [(1, 0)], "rays": [(0, 1)]}),
        ("amb_space 2 dehomogenization 0 1", {"vertices": [(0,)], "rays": [(1,)]}),
        (f"amb_space 2 {ROOT_2} constraints 1 1 1 = (a)", {"vertices": [(s2, 0), (0, s2)]}),
        ("amb_space 2 inhom_inequalities 0", {"lines": [(1, 0), (0, 1)]}),
        ("amb_space 2 constraints 2 1 0 >= 1 1 0 <= 0", {"ambient_dim": 2}),
        ("amb_space 0 inhom_inequalities 1 1", {"vertices": [()]}),
    ],
)
def test_a_file_is_read_as_this_polyhedron(text, expected, tmp_path):
    (tmp_path / "case.in").write_text(text)
    P, Q = read_normaliz(tmp_path / "case.in"), Polyhedron(**expected)
    assert P.backend() == "algpoly" and P.ambient_dim() == Q.ambient_dim() and P == Q
    assert (P.n_inequalities(), P.n_equations()) == (Q.n_inequalities(), Q.n_equations())
    assert P.is_empty() or all(
        P.incidence_matrix()[i, j] == (h.eval(v) == 0)
        for i, v in enumerate(P.Vrepresentation())
        for j, h in enumerate(P.Hrepresentation())
    )


def triangle(number, **kwds):
    return ours([(0, 0), (number, 1), (1, 0)], **kwds)


def close_root(sign):
    polynomial = (x - 1) ** 2 - QQ(2) / 10**80
    return NumberField(polynomial, "t", embedding=1 + sign * AA(2).sqrt() / 10**40).gen()


SHAPES = {
    "icosahedron": lambda: polytopes.icosahedron(backend="algpoly"),
    "another backend": lambda: Polyhedron([(0, s2), (1, 1)], rays=[(s2, 1)], backend="field"),
    "rational": lambda: Polyhedron([(QQ(1) / 3, 0, 1)], rays=[(0, 1, 0)], lines=[(1, 1, 2)]),
    "empty": lambda: ours(ambient_dim=2),
    "point of no dimension": lambda: ours([()]),
    "negative root": lambda: triangle(NumberField(2 * x**2 - 3, "e", embedding=RDF(-1.2)).gen()),
    "cubic": lambda: triangle(NumberField(x**3 - 2, "c", embedding=RDF(1.3)).gen() ** 2 / 7),
    "lower of close roots": lambda: triangle(close_root(-1)),
    "upper of close roots": lambda: triangle(close_root(1)),
    "algebraic reals": lambda: triangle(AA(2).sqrt() + AA(3).sqrt()),
    "symbolic": lambda: triangle(sqrt(3)),
    "huge": lambda: triangle(s2 * 10**5000),
}


def exact_vertices(P):
    return sorted([AA(entry) for entry in vertex] for vertex in P.vertices_list())


@pytest.mark.parametrize("shape", SHAPES)
def test_a_written_file_reads_back_equal(shape, tmp_path):
    P = SHAPES[shape]()
    write_normaliz(P, tmp_path / "case.in")
    Q = read_normaliz(str(tmp_path / "case.in"))
    assert Q == P and P == Q and Q.ambient_dim() == P.ambient_dim()
    assert P.n_lines() or exact_vertices(Q) == exact_vertices(P)


@pytest.mark.skipif(not shutil.which("normaliz"), reason="Normaliz is not installed")
@pytest.mark.parametrize("shape", SHAPES)
def test_normaliz_reads_a_written_file(shape, tmp_path):
    P = SHAPES[shape]()
    write_normaliz(P, tmp_path / "case.in")
    subprocess.run(["normaliz", "-x=1", tmp_path / "case"], check=True, timeout=60)
    out = Output.read(tmp_path / "case.out")
    assert len(out.rows("vertices")) == P.n_vertices()
    assert out.value("affine dimension of the polyhedron").split()[0] == str(P.dim())


def test_a_plain_script_reads_a_file_over_any_field(tmp_path):
    field = "number_field min_poly (a^3 - 2) embedding [1 +/- 1]"
    (tmp_path / "case.in").write_text(f"amb_space 1 {field} vertices 2 1 1 (a) 1")
    script = "import sage_algpoly, sys; print(sage_algpoly.read_normaliz(sys.argv[1]).volume())"
    command = [sys.executable, "-c", script, tmp_path / "case.in"]
    assert subprocess.check_output(command, text=True, timeout=120) == "a - 1\n"


def test_a_file_of_the_first_release_still_opens():
    P = read_normaliz(Path(__file__).with_name("written_by_0.1.0.in"))
    expected = Polyhedron([(0, 0, 0), (s2 / 3, 0, 0)], rays=[(1, s2, 0)], lines=[(0, 0, 1)])
    assert expected == P


@pytest.mark.parametrize(
    ("thing", "error"),
    [("case.in", TypeError), (Polyhedron([(0.5,), (1.0,)], base_ring=RDF), ValueError)],
)
def test_what_cannot_be_written_leaves_the_old_file(thing, error, tmp_path):
    (tmp_path / "case.in").write_text("old")
    with pytest.raises(error):
        write_normaliz(thing, tmp_path / "case.in")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    ("text", "word"),
    [("lattice 1 2 0", "lattice"), ("constraints 1 1 1 ~ 1 (2)", "inhom_congruences")],
)
def test_a_sublattice_is_refused_by_name(text, word, tmp_path):
    (tmp_path / "case.in").write_text(f"amb_space 2\n{text}")
    with pytest.raises(ValueError, match=f"line 2, column 1: {word} is not supported"):
        read_normaliz(tmp_path / "case.in")
