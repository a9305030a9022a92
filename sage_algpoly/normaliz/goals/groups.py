"""The goals about automorphisms, and the ``.aut`` file."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...backend.groups import automorphisms as search
from ...engine.cones.sections import section
from ...engine.cones.standard_form import standard_form
from ...engine.linear import elimination, lattices, norming, ordering
from ...engine.linear.forms import cleared, values
from ...engine.linear.matrix import Matrix
from ..hull import Hull
from ..writing.notation import Notation, integer
from .job import Job

Permutations = NDArray[np.int64]

_RULE = "*" * 72 + "\n"
# Our orders are exact. The remark is there for the scripts that match Normaliz's line.
_REMARK = "(possibly approximation if very large)"
_INTEGRALITY = {
    None: "Integrality not known",
    True: "Automorphisms are integral",
    False: "Automorphisms are not integral",
}


class Action(NamedTuple):
    objects: str
    permutations: Permutations  # one row for each generator of the group


@dataclass(frozen=True)
class Group:
    kind: str
    order: int
    is_integral: bool | None
    actions: list[Action]
    vectors: Matrix | None = None  # of the first action, if the main file does not list them

    def lines(self, verb: str = "has") -> list[str]:
        order = integer(self.order)
        title = f"{self.kind} automorphism group {verb} order {order} {_REMARK}"
        return [title, _INTEGRALITY[self.is_integral]]

    def file(self, notation: Notation) -> Iterator[str]:
        title, integrality = self.lines("of")
        yield title + "\n"
        if self.order == 1:
            return
        yield integrality + "\n"
        for action in self.actions:
            yield _RULE
            yield from (line + "\n" for line in _action_lines(action))
        if self.vectors is not None:
            gap = "\n" * self.kind.startswith("Ambient")
            yield f"{_RULE}{gap}{self.actions[0].objects}\n\n"
            rows = "".join(notation.table(self.vectors)).splitlines()
            width = len(str(len(rows))) + 1
            yield from (f"{k:{width}}: {row}\n" for k, row in enumerate(rows, 1))


def _action_lines(action: Action) -> Iterator[str]:
    count, size = action.permutations.shape
    images = (action.permutations + 1).tolist()
    yield from (f"{count} permutations of {size} {action.objects}", "")
    yield from (f"perm {k}: {_joined(image)}" for k, image in enumerate(images, 1))
    yield from ("", "Cycle decompositions ", "")
    for k, image in enumerate(images, 1):
        yield f"perm {k}: " + "".join(f"({_joined(cycle)}) " for cycle in _cycles(image)) + "--"
    orbits = search.orbits(action.permutations)
    yield from ("", f"{len(orbits)} orbits of {action.objects}", "")
    for k, orbit in enumerate(orbits, 1):
        yield f"Orbit {k} , length {len(orbit)}:  {_joined([i + 1 for i in orbit])}"
    yield ""


def _joined(numbers: list[int]) -> str:
    return " ".join(map(str, numbers))


def _cycles(image: list[int]) -> Iterator[list[int]]:
    """The cycles of a permutation of 1, 2, ..., but for its fixed points."""
    seen: set[int] = set()
    for start in range(1, len(image) + 1):
        if start not in seen and image[start - 1] != start:
            cycle = [start]
            while image[cycle[-1] - 1] != start:
                cycle.append(image[cycle[-1] - 1])
            seen.update(cycle)
            yield cycle


def automorphisms(job: Job, goal: str) -> None:
    group = _group_of(job.hull, goal)
    job.actions = group.actions[0].permutations, group.actions[-1].permutations
    job.findings.group = group.lines()
    job.findings.files["aut"] = group.file(job.hull.notation)
    if goal == "Automorphisms" and _needs_hilbert_basis(job.hull, group.order):
        from . import monoids

        monoids.add_basis_if_cheap(job)
        if (
            job.hull.is_homogeneous
            and job.hull.problem.monoid is not None
            and job.findings.hilbert_basis
        ):
            monoids.closedness(job, goal)


def _needs_hilbert_basis(hull: Hull, order: int) -> bool:
    """Normaliz finds and prints one if some linear symmetry of the rays is not integral."""
    return (
        hull.lattices is not None
        and lattices.Lattice.generated_by(cleared(hull.modulo_lines(hull.generators))).index() > 1
        and _linear(hull, integral=False).order != order
    )


def _group_of(hull: Hull, goal: str) -> Group:
    if goal == "AmbientAutomorphisms":
        return _ambient(hull)
    if goal == "InputAutomorphisms":
        return _of_input(hull)
    if goal == "CombinatorialAutomorphisms":
        is_ray = [int(k >= hull.n_vertices) for k in range(len(hull.generators))]
        found = search.of_incidence(hull.incidence, is_ray)
        return _on_hull(hull, "combinatorial", found, None)
    if goal == "EuclideanAutomorphisms":
        found = search.of_polyhedron(hull.polytope, "euclidean")
        return _on_hull(hull, "Euclidean", found, None)
    if goal == "RationalAutomorphisms":
        return _rational(hull)
    if hull.problem.is_algebraic:
        return _on_hull(hull, "Algebraic", _linear(hull, integral=False), None)
    return _on_hull(hull, "Integral", _linear(hull, integral=True), True)


def _on_hull(hull: Hull, kind: str, found: search.Automorphisms, is_integral: bool | None) -> Group:
    on_vertices, on_rays = np.split(found.on_points, [hull.n_vertices], axis=1)
    rays = "extreme rays" if hull.is_homogeneous else "extreme rays of recession cone"
    actions = [
        Action("vertices of polyhedron", on_vertices),
        Action(rays, on_rays - hull.n_vertices),
    ]
    actions = [action for action in actions if action.permutations.shape[1]] or actions[:1]
    actions.append(Action("support hyperplanes", found.on_sets))
    return Group(kind, found.order, is_integral, actions)


def _fixed_forms(hull: Hull) -> Matrix:
    """The grading and the dehomogenization, which every automorphism keeps."""
    forms = [form for form in (hull.problem.cone.grading, hull.cone.level) if form]
    return Matrix.stack(hull.supports[:0], *forms)


def _colours(hull: Hull, rows: Matrix) -> list[int]:
    return ordering.ranks(rows @ _fixed_forms(hull).transposed()).tolist()


def _linear(hull: Hull, integral: bool) -> search.Automorphisms:
    """The linear maps that permute the generators as they are printed, modulo the lines."""
    rows = hull.generators
    return search.of_vectors(
        hull.modulo_lines(rows), _colours(hull, rows), integral=integral, incidence=hull.incidence
    )


def _rational(hull: Hull) -> Group:
    if not hull.generators.is_rational():
        raise ValueError("the polytope is not rational; ask for Automorphisms")
    if hull.lattices and len(hull.lines) and (hull.is_homogeneous or not len(hull.rays)):
        found = search.of_polyhedron(section(standard_form(hull.levelled).cone), "algebraic")
    else:
        found = search.of_polyhedron(hull.polytope, "algebraic")
    assert hull.level is not None
    rows = hull.generators if hull.lattices else hull.generators.primitive()
    levels = ordering.ranks(values(rows, hull.level)).tolist()
    is_integral = (
        search.of_vectors(hull.modulo_lines(rows), levels, integral=True).order == found.order
    )
    return _on_hull(hull, "Rational", found, is_integral)


def _input_vectors(hull: Hull) -> tuple[str, Matrix, Matrix]:
    """What the file gives, those vectors as Normaliz norms them, and the lines or equations.

    Generators that constraints cut count as their support hyperplanes.
    """
    given = hull.problem.generators
    system = hull.cone.given_constraints if given is None else given
    assert system is not None
    rows, two_sided = system
    if given is None and hull.cone.level is not None:
        rows = rows[np.flatnonzero((rows - hull.cone.level).support().any(axis=1))]
    norm = norming.normed if given is None else hull.normed_generators
    rows = Matrix.from_integers(rows.field, cleared(rows)) if hull.lattices else norm(rows)
    return "inequalities" if given is None else "generators", rows, two_sided


def _ambient(hull: Hull) -> Group:
    """The permutations of coordinates that keep the input vectors, and the lines or equations."""
    source, rows, two_sided = _input_vectors(hull)
    if source == "inequalities" and len(two_sided) > len(hull.problem.constraints.two_sided):
        # The equations of such generators are not unique, and the group would depend on them.
        raise ValueError("constraints cut generators that do not span the whole space")
    two_sided = norming.normed(two_sided)
    colours = [0] * len(rows) + [1] * (2 * len(two_sided))
    found = search.of_coordinates(
        Matrix.stack(rows, two_sided, -two_sided),
        colours,
        ordering.ranks(_fixed_forms(hull).transposed()).tolist(),
    )
    actions = [
        Action(f"input {source}", found.on_points[:, : len(rows)]),
        Action("Coordinates", found.on_sets),
    ]
    is_integral = None
    if hull.lattices:
        lattice = hull.lattices.span
        is_integral = all(lattice.holds(lattice.basis[:, image]).all() for image in found.on_sets)
    return Group(f"Ambient(from {source})", found.order, is_integral, actions, rows)


def _of_input(hull: Hull) -> Group:
    """The linear maps that permute the input vectors, modulo the lines or equations."""
    source, rows, two_sided = _input_vectors(hull)
    if source == "generators":
        vectors, colours = rows, _colours(hull, rows)
    else:
        fixed = _fixed_forms(hull)
        vectors, colours = Matrix.stack(rows, fixed), [0] * len(rows) + [1, 2][: len(fixed)]
    if hull.problem.is_algebraic:
        vectors = vectors @ elimination.kernel(two_sided).transposed()
    elif source == "generators" and hull.cone.sublattice:
        vectors = vectors @ hull.cone.sublattice.quotient(cleared(two_sided)).projection
    else:
        vectors = vectors.times(hull.cone.lattice.cut(cleared(two_sided)).basis.T)
    found = search.of_vectors(vectors, colours)
    is_integral = None
    if not hull.problem.is_algebraic:
        is_integral = search.of_vectors(vectors, colours, integral=True).order == found.order
    actions = [Action(f"input {source}", found.on_points[:, : len(rows)])]
    return Group(f"Input(from {source})", found.order, is_integral, actions, rows)
