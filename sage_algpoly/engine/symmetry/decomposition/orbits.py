"""The facets and the vertices of a polytope or a pointed cone, up to symmetry.

The description that was given is a list of vectors: vertices, rays or inequalities. They generate a
pointed cone, whose facets are the other description. They are sorted first, so nothing depends on
the order in which they came.
"""

from __future__ import annotations

import os
from concurrent.futures import Executor
from contextlib import ExitStack
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ...cones.polyhedron import Polyhedron
from ...linear import elimination, ordering
from ...linear.basis import row_basis
from ...linear.matrix import Matrix
from ...linear.minors import cross_products
from ...linear.norming import dehomogenized, normed
from ...programs.redundancy import Redundancy
from .. import vectors
from ..configurations import Configuration
from ..graphs import Permutation, Permutations, Search, orbit_leaders
from . import runs, turns
from .bit_sets import Mask, unpacked, words_of
from .books import Books, GroupTools
from .checkpoints import Checkpoint, heading
from .neighbours import SymmetricCone
from .planning import may_have_many_facets


class OrbitList(NamedTuple):
    representatives: Matrix
    sizes: list[int]

    def in_order(self) -> OrbitList:
        """By their sizes, and then by their representatives."""
        ranks = ordering.ranks(self.representatives).tolist()
        order = sorted(range(len(ranks)), key=lambda k: (self.sizes[k], ranks[k]))
        return OrbitList(self.representatives[order], [self.sizes[k] for k in order])


class Description:
    """The one that was given of a polyhedron of positive dimension, made minimal.

    ``rows`` has its vectors, sorted and in a basis of their space; for a cone, at the lengths that
    they came with. One more vector is fixed by all affine maps: the apex of a cone, or ``1 >= 0``.
    """

    def __init__(self, polyhedron: Polyhedron) -> None:
        self._polyhedron = polyhedron
        self.is_generators = polyhedron.given_generators is not None
        self.is_cone = not polyhedron.is_bounded()
        rows, self._fixed, self._to_ambient = (
            self._of_generators() if self.is_generators else self._of_inequalities()
        )
        if self.is_cone and (polyhedron.lines or len(self._fixed) > 1 or _is_spanning(rows)):
            raise ValueError("orbits are found only for polytopes and for pointed cones")
        #: for each of the rows, its index among the vertices, the rays or the inequalities
        self.indices = ordering.lexicographic(rows)
        self.rows = rows[self.indices]

    def _of_generators(self) -> tuple[Matrix, Matrix, Matrix]:
        rows, apex = self._polyhedron.vertices, self._polyhedron.vertices[:0]
        if self.is_cone:
            cone = self._polyhedron.cone
            rows, apex = cone.rays.matrix[~cone.is_vertex()], rows
        columns = row_basis(Matrix.stack(apex, rows)).columns
        axes = Matrix.identity(rows.field, rows.n_columns)[columns]
        return rows.columns(columns), apex.columns(columns), axes

    def _of_inequalities(self) -> tuple[Matrix, Matrix, Matrix]:
        cone = self._polyhedron.cone
        assert cone.level is not None
        space = elimination.kernel(cone.equations.matrix)
        rows = cone.supports.matrix[cone.finite_supports()]
        return rows @ space.transposed(), cone.level @ space.transposed(), space

    @cached_property
    def _configuration(self) -> Configuration:
        rows = Matrix.stack(self.rows, self._fixed)
        colours = (np.arange(len(rows)) >= len(self.rows)).astype(np.int64)
        return Configuration(rows, colours, np.zeros_like(colours))

    def symmetries(self, search: Search) -> Permutations:
        """Generators of the group of the affine maps that permute the rows."""
        return vectors.automorphisms(self._configuration, search)[:, : len(self.rows)]

    def on_rows(self, images: Permutation) -> Permutation | None:
        """A permutation of the indices as one of the rows; None if it is no such symmetry."""
        moved = np.argsort(self.indices)[images[self.indices]]
        fixed = np.arange(len(moved), len(self._configuration.rows))
        return moved if self._configuration.is_symmetry(np.append(moved, fixed)) else None

    def own_orbits(self, generators: Permutations) -> OrbitList:
        """Those of the rows themselves, each shown by the first."""
        firsts, sizes = np.unique(orbit_leaders(generators), return_counts=True)
        given = self._polyhedron
        if self.is_generators:
            rows = given.rays if self.is_cone else given.vertices
        else:
            rows = given.inequalities.matrix
        return OrbitList(rows[self.indices[firsts]], sizes.tolist()).in_order()

    def dual_orbits(
        self,
        generators: Permutations,
        order: int,
        tools: GroupTools,
        executor: Executor | None,
        checkpoint: str | bytes | os.PathLike[str] | None,
    ) -> OrbitList:
        """Those of the other description. A checkpoint knows the group by these generators."""
        with ExitStack() as stack:
            log = None
            if checkpoint is not None:
                kind = "generators" if self.is_generators else "inequalities"
                space = elimination.echelon(self._polyhedron.equations.matrix)[0]
                lines = heading(kind, [self.rows, self._fixed, space], generators)
                log = Checkpoint(stack.enter_context(open(checkpoint, "a+b")), lines)
            cone = SymmetricCone(_with_positive_column(self.rows), generators, order)
            facets, sizes = _facet_orbits(cone, tools, executor, log)
        rows = self._configuration.rows
        sets = [np.append(facet, [self.is_cone] * len(self._fixed)) for facet in facets]
        forms = cross_products(rows, turns.bases(rows, sets, rows.n_columns - 1), turns.total(rows))
        forms = forms @ self._to_ambient
        is_points = not (self.is_generators or self.is_cone)
        forms = dehomogenized(forms) if is_points else normed(forms, homogenized=True)
        return OrbitList(forms, sizes).in_order()


def _is_spanning(rows: Matrix) -> bool:
    """The inequalities of a cone are not, since all vanish on its apex."""
    return len(row_basis(rows).rows) == rows.n_columns


def _with_positive_column(rays: Matrix) -> Matrix:
    """The rays of a pointed cone in coordinates of their span, of which the first is positive.

    If they are a linear image of rational vectors, the coordinates are rational.
    """
    basis = row_basis(rays)
    if not rays.is_rational() and basis.coordinates.is_rational():
        rays = basis.coordinates
    if not _is_positive(rays.columns([0])):
        ones = Matrix.from_integers(rays.field, np.ones((len(basis.rows), 1), dtype=np.int64))
        heights = basis.coordinates @ ones  # short, and positive if the group is transitive
        if not _is_positive(heights):
            heights = rays @ Redundancy(rays).interior.primitive().transposed()
        rays = Matrix.stack(heights.transposed(), rays.transposed()).transposed().reduced()
    return turns.in_own_span(rays, len(basis.rows))


def _is_positive(column: Matrix) -> bool:
    return bool((column.signs() > 0).all())


def _facet_orbits(
    cone: SymmetricCone, tools: GroupTools, executor: Executor | None, log: Checkpoint | None
) -> tuple[Mask, list[int]]:
    if cone.rank == 1:
        return np.zeros((1, 1), dtype=bool), [1]
    books = Books(cone, tools, log)
    whole = books.all[0]
    pays = cone.has_many_symmetries() and may_have_many_facets(cone.n_rays, cone.rank)
    if pays or executor is not None or log is not None:
        runs.complete(books, executor)
    facets = list(whole.known or cone.all_facets())
    return unpacked(words_of(facets, cone.n_rays), cone.n_rays), list(map(whole.orbit_size, facets))
