"""From the arguments of Sage's ``Polyhedron`` and ``polytopes`` to a polyhedron of this backend.

Sage's constructor settles on a ring before it asks a backend, and so refuses numbers from two
fields, and floats without naming them. This one handles lists of rows, and chooses the same ring
wherever Sage finds one that the backend takes.
"""

from __future__ import annotations

import inspect
from collections.abc import Callable
from itertools import chain, islice
from typing import Any

from sage.geometry.abc import Polyhedron
from sage.geometry.polyhedron.library import zero_sum_projection
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.rational_field import QQ

from .parents import polyhedra
from .rings import algebraic_reals, common_ring, rings_of

Rows = list[list[Any]]


def polyhedron(sage_constructor: Callable[..., Any], arguments: dict[str, Any]) -> Any:
    """Build the polyhedron. What is not one description by rows is left to Sage."""
    source = arguments.get("vertices")
    if isinstance(source, Polyhedron):
        return sage_constructor(**{"base_ring": source.base_ring()} | arguments)
    if hasattr(source, "as_polyhedron") or hasattr(source, "polyhedron"):
        return sage_constructor(**arguments)
    given = {
        kind: [list(row) for row in arguments[kind]]
        for kind in ("vertices", "rays", "lines", "ieqs", "eqns")
        if arguments.get(kind) is not None
    }
    Vrep = [given.get(kind, []) for kind in ("vertices", "rays", "lines")]
    Hrep = [given.get(kind, []) for kind in ("ieqs", "eqns")]
    is_Hrep = "ieqs" in given or "eqns" in given
    is_Vrep = bool(given.keys() - {"ieqs", "eqns"})
    dims = {length - is_Hrep for length in map(len, chain(*given.values()))}
    if is_Vrep == is_Hrep or len(dims) != 1 or arguments.get("ambient_dim") not in (None, *dims):
        return sage_constructor(**arguments | given)

    if dims == {-1}:
        raise ValueError("an inequality or equation needs at least its constant term")
    ring = arguments.get("base_ring")
    if ring is None:
        ring = _ring(list(chain(*given.values())))
        if ring is ZZ and (is_Hrep or _is_unbounded_and_no_cone(*Vrep)):
            ring = ring.fraction_field()
    space = polyhedra(ring, *dims)
    return space(None, Hrep) if is_Hrep else space(Vrep, None)


def _ring(rows: Rows) -> Any:
    rings = rings_of(list(chain(*rows)))
    return common_ring(*rings) if rings else ZZ


def _is_unbounded_and_no_cone(vertices: Rows, rays: Rows, lines: Rows) -> bool:
    """Whether there are rays or lines and a point besides the origin. Sage then takes QQ."""
    return bool(rays or lines) and any(map(any, vertices))


def named_polytope(constructor: Callable[..., Any], arguments: dict[str, Any]) -> Any:
    """Call a constructor in Sage's ``polytopes``, so that it uses no floats unless told to."""
    parameters, ring = inspect.signature(constructor).parameters, arguments.get("base_ring")
    if "exact" in parameters:
        arguments = {"exact": True} | arguments
    if arguments.get("project"):
        flat = constructor(**arguments | {"project": False})
        image = zero_sum_projection(flat.ambient_dim(), algebraic_reals()) * flat
        return image if ring is None else image.change_ring(ring)
    if constructor.__name__ == "snub_dodecahedron" and ring is None:
        return constructor(**arguments | {"base_ring": algebraic_reals()})
    if arguments.get("exact") and isinstance(ring, NumberField) and ring is not QQ:
        # Sage would take either square root in this field, and the negative one is another shape.
        return constructor(**arguments | {"base_ring": None}).change_ring(ring)
    for name in arguments.keys() & {"intervals", "generators"}:
        if arguments[name] is not None and not isinstance(arguments[name], str):
            rows = [list(row) for row in arguments[name]]
            _, values, back = polyhedra(ZZ, 0).zero()._ordered_with(list(chain(*rows)))
            numbers = iter(values)
            rows = [list(islice(numbers, len(row))) for row in rows]
            return back(constructor(**arguments | {name: rows}))
    return constructor(**arguments)
