"""What an input file means: generators and constraints of one cone, in Normaliz's coordinates.

Inhomogeneous input gets one more coordinate, the last, and stands for the section of the cone
on which that coordinate is 1.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..engine.cones import cuts
from ..engine.cones.cone import Cone
from ..engine.cones.descriptions import System
from ..engine.linear.forms import unit_form, with_column
from ..engine.linear.matrix import Matrix
from .reading import vocabulary
from .reading.numerals import NamedField
from .reading.parser import InputFile

_RAYS = ("cone", "polytope", "vertices", "extreme_rays")
_LINES = ("subspace", "maximal_subspace")
_INEQUALITIES = ("inequalities", "inhom_inequalities", "strict_inequalities")
_EXCLUDED = ("excluded_faces", "inhom_excluded_faces")
_ADDED_RAYS = ("add_cone", "add_vertices")
_ADDED_INEQUALITIES = ("add_inequalities", "add_inhom_inequalities")
_ADDED_EQUATIONS = ("add_equations", "add_inhom_equations")
_EQUATIONS = ("equations", "inhom_equations", *_ADDED_EQUATIONS)


@dataclass(frozen=True)
class Problem:
    """The cone has the file's grading, and its dehomogenization as the level."""

    numbers: NamedField
    cone: Cone
    original_generators: System | None  # unless constraints cut some of them off
    constraints: System
    excluded: Matrix  # the forms of the faces that a semi-open polyhedron lacks

    @property
    def is_algebraic(self) -> bool:
        """Whether the file names a field, which changes Normaliz's wording and norming."""
        return bool(self.numbers.letter)

    def derived(self, cone: Cone) -> Problem:
        """The problem of another cone, as if a file gave just its generators."""
        assert cone.given_generators is not None
        nothing = Matrix.zero(cone.field, 0, cone.ambient_dim)
        return Problem(self.numbers, cone, cone.given_generators, System.of(nothing), nothing)


def problem_of(file: InputFile) -> Problem:
    """Raise ``InputError`` if the file contradicts itself."""
    problem = _Interpreter(file).problem()
    cone = problem.cone
    if cone.grading is not None and cone.level is None:
        generators = cuts.minimal_generators(cone)
        if not cuts.satisfy(generators, System.of(cone.grading), strictly=True):
            word = next(word for word in ("grading", "total_degree", "polytope") if word in file)
            raise file.error(word, "expected a grading that is positive on the extreme rays, "
                             "and zero on the maximal subspace")  # fmt: skip
    return problem


def _intersection(
    generators: System | None, constraints: System, spanned: Cone | None = None
) -> tuple[Cone, System | None]:
    """The cone, and the generators if they are still its own. ``None`` stands for all of space."""
    if generators is None:
        return Cone.from_constraints(*constraints), None
    spanned = spanned or Cone.from_generators(*generators)
    if cuts.satisfy(generators, constraints):
        return spanned, generators
    return cuts.cut(spanned, constraints), None


