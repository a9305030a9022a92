"""Runs the command on a text, and reads Normaliz's output as a user's script would."""

import re
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from sage_algpoly.normaliz.command import main

ROOT_2 = "number_field min_poly (a^2 - 2) embedding [1.4 +/- 0.1]"
ROOT_5 = "number_field min_poly (a^2 - 5) embedding [2 +/- 1]"

#: lines that depend on a choice, or on the working precision
CHOICES = ("min_poly", "size of triangulation", "resulting sum")


@dataclass
class Output:
    head: list[str]
    matrices: dict[str, list[list[str]]]

    @classmethod
    def read(cls, path):
        head, body = re.split(r"\*{71}\n", path.read_text())
        matrices = {}
        for block in filter(None, body.strip("\n").split("\n\n")):
            title, *lines = block.split("\n")
            rows = [re.findall(r"\([^)]*\)|\S+", line) for line in lines]
            count, name = re.fullmatch(r"(?:(\d+) )?(.*):", title).groups()
            assert count is None or int(count) == len(rows)
            matrices[name] = rows
        return cls([line.strip() for line in head.split("\n") if line.strip()], matrices)

    def after(self, title):
        return self.head[self.head.index(title) + 1]

    def value(self, name):
        (line,) = (line for line in self.head if line.startswith(name + " "))
        return line.split("= ")[1]

    def rows(self, start):
        """The rows of the one matrix whose title starts so, without their approximations."""
        (rows,) = (rows for name, rows in self.matrices.items() if name.startswith(start))
        return [" ".join(entry.strip("()").split(" ~ ")[0] for entry in row) for row in rows]

    def floats(self, name, columns):
        rows = self.matrices.get(name, [])
        values = [[Fraction(entry.strip("()").split(" ~ ")[-1]) for entry in row] for row in rows]
        return np.array(values, dtype=float).reshape(len(rows), columns)


def run(folder, text, *flags):
    """The main output for an input file with this text, which must succeed."""
    (folder / "case.in").write_text(text)
    assert main([str(folder / "case"), *flags]) == 0
    return Output.read(folder / "case.out")


def assert_agree(ours, theirs):
    """Two outputs say the same in all that is unique."""
    heads = [[line for line in out.head if not line.startswith(CHOICES)] for out in (ours, theirs)]
    assert heads[0] == heads[1]
    assert list(ours.matrices) == list(theirs.matrices)
    columns = int(theirs.value("embedding dimension"))
    for name, rows in theirs.matrices.items():
        modulo = "equations" if name.startswith(("support", "excluded")) else None
        if name.startswith(("vertices", "extreme")):
            modulo = "basis elements of maximal subspace"
        if modulo not in theirs.matrices:
            assert ours.matrices[name] == rows, name
            continue
        subspace = theirs.floats(modulo, columns)
        left, right = (_directions(out.floats(name, columns), subspace) for out in (ours, theirs))
        close = np.linalg.norm(left[:, None] - right[None], axis=2) < 1e-6
        assert len(left) == len(right) and close.any(axis=0).all() and close.any(axis=1).all()


def _directions(rows, subspace):
    """Unit vectors orthogonal to the subspace that equal the rows modulo it, up to scale."""
    rows = rows - rows @ np.linalg.pinv(subspace) @ subspace
    return rows / np.maximum(np.linalg.norm(rows, axis=1, keepdims=True), 1e-3)


def read_group(path):
    """The title of an ``.aut`` file, and for each action its permutations and its orbits."""
    title, *blocks = re.split(r"\*{72}\n", path.read_text())
    actions = {}
    for block in blocks:
        if heading := re.match(r"\d+ permutations of (\d+ .*)", block):
            permutations = re.findall(r"^[Pp]erm \d+: ([\d ]+)$", block, re.MULTILINE)
            orbits = re.findall(r"^Orbit \d+ , length \d+: (.*)$", block, re.MULTILINE)
            actions[heading[1]] = (
                [[int(k) - 1 for k in line.split()] for line in permutations],
                sorted([int(k) - 1 for k in line.split()] for line in orbits),
            )
    return title, actions


def generated(permutations, size):
    """All elements of a small permutation group."""
    elements, waiting = {tuple(range(size))}, [tuple(range(size))]
    while waiting:
        element = waiting.pop()
        new = {tuple(permutation[k] for k in element) for permutation in permutations} - elements
        elements |= new
        waiting += new
    return elements
