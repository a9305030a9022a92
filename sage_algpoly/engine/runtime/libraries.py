"""Loads the kernels, python-flint and NumPy, or says why they would not work in this process."""

import ctypes
import os
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

NOT_COMPILED = """sage_algpoly was found in {folder}, where its kernels are not compiled.
If you have installed the package, start Sage in another folder. Otherwise, run one of these there:
    make sage              # a Sage of its own, in .venv
    sage -pip install .    # into a Sage that you have"""

FOREIGN_FLINT = """python-flint was imported after Sage and before sage_algpoly, perhaps by SymPy.
It is made for FLINT {own}, but has bound itself to Sage's FLINT {foreign}, and would crash.
Start Sage again, and import sage_algpoly first; a line in ~/.sage/init.sage does that for good."""


def load() -> None:
    _load_flint()
    try:
        from ..kernels.signals import HeldSignals
    except ModuleNotFoundError as error:
        raise ImportError(NOT_COMPILED.format(folder=Path(__file__).parents[3])) from error
    # The threads of NumPy's BLAS inherit our mask, and so take no interrupts. Sage handles Ctrl-C
    # by a jump into the main thread's stack, and crashes on any other thread.
    with HeldSignals():
        import_module("numpy")
    # This sets the handlers of signals, so it cannot be left to a later thread, or to a hold.
    with suppress(ModuleNotFoundError):  # it comes with Sage, whose absence is reported elsewhere
        import_module("cysignals")


def _load_flint() -> None:
    """Import python-flint so that it uses the FLINT library that it ships.

    Sage loads Singular, and with it a FLINT of its own, into the global symbol table, where a plain
    import looks first. Deep binding prevents that, but cannot undo it.
    """
    flags = sys.getdlopenflags()
    if "libasan" not in os.environ.get("LD_PRELOAD", ""):  # AddressSanitizer refuses deep binding
        sys.setdlopenflags(flags | getattr(os, "RTLD_DEEPBIND", 0))
    try:
        flint = import_module("flint")
    finally:
        sys.setdlopenflags(flags)
    own, foreign = flint.__FLINT_VERSION__, _version_of_global_flint_behind(flint)
    if foreign and foreign.split(".")[:2] != own.split(".")[:2]:
        raise ImportError(FOREIGN_FLINT.format(own=own, foreign=foreign), name="flint")


def _version_of_global_flint_behind(flint: Any) -> str | None:
    """The version of the FLINT in the global symbol table, if python-flint calls that one.

    It does if it sees a change of that library's count of threads. The change starts no thread.
    """
    library = ctypes.CDLL(None)
    if not hasattr(library, "flint_reset_num_workers"):
        return None
    threads, seen = library.flint_get_num_threads(), flint.ctx.threads
    try:
        library.flint_reset_num_workers(threads)
        if flint.ctx.threads == seen:
            return None
    finally:
        library.flint_reset_num_workers(threads - 1)
    return ctypes.string_at(ctypes.byref(ctypes.c_char.in_dll(library, "flint_version"))).decode()
