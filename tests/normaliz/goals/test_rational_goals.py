"""Lattices, monoids, series and weights in files. The values come from mathematics."""

import itertools
import random
import shutil
import subprocess

import pytest
from normaliz_outputs import Output, run
from normaliz_references import differences, integers, products, read_matrices

QUADRANT = "amb_space 2 "
SQUARE = "amb_space 2 vertices 4 0 0 1 1 0 1 0 1 1 1 1 1 "


def basis(out):
    names = [name for name in out.matrices if "Hilbert basis elements" in name]
    return sorted(row for name in names for row in out.rows(name))


@pytest.mark.parametrize(
    "text",
    [
        "congruences 1 1 1 3",
        "constraints 1 symbolic x[1] ~ 2x[2] (3);",
        "lattice 2 1 -1 3 0",
        "cone_and_lattice 3 3 0 0 3 1 2",
        "extreme_rays 2 1 0 0 1 generated_lattice 2 1 2 2 1",
    ],
)
def test_the_third_veronese_of_the_plane(text, tmp_path):
    out = run(tmp_path, QUADRANT + text)
    assert basis(out) == ["0 3", "1 2", "2 1", "3 0"] and out.rows("extreme") == ["0 3", "3 0"]
    assert out.value("external index") == out.value("with denominator") == "3"
    assert out.after("Hilbert series:") == "1 2" and out.after("finite cyclic summands:") == "3:1"
    assert out.rows("congruences") in (["1 1 3"], ["2 2 3"])


@pytest.mark.parametrize(
    "text",
    [
        "inhom_congruences 2 1 -2 3 1 -3 5",
        "constraints 2 1 ~ 2 (3) 1 ~ 3 (5)",
        "lattice 1 15 offset -7",
    ],
)
def test_the_chinese_remainder_theorem(text, tmp_path):
    out = run(tmp_path, "amb_space 1 " + text)
    assert out.rows("module generators") == ["8 1"] and basis(out) == ["15 0"]


def test_lattice_points_volumes_and_hulls_respect_the_lattice(tmp_path):
    triangle = "amb_space 2 vertices 3 0 0 1 7 0 2 0 7 2 inhom_congruences 1 1 1 1 2 "
    odd = [f"{x} {y} 1" for x in range(4) for y in range(4) if x + y in (1, 3)]
    out = run(tmp_path, triangle + "IntegerHull Volume")
    assert out.rows("lattice points") == odd
    assert out.value("volume (lattice normalized)") == "49/8"
    assert out.value("volume (Euclidean)") == "6.125"
    corners = ["0 1 1", "0 3 1", "1 0 1", "3 0 1"]
    assert Output.read(tmp_path / "case.IntHull.out").rows("vertices") == corners
    assert run(tmp_path, triangle + "SingleLatticePoint").after("Lattice point:") in odd
    assert run(tmp_path, triangle + "NumberLatticePoints").value("module rank") == "6"


def test_a_rational_lattice_scales_the_axes(tmp_path):
    out = run(tmp_path, SQUARE + "rational_lattice 2 1/2 0 0 1/3 rational_offset 1/4 0")
    assert out.after("scaling of axes") == "4 3"
    assert out.rows("lattice points") == [f"{x} {y} 1" for x in (1, 3) for y in range(4)]


def test_a_saturation_and_the_old_type_polyhedron(tmp_path):
    assert basis(run(tmp_path, QUADRANT + "saturation 1 2 4")) == ["1 2"]
    out = run(tmp_path, "2 2 1 2 3 0 polyhedron")
    assert out.rows("module generators") == ["1 1"] and out.rows("vertices") == ["1 2"]


@pytest.mark.parametrize("marks", [(0, 0), (0, 1), (1, 0), (1, 1)])
def test_open_facets_choose_a_half_open_parallelepiped(marks, tmp_path):
    text = QUADRANT + "cone 2 2 0 0 3 open_facets {} {}".format(*marks)
    box = [f"{x + marks[0]} {y + marks[1]} 1" for x in range(2) for y in range(3)]
    assert run(tmp_path, text, "-M").rows("module generators over") == box


def test_the_rees_algebra_of_two_powers(tmp_path):
    out = run(tmp_path, "amb_space 3 rees_algebra 2 2 0 0 3")
    assert sorted(out.rows("generators of integral closure")) == ["0 3", "1 2", "2 0"]
    assert out.value("multiplicity of the ideal") == "6"


def test_the_toric_ring_of_the_twisted_cubic(tmp_path):
    out = run(tmp_path, "amb_space 4 normal_toric_ideal 2 1 -2 1 0 0 1 -2 1 grading 2 2 2 2")
    generators = integers(out.matrices["original generators"])
    assert products([[1, -2, 1, 0]], list(map(list, zip(*generators, strict=True)))) == [(0, 0)]
    assert basis(out) == sorted(out.rows("original")) and out.after("Hilbert series:") == "1 2"


def test_a_numerical_semigroup_and_a_monoid_without_all_units(tmp_path):
    out = run(tmp_path, "amb_space 1 cone 2 3 5 WitnessNotIntegrallyClosed", "-M")
    assert out.after("witness for not being integrally closed:") == "1"
    assert out.rows("module generators over") == ["0", "1", "2"]
    out = run(tmp_path, QUADRANT + "cone 3 2 0 -2 0 0 1")
    assert "original monoid is not integrally closed in chosen lattice" in out.head
    assert out.value("unit group index") == "2"


def test_only_the_second_veronese_is_gorenstein(tmp_path):
    assert run(tmp_path, QUADRANT + "congruences 1 1 1 2", "-G").head[-1] == "1 1"
    assert run(tmp_path, QUADRANT + "congruences 1 1 1 3", "-G").head[-1].endswith("not Gorenstein")


