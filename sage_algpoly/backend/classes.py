"""The classes of polyhedra. Pickles name them, so they keep their names and this module."""

from sage.geometry.polyhedron.base_QQ import Polyhedron_QQ
from sage.geometry.polyhedron.base_ZZ import Polyhedron_ZZ

from .base import Core
from .methods.comparisons import Comparisons
from .methods.graphs import Graphs
from .methods.lattice_points import LatticePoints
from .methods.maps import LatticePolar, Maps
from .methods.monoids import Monoids
from .methods.orbits import Orbits
from .methods.programs import Programs
from .methods.projections import Projections
from .methods.series import Series
from .methods.symmetry import Symmetry
from .methods.unordered import UnorderedRings
from .methods.volumes import Volumes
from .pickles import Pickles


class Polyhedron_algpoly(
    Monoids,
    Orbits,
    Programs,
    Series,
    Comparisons,
    Graphs,
    LatticePoints,
    Maps,
    Pickles,
    Projections,
    Symmetry,
    UnorderedRings,
    Volumes,
    Core,
):
    """A polyhedron with real algebraic coordinates, computed by the backend ``'algpoly'``.

    EXAMPLES::

        sage: import sage_algpoly
        sage: r = QuadraticField(3, 'r').gen()
        sage: P = Polyhedron([(0, 0), (2, 0), (1, r)], backend='algpoly')
        sage: sorted(P.inequalities_list())
        [[0, 0, 1], [0, r, -1], [6, -3, -r]]
    """


class Polyhedron_QQ_algpoly(Polyhedron_algpoly, Polyhedron_QQ):
    """A polyhedron over ``QQ``, computed by the backend ``'algpoly'``."""


class Polyhedron_ZZ_algpoly(LatticePolar, Polyhedron_QQ_algpoly, Polyhedron_ZZ):
    """A polyhedron with integral vertices, computed by the backend ``'algpoly'``."""
