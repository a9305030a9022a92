"""The pieces of a subdivision have small determinants, and fill the cone."""

import random
from fractions import Fraction
from math import prod

import pytest

from sage_algpoly.engine.numbers import integers
from sage_algpoly.engine.triangulations.inverses import adjugate
from sage_algpoly.engine.triangulations.subdivision import subdivided


@pytest.mark.parametrize(("rank", "size"), [(2, 10**30), (3, 10**4), (4, 40), (5, 9)])
def test_the_pieces_lie_in_the_cone_and_their_sections_have_its_volume(rank, size):
    def volume(rows):
        return Fraction(adjugate(rows)[1], prod(rows[:, 0].tolist()))

    draw = random.Random(rank).randint
    cone = integers.array([[draw(1, size) for _ in range(rank)] for _ in range(rank)])
    forms, determinant = adjugate(cone)
    pieces = list(subdivided(cone, determinant, gain=50, limit=200))
    assert all(adjugate(piece)[1] <= 200 for piece in pieces)
    assert all((integers.matmul(piece, integers.from_flint(forms)) >= 0).all() for piece in pieces)
    assert sum(map(volume, pieces)) == volume(cone)