def test_the_forms_of_a_series(tmp_path):
    """That of the partitions into twos and threes."""
    text = QUADRANT + "grading 2 3 expansion_degree 7 HilbertSeries "
    out = run(tmp_path, text)
    assert out.after("Hilbert series:") == "1 -1 1"
    assert out.after("denominator with 2 factors:") == "1:1  6:1"
    start = out.head.index("Expansion of Hilbert series") + 1
    assert [line[-1] for line in out.head[start : start + 8]] == list("10111121")
    assert out.head[-7:] == [
        *(f"{k}:  {c:2} 1" for k, c in enumerate([6, -1, 4, 3, 2, 1])),
        "with common denominator = 6",
    ]
    out = run(tmp_path, text + "HSOP NoQuasiPolynomial")
    assert out.after("Hilbert series (HSOP):") == "1" and out.head[-1] == "1:2  2:1  3:1"
    assert "Hilbert series:" not in run(tmp_path, text + "OnlyCyclotomicHilbSer").head
    assert "their common period is 1" in run(tmp_path, text + "nr_coeff_quasipol 1").head


def test_the_series_of_a_module_of_an_interior_and_of_a_polytope(tmp_path):
    out = run(tmp_path, QUADRANT + "cone unit_matrix vertices 1 -3 1 2 grading 2 4")
    assert "shift = 2" in out.head and "multiplicity = 1/4" in out.head
    out = run(tmp_path, QUADRANT + "excluded_faces unit_matrix total_degree", "-q")
    assert (out.after("Hilbert series:"), out.value("shift")) == ("1", "2")
    assert run(tmp_path, SQUARE + "EhrhartSeries").after("Ehrhart polynomial:") == "1 2 1"


def test_weights(tmp_path):
    """The sum of xy over the dilated square is k^2 (k + 1)^2 / 4."""
    out = run(tmp_path, SQUARE + "polynomial x[1]*x[2];", "-EI")
    assert out.after("Weighted Ehrhart polynomial:") == "0 0 1 2 1"
    assert "integral = 1/4" in out.head and "Virtual multiplicity = 6" in out.head
    diagonal = run(tmp_path, "amb_space 2 vertices 2 0 0 1 3 4 1 polynomial -x[1];", "-I")
    assert "integral = -3/2" in diagonal.head and "integral (euclidean) = -7.5" in diagonal.head


def test_a_unimodular_triangulation_and_a_stanley_decomposition(tmp_path):
    out = run(tmp_path, "amb_space 3 polytope 3 0 0 2 0 0 2 UnimodularTriangulation")
    assert out.value("size of triangulation") == out.value("resulting sum of |det|s") == "4"
    run(tmp_path, QUADRANT + "cone 2 1 0 1 2 excluded_faces 1 0 1 StanleyDec")
    expected = "in_ex_data 1 1 1 -1 Stanley_dec 1 1 2 2 2 0 0 1 1"
    assert (tmp_path / "case.dec").read_text().split() == expected.split()


def test_the_further_files_fit_together(tmp_path):
    text = "amb_space 3 equations 1 1 1 -2 congruences 1 1 0 0 3 total_degree"
    out = run(tmp_path, text, "-a")
    gen, egn, lat, typ = (
        integers(read_matrices(tmp_path / f"case.{suffix}")[None])
        for suffix in ("gen", "egn", "lat", "typ")
    )
    assert products(egn, list(map(list, zip(*lat, strict=True)))) == list(map(tuple, gen))
    supports = integers(read_matrices(tmp_path / "case.esp")["inequalities"])
    assert products(egn, supports) == list(map(tuple, typ))
    assert f"integer hilbert_basis_elements = {len(gen)}\n" in (tmp_path / "case.inv").read_text()
    assert run(tmp_path, (tmp_path / "case.cst").read_text()) == out


def test_switches_that_change_the_output(tmp_path):
    out = run(tmp_path, QUADRANT + "grading 1 2 NoHilbertBasisOutput FixedPrecision")
    assert list(out.matrices) == ["extreme rays", "support hyperplanes"]
    assert "multiplicity (fixed precision) = 1/2" in out.head


def random_file(rng):
    dim = rng.randint(2, 4)

    def matrix(name, count, last=(), columns=dim):
        rows = [
            rng.choices([-1, 0, 0, 1, 1, 2, 3], k=columns) + [rng.choice(end) for end in last]
            for _ in range(count)
        ]
        return f"{name} {count} " + " ".join(map(str, itertools.chain(*rows)))

    positive = range(1, 4)
    parts = rng.choice(
        [
            [matrix(rng.choice(["cone", "cone_and_lattice"]), dim + 1, [positive], dim - 1)],
            [matrix("polytope", dim + 1, columns=dim - 1)],
            [matrix("inequalities", 2), "nonnegative total_degree"],
            [matrix("inhom_inequalities", 2, [positive]), "nonnegative total_degree"],
            [matrix("vertices", 2, [positive]), matrix("cone", 2)],
        ]
    )
    extra = rng.choice(["", matrix("congruences", rng.randint(1, 2), [range(2, 7)])])
    return "\n".join([f"amb_space {dim}", *parts, extra, ""])


@pytest.mark.skipif(not shutil.which("normaliz"), reason="Normaliz is not installed")
@pytest.mark.parametrize("seed", range(40))
def test_the_default_goals_of_random_files_agree_with_normaliz(seed, tmp_path):
    ours = run(tmp_path, random_file(random.Random(seed)))
    (tmp_path / "case.out").unlink()
    subprocess.run(["normaliz", "-x=1", tmp_path / "case"], check=True, timeout=60)
    assert not differences(ours, Output.read(tmp_path / "case.out"))[0]
