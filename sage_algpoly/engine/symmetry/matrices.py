"""The matrices of the linear maps that permute given vectors."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from ..kernels.simplices import lexicographic_order
from ..linear import elimination
from ..linear.basis import row_basis
from ..linear.distinct import distinct_vectors
from ..linear.matrix import Matrix
from ..numbers import integers
from ..runtime.progress import Progress
from ..runtime.workers import watched_spans
from .graphs import Permutation, Permutations

BATCH = 1 << 14  # coefficients


class LinearMaps:
    """Matrices that act on columns, and fix the orthogonal complement of the vectors' span.

    With a basis ``B`` of the span as rows, ``D = (B B^T)^-1 B`` is its dual basis in the span. So
    the map that sends ``B`` to ``C`` is ``C^T D`` on the span, and ``1 - B^T D`` on the complement.
    """

    def __init__(self, rows: Matrix) -> None:
        self._rows = rows
        self._basis = row_basis(rows).rows if len(rows) else []
        basis = rows[self._basis]
        self._complement = Matrix.identity(rows.field, rows.n_columns)
        self._dual = basis
        if len(basis):
            self._dual = elimination.inverse(basis @ basis.transposed()) @ basis
            self._complement -= basis.transposed() @ self._dual

    def of(self, symmetries: Permutations) -> Iterator[Matrix]:
        """The matrices of symmetries, in batches, one below the other."""
        return self._from_images(symmetries[:, self._basis])

    def of_group(self, generators: Permutations) -> Iterator[Matrix]:
        """The same for all elements of a group, in the lexicographic order of the permutations.

        That is the order of the images of the basis, since each row depends on the rows of the
        basis before it.
        """
        basis = np.array(self._basis, dtype=np.int32)
        maps = generators.astype(np.int32)
        found, listed = {basis.tobytes()}, bytearray(basis.tobytes())
        with Progress("listing the group") as progress:
            done = 0
            while done < len(found):
                known = listed[done * basis.nbytes : (done + 1) * basis.nbytes]
                for images in map(bytes, maps.take(np.frombuffer(known, np.int32), axis=1)):
                    if images not in found:
                        found.add(images)
                        listed += images
                done += 1
                progress.advance()
        rows = np.frombuffer(listed, np.int32).reshape(done, len(basis))
        return self._from_images(rows[lexicographic_order(rows, len(self._rows))])

    def permutation(self, matrix: Matrix) -> Permutation | None:
        """The permutation of the vectors, which must be distinct, whose matrix this is, if any."""
        size = len(self._rows)
        both = Matrix.stack(self._rows, self._rows @ matrix.transposed())
        images = distinct_vectors(both).labels[size:]
        if not np.array_equal(np.sort(images), np.arange(size)):
            return None
        return images if next(self.of(images[None])) == matrix else None

    def _from_images(self, images: NDArray[np.integer]) -> Iterator[Matrix]:
        field, (_, size, degree) = self._rows.field, self._rows.numerators.shape
        rank = len(self._basis)
        for span in watched_spans(len(images), BATCH // (size * size * degree)):
            count = len(images[span])
            numerators, below = self._rows[images[span].ravel()].over_common_denominator()
            transposes = numerators.reshape(count, rank, size, degree).swapaxes(1, 2)
            denominators = np.repeat(integers.array([below]), count * size)
            stacked = Matrix(field, transposes.reshape(count * size, rank, degree), denominators)
            yield stacked @ self._dual + self._complement[np.tile(np.arange(size), count)]
