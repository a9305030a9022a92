"""The file in which a decomposition writes down its progress. It is only ever appended to.

FORMAT 1. Three lines of text give the version, and digests of the polyhedron and the group. Each
record after them is the length and the CRC-32 of its data, and the data, compressed by zlib. All
numbers have four bytes, the lowest first. The data are two numbers and then keys of facets, as in
``bit_sets``, of the face that the first number names. The whole cone is face 0.

- If the second number is ``OWN_GROUP`` or ``STABILIZER``, the one facet becomes the next face,
  under all its linear symmetries or under its stabilizer.
- Any other says how many of the facets, from the first, are done. The rest have been found.

Any facet may stand for its orbit. A record relies only on those before it, so the file is read up
to the first that is damaged, and is cut off there.
"""

from __future__ import annotations

import fcntl
import hashlib
import os
import struct
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import BinaryIO, NamedTuple

from ...linear.matrix import Matrix
from ..graphs import Permutations
from .bit_sets import Key

FORMAT = 1
TITLE = b"sage_algpoly orbits, format "
OWN_GROUP, STABILIZER = (1 << 32) - 1, (1 << 32) - 2

_PAIR = struct.Struct("<II")


class Record(NamedTuple):
    face: int
    kind: int
    keys: bytes


def heading(kind: str, matrices: list[Matrix], generators: Permutations) -> list[bytes]:
    """The lines for a polyhedron with this description, and a group with these generators."""
    lines = chain([kind], *map(_written, matrices))
    return [TITLE + b"%d\n" % FORMAT, _digest(lines), _digest(map(str, generators.tolist()))]


def _written(matrix: Matrix) -> Iterator[str]:
    """A text that depends on the numbers alone if they are rational, and else on their field."""
    field, matrix = matrix.field, matrix.reduced()
    used = 1 if matrix.is_rational() else field.degree
    yield " ".join(map(str, [field.index, *field.polynomial.coeffs()])) if used > 1 else "rational"
    for row, denominator in zip(matrix.numerators, matrix.denominators.tolist(), strict=True):
        yield " ".join(map(hex, [*row[:, :used].ravel().tolist(), denominator]))


def _digest(lines: Iterable[str]) -> bytes:
    digest = hashlib.sha256()
    for line in lines:
        digest.update(line.encode() + b"\n")
    return digest.hexdigest().encode() + b"\n"


class Checkpoint:
    """A file that is open for reading and appending. One that is refused stays as it is."""

    def __init__(self, file: BinaryIO, lines: list[bytes]) -> None:
        self._file, name = file, os.fsdecode(file.name)
        try:
            fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise ValueError(f"the checkpoint {name} is in use by another run") from None
        except OSError:
            pass  # a file system without locks
        file.seek(0)
        expected = b"".join(lines)
        found = file.read(len(expected))
        if not expected.startswith(found):
            raise ValueError(f"{name} {_difference(found, lines)}; choose another checkpoint")
        self._append(expected[len(found) :])

    def records(self) -> Iterator[Record]:
        """All whole records. They must be read before any is written."""
        file, size = self._file, os.fstat(self._file.fileno()).st_size
        while (start := file.tell()) + _PAIR.size <= size:
            length, crc = _PAIR.unpack(file.read(_PAIR.size))
            if not 0 < length <= size - file.tell() or zlib.crc32(data := file.read(length)) != crc:
                break
            data = zlib.decompress(data)
            face, kind = _PAIR.unpack_from(data)
            yield Record(face, kind, data[_PAIR.size :])
        file.truncate(start)

    def write(self, face: int, kind: int, keys: Iterable[Key]) -> None:
        data = zlib.compress(_PAIR.pack(face, kind) + b"".join(keys), 1)
        self._append(_PAIR.pack(len(data), zlib.crc32(data)) + data)

    def _append(self, data: bytes) -> None:
        self._file.write(data)
        self._file.flush()


def _difference(found: bytes, lines: list[bytes]) -> str:
    if not found.startswith(TITLE):
        return "is not a checkpoint of facet_orbits or vertex_orbits"
    if not found.startswith(lines[0]):
        version = found[len(TITLE) :].split(b"\n")[0].decode(errors="replace")
        return f"has format {version}, and this version of sage_algpoly reads format {FORMAT}"
    if not found.startswith(lines[0] + lines[1]):
        return "is the checkpoint of another polyhedron"
    return "is the checkpoint of this polyhedron under another group"
