"""Imports point down the floors of ``doc/contributing.rst``, and never go round in a circle.

Every import counts: inside a function, for type checking only, by ``import_module``, or in Cython.
"""

import ast
import re
from graphlib import CycleError, TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PACKAGE = "sage_algpoly"
#: from the top down, as the manual lists them
FLOORS = [
    f"{PACKAGE}.{folder.replace('/', '.')}"
    for folder in re.findall(r"^``([\w/]+)/``  ", (ROOT / "doc/contributing.rst").read_text(), re.M)
]
CYTHON_IMPORT = re.compile(r"^ *((?:from +[\w.]+ +)?c?import +(?:\([^)]*\)|.*))", re.M)


def sources(root):
    """The files of each module below a folder. A ``.pyx`` and its ``.pxd`` are one."""
    found = {}
    for path in sorted((root / PACKAGE).rglob("*")):
        if path.suffix in (".py", ".pyx", ".pxd"):
            name = ".".join(path.relative_to(root).with_suffix("").parts)
            found.setdefault(name.removesuffix(".__init__"), []).append(path)
    return found


def imported_names(path, root):
    """The absolute names of all that a file imports."""
    text = path.read_text()
    if path.suffix != ".py":
        code = re.sub(r'(?s)""".*?"""', "", text)
        text = "\n".join(CYTHON_IMPORT.findall(code)).replace("cimport", "import")
    package = ".".join(path.relative_to(root).parent.parts)
    for node in ast.walk(ast.parse(text)):
        match node:
            case ast.Import(names=names):
                yield from (alias.name for alias in names)
            case ast.ImportFrom(module=module, names=names, level=level):
                base = resolve_name("." * level + (module or ""), package)
                yield from (f"{base}.{alias.name}" for alias in names)
            case ast.Call(func=function, args=[ast.Constant(value=str(name)), *_]):
                if ast.unparse(function).endswith("import_module"):
                    yield resolve_name(name, package)


def is_within(name, module):
    return f"{name}.".startswith(f"{module}.")


def import_graph(root):
    """For each module, the modules of the package and the foreign names that it imports."""
    modules = sources(root)

    def owner(name):
        return max((m for m in modules if is_within(name, m)), key=len, default=name)

    return {
        module: {owner(name) for path in paths for name in imported_names(path, root)} - {module}
        for module, paths in modules.items()
    }


def height(module):
    """The packages that only hold floors stand above all, so that no floor imports from them."""
    return -next((k for k, floor in enumerate(FLOORS) if is_within(module, floor)), -1)


def upward_imports(graph):
    return [
        (module, name)
        for module in graph
        for name in sorted(graph[module] & graph.keys())
        if height(name) > height(module)
    ]


def cycle(graph):
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        return error.args[1][::-1]
    return None


@pytest.fixture(scope="module")
def graph():
    return import_graph(ROOT)


def test_every_module_is_on_a_floor(graph):
    assert {module for module in graph if height(module) > 0} == {PACKAGE, f"{PACKAGE}.engine"}


def test_imports_point_down(graph):
    assert upward_imports(graph) == []


def test_no_imports_form_a_cycle(graph):
    assert cycle(graph) is None


def test_the_engine_imports_nothing_of_sage(graph):
    engine = [module for module in graph if is_within(module, f"{PACKAGE}.engine")]
    assert [(m, name) for m in engine for name in graph[m] if is_within(name, "sage")] == []


def test_one_module_alone_knows_that_sage_may_have_no_sage_all(graph):
    users = {m for m in graph for name in graph[m] if is_within(name, "sage.all")}
    assert users <= {f"{PACKAGE}.backend.sage_library"}


def test_one_file_declares_all_private_functions_of_cpython():
    private = re.compile(r"\b_Py[A-Za-z_]|\bPy_SET_|->ob_")
    files = [
        path for suffix in ("pyx", "pxd", "h") for path in ROOT.glob(f"{PACKAGE}/**/*.{suffix}")
    ]
    assert {path.name for path in files if private.search(path.read_text())} == {"interpreter.pxd"}


@pytest.mark.parametrize(
    ("file", "text"),
    [
        ("low.py", "def f():\n    from ..hull.high import g"),
        ("low.py", "if TYPE_CHECKING:\n    from ..hull import high"),
        ("low.py", "importlib.import_module('..hull.high', __package__)"),
        ("low.pyx", "cdef int f():\n    import sage_algpoly.engine.hull.high as h"),
        ("low.pxd", "from ..hull.high cimport (\n    f,\n    g,\n)\ncdef int k"),
    ],
)
def test_a_hidden_import_is_seen(file, text, tmp_path):
    engine = tmp_path / PACKAGE / "engine"
    for path, code in {
        f"numbers/{file}": text,
        "hull/high.py": "from ..numbers import low",
    }.items():
        (engine / path).parent.mkdir(parents=True)
        (engine / path).write_text(code)
    low, high = f"{PACKAGE}.engine.numbers.low", f"{PACKAGE}.engine.hull.high"
    graph = import_graph(tmp_path)
    assert upward_imports(graph) == [(low, high)]
    assert set(cycle(graph)) == {low, high}
