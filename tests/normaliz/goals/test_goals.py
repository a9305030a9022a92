"""What each input type means, and what each goal writes. The values come from geometry."""

import itertools
import math
import random
import shutil
import subprocess

import pytest
from normaliz_outputs import ROOT_2, ROOT_5, Output, assert_agree, generated, read_group, run

from sage_algpoly.normaliz.command import main

RECTANGLE = f"amb_space 2 {ROOT_2} vertices 4 0 0 1 (a) 0 1 0 1 1 (a) 1 1 "
SQUARE_CONE = "amb_space 3 cone 4 0 0 1 1 0 1 0 1 1 1 1 1 "
CUT_ORTHANT = "amb_space 3 cone unit_matrix inequalities 1 1 1 -1 "  # a cone over a square


def lines(folder, suffix):
    return (folder / f"case.{suffix}").read_text().splitlines()


def test_the_icosahedron_has_the_figures_of_bruns_s_paper(tmp_path):
    rows = [
        " ".join([*(["0", short, long] * 2)[k : k + 3], "4"])
        for k in range(3)
        for short, long in itertools.product(["2", "-2"], ["(a + 1)", "(-a - 1)"])
    ]
    goals = "Volume LatticePoints FVector EuclideanAutomorphisms"
    out = run(tmp_path, f"amb_space 3 {ROOT_5} vertices 12 {' '.join(rows)} {goals}")
    assert out.head[1].startswith("min_poly (a^2 - 5) embedding [2.23606797749978969640")
    assert out.head[2:6] == [
        "1 lattice points in polytope",
        "12 vertices of polyhedron",
        "0 extreme rays of recession cone",
        "20 support hyperplanes of polyhedron (homogenized)",
    ]
    assert out.after("f-vector:") == "1 12 30 20 1"
    assert out.value("volume (lattice normalized)") == "(5/2*a+15/2 ~ 13.090170)"
    assert out.value("volume (Euclidean)") == "2.18169499062"
    assert out.value("resulting sum of |det|s") == "(640*a+1920 ~ 3351.0835)"  # 4**4 volumes
    assert out.head[-2].startswith("Euclidean automorphism group has order 120")
    assert out.rows("lattice points") == ["0 0 0 1"]
    first = out.matrices["support hyperplanes of polyhedron (homogenized)"][0]
    assert first == ["(-a+1 ~ -1.2360680)", "(-2*a+4 ~ -0.47213595)", "0", "1"]
    actions = read_group(tmp_path / "case.aut")[1]
    for name, size in (("vertices of polyhedron", 12), ("support hyperplanes", 20)):
        permutations, orbits = actions[f"{size} {name}"]
        assert len(generated(permutations, size)) == 120 and orbits == [list(range(size))]


@pytest.mark.parametrize(
    ("text", "rays"),
    [
        ("equations 0", ["0 1", "1 0"]),
        ("equations 1 1 -2", ["2 1"]),
        ("equations 1 1 2 no_pos_orth_def", []),
        ("equations 1 1 2 inequalities 0", []),
        ("inequalities 1 1 -1 nonnegative", ["1 0", "1 1"]),
        ("signs 1 -1", ["0 -1", "1 0"]),
        ("cone 0", []),
        ("cone 2 1 0 0 1 inequalities 1 1 (-a)", ["1 0", "a 1"]),
        ("cone 2 1 0 1 1 scale (a) 0", ["1 0", "a 1"]),
        ("inequalities 2 0 1 1 -1 scale (a) 0", ["1 0", "a 1"]),
        ("polytope 3 0 (a) 1", ["0 1", "a 1"]),
        ("cone 2 1 0 0 1 grading 2 (a)", ["0 1/2*a", "1/2 0"]),
        ("cone 1 1 0 add_cone 1 1 1", ["1 0", "1 1"]),
        ("signs 1 1 add_cone 1 1 -1", ["0 1", "1 -1"]),
        ("cone 2 1 0 0 1 add_equations 1 1 -1", ["1 1"]),
        ("cone 2 1 0 0 1 excluded_faces 1 1 -1", ["1 0", "1 1"]),
        ("extreme_rays 2 1 0 0 2 support_hyperplanes 2 3 0 0 1", ["0 1", "1 0"]),
        ("cone 1 1 0 inhom_inequalities 1 0 1 1", ["1 0 0"]),
        ("cone 2 1 0 0 1 dehomogenization 1 -1", ["1 1"]),
    ],
)
def test_input_types_give_these_rays(text, rays, tmp_path):
    assert run(tmp_path, f"amb_space 2 {ROOT_2} {text}").rows("extreme rays") == rays


