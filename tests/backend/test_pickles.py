"""Pickles hold plain data, open anywhere, and those that were stored open for ever."""

import copy
import pickle
import pickletools
import subprocess
import sys
from pathlib import Path

import pytest
from base_rings import NUMBERS, SHAPES, example
from sage.all import AA, dumps, loads, polytopes

from sage_algpoly.backend import pickles

STORED = Path(__file__).parent / "pickles"


def rows(P):
    lists = (
        P.vertices_list(),
        P.rays_list(),
        P.lines_list(),
        P.inequalities_list(),
        P.equations_list(),
    )
    return [[[AA(entry) for entry in row] for row in block] for block in lists]


@pytest.mark.parametrize(
    "shape, kind",
    [(shape, "not_monic") for shape in SHAPES] + [("flat_unbounded", kind) for kind in NUMBERS],
)
def test_a_pickle_keeps_the_parent_the_rows_and_their_order(shape, kind):
    P = example(shape, kind)
    for Q in (loads(dumps(P)), copy.copy(P), copy.deepcopy(P)):
        assert Q.parent() is P.parent()
        assert Q == P
        assert rows(Q) == rows(P)
        assert Q.incidence_matrix() == P.incidence_matrix()
        assert all(v.polyhedron() is Q for v in Q.Vrepresentation())


@pytest.mark.parametrize("kind", NUMBERS)
def test_a_stored_pickle_of_format_1_opens(kind):
    P = loads((STORED / f"format_1_{kind}.sobj").read_bytes())
    t = NUMBERS[kind]()
    assert repr(P.base_ring()) == repr(t.parent())  # a field from another Sage is a new object
    assert rows(P)[:2] == [[[0, AA(t), 1], [AA(t), 0, 1]], [[AA(r) for r in P.rays()[0]]]]
    assert example("flat_unbounded", kind) == P
    assert tuple(P.f_vector()) == (1, 2, 3, 1)


@pytest.mark.parametrize("name", ["generators", "constraints", "embedded"])
def test_a_stored_pickle_of_format_2_opens_without_a_hull(name):
    P = loads((STORED / "given" / f"format_2_{name}.sobj").read_bytes())
    assert not P._engine.is_dualized()
    t = 2 if name == "embedded" else (AA(3) / 2).sqrt()
    vertices, rays, lines, inequalities, equations = rows(P)
    assert sorted(vertices) == [[0, 0, 0], [0, 1, 0], [t, 0, 0]]
    assert (len(rays), len(inequalities)) == (0, 3)
    assert (len(lines), len(equations)) == ((1, 0) if name == "generators" else (0, 1))


def test_a_pickle_after_the_hull_holds_both_descriptions():
    P = example("polytope", "not_monic")
    assert P.n_facets() == 5
    Q = loads(dumps(P))
    assert Q._engine.is_dualized() and rows(Q) == rows(P)


def stored_object(name):
    return loads((STORED / "objects" / f"format_1_{name}.sobj").read_bytes())


def test_a_stored_associahedron_opens():
    P = stored_object("associahedron")
    assert P.backend() == "algpoly" and list(P.cartan_type()) == ["A", 2]
    assert tuple(P.f_vector()) == (1, 5, 5, 1)


def test_a_stored_inequality_over_a_cyclotomic_field_opens():
    hypotenuse = stored_object("inequality")  # of the triangle on 0, (2 cos 72, 0) and (0, 1)
    golden = (1 + AA(5).sqrt()) / 2
    assert [AA(entry) for entry in hypotenuse] == [1, -golden, -1]
    assert repr(hypotenuse).endswith("x + 1 >= 0")
    assert len(list(hypotenuse.incident())) == 2


def test_a_stored_face_opens():
    edge = stored_object("face")
    assert sorted([AA(x) for x in v] for v in edge.vertices()) == [[0, 1], [AA(2).sqrt(), 0]]
    assert edge.dim() == 1 and edge in edge.polyhedron().facets()


def test_a_stored_matrix_group_opens():
    group = stored_object("matrix_group")  # of the icosahedron
    assert group.order() == len(set(group)) == 120
    assert sum(element.matrix().det() == 1 for element in group) == 60


def test_pickles_open_in_a_process_that_has_not_imported_the_package():
    script = """
import sys
from pathlib import Path
from sage.all import loads
assert "sage_algpoly" not in sys.modules
for path in Path(sys.argv[1]).glob("*.sobj"):
    P = loads(path.read_bytes())
    print((2 * P).backend(), len(P.facets()))
"""
    run = subprocess.run([sys.executable, "-c", script, STORED], capture_output=True, text=True)
    assert run.stdout.splitlines() == ["algpoly 3"] * len(NUMBERS), run.stderr


def test_a_pickle_names_nothing_of_the_engine_or_of_its_libraries():
    P = polytopes.icosahedron(backend="algpoly")
    P.face_lattice(), P.f_vector(), P.graph(), P.volume(), P.integral_points()
    names = [arg for op, arg, _ in pickletools.genops(pickle.dumps(P, 2)) if op.name == "GLOBAL"]
    assert {name for name in names if "algpoly" in name} == {
        "sage_algpoly.backend.pickles restore",
        "sage_algpoly.backend.parents Polyhedra_algpoly",
    }
    assert not [name for name in names if name.startswith(("numpy", "flint"))]


def test_a_newer_format_is_refused_with_the_remedy(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(pickles, "FORMAT", pickles.FORMAT + 1)
        stored = dumps(example("point", "QQ"))
    with pytest.raises(ValueError, match=r"format 3.*upgrade"):
        loads(stored)


def test_results_names_and_attributes_survive():
    P = polytopes.icosahedron(backend="algpoly")
    P.f_vector(), P.incidence_matrix(), P.projection()
    P.rename("Ico")
    P.note = ["mine", P]
    Q = loads(dumps(P))
    assert Q.f_vector.is_in_cache() and tuple(Q.f_vector()) == (1, 12, 30, 20, 1)
    assert Q.incidence_matrix.cache is None
    assert repr(Q) == "Ico"
    assert Q.note[1] is Q


def test_the_objects_that_belong_to_a_polyhedron_can_be_pickled():
    P = example("flat", "cubic")
    for thing in (P.vertices()[1], P.inequalities()[1], P.facets()[1], P.relative_interior()):
        assert loads(dumps(thing)) == thing
    assert loads(dumps(P.parent())) is P.parent()
    assert loads(dumps(P.facets()[0])).polyhedron() == P
    assert loads(dumps(P.graph())).is_cycle()
    assert loads(dumps(P.face_lattice())).cardinality() == 8
    assert loads(dumps(P.combinatorial_polyhedron())).f_vector() == P.f_vector()
