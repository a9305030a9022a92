"""Normal fans."""

from typing import Any

from ....engine.cones.fans import normal_cones
from ...ring_changes import RingChanges


class NormalFans(RingChanges):
    def normal_cones(self) -> Any:
        r"""
        Return the normal fan of this polyhedron, over any field.

        OUTPUT:

        A :class:`~sage.geometry.polyhedral_complex.PolyhedralComplex`. It has a maximal cell for
        each vertex: the linear forms that are least there. So it holds the inner normals, as Sage's
        rational ``normal_fan`` does. Equations give lines, and an unbounded polyhedron has a fan
        that does not fill the space. That of the empty set has no cell.

        EXAMPLES::

            sage: import sage_algpoly
            sage: r = QuadraticField(2, 'r').gen()
            sage: fan = Polyhedron([(0, 0), (r, 0), (0, 1)], backend='algpoly').normal_cones()
            sage: sorted(sorted(cone.rays_list()) for cone in fan.maximal_cell_iterator())
            [[[-r, -2], [0, 1]], [[-r, -2], [1, 0]], [[0, 1], [1, 0]]]
            sage: len(fan.cells()[1])
            3
        """
        from sage.geometry.polyhedral_complex import PolyhedralComplex

        cells = [self._derived(cone, self._bridge) for cone in normal_cones(self._engine)]
        return PolyhedralComplex(
            cells, backend=self.backend(), maximality_check=False, ambient_dim=self.ambient_dim()
        )