def test_strict_inequalities_speak_of_lattice_points(tmp_path):
    out = run(tmp_path, "amb_space 2 strict_signs 1 1 constraints 1 1 1 < 4 LatticePoints")
    assert out.rows("lattice points") == ["1 1 1", "1 2 1", "2 1 1"]


@pytest.mark.parametrize(
    ("entry", "text"),
    [
        ("1/3", "(1/3 ~ 0.33333333)"),
        ("1/4096", "(1/4096 ~ 0.00024414063)"),
        ("(1/100000a)", "(1/100000*a ~ 1.2599210e-5)"),
        ("(-a^2 + 10000000)", "(-a^2 + 10000000 ~ 9999998.4)"),
        ("(a - 20000000)", "(a-20000000 ~ -1.9999999e+7)"),
        ("(1/2a^2 - 11a + 1)", "(1/2*a^2 - 11*a + 1 ~ -12.065431)"),
        pytest.param("(1e5000a)", f"(1{'0' * 5000}*a ~ 1.2599210e+5000)", id="huge"),
        pytest.param("1e-400", f"(1/1{'0' * 400} ~ 1.0000000e-400)", id="tiny"),
    ],
)
def test_numbers_are_written_as_normaliz_writes_them(entry, text, tmp_path):
    field = "number_field min_poly (a^3 - 2) embedding [1 +/- 1]"
    out = run(tmp_path, f"amb_space 1 {field} vertices 1 {entry} 1")
    assert out.matrices["vertices of polyhedron"] == [[text, "1"]]


def test_rows_are_sorted_by_value_however_close(tmp_path):
    steps = [3, 0, 2, 1, 4]
    rows = " ".join(f"(a + {k}e-320) {(k - 2) ** 2} 1" for k in steps)
    out = run(tmp_path, f"amb_space 2 {ROOT_2} vertices 5 {rows}")
    assert [row.split()[1] for row in out.rows("vertices")] == ["4", "1", "0", "1", "4"]
    assert out.rows("vertices")[0] == "a 4 1"


@pytest.mark.parametrize(
    ("text", "normalized", "euclidean"),
    [
        (RECTANGLE, "(2*a ~ 2.8284271)", 2**0.5),
        (f"amb_space 2 {ROOT_2} vertices 2 0 0 1 (a) (a) 1", "(a ~ 1.4142136)", 2),
        (f"amb_space 2 {ROOT_2} grading 1 (a)", "(1/2*a ~ 0.70710678)", 1.5**0.5),
        ("amb_space 2 grading 2 2", "1/2", 0.5**0.5),
        ("amb_space 3 cone 3 1 0 0 0 1 0 0 0 1", "1", 0.75**0.5),
        ("amb_space 1 constraints 2 1 >= 1 1 <= 0", "0", 0),
    ],
)
def test_volumes(text, normalized, euclidean, tmp_path):
    out = run(tmp_path, text + " Volume")
    assert out.value("volume (lattice normalized)") == normalized
    assert float(out.value("volume (Euclidean)")) == pytest.approx(euclidean, rel=1e-11)


