"""Gathers the matrices of a file by what they are for: scaled, and of the embedding dimension."""

from __future__ import annotations

import numpy as np

from ...engine.cones.descriptions import System
from ...engine.linear.forms import cleared, unit_form, with_column
from ...engine.linear.matrix import Matrix
from ...engine.numbers import integers
from . import vocabulary
from .parser import InputFile

RAYS = ("cone", "cone_and_lattice", "polytope", "rees_algebra", "extreme_rays")
VERTICES = ("vertices", "polyhedron")
LINES = ("subspace", "maximal_subspace")
INEQUALITIES = ("inequalities", "inhom_inequalities", "strict_inequalities")
EQUATIONS = ("equations", "inhom_equations")
EXCLUDED = ("excluded_faces", "inhom_excluded_faces")
ADDED_RAYS = ("add_cone", "add_vertices")
ADDED_INEQUALITIES = ("add_inequalities", "add_inhom_inequalities")
ADDED_EQUATIONS = ("add_equations", "add_inhom_equations")
LATTICES = ("lattice", "cone_and_lattice", "saturation", "generated_lattice", "rational_lattice")
OFFSETS = ("offset", "rational_offset")

_GENERATORS = (*RAYS, *VERTICES, *LINES)
_FRACTIONAL = ("rational_lattice", "rational_offset")
_GRADINGS = ("grading", "total_degree")
_AFFINE = sorted(vocabulary.INHOMOGENEOUS)
_ALL = sorted({*vocabulary.EXTRA_COLUMNS, *vocabulary.MODIFIERS})

#: a file may not have a word of each side
_RIVALS = [
    (_AFFINE, ["dehomogenization"]),
    (["polytope", "rees_algebra"], [*_AFFINE, "dehomogenization"]),
    (["polytope"], ["total_degree", "rees_algebra"]),
    (["grading"], ["total_degree"]),
    (["nonnegative"], ["no_pos_orth_def"]),
    ([*ADDED_RAYS, "add_subspace"], [*ADDED_INEQUALITIES, *ADDED_EQUATIONS]),
    *(([name], LATTICES[:k]) for k, name in enumerate(LATTICES)),
    (_FRACTIONAL, sorted(vocabulary.INTEGRAL | vocabulary.STRICT | {"saturation", "polytope"})),
    (["scale"], sorted(vocabulary.RATIONAL - vocabulary.STRICT | {"generated_lattice"})),
    (
        ["open_facets"],
        [w for w in _ALL if w not in ("open_facets", "cone", "vertices", *_GRADINGS)],
    ),
    (
        ["normal_toric_ideal"],
        [w for w in (*_ALL, "polynomial") if w not in ("normal_toric_ideal", *_GRADINGS)],
    ),
]


