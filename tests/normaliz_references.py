"""Compares our output files with Normaliz's, exactly, in all that is unique for a rational file.

Normaliz leaves out what its algorithm did not need, so ours may have more lines than theirs.
"""

import math
import re
from collections import Counter
from fractions import Fraction

from flint import fmpq_mat, fmpz_mat
from normaliz_outputs import CHOICES, Output

LINES = "basis elements of maximal subspace"
LATTICE = "basis elements of generated  lattice"
TORIC = "original generators"
WITNESS = "witness for not being integrally closed:"


def integers(rows):
    return [[int(entry) for entry in row] for row in rows]


def products(rows, forms):
    if not rows or not forms or not rows[0]:
        return [(0,) * len(forms)] * len(rows)
    return [tuple(map(int, row)) for row in (fmpz_mat(rows) * fmpz_mat(forms).transpose()).tolist()]


def primitive(row):
    return tuple(entry // (math.gcd(*row) or 1) for entry in row)


def hermite(rows):
    rows = [list(row) for row in rows if any(row)]
    return [row for row in fmpz_mat(rows).hnf().tolist() if any(row)] if rows else []


def kernel(rows, dim):
    if not rows:
        return [[int(i == j) for j in range(dim)] for i in range(dim)]
    basis, nullity = fmpz_mat(rows).nullspace()
    return integers(basis.transpose().tolist()[:nullity])


class Frame:
    """Turns the vectors and the forms of one output into what does not depend on any choice."""

    def __init__(self, output, reference):
        self.dim = int(reference.value("embedding dimension"))
        lines, equations = (integers(reference.matrices.get(n, [])) for n in (LINES, "equations"))
        self.across, self.span = kernel(lines, self.dim), kernel(equations, self.dim)
        if TORIC in reference.matrices:  # the coordinates are a choice too
            own, self.span = (integers(out.matrices[TORIC]) for out in (output, reference))
            left, right = fmpq_mat(own), fmpq_mat(self.span)
            change = (left.transpose() * left).solve(left.transpose() * right)
            assert left * change == right
            forms = (fmpq_mat(self.across) * change.transpose()).tolist()
            self.across, self.span = [[Fraction(str(x)) for x in form] for form in forms], own

    def vectors(self, rows):
        rows = integers(rows)
        if self.across and isinstance(self.across[0][0], Fraction):
            return Counter(
                tuple(sum(a * b for a, b in zip(row, form, strict=True)) for form in self.across)
                for row in rows
            )
        return Counter(products(rows, self.across))

    def forms(self, rows):
        return Counter(map(primitive, products(integers(rows), self.span)))

    def grading(self, row, denominator):
        return [Fraction(x, denominator) for x in products(integers([row]), self.span)[0]]


def _head(output, frame):
    """The lines that are unique, or are made so."""
    lines, head = [], iter(output.head)
    denominator = next((line for line in output.head if line.startswith("with denominator")), "1")
    for line in head:
        if line == "grading:":
            row = next(head).split() if frame.dim else []
            line = frame.grading(row, int(denominator.split()[-1]))
        elif line == "Generator of interior:":
            line = frame.vectors([next(head).split()])
        elif line in (WITNESS, "Lattice point:", "Covering face:"):
            next(head)
        elif line.startswith((*CHOICES, "size of partial", "size of nested", "with denominator")):
            continue
        elif "(fixed precision)" in line:
            name, value = line.split(" = ")
            line = name, f"{float(Fraction(value)):.10g}"
        lines.append(line)
    return lines


def differences(ours, theirs):
    """What the reference says and our output does not; and the lines that only ours has."""
    mine, other = Frame(ours, theirs), Frame(theirs, theirs)
    missing, own = [], _head(ours, mine)
    extra = []
    for line in _head(theirs, other):
        if line in own:
            extra += own[: own.index(line)]
            del own[: own.index(line) + 1]
        else:
            missing.append(line)
    missing += [name for name in theirs.matrices if not _agree(name, ours, theirs, mine, other)]
    order = [[name for name in out.matrices if name in theirs.matrices] for out in (ours, theirs)]
    return missing + ["the order of the matrices"] * (
        not missing and order[0] != order[1]
    ), extra + own


def _agree(name, ours, theirs, mine, other):
    if name not in ours.matrices:
        return False
    left, right = ours.matrices[name], theirs.matrices[name]
    if len(left) != len(right) or left == right or name == TORIC:
        return len(left) == len(right)
    if name == "congruences":
        return describe(integers(left), integers(right), integers(ours.matrices[LATTICE]))
    if name in (LINES, LATTICE, "equations"):
        return TORIC in theirs.matrices or hermite(integers(left)) == hermite(integers(right))
    if name.startswith(("support", "excluded")):
        return mine.forms(left) == other.forms(right)
    return mine.vectors(left) == other.vectors(right)


def describe(congruences, reference, basis):
    """Whether they hold on the lattice, and have the reference's moduli."""
    values = products([row[:-1] for row in congruences], basis)
    hold = all(x % row[-1] == 0 for row, xs in zip(congruences, values, strict=True) for x in xs)
    return hold and [row[-1] for row in congruences] == [row[-1] for row in reference]


def assert_same_output(ours, reference):
    assert not differences(Output.read(ours), Output.read(reference))[0]


def read_matrices(path):
    """Those of a further file, by their input types; the only one of ``.gen`` has none."""
    words, found = path.read_text().split(), {}
    while words:
        rows, columns = map(int, words[:2])
        entries, words = words[2 : 2 + rows * columns], words[2 + rows * columns :]
        name = words.pop(0) if words else None
        found[name] = [entries[k * columns : (k + 1) * columns] for k in range(rows)]
    return found


def assert_same_matrices(ours, reference, main_outputs):
    """A ``.gen`` or a ``.cst`` file."""
    own, other = read_matrices(ours), read_matrices(reference)
    frames = [Frame(output, main_outputs[1]) for output in main_outputs]
    assert {name: len(rows) for name, rows in own.items()} == {
        name: len(rows) for name, rows in other.items()
    }
    for name, rows in other.items():
        if name is None:
            assert frames[0].vectors(own[name]) == frames[1].vectors(rows)
        elif name == "equations":
            assert hermite(integers(own[name])) == hermite(integers(rows))
        elif name == "congruences":
            assert own[name] == main_outputs[0].matrices.get(name, [])
        else:
            assert frames[0].forms(own[name]) == frames[1].forms(rows), name


def stanley_offsets(path):
    """For each simplex of a ``.dec`` file, the rows of its offsets."""
    blocks = path.read_text().split("Stanley_dec\n")[1].split("\n", 1)[1]
    parts = [block.split("\n") for block in re.split(r"\n\n", blocks.strip())]
    return {
        tuple(map(int, simplex.split())): sorted(integers(map(str.split, rows)))
        for simplex, _, _, *rows in parts
    }
