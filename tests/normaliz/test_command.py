"""The command's flags, and its promise to write all files whole or none."""

import signal
import subprocess
import sys

import numpy as np
import pytest
from normaliz_outputs import ROOT_2, Output, run

from sage_algpoly import options
from sage_algpoly.normaliz.command import main
from sage_algpoly.normaliz.goals import dispatch, points_alone
from sage_algpoly.normaliz.writing import report

TRIANGLE = f"amb_space 3 {ROOT_2} polytope 3 0 0 (a) 0 0 2 "


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.suffix != ".in"}


@pytest.mark.parametrize(
    ("flags", "goals"),
    [
        ("-s", "SupportHyperplanes"),
        ("-V", "Volume"),
        ("-v", "Volume"),
        ("-T", "Triangulation"),
        ("-t", "TriangulationSize"),
        ("-H", "IntegerHull"),
        ("-1", "LatticePoints"),
        ("-cV1 -x=1", "Volume LatticePoints parallel_threads 2"),
        ("--FaceLattice --Incidence --LongLong", "FaceLattice Incidence TestLargePyramids"),
    ],
)
def test_a_flag_does_what_its_goal_does(flags, goals, tmp_path):
    for name in ("flag", "goal"):
        (tmp_path / name).mkdir()
    settings = repr(options)
    run(tmp_path / "flag", TRIANGLE, *flags.split())
    run(tmp_path / "goal", TRIANGLE + goals)
    assert contents(tmp_path / "flag") == contents(tmp_path / "goal")
    assert repr(options) == settings


def test_the_goals_of_the_file_can_be_ignored(tmp_path):
    assert run(tmp_path, TRIANGLE + "HilbertBasis", "-iV") == run(tmp_path, TRIANGLE + "Volume")


CONE = "amb_space 2 cone 2 1 0 1 3 "


@pytest.mark.parametrize(
    ("flags", "goals"),
    [
        ("", "HilbertBasis HilbertSeries ClassGroup"),
        ("-h", "HilbertBasis HilbertSeries"),
        ("-n -e", "HilbertBasis Multiplicity"),
        ("-p", "Deg1Elements HilbertSeries"),
        ("-dN", "HilbertBasis"),
        ("-d", "HilbertBasis"),
        ("-d1", "Deg1Elements"),
        ("-s --DefaultMode", ""),
        (
            "-CGMSwy",
            "ClassGroup IsGorenstein ModuleGeneratorsOverOriginalMonoid "
            "IsIntegrallyClosed StanleyDec",
        ),
    ],
)
def test_the_flags_for_rational_files(flags, goals, tmp_path, capsys):
    for name in ("flag", "goal"):
        (tmp_path / name).mkdir()
    run(tmp_path / "flag", CONE, *flags.split())
    run(tmp_path / "goal", CONE + goals)
    assert contents(tmp_path / "flag") == contents(tmp_path / "goal")
    assert not capsys.readouterr().out


@pytest.mark.parametrize(
    ("flags", "suffixes"),
    [
        ("-f", "cst gen inv out"),
        ("-s --files", "cst inv out"),
        ("-N --gen --mod", "gen out"),
        ("-aM", "cst egn esp ext gen ht1 inv lat mod out typ"),
        ("-y", "dec inv out tgn tri"),
    ],
)
def test_further_files_are_written_if_their_data_are_known(flags, suffixes, tmp_path):
    run(tmp_path, CONE, *flags.split())
    assert sorted(contents(tmp_path)) == [f"case.{suffix}" for suffix in suffixes.split()]


def test_default_goals_stop_at_their_budget_and_the_rest_is_written(tmp_path, capsys):
    out = run(tmp_path, "amb_space 2 cone 2 1 0 1 1e30 total_degree")  # the basis has 1e30 + 1 rows
    assert out.value("rank of class group") == "0" and len(out.rows("extreme rays")) == 2
    notes = capsys.readouterr().out
    assert "HilbertBasis was left out" in notes and "HilbertSeries was left out" in notes
    assert "--DefaultMode" in notes


