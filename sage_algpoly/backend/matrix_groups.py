"""Groups of symmetries of a polyhedron as matrices, in Sage's convention.

They act on columns whose homogenizing coordinate is the last, and fix the orthogonal complement
of the homogenized generators.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Any

import numpy as np
import sage.rings.polynomial.laurent_polynomial_ring  # noqa: F401  (MatrixSpace assumes it loaded)
from sage.categories.groups import Groups
from sage.groups.matrix_gps.finitely_generated import (
    FinitelyGeneratedMatrixGroup_generic,
    MatrixGroup,
)
from sage.matrix.matrix_space import MatrixSpace
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ..engine.kernels.lists import emptied_into_tuple
from ..engine.linear.matrix import Matrix
from ..engine.symmetry.graphs import Permutation, Permutations, permutations
from ..engine.symmetry.matrices import LinearMaps
from .groups.permutation_groups import Group
from .objects.collector import long_list


class Representation:
    """The matrices that go with permutations of a polyhedron's vertices, rays and lines."""

    def __init__(self, polyhedron: Any) -> None:
        size = polyhedron.ambient_dim() + 1
        self.space = MatrixSpace(polyhedron.base_ring().fraction_field(), size)
        self._polyhedron = polyhedron
        self._maps = LinearMaps(polyhedron._permuted_rows().columns([*range(1, size), 0]))

    def generators(self, group: Group) -> list[Any]:
        return self.matrices(group.generators) or [self.space.one()]

    def matrices(self, symmetries: Permutations) -> list[Any]:
        return list(self._to_sage(self._maps.of(symmetries)))

    def elements(self, group: Group) -> Iterator[Any]:
        """All matrices of the group, the identity first."""
        return self._to_sage(self._maps.of_group(group.generators))

    def permutation(self, matrix: Any) -> Permutation | None:
        """The permutation that a matrix goes with, if any.

        The engine decides, since Sage may take equal symbolic numbers for different ones.
        """
        bridge = self._polyhedron._bridge
        try:
            entries = [list(map(bridge.from_sage, row)) for row in matrix]
        except (TypeError, ValueError):  # an entry is no real algebraic number
            return None
        if any(None in row for row in entries):
            return None
        return self._maps.permutation(Matrix.from_rows(bridge.field, entries, matrix.ncols()))

    def _to_sage(self, batches: Iterable[Matrix]) -> Iterator[Any]:
        size = self.space.nrows()
        for batch in batches:
            rows = self._polyhedron._bridge.rows_to_sage(batch)
            for start in range(0, len(rows), size):
                matrix = self.space(rows[start : start + size])
                matrix.set_immutable()
                yield matrix


def matrix_group(polyhedron: Any, group: Group) -> Any:
    """GAP's group over the rationals. It knows few other fields, so ours serves for those."""
    if polyhedron.base_ring() in (ZZ, QQ):
        return MatrixGroup(Representation(polyhedron).generators(group))
    return SymmetryMatrixGroup(polyhedron, group.order, group.generators.tolist())


class SymmetryMatrixGroup(FinitelyGeneratedMatrixGroup_generic):
    """A finite matrix group that knows its order and its elements from a permutation group.

    Pickles name this class, so it keeps its name, its arguments and this module.
    """

    def __init__(self, polyhedron: Any, order: int, generators: list[list[int]]) -> None:
        self._arguments = polyhedron, order, generators
        self._group = Group(order, permutations(generators, polyhedron.n_Vrepresentation()))
        self._representation = Representation(polyhedron)
        space = self._representation.space
        matrices = tuple(self._representation.generators(self._group))
        super().__init__(ZZ(space.nrows()), space.base_ring(), matrices, Groups().Finite())

    def __reduce__(self) -> tuple[Any, ...]:
        return SymmetryMatrixGroup, self._arguments

    def order(self) -> Any:
        """The number of elements."""
        return ZZ(self._group.order)

    cardinality = order

    def __len__(self) -> int:
        return self._group.order

    def __contains__(self, matrix: Any) -> bool:
        """Sage's own test says no to a matrix of the group that is sparse or over a subring."""
        try:
            self(matrix)
        except (TypeError, ValueError):
            return False
        return True

    def __iter__(self) -> Iterator[Any]:
        for matrix in self._representation.elements(self._group):
            yield self.element_class(self, matrix, check=False, convert=False)

    def list(self) -> tuple[Any, ...]:
        """All elements, the identity first."""
        with long_list() as elements:
            elements += iter(self)
            return emptied_into_tuple(elements)

    def random_element(self) -> Any:
        """An element, drawn uniformly."""
        drawn = self._permutations.random_element()
        images = [drawn(i) for i in range(self._group.generators.shape[1])]
        (matrix,) = self._representation.matrices(np.array([images], dtype=np.int64))
        return self.element_class(self, matrix, check=False, convert=False)

    def as_permutation_group(self) -> Any:
        """The same group, on the indices of the polyhedron's vertices, rays and lines."""
        return self._permutations

    @cached_property
    def _permutations(self) -> Any:
        return self._group.to_sage(range(self._group.generators.shape[1]))

    def _check_matrix(self, matrix: Any, *unused: Any) -> None:
        images = self._representation.permutation(matrix)
        if images is None or not self._group.holds(images):
            raise TypeError("the matrix is not in the group")
