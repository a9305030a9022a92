"""Reads matrices and vectors in all their spellings: plain, sparse, bracketed and unit."""

import re
from array import array
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...engine.linear.matrix import Matrix
from . import limits, vocabulary
from .numerals import Numerals
from .scanner import Scanner

_SEPARATOR = re.compile(r"[,;]")


class Entries(NamedTuple):
    """For each entry of a matrix, its index among the file's numbers and its place in the text."""

    indices: NDArray[np.int64]
    places: NDArray[np.int64]

    def transposed(self) -> "Entries":
        return Entries(self.indices.T, self.places.T)


class MatrixReader:
    """Reads what follows the name of an input type, and keeps the file within its size limit."""

    def __init__(self, scanner: Scanner, numerals: Numerals) -> None:
        self._scanner = scanner
        self._numerals = numerals
        self._coefficients = 0

    def reserve(self, rows: int, columns: int, position: int) -> None:
        """Count a matrix of this shape against the limit."""
        self._coefficients += rows * columns * self._numerals.field.degree
        if self._coefficients > limits.COEFFICIENTS:
            raise self._scanner.error(
                f"expected a smaller matrix: with {rows} rows of {columns} entries the file passes "
                f"the limit of {limits.COEFFICIENTS} rational coefficients",
                position,
            )

    def evaluate(self, entries: Entries) -> Matrix:
        used, index = np.unique(entries.indices, return_inverse=True)
        values = [self._numerals.values[k] for k in used.tolist()]
        field = self._numerals.field
        if not values:
            return Matrix.zero(field, *entries.indices.shape)
        return Matrix.from_table(field, values, index.reshape(entries.indices.shape))

    def matrix(self, name: str, columns: int | None) -> Entries:
        """Read a matrix. Only a bracketed one can do without a number of columns."""
        scanner, start = self._scanner, self._scanner.position
        transposed = scanner.accept("transpose")
        if scanner.sees("["):
            entries = self._bracketed_matrix(name, None if transposed else columns)
            entries = entries.transposed() if transposed else entries
            if columns is None or entries.indices.shape[1] == columns:
                return entries
            if not entries.indices.size:
                return self._zeros(0, columns)
            raise scanner.error(f"expected {columns} rows in the transpose of {name}", start)
        if columns is None:
            raise scanner.expected("a matrix in square brackets, as amb_space is auto")
        if scanner.accept("unit_matrix"):
            self.reserve(columns, columns, start)
            entries = self._zeros(columns, columns)
            np.fill_diagonal(entries.indices, Numerals.ONE)
            return entries
        rows = scanner.count(f"the number of rows of {name}", limits.ROWS)
        self.reserve(rows, columns, start)
        read = self._sparse if scanner.accept("sparse") else self.plain
        return read(name, columns, rows).transposed() if transposed else read(name, rows, columns)

    def vector(self, name: str, length: int | None) -> Entries:
        """Read a vector, as a matrix of one row."""
        scanner = self._scanner
        if scanner.sees("["):
            return self._from_lists([self._bracketed_row(name, length)])
        if length is None:
            raise scanner.expected("a vector in square brackets, as amb_space is auto")
        if scanner.accept("unit_vector"):
            entries = self._zeros(1, length)
            entries.indices[0, scanner.count("a coordinate", length, 1) - 1] = Numerals.ONE
            return entries
        return (self._sparse if scanner.accept("sparse") else self.plain)(name, 1, length)

    def _zeros(self, rows: int, columns: int) -> Entries:
        indices = np.full((rows, columns), Numerals.ZERO, dtype=np.int64)
        return Entries(indices, np.full_like(indices, self._scanner.position))

    def plain(self, name: str, rows: int, columns: int) -> Entries:
        scanner, take = self._scanner, self._numerals.take
        indices, places = array("q"), array("q")
        for k in range(rows * columns):
            places.append(scanner.position)
            if (index := take()) is None:
                row, column = divmod(k, columns)
                raise scanner.expected(
                    f"a number for entry {column + 1} of {columns} "
                    f"in row {row + 1} of {rows} of {name}"
                )
            indices.append(index)
        return Entries(*(np.array(a, np.int64).reshape(rows, columns) for a in (indices, places)))

    def _sparse(self, name: str, rows: int, columns: int) -> Entries:
        scanner = self._scanner
        runs = []
        for row in range(rows):
            while not scanner.accept(";"):
                first = scanner.count(f"';' or a column of row {row + 1} of {name}", columns, 1)
                last = scanner.count("a column", columns, first) if scanner.accept("..") else first
                scanner.require(":")
                place = scanner.position
                runs.append((row, slice(first - 1, last), self._numerals.read("a number"), place))
        entries = self._zeros(rows, columns)
        for row, span, index, place in runs:
            entries.indices[row, span], entries.places[row, span] = index, place
        return entries

    def _bracketed_matrix(self, name: str, columns: int | None) -> Entries:
        scanner = self._scanner
        scanner.require("[")
        rows = []
        while not scanner.accept("]"):
            if not scanner.sees("["):
                raise scanner.expected(f"'[' to open a row of {name}, or ']' to close it")
            rows.append(self._bracketed_row(name, columns))
            columns = len(rows[-1])
            scanner.take(_SEPARATOR)
        return self._from_lists(rows) if rows else self._zeros(0, columns or 0)

    def _bracketed_row(self, name: str, length: int | None) -> list[tuple[int, int]]:
        scanner, start = self._scanner, self._scanner.position
        scanner.require("[")
        row: list[tuple[int, int]] = []
        while len(row) != length and not (length is None and scanner.sees("]")):
            place = scanner.position
            wanted = "or ']'" if length is None else f"for entry {len(row) + 1} of {length}"
            row.append((self._numerals.read(f"a number {wanted} in a row of {name}"), place))
            scanner.take(_SEPARATOR)
        scanner.require("]", f"after the {len(row)} entries of a row of {name}")
        self.reserve(1, len(row), start)
        return row

    @staticmethod
    def _from_lists(rows: list[list[tuple[int, int]]]) -> Entries:
        both = np.array(rows, dtype=np.int64).reshape(len(rows), len(rows[0]), 2)
        return Entries(both[..., 0], both[..., 1])


def wrong_entries(name: str, matrix: Matrix) -> tuple[str, NDArray[np.bool_]]:
    """What an input type demands of its entries, and where they fail it."""
    wrong = np.zeros((len(matrix), matrix.n_columns), dtype=bool)
    if name in ("vertices", "add_vertices"):
        wrong[:, -1:] = matrix.columns(slice(-1, None)).signs() <= 0
        return "a positive denominator at the end of a vertex", wrong
    if name in ("signs", "strict_signs", "projection_coordinates", "open_facets"):
        allowed = (-1, 0, 1) if name.endswith("signs") else (0, 1)
        wrong[0] = [entry not in allowed for entry in matrix.rows()[0]]
        return f"one of {allowed} in {name}", wrong
    if name == "polyhedron":
        wrong[:, -1:] = matrix.columns(slice(-1, None)).signs() < 0
        return "a positive denominator, or 0 for a ray, at the end of a row", wrong
    if name in vocabulary.INTEGRAL or (name == "generated_lattice" and matrix.field.degree == 1):
        wrong = matrix.numerators[..., 0] % matrix.denominators[:, None] != 0
    if name in vocabulary.CONGRUENCES and not wrong.any():
        return "a modulus other than 0", np.hstack([wrong[:, :-1], ~matrix.support()[:, -1:]])
    if name == "rees_algebra":
        return "a natural number as an exponent", wrong | (matrix.signs() < 0)
    return f"an integer in {name}", wrong
