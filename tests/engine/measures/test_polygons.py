"""The shoelace formula agrees with the integral of 1."""

import random

import oracle

from sage_algpoly.engine.cones.polyhedron import Polyhedron
from sage_algpoly.engine.measures import polygons, volume


def test_areas_of_random_polygons_are_their_integrals():
    rng, tested = random.Random(0), 0
    for _ in range(40):
        field = oracle.random_field(rng, 4)
        rows = [[1, *row] for row in oracle.degenerate_rows(rng, field, rng.randint(3, 9), 2)]
        for make in (Polyhedron.from_generators, Polyhedron.from_constraints):
            if polygons.is_small_polygon(polygon := make(oracle.matrix(field, rows))):
                assert [polygons.area(polygon)] == volume.moments(polygon, [(0, 0)])
                tested += 1
    assert tested > 30
