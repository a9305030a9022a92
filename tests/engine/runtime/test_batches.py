"""Work in batches gives what NumPy gives at once."""

import random

import numpy as np
import oracle
import pytest

from sage_algpoly.engine.cones.polyhedron import Polyhedron
from sage_algpoly.engine.linear import matrix
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.linear.norming import normed
from sage_algpoly.engine.numbers import integers
from sage_algpoly.engine.runtime import batches


def shrink_batches(monkeypatch):
    for module in (batches, integers, matrix):
        monkeypatch.setattr(module, "BATCH", 7)
    monkeypatch.setattr(batches, "WORD_BATCH", 11)


@pytest.mark.parametrize("kinds", ["ww", "oo", "wo", "ow", "wwow"])
def test_words_and_long_integers_are_joined_without_loss(kinds, monkeypatch):
    shrink_batches(monkeypatch)
    parts = [
        integers.array([[k, i, 2**70 if kind == "o" else -(2**61)] for i in range(9)])
        for k, kind in enumerate(kinds)
    ]
    whole = batches.joined(iter([parts[0][:0], *parts]), 9 * len(parts))
    assert whole.dtype.hasobject == ("o" in kinds)
    assert whole.tolist() == [row for part in parts for row in part.tolist()]
    assert {type(x) for row in whole.tolist() for x in row} == {int}


@pytest.mark.parametrize("count", [0, 7, 50])
def test_merged_runs_are_in_order(count, monkeypatch):
    monkeypatch.setattr(batches, "SORTED_AT_ONCE", 7)
    items = random.Random(count).choices(range(20), k=count)
    assert list(batches.in_order(iter(items))) == sorted(items)


def test_parts_that_do_not_fit_together_are_refused():
    with pytest.raises(ValueError, match="shapes"):
        batches.joined([np.zeros((2, 3)), np.zeros((2, 1))], 4)
    with pytest.raises(ValueError, match="2 rows, not 4"):
        batches.joined([np.zeros((2, 3))], 4)


@pytest.mark.parametrize("height", [3, 2**61, 10**30])
def test_the_size_of_a_batch_changes_no_result(height, monkeypatch):
    rng = random.Random(height)
    field = oracle.field(-2, 0, 0, 1)
    rows = oracle.degenerate_rows(rng, field, 20, 3)
    rows += [[oracle.random_number(rng, field, height) for _ in range(3)] for _ in range(5)]
    mask = np.array([rng.random() < 0.7 for _ in rows])

    def results():
        a = oracle.matrix(field, [[1, *row] for row in rows])
        hull = Polyhedron.from_generators(a)
        made = [a.primitive(), a.reduced(), normed(a), a[mask], a[[3, -1, 3]], a @ a[:4]]
        made += [Matrix.stack(a[:0], a, a[:9]), hull.vertices, hull.inequalities.matrix]
        arrays = a.signs(), a.support(), integers.residues(a.numerators, 101)
        return [m.rows() for m in made], [x.tolist() for x in arrays]

    at_once = results()
    shrink_batches(monkeypatch)
    assert results() == at_once
