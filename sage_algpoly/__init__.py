"""Exact polyhedra over real algebraic number fields, as a backend of SageMath.

Importing this package makes ``Polyhedron(..., backend='algpoly')`` work.

EXAMPLES::

    sage: import sage_algpoly
    sage: polytopes.icosahedron(backend='algpoly').f_vector()
    (1, 12, 30, 20, 1)
"""

import importlib as _importlib

from .backend import registration as _registration
from .engine.runtime import tracebacks as _tracebacks
from .engine.runtime.options import options as options

#: the other public names, with their modules, which are imported on first use
_MODULES: dict[str, str] = {
    "LinearSolver": ".backend.linear_solver",
    "read_normaliz": ".normaliz.polyhedra",
    "write_normaliz": ".normaliz.polyhedra",
    "normalization": ".backend.methods.monoids",
    "integral_closure": ".backend.methods.monoids",
    "regular_polytope": ".library",
    "wythoff": ".library",
    "solid": ".library",
    "antiprism": ".library",
    "voronoi_cells": ".library.voronoi",
    "delaunay_cells": ".library.voronoi",
}

__all__ = ["options", *_MODULES]


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(_importlib.import_module(_MODULES[name], __name__), name)


def __dir__() -> list[str]:
    return sorted(__all__)


_registration.register()
_tracebacks.shorten_interrupts(__name__, passing=_registration.__name__)
