"""Normaliz's own test files, where a copy lies beside the checkout, against their references.

Of the rational ones only a quick part runs, unless ``ALGPOLY_WHOLE_SUITE`` is set.
"""

import os
import re
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from flint import fmpz_mat
from normaliz_outputs import Output, assert_agree, generated, read_group
from normaliz_references import (
    assert_same_matrices,
    assert_same_output,
    integers,
    read_matrices,
    stanley_offsets,
)

from sage_algpoly.normaliz.command import main

SHARED = Path(__file__).resolve().parents[3] / "shared"
#: the flags with which the references in each folder were made
FLAGS = {
    **dict.fromkeys(("", "Int"), "--inv"),
    **{name: f"-{name}" for name in ("1", "d", "d1", "h", "n", "p", "q", "r1", "s", "v", "w")},
    **{"cst": "-s --cst", "dnn": "-dN", "Special": "-a", "gen": "-N --gen", "hh": "-H"},
    **{"mm": "-M", "nn": "-N -f"},
}


def files_of(folder, quick_part=list):
    """Parametrize a test by the input files of a folder, or skip it if there are none."""
    files = sorted((SHARED / folder).glob("*/*.in"))
    if not os.environ.get("ALGPOLY_WHOLE_SUITE"):
        files = quick_part(files)
    reason = (
        "copy folders of test/ in Normaliz 3.11.1 (https://github.com/Normaliz/Normaliz) "
        f"into {SHARED / folder}"
    )
    cases = [pytest.param(path, id=f"{path.parent.name}/{path.stem}") for path in files]
    absent = pytest.param(None, marks=pytest.mark.skip(reason=reason))
    return pytest.mark.parametrize("source", cases or [absent])


def short_ones(files):
    """Every second file whose input and output are short."""
    short = [path for path in files if path.stat().st_size < 600]
    return [path for path in short if path.with_suffix(".ref").stat().st_size < 3000][::2]


@files_of("normaliz-rational", short_ones)
def test_a_rational_output_agrees_with_the_reference(source, tmp_path):
    flags = FLAGS.get(source.parent.name.removeprefix("test-"), "").split()
    assert main([str(source), f"--OutputDir={tmp_path}", "--gen", "--cst", *flags]) == 0
    mains = [
        Output.read(path) for path in (tmp_path / f"{source.stem}.out", source.with_suffix(".ref"))
    ]
    for reference in source.parent.glob(f"{source.stem}.*ref"):
        suffix = reference.name.removeprefix(source.stem).removesuffix(".ref")
        ours = tmp_path / (source.stem + suffix)
        if suffix in ("", ".IntHull", ".ProjectCone"):
            assert_same_output(Path(f"{ours}.out"), reference)
        elif suffix in (".gen", ".cst"):
            assert_same_matrices(ours, reference, mains)
        elif suffix == ".aut":
            if any("automorphism group" in line for line in mains[1].head):  # or it is left over
                assert_same_orbits(ours, reference, mains)
        elif suffix == ".tri":
            assert graded_volume(ours, mains[0]) == Fraction(mains[1].value("multiplicity"))
        elif suffix == ".dec":
            assert_stanley_offsets(ours)
        elif suffix == ".fac":  # for dual orbits, Normaliz's second line is not the rows' length
            own, other = (path.read_text().splitlines() for path in (ours, reference))
            assert (own[0], int(own[1]), own[2:]) == (other[0], len(other[3].split()[0]), other[2:])
        else:
            assert ours.read_text() == reference.read_text()


@files_of("normaliz-suite")
def test_output_agrees_with_the_reference(source, tmp_path, capsys):
    status = main([str(source), f"--OutputDir={tmp_path}"])
    if "fusion_type" in source.read_text():
        assert status == 1 and "fusion_type is not supported" in capsys.readouterr().err
        assert not list(tmp_path.iterdir())
        return
    assert status == 0
    for reference in source.parent.glob(f"{source.stem}.*ref"):
        suffix = reference.name.removeprefix(source.stem).removesuffix(".ref")
        ours = tmp_path / (source.stem + suffix + ".out" * (suffix in ("", ".IntHull")))
        if suffix == ".aut":
            assert_same_group(ours, reference)
        elif suffix == ".tri":
            assert determinant_sum(ours) == pytest.approx(determinant_sum(reference), rel=1e-7)
        else:
            assert_agree(Output.read(ours), Output.read(reference))
            sums = [re.findall("resulting sum.*", path.read_text()) for path in (ours, reference)]
            assert sums[0] == sums[1]


def assert_same_group(ours, reference):
    (title, actions), (their_title, their_actions) = read_group(ours), read_group(reference)
    assert title == their_title and list(actions) == list(their_actions)
    for name, (permutations, orbits) in their_actions.items():
        size = int(name.split()[0])
        assert generated(actions[name][0], size) == generated(permutations, size)
        assert actions[name][1] == orbits
    listed = [re.findall(r"^ +\d+: .*", path.read_text(), re.M) for path in (ours, reference)]
    assert listed[0] == listed[1]


def assert_same_orbits(ours, reference, main_outputs):
    """The order, and the orbits of rows that both main files list alike; or else their sizes."""
    (title, actions), (their_title, their_actions) = read_group(ours), read_group(reference)
    assert title == their_title and list(actions) == list(their_actions)
    own, other = (output.matrices for output in main_outputs)
    for name, (_, orbits) in their_actions.items():
        assert sorted(map(len, actions[name][1])) == sorted(map(len, orbits))
        objects = name.split(" ", 1)[1]
        if any(key.startswith(objects) and own[key] == rows for key, rows in other.items()):
            assert actions[name][1] == orbits


def simplices_of(path):
    """The generators of each simplex of a ``.tri`` file, whose determinants are checked."""
    generators = integers(read_matrices(path.with_suffix(".tgn"))[None])
    for *simplex, determinant in integers(read_matrices(path)[None]):
        rows = [generators[k - 1] for k in simplex]
        assert abs(fmpz_mat(rows).det()) == determinant
        yield rows, determinant


def graded_volume(path, output):
    grading = np.array(output.after("grading:").split(), dtype=int)
    return sum(
        Fraction(determinant, int(np.prod(rows @ grading)))
        for rows, determinant in simplices_of(path)
    )


def assert_stanley_offsets(path):
    """Each simplex has as many offsets as its determinant, and they are lattice points."""
    parts = zip(simplices_of(path.with_suffix(".tri")), stanley_offsets(path).values(), strict=True)
    for (rows, determinant), offsets in parts:
        assert len({*map(tuple, offsets)}) == determinant
        assert not (np.array(offsets) @ rows % determinant).any()


def determinant_sum(path):
    count, _, *lines = path.read_text().splitlines()
    assert int(count) == len(lines)
    return np.sum([float(line.split()[-1].rstrip(")")) for line in lines])
