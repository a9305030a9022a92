"""Makes a long call of a library stoppable, by making it in a child process that can be killed.

FLINT and bliss notice no interrupt, PARI does not always survive one, and GMP ends the process if
it finds no memory. A fork costs some milliseconds, so each caller estimates whether it pays.

The child has only the thread that forked. It needs no other: the engine's workers hold no lock
that a library takes, and the call is never made on one of them.
"""

import copyreg
import gc
import os
import pickle
import resource
import selectors
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, BinaryIO, NoReturn, TypeVar

from flint import acb, arb, fmpq_poly, fmpz_mat, fmpz_poly

from ..kernels.signals import HeldSignals, die_with_parent, end_child
from .progress import Progress

Result = TypeVar("Result")

#: how to pickle those of FLINT's types that cannot do it themselves; a ball may grow a little
_REDUCTIONS: dict[type, Callable[[Any], Any]] = {
    fmpz_poly: lambda p: (fmpz_poly, (p.coeffs(),)),
    fmpq_poly: lambda p: (fmpq_poly, (p.numer(), p.denom())),
    fmpz_mat: lambda m: (fmpz_mat, (m.nrows(), m.ncols(), m.entries())),
    arb: lambda x: (arb, (x.mid().man_exp(), x.rad().man_exp())),
    acb: lambda z: (acb, (z.real, z.imag)),
}

_is_child = False


def stoppable(work: Callable[[], Result], description: str, may_be_long: bool = True) -> Result:
    """Return or raise what ``work`` does, which must change nothing and give what can be pickled.

    No child is left when this call ends, in any way. One that dies gives a ``MemoryError``.
    """
    if not may_be_long or _is_child or threading.current_thread() is not threading.main_thread():
        return work()
    child, source = 0, None
    try:
        with HeldSignals(), suppress(OSError):
            reading, writing = os.pipe()
            source = open(reading, "rb")  # noqa: SIM115
            with open(writing, "wb") as sink:
                if (child := os.fork()) == 0:
                    _serve(work, source, sink)
        if child and source:
            return _receive(source, description)
    finally:
        if child:
            end_child(child)
        if source:
            source.close()
    return work()  # no process to be had: better an answer that cannot be interrupted


def _serve(work: Callable[[], Any], source: BinaryIO, sink: BinaryIO) -> NoReturn:
    global _is_child
    try:
        _is_child = True
        gc.freeze()  # the parent's garbage is not ours to finalize
        die_with_parent()
        source.close()
        _silence(sink.fileno())
        outcome: tuple[Any, Exception | None]
        try:
            outcome = work(), None
        except Exception as error:
            outcome = None, error
        pickler = pickle.Pickler(sink)
        pickler.dispatch_table = {**copyreg.dispatch_table, **_REDUCTIONS}
        pickler.dump(outcome)
        sink.flush()
    finally:
        os._exit(0)


def _silence(kept: int) -> None:
    """A library that aborts shall leave no message, no core, and no crash report of Sage."""
    os.environ["CYSIGNALS_CRASH_QUIET"] = "1"
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    nowhere = os.open(os.devnull, os.O_WRONLY)
    for stream in {1, 2} - {kept}:
        os.dup2(nowhere, stream)


def _receive(source: BinaryIO, description: str) -> Any:
    with Progress(description) as progress, selectors.DefaultSelector() as selector:
        selector.register(source, selectors.EVENT_READ)
        while not selector.select(0.1):
            progress.advance()
    try:
        result, error = pickle.load(source)
    except (EOFError, pickle.UnpicklingError):
        raise MemoryError(
            f"the process for {description} has died, most likely for lack of memory"
        ) from None
    if error is None:
        return result
    try:
        raise error
    finally:
        del error  # a cycle through this frame would keep the callers' memory
