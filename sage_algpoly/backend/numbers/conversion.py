"""The way in: rows of Sage's numbers become matrices over one real number field."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ...engine.field import Field
from ...engine.matrix import Matrix
from . import elements
from .bridges import Bridge, NumberFieldBridge, RationalBridge
from .rings import check_ring, embedded_field, number_field_of
from .scalars import sage_polynomial


def to_engine(
    ring: Any, *blocks: Iterable[Sequence[Any]], columns: int
) -> tuple[Bridge, list[Matrix]]:
    """Convert blocks of rows, each of ``columns`` numbers, into one common field."""
    check_ring(ring)
    lists = [list(block) for block in blocks]
    values = [value for block in lists for row in block for value in row]
    number_field = number_field_of(ring)
    values, positions = elements.distinct(map(number_field, values))
    field = embedded_field(number_field)
    assert field is not None
    read = elements.read_table if number_field is QQ else elements.read_elements
    sizes = np.cumsum([len(block) for block in lists])
    index = np.array(positions, dtype=np.intp).reshape(sizes[-1], columns)
    matrix = elements.look_up(read(field, values), index)
    return bridge_for(field, ring), [
        matrix[e - len(b) : e] for b, e in zip(lists, sizes, strict=True)
    ]


def bridge_for(field: Field, ring: Any = None, name: str = "a") -> Bridge:
    """The bridge from ``field`` to ``ring``, by default to a new embedded number field."""
    from sage.rings.number_field.number_field import NumberField
    from sage.rings.qqbar import AA

    if ring is None and field.degree > 1:
        polynomial = sage_polynomial(field.polynomial)
        ring = NumberField(polynomial, name, embedding=polynomial.roots(AA)[field.index][0])
    if ring is None or ring is ZZ or ring is QQ:
        return RationalBridge(ring or QQ)
    return NumberFieldBridge(ring, field)
