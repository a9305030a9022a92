"""Which of Sage's rings can hold coordinates, and how their number fields lie in the reals."""

from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar

import sage.rings.abc
from sage.rings.integer_ring import ZZ
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.rational_field import QQ

from ...engine.numbers.field import RATIONALS, Field
from ...engine.numbers.roots import Enclosure, real_field
from .scalars import ball, enclosure_of, flint_polynomial
from .towers import tower_field

Result = TypeVar("Result")

EXACT_NUMBERS = (
    "use exact numbers, such as 1/10, AA(2).sqrt() or elements of a number field with a real "
    "embedding"
)
NO_FLOATS = f"{EXACT_NUMBERS}; the constructors in polytopes take exact=True or base_ring=AA"


def _attribute(function: Callable[[Any], Any]) -> str:
    return f"_algpoly_{function.__name__}"


def kept_on_argument(function: Callable[[Any], Result]) -> Callable[[Any], Result]:
    """Cache a function in its argument, such as a ring, so that the result dies with it."""
    name = _attribute(function)

    @wraps(function)
    def cached(ring: Any) -> Result:
        if name not in ring.__dict__:
            ring.__dict__[name] = function(ring)
        return ring.__dict__[name]

    return cached


def is_symbolic(ring: Any) -> bool:
    return isinstance(ring, sage.rings.abc.SymbolicRing)


def is_algebraic(ring: Any) -> bool:
    """Whether the ring is AA or QQbar."""
    return isinstance(ring, sage.rings.abc.AlgebraicField_common)


def is_cyclotomic(ring: Any) -> bool:
    return isinstance(ring, sage.rings.abc.NumberField_cyclotomic) and ring.degree() > 1


def is_tower(ring: Any) -> bool:
    return isinstance(ring, NumberField) and not ring.is_absolute()


def is_universal_cyclotomic(ring: Any) -> bool:
    # SageMath 9.5 has no abstract base class for it, and its module starts GAP.
    return type(ring).__name__.startswith("UniversalCyclotomicField")


def number_field_of(ring: Any) -> Any:
    """The fraction field of a number field, of an order or of ZZ; else None."""
    if isinstance(ring, NumberField):
        return ring
    return ring.fraction_field() if ring is ZZ or isinstance(ring, sage.rings.abc.Order) else None


def check_ring(ring: Any) -> None:
    """Raise a ``ValueError`` unless polyhedra can have their coordinates in ``ring``."""
    if ring is ZZ or ring is QQ or is_algebraic(ring) or is_symbolic(ring):
        return
    if (number_field := number_field_of(ring)) is not None:
        if embedded_field(number_field) is None and not is_cyclotomic(number_field):
            raise ValueError(
                f"the embedding of {number_field} is not real; choose a real root as its "
                "embedding, or pass real elements with base_ring=AA"
            )
    elif not is_universal_cyclotomic(ring):
        if not ring.is_exact():
            raise ValueError(f"{ring} is not exact, which the backend 'algpoly' needs; {NO_FLOATS}")
        raise ValueError(f"{ring} is no ring of real algebraic numbers; {EXACT_NUMBERS}")


@kept_on_argument
def embedded_field(number_field: Any) -> Field | None:
    """A number field of Sage as one of the engine; None if its embedding is not real."""
    if number_field.absolute_degree() == 1:
        return RATIONALS
    if is_tower(number_field):
        return tower_field(number_field, embedded_field(number_field.base_field()))
    generator = generator_enclosure(number_field)
    if is_cyclotomic(number_field):
        return None
    return real_field(flint_polynomial(number_field.polynomial()), generator)


def made_from(number_field: Any, field: Field) -> Any:
    """Return a number field that was made from ``field``, and spare it the search for its root."""
    vars(number_field).setdefault(_attribute(embedded_field), field)
    return number_field


def generator_enclosure(number_field: Any) -> Enclosure:
    """The image of the generator under the field's embedding, as an enclosure."""
    from sage.rings.complex_interval_field import ComplexIntervalField
    from sage.rings.qqbar import QQbar
    from sage.rings.real_lazy import CLF, RLF
    from sage.rings.real_mpfi import RealIntervalField

    if is_tower(number_field):
        raise ValueError(
            f"{number_field} is a tower whose embedding is not real; map its elements by one of "
            "L.embeddings(QQbar)"
        )
    if number_field.coerce_embedding() is None:
        name = number_field.variable_name()
        raise ValueError(
            f"{number_field} has no embedding, so the sign of its elements is not defined; say "
            f"which real root {name} is, as in NumberField({number_field.polynomial()}, '{name}', "
            "embedding=r) with r close to that root"
        )
    image = number_field.gen_embedding()
    if image.parent() is RLF:
        return lambda precision: ball(RealIntervalField(precision)(image))
    if image.parent() is CLF:
        return lambda precision: ball(ComplexIntervalField(precision)(image))
    try:
        root = QQbar(image)
    except (TypeError, ValueError, NotImplementedError):
        raise ValueError(
            f"{number_field} is embedded in {image.parent()}; give it an embedding in the reals"
        ) from None
    return enclosure_of(root)