class Blocks:
    def __init__(self, file: InputFile) -> None:
        self.file, self.field, self.dim = file, file.numbers.field, file.dim
        self.is_affine = file.dim > file.amb_space
        for these, those in _RIVALS:
            self._forbid(self.given(*these), self.given(*those))
        #: for a rational lattice, the least factors of the coordinates that make it integral
        self.axes = None
        if fractional := [file.matrices[name] for name in self.given(*_FRACTIONAL)]:
            denominators = Matrix.stack(*fractional).transposed().reduced().denominators
            self.axes = Matrix.from_integers(self.field, denominators[None])

    def given(self, *names: str) -> list[str]:
        return [name for name in names if name in self.file]

    def _forbid(self, these: list[str], those: list[str]) -> None:
        if these and those:
            first, second = sorted((these[0], those[0]), key=self.file.places.__getitem__)
            raise self.file.error(second, f"expected only one of {first} and {second}")

    def generators(self) -> System | None:
        """``None`` if the file has none, so that its constraints cut all of space."""
        rays = self.rows(*RAYS, *VERTICES)
        if "rees_algebra" in self.file:
            rays = Matrix.stack(Matrix.identity(self.field, self.dim)[:-1], rays)
        system = System(rays, self.rows(*LINES))
        if system and self.is_affine and not len(self.rows(*VERTICES)):
            return system.joined(System.of(unit_form(self.field, self.dim)))
        # Empty matrices of generators count only where the file gives nothing else.
        alone = self.given(*_GENERATORS) and self.file.matrices.keys() <= {*_GENERATORS}
        return system if system or alone or "extreme_rays" in self.file else None

    def constraints(self, may_imply_orthant: bool) -> System:
        signs = self._signs()
        inequalities = [self.rows(*INEQUALITIES), signs, self.rows(*EXCLUDED)]
        if "extreme_rays" not in self.file:
            inequalities.append(self.rows("support_hyperplanes"))
        bounding = self.given(*INEQUALITIES, *EXCLUDED, "support_hyperplanes", "no_pos_orth_def")
        if "nonnegative" in self.file or (may_imply_orthant and not bounding and not len(signs)):
            inequalities.append(Matrix.identity(self.field, self.dim)[: self.file.amb_space])
        if (level := self.dehomogenization()) is not None:
            inequalities.append(level)
        return System(Matrix.stack(*inequalities), self.rows(*EQUATIONS))

    def lattice_generators(self) -> Matrix:
        """An affine lattice is spanned by its directions and by its offset, by default 0."""
        rows = self.rows(*LATTICES, *OFFSETS)
        if "cone_and_lattice" in self.file:
            rows = Matrix.stack(rows, self.rows("subspace"))
        if len(rows) and self.is_affine and not self.given(*OFFSETS):
            rows = Matrix.stack(rows, unit_form(self.field, self.dim))
        return rows

    def congruences(self) -> integers.Integers:
        """The forms, each followed by its modulus."""
        blocks = [np.zeros((0, self.dim + 1), dtype=np.int64)]
        for name in self.given(*sorted(vocabulary.CONGRUENCES)):
            rows = cleared(self.file.matrices[name])
            blocks.append(np.insert(rows, -1, 0, axis=1) if rows.shape[1] == self.dim else rows)
        return np.concatenate(blocks)

    def dehomogenization(self) -> Matrix | None:
        if self.is_affine:
            return unit_form(self.field, self.dim)
        return self.rows("dehomogenization") if "dehomogenization" in self.file else None

    def grading(self) -> Matrix | None:
        if "polytope" in self.file:
            last = unit_form(self.field, self.dim)
            if self.file.matrices.get("grading", last) != last:
                self._forbid(["polytope"], ["grading"])
            return last
        if "total_degree" in self.file:
            ones = Matrix.from_integers(self.field, np.ones((1, self.file.amb_space), np.int64))
            return self._homogenized(
                "grading", self._scaled("grading", ones) if self.axes else ones
            )
        return self.rows("grading") if "grading" in self.file else None

    def _signs(self) -> Matrix:
        blocks = [self.rows()]
        for name in self.given("signs", "strict_signs"):
            signs = self.file.matrices[name].signs()[0]
            rows = Matrix.from_integers(self.field, np.diag(signs)[signs != 0])
            blocks.append(self._homogenized(name, rows))
        return Matrix.stack(*blocks)

    def rows(self, *names: str) -> Matrix:
        """The rows of these input types, scaled, and of the full length."""
        blocks = [Matrix.zero(self.field, 0, self.dim)]
        for name in self.given(*names):
            blocks.append(self._homogenized(name, self._scaled(name, self.file.matrices[name])))
        return Matrix.stack(*blocks)

    def _homogenized(self, name: str, rows: Matrix) -> Matrix:
        if rows.n_columns == self.dim:
            return rows
        is_point = name in ("polytope", "rees_algebra", *OFFSETS)
        return with_column(rows, 1 if is_point else -(name in vocabulary.STRICT))

    def _scaled(self, name: str, rows: Matrix) -> Matrix:
        """As in Normaliz, additions are taken to be in the new coordinates already."""
        scale = self.file.matrices.get("scale", self.axes)
        if scale is None or name.startswith("add_"):
            return rows
        factors = [x or self.field.one for x in scale.rows()[0]]
        if name not in (*_GENERATORS, *LATTICES, *OFFSETS):
            factors = [factor.inverse() for factor in factors]
        diagonal = np.diag(np.arange(1, rows.n_columns + 1))
        table = [self.field.zero, *factors, self.field.one]
        return rows @ Matrix.from_table(self.field, table, diagonal)
