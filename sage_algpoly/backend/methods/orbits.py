"""Facets and vertices up to symmetry."""

from __future__ import annotations

import operator
import os
from concurrent.futures import Executor
from typing import Any

import numpy as np
from sage.rings.integer import Integer

from ...engine.symmetry.decomposition.books import GroupTools
from ...engine.symmetry.decomposition.orbits import Description
from ...engine.symmetry.graphs import Permutation, Permutations, permutations
from ..base import Core
from ..groups.graph_search import search
from ..groups.permutation_groups import Group, order_of


class Orbits(Core):
    def facet_orbits(
        self, group: Any = None, executor: Executor | None = None, checkpoint: Any = None
    ) -> list[tuple[list[Any], Any]]:
        r"""
        Return one facet from each orbit under a group, and the sizes of the orbits.

        The polyhedron must be a polytope or a pointed cone. Its facets are not listed on the way,
        so there may be far too many for that.

        INPUT:

        - ``group`` -- (optional) a permutation group, or a list of permutations that generate one.
          It permutes the description that was given: :meth:`vertices`, the :meth:`rays` of a cone,
          or :meth:`inequalities`. Indices start at 1 if no point is named 0. Each generator must
          come from an affine map; rays and inequalities count at the lengths that they were given
          with. The default is the group of all those maps.

        - ``executor`` -- (optional) a :class:`concurrent.futures.Executor` that does the work

        - ``checkpoint`` -- (optional) the path of a file in which progress is kept. A run goes on
          where the last one with that file stopped.

        OUTPUT:

        A list of pairs of an inequality, as in :meth:`inequalities_list`, and an integer. It is
        sorted by these sizes and then by the inequalities, and depends only on the group and on the
        description that was given, in whatever order.

        EXAMPLES:

        The cut polytope of the complete graph on 7 nodes::

            sage: import sage_algpoly
            sage: cuts = [[int((i in S) != (j in S)) for i, j in Combinations(range(7), 2)]
            ....:         for S in Subsets(range(6))]
            sage: orbits = Polyhedron(cuts, backend='algpoly').facet_orbits()
            sage: len(orbits), sum(size for _, size in orbits)
            (11, 116764)

        A square under one reflection::

            sage: P = Polyhedron([(0, 0), (1, 0), (1, 1), (0, 1)], backend='algpoly')
            sage: P.facet_orbits([[1, 0, 3, 2]])
            [([0, 0, 1], 1), ([1, 0, -1], 1), ([0, 1, 0], 2)]
        """
        return self._orbits(False, group, executor, checkpoint)

    def vertex_orbits(
        self, group: Any = None, executor: Executor | None = None, checkpoint: Any = None
    ) -> list[tuple[list[Any], Any]]:
        r"""
        Return one vertex from each orbit under a group, and the sizes of the orbits.

        For a pointed cone these are its rays. The arguments are those of :meth:`facet_orbits`.

        OUTPUT:

        A list of pairs of a vertex, as in :meth:`vertices_list`, or of a ray, and an integer.

        EXAMPLES:

        A cube in dimension 40 has too many vertices to list::

            sage: import sage_algpoly
            sage: rows = [[1, *(sign * e)] for e in (ZZ^40).basis() for sign in (1, -1)]
            sage: [(vertex, size)] = Polyhedron(ieqs=rows, backend='algpoly').vertex_orbits()
            sage: set(map(abs, vertex)), size == 2^40
            ({1}, True)
        """
        return self._orbits(True, group, executor, checkpoint)

    def _orbits(
        self, of_generators: bool, group: Any, executor: Any, checkpoint: Any
    ) -> list[tuple[list[Any], Any]]:
        if executor is not None and not isinstance(executor, Executor):
            raise TypeError(
                f"executor must be a concurrent.futures.Executor, not {executor!r}; "
                "for a client of Dask, pass client.get_executor()"
            )
        if checkpoint is not None and not isinstance(checkpoint, str | bytes | os.PathLike):
            raise TypeError(f"checkpoint must be the path of a file, not {checkpoint!r}")
        if self._engine.dim < 1:
            return [(vertex, Integer(1)) for vertex in self.vertices_list() if of_generators]
        given = Description(self._engine)
        generators = given.symmetries(search) if group is None else _verified(group, given)
        if of_generators == given.is_generators:
            found = given.own_orbits(generators)
        else:
            if checkpoint is not None:  # it knows the group by its first generators
                generators = Group.generated_by(generators).generators
            tools = GroupTools(search, order_of)
            found = given.dual_orbits(generators, order_of(generators), tools, executor, checkpoint)
        rows = (self._coordinates if of_generators else self._rows)(found.representatives)
        return list(zip(rows, map(Integer, found.sizes), strict=True))


def _verified(group: Any, given: Description) -> Permutations:
    """The generators of a user's group, as permutations of the rows of the description."""
    count = len(given.rows)
    things = "inequalities" if not given.is_generators else "rays" if given.is_cone else "vertices"
    try:
        generators = list(group.gens() if hasattr(group, "gens") else group)
        maps = list(map(_as_map, generators))
    except TypeError:
        raise TypeError(
            f"group must be a permutation group on the indices of the {things}, or a list of such "
            f"permutations, not {group!r}"
        ) from None
    first = 0 if any(0 in images for images in maps) else 1
    verified = []
    for generator, images in zip(generators, maps, strict=True):
        if (permutation := _as_permutation(images, first, count)) is None:
            raise ValueError(
                f"the generator {generator} is no permutation of the {count} {things}, "
                f"numbered from {first}"
            )
        if (moved := given.on_rows(permutation)) is None:
            lengths = "" if things == "vertices" else ", at the lengths that they were given with"
            raise ValueError(
                f"the generator {generator} does not act: no affine map permutes the {things} "
                f"in this way{lengths}"
            )
        verified.append(moved)
    return permutations(verified, count)


def _as_map(generator: Any) -> dict[int, int]:
    """One of Sage's permutations, or a list of images."""
    if hasattr(generator, "dict"):
        return {operator.index(k): operator.index(v) for k, v in generator.dict().items()}
    if isinstance(generator, tuple):
        raise ValueError(
            f"the tuple {generator} could be a cycle or a list of images; "
            "pass a PermutationGroup, or lists of images"
        )
    images = list(map(operator.index, generator))
    return dict(enumerate(images, 0 if 0 in images else 1))


def _as_permutation(images: dict[int, int], first: int, count: int) -> Permutation | None:
    """Points that are not named stay where they are."""
    points = range(first, first + count)
    if not set(images) == set(images.values()) <= set(points):
        return None
    return np.array([images.get(point, point) - first for point in points], dtype=np.int64)
