"""A cone as Normaliz presents it: each row normed, and the rows sorted.

Rational input has primitive integer rows, and bases of lattices. Over a number field a vertex
has the level 1, any other row ends in 1 or -1, and bases are reduced echelon forms.
"""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..engine.cones import cuts, sections
from ..engine.cones.cone import Cone
from ..engine.cones.lattice_data import LatticeData
from ..engine.cones.polyhedron import Polyhedron
from ..engine.linear import elimination, lattices, norming, ordering
from ..engine.linear.forms import by_form, by_last_entry, cleared, divided, side_by_side, values
from ..engine.linear.incidence import Incidence
from ..engine.linear.matrix import Matrix
from ..engine.numbers.integers import Integers
from .problem import Problem
from .writing.notation import Notation


class Hull:
    """Both descriptions of a problem's cone. ``generators`` has the vertices, then the rays.

    Only inhomogeneous input has vertices. As in Normaliz, an integral grading is divided by its
    greatest common divisor on the lattice of the cone, unless ``keep_grading`` is set. ``cone``
    has the quotient as its grading.
    """

    def __init__(self, problem: Problem, keep_grading: bool = False) -> None:
        self.problem, cone = problem, problem.cone
        self._incidence = cone.incidence  # first, as the rest would take linear programs without it
        self.field, self.dim, self.rank = cone.field, cone.ambient_dim, cone.dim
        self.notation = Notation(problem.numbers.letter)
        self.is_homogeneous = cone.level is None
        self.is_zero = not cone.rays  # modulo its lines, the cone is a point
        self.lattices = None if problem.is_algebraic else LatticeData(cone)
        self.grading, self.grading_denominator = self._grading(keep_grading)
        if self.grading is not None:
            cone = replace(cone, grading=divided(self.grading, self.grading_denominator))
        self.cone, self.level = cone, cone.level or cone.grading

        rays, supports = self.primitive(cone.rays.matrix), cone.supports.matrix
        is_vertex = np.zeros(len(rays), dtype=bool) if cone.level is None else cone.is_vertex()
        self.n_vertices = int(is_vertex.sum())
        if cone.level is not None and self.n_vertices:
            # The facet at infinity is named by its own form, not by one that agrees on the cone.
            choice, finite = np.full(len(supports), len(supports)), cone.finite_supports()
            choice[finite] = finite
            supports = Matrix.stack(supports, cone.level)[choice]
        if problem.is_algebraic:
            rays = self.normed_generators(rays)
        supports = self._normed_supports(supports)
        self._ray_order = np.lexsort([ordering.ranks(self._sort_keys(rays)), ~is_vertex])
        self._support_order = ordering.lexicographic(supports)
        self.generators, self.supports = rays[self._ray_order], supports[self._support_order]
        self.vertices = self.generators[: self.n_vertices]
        self.rays = self.generators[self.n_vertices :]

    def _grading(self, keep: bool) -> tuple[Matrix | None, int]:
        """The form that is printed, and its denominator."""
        cone, lattices = self.problem.cone, self.lattices
        grading, denominator = cone.grading, 1
        if not lattices:
            return grading, 1
        if grading is None:
            grading, keep = lattices.implicit_grading() if cone.level is None else None, False
            if grading is None and self.is_zero:
                grading = Matrix.zero(self.field, 1, self.dim)
        elif cone.sublattice or self.problem.axes:  # it may have fractions that the file has not
            denominator = int(grading.reduced().denominators[0])
            grading = Matrix.from_integers(self.field, cleared(grading))
        if grading is None or keep or cone.level is not None:
            return grading, denominator
        return grading, lattices.divisor(grading)

    def primitive(self, rays: Matrix) -> Matrix:
        """For rational input, rays become primitive in the lattice modulo the lines."""
        return self.lattices.primitive(rays) if self.lattices else rays

    def normed_generators(self, rows: Matrix) -> Matrix:
        """Vectors of the cone, as they are printed."""
        if self.lattices:
            return self.primitive(rows)
        if self.level is None:
            return by_last_entry(rows)
        finite = values(rows, self.level).support()[:, 0]
        both = Matrix.stack(by_form(rows[finite], self.level), by_last_entry(rows[~finite]))
        return both[np.argsort(np.argsort(~finite, kind="stable"))]

    def _normed_supports(self, rows: Matrix) -> Matrix:
        """Normaliz clears the denominators of given inequalities if it changed coordinates."""
        changed = self.cone.equations or self.cone.lines
        if self.problem.is_algebraic and not (changed and self.problem.generators is None):
            return by_last_entry(rows)
        return norming.normed(rows)

    def listed(self, points: Integers) -> Matrix:
        """Lattice points as they are printed: reduced by the lines, and by ascending degree."""
        assert self.lattices
        rows = self.lattices.representatives(Matrix.from_integers(self.field, points))
        keys = rows if self.grading is None else side_by_side(values(rows, self.grading), rows)
        return rows[ordering.lexicographic(keys)]

    def _sort_keys(self, rays: Matrix) -> Matrix:
        if self.is_homogeneous and self.level is not None and self.lattices:
            return side_by_side(values(rays, self.level), rays)
        return rays

    @cached_property
    def equations(self) -> Matrix:
        rows = self.cone.equations.matrix
        if self.lattices and len(rows):
            return Matrix.from_integers(self.field, lattices.integer_kernel(cleared(self.basis)))
        return elimination.echelon(rows)[0]

    @cached_property
    def lines(self) -> Matrix:
        if self.lattices:
            return Matrix.from_integers(self.field, self.lattices.units.basis)
        return elimination.echelon(self.cone.lines.matrix)[0]

    @cached_property
    def basis(self) -> Matrix:
        """A basis of the space, or of the lattice, that the cone generates."""
        if self.lattices:
            return Matrix.from_integers(self.field, self.lattices.span.basis)
        return elimination.echelon(elimination.kernel(self.equations))[0]

    @cached_property
    def congruences(self) -> Matrix:
        """Each row ends in its modulus. With the equations, they describe that lattice."""
        if not self.lattices or self.cone.sublattice is None:
            return Matrix.zero(self.field, 0, self.dim + 1)
        return Matrix.from_integers(self.field, self.lattices.span.congruences())

    @cached_property
    def external_index(self) -> int:
        """Of that lattice, in all integer vectors of its span."""
        return self.lattices.span.index() if self.lattices and self.cone.sublattice else 1

    @cached_property
    def internal_index(self) -> int | None:
        """Of the group of the original monoid, in that lattice."""
        monoid = self.problem.monoid
        return self.lattices.index_of(monoid) if self.lattices and monoid is not None else None

    @cached_property
    def recession_rank(self) -> int:
        return sections.recession_rank(self.cone)

    @cached_property
    def incidence(self) -> Incidence:
        """For each support hyperplane, the generators on it."""
        return self._incidence.take(self._support_order).restricted(self._ray_order)

    @cached_property
    def as_printed(self) -> Cone:
        """The cone with the printed rows, in their order, and with no form."""
        rows = [self.generators, self.lines, self.supports, self.equations]
        return replace(sections.described(rows, self.incidence), sublattice=self.cone.sublattice)

    @cached_property
    def levelled(self) -> Cone:
        """The same with a level: the dehomogenization, or else the grading."""
        if self.level is None:
            found = "" if self.problem.is_algebraic else ", and no implicit grading was found"
            raise ValueError(f"it needs a grading or inhomogeneous input{found}")
        return replace(self.as_printed, level=self.level)

    @property
    def graded(self) -> Cone:
        if self.grading is None:
            found = ", and no implicit grading was found" * self.is_homogeneous
            raise ValueError(f"it needs a grading{found}")
        return self.cone

    @cached_property
    def has_integral_grading(self) -> bool:
        """Whether all lattice points have integers as degrees."""
        if not self.lattices or self.cone.grading is None:
            return False
        return bool((values(self.basis, self.cone.grading).reduced().denominators == 1).all())

    def degrees(self, points: Matrix) -> Integers:
        assert self.cone.grading is not None and self.has_integral_grading
        return cleared(values(points, self.cone.grading))[:, 0]

    @property
    def is_bounded(self) -> bool:
        """Whether the section at level 1 is. An empty one counts with its cone at infinity."""
        return not self.cone.lines and (self.is_homogeneous or not len(self.rays))

    @cached_property
    def polytope(self) -> Polyhedron:
        """The section at level 1, for the goals that need it to be bounded."""
        if not (polyhedron := sections.section(self.levelled)).is_bounded():
            raise ValueError("the polyhedron is unbounded")
        return polyhedron

    def modulo_lines(self, rows: Matrix) -> Matrix:
        """Vectors of the cone in coordinates of the quotient by its maximal subspace."""
        if self.lattices:
            return self.lattices.modulo_units(rows)
        return rows @ elimination.kernel(self.lines).transposed() if len(self.lines) else rows

    @cached_property
    def excluded(self) -> tuple[Matrix, NDArray[np.bool_]]:
        """The forms of the excluded faces, and whether each face is the whole cone.

        Unless one of them is, only the maximal faces are listed.
        """
        forms = self.problem.excluded
        maximal, whole = cuts.maximal_faces(self.cone, forms)
        return (forms, whole) if whole.any() else (forms[maximal], whole[maximal])
