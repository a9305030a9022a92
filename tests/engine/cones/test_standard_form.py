"""The standard form has the lattice points of the cone, modulo those of its lines."""

import random
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from flint import fmpq_poly

from sage_algpoly.engine.cones.cone import Cone
from sage_algpoly.engine.cones.polyhedron import Polyhedron
from sage_algpoly.engine.cones.standard_form import IrrationalCone, standard_form
from sage_algpoly.engine.linear.lattices import Lattice
from sage_algpoly.engine.linear.matrix import Matrix
from sage_algpoly.engine.linear.products import zero_products
from sage_algpoly.engine.numbers.field import RATIONALS, Field

ROOT_2 = Field(fmpq_poly([-2, 0, 1]), 1)


def drawn(rng, rows, field=RATIONALS):
    entries = np.array(rng.choices(range(-2, 3), k=4 * rows), dtype=np.int64)
    return Matrix.from_integers(field, entries.reshape(rows, 4))


def members(cone, points):
    columns = Matrix.from_integers(cone.field, points).transposed()
    inside = ((cone.supports.matrix @ columns).signs() >= 0).all(axis=0)
    inside &= ~(cone.equations.matrix @ columns).support().any(axis=0)
    return points[inside & cone.lattice.holds(points)]


def box(dim, size):
    return np.array(list(product(range(-size, size + 1), repeat=dim)), dtype=np.int64)


@pytest.mark.parametrize("seed", range(60))
def test_lattice_points_correspond(seed):
    rng = random.Random(seed)
    make, field = (
        rng.choice([Cone.from_generators, Cone.from_constraints]),
        rng.choice([RATIONALS, ROOT_2]),
    )
    cone = make(drawn(rng, rng.randint(0, 5), field), drawn(rng, rng.randint(0, 1), field))
    if seed % 2:
        cone = replace(cone, sublattice=Lattice.generated_by(drawn(rng, rng.randint(2, 5)).flat()))
    form = standard_form(cone)
    standard, points = form.cone, members(cone, box(4, 3))
    images = (Matrix.from_integers(RATIONALS, points) @ form.projection).reduced()
    assert (images.denominators == 1).all()
    assert len(members(standard, images.flat())) == len(points)
    assert Lattice.generated_by(form.units).holds(points - form.lifted(images.flat())).all()
    back = np.vstack(
        [form.lifted(members(standard, box(standard.dim, 2))), form.units, -form.units]
    )
    assert len(members(cone, back)) == len(back)
    fresh = Cone.from_generators(standard.rays.matrix)
    assert not fresh.lines and not fresh.equations and len(fresh.rays) == len(standard.rays)
    assert list(standard.incidence) == list(
        zero_products(standard.supports.matrix, standard.rays.matrix)
    )


def test_only_the_extreme_rays_must_be_rational():
    root = ROOT_2.generator
    quadrant = Matrix.from_rows(ROOT_2, [[root, 0], [1, root], [0, 1]], 2)
    assert standard_form(Cone.from_generators(quadrant)).cone.rays.matrix.flat().tolist() == [
        [1, 0],
        [0, 1],
    ]
    for rows in (quadrant[1:], quadrant[1:2]):
        with pytest.raises(IrrationalCone):
            standard_form(Cone.from_generators(rows))


@pytest.mark.parametrize("seed", range(40))
def test_the_cone_over_a_polyhedron_regains_its_facet_at_infinity(seed):
    rng = random.Random(seed)
    found = Polyhedron.from_constraints(drawn(rng, seed % 6), drawn(rng, seed % 4 // 2))
    rows = found.generators, found.lines, found.inequalities, found.equations
    cone = Polyhedron.from_both(*(part.matrix for part in rows)).cone
    assert len(cone.supports) == len(Cone.from_generators(*cone.given_generators).supports)
    assert list(cone.incidence) == list(zero_products(cone.supports.matrix, cone.rays.matrix))
    assert cone.is_vertex().sum() == found.n_vertices
