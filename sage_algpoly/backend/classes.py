"""The classes of polyhedra. Pickles name them, so they keep their names and this module."""

import inspect
from typing import Any

from sage.geometry.polyhedron.base_QQ import Polyhedron_QQ
from sage.geometry.polyhedron.base_ZZ import Polyhedron_ZZ
from sage.misc.cachefunc import CachedFunction

from .base import Core
from .methods.combinatorial.graphs import Graphs
from .methods.combinatorial.predicates import Predicates
from .methods.geometric.comparisons import Comparisons
from .methods.geometric.constraints import Constraints
from .methods.geometric.fans import NormalFans
from .methods.geometric.maps import LatticeMaps, Maps
from .methods.geometric.programs import Programs
from .methods.geometric.projections import Projections
from .methods.geometric.unordered import UnorderedRings
from .methods.lattice_points import LatticePoints
from .methods.monoids import Monoids
from .methods.orbits import Orbits
from .methods.series import Series
from .methods.symmetry import Symmetry
from .methods.volumes import Volumes
from .pickles import Pickles
from .representation import AlgebraicInequality, Face, lend_to_faces


class Polyhedron_algpoly(
    Series,
    Monoids,
    NormalFans,
    Orbits,
    Programs,
    Comparisons,
    Constraints,
    Graphs,
    LatticePoints,
    Maps,
    Pickles,
    Predicates,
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


class Polyhedron_ZZ_algpoly(LatticeMaps, Polyhedron_QQ_algpoly, Polyhedron_ZZ):
    """A polyhedron with integral vertices, computed by the backend ``'algpoly'``."""


def _show_sages_help(cls: type) -> None:
    """Put Sage's help under the docstring of each public override that has no examples."""
    ours = [base for base in cls.__mro__ if base.__module__.startswith(f"{__package__}.")]
    sages = [base for base in cls.__mro__ if base not in ours]
    for base in ours:
        for name in vars(base):
            source = next((other for other in sages if name in vars(other)), None)
            if source is None or name.startswith("_"):
                continue
            own, theirs = _function(getattr(base, name)), _function(getattr(source, name))
            if "EXAMPLES" not in (own.__doc__ or ""):
                texts = filter(None, [own.__doc__, theirs.__doc__])
                own.__doc__ = "\n\n".join(map(inspect.cleandoc, texts))


def _function(method: Any) -> Any:
    return method.f if isinstance(method, CachedFunction) else method


for _class in (Polyhedron_ZZ_algpoly, Face, AlgebraicInequality):
    _show_sages_help(_class)
lend_to_faces(Core)
