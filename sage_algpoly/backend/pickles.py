"""Pickles: a format version, the parent, and the descriptions as plain integers.

Stored pickles name ``restore``, so it keeps its name and this module, and reads every format that
there has been. Format 1 holds both descriptions. Format 2 holds the one that was given, and serves
as long as the other has not been computed. The manual describes them.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from flint import fmpq, fmpq_poly
from sage.misc.cachefunc import CachedFunction, CachedMethodCallerNoArgs

from ..engine.cones.constructions import Embedded
from ..engine.cones.polyhedron import Polyhedron
from ..engine.linear.incidence import Incidence
from ..engine.linear.matrix import Matrix
from ..engine.linear.rows import Rows
from ..engine.numbers import integers
from ..engine.numbers.field import Field
from .base import Core
from .numbers import bridge_for

FORMAT = 2  # the latest
DESCRIPTIONS = ("generators", "lines", "inequalities", "equations")


class Pickles(Core):
    #: the private attributes that are stored; all others can be computed again
    _pickled_attributes: tuple[str, ...] = ("_SageObject__custom_name", "__custom_name")

    def __reduce__(self) -> tuple[Any, ...]:
        engine = self._engine
        version, data = (1, _plain(engine)) if engine.is_dualized() else (FORMAT, _given(engine))
        return restore, (version, self.parent(), data), self.__getstate__()

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        return self.__reduce__()

    def __getstate__(self) -> dict[str, Any]:
        """The user's own attributes, and the results that Sage marks as worth storing."""
        attributes, results = {}, {}
        for name, value in self.__dict__.items():
            if isinstance(value, CachedFunction):
                if (cache := _stored_results(value)) is not None:
                    results[name] = cache
            elif name in self._pickled_attributes or not (
                name.startswith("_") or hasattr(type(self), name)
            ):
                attributes[name] = value
        return {"attributes": attributes, "results": results}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state["attributes"])
        for name, cache in state["results"].items():
            method = getattr(self, name, None)
            if isinstance(method, CachedMethodCallerNoArgs):
                method.set_cache(cache)
            elif isinstance(method, CachedFunction) and isinstance(cache, dict):
                method.cache.update(cache)

    def __copy__(self) -> Any:
        """A polyhedron on the same immutable data, with objects and caches of its own."""
        copy = self._from_engine(self.parent(), self._engine, self._bridge)
        copy.__setstate__(self.__getstate__())
        return copy


def restore(version: int, *stored: Any) -> Any:
    """Rebuild a pickled polyhedron, without dualizing."""
    if not 1 <= version <= FORMAT:
        raise ValueError(
            f"this polyhedron was stored in format {version}, and this version of sage_algpoly "
            f"reads formats up to {FORMAT}; upgrade sage-algpoly to open it"
        )
    parent, data = stored
    engine = (_from_plain if version == 1 else _from_given)(data, int(parent.ambient_dim()))
    bridge = bridge_for(engine.field, parent.base_ring())
    return parent.element_class._from_engine(parent, engine, bridge)


def _from_plain(data: dict[str, Any], dim: int) -> Polyhedron:
    field = _field(data)
    generators, lines, inequalities, equations = (
        Rows.known(_matrix(field, dim + 1, *data[name])) for name in DESCRIPTIONS
    )
    sizes, members = data["incidence"]
    incidence = Incidence.from_sizes(sizes, np.array(members, dtype=np.int32), len(generators))
    return Polyhedron(
        field, dim, data["vertices"], generators, lines, inequalities, equations, lambda: incidence
    )


def _from_given(data: dict[str, Any], dim: int) -> Polyhedron:
    field = _field(data)
    if "source" in data:
        generator = field.element([fmpq(*c) for c in data["image"]])
        return Embedded(_from_given(data["source"], dim), generator)
    rows = (_matrix(field, dim + 1, *data[name]) for name in DESCRIPTIONS if name in data)
    if "generators" in data:
        return Polyhedron.from_generators(*rows)
    return Polyhedron.from_constraints(*rows)


def _field(data: dict[str, Any]) -> Field:
    return Field(fmpq_poly([fmpq(*c) for c in data["polynomial"]]), data["root"])


def _stored_results(method: Any) -> Any:
    """The cache of a method that Sage marks with ``do_pickle``; None for any other."""
    if isinstance(method, CachedMethodCallerNoArgs):
        _, (_, _, *cache) = method.__reduce__()
        return cache[0] if cache else None
    return method.cache if type(method.cache) is dict else None


def _plain(engine: Polyhedron) -> dict[str, Any]:
    incidence = engine.incidence
    return {
        **_plain_field(engine.field),
        "vertices": int(engine.n_vertices),
        "incidence": (incidence.sizes().tolist(), incidence.members.tolist()),
        **{name: _plain_rows(getattr(engine, name).matrix) for name in DESCRIPTIONS},
    }


def _given(engine: Polyhedron) -> dict[str, Any]:
    """All that decides the order of the other description, so that a copy finds the same."""
    if isinstance(engine, Embedded):
        image = _fractions(engine.generator.coefficients())
        return {**_plain_field(engine.field), "source": _given(engine.source), "image": image}
    if (system := engine.given_generators) is not None:
        matrices = {"generators": system.one_sided, "lines": system.two_sided}
    else:
        system = engine.given_constraints
        assert system is not None
        # The first inequality is 1 >= 0, which the engine has added.
        matrices = {"inequalities": system.one_sided[1:], "equations": system.two_sided}
    return _plain_field(engine.field) | {name: _plain_rows(rows) for name, rows in matrices.items()}


def _fractions(values: list[fmpq]) -> list[tuple[int, int]]:
    return [(int(value.p), int(value.q)) for value in values]


def _plain_field(field: Field) -> dict[str, Any]:
    return {"polynomial": _fractions(field.polynomial.coeffs()), "root": int(field.index)}


def _plain_rows(matrix: Matrix) -> tuple[list[int], list[int]]:
    return matrix.coefficients().ravel().tolist(), matrix.denominators.tolist()


def _matrix(field: Field, columns: int, coefficients: list[int], denominators: list[int]) -> Matrix:
    """Rows from their coefficients in powers of the generator, which is ``theta / scale``."""
    numerators = integers.array(coefficients).reshape(len(denominators), columns, field.degree)
    matrix = Matrix(field, numerators, integers.array(denominators))
    if field.scale == 1:
        return matrix
    powers = integers.array([field.scale**k for k in range(field.degree)])
    if not (numerators % powers).any():  # the very integers that were stored
        return Matrix(field, integers.array(numerators // powers), matrix.denominators)
    powers = powers[::-1]
    return Matrix(
        field,
        integers.multiply(numerators, powers),
        integers.multiply(matrix.denominators, powers[:1]),
    ).reduced()
