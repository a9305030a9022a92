"""Sets of the points ``0 .. n - 1``, in the three forms that a decomposition needs.

Kernels take rows of ``n // 64 + 1`` words, and NumPy takes masks. Tables, messages and files take
*keys*: the bytes of those words, the lowest bit first.
"""

from collections.abc import Collection
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Words: TypeAlias = NDArray[np.uint64]
Mask: TypeAlias = NDArray[np.bool_]
Points: TypeAlias = NDArray[np.int32]
Key: TypeAlias = bytes


def n_words(n_points: int) -> int:
    return n_points // 64 + 1


def packed(mask: Mask) -> Words:
    octets = np.zeros((len(mask), 8 * n_words(mask.shape[1])), dtype=np.uint8)
    octets[:, : (mask.shape[1] + 7) // 8] = np.packbits(mask, axis=1, bitorder="little")
    return octets.view(np.uint64)


def unpacked(words: Words, n_points: int) -> Mask:
    return np.unpackbits(words.view(np.uint8), 1, n_points, "little").view(bool)


def keys_of(words: Words) -> list[Key]:
    return words.view(f"V{8 * words.shape[1]}").ravel().tolist()


def words_of(keys: Collection[Key], n_points: int) -> Words:
    return np.frombuffer(b"".join(keys), np.uint64).reshape(len(keys), n_words(n_points))


def key_of(points: Points, n_points: int) -> Key:
    mask = np.zeros(64 * n_words(n_points), dtype=bool)
    mask[points] = True
    return np.packbits(mask, bitorder="little").tobytes()


def points_of(key: Key) -> Points:
    bits = np.unpackbits(np.frombuffer(key, np.uint8), bitorder="little")
    return bits.nonzero()[0].astype(np.int32)


def size_of(key: Key) -> int:
    return int.from_bytes(key, "little").bit_count()
