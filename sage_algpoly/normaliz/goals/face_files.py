"""The goals about faces: f-vectors, the ``.fac`` file and the ``.inc`` file.

A face is given by the support hyperplanes that hold it. For the dual goals, the generators play
the part of the hyperplanes: they are those of the dual cone.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import islice
from typing import TypeAlias

import numpy as np

from ...engine.faces import face_lattice
from ...engine.faces.face_orbits import representatives
from ...engine.linear.incidence import Incidence
from ...engine.runtime.batches import in_order
from ...engine.runtime.workers import watched_spans
from ..findings import FVector
from ..hull import Hull
from .job import Job

#: the codimension of each face, which is named by its facets in descending order
Faces: TypeAlias = dict[tuple[int, ...], int]

_BYTES_AT_ONCE = 1 << 22
_FACES_AT_ONCE = 1 << 16


def faces(job: Job, goal: str) -> None:
    dual, orbits = goal.startswith("Dual"), goal.endswith("Orbits")
    listed = goal.replace("FVector", "FaceLattice") in job.words
    lattice = ListedFaces(job.hull, dual, job.parameter("face_codim_bound"))
    found = lattice.faces() if listed or orbits else None
    if orbits:
        assert found is not None and job.actions is not None
        found = {face: found[face] for face in representatives(found, job.actions[not dual])}
    name = "dual " * dual + "f-vector" + " orbits" * orbits
    job.findings.f_vectors.append(FVector(name, lattice.is_truncated, lattice.f_vector(found)))
    if listed and found is not None:
        kind = ("dual" if dual else "primal") + "_orbits" * orbits
        job.findings.files["fac"] = lattice.file(found, kind)


def incidence(job: Job, goal: str) -> None:
    job.findings.files["inc"] = _incidence_file(job.hull, goal == "DualIncidence")


class ListedFaces:
    """The faces of a cone or a polyhedron, up to the codimension ``bound`` if there is one.

    As in Normaliz, a polyhedron's empty face counts only if it is an intersection of facets,
    which it is unless there is just one vertex.
    """

    def __init__(self, hull: Hull, dual: bool, bound: int | None) -> None:
        if dual and hull.n_vertices and len(hull.rays):
            raise ValueError("the polyhedron is unbounded")
        self.facets = hull.incidence.transposed() if dual else hull.incidence
        self.rank = hull.rank - len(hull.lines)
        # Faces without any of the first generators lie at infinity.
        self.finite = self.facets.universe if dual or hull.is_homogeneous else hull.n_vertices
        self.has_apex = dual or hull.is_homogeneous or hull.n_vertices > 1
        if not hull.is_homogeneous and not hull.n_vertices:
            self.rank = 0
        self.depth = max(self.rank - (not self.has_apex), 0)
        self.is_truncated = bound is not None and bound < self.depth
        if self.is_truncated and bound is not None:
            self.depth = bound
            # Normaliz lists the empty face of a polyhedron even beyond the bound.
            self.has_apex = self.has_apex and not (dual or hull.is_homogeneous)

    @cached_property
    def _search(self) -> face_lattice.FaceLattice:
        return face_lattice.FaceLattice(self.facets, self.rank, self.finite)

    def faces(self) -> Faces:
        found: Faces = {(): 0}
        found.update(self._proper_faces())
        if self.has_apex and self.rank:
            found[tuple(reversed(range(len(self.facets))))] = self.rank
        return found

    def _proper_faces(self) -> Iterator[tuple[tuple[int, ...], int]]:
        for codimension in range(1, min(self.depth + 1, self.rank)):
            for batch in self._search.of_rank(self.rank - codimension):
                yield from ((tuple(reversed(name)), codimension) for name in batch.facets)

    def f_vector(self, faces: Faces | None = None) -> list[int]:
        """The numbers of these faces, or of all, from the smallest up to the whole."""
        if faces is None and not self.is_truncated:
            return [1, *self._search.counts()][-self.depth - 1 :]
        counts = Counter((self.faces() if faces is None else faces).values())
        return [counts[codimension] for codimension in reversed(range(self.depth + 1))]

    def file(self, faces: Faces, kind: str) -> Iterator[str]:
        yield f"{len(faces)}\n{len(self.facets)}\n\n"
        waiting = in_order(faces)
        while names := list(islice(waiting, _FACES_AT_ONCE)):
            marks = _marks(Incidence.from_sets(names, len(self.facets)))
            yield from (f"{line} {faces[name]}\n" for name, line in zip(names, marks, strict=True))
        yield kind + "\n"


def _marks(sets: Incidence) -> Iterator[str]:
    """Each set as a string of zeros and ones."""
    size = sets.universe
    for span in watched_spans(len(sets), _BYTES_AT_ONCE // (size + 1)):
        mask = sets.take(np.arange(span.start, span.stop)).mask()
        text = (mask.view(np.uint8) + ord("0")).tobytes().decode("ascii")
        yield from (text[k * size : (k + 1) * size] for k in range(len(mask)))


def _incidence_file(hull: Hull, dual: bool) -> Iterator[str]:
    supports, vertices, rays = len(hull.supports), hull.n_vertices, len(hull.rays)
    if dual:
        yield f"{vertices}\n{rays}\n{supports}\n\n"
        yield from (line + "\n" for line in _marks(hull.incidence.transposed()))
        yield "dual\n"
    else:
        gap = "" if hull.is_homogeneous else "  "
        yield f"{supports}\n{vertices}\n{rays}\n\n"
        yield from (f"{line[:vertices]}{gap}{line[vertices:]}\n" for line in _marks(hull.incidence))
        yield "primal\n"
