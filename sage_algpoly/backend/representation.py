"""Sage's objects for constraints, rays and faces, where its own classes fall short.

Constraints and faces take points from any field. Over a cyclotomic field or a tower, Sage's ``abs``
leaves the ring and its ``>=`` is not the real order, yet its classes print and compare by those.
Pickles name these classes, so they keep their names and this module.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from inspect import getattr_static
from typing import Any

from sage.geometry.polyhedron.base import Polyhedron_base
from sage.geometry.polyhedron.face import PolyhedronFace
from sage.geometry.polyhedron.representation import (
    Equation,
    Hrepresentation,
    Inequality,
    Ray,
    Vrepresentation,
)
from sage.misc.cachefunc import cached_method
from sage.modules.free_module_element import vector
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ
from sage.structure.element import Vector

from .numbers import native
from .numbers.embeddings import is_cyclotomic, is_tower, is_universal_cyclotomic, number_field_of
from .rings import algebraic_reals, common_ring, converted, is_ordered, rings_of


def _in_one_ring(values: list[Any]) -> Any:
    """A vector of these numbers; None if there are floats or variables among them."""
    values = list(map(native, values))
    ring = common_ring(ZZ, *rings_of(values))
    try:
        return vector(ring, converted(ring, values))
    except (TypeError, ValueError):
        return None


def _as_point(point: Any) -> Any:
    if isinstance(point, Vector | Vrepresentation):
        return point
    values = list(map(native, point))
    exact = _in_one_ring(values)
    return vector(values) if exact is None else exact


class _Constraint(Hrepresentation):
    def eval(self, Vobj: Any) -> Any:
        """Return ``b + A*x`` for a point ``x`` of any field, and ``A*x`` for a ray or a line."""
        point, ring = _as_point(Vobj), self.polyhedron().base_ring()
        is_vector = isinstance(point, Vector)
        home = (point if is_vector else point.polyhedron()).base_ring()
        if home is ring or any(one is ZZ or one is QQ for one in (home, ring)):
            return super().eval(point)
        row, column = list(self), [int(is_vector or point.is_vertex()), *point]
        if (both := _in_one_ring(row + column)) is not None:
            return both[: len(row)] * both[len(row) :]
        reals = row if is_ordered(ring) else converted(algebraic_reals(), row)
        return vector(reals) * vector(column)


class AlgebraicInequality(_Constraint, Inequality):
    def contains(self, Vobj: Any) -> bool:
        """Return whether a point of any field, or a ray or a line, satisfies this inequality."""
        return super().contains(_as_point(Vobj))

    def interior_contains(self, Vobj: Any) -> bool:
        """Return whether a point of any field satisfies this inequality strictly."""
        return super().interior_contains(_as_point(Vobj))

    def neighbors(self) -> Iterator[Any]:
        """Iterate over the inequalities whose facets share a ridge with this one's."""
        P = self.polyhedron()
        indices = P._facet_neighbours[self.index() - P.n_equations()]
        return (P.inequalities()[index] for index in indices.tolist())

    def is_facet_defining_inequality(self, other: Any) -> bool:
        """Return whether this inequality holds on a polyhedron, and cuts out a facet of it."""
        if not isinstance(other, Polyhedron_base):
            raise ValueError("other must be a polyhedron")
        generators, is_zero = other.Vrepresentation(), self.polyhedron()._is_zero
        if not all(map(self.contains, generators)):
            return False
        tight = {v.index() for v in generators if is_zero(self.eval(v))}
        return any(tight == set(facet.ambient_V_indices()) for facet in other.facets())


class AlgebraicEquation(_Constraint, Equation):
    pass


def _normalizer(self: Any) -> Any:
    """The positive factor that makes the first non-zero entry 1 or -1."""
    first = self._vector.leading_coefficient()
    return ~first if self.polyhedron()._is_positive(first) else -~first


def _affine_form(constraint: Any) -> str:
    normal, constant = constraint.A(), QQ(constraint.b())  # norming makes it rational
    if not normal:
        return str(constant)
    return f"{normal} x {'-' if constant < 0 else '+'} {abs(constant)}"


class CyclotomicRay(Ray):
    _comparison_scalar = _normalizer


class CyclotomicInequality(AlgebraicInequality):
    _comparison_scalar = _normalizer

    def _repr_(self) -> str:
        return f"An inequality {_affine_form(self)} >= 0"


class CyclotomicEquation(AlgebraicEquation):
    def _repr_(self) -> str:
        return f"An equation {_affine_form(self)} == 0"


