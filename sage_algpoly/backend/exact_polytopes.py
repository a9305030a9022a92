"""Makes the constructors in Sage's ``polytopes`` exact, where they would use floats by default."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from itertools import chain, islice
from typing import Any

from sage.geometry.polyhedron.library import zero_sum_projection
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.rational_field import QQ

from .parents import polyhedra
from .rings import algebraic_reals


def polytope(constructor: Callable[..., Any], arguments: dict[str, Any]) -> Any:
    """Call one of Sage's constructors, with arguments by name that ask for this backend."""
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
