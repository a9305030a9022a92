"""Every patch of Sage, which has no registry of backends.

Each patch takes over the calls that name this backend, and passes all others on untouched. It
changes Sage's function object in place, so it also reaches the modules and the sessions that
have imported the function by name. The backend's own modules are loaded on first use.

The engine and the command need no Sage, so the patches wait until something else imports it.
"""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable
from contextlib import suppress
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from types import FunctionType, ModuleType
from typing import Any

NAME = "algpoly"

NO_SAGE = """sage_algpoly needs SageMath, and this Python has none.
In the source folder of sage-algpoly, do one of these:
    pip install ".[passagemath]"    # Sage in wheels
    pip install ".[sagemath]"       # Sage, compiled from source
    sage -pip install .             # into a Sage that you have; then run that Sage"""


def register() -> None:
    """Make Sage know the backend, at once or when it is imported. It may be called again."""
    if not (find_spec("sage") and find_spec("cysignals")):
        raise ImportError(NO_SAGE, name="sage")
    if "sage" in sys.modules:
        _patch_sage()
    elif _FIRST_IMPORT not in sys.meta_path:
        sys.meta_path.insert(0, _FIRST_IMPORT)


class _FirstImport:
    """Stands in for the finder and the loader of the package ``sage``, once.

    Python imports that package before any of its modules, so none runs ahead of the patches.
    """

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name != "sage":
            return None
        others = [f for f in sys.meta_path if f is not self and hasattr(f, "find_spec")]
        spec = next(filter(None, (other.find_spec(name, path) for other in others)), None)
        if spec is not None:
            spec.loader = self  # type: ignore[assignment]
        return spec

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.meta_path.remove(self)
        del sys.modules["sage"]  # the import gives whatever takes its place there
        import_module("sage")
        _patch_sage()


_FIRST_IMPORT = _FirstImport()


def _patch_sage() -> None:
    _load_sage()
    from sage.combinat.root_system import associahedron
    from sage.geometry.polyhedron import constructor, face, library, parent, representation

    _patch(parent.Polyhedra, _polyhedra)
    _patch(constructor.Polyhedron, _polyhedron)
    _patch(face.combinatorial_face_to_polyhedral_face, _polyhedral_face)
    _patch(representation.Vrepresentation.neighbors, _neighbours)
    for function in vars(library.Polytopes).values():
        if isinstance(function, FunctionType) and "backend" in function.__code__.co_varnames:
            _patch(function, _polytope)
    _patch(associahedron.Associahedra, _associahedra)
    _patch_private(
        "generating_function", "_generating_function_of_integral_points_", _generating_function
    )
    parent.does_backend_handle_base_ring.clear_cache()


def _load_sage() -> None:
    """Import what must come first, since Sage's modules import each other in cycles."""
    if not find_spec("sage.structure"):
        raise ImportError(NO_SAGE, name="sage")
    if "sage.all" not in sys.modules:
        from sage.version import banner

        modular = banner.startswith("passagemath")
        import_module("sage.geometry.polyhedron.parent" if modular else "sage.all")


def _patch_private(module: str, name: str, patch: Callable[..., Any]) -> None:
    """Patch a function that Sage does not promise to keep, if it is there and written in Python."""
    with suppress(ImportError):
        function = getattr(import_module(f"sage.geometry.polyhedron.{module}"), name, None)
        if isinstance(function, FunctionType) and not function.__closure__:
            _patch(function, patch)


def _relay(*args: Any, _patch: Any, _original: Any, **kwds: Any) -> Any:
    return _patch(_original, *args, **kwds)


def _patch(function: Any, patch: Callable[..., Any]) -> None:
    """Make ``function(...)`` call ``patch(original, ...)``, and keep its help and its source.

    CPython lets a function take other code, if both have no closure. Sage's help asks a function
    for ``_sage_argspec_`` before it looks at the code.
    """
    original = getattr(function, "_unpatched", None)
    if original is None:
        original = FunctionType(
            function.__code__, function.__globals__, function.__name__, function.__defaults__
        )
        original.__kwdefaults__ = function.__kwdefaults__
        function._unpatched = function.__wrapped__ = original
        function._sage_argspec_ = lambda: inspect.getfullargspec(original)
    function.__code__, function.__defaults__ = _relay.__code__, None
    function.__kwdefaults__ = {"_patch": patch, "_original": original}


def _arguments(original: Any, args: tuple[Any, ...], kwds: dict[str, Any]) -> dict[str, Any] | None:
    """The arguments by name, if they fit the function and ask for this backend."""
    code = original.__code__
    names = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    arguments = dict(zip(names[: code.co_argcount], args, strict=False)) | kwds
    fit = len(arguments) == len(args) + len(kwds) and arguments.keys() <= set(names)
    return arguments if fit and arguments.get("backend") == NAME else None


def _polyhedra(original: Any, *args: Any, **kwds: Any) -> Any:
    arguments = _arguments(original, args, kwds)
    if arguments is None:
        return original(*args, **kwds)
    from sage.categories.rings import Rings

    from .parents import polyhedra

    first = arguments.get("ambient_space_or_base_ring")
    ring, space = arguments.get("base_ring"), arguments.get("ambient_space")
    if first is not None:
        ring, space = (first, space) if first in Rings() else (ring, first)
    if space is None:
        return polyhedra(ring, arguments.get("ambient_dim"))
    # Let Sage check the space, for a backend of its own that takes every ring that ours does.
    checked = original(**arguments | {"backend": "normaliz"})
    return polyhedra(checked.base_ring(), checked.ambient_dim())


def _polyhedron(original: Any, *args: Any, **kwds: Any) -> Any:
    arguments = _arguments(original, args, kwds)
    if arguments is None:
        return original(*args, **kwds)
    from .constructor import polyhedron

    return polyhedron(original, arguments)


def _polyhedral_face(original: Any, polyhedron: Any, combinatorial_face: Any) -> Any:
    if polyhedron.backend() != NAME:
        return original(polyhedron, combinatorial_face)
    return polyhedron._face(combinatorial_face)


def _neighbours(original: Any, generator: Any) -> Any:
    """Sage reads them from a dense matrix."""
    polyhedron = generator.polyhedron()
    if not hasattr(type(polyhedron), "_generator_neighbours"):
        return original(generator)
    indices = polyhedron._generator_neighbours[generator.index()]
    return (polyhedron.Vrepresentation(index) for index in indices.tolist())


def _polytope(original: Any, *args: Any, **kwds: Any) -> Any:
    arguments = _arguments(original, args, kwds)
    if arguments is None:
        return original(*args, **kwds)
    from .constructor import named_polytope

    return named_polytope(original, arguments)


def _generating_function(original: Any, polyhedron: Any, *args: Any, **kwds: Any) -> Any:
    """Sage's algorithm fails unless the inequalities are reduced by the equations, as PPL's are."""
    if polyhedron.backend() == NAME:
        from ..engine.cones.constructions import with_reduced_constraints

        reduced = with_reduced_constraints(polyhedron._engine)
        polyhedron = polyhedron._derived(reduced, polyhedron._bridge)
    return original(polyhedron, *args, **kwds)


def _associahedra(original: Any, *args: Any, **kwds: Any) -> Any:
    arguments = _arguments(original, args, kwds)
    if arguments is None:
        return original(*args, **kwds)
    from .associahedra import Associahedra_algpoly

    checked = original(**arguments | {"backend": "field"})
    return Associahedra_algpoly(checked.base_ring(), checked.ambient_dim(), NAME)