def class_over(ring: Any, sages_class: type) -> type:
    """The class that takes the place of one of Sage's over this ring."""
    ours: dict[type, type] = {Inequality: AlgebraicInequality, Equation: AlgebraicEquation}
    if is_cyclotomic(ring) or is_universal_cyclotomic(ring) or is_tower(ring):
        ours = {Ray: CyclotomicRay, Inequality: CyclotomicInequality, Equation: CyclotomicEquation}
    return ours.get(sages_class, sages_class)


_sages_hash = PolyhedronFace.__hash__


class Face(PolyhedronFace):
    """The methods of our faces, whose class is Sage's own: see ``lend_to_faces``.

    What Sage asks of each convex set, a face takes from itself as a polyhedron.
    """

    def __hash__(self) -> int:
        """Sage's hash. A face lattice asks for it dozens of times, so it is kept."""
        if "_hash" not in self.__dict__:
            self._hash = _sages_hash(self)
        return self._hash

    @cached_method
    def dim(self) -> int:
        """Return the dimension."""
        if self.n_ambient_Vrepresentation() == self.polyhedron().n_Vrepresentation():
            return self.polyhedron().dim()
        return self.as_polyhedron().dim() if self.n_vertices() else -1

    def contains(self, point: Any) -> bool:
        """Return whether a point of any field lies in this face."""
        P, walls = self.polyhedron(), self.ambient_Hrepresentation()
        if not (self.n_vertices() and P.contains(point)):
            return False
        point = _as_point(list(point))
        return all(P._is_zero(wall.eval(point)) for wall in walls)

    __contains__ = contains

    @cached_method
    def affine_tangent_cone(self) -> Any:
        """Return the polyhedron of the constraints that are tight on this face."""
        try:
            return PolyhedronFace.affine_tangent_cone.f(self)
        except TypeError:  # over ZZ, the point that stands for the least face is not integral
            walls, space = self.ambient_Hrepresentation(), self.polyhedron().parent()
            rows = [h for h in walls if h.is_inequality()], [h for h in walls if h.is_equation()]
            cone = space.base_extend(QQ)(None, rows)
            return space([self.vertices()[:1], cone.rays(), cone.lines()], None)

    @cached_method
    def stacking_locus(self) -> Any:
        """Return the points beyond the facets through this face, and beneath all others."""
        P = self.polyhedron()
        if number_field_of(P.base_ring()) is not None:
            return PolyhedronFace.stacking_locus.f(self)
        # Sage takes the facets from a set, whose order in these rings changes from run to run.
        star = {h.index(): h for h in self.ambient_Hrepresentation() if h.is_inequality()}
        near = {g.index(): g for h in star.values() for g in h.neighbors() if g.index() not in star}
        rows = [*near.values(), *(-h.vector() for h in star.values())]
        return P.parent()(None, [rows, P.equations()])

    def affine_hull(self) -> Any:
        """Return the least affine space that holds this face."""
        return self.as_polyhedron().affine_hull()

    def an_affine_basis(self) -> list[Any]:
        """Return affinely independent points of this face that span its affine hull."""
        return self.as_polyhedron().an_affine_basis()

    def representative_point(self) -> Any:
        """Return a point in the relative interior."""
        return self.as_polyhedron().representative_point()

    def interior(self) -> Any:
        """Return the interior in the ambient space."""
        return self if self.is_open() else self.as_polyhedron().interior()

    def relative_interior(self) -> Any:
        """Return the interior in the affine hull."""
        return self if self.is_relatively_open() else self.as_polyhedron().relative_interior()

    def is_universe(self) -> bool:
        """Return whether this face is the whole ambient space."""
        return self.as_polyhedron().is_universe()


class _FaceMethod:
    """A method of ``PolyhedronFace``: ours on the faces of our polyhedra, and Sage's on others."""

    def __init__(self, name: str, polyhedra: type) -> None:
        self._ours, self._sages = vars(Face)[name], getattr_static(PolyhedronFace, name, None)
        self._polyhedra = polyhedra

    def __get__(self, face: Any, owner: type | None = None) -> Any:
        is_ours = isinstance(getattr(face, "_polyhedron", None), self._polyhedra)
        if not is_ours and self._sages is None:
            raise AttributeError("the faces of this version of Sage lack the method")
        return (self._ours if is_ours else self._sages).__get__(face, owner)

    def as_function(self) -> Callable[..., Any]:
        """For a special method. CPython takes an interrupt in ``__get__`` for its absence."""
        return lambda face, *arguments: self.__get__(face)(*arguments)


def lend_to_faces(polyhedra: type) -> None:
    """Give the methods of ``Face`` to the faces of this class of polyhedra."""
    for name, method in vars(Face).items():
        if hasattr(method, "__get__"):
            lent = _FaceMethod(name, polyhedra)
            setattr(PolyhedronFace, name, lent.as_function() if name.startswith("__") else lent)
