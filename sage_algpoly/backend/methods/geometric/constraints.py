"""What is made of the constraints and the vertices as rows: slacks, Gale duals, deformations."""

from __future__ import annotations

from typing import Any

from sage.geometry.polyhedron.base import Polyhedron_base
from sage.matrix.constructor import matrix
from sage.misc.cachefunc import cached_method
from sage.modules.free_module import FreeModule
from sage.rings.integer_ring import ZZ
from sage.rings.rational_field import QQ

from ....engine.cones.deformations import deformation_cone
from ....engine.linear import elimination
from ....engine.linear.matrix import Matrix
from ....engine.runtime import memory
from ....engine.runtime.workers import watched_spans
from ...numbers.embeddings import is_cyclotomic
from ...objects.collector import collector_paused, long_list
from .constructions import Constructions

ENTRIES_AT_ONCE = 1 << 16


class Constraints(Constructions):
    @cached_method
    def slack_matrix(self) -> Any:
        engine, ring = self._engine, self.base_ring()
        generators = Matrix.stack(engine.generators.matrix, engine.lines.matrix)
        constraints = Matrix.stack(engine.equations.matrix, engine.inequalities.matrix)
        rows, columns = len(generators), len(constraints)
        # Equal entries share their memory, but over QQ and cyclotomic fields each has its own.
        entry_bytes = 16 * (ring.degree() if is_cyclotomic(ring) else 1)
        memory.require(entry_bytes * rows * columns, f"a dense {rows} x {columns} matrix")
        with collector_paused():
            result = matrix(ring, rows, columns)
            forms = constraints.transposed()
            for span in watched_spans(rows if columns else 0, ENTRIES_AT_ONCE // (columns or 1)):
                for i, row in enumerate(self._rows(generators[span] @ forms), span.start):
                    result.set_row(i, row)
        result.set_immutable()
        return result

    @cached_method
    def gale_transform(self) -> tuple[Any, ...]:
        ring, size = self.base_ring(), int(self.n_vertices())
        is_rational = ring is ZZ or ring is QQ  # then Sage's basis is kept, an integral one
        entry_bytes = 128 if is_rational else 16
        memory.require(entry_bytes * size * size, f"{size} vectors of about as many entries")
        if is_rational or self.is_empty() or not self.is_compact():
            return Polyhedron_base.gale_transform.f(self)
        # The relations among the vertices have a basis with a unit vector in the free columns.
        form, pivots = elimination.echelon(self._engine.vertices.transposed())
        free = sorted(set(range(size)) - set(pivots))
        dependent = dict(zip(pivots, self._rows(-form.columns(free)), strict=True))
        space, zeros = FreeModule(ring, len(free)), [ring.zero()] * len(free)
        units = ([*zeros[:k], ring.one(), *zeros[k + 1 :]] for k in range(len(free)))
        with long_list() as vectors:
            for i in memory.watched(range(size)):
                entries = dependent[i] if i in dependent else next(units)
                vectors.append(space.element_class(space, entries, coerce=False, copy=False))
                vectors[-1].set_immutable()
            return tuple(vectors)

    def deformation_cone(self) -> Any:
        """Return the cone of the constant terms ``b`` for which the constraints ``A*x + b`` give a
        polyhedron whose normal fan is this one's, or coarser.

        The coordinates are in the order of ``Hrepresentation()``. The cone is made from its
        inequalities, one for each bounded edge. Its rays may be far too many to list.

        EXAMPLES::

            sage: import sage_algpoly
            sage: C = polytopes.icosahedron(backend='algpoly').deformation_cone()
            sage: C.n_rays(), C.n_lines(), C.backend()
            (1, 3, 'algpoly')
        """
        if self.is_empty():
            raise ValueError("the empty polyhedron has no normal fan, and so no deformation cone")
        engine, bridge = self._over(self.base_ring().fraction_field())
        return self._derived(deformation_cone(engine, self._edges_modulo_lines()), bridge)

    def hyperplane_arrangement(self) -> Any:
        """Its regions have this backend. It is over ``AA`` if Sage does not order the base ring."""
        if self.is_empty():
            raise ValueError("the equation -1 == 0 of the empty polyhedron is no hyperplane")
        arrangement = Polyhedron_base.hyperplane_arrangement(self._ordered)
        space = arrangement.parent()
        return space.element_class(space, arrangement.hyperplanes(), backend=self.backend())

    def boundary_complex(self) -> Any:
        from sage.topology.simplicial_complex import SimplicialComplex

        if not (self.is_compact() and self.is_simplicial()):
            return super().boundary_complex()  # which says what is wrong
        return SimplicialComplex(list(self._engine.incidence), maximality_check=False)

    def cdd_Hrepresentation(self) -> str:
        if self.n_Hrepresentation() or not QQ.has_coerce_map_from(self.base_ring()):
            return super().cdd_Hrepresentation()
        return _cdd_without_rows("H", self.ambient_dim())

    def cdd_Vrepresentation(self) -> str:
        if self.n_Vrepresentation() or not QQ.has_coerce_map_from(self.base_ring()):
            return super().cdd_Vrepresentation()
        return _cdd_without_rows("V", self.ambient_dim())

    def Hrepresentation_str(self, *args: Any, **kwds: Any) -> str:
        return super().Hrepresentation_str(*args, **kwds) if self.n_Hrepresentation() else ""


def _cdd_without_rows(kind: str, dim: int) -> str:
    """Sage reads the dimension from a row, and so fails if there is none."""
    return f"{kind}-representation\nbegin\n 0 {dim + 1} rational\nend\n"