def test_a_volume_comes_with_a_triangulation_unless_that_is_large(tmp_path):
    out = run(tmp_path, RECTANGLE + "Volume")
    assert out.value("size of triangulation") == "2"
    assert out.value("resulting sum of |det|s") == "(2*a ~ 2.8284271)"
    assert not (tmp_path / "case.tri").exists()
    sides = " ".join(f"x[{k}] <= 1;" for k in range(1, 10))
    out = run(tmp_path, f"amb_space 9 {ROOT_2} nonnegative constraints 9 symbolic {sides} Volume")
    assert out.value("volume (lattice normalized)") == str(math.factorial(9))
    assert not any("triangulation" in line for line in out.head)


def test_a_float_is_rounded_to_even(tmp_path):
    out = run(tmp_path, "amb_space 2 polytope 2 0 1717/8192 Multiplicity")  # 0.2095947265625
    assert out.value("multiplicity (float)") == "0.209594726562"


def test_multiplicities_and_lattice_points_are_taken_modulo_the_lines(tmp_path):
    wedge = "amb_space 3 cone 2 1 0 0 1 3 0 subspace 1 0 2 3 grading 1 0 0 "
    out = run(tmp_path, wedge + "Multiplicity Deg1Elements")
    assert out.value("multiplicity") == "9"  # the quotient has the coordinates x and 3y - 2z
    points = [list(map(int, row.split())) for row in out.rows("lattice points")]
    assert sorted((x, 3 * y - 2 * z) for x, y, z in points) == [(1, k) for k in range(10)]
    strip = run(tmp_path, "amb_space 2 vertices 2 0 0 1 5 0 2 subspace 1 0 1 ModuleGenerators")
    assert strip.rows("module generators") == ["0 0 1", "1 0 1", "2 0 1"]
    assert run(tmp_path, "amb_space 2 cone 0 Multiplicity").value("multiplicity") == "1"


def test_an_irrational_segment_has_a_length_but_no_lattice_volume(tmp_path):
    out = run(tmp_path, f"amb_space 2 {ROOT_2} vertices 2 0 0 1 1 (a) 1 Volume")
    assert out.value("volume (Euclidean)") == f"{math.sqrt(3):.12g}"
    assert any("no lattice normalized volume" in line for line in out.head)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("amb_space 2 cone 2 0 1 3 1 grading 0 1/2", "6"),
        ("amb_space 3 cone 3 0 0 1 1 0 1 0 1 1 grading 0 0 2/3", "9/4"),
        ("amb_space 3 cone 2 0 0 1 1 0 1 subspace 1 0 1 0 grading 0 0 1/5", "5"),
    ],
)
def test_a_grading_with_fractions_has_a_multiplicity(text, value, tmp_path):
    assert f"multiplicity = {value}" in run(tmp_path, text + " Multiplicity").head


def test_only_deg1_elements_and_integer_hulls_divide_the_grading(tmp_path):
    text = "amb_space 2 cone 2 0 1 2 1 grading 0 2 "
    assert run(tmp_path, text + "Deg1Elements").rows("lattice points") == ["0 1", "1 1", "2 1"]
    assert run(tmp_path, text + "LatticePoints").rows("lattice points") == []
    assert run(tmp_path, text + "IntegerHull").rows("lattice points") == ["0 1", "1 1", "2 1"]
    assert "No lattice point found" in run(tmp_path, text + "SingleLatticePoint").head
    assert run(tmp_path, "amb_space 2 polytope 1 1/2 Deg1Elements").rows("lattice points") == []


def test_lattice_points_are_counted_found_and_hulled(tmp_path):
    triangle = f"amb_space 2 {ROOT_2} vertices 3 0 0 1 (3a) 0 1 0 (2a) 1 "
    inside = [f"{x} {y} 1" for x in range(5) for y in range(3) if (2 * x + 3 * y) ** 2 <= 72]
    counted = run(tmp_path, triangle + "NumberLatticePoints")
    assert f"{len(inside)} lattice points in polytope" in counted.head
    assert "lattice points in polytope" not in counted.matrices
    assert run(tmp_path, triangle + "SingleLatticePoint").after("Lattice point:") in inside
    assert run(tmp_path, triangle + "IntegerHull").rows("lattice points") == inside
    hull = Output.read(tmp_path / "case.IntHull.out")
    assert hull.rows("vertices") == ["0 0 1", "0 2 1", "1 2 1", "4 0 1"]
    nothing = run(tmp_path, "amb_space 1 vertices 2 1 3 2 3 SingleLatticePoint")
    assert "No lattice point found" in nothing.head


