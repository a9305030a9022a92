"""A cone as Normaliz presents it: each row normed, and the rows sorted.

Rational input has primitive integer rows, and bases of lattices. Over a number field a vertex
has the level 1, any other row ends in 1 or -1, and bases are reduced echelon forms.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...engine.cones.cone import Cone
from ...engine.cones.descriptions import Known
from ...engine.cones.polyhedron import Polyhedron
from ...engine.linear import elimination, norming, ordering
from ...engine.linear.incidence import Incidence
from ...engine.linear.matrix import Matrix
from ...engine.linear.products import zero_products
from ...engine.linear.rows import Rows
from ..forms import by_form, by_last_entry, side_by_side, values
from ..problem import Problem, System
from ..writing.notation import Notation
from . import lattices, sections


class Hull:
    """Both descriptions of a problem's cone. ``generators`` has the vertices, then the rays.

    Only inhomogeneous input has vertices. As in Normaliz, an integral grading is divided by its
    greatest common divisor on the lattice of the cone, unless ``keep_grading`` is set.
    """

    def __init__(self, problem: Problem, cone: Cone, keep_grading: bool = False) -> None:
        self.problem = problem
        self.field = problem.field
        self.notation = Notation(problem.numbers.letter)
        self.is_homogeneous = problem.dehomogenization is None
        self.equations = self._basis(cone.equations.matrix)
        self.lines = self._basis(cone.lines.matrix)
        self.rank = problem.dim - len(self.equations)

        rays = self.primitive(cone.rays.matrix)
        self.grading = problem.grading
        self.grading_denominator = 1
        if self.is_homogeneous and not problem.is_algebraic:
            if self.grading is None:
                self.grading = lattices.implicit_grading(rays, self.lines)
            elif not keep_grading:
                self.grading_denominator = self._content(self.grading)
        self.level = self._level()

        is_vertex = np.zeros(len(rays), dtype=bool)
        if problem.dehomogenization is not None:
            is_vertex = values(rays, problem.dehomogenization).support()[:, 0]
        self.n_vertices = int(is_vertex.sum())
        supports = cone.supports.matrix
        if problem.dehomogenization is not None and self.n_vertices:
            # The facet at infinity is named by its own form, not by one that agrees on the cone.
            is_finite = cone.incidence.restricted(np.flatnonzero(is_vertex)).sizes() > 0
            choice = np.where(is_finite, np.arange(len(supports)), len(supports))
            supports = Matrix.stack(supports, problem.dehomogenization)[choice]
        rays, supports = self.normed_generators(rays), self._normed_supports(supports)
        ray_order = np.lexsort([ordering.ranks(self._sort_keys(rays)), ~is_vertex])
        support_order = ordering.lexicographic(supports)
        self.generators, self.supports = rays[ray_order], supports[support_order]
        self._unsorted = cone.incidence, support_order, ray_order

    def _basis(self, rows: Matrix) -> Matrix:
        if self.problem.is_algebraic or not len(rows):
            return elimination.echelon(rows)[0]
        return lattices.kernel(lattices.kernel(rows))

    def primitive(self, rays: Matrix) -> Matrix:
        """For rational input, rays become primitive in the lattice modulo the lines."""
        if self.problem.is_algebraic:
            return rays
        if len(self.lines):
            projection, lift = lattices.quotient(self.lines)
            rays = rays @ projection @ lift
        return rays.primitive()

    def _content(self, form: Matrix) -> int:
        degrees = values(self.basis, form).reduced()
        if (degrees.denominators != 1).any():
            return 1
        return math.gcd(*degrees.numerators[:, 0, 0].tolist()) or 1

    def _level(self) -> Matrix | None:
        if not self.is_homogeneous or self.grading is None:
            return self.problem.dehomogenization
        divisor = self.field(self.grading_denominator)
        return Matrix.from_rows(self.field, [[divisor.inverse()]], 1) @ self.grading

    def normed_generators(self, rows: Matrix) -> Matrix:
        """Vectors of the cone, as they are printed."""
        if not self.problem.is_algebraic:
            return rows.primitive()
        if self.level is None:
            return by_last_entry(rows)
        finite = values(rows, self.level).support()[:, 0]
        both = Matrix.stack(by_form(rows[finite], self.level), by_last_entry(rows[~finite]))
        return both[np.argsort(np.argsort(~finite, kind="stable"))]

    def _normed_supports(self, rows: Matrix) -> Matrix:
        """Normaliz clears the denominators of given inequalities if it changed coordinates."""
        changed = len(self.equations) or len(self.lines)
        if self.problem.is_algebraic and not (changed and self.problem.original_generators is None):
            return by_last_entry(rows)
        return norming.normed(rows)

    def _sort_keys(self, rays: Matrix) -> Matrix:
        if self.is_homogeneous and self.level is not None and not self.problem.is_algebraic:
            return side_by_side(values(rays, self.level), rays)
        return rays

    @property
    def vertices(self) -> Matrix:
        return self.generators[: self.n_vertices]

    @property
    def rays(self) -> Matrix:
        return self.generators[self.n_vertices :]

    @cached_property
    def basis(self) -> Matrix:
        """A basis of the space, or of the lattice, that the cone generates."""
        if self.problem.is_algebraic:
            return elimination.echelon(elimination.kernel(self.equations))[0]
        return lattices.kernel(self.equations)

    @cached_property
    def incidence(self) -> Incidence:
        """For each support hyperplane, the generators on it."""
        incidence, support_order, ray_order = self._unsorted
        return incidence.take(support_order).restricted(ray_order)

    @cached_property
    def polyhedron(self) -> Polyhedron:
        """The section of the cone at level 1."""
        if self.level is None:
            found = "" if self.problem.is_algebraic else ", and no implicit grading was found"
            raise ValueError(f"it needs a grading or inhomogeneous input{found}")
        rows = (self.generators, self.lines, self.supports, self.equations)
        rays, lines, supports, equations = map(Rows.known, rows)
        known = Known((rays, lines), (supports, equations), lambda: self.incidence)
        return sections.section(Cone(known), self.level)

    @property
    def polytope(self) -> Polyhedron:
        """The same, for the goals that need it to be bounded."""
        if not self.polyhedron.is_bounded():
            raise ValueError("the polyhedron is unbounded")
        return self.polyhedron

    @cached_property
    def pointed(self) -> tuple[Hull, Matrix]:
        """The hull modulo its lines, and the matrix that lifts its lattice points back.

        Normaliz takes multiplicities and lattice points there, for rational input alone.
        """
        if self.problem.is_algebraic or not len(self.lines) or self.level is None:
            return self, Matrix.identity(self.field, self.problem.dim)
        projection, lift = lattices.quotient(self.lines)
        rays, level = self.generators @ projection, self.level @ lift.transposed()
        problem = self.problem.spanned_by(System(rays, rays[:0]))
        problem = replace(problem, grading=None, dehomogenization=level)
        return Hull(problem, problem.cone()), lift

    def modulo_lines(self, rows: Matrix) -> Matrix:
        """Vectors of the cone in coordinates of the quotient by its maximal subspace."""
        if not len(self.lines):
            return rows
        if self.problem.is_algebraic:
            return rows @ elimination.kernel(self.lines).transposed()
        return rows @ lattices.quotient(self.lines)[0]

    @cached_property
    def excluded(self) -> tuple[Matrix, NDArray[np.bool_]]:
        """The forms of the excluded faces, and whether each face is the whole cone.

        Unless one of them is, only the maximal faces are listed.
        """
        forms = self.problem.excluded
        on_faces = zero_products(forms, self.generators)
        whole = on_faces.sizes() == len(self.generators)
        faces = list(map(frozenset, on_faces))
        listed = [
            k
            for k, face in enumerate(faces)
            if whole.any() or not (face in faces[:k] or any(face < other for other in faces))
        ]
        return forms[listed], whole[listed]
