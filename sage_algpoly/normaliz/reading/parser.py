"""Reads an input file into its matrices, words and parameters, as they are written."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import islice
from math import log10
from pathlib import Path

from flint import fmpq_mpoly

from ...engine.linear.matrix import Matrix
from . import limits, vocabulary
from .constraints import ConstraintReader
from .matrices import Entries, MatrixReader, wrong_entries
from .numerals import NamedField, Numerals, read_field
from .polynomials import read_polynomial
from .scanner import WORD, InputError, Scanner, decode

_FIELD = re.compile(r"(?<![A-Za-z_])number_field\b", re.IGNORECASE | re.ASCII)
_FIELD_IN_FULL = re.compile(_FIELD.pattern + r"(?=\s+min_?poly)", _FIELD.flags)
_DIGIT = re.compile(r"[0-9]")
_MATRIX = re.compile(r"""[-+.0-9(\["']|(?i:transpose|sparse|unit_matrix|unit_vector)\b""")
_OPENING = re.compile(rf"({WORD.pattern})[ \t:,.]*+({WORD.pattern})?")  # two words of a line
_AFTER_NUMBER = re.compile(rf"[0-9]\s++({WORD.pattern})")
_FOLLOWERS = {"min_poly", "minpoly", "x", "transpose", "sparse", "unit_matrix", "unit_vector"}
_LARGEST_PARAMETER = 2**63 - 1


@dataclass(frozen=True)
class InputFile:
    numbers: NamedField
    amb_space: int
    matrices: dict[str, Matrix]  # by input type; a vector is a matrix of one row
    parameters: dict[str, int]
    places: dict[str, int]  # where each word of the file first stands, goals included
    scanner: Scanner
    polynomial: fmpq_mpoly | None
    prose: str  # a note, if what was ignored behind the last matrix may have been meant as input

    @property
    def dim(self) -> int:
        """The embedding dimension: inhomogeneous input has one more coordinate."""
        return _embedding_dim(self.amb_space, self.places)

    def __contains__(self, word: str) -> bool:
        return word in self.places

    def error(self, word: str, message: str) -> InputError:
        """An error that points at a word of the file."""
        return self.scanner.error(message, self.places[word])


def _embedding_dim(amb_space: int, words: Iterable[str]) -> int:
    return amb_space + (not vocabulary.INHOMOGENEOUS.isdisjoint(words))


def parse_file(path: str | os.PathLike[str]) -> InputFile:
    return parse(Path(path).read_bytes(), os.fspath(path))


def parse(data: bytes, name: str) -> InputFile:
    """Read the contents of the file called ``name``, or raise ``InputError``."""
    return _Parser(Scanner(decode(data), name)).parse()


class _Parser:
    def __init__(self, scanner: Scanner) -> None:
        self.scanner = scanner
        #: the files of Normaliz 2 have no head, and name each matrix behind its entries
        self.is_headless = self._sees_digit()
        if not self.is_headless:
            scanner.require("amb_space", "at the head of the file")
        self.head = scanner.position
        self.amb_space: int | None = None
        if not self.is_headless and not scanner.accept("auto"):
            self.amb_space = scanner.count("'auto' or the dimension", limits.DIMENSION)
        self.numbers, self.field_end = self._find_field()
        self.numerals = Numerals(scanner, self.numbers)
        self.reader = MatrixReader(scanner, self.numerals)
        self.blocks: dict[str, list[Matrix]] = {}
        self.parameters: dict[str, int] = {}
        self.places: dict[str, int] = {}
        self.polynomial: int | None = None  # its place; it is read once the dimension is known

    def _sees_digit(self) -> bool:
        return bool(_DIGIT.match(self.scanner.text, self.scanner.position))

    def _find_field(self) -> tuple[NamedField, int]:
        """Read the field ahead of time, wherever it stands, since all numbers depend on it."""
        scanner, start = self.scanner, self.scanner.position
        word = _FIELD.search(scanner.text, start)
        if word and self.is_headless:  # where the word may also stand in prose
            word = _FIELD_IN_FULL.search(scanner.text, start)
        if not word:
            return NamedField(), start
        scanner.move_to(word.end())
        named, end = read_field(scanner), scanner.position
        scanner.move_to(start)
        return named, end

    def parse(self) -> InputFile:
        scanner, prose = self.scanner, ""
        while not scanner.at_end():
            if self.is_headless and self._sees_prose():
                prose = self._note_on_prose()
                break
            entries = self._unnamed_matrix() if self.is_headless and self._sees_digit() else None
            token = scanner.take(WORD)
            if not token:
                raise scanner.expected("an input type" + " or a goal" * (entries is None))
            word = self._meaning(token, names_matrix=entries is not None)
            self._check_allowed(word, token.start())
            if entries is None:
                self._statement(word, token.start())
            else:
                self._name_matrix(word, entries, token.start())
            self.places.setdefault(word, token.start())
        if self.amb_space is None:
            raise scanner.expected("a matrix in square brackets, as amb_space is auto")
        self.reader.reserve(self.amb_space, self.amb_space, self.head)
        matrices = {name: Matrix.stack(*parts) for name, parts in self.blocks.items()}
        self._check_moduli(matrices)
        weight = None
        if self.polynomial is not None:
            scanner.move_to(self.polynomial)
            weight = read_polynomial(scanner, _embedding_dim(self.amb_space, self.places))
        return InputFile(
            self.numbers,
            self.amb_space,
            matrices,
            self.parameters,
            self.places,
            scanner,
            weight,
            prose,
        )

    def _sees_prose(self) -> bool:
        """In the old format, Normaliz reads no further than the last matrix. We also take the
        statements that follow it, up to a line that opens with anything else."""
        opening = _OPENING.match(self.scanner.text, self.scanner.position)
        if not opening:
            return not self._sees_digit()
        words = [word.lower() for word in opening.groups() if word]
        return not all(word in vocabulary.SPELLINGS or word in _FOLLOWERS for word in words)

    def _note_on_prose(self) -> str:
        """Only prose that may be a matrix or a misspelt goal is worth one."""
        scanner = self.scanner
        rest = scanner.text[scanner.position :]
        alone = (line.strip() for line in rest.splitlines() if WORD.fullmatch(line.strip()))
        named = (word.lower() in vocabulary.SPELLINGS for word in _AFTER_NUMBER.findall(rest))
        if any(named) or any(map(vocabulary.suggestion, islice(alone, 100))):
            return f"{scanner.place(scanner.position)}: the rest of the file is taken as a comment"
        return ""

    def _check_moduli(self, matrices: dict[str, Matrix]) -> None:
        moduli: set[int] = set()
        for name in sorted(vocabulary.CONGRUENCES & matrices.keys()):
            moduli.update(matrices[name].reduced().numerators[:, -1, 0].tolist())
            if sum(m.bit_length() for m in moduli) * log10(2) > limits.MODULI:
                what = f"moduli that together are within the limit of {limits.MODULI} digits"
                raise self.scanner.error(f"expected {what}", self.places[name])

    def _meaning(self, token: re.Match[str], names_matrix: bool) -> str:
        """The word in its proper case.

        A few name both a goal and, in lower case, an input type. Only the type has numbers.
        """
        scanner, typed = self.scanner, token[0]
        word, *rivals = vocabulary.SPELLINGS.get(typed.lower(), [typed])
        has_numbers = not self.is_headless and _MATRIX.match(scanner.text, scanner.position)
        if rivals and (names_matrix or has_numbers or typed.islower()):
            (word,) = rivals
        elif rivals and typed != word:
            choice = f"the goal {word}, or the input type {rivals[0]} with its numbers"
            raise scanner.expected(choice, token.start())
        return vocabulary.SYNONYMS.get(word, word)

    def _check_allowed(self, word: str, start: int) -> None:
        scanner = self.scanner
        if word in self.places and word in {"number_field", "polynomial", *vocabulary.VECTORS}:
            raise scanner.error(f"expected {word} only once", start)
        if word in vocabulary.RATIONAL and self.numbers.letter:
            raise scanner.error(f"{word} is not supported over a number field", start)
        if word in vocabulary.REFUSED and word.islower():  # an input type; goals can wait
            raise scanner.error(vocabulary.refusal(word), start)

    def _statement(self, word: str, start: int) -> None:
        scanner = self.scanner
        if word == "number_field":
            scanner.move_to(self.field_end)
        elif word in vocabulary.EXTRA_COLUMNS:
            self._matrix(word, start)
        elif word in ("constraints", "hom_constraints"):
            self._constraints(word, start)
        elif word == "polynomial":
            self.polynomial = scanner.position
            if (end := scanner.text.find(";", start)) < 0:
                raise scanner.error("expected ';' to end the polynomial that starts here", start)
            scanner.move_to(end + 1)
        elif word in vocabulary.PARAMETERS:
            self.parameters[word] = self._parameter(word)
        elif not _is_bare(word):
            found = f"found {word[:40]!r}{vocabulary.suggestion(word)}"
            raise scanner.error(f"expected an input type or a goal, {found}", start)

    def _parameter(self, word: str) -> int:
        """A natural number, or -1, which stands for no bound."""
        if self.scanner.accept("-"):
            return -self.scanner.count(f"the value of {word}", 1)
        largest = limits.EXPANSION if word == "expansion_degree" else _LARGEST_PARAMETER
        return self.scanner.count(f"the value of {word}", largest)

    def _columns(self, word: str, extra: int, start: int) -> int | None:
        if self.amb_space is not None and self.amb_space + extra < 0:
            raise self.scanner.error(f"expected amb_space to be at least 1 for {word}", start)
        return None if self.amb_space is None else self.amb_space + extra

    def _matrix(self, name: str, start: int) -> None:
        extra = vocabulary.EXTRA_COLUMNS[name]
        read = self.reader.vector if name in vocabulary.VECTORS else self.reader.matrix
        self._store(name, read(name, self._columns(name, extra, start)), start)

    def _unnamed_matrix(self) -> Entries:
        scanner, start = self.scanner, self.scanner.position
        rows = scanner.count("the number of rows", limits.ROWS)
        columns = scanner.count("the number of columns", limits.DIMENSION + 2)
        self.reader.reserve(rows, columns, start)
        return self.reader.plain("a matrix", rows, columns)

    def _name_matrix(self, name: str, entries: Entries, start: int) -> None:
        if name not in vocabulary.EXTRA_COLUMNS:
            raise self.scanner.expected("the input type of the matrix before it", start)
        rows, columns = entries.indices.shape
        if name in vocabulary.VECTORS and rows != 1:
            raise self.scanner.error(f"expected one row before {name}, found {rows}", start)
        wanted = self._columns(name, vocabulary.EXTRA_COLUMNS[name], start)
        if wanted not in (None, columns):
            message = f"expected {wanted} columns before {name}, found {columns}"
            raise self.scanner.error(message, start)
        self._store(name, entries, start)

    def _store(self, name: str, entries: Entries, start: int) -> None:
        if self.amb_space is None:
            rows, columns = entries.indices.shape
            self.amb_space = columns - vocabulary.EXTRA_COLUMNS[name]
            if not (rows or self.is_headless) or not 0 <= self.amb_space <= limits.DIMENSION:
                wanted = f"rows that fix amb_space, from 0 to the limit of {limits.DIMENSION}"
                raise self.scanner.error(f"expected {wanted}", start)
        matrix = self.reader.evaluate(entries)
        wanted, wrong = wrong_entries(name, matrix)
        if wrong.any():
            raise self.scanner.expected(wanted, int(entries.places[wrong].min()))
        self.blocks.setdefault(name, []).append(matrix)

    def _constraints(self, word: str, start: int) -> None:
        homogeneous = word == "hom_constraints"
        variables = self._columns(word, -1 if homogeneous else 0, start)
        if variables is None:
            raise self.scanner.error(f"expected amb_space to be known before {word}", start)
        count = self.scanner.count("the number of constraints", limits.ROWS)
        self.reader.reserve(count, variables + 1, start)
        reader = ConstraintReader(self.scanner, self.numerals, variables, not self.numbers.letter)
        for name, rows in reader.read(count, homogeneous):
            self.blocks.setdefault(name, []).append(rows)
            self.places.setdefault(name, start)


def _is_bare(word: str) -> bool:
    kinds = (vocabulary.GOALS, vocabulary.SWITCHES, vocabulary.MODIFIERS, vocabulary.REFUSED)
    return any(word in kind for kind in kinds)
