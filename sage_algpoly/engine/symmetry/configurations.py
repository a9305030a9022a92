"""Configurations of vectors, and the exact test for their symmetries."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..linear.basis import RowBasis, row_basis
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from .colours import Colours
from .graphs import Permutation


@dataclass(frozen=True, eq=False)
class Configuration:
    """Coloured vectors; those of one colour are distinct.

    A *symmetry* is a permutation of them that comes from a linear map of their span, keeps the
    colours, and maps parts to parts. If ``euclidean``, the vectors of each part are points
    ``(1, v)``, and it must also keep the distances within the parts.
    """

    rows: Matrix
    colours: Colours
    parts: Colours  # 0, 1, ...; different parts use different columns
    euclidean: bool = False
    #: Facets of the cone that the rows generate. They are only an aid: all symmetries keep them.
    facets: Callable[[], Incidence] | None = None
    #: A symmetric table of colours for the pairs. With it, a search may lose symmetries, but none
    #: that keep the table.
    pair_colours: Colours | None = None

    @classmethod
    def plain(cls, rows: Matrix) -> Configuration:
        """Distinct vectors of one colour, in one part."""
        return cls(rows, np.zeros(len(rows), np.int64), np.zeros(len(rows), np.int64))

    @cached_property
    def basis(self) -> RowBasis:
        return row_basis(self.rows)

    def is_symmetry(self, images: Permutation) -> bool:
        """Decide exactly. A linear map is known by a basis, and so is whether it is an isometry."""
        basis = np.array(self.basis.rows, dtype=np.int64)
        leaders = np.unique(self.parts, return_index=True)[1][self.parts]
        return (
            np.array_equal(self.colours[images], self.colours)
            and np.array_equal(self.parts[images], self.parts[images[leaders]])
            and self.basis.coordinates @ self.rows[images[basis]] == self.rows[images]
            and (
                not self.euclidean
                or self._gram(leaders[basis], basis)
                == self._gram(images[leaders[basis]], images[basis])
            )
        )

    def _gram(self, tails: NDArray[np.int64], heads: NDArray[np.int64]) -> Matrix:
        arrows = self.rows[heads] - self.rows[tails]
        return arrows @ arrows.transposed()
