"""The main output file: the summary, and then the matrices in Normaliz's order."""

from __future__ import annotations

from collections.abc import Iterator

from ...engine.linear import elimination, norming, ordering
from ...engine.linear.forms import by_form, by_last_entry
from ...engine.linear.matrix import Matrix
from .notation import Floats, Notation
from .summary import Summary

RULE = "*" * 71


class Report(Summary):
    def __iter__(self) -> Iterator[str]:
        yield "\n".join([*self.lines(), RULE, ""]) + "\n"
        if "NoMatricesOutput" not in self.words:
            for title, matrix, notation in self._matrices():
                yield title.format(len(matrix)) + ":\n"
                yield from notation.table(matrix)
                yield "\n"

    def _monoid(self) -> Iterator[tuple[str, Matrix]]:
        points, basis = self.findings.lattice_points, self.findings.hilbert_basis
        if points is not None:
            yield self.points, points
        if basis is not None and self.hull.is_homogeneous and self.hull.has_integral_grading:
            yield f"further {self.basis} of higher degree", basis[self.hull.degrees(basis) > 1]
        elif basis is not None:
            yield self.basis, basis
        if (closure := self.findings.ideal_closure) is not None:
            yield "generators of integral closure of the ideal", closure

    def _matrices(self) -> Iterator[tuple[str, Matrix, Notation]]:
        """Titles, with a gap for the number of rows; the rows; and how to write them."""
        hull, words, exact = self.hull, self.words, self.hull.notation
        if self.problem.is_toric_ring and self.problem.generators is not None:
            yield "{} original generators", self.problem.generators.one_sided, exact
        if "NoHilbertBasisOutput" not in words:
            yield from (("{} " + title, rows, exact) for title, rows in self._monoid())
        if "NoExtRaysOutput" not in words:
            if not hull.is_homogeneous:
                yield "{} vertices of polyhedron", *self._points(hull.vertices)
            rays = self._points(hull.rays) if hull.is_homogeneous else (hull.rays, exact)
            yield "{} " + self.rays, *rays
        if len(hull.lines):
            yield "{} basis elements of maximal subspace", hull.lines, exact
        if (generators := self.findings.over_original_monoid) is not None:
            yield "{} module generators over original monoid", generators, exact
        if "NoSuppHypsOutput" not in words:
            if "SuppHypsFloat" in words:
                yield "{} " + self.supports, by_last_entry(hull.supports), Floats("")
            else:
                yield "{} " + self.supports, hull.supports, exact
        if len(hull.equations):
            yield "{} equations", hull.equations, exact
        if len(hull.congruences):
            yield "{} congruences", hull.congruences, exact
        if len(hull.equations) or len(hull.congruences):
            space = "space" if self.problem.is_algebraic else "lattice"
            yield "{} basis elements of generated  " + space, hull.basis, exact
        if len(self.problem.excluded):
            yield "{} excluded faces", self._excluded_faces(), exact
        if "ExtremeRaysFloat" in words:
            yield "floating point values of the rays", by_last_entry(hull.rays), Floats("")

    def _points(self, rows: Matrix) -> tuple[Matrix, Notation]:
        level = self.hull.level
        if "VerticesFloat" not in self.words:
            return rows, self.hull.notation
        return by_last_entry(rows) if level is None else by_form(rows, level), Floats("")

    def _excluded_faces(self) -> Matrix:
        """Their forms, restricted to the space of the cone: one that vanishes on it is zero."""
        hull = self.hull
        basis, pivots = elimination.echelon(hull.basis)
        forms = hull.excluded[0] @ basis.transposed()
        forms = norming.normed(forms @ Matrix.identity(hull.field, hull.dim)[pivots])
        return forms[ordering.lexicographic(forms)]
