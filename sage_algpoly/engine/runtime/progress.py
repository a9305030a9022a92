"""A progress bar that appears only once work has turned out to be long."""

import sys
import time
from typing import Any, Self

from . import memory
from .options import options

PATIENCE = 2.0  # seconds before a bar appears


def _person_is_watching() -> bool:
    """Whether we run in a notebook, or at a prompt in a terminal. A script is neither."""
    doctests = sys.modules.get("sage.doctest")
    if getattr(doctests, "DOCTEST_MODE", False):
        return False
    ipython = sys.modules.get("IPython")
    shell = ipython.get_ipython() if ipython else None
    if hasattr(shell, "kernel"):
        return True
    at_prompt = shell is not None or hasattr(sys, "ps1")
    return at_prompt and sys.stderr is not None and sys.stderr.isatty()


class Progress:
    """A context that counts finished work, out of ``total`` if that is known."""

    def __init__(self, description: str, total: int | None = None) -> None:
        self._description = description
        self._total = total
        self._done = 0
        self._due = time.monotonic() + PATIENCE
        self._bar: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._bar is not None:
            self._bar.close()

    def keep_watch(self) -> None:
        """Between chunks that count for nothing: see that memory is left, and keep a bar alive."""
        self.advance(0)

    def advance(self, amount: int = 1) -> None:
        """Count ``amount`` more, and keep watch. Only for the main thread."""
        memory.watch()
        self._done += amount
        if self._bar is not None:
            self._bar.update(amount)
        elif time.monotonic() >= self._due:
            self._due = float("inf")
            if _person_is_watching() if options.progress is None else options.progress:
                self._bar = self._open_bar()

    def _open_bar(self) -> Any:
        from tqdm import tqdm

        class Bar(tqdm):
            monitor_interval = 0  # tqdm's monitor is a thread that would outlive the call

        return Bar(desc=self._description, total=self._total, initial=self._done, leave=False)
