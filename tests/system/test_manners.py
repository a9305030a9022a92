"""Importing the package is cheap, repeatable, and invisible to the other backends."""

import importlib.util
import inspect
import pickle
import subprocess
import sys
from rlcompleter import Completer

import pytest
from processes import python
from sage.all import QQ, RR, NumberField, polygen
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.geometry.polyhedron.parent import Polyhedra
from sage.misc.sageinspect import sage_getargspec, sage_getsource

import sage_algpoly


def test_the_other_backends_answer_as_before_and_early_imports_see_the_new_one():
    script = """
import sys
from sage.all import *
from sage.geometry.polyhedron.constructor import Polyhedron
from sage.geometry.polyhedron.parent import Polyhedra, does_backend_handle_base_ring

def answers():
    found = []
    for backend in (None, "ppl", "cdd", "field", "no such"):
        for t in (2, QQ(1) / 2, 0.5, QuadraticField(2).gen(), sqrt(2)):
            try:
                P = Polyhedron([(0, 0, 1), (t, 0, 1), (0, 1, 1)], backend=backend)
                faces = [face.ambient_H_indices() for face in P.face_generator()]
                found.append((type(P), repr(P.Hrepresentation()), faces, (t * P).parent()))
            except Exception as error:
                found.append(repr(error))
    return found, type(polytopes.associahedron(["A", 2]))

before = answers()
assert not does_backend_handle_base_ring(QQ, "algpoly")
import sage_algpoly
assert answers() == before
assert [name for name in sys.modules if name.startswith("sage_algpoly.backend.")] == [
    "sage_algpoly.backend.registration"
]
assert (Polyhedron([(1,)], backend="algpoly") / ZZ(2)).backend() == "algpoly"
assert Polyhedra(QQ, 1, "algpoly").backend() == "algpoly"
assert answers() == before
"""
    python("-c", script)


def test_importing_again_is_harmless():
    parent, original = Polyhedra(QQ, 2, "algpoly"), Polyhedra.__wrapped__
    importlib.reload(sage_algpoly)
    assert Polyhedra.__wrapped__ is original
    assert Polyhedra(QQ**2, backend="algpoly") is parent


def test_a_patched_function_keeps_its_help():
    assert "backend" in inspect.signature(Polyhedron).parameters
    assert "backend" in sage_getargspec(Polyhedron).args
    assert sage_getsource(Polyhedron).startswith("def Polyhedron(")


def test_a_python_that_has_not_started_sage_can_use_the_backend():
    script = """
import sage_algpoly
from sage.geometry.polyhedron.library import polytopes
print(polytopes.regular_polygon(7, backend="algpoly").f_vector())
"""
    assert python("-c", script) == "(1, 7, 7, 1)\n"


def test_the_library_and_the_pickles_need_no_earlier_start_of_sage():
    script = "import sage_algpoly; print(sage_algpoly.regular_polytope([5, 3]).volume())"
    assert python("-c", script) == "7/4*sqrt5 + 15/4\n"
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer).dim())"
    cube_root = NumberField(polygen(QQ) ** 3 - 2, "c", embedding=RR(1.26)).gen()
    stored = pickle.dumps(Polyhedron([(0,), (cube_root,)], backend="algpoly"))
    assert subprocess.check_output([sys.executable, "-c", script], input=stored) == b"1\n"


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_no_thread_that_the_import_starts_can_take_an_interrupt():
    script = """
import os, re, signal, sage.all
before = set(os.listdir("/proc/self/task"))
os.environ["OPENBLAS_NUM_THREADS"] = "2"
import sage_algpoly.engine.cones.polyhedron
for thread in set(os.listdir("/proc/self/task")) - before:
    blocked = int(re.search(r"SigBlk:\\s*(\\w+)", open(f"/proc/{thread}/status").read())[1], 16)
    assert all(blocked >> (number - 1) & 1 for number in (signal.SIGINT, signal.SIGALRM))
print(signal.pthread_sigmask(signal.SIG_BLOCK, ()))
"""
    assert python("-c", script) == "set()\n"


def test_tab_completion_offers_the_public_names_and_no_others():
    assert dir(sage_algpoly) == sorted(sage_algpoly.__all__)
    assert all(getattr(sage_algpoly, name) is not None for name in dir(sage_algpoly))
    offered = Completer({"s": sage_algpoly}).attr_matches("s.")
    assert {name[2:].rstrip("()") for name in offered} == set(sage_algpoly.__all__)


def test_a_users_own_doctests_can_use_the_backend(tmp_path):
    module = tmp_path / "mine.py"
    module.write_text('''"""
EXAMPLES::

    sage: import sage_algpoly
    sage: r = QuadraticField(2, 'r').gen()
    sage: Polyhedron(ieqs=[(0, 1), (r, -1)], backend='algpoly').bounding_box()
    ((0,), (r,))
"""
''')
    runnable = importlib.util.find_spec("sage.doctest.__main__")  # not in SageMath 9.5
    sage_t = [sys.executable, "-m", "sage.doctest"] if runnable else ["sage", "-t"]
    run = subprocess.run([*sage_t, module], capture_output=True, text=True)
    assert "All tests passed" in run.stdout, run.stdout + run.stderr
