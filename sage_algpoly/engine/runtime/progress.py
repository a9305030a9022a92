"""A progress bar that appears only once work has turned out to be long.

It shows no time to go: one step of a hull or a search can outlast all before it.
"""

import sys
import time
from typing import Any, Self

from . import memory
from .options import options
from .tracebacks import ipython_shell

PATIENCE = 2.0  # seconds before a bar appears


def _person_is_watching() -> bool:
    """Whether we run in a notebook, or at a prompt in a terminal. A script is neither."""
    doctests = sys.modules.get("sage.doctest")
    if getattr(doctests, "DOCTEST_MODE", False):
        return False
    at_prompt = ipython_shell() is not None or hasattr(sys, "ps1")
    return _in_notebook() or (at_prompt and sys.stderr is not None and sys.stderr.isatty())


def _in_notebook() -> bool:
    return hasattr(ipython_shell(), "kernel")


class _NotebookLine:
    """A stream for a bar: each line replaces the last, and a blank one leaves no output."""

    encoding = "utf-8"

    def __init__(self) -> None:
        from IPython.display import display

        self._output = display({}, raw=True, display_id=True)

    def write(self, text: str) -> None:
        self._output.update({"text/plain": text.strip()} if text.strip() else {}, raw=True)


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
            self._bar.bar_format = self._format()
            self._bar.update(amount)
        elif time.monotonic() >= self._due:
            self._due = float("inf")
            if _person_is_watching() if options.progress is None else options.progress:
                self._bar = self._open_bar()

    def expect(self, total: int) -> None:
        """Set the total, for work that finds more to do on its way."""
        self._total = total
        if self._bar is not None:
            self._bar.total = total

    def _format(self) -> str:
        count = " |{bar}| {n}/{total}" if self._total else " {n}" if self._done else ""
        return f"{{desc}}:{count} [{{elapsed}}]"

    def _open_bar(self) -> Any:
        from tqdm import tqdm

        class Bar(tqdm):
            monitor_interval = 0  # tqdm's monitor is a thread that would outlive the call

        place: dict[str, Any] = {}
        if _in_notebook():
            place = {"file": _NotebookLine(), "position": 0, "ncols": 80}
        return Bar(
            desc=self._description,
            total=self._total,
            initial=self._done,
            bar_format=self._format(),
            miniters=0,
            leave=False,
            **place,
        )
