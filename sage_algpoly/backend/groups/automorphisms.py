"""Groups of polyhedra, vectors and incidence relations, each with two actions at once."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...engine.cones.polyhedron import Polyhedron
from ...engine.linear.incidence import Incidence
from ...engine.linear.matrix import Matrix
from ...engine.symmetry import coordinates, incidences, polyhedra, vectors
from ...engine.symmetry import integral as lattices
from ...engine.symmetry.colours import Colours
from ...engine.symmetry.configurations import Configuration
from ...engine.symmetry.graphs import Permutations, orbits
from .graph_search import search
from .permutation_groups import Group

__all__ = [
    "Automorphisms",
    "of_coordinates",
    "of_incidence",
    "of_polyhedron",
    "of_vectors",
    "on_generators",
    "orbits",
]

MANY_GENERATORS = 1000  # GAP is slow to count a group on more points


class Automorphisms(NamedTuple):
    """A group. Row ``k`` of both arrays is the same generator."""

    order: int
    on_points: Permutations
    on_sets: Permutations


def on_generators(polyhedron: Polyhedron, kind: str) -> Group:
    """The group of one of the ``polyhedra.KINDS``, on the vertices and then the rays."""
    found = polyhedra.automorphisms(polyhedron, kind, search)
    if len(found) and len(polyhedron.generators) > MANY_GENERATORS > len(polyhedron.inequalities):
        return Group.generated_by(found, incidences.on_sets(polyhedron.incidence, found))
    return Group.generated_by(found)


def of_polyhedron(polyhedron: Polyhedron, kind: str) -> Automorphisms:
    """The group of one of the ``polyhedra.KINDS``, on the generators and on the inequalities."""
    order, generators = on_generators(polyhedron, kind)
    return Automorphisms(order, generators, incidences.on_sets(polyhedron.incidence, generators))


def of_vectors(
    rows: Matrix,
    colours: Sequence[int] | None = None,
    *,
    integral: bool = False,
    incidence: Incidence | None = None,
) -> Automorphisms:
    """The linear maps of the span that permute the rows, and on request keep its integer points.

    The sets are those of ``incidence``: the facets of the cone that the rows generate.
    """
    facets = None if incidence is None else lambda: incidence
    given = Configuration(
        rows, _colours(colours, len(rows)), _colours(None, len(rows)), False, facets
    )
    distinct, positions = vectors.without_repeats(given)
    found = (lattices if integral else vectors).automorphisms(distinct, search)
    order, generators = Group.generated_by(vectors.on_repeats(found, positions))
    on_sets = generators[:, :0] if incidence is None else incidences.on_sets(incidence, generators)
    return Automorphisms(order, generators, on_sets)


def of_coordinates(
    rows: Matrix, colours: Sequence[int] | None = None, column_colours: Sequence[int] | None = None
) -> Automorphisms:
    """The permutations of the columns that permute the rows. Rows are points, columns are sets."""
    both = _colours(colours, len(rows)), _colours(column_colours, rows.n_columns)
    return _joined(*coordinates.automorphisms(rows, *both, search))


def of_incidence(incidence: Incidence, colours: Sequence[int] | None = None) -> Automorphisms:
    """The pairs of permutations, of the universe and of the sets, that keep the relation."""
    both = _colours(colours, incidence.universe), _colours(None, len(incidence))
    return _joined(*incidences.automorphisms(incidence, *both, search))


def _joined(on_points: Permutations, on_sets: Permutations) -> Automorphisms:
    size = on_points.shape[1]
    order, both = Group.generated_by(np.hstack([on_points, on_sets + size]))
    return Automorphisms(order, both[:, :size], both[:, size:] - size)


def _colours(given: Sequence[int] | None, size: int) -> Colours:
    colours = np.zeros(size, np.int64) if given is None else np.asarray(given, dtype=np.int64)
    if colours.shape != (size,):
        raise ValueError(f"{size} colours are needed, not {len(colours)}")
    return colours
