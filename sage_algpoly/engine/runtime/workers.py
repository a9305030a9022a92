"""Runs chunks of GIL-free work on threads that end with the call.

No thread outlives its ``with`` block, so a later fork is safe. The calling thread takes chunks
too, and Python notices Ctrl-C or an alarm between two of them: a chunk should therefore last
no more than some tens of milliseconds.
"""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import nullcontext, suppress
from queue import SimpleQueue
from typing import Any, Self, TypeVar

from ..kernels.signals import HeldSignals
from . import memory
from .options import options
from .progress import Progress

Chunk = TypeVar("Chunk")
Result = TypeVar("Result")


def spans(count: int, size: int, start: int = 0) -> list[slice]:
    """Cut ``range(start, count)`` at the multiples of ``size``."""
    size = max(size, 1)
    cuts = range(start - start % size, count, size) if start < count else ()
    return [slice(max(cut, start), min(cut + size, count)) for cut in cuts]


def watched_spans(count: int, size: int) -> Iterable[slice]:
    """The same, for one loop that shall stop before memory runs out."""
    chunks = spans(count, size)
    return memory.watched(chunks) if len(chunks) > 1 else chunks


class _Job:
    """One call of ``Workers.map``: threads draw from it until it is empty or has failed."""

    def __init__(self, function: Callable[[Any], Any], chunks: Sequence[Any]) -> None:
        self.function = function
        self.chunks = chunks
        self.results: list[Any] = [None] * len(chunks)
        self.waiting = iter(range(len(chunks)))
        self.stopped = False
        self.failures: list[BaseException] = []
        self.finished: SimpleQueue[None] = SimpleQueue()  # one entry from each other thread

    def run(self) -> Iterator[int]:
        """Work, and after each chunk yield its position."""
        for position in self.waiting:
            if self.stopped:
                return
            self.results[position] = self.function(self.chunks[position])
            yield position


class Workers:
    """A context that holds the threads, started when first needed."""

    def __init__(self) -> None:
        self._wanted = options.threads - 1
        self._threads: list[threading.Thread] = []
        self._jobs: SimpleQueue[_Job | None] = SimpleQueue()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._jobs.put(None)
        if self._threads:
            self._join()
            # Freeing a thread runs a callback that would swallow an interrupt, so that must wait.
            # Left to the garbage collector, it would swallow any during the whole collection.
            takes_signals = threading.current_thread() is threading.main_thread()
            with HeldSignals() if takes_signals else nullcontext():
                self._threads.clear()

    def _join(self) -> None:
        for thread in self._threads:
            if thread.is_alive():
                thread.join()

    def map(
        self,
        function: Callable[[Chunk], Result],
        chunks: Sequence[Chunk],
        progress: Progress | None = None,
        threaded: bool = True,
    ) -> list[Result]:
        """Return ``function`` of each chunk, in order. ``progress`` counts chunks.

        Work that is too small to pay for waking a thread should not be ``threaded``.
        """
        job = _Job(function, chunks)
        helpers = self._hire(len(chunks) - 1) if threaded else 0
        try:
            for _ in range(helpers):
                self._jobs.put(job)
            counted = -1
            for position in job.run():
                if progress is not None:
                    progress.advance(position - counted)
                    counted = position
            for _ in range(helpers):
                job.finished.get()
        finally:
            job.stopped = True
        if job.failures:
            del job.failures[1:]
            raise job.failures.pop()  # the job must not keep it: that cycle would hold all memory
        return job.results

    def _hire(self, useful: int) -> int:
        """Start threads until ``useful`` many run, if the options and the system allow it."""
        with suppress(RuntimeError):  # no memory for another stack: do with fewer
            while len(self._threads) < min(useful, self._wanted):
                self._threads.append(threading.Thread(target=self._serve, daemon=True))
                self._threads[-1].start()
        if self._threads and self._threads[-1].ident is None:
            self._threads.pop()
            self._wanted = len(self._threads)
        return max(min(useful, len(self._threads)), 0)

    def _serve(self) -> None:
        while (job := self._jobs.get()) is not None:
            try:
                for _ in job.run():
                    pass
            except BaseException as error:
                job.stopped = True
                job.failures.append(error)
            job.finished.put(None)
        self._jobs.put(None)
