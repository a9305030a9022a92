"""The way in: rows of Sage's numbers become matrices over one real number field."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, chain, pairwise
from typing import Any

import numpy as np
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import parent

from ...engine.linear.matrix import Matrix
from ...engine.linear.subfields import as_element_of, in_smallest_field
from ...engine.numbers import integers
from ...engine.numbers.extensions import theta
from ...engine.numbers.field import RATIONALS, Field
from ..objects.collector import collector_paused
from . import elements
from .abelian import cyclotomic_element
from .bridges import (
    AlgebraicBridge,
    Bridge,
    CyclotomicBridge,
    NumberFieldBridge,
    RationalBridge,
    SymbolicBridge,
)
from .embeddings import (
    check_ring,
    embedded_field,
    is_algebraic,
    is_cyclotomic,
    is_symbolic,
    is_universal_cyclotomic,
    made_from,
    number_field_of,
)
from .scalars import sage_polynomial


def to_engine(
    ring: Any, *blocks: Iterable[Sequence[Any]], columns: int
) -> tuple[Bridge, list[Matrix]]:
    """Convert blocks of rows, each of ``columns`` numbers, into one common field.

    The numbers may be of any kind, but their values must be real and lie in the fraction field of
    ``ring``. Return the bridge back to ``ring``, and a matrix for each block.
    """
    check_ring(ring)
    with collector_paused():
        lists = [list(block) for block in blocks]
        rows = list(chain.from_iterable(lists))
        if set(map(len, rows)) - {columns}:
            raise ValueError(f"each row must have {columns} entries")
        values, shape = list(chain.from_iterable(rows)), (len(rows), columns)
        bridge, matrix = _read(ring, values, shape) or _evaluate(ring, values, shape)
    cuts = accumulate(map(len, lists), initial=0)
    return bridge, [matrix[start:stop] for start, stop in pairwise(cuts)]


def _read(ring: Any, values: list[Any], shape: tuple[int, int]) -> tuple[Bridge, Matrix] | None:
    """The fast way, for rationals and elements of one known real number field."""
    parents = set(map(id, map(parent, values)))
    number_field = number_field_of(ring)
    if not parents <= {id(int), id(ZZ), id(QQ), id(ring), id(number_field or ring)}:
        return None
    if is_algebraic(ring):
        from .algebraic import unwrapped

        if (known := unwrapped(values)) is None:
            return None
        (field, values), scale = known, 1
    elif number_field is not None and (own := embedded_field(number_field)) is not None:
        field, scale = own, own.scale
    else:
        return None
    if parents <= {id(int), id(ZZ)}:
        matrix = Matrix.from_integers(field, integers.array(list(map(int, values))).reshape(shape))
    else:
        table, positions = elements.distinct(values)
        index = np.array(positions, dtype=np.intp).reshape(shape)
        matrix = elements.read_table(field, table, scale).look_up(index)
    return bridge_for(field, ring), matrix


def _evaluate(ring: Any, values: list[Any], shape: tuple[int, int]) -> tuple[Bridge, Matrix]:
    """The general way."""
    from .expressions import Evaluator

    evaluator = Evaluator()
    results = list(map(evaluator.real, values))
    numbers = list(dict(zip(map(id, results), results, strict=True)).values())
    positions = elements.distinct(map(id, results))[1]

    def refuse_outsider(found: list[Any]) -> None:
        for position, element in enumerate(found):
            if element is None:
                outsider = values[positions.index(position)]
                raise ValueError(f"{outsider} does not lie in {ring}; use base_ring=AA")

    number_field = number_field_of(ring)
    if is_algebraic(ring) or is_symbolic(ring):
        numbers = evaluator.in_common_field(numbers)
        field = numbers[0].field if numbers else RATIONALS
    elif number_field is not None and (own := embedded_field(number_field)) is not None:
        refuse_outsider(inside := [as_element_of(own, number) for number in numbers])
        field, numbers = own, [number for number in inside if number is not None]
    else:
        numbers = in_smallest_field(evaluator.compositum.common(numbers))
        field = numbers[0].field if numbers else RATIONALS
        if cyclotomic_element(ring, theta(field)) is None:
            refuse_outsider([cyclotomic_element(ring, number) for number in numbers])
    symbolic = is_symbolic(ring)
    bridge = SymbolicBridge(ring, field, evaluator.atoms) if symbolic else bridge_for(field, ring)
    index = np.array(positions, dtype=np.intp).reshape(shape)
    return bridge, Matrix.from_table(field, numbers, index)


def bridge_for(field: Field, ring: Any = None, name: str = "a") -> Bridge:
    """The bridge from ``field`` to ``ring``.

    The default is a new embedded number field whose generator has the given name, or QQ in degree
    1. AA, QQbar and the symbolic ring take any field; other rings take those that ``to_engine``
    gives for them.
    """
    if ring is None:
        ring = _embedded_number_field(field, name) if field.degree > 1 else QQ
    if is_algebraic(ring):
        return AlgebraicBridge(ring, field)
    if is_symbolic(ring):
        return SymbolicBridge(ring, field)
    check_ring(ring)
    number_field = number_field_of(ring)
    if is_universal_cyclotomic(ring) or is_cyclotomic(number_field):
        if (image := cyclotomic_element(ring, theta(field))) is not None:
            return CyclotomicBridge(ring, field, image)
    elif field == embedded_field(number_field):
        return RationalBridge(ring) if number_field is QQ else NumberFieldBridge(ring, field)
    raise ValueError(f"{ring} is not the field of root {field.index} of {field.polynomial}")


def _embedded_number_field(field: Field, name: str) -> Any:
    from sage.rings.number_field.number_field import NumberField, QuadraticField
    from sage.rings.qqbar import AA

    polynomial = sage_polynomial(field.polynomial)
    if field.degree == 2 and field.index == 1 and not polynomial[1]:
        return QuadraticField(-polynomial[0], name)  # the very field that users know
    root = AlgebraicBridge(AA, field).to_sage(field.generator)
    return made_from(NumberField(polynomial, name, embedding=root, check=False), field)