@pytest.mark.parametrize(
    ("goal", "size"),
    [
        ("PlacingTriangulation", 2),
        ("PullingTriangulation", 2),
        ("AllGeneratorsTriangulation", 4),
        ("LatticePointTriangulation", 8),
    ],
)
@pytest.mark.parametrize("field", ["", ROOT_2])
def test_triangulations_of_a_square_with_its_centre(goal, size, field, tmp_path):
    out = run(tmp_path, f"amb_space 3 {field} polytope 5 0 0 2 0 0 2 2 2 1 1 {goal}")
    assert out.value("size of triangulation") == str(size)
    assert out.value("resulting sum of |det|s") == "8"
    points = [[int(x) for x in line.split()] for line in lines(tmp_path, "tgn")[2:]]
    assert lines(tmp_path, "tri")[:2] == [str(size), "4"]
    for line in lines(tmp_path, "tri")[2:]:
        *simplex, determinant = map(int, line.split())
        (a, b, _), (c, d, _), (e, f, _) = (points[k - 1] for k in simplex)
        assert abs((c - a) * (f - b) - (d - b) * (e - a)) == determinant


def test_a_decomposition_gives_the_diagonal_to_one_triangle(tmp_path):
    run(tmp_path, SQUARE_CONE + "ConeDecomposition")
    assert lines(tmp_path, "tri") == ["2", "7", "1 2 3    1    0 0 0", "2 3 4    1    0 0 1"]


@pytest.mark.parametrize(
    ("text", "title", "counts"),
    [
        ("amb_space 5 FVector", "f-vector:", "1 5 10 10 5 1"),
        ("amb_space 5 FVector face_codim_bound 2", "f-vector (possibly truncated):", "10 5 1"),
        ("amb_space 2 inhom_equations 0 FVector", "f-vector:", "1 2 1"),
        ("amb_space 2 vertices 2 0 0 1 1 0 1 cone 1 0 1 FVector", "f-vector:", "1 2 3 1"),
        ("amb_space 2 inequalities 1 1 0 FVector", "f-vector:", "1 1"),
        ("amb_space 1 constraints 2 1 >= 1 1 <= 0 FVector", "f-vector:", "1"),
        (
            "amb_space 4 polytope 6 1 0 0 -1 0 0 0 1 0 0 -1 0 0 0 1 0 0 -1 DualFVector",
            "dual f-vector:",
            "1 8 12 6 1",
        ),
        ("amb_space 1 vertices 1 0 1 DualFVector", "dual f-vector:", "1 1"),
        (
            RECTANGLE + "DualFVector face_codim_bound 1",
            "dual f-vector (possibly truncated):",
            "4 1",
        ),
        (
            "amb_space 2 vertices 2 0 0 1 1 0 1 subspace 1 0 1 DualFVector",
            "dual f-vector:",
            "1 2 1",
        ),
        (RECTANGLE + "FVectorOrbits EuclideanAutomorphisms", "f-vector orbits:", "1 1 2 1"),
        (RECTANGLE + "DualFVectorOrbits Automorphisms", "dual f-vector orbits:", "1 1 1 1"),
    ],
)
def test_f_vectors(text, title, counts, tmp_path):
    assert run(tmp_path, text).after(title) == counts
    run(tmp_path, text.replace("FVector", "FaceLattice"))
    codimensions = [int(line.split()[-1]) for line in lines(tmp_path, "fac")[3:-1]]
    listed = [codimensions.count(k) for k in range(max(codimensions), -1, -1)]
    assert listed == [int(count) for count in counts.split()]


