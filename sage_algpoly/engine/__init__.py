"""The mathematics of algebraic polyhedra. It is private, and it never imports Sage."""

import importlib
import os
import sys

from .kernels.signals import HeldSignals


def _load_flint() -> None:
    """Import python-flint so that it uses the FLINT library that it ships.

    Upstream Sage loads Singular, and with it an older FLINT, into the global symbol table.
    python-flint would bind to that one and crash.
    """
    if not hasattr(os, "RTLD_DEEPBIND") or "libasan" in os.environ.get("LD_PRELOAD", ""):
        return  # AddressSanitizer refuses deep binding
    flags = sys.getdlopenflags()
    sys.setdlopenflags(os.RTLD_NOW | os.RTLD_DEEPBIND)
    try:
        importlib.import_module("flint")
    finally:
        sys.setdlopenflags(flags)


def _load_numpy() -> None:
    """Import NumPy so that the threads of its BLAS, which inherit our mask, take no interrupts.

    Sage handles Ctrl-C by a jump into the main thread's stack, and crashes on any other thread.
    """
    with HeldSignals():
        importlib.import_module("numpy")


_load_flint()
_load_numpy()
