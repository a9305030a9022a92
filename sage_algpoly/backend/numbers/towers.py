"""Finds how a tower of number fields lies in the reals.

Each real root of its absolute polynomial is one embedding. Those that do not extend the embedding
of the base field are struck out, and the ``embedding=`` of the top step chooses among the others.
"""

from fractions import Fraction
from functools import partial
from typing import Any

import sage.rings.abc

from ...engine.numbers.field import Field, Number
from ...engine.numbers.roots import enclose, real_field, survivor
from .scalars import enclosure_of, flint_polynomial, flint_rational


def tower_field(tower: Any, base: Field | None) -> Field | None:
    """The field of the absolute generator; None if the embedding is not real."""
    if base is None:
        return None
    first = Field(flint_polynomial(tower.absolute_polynomial()), 0)
    fields = [first.with_root(index) for index in range(first.real_embeddings)]
    if base.degree > 1:
        below = tower(tower.base_field().absolute_generator())
        fields = [
            field
            for field in fields
            if real_field(base.polynomial, partial(enclose, _value(below, field))) == base
        ]
    roots, stated = [_value(tower.gen(), field) for field in fields], _stated_root(tower)
    if not roots or (stated is not None and stated.imag()):
        return None
    if stated is not None:
        roots = _meant(roots, stated)
    if len(roots) > 1:
        name = tower.variable_name()
        raise ValueError(
            f"{tower} is a tower with {len(fields)} real embeddings; say which root {name} is, as "
            f"in K.extension({tower.relative_polynomial()}, '{name}', embedding=r) with that root "
            "r in AA, or map its elements by one of L.embeddings(AA)"
        )
    return roots[0].field


def _value(element: Any, field: Field) -> Number:
    return field.element(list(map(flint_rational, element.polynomial())))


def _stated_root(tower: Any) -> Any:
    """The image of the generator, in AA or QQbar or as a float; None if there is none.

    Sage drops the ``embedding=`` of a tower, and keeps it only in the key of its factory.
    """
    from sage.rings.complex_mpfr import ComplexField
    from sage.rings.real_lazy import LazyAlgebraic

    if (embedding := tower.coerce_embedding()) is not None:
        root = embedding(tower.gen())
    elif hasattr(tower, "_factory_data") and (stated := tower._factory_data[2][3]):
        root = stated[1]
    else:
        return None
    if isinstance(root.parent(), sage.rings.abc.AlgebraicField_common):
        return root
    if isinstance(root, LazyAlgebraic):  # the float that was given is the third of its arguments
        root = root.__reduce__()[1][3]
    return ComplexField(256)(root)


def _meant(roots: list[Number], stated: Any) -> list[Number]:
    """The root that an exact number is, or those that may be nearest to a float.

    Sage has rounded the float to 53 bits, so it tells nothing of finer differences.
    """
    if stated.parent().is_exact():
        ball = enclosure_of(stated)
        return [survivor(roots, lambda root, p: enclose(root, p).overlaps(ball(p)))]
    near = Fraction(str(stated.real().exact_rational()))
    gaps = [abs(root.approximation(64) - near) for root in roots]
    reach = min(gaps) + (min(gaps) + abs(near)) / 2**50
    return [root for root, gap in zip(roots, gaps, strict=True) if gap <= reach]
