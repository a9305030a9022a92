"""What ``P.method?`` shows."""

import pytest
from base_rings import example
from sage.geometry.polyhedron.base import Polyhedron_base
from sage.misc.sageinspect import sage_getdoc_original


@pytest.mark.parametrize("kind", ["ZZ", "QQ", "cubic"])
def test_every_public_method_has_help_and_none_hides_sages_examples(kind):
    P = example("polytope", kind)
    ours = [cls for cls in type(P).__mro__ if cls.__module__.startswith("sage_algpoly.")]
    names = {name for cls in ours for name in vars(cls) if not name.startswith("_")}
    assert {"n_vertices", "bounding_box", "volume"} <= names
    for name in names & set(dir(P)):
        if callable(method := getattr(P, name)):
            text, sages = sage_getdoc_original(method), getattr(Polyhedron_base, name, None)
            assert text.strip(), name
            assert "sage:" in text or "sage:" not in sage_getdoc_original(sages), name


def test_faces_and_inequalities_show_sages_examples_too():
    P = example("polytope", "QQ")
    face, inequality = P.facets()[0], P.inequalities()[0]
    for method in (face.contains, face.dim, face.affine_tangent_cone, inequality.eval):
        assert "sage:" in sage_getdoc_original(method)