class _Interpreter:
    def __init__(self, file: InputFile) -> None:
        self.file = file
        self.field = file.numbers.field
        self.affine = self._given(*sorted(vocabulary.INHOMOGENEOUS | vocabulary.STRICT))
        self.dim = file.amb_space + bool(self.affine)

    def _given(self, *names: str) -> list[str]:
        return [name for name in names if name in self.file]

    def _forbid(self, these: list[str], those: list[str]) -> None:
        if these and those:
            first, second = sorted((these[0], those[0]), key=self.file.places.__getitem__)
            raise self.file.error(second, f"expected only one of {first} and {second}")

    def problem(self) -> Problem:
        given = self._given
        self._forbid(self.affine, given("dehomogenization"))
        self._forbid(given("polytope"), self.affine + given("dehomogenization", "total_degree"))
        self._forbid(given("grading"), given("total_degree"))
        self._forbid(given("nonnegative"), given("no_pos_orth_def"))
        self._forbid(
            given(*_ADDED_RAYS, "add_subspace"), given(*_ADDED_INEQUALITIES, *_ADDED_EQUATIONS)
        )
        dehomogenization = self._dehomogenization()
        generators, spanned = self._generators(), None
        excluded = self._rows(*_EXCLUDED)
        inequalities = [self._rows(*_INEQUALITIES), self._signs(), excluded]
        if not given("extreme_rays"):
            inequalities.append(self._rows("support_hyperplanes"))
        elif generators is not None and given("support_hyperplanes"):
            spanned = self._checked(generators)
        if "nonnegative" in self.file or (generators is None and self._implies_orthant()):
            inequalities.append(Matrix.identity(self.field, self.dim)[: self.file.amb_space])
        if dehomogenization is not None:
            inequalities.append(dehomogenization)
        inequalities.append(self._rows(*_ADDED_INEQUALITIES))
        constraints = System(Matrix.stack(*inequalities), self._rows(*_EQUATIONS))
        grading = self._grading()
        cone, generators = _intersection(generators, constraints, spanned)
        if added := System(self._rows(*_ADDED_RAYS), self._rows("add_subspace")):
            generators = (generators or cuts.minimal_generators(cone)).joined(added)
            half_space = [] if dehomogenization is None else [dehomogenization]
            constraints = System.of(Matrix.stack(excluded, *half_space))
            cone, generators = _intersection(generators, constraints)
        cone = replace(cone, grading=grading, level=dehomogenization)
        return Problem(self.file.numbers, cone, generators, constraints, excluded)

    def _implies_orthant(self) -> bool:
        words = (*_INEQUALITIES, *_EXCLUDED, "support_hyperplanes", "no_pos_orth_def")
        return not self._given(*words) and not len(self._signs())

    def _generators(self) -> System | None:
        system = System(self._rows(*_RAYS), self._rows(*_LINES))
        if system and self.affine and not len(self._rows("vertices")):
            origin = unit_form(self.field, self.dim)
            return System(Matrix.stack(system.one_sided, origin), system.two_sided)
        # Empty matrices of generators count only where the file gives nothing else.
        alone = self._given(*_RAYS, *_LINES) and self.file.matrices.keys() <= {*_RAYS, *_LINES}
        return system if system or alone or "extreme_rays" in self.file else None

    def _dehomogenization(self) -> Matrix | None:
        if self.affine:
            return unit_form(self.field, self.dim)
        return self._rows("dehomogenization") if "dehomogenization" in self.file else None

    def _grading(self) -> Matrix | None:
        if "polytope" in self.file:
            last = unit_form(self.field, self.dim)
            if self.file.matrices.get("grading", last) != last:
                self._forbid(["polytope"], ["grading"])
            return last
        if "total_degree" in self.file:
            ones = np.ones((1, self.file.amb_space), dtype=np.int64)
            return self._homogenized("grading", Matrix.from_integers(self.field, ones))
        return self._rows("grading") if "grading" in self.file else None

    def _signs(self) -> Matrix:
        blocks = [self._rows()]
        for name in self._given("signs", "strict_signs"):
            signs = self.file.matrices[name].signs()[0]
            rows = Matrix.from_integers(self.field, np.diag(signs)[signs != 0])
            blocks.append(self._homogenized(name, rows))
        return Matrix.stack(*blocks)

    def _rows(self, *names: str) -> Matrix:
        """The rows of these input types, scaled, and of the full length."""
        blocks = [Matrix.zero(self.field, 0, self.dim)]
        for name in self._given(*names):
            blocks.append(self._homogenized(name, self._scaled(name, self.file.matrices[name])))
        return Matrix.stack(*blocks)

    def _homogenized(self, name: str, rows: Matrix) -> Matrix:
        if rows.n_columns == self.dim:
            return rows
        return with_column(rows, 1 if name == "polytope" else -(name in vocabulary.STRICT))

    def _scaled(self, name: str, rows: Matrix) -> Matrix:
        """As in Normaliz, additions are taken to be in the new coordinates already."""
        if "scale" not in self.file or name.startswith("add_"):
            return rows
        factors = [x or self.field.one for x in self.file.matrices["scale"].rows()[0]]
        if name not in (*_RAYS, *_LINES):
            factors = [factor.inverse() for factor in factors]
        size = rows.n_columns
        diagonal = np.diag(np.arange(1, size + 1))
        table = [self.field.zero, *factors, self.field.one]
        return rows @ Matrix.from_table(self.field, table, diagonal)

    def _checked(self, generators: System) -> Cone:
        """Normaliz trusts precomputed data. We take the generators, and check the hyperplanes."""
        cone, supports = Cone.from_generators(*generators), self._rows("support_hyperplanes")
        if (at_infinity := self._dehomogenization()) is not None:
            supports = Matrix.stack(supports, at_infinity)
        if not cuts.has_supports(cone, supports):
            message = "expected the support hyperplanes of the cone that extreme_rays generates"
            raise self.file.error("support_hyperplanes", message)
        return cone
