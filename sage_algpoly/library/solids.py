"""Polytopes by their names."""

from collections.abc import Callable
from difflib import get_close_matches
from functools import partial
from typing import Any

from ..backend.numbers.scalars import exact_rational, is_exact_rational
from ..engine.cones.constructions import affine_map, image, polar
from ..engine.cones.polyhedron import Polyhedron
from ..engine.linear.matrix import Matrix
from . import snubs
from .diagrams import path_diagram
from .polytopes import in_sage
from .products import uniform_polytope
from .root_systems import HALF, scaled

Builder = Callable[[], Polyhedron]


def _ringed(label: int, *rings: int) -> Builder:
    """Node 0 is the triangle's end of the diagram ``[3, label]``."""
    return partial(uniform_polytope, path_diagram([3, label]), rings)


def _dual(build: Builder) -> Polyhedron:
    """The reciprocal in the sphere that touches the edges, so that the edges of both cross."""
    polytope = build()
    _, *vertex = polytope.vertices[:1].rows()[0]
    squared_radius = sum((x * x for x in vertex), polytope.field(-HALF * HALF))
    dilation = scaled(Matrix.identity(polytope.field, 3), -squared_radius)
    return image(polar(polytope), affine_map(dilation))


_PLATONIC = {
    "tetrahedron": _ringed(3, 0),
    "cube": _ringed(4, 2),
    "octahedron": _ringed(4, 0),
    "dodecahedron": _ringed(5, 2),
    "icosahedron": _ringed(5, 0),
}
#: each with its dual, a Catalan solid
_ARCHIMEDEAN: dict[tuple[str, str], Builder] = {
    ("truncated tetrahedron", "triakis tetrahedron"): _ringed(3, 0, 1),
    ("cuboctahedron", "rhombic dodecahedron"): _ringed(4, 1),
    ("truncated cube", "triakis octahedron"): _ringed(4, 1, 2),
    ("truncated octahedron", "tetrakis hexahedron"): _ringed(4, 0, 1),
    ("rhombicuboctahedron", "deltoidal icositetrahedron"): _ringed(4, 0, 2),
    ("truncated cuboctahedron", "disdyakis dodecahedron"): _ringed(4, 0, 1, 2),
    ("snub cube", "pentagonal icositetrahedron"): partial(snubs.snub, 4),
    ("icosidodecahedron", "rhombic triacontahedron"): _ringed(5, 1),
    ("truncated dodecahedron", "triakis icosahedron"): _ringed(5, 1, 2),
    ("truncated icosahedron", "pentakis dodecahedron"): _ringed(5, 0, 1),
    ("rhombicosidodecahedron", "deltoidal hexecontahedron"): _ringed(5, 0, 2),
    ("truncated icosidodecahedron", "disdyakis triacontahedron"): _ringed(5, 0, 1, 2),
    ("snub dodecahedron", "pentagonal hexecontahedron"): partial(snubs.snub, 5),
}
_SOLIDS: dict[str, Builder] = {
    **_PLATONIC,
    **{name: build for (name, _), build in _ARCHIMEDEAN.items()},
    **{name: partial(_dual, build) for (_, name), build in _ARCHIMEDEAN.items()},
    "snub 24-cell": snubs.snub_24_cell,
    "grand antiprism": snubs.grand_antiprism,
}


def _spelling(name: str) -> str:
    return "".join(filter(str.isalnum, name.lower()))


def solid(name: str) -> Any:
    r"""
    Return the Platonic, Archimedean or Catalan solid with this name.

    INPUT:

    - ``name`` -- string; one of ``solid.names``, which also has the snub 24-cell and the grand
      antiprism. Case, spaces, hyphens and underscores do not matter.

    OUTPUT: a full-dimensional polyhedron with the backend ``'algpoly'``, centred at the origin,
    over the field that its coordinates generate. A uniform one has edge length 1. The edges of a
    Catalan solid cross those of its Archimedean dual. A snub is one of two mirror images.

    EXAMPLES::

        sage: import sage_algpoly
        sage: snub = sage_algpoly.solid('snub dodecahedron')
        sage: snub.f_vector(), snub.base_ring().degree()
        ((1, 60, 150, 92, 1), 12)
        sage: sage_algpoly.solid.names[:5]
        ('tetrahedron', 'cube', 'octahedron', 'dodecahedron', 'icosahedron')
        sage: sage_algpoly.solid('snub kube')
        Traceback (most recent call last):
        ...
        ValueError: no solid is named 'snub kube'; the nearest are 'snub cube', ...
    """
    if not isinstance(name, str):
        raise TypeError(f"the name of a solid is a string, such as 'cube', not {name!r}")
    names = {_spelling(known): known for known in _SOLIDS}
    if _spelling(name) not in names:
        nearest = (repr(names[near]) for near in get_close_matches(_spelling(name), names, 3, 0))
        raise ValueError(
            f"no solid is named {name!r}; the nearest are {', '.join(nearest)}, "
            "and solid.names lists them all"
        )
    return in_sage(_SOLIDS[names[_spelling(name)]]())


solid.names = tuple(_SOLIDS)  # type: ignore[attr-defined]


def antiprism(n: Any) -> Any:
    r"""
    Return the uniform antiprism: two regular ``n``-gons, joined by ``2*n`` regular triangles.

    INPUT:

    - ``n`` -- integer, at least 3

    OUTPUT: a polyhedron with the backend ``'algpoly'``, centred at the origin, with edge length 1.
    Its polygons are horizontal. The degree of its field grows with ``n``.

    EXAMPLES::

        sage: import sage_algpoly
        sage: sage_algpoly.antiprism(7).f_vector()
        (1, 14, 28, 16, 1)
        sage: sage_algpoly.antiprism(3).volume()^2    # the octahedron
        2/9
    """
    if not is_exact_rational(n) or not exact_rational(n).is_integer():
        raise TypeError(f"the number of sides must be an integer, not {n!r}")
    if n < 3:
        raise ValueError(f"an antiprism's polygons have at least 3 sides, not {n}")
    return in_sage(snubs.antiprism(int(n)))
