"""From Schläfli symbols and Coxeter types to Sage polyhedra."""

from collections.abc import Iterable
from typing import Any

from sage.rings.infinity import Infinity

from ..backend.numbers import bridge_for
from ..backend.numbers.scalars import exact_rational, is_exact_rational
from ..backend.parents import from_engine
from ..engine.cones.polyhedron import Polyhedron
from .diagrams import Diagram, InfiniteGroup, components, path_diagram
from .products import generator_name, uniform_polytope


def regular_polytope(schlaefli_symbol: Iterable[Any]) -> Any:
    r"""
    Return the convex regular polytope with this Schläfli symbol.

    INPUT:

    - ``schlaefli_symbol`` -- list of integers; ``[p]`` is the ``p``-gon, ``[p, q]`` has ``q``
      such polygons at each vertex, and so on; ``[]`` is the segment

    OUTPUT: a full-dimensional polyhedron with the backend ``'algpoly'``, centred at the origin,
    with edge length 1, over ``QQ`` or a small number field. The symbol of a tiling or of a star
    polytope raises a :exc:`ValueError`.

    EXAMPLES::

        sage: import sage_algpoly
        sage: dodecahedron = sage_algpoly.regular_polytope([5, 3])
        sage: dodecahedron.f_vector()
        (1, 20, 30, 12, 1)
        sage: dodecahedron.radius_square()
        3/8*sqrt5 + 9/8
        sage: sage_algpoly.regular_polytope([4]).vertices_list()
        [[1/2, 1/2], [1/2, -1/2], [-1/2, -1/2], [-1/2, 1/2]]
        sage: sage_algpoly.regular_polytope([6, 3])
        Traceback (most recent call last):
        ...
        ValueError: {6, 3} is the symbol of a tiling, not of a polytope: its group is infinite
    """
    entries = _as_list(schlaefli_symbol, "a Schläfli symbol is a list of integers, such as [5, 3]")
    symbol = "{" + ", ".join(map(str, entries)) + "}"
    tiling = f"{symbol} is the symbol of a tiling, not of a polytope: its group is infinite"
    for entry in entries:
        if not is_exact_rational(entry):
            if entry == Infinity:
                raise ValueError(tiling)
            raise TypeError(f"the entry {entry!r} of {symbol} is not an integer")
        if entry > 1 and not exact_rational(entry).is_integer():
            raise ValueError(
                f"{symbol} is the symbol of a star polytope or tiling: it is not convex"
            )
        if entry < 3:
            raise ValueError(f"{symbol} is degenerate: every entry must be at least 3")
    try:
        return in_sage(uniform_polytope(path_diagram(list(map(int, entries))), {0}))
    except InfiniteGroup:
        raise ValueError(tiling) from None


def wythoff(coxeter_type: Any, rings: Iterable[Any]) -> Any:
    r"""
    Return the uniform polytope of a finite Coxeter group, with rings on some of its nodes.

    INPUT:

    - ``coxeter_type`` -- a finite Coxeter or Cartan type, such as ``['H', 4]``, ``['I', 7]`` or
      ``'A1xH3'``, or a Coxeter matrix

    - ``rings`` -- list with a 1 for each ringed node and a 0 for each other, in the order of
      ``CoxeterMatrix(coxeter_type).index_set()``; each component of the diagram needs a ring

    OUTPUT: a full-dimensional polyhedron with the backend ``'algpoly'``, centred at the origin,
    with edge length 1, over ``QQ`` or a small number field. Its vertices are the orbit of a point
    that lies on the mirrors of the nodes without a ring.

    EXAMPLES:

    The football has 12 pentagons and 20 hexagons::

        sage: import sage_algpoly
        sage: football = sage_algpoly.wythoff(['H', 3], [1, 1, 0])
        sage: sizes = [facet.n_vertices() for facet in football.facets()]
        sage: sizes.count(5), sizes.count(6)
        (12, 20)

    A reducible type gives a product, here the prism over a heptagon::

        sage: sage_algpoly.wythoff([['I', 7], ['A', 1]], [1, 0, 1]).f_vector()
        (1, 14, 21, 9, 1)
    """
    diagram, names = _diagram(coxeter_type)
    marks = _as_list(rings, "rings is a list with a 0 or a 1 for each node")
    if len(marks) != len(diagram) or not all(is_exact_rational(m) and m in (0, 1) for m in marks):
        raise ValueError(
            f"rings must have a 0 or a 1 for each of the {len(diagram)} nodes, but is {marks}"
        )
    ringed = {node for node, mark in enumerate(marks) if mark}
    try:
        parts = list(components(diagram, diagram))
    except InfiniteGroup:
        raise _infinite(coxeter_type) from None
    for part in parts:
        if ringed.isdisjoint(part.nodes):
            raise ValueError(
                f"one of the nodes {[names[node] for node in sorted(part.nodes)]} needs a ring, "
                "or the polytope is not full-dimensional"
            )
    return in_sage(uniform_polytope(diagram, ringed))


def _as_list(values: Any, expected: str) -> list[Any]:
    if isinstance(values, str | set | frozenset | dict) or is_exact_rational(values):
        raise TypeError(f"{expected}, not {values!r}")
    return list(values)


def _infinite(coxeter_type: Any) -> ValueError:
    return ValueError(
        f"the Coxeter group of {coxeter_type} is infinite, so it gives a tiling and no polytope"
    )


def _diagram(coxeter_type: Any) -> tuple[Diagram, list[Any]]:
    """The diagram on the nodes 0, 1, ..., and Sage's names for them."""
    from sage.combinat.root_system.coxeter_matrix import CoxeterMatrix

    unknown = ValueError(f"{coxeter_type!r} is no finite Coxeter type, such as ['H', 4] or 'A1xB3'")
    try:
        matrix = CoxeterMatrix(coxeter_type)
    except Exception as error:  # Sage's parser lets errors of many types through
        raise unknown from error
    names = list(matrix.index_set())
    if not names:
        raise unknown
    labels = [[matrix[a, b] for b in names] for a in names]
    if any(label < 0 for row in labels for label in row):  # Sage's way to write infinity
        raise _infinite(coxeter_type)
    diagram = {a: {b: int(m) for b, m in enumerate(row) if m > 2} for a, row in enumerate(labels)}
    return diagram, names


def in_sage(polytope: Polyhedron) -> Any:
    """Over its own field, whose generator is named for its value."""
    return from_engine(polytope, bridge_for(polytope.field, name=generator_name(polytope.field)))