@pytest.mark.parametrize("flag", ["--DefaultMode", "-h"])
def test_the_budget_can_be_lifted(flag, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(dispatch, "BUDGET", 1)
    assert "4 Hilbert basis elements" not in run(tmp_path, CONE).head
    assert "HilbertBasis was left out" in capsys.readouterr().out
    assert "4 Hilbert basis elements" in run(tmp_path, CONE, flag).head
    assert not capsys.readouterr().out


@pytest.mark.parametrize("goal", ["LatticePoints", "NumberLatticePoints"])
def test_lattice_points_need_no_vertices(goal, tmp_path, capsys, monkeypatch):
    """There are 12 Latin squares of order 3."""
    cells = np.arange(1, 28).reshape(3, 3, 3)
    lines = [line for axis in range(3) for line in np.moveaxis(cells, axis, 2).reshape(9, 3)]
    rows = "".join("x[{}] + x[{}] + x[{}] = 1;".format(*line) for line in lines)
    text = f"amb_space 27 constraints 27 symbolic {rows} {goal}"
    whole = run(tmp_path, text)
    monkeypatch.setattr(points_alone, "HULL_BUDGET", 1)
    short = run(tmp_path, text)
    assert short.head[0] == whole.head[0] and short.value("module rank") == "12"
    assert all(whole.matrices[name] == rows for name, rows in short.matrices.items())
    assert "the vertices were left out" in capsys.readouterr().out
    assert run(tmp_path, text, "-s") == whole


def test_a_default_goal_that_does_not_apply_is_no_error(tmp_path, capsys):
    out = run(tmp_path, "amb_space 2 cone 2 1 0 0 1 vertices 1 0 0 1 grading 1 -1")
    assert out.rows("module generators") == ["0 0 1"]
    assert "HilbertSeries was left out" in capsys.readouterr().out
    run(tmp_path, "amb_space 2 cone 2 2 1 1 3 Volume DefaultMode")
    assert "Volume was left out: it needs a grading" in capsys.readouterr().out


@pytest.mark.parametrize("name", ["p.1", "p.1.in"])
def test_outputs_are_named_after_the_input(name, tmp_path):
    (tmp_path / "p.1.in").write_text(TRIANGLE)
    (tmp_path / "results").mkdir()
    assert main([str(tmp_path / name), "-T", "--OutputDir", str(tmp_path / "results")]) == 0
    assert sorted(contents(tmp_path / "results")) == ["p.1.out", "p.1.tgn", "p.1.tri"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["absent"], "absent.in: No such file"),
        (["case", "--OutputDir=absent"], "output directory does not exist"),
        (["case", "-N"], "HilbertBasis is not supported"),
        (["case", "--HilbertSeries"], "HilbertSeries is not supported"),
    ],
)
def test_a_bad_call_is_explained(arguments, message, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "case.in").write_text(TRIANGLE)
    assert main(arguments) == 1
    assert message in capsys.readouterr().err and not contents(tmp_path)


@pytest.mark.parametrize(
    ("flag", "text"), [("--help", "--OutputDir"), ("-h", "--gen"), ("--version", "algpoly")]
)
def test_help_and_version(flag, text, capsys):
    with pytest.raises(SystemExit) as stop:
        main([flag])
    assert stop.value.code == 0 and text in capsys.readouterr().out


def full_disk():
    raise OSError(28, "No space left on device")


@pytest.mark.parametrize(
    ("accident", "status"),
    [
        (lambda: signal.raise_signal(signal.SIGTERM), 130),
        (lambda: signal.default_int_handler(signal.SIGINT, None), 130),
        (full_disk, 1),
    ],
)
def test_a_failed_run_leaves_the_old_outputs(accident, status, tmp_path, monkeypatch):
    run(tmp_path, TRIANGLE + "Triangulation")
    old = contents(tmp_path)
    (tmp_path / "case.in").write_text("amb_space 2 Triangulation Incidence")
    monkeypatch.setattr(report.Report, "_matrices", lambda self: accident())
    assert main([str(tmp_path / "case")]) == status
    assert contents(tmp_path) == old


def test_the_command_runs_in_a_fresh_process_and_loads_only_what_it_needs(tmp_path):
    (tmp_path / "case.in").write_text(TRIANGLE)
    command = [sys.executable, "-X", "importtime", "-m", "sage_algpoly.normaliz", tmp_path / "case"]
    plain = subprocess.run(command, capture_output=True, text=True, check=True, timeout=120)
    assert "sage_algpoly.backend.groups.automorphisms" not in plain.stderr
    flags = ["--Automorphisms", "--FaceLattice", "-VHT"]
    subprocess.run([*command, *flags], capture_output=True, check=True, timeout=120)
    assert "has order 6" in Output.read(tmp_path / "case.out").head[-2]
