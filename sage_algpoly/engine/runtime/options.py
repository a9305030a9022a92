"""The settings that a user may change. None of them changes a result."""

import operator
from typing import SupportsIndex

from . import system


class Options:
    r"""
    The settings of the backend, as ``sage_algpoly.options``. None of them changes a result.

    Assigning ``None`` restores a default.

    EXAMPLES::

        sage: import sage_algpoly
        sage: sage_algpoly.options.threads = 1
        sage: sage_algpoly.options
        Options(threads=1, progress=None)
        sage: sage_algpoly.options.threads = None
    """

    __slots__ = ("_progress", "_threads")

    def __init__(self) -> None:
        self._threads: int | None = None
        self._progress: bool | None = None

    @property
    def threads(self) -> int:
        """The number of threads; by default, the cores that the process may use."""
        return self._threads or system.cores()

    @threads.setter
    def threads(self, count: SupportsIndex | None) -> None:
        if count is not None and not isinstance(count, SupportsIndex):
            raise TypeError(f"threads must be a positive integer or None, not {count!r}")
        if count is not None and operator.index(count) < 1:
            raise ValueError(f"threads must be at least 1, not {count}")
        self._threads = None if count is None else operator.index(count)

    @property
    def progress(self) -> bool | None:
        """Whether long work shows a bar; by default (``None``), if a person is watching."""
        return self._progress

    @progress.setter
    def progress(self, shown: bool | None) -> None:
        if shown is not None and not isinstance(shown, bool):
            raise TypeError(f"progress must be True, False or None, not {shown!r}")
        self._progress = shown

    def __repr__(self) -> str:
        return f"Options(threads={self.threads}, progress={self.progress})"


options = Options()
