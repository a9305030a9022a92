"""Makes elements of AA and QQbar that know their number field.

All elements of one field share one ``AlgebraicGenerator``, so Sage adds, multiplies and compares
them in that field, and they are read back without any search.
"""

from functools import lru_cache
from typing import Any
from weakref import WeakValueDictionary

from sage.rings.integer import Integer
from sage.rings.number_field.number_field import NumberField
from sage.rings.qqbar import (
    AlgebraicGenerator,
    AlgebraicNumber_base,
    ANExtensionElement,
    ANRational,
    ANRoot,
)
from sage.rings.real_mpfi import RealIntervalField
from sage.structure.element import FieldElement

from ...engine.linear.matrix import Matrix
from ...engine.numbers.field import RATIONALS, Field
from . import elements
from .scalars import sage_polynomial

PRECISION = 64  # of the interval that Sage expects an element to start with


class Generator(AlgebraicGenerator):
    """The theta of a field of the engine. It is pickled as its base class."""

    def __init__(self, field: Field) -> None:
        polynomial = sage_polynomial(field.modulus)
        root = ANRoot(polynomial, _isolating_interval(field))
        super().__init__(NumberField(polynomial, "a", check=False), root)
        self.engine_field = field

    def _interval_fast(self, prec: int) -> Any:
        """Sums of many powers cancel, so give more bits in a high degree."""
        degree = self.engine_field.degree
        return super()._interval_fast(prec + 4 * degree if degree > 4 else prec)


def _isolating_interval(field: Field) -> Any:
    """Arb's ball around theta, which holds no other root, with the same endpoints."""
    ball = field.conjugates()[field.index].real
    middle, radius = (
        Integer(int(m)) * Integer(2) ** int(e)
        for m, e in (ball.mid().man_exp(), ball.rad().mid().man_exp())
    )
    ends = (middle - radius, middle + radius)
    return RealIntervalField(max(PRECISION, *(end.numerator().nbits() for end in ends)))(*ends)


_generators: WeakValueDictionary[Field, Generator] = WeakValueDictionary()


@lru_cache(maxsize=16)
def _generator(field: Field) -> Generator:
    """The same generator for as long as an element uses it."""
    return _generators.get(field) or _generators.setdefault(field, Generator(field))


def make_algebraics(ring: Any, table: Matrix) -> list[Any]:
    """The entries of a matrix with one column, as elements of AA or QQbar."""
    element_class: Any = type(ring.one())
    if table.is_rational():
        return [element_class(ANRational(q)) for q in elements.make_rationals(table)]
    generator = _generator(table.field)
    values = elements.make_elements(generator.field(), table.numerators[:, 0], table.denominators)
    result = []
    for value, interval in zip(values, _intervals(table), strict=True):
        description = ANExtensionElement(generator, value)
        if type(description) is ANRational:
            result.append(element_class(description))
            continue
        # The constructor would evaluate a polynomial at an interval: slowly, and with cancellation.
        element = element_class.__new__(element_class)
        FieldElement.__init__(element, ring)
        element._descr, element._value = description, interval
        result.append(element)
    return result


def unwrapped(values: list[Any]) -> tuple[Field, list[Any]] | None:
    """If all values are rational or were made here for one field: that field, and the values as
    rationals and elements of Sage's field of theta."""
    generator, inner = None, []
    for value in values:
        if isinstance(value, AlgebraicNumber_base):
            node = value._descr
            if type(node) is ANExtensionElement and type(node._generator) is Generator:
                generator = generator or node._generator
                if node._generator is not generator:
                    return None
            elif type(node) is not ANRational:
                return None
            value = node._value
        inner.append(value)
    return (generator.engine_field if generator else RATIONALS), inner


def _intervals(table: Matrix) -> list[Any]:
    """Narrow intervals around the entries of a matrix with one column."""
    intervals = RealIntervalField(PRECISION)
    middles, shift = table.field.approximate(table.numerators[:, 0], PRECISION)
    # If m differs from x by at most e*|x|, with e <= 1/2, then x/m lies within 2*e of 1.
    slack = Integer(2) ** (1 - PRECISION)
    factor = intervals(1 - slack, 1 + slack) >> shift
    denominators = table.denominators.tolist()
    factors = {below: factor / Integer(below) for below in set(denominators)}
    return [
        intervals(Integer(middle)) * factors[below]
        for middle, below in zip(middles.tolist(), denominators, strict=True)
    ]
