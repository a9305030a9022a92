"""Cases that are timed beside any number of peers. Each module lists its own as ``WORKLOADS``.

A *contender* is a function of a stopwatch and a number of threads, which can be pickled. In a
process of its own it prepares its input, works inside ``stopwatch.running()``, and returns a small
answer. A module imports Sage and the peers only inside its contenders.
"""

import pkgutil
from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple


class Workload(NamedTuple):
    group: str
    name: str
    ours: Callable
    peers: dict[str, Callable]  # by name; "Normaliz" is its default mode
    expected: Any = None  # the known answer. Peers that finish must agree with ours in any case.
    quick: bool = False


def workloads() -> list[Workload]:
    modules = [
        import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)
    ]
    return [workload for module in modules for workload in getattr(module, "WORKLOADS", ())]
