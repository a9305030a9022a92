"""Normaliz's own test files, where a copy lies beside the checkout, against their references."""

import re
from pathlib import Path

import numpy as np
import pytest
from normaliz_outputs import Output, assert_agree, generated, read_group

from sage_algpoly.normaliz.command import main

SUITE = Path(__file__).resolve().parents[3] / "shared" / "normaliz-suite"
FILES = sorted(SUITE.glob("*/*.in"))


@pytest.mark.skipif(not FILES, reason="Normaliz's test files are absent")
@pytest.mark.parametrize("source", FILES, ids=lambda path: f"{path.parent.name}/{path.stem}")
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


def determinant_sum(path):
    count, _, *lines = path.read_text().splitlines()
    assert int(count) == len(lines)
    return np.sum([float(line.split()[-1].rstrip(")")) for line in lines])
