"""Prints the traceback of an interrupt only as far as the call that entered the package.

Where in a long computation Ctrl-C happened to land tells a user nothing. Only the printing changes:
a debugger still finds all frames, and other errors and other code's interrupts are left alone.
"""

import sys
from collections.abc import Callable
from functools import wraps
from types import TracebackType
from typing import Any


def shorten_interrupts(package: str, passing: str) -> None:
    """Wrap the printers of Python and of a running IPython.

    The module ``passing`` does not count as the package, since other code's calls go through it.
    """

    def entry(error: BaseException | None) -> TracebackType | None:
        step = error.__traceback__ if isinstance(error, KeyboardInterrupt) else None
        while step is not None:
            module = str(step.tb_frame.f_globals.get("__name__"))
            if module.startswith(f"{package}.") and module != passing:
                break
            step = step.tb_next
        return step

    def shortened(show: Callable[..., Any], error_of: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(show)
        def show_short(*args: Any, **kwds: Any) -> Any:
            if (last := entry(error_of(*args))) is None:
                return show(*args, **kwds)
            hidden, last.tb_next = last.tb_next, None
            try:
                return show(*args, **kwds)
            finally:
                last.tb_next = hidden

        return show_short

    sys.excepthook = shortened(sys.excepthook, lambda kind, error, traceback: error)
    if (shell := ipython_shell()) is not None:
        shell.showtraceback = shortened(shell.showtraceback, lambda *_: sys.exception())


def ipython_shell() -> Any:
    """The IPython that runs Sage's prompt or a notebook, if there is one."""
    ipython = sys.modules.get("IPython")
    return ipython.get_ipython() if ipython else None
