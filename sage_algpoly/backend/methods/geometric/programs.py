"""Linear programs over a polyhedron."""

from __future__ import annotations

from typing import Any

from sage.geometry.polyhedron.base import Polyhedron_base

from ...ring_changes import RingChanges
from ...rings import algebraic_reals, is_ordered, is_served


class Programs(RingChanges):
    def to_linear_program(
        self, solver: Any = None, return_variable: bool = False, base_ring: Any = None
    ) -> Any:
        """Return a ``MixedIntegerLinearProgram`` whose feasible set is this polyhedron.

        INPUT:

        - ``solver`` -- (optional) :class:`sage_algpoly.LinearSolver`, or one of Sage's. The
          default is Sage's choice, but ours over a ring that Sage cannot order.
        - ``return_variable`` -- boolean (default: ``False``); whether to return the variable too
        - ``base_ring`` -- (optional) the ring of the program; by default that of the polyhedron

        EXAMPLES::

            sage: import sage_algpoly
            sage: P = polytopes.icosahedron(backend='algpoly')
            sage: p, x = P.to_linear_program(sage_algpoly.LinearSolver, return_variable=True)
            sage: p.set_objective(x[0] + x[1] + x[2])
            sage: p.solve()
            1/4*sqrt5 + 3/4

        A cyclotomic field has no order in Sage::

            sage: z = CyclotomicField(5).gen(); w = z + 1/z
            sage: P = Polyhedron([(0, 0), (w, 0), (0, 1), (w, 1)], backend='algpoly')
            sage: p, x = P.to_linear_program(return_variable=True)
            sage: p.set_objective(x[0] + x[1])
            sage: p.solve() == 1 + w
            True
        """
        from ...linear_solver import LinearSolver

        ring = self.base_ring() if base_ring is None else base_ring
        if is_served(ring) and not is_ordered(ring):
            solver = LinearSolver if solver is None else solver
            ring = ring if solver is LinearSolver else algebraic_reals()
            source = self._over_the_reals
        else:
            source = self._ordered
        return Polyhedron_base.to_linear_program(source, solver, return_variable, ring)
