"""Pickles: a format version, the parent, and both descriptions as plain integers.

Stored pickles name ``restore``, so it keeps its name and this module, and reads every format that
there has been. The manual describes them.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from flint import fmpq, fmpq_poly
from sage.misc.cachefunc import CachedFunction, CachedMethodCallerNoArgs

from ..engine.cones.polyhedron import Polyhedron
from ..engine.linear.incidence import Incidence
from ..engine.linear.matrix import Matrix
from ..engine.linear.rows import Rows
from ..engine.numbers import integers
from ..engine.numbers.field import Field
from .base import Core
from .numbers import bridge_for

FORMAT = 1
DESCRIPTIONS = ("generators", "lines", "inequalities", "equations")


class Pickles(Core):
    #: the private attributes that are stored; all others can be computed again
    _pickled_attributes: tuple[str, ...] = ("_SageObject__custom_name", "__custom_name")

    def __reduce__(self) -> tuple[Any, ...]:
        return restore, (FORMAT, self.parent(), _plain(self._engine)), self.__getstate__()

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
    if version != FORMAT:
        raise ValueError(
            f"this polyhedron was stored in format {version}, and this version of sage_algpoly "
            f"reads formats up to {FORMAT}; upgrade sage-algpoly to open it"
        )
    parent, data = stored
    field = Field(fmpq_poly([fmpq(*c) for c in data["polynomial"]]), data["root"])
    dim = int(parent.ambient_dim())
    generators, lines, inequalities, equations = (
        Rows.known(_matrix(field, dim + 1, *data[name])) for name in DESCRIPTIONS
    )
    sizes, members = data["incidence"]
    incidence = Incidence.from_sizes(sizes, np.array(members, dtype=np.int32), len(generators))
    engine = Polyhedron(
        field, dim, data["vertices"], generators, lines, inequalities, equations, lambda: incidence
    )
    return parent.element_class._from_engine(parent, engine, bridge_for(field, parent.base_ring()))


def _stored_results(method: Any) -> Any:
    """The cache of a method that Sage marks with ``do_pickle``; None for any other."""
    if isinstance(method, CachedMethodCallerNoArgs):
        _, (_, _, *cache) = method.__reduce__()
        return cache[0] if cache else None
    return method.cache if type(method.cache) is dict else None


def _plain(engine: Polyhedron) -> dict[str, Any]:
    field, incidence = engine.field, engine.incidence
    matrices = {name: getattr(engine, name).matrix for name in DESCRIPTIONS}
    return {
        "polynomial": [(int(c.p), int(c.q)) for c in field.polynomial.coeffs()],
        "root": int(field.index),
        "vertices": int(engine.n_vertices),
        "incidence": (incidence.sizes().tolist(), incidence.members.tolist()),
    } | {
        name: (matrix.coefficients().ravel().tolist(), matrix.denominators.tolist())
        for name, matrix in matrices.items()
    }


def _matrix(field: Field, columns: int, coefficients: list[int], denominators: list[int]) -> Matrix:
    """Rows from their coefficients in powers of the generator, which is ``theta / scale``."""
    numerators = integers.array(coefficients).reshape(len(denominators), columns, field.degree)
    matrix = Matrix(field, numerators, integers.array(denominators))
    if field.scale == 1:
        return matrix
    powers = integers.array([field.scale**k for k in reversed(range(field.degree))])
    return Matrix(
        field,
        integers.multiply(numerators, powers),
        integers.multiply(matrix.denominators, powers[:1]),
    ).reduced()
