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
import re
import resource
import selectors
import signal
import threading
from collections.abc import Callable
from contextlib import ExitStack, suppress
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

LAST_WORDS = 500  # bytes that are kept of what a child prints
#: how GMP, FLINT, the loader, C++ and Python say it
NO_MEMORY = re.compile("(?:annot|nable to) (?:re)?allocate|bad_alloc|MemoryError|[Oo]ut of memory")

_is_child = False


def stoppable(work: Callable[[], Result], description: str, may_be_long: bool = True) -> Result:
    """Return or raise what ``work`` does, which must change nothing and give what can be pickled.

    No child is left when this call ends, in any way. One that finds no memory gives a
    ``MemoryError``, and one that crashes a ``RuntimeError``.
    """
    if not may_be_long or _is_child or threading.current_thread() is not threading.main_thread():
        return work()
    parent, child = os.getpid(), 0
    with ExitStack() as pipes:
        try:
            with HeldSignals(), suppress(OSError):
                source, sink = _pipe(pipes)
                heard, said = _pipe(pipes)
                with sink, said:
                    if (child := os.fork()) == 0:
                        _serve(work, parent, sink, said)
            if child:
                outcome, last_words = _receive(source, heard, description)
        finally:
            status = end_child(child) if child else 0
    if not child:
        return work()  # no process to be had: better an answer that cannot be interrupted
    if outcome is None:
        raise _death(description, status, last_words)
    result, error = outcome
    if error is None:
        return result
    try:
        raise error
    finally:
        del error, outcome  # a cycle through this frame would keep the callers' memory


def _pipe(closing: ExitStack) -> tuple[BinaryIO, BinaryIO]:
    reading, writing = os.pipe()
    return closing.enter_context(open(reading, "rb")), closing.enter_context(open(writing, "wb"))


def _serve(work: Callable[[], Any], parent: int, sink: BinaryIO, said: BinaryIO) -> NoReturn:
    global _is_child
    try:
        _is_child = True
        gc.freeze()  # the parent's garbage is not ours to finalize
        die_with_parent(parent)
        _silence(said.fileno(), kept=sink.fileno())
        outcome: tuple[Any, Exception | None]
        try:
            outcome = work(), None
        except Exception as error:
            outcome = None, error
        pickler = pickle.Pickler(sink)
        pickler.dispatch_table = {**copyreg.dispatch_table, **_REDUCTIONS}
        pickler.dump(outcome)
        sink.flush()
    except BaseException as error:
        os.write(said.fileno(), repr(error).encode()[:LAST_WORDS])
    finally:
        os._exit(0)


def _silence(messages: int, kept: int) -> None:
    """A library that aborts shall tell only the parent, and leave no core or crash report."""
    os.environ["CYSIGNALS_CRASH_QUIET"] = "1"
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    for stream in {1, 2} - {kept}:
        os.dup2(messages, stream)


def _receive(source: BinaryIO, heard: BinaryIO, description: str) -> tuple[Any, str]:
    """The child's result and error, or ``None`` if it has died; and the end of what it printed."""
    words = b""
    os.set_blocking(heard.fileno(), False)
    with Progress(description) as progress, selectors.DefaultSelector() as selector:
        selector.register(source, selectors.EVENT_READ)
        selector.register(heard, selectors.EVENT_READ)
        while source not in (key.fileobj for key, _ in selector.select(0.1)):
            words = (words + (heard.read() or b""))[-LAST_WORDS:]
            progress.keep_watch()
    try:
        return pickle.load(source), ""
    except (EOFError, pickle.UnpicklingError):
        words = (words + (heard.read() or b""))[-LAST_WORDS:]
        return None, " ".join(words.decode(errors="replace").split())


def _death(description: str, status: int, last_words: str) -> Exception:
    """The system kills a process that takes too much memory, and libraries abort with a message."""
    number = os.WTERMSIG(status) if os.WIFSIGNALED(status) else 0
    if number == signal.SIGKILL or NO_MEMORY.search(last_words):
        return MemoryError(
            f"the process for {description} has died, most likely for lack of memory"
        )
    how = signal.strsignal(number) if number else "no result"
    return RuntimeError(f"the process for {description} has crashed ({how}) {last_words}".rstrip())
