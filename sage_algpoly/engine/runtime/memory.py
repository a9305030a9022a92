"""Refuses a result that would not fit into memory, before the system ends the process for it.

A failed allocation is no protection: Linux grants more than it has, and GMP aborts.
"""

import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

from . import system

Chunk = TypeVar("Chunk")

UNCHECKED = 1 << 22  # bytes that are taken without asking the system
RESERVE = 1 << 26  # bytes that long work leaves free, as its next chunk may take them
GROWTH = 1 << 32  # bytes a second: no work takes memory faster


def available() -> int:
    """The bytes that the process can still take, as far as the system tells."""
    return max(system.free_memory(), 0)


def require(needed: int, purpose: str) -> None:
    """Raise ``MemoryError`` unless this many more bytes are available."""
    if needed > UNCHECKED and needed > (free := available()):
        raise MemoryError(
            f"the polyhedron is too large: {purpose} would take another {needed >> 20} MiB, "
            f"and {free >> 20} MiB are free"
        )


class _Watch:
    """Raises ``MemoryError`` if memory is nearly used up. Long work calls it between its chunks.

    It asks the system no sooner than the free memory could be gone. What failed work has freed may
    stay with the allocators, so after an error it is content with less.
    """

    def __init__(self) -> None:
        self._due = 0.0
        self._least = RESERVE

    def __call__(self) -> None:
        if (now := time.monotonic()) < self._due:
            return
        free = system.free_memory()
        if free > 2 * RESERVE:
            self._least = RESERVE
        if free < self._least:
            self._least = free * 3 // 4
            raise MemoryError(f"the polyhedron is too large: only {free >> 20} MiB are left")
        self._due = now + min(max((free - self._least) / GROWTH, 0.002), 0.1)


watch = _Watch()


def watched(chunks: Iterable[Chunk]) -> Iterator[Chunk]:
    """The chunks of some work, each after a look at the memory."""
    for chunk in chunks:
        watch()
        yield chunk


class Allowance:
    """Counts items of a fixed size against the memory that is available."""

    def __init__(self, item_bytes: int, items: str, remedy: str) -> None:
        self._item_bytes, self._items, self._remedy = item_bytes, items, remedy
        self._count = 0
        self._limit: int | None = None

    def take(self, count: int) -> None:
        """Count more items, and raise ``MemoryError`` if all so far do not fit."""
        self._count += count
        needed = self._count * self._item_bytes
        if needed > UNCHECKED:
            if self._limit is None:
                self._limit = available()
            if needed > self._limit:
                raise MemoryError(
                    f"there are more than {self._limit // self._item_bytes} {self._items}, too "
                    f"many for the {self._limit >> 20} MiB of free memory; {self._remedy}"
                )
