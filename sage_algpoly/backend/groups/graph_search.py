"""Sage's search for the automorphisms of a graph: bliss if it is installed, else its own.

Neither notices an interrupt. So a large graph is searched in a child process, which can be killed.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from ...engine.runtime.children import stoppable
from ...engine.symmetry.colours import is_discrete
from ...engine.symmetry.graphs import Graph, Permutations, permutations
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
    return permutations(stoppable(run, "searching a graph", len(graph) > small), len(graph))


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
