"""Chooses the base ring of a polyhedron whose numbers come from several rings."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from cypari2.handle_error import PariError
from sage.categories.rings import Rings
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.coerce import py_scalar_parent
from sage.structure.element import Matrix, get_coercion_model, parent
from sage.structure.parent import Parent

from .numbers import check_ring, native, to_engine
from .numbers.embeddings import is_symbolic, is_tower
from .numbers.foreign import is_foreign


def algebraic_reals() -> Any:
    from sage.rings.qqbar import AA

    return AA


def is_served(ring: Any) -> bool:
    """Whether ``ring`` is a ring that the backend takes."""
    if ring is ZZ or ring is QQ:
        return True
    if not isinstance(ring, Parent) or ring not in Rings():
        return False
    try:
        check_ring(ring)
    except ValueError:
        return False
    return True


def is_ordered(ring: Any) -> bool:
    """Whether Sage compares the elements of a served ring as real numbers, with proof."""
    if ring is ZZ or ring is QQ:
        return True
    return not is_tower(ring) and algebraic_reals().has_coerce_map_from(ring)


def is_rounded(ring: Any) -> bool:
    """Whether this is a ring of floats."""
    return isinstance(ring, Parent) and not is_symbolic(ring) and not ring.is_exact()


def coerces(source: Any, target: Any) -> bool:
    """Whether Sage finds a coercion. Its search fails in PARI if conjugates lie very close."""
    try:
        return bool(target.has_coerce_map_from(source))
    except PariError:
        return False


def scalars(source: Any) -> Any:
    """The ring of the numbers in a number, vector, matrix or polyhedron, or in a parent of such.

    None if there is no such ring.
    """
    if isinstance(source, Matrix):
        return source.base_ring()
    home = source if isinstance(source, Parent | type) else parent(source)
    if isinstance(home, type):
        return py_scalar_parent(home)
    return home if home in Rings() else home.base_ring()


def rings_of(values: Sequence[Any]) -> list[Any]:
    """The distinct rings of some numbers, of Sage or of another system."""
    homes = [ZZ if home is int else home for home in dict.fromkeys(map(parent, values))]
    if any(map(is_foreign, homes)):
        return list(dict.fromkeys(map(parent, map(native, values))))
    return homes


def has_floats(values: Sequence[Any]) -> bool:
    return any(map(is_rounded, rings_of(values)))


def converted(ring: Any, values: Iterable[Any]) -> list[Any]:
    """Real numbers of any kind, as the elements of a ring that have the same values."""
    row = list(values)
    bridge, (matrix,) = to_engine(ring, [row], columns=len(row))
    return bridge.rows_to_sage(matrix)[0]


def common_ring(*rings: Any) -> Any:
    """The ring that Sage's coercions choose, if the backend takes it; otherwise ``AA``.

    ``AA`` holds every number that the backend takes, and any other is then refused by name.
    """
    if all(map(is_served, rings)):
        if all(ring is rings[0] for ring in rings):
            return rings[0]
        try:
            common = get_coercion_model().common_parent(*rings)
        except (TypeError, PariError):
            common = None
        if is_served(common):
            return common
    return algebraic_reals()
