"""The package imports in any order with Sage, or says at once why it cannot."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from processes import python
from sage.geometry.polyhedron import parent

import sage_algpoly
from sage_algpoly.backend import registration

LOADED_OF_SAGE = "print([name for name in sys.modules if name.partition('.')[0] == 'sage'])"
HULL = "print(sage.all.polytopes.icosahedron(backend='algpoly').volume())"
VOLUME = "5/12*sqrt5 + 5/4\n"


def refusal(imports, **settings):
    script = f"try:\n    {imports}\nexcept ImportError as error:\n    print(error)"
    return python("-c", script, **settings)


def test_no_module_of_the_engine_loads_sage():
    script = f"""
import importlib, pkgutil, sys, sage_algpoly.engine as engine
for module in pkgutil.walk_packages(engine.__path__, "sage_algpoly.engine."):
    importlib.import_module(module.name)
{LOADED_OF_SAGE}"""
    assert python("-c", script) == "[]\n"


def test_the_command_loads_no_sage(tmp_path):
    (tmp_path / "triangle.in").write_text(
        "amb_space 3 number_field min_poly (a^2 - 2) embedding [1.4 +/- 0.1]\n"
        "polytope 3  0 0  (a) 0  0 3  Volume LatticePoints FVector Triangulation IntegerHull"
    )
    script = f"import sys, sage_algpoly.normaliz.command as c; c.main(); {LOADED_OF_SAGE}"
    assert python("-c", script, tmp_path / "triangle") == "[]\n"
    assert "volume (lattice normalized) = (3*a" in (tmp_path / "triangle.out").read_text()


def test_sage_imported_later_is_an_ordinary_package_and_knows_the_backend():
    script = f"""
import importlib.util, sys, sage_algpoly
assert importlib.util.find_spec("sage").submodule_search_locations and "sage" not in sys.modules
import sage.all
assert sage is sys.modules["sage"]
machinery = [*sys.meta_path, sage.__loader__, sage.__spec__.loader]
assert not any(type(part).__module__.startswith("sage_algpoly.") for part in machinery)
{HULL}"""
    assert python("-c", script) == VOLUME


def test_python_flint_may_come_before_sage():
    assert python("-c", f"import flint, sage.all, sage_algpoly; {HULL}") == VOLUME


def test_python_flint_between_sage_and_us_works_or_is_refused_with_the_remedy():
    """It works if Sage's FLINT is of python-flint's version. Debian's is not."""
    printed = refusal(f"import sage.all, flint, sage_algpoly; {HULL}")
    assert printed == VOLUME or "import sage_algpoly first" in printed


@pytest.mark.skipif(not shutil.which("cc") or sys.platform != "linux", reason="builds a library")
def test_python_flint_is_refused_just_if_it_has_bound_itself_to_another_version(tmp_path):
    source = """
        char flint_version[] = "2.0.1";
        static int threads = 1;
        int flint_get_num_threads(void) { return threads; }
        void flint_reset_num_workers(int workers) { threads = workers + 1; }"""
    library = tmp_path / "old.so"
    compiler = ["cc", "-shared", "-fPIC", "-xc", "-", "-o", library]
    subprocess.run(compiler, input=source, text=True, check=True)
    old = f"import ctypes; old = ctypes.CDLL({str(library)!r}, ctypes.RTLD_GLOBAL)"
    assert "Sage's FLINT 2.0.1" in refusal(f"{old}; import flint, sage_algpoly")
    for first in (f"{old}; import sage_algpoly", f"import flint; {old}; import sage_algpoly"):
        assert refusal(f"{first}; print(old.flint_get_num_threads())") == "1\n"


def test_a_checkout_without_compiled_kernels_says_so(tmp_path):
    package, uncompiled = Path(sage_algpoly.__file__).parent, shutil.ignore_patterns("*.so", "*.c")
    shutil.copytree(package, tmp_path / "sage_algpoly", ignore=uncompiled)
    message = refusal(f"import sys; sys.path.insert(0, {str(tmp_path)!r}); import sage_algpoly")
    assert f"{tmp_path}, where its kernels are not compiled" in message and "make sage" in message


def test_without_sage_the_error_says_how_to_get_one():
    message = refusal("import sys; sys.modules['sage'] = None; import sage_algpoly")
    assert all(way in message for way in ("[passagemath]", "[sagemath]", "sage -pip install"))


@pytest.mark.parametrize("replacement", ["no module", "no function", "a compiled function"])
def test_a_private_function_that_sage_has_dropped_is_not_missed(replacement, monkeypatch):
    module = type(sys)("generating_function")
    if replacement == "a compiled function":
        module._generating_function_of_integral_points_ = len
    found = None if replacement == "no module" else module
    monkeypatch.setitem(sys.modules, "sage.geometry.polyhedron.generating_function", found)
    registration.register()
    assert parent.Polyhedra(parent.QQ, 1, "algpoly").backend() == "algpoly"
