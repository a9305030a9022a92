"""Sage's search for the automorphisms of a graph: bliss if it is installed, else its own.

Neither notices an interrupt. So a large graph is searched in a child process, which can be killed.
"""

import os
import pickle
import selectors
import signal
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from typing import Any, BinaryIO, NoReturn

import numpy as np

from ..engine.progress import Progress
from ..engine.symmetry.colours import is_discrete
from ..engine.symmetry.graphs import Graph, Permutations, permutations
from .permutation_groups import load_gap

# Up to these numbers of nodes, a search is too short to be worth a process.
SMALL_FOR_BLISS = 256
SMALL_FOR_SAGE = 48


@cache
def has_bliss() -> bool:
    try:
        import sage.graphs.bliss  # noqa: F401
    except ImportError:
        return False
    return True


def search(graph: Graph) -> Permutations:
    """Generators of the group of all automorphisms that keep the colours."""
    if is_discrete(graph.colours):
        return permutations([], len(graph))
    load_gap()
    if has_bliss():
        run, small = _with_bliss(graph), SMALL_FOR_BLISS
    else:
        run, small = _with_sage(graph), SMALL_FOR_SAGE
    return permutations(run() if len(graph) <= small else _in_child(run), len(graph))


def _partition(graph: Graph) -> list[list[int]]:
    ends = np.cumsum(np.bincount(graph.colours))
    return [cell.tolist() for cell in np.split(np.argsort(graph.colours, kind="stable"), ends[:-1])]


# These two import here, once, and return the work, which may be done in a child.


def _with_bliss(graph: Graph) -> Callable[[], list[Any]]:
    from sage.graphs.bliss import automorphism_group
    from sage.graphs.graph import Graph as SageGraph
    from sage.groups.perm_gps import permgroup  # noqa: F401

    def run() -> list[Any]:
        nodes = range(len(graph))
        converted = SageGraph([nodes, graph.edges.tolist()], format="vertices_and_edges")
        group = automorphism_group(converted, _partition(graph), use_edge_labels=False)
        maps = (generator.dict() for generator in group.gens() if not generator.is_one())
        return [np.array([images[node] for node in nodes]) for images in maps]

    return run


def _with_sage(graph: Graph) -> Callable[[], list[Any]]:
    import sage.graphs.graph  # noqa: F401
    from sage.graphs.base.dense_graph import DenseGraph
    from sage.groups.perm_gps.partn_ref.refinement_graphs import search_tree

    def run() -> list[Any]:
        converted = DenseGraph(len(graph))  # the search asks for single edges
        for tail, head in graph.edges.tolist():
            converted.add_arc(tail, head)
            converted.add_arc(head, tail)
        try:
            return search_tree(converted, _partition(graph), lab=False)
        except MemoryError:
            raise MemoryError(
                f"Sage's own search has too little memory for a graph of {len(graph)} nodes; "
                "install bliss (passagemath-bliss, or sagemath_bliss)"
            ) from None

    return run


def _in_child(run: Callable[[], list[Any]]) -> list[Any]:
    """Return or raise what ``run`` does. The child is gone when this call ends, in any way."""
    reading, writing = os.pipe()
    with open(reading, "rb") as source, open(writing, "wb") as sink, ExitStack() as cleanup:
        child = 0
        with _interrupts_delayed(), suppress(OSError):
            if (child := os.fork()) == 0:
                source.close()
                _serve(run, sink)
            cleanup.callback(_end, child)
        if not child:  # no process to be had: better an answer that cannot be interrupted
            return run()
        sink.close()
        outcome = _receive(source)
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


@contextmanager
def _interrupts_delayed() -> Iterator[None]:
    """Python would lose an interrupt that arrives while the hooks of a fork run."""
    before = signal.pthread_sigmask(signal.SIG_BLOCK, ())
    try:
        signal.pthread_sigmask(signal.SIG_BLOCK, (signal.SIGINT, signal.SIGALRM))
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _serve(run: Callable[[], list[Any]], sink: BinaryIO) -> NoReturn:
    try:
        try:
            pickle.dump(run(), sink)
        except Exception as error:
            pickle.dump(error, sink)
        sink.flush()
    finally:
        os._exit(0)


def _receive(source: BinaryIO) -> list[Any] | Exception:
    with Progress("searching a graph") as progress, selectors.DefaultSelector() as selector:
        selector.register(source, selectors.EVENT_READ)
        while not selector.select(0.1):
            progress.advance()
    try:
        return pickle.load(source)
    except (EOFError, pickle.UnpicklingError):
        return MemoryError("the graph search was killed, most likely for lack of memory")


def _end(child: int) -> None:
    with suppress(ProcessLookupError, ChildProcessError):
        os.kill(child, signal.SIGKILL)
        os.waitpid(child, 0)