def test_faces_and_incidences_refer_to_the_rows_of_the_main_file(tmp_path):
    out = run(tmp_path, "amb_space 2 vertices 2 0 0 1 1 0 1 cone 1 0 1 FaceLattice Incidence")
    assert out.rows("support") == ["-1 0 1", "0 1 0", "1 0 0"]
    assert lines(tmp_path, "inc") == ["3", "2", "1", "", "01  1", "11  0", "10  1", "primal"]
    faces = ["000 0", "100 1", "010 1", "110 2", "001 1", "011 2", "111 3"]
    assert lines(tmp_path, "fac") == ["7", "3", "", *faces, "primal"]


@pytest.mark.parametrize(
    ("text", "kind", "order"),
    [
        (RECTANGLE + "EuclideanAutomorphisms", "Euclidean", 4),
        (RECTANGLE + "Automorphisms", "Algebraic", 8),
        (RECTANGLE + "AmbientAutomorphisms", "Ambient(from generators)", 1),
        ("amb_space 3 polytope 4 0 0 2 0 0 1 2 1 Automorphisms", "Integral", 4),
        ("amb_space 3 polytope 4 0 0 2 0 0 1 2 1 RationalAutomorphisms", "Rational", 8),
        ("amb_space 3 polytope 4 0 0 2 0 0 1 5 1 CombinatorialAutomorphisms", "combinatorial", 8),
        ("amb_space 3 grading 1 1 2 Automorphisms", "Integral", 2),
        ("amb_space 3 inequalities 2 1 0 0 0 1 0 Automorphisms", "Integral", 2),
        ("amb_space 2 inhom_equations 0 CombinatorialAutomorphisms", "combinatorial", 2),
        ("amb_space 3 equations 1 1 1 -2 AmbientAutomorphisms", "Ambient(from inequalities)", 2),
        (CUT_ORTHANT + "AmbientAutomorphisms", "Ambient(from inequalities)", 2),
        (CUT_ORTHANT + "InputAutomorphisms", "Input(from inequalities)", 8),
        (SQUARE_CONE + "cone 1 1 0 2 InputAutomorphisms", "Input(from generators)", 2),
        (SQUARE_CONE + "cone 1 1 1 2 InputAutomorphisms", "Input(from generators)", 8),
    ],
)
def test_groups(text, kind, order, tmp_path):
    assert run(tmp_path, text).head[-2].startswith(f"{kind} automorphism group has order {order} ")
    title, actions = read_group(tmp_path / "case.aut")
    assert title.startswith(f"{kind} automorphism group of order {order} ")
    orders = [len(generated(images, int(name.split()[0]))) for name, (images, _) in actions.items()]
    assert max(orders, default=1) == order


def test_a_semi_open_polyhedron_is_empty_if_one_face_covers_it(tmp_path):
    segment = "amb_space 2 vertices 2 0 0 1 1 0 1 IsEmptySemiOpen inhom_excluded_faces "
    assert "Semiopen polyhedron is nonempty" in run(tmp_path, segment + "2 1 0 0 -1 0 1").head
    assert run(tmp_path, segment + "2 1 0 0 0 3 0").after("Covering face:") == "0 3 0"


def test_a_projection_has_a_file_of_its_own(tmp_path):
    run(tmp_path, RECTANGLE + "projection_coordinates 1 0 ProjectCone")
    assert Output.read(tmp_path / "case.ProjectCone.out").rows("vertices") == ["0 1", "a 1"]


def test_floats_and_shortened_outputs(tmp_path):
    out = run(tmp_path, RECTANGLE + "VerticesFloat SuppHypsFloat")
    assert out.rows("vertices")[-1] == "1.41421 1 1" and out.rows("support")[0] == "-0.707107 0 1"
    out = run(tmp_path, "amb_space 2 cone 1 1 3 ExtremeRaysFloat")
    assert out.rows("floating") == ["0.333333 1"]
    assert len(run(tmp_path, RECTANGLE + "NoExtRaysOutput").matrices) == 1
    assert len(run(tmp_path, RECTANGLE + "NoSuppHypsOutput").matrices) == 2
    assert not run(tmp_path, RECTANGLE + "NoMatricesOutput").matrices


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("amb_space 1 inhom_equations 0 Volume", "Volume: the polyhedron is unbounded"),
        ("amb_space 1 inhom_equations 0 EhrhartSeries", "the polyhedron is unbounded"),
        ("amb_space 1 inhom_equations 0 HilbertSeries", "it needs a grading"),
        ("amb_space 1 inhom_equations 0 ClassGroup", "it needs homogeneous input"),
        ("amb_space 1 ModuleRank", "it needs inhomogeneous input"),
        ("amb_space 1 IsIntegrallyClosed", "it needs generators"),
        ("amb_space 1 Integral", "needs the input type polynomial"),
        ("amb_space 1 IsReesPrimary", "needs the input type rees_algebra"),
        ("amb_space 3 rees_algebra 1 1 1 ReesPrimaryMultiplicity", "not primary"),
        ("amb_space 2 cone 1 1 0 subspace 1 0 1 Volume", "Volume: the polyhedron is unbounded"),
        ("amb_space 2 cone 1 1 0 subspace 1 0 1 NumberLatticePoints", "unbounded"),
        ("amb_space 2 cone 1 1 1 signs -1 0 AmbientAutomorphisms", "do not span"),
        ("amb_space 2 cone 2 2 1 1 3 Volume", "no implicit grading"),
        (f"amb_space 2 {ROOT_2} LatticePoints", "needs a grading"),
        (RECTANGLE + "FVectorOrbits", "needs one of the goals"),
        (RECTANGLE + "FaceLattice DualFaceLattice", "write the same file"),
        (RECTANGLE + "ProjectCone", "projection_coordinates"),
    ],
)
def test_a_goal_that_makes_no_sense_is_named(text, message, tmp_path, capsys):
    (tmp_path / "case.in").write_text(text)
    assert main([str(tmp_path / "case")]) == 1
    assert message in capsys.readouterr().err


@pytest.mark.skipif(not shutil.which("normaliz"), reason="Normaliz is not installed")
@pytest.mark.parametrize("seed", range(24))
def test_random_polytopes_agree_with_normaliz(seed, tmp_path):
    rng = random.Random(seed)
    field, dim = ROOT_2 * (seed % 2), rng.randint(1, 3)
    entries = ["0", "1", "-1", "2", "-3"] + ["(a)", "(1-a)"] * bool(field)
    rows = [[str(int(i == j)) for j in range(dim)] for i in range(dim)] + [["-1"] * dim]
    rows += [rng.choices(entries, k=dim) for _ in range(3)]
    name = rng.choice(["vertices", "inhom_inequalities"])
    body = " ".join(" ".join([*row, str(rng.randint(1, 3))]) for row in rows)
    goals = "Volume LatticePoints FaceLattice Incidence"
    ours = run(tmp_path, f"amb_space {dim} {field} {name} {len(rows)} {body} {goals}\n")
    files = lines(tmp_path, "fac"), lines(tmp_path, "inc")
    (tmp_path / "case.out").unlink()
    subprocess.run(["normaliz", "-x=1", tmp_path / "case"], check=True, timeout=60)
    assert_agree(ours, Output.read(tmp_path / "case.out"))
    assert files == (lines(tmp_path, "fac"), lines(tmp_path, "inc"))


def test_counts_and_indices_may_have_thousands_of_digits(tmp_path):
    out = run(tmp_path, "amb_space 1 vertices 2 0 1 1e5000 1 NumberLatticePoints")
    assert out.value("internal index") == "1" + "0" * 5000
    assert out.head[0].split()[0] == out.value("module rank") == "1" + "0" * 4999 + "1"
