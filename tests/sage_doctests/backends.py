"""Makes this backend, or a plain stand-in for it, the one that Sage's examples get.

It replaces the default for exact rings, and the backends ``field``, ``number_field`` and
``normaliz``. Examples that ask for ``ppl``, ``cdd`` or ``polymake`` keep those.

The stand-in tells what follows from our order and scaling alone. It lists the rows that we list,
once another backend has confirmed them, and has no method but Sage's own generic ones.
"""

import traceback
from contextlib import contextmanager
from importlib.util import find_spec

from sage.all import QQ, ZZ
from sage.geometry.polyhedron import constructor, parent
from sage.geometry.polyhedron.backend_field import Polyhedron_field
from sage.geometry.polyhedron.base_QQ import Polyhedron_QQ
from sage.geometry.polyhedron.base_ZZ import Polyhedron_ZZ
from sage.geometry.polyhedron.face import PolyhedronFace

from sage_algpoly.backend import registration
from sage_algpoly.backend.classes import Polyhedron_algpoly
from sage_algpoly.backend.parents import polyhedra
from sage_algpoly.backend.rings import is_served

REPLACED = ("field", "number_field", "normaliz")
PEER = "normaliz" if find_spec("PyNormaliz") else "field"
OURS, STAND_IN, SAGES = "ours", "stand-in", "Sage's"
_mode = [SAGES]
#: Examples call these private methods of the backend ``normaliz`` in place of the public ones.
NORMALIZ_METHODS = {
    "_Hstar_function_normaliz": lambda P, *args, **kwds: P.Hstar_function(*args, **kwds),
    "_is_effective_normaliz": lambda P, *args: P.is_effective(*args),
    "_h_star_vector_normaliz": lambda P: P.h_star_vector(),
    "_ehrhart_polynomial_normaliz": lambda P, variable="t": P.ehrhart_polynomial(None, variable),
    "_ehrhart_quasipolynomial_normaliz": lambda P, variable="t": P.ehrhart_quasipolynomial(
        variable
    ),
}


@contextmanager
def using(mode):
    _mode.append(mode)
    try:
        yield
    finally:
        _mode.pop()


class StandIn(Polyhedron_field):
    def __init__(self, space, Vrep, Hrep, **kwds):
        Vrep, Hrep = (rep and [[list(row) for row in rows] for rows in rep] for rep in (Vrep, Hrep))
        with using(SAGES):
            ours = polyhedra(space.base_ring(), space.ambient_dim())(Vrep, Hrep, **kwds)
            generators = [ours.vertices_list(), ours.rays_list(), ours.lines_list()]
            constraints = [ours.inequalities_list(), ours.equations_list()]
            _confirm(ours, (Vrep, None if Vrep else Hrep), generators, constraints)
        super().__init__(space, generators, constraints, Vrep_minimal=True, Hrep_minimal=True)

    def _init_Hrepresentation(self, inequalities, equations):
        self._Hrepresentation = []
        for row in equations:
            self.parent()._make_Equation(self, row)
        for row in inequalities:
            self.parent()._make_Inequality(self, row)
        self._Hrepresentation = tuple(self._Hrepresentation)

    def _face(self, face):
        skip = self.n_equations()
        facets = face.ambient_H_indices(add_equations=False) if self.dim() else ()
        H_indices = [*range(skip), *(skip + i for i in facets)]
        return PolyhedronFace(self, face.ambient_V_indices(), H_indices)


def _confirm(ours, given, generators, constraints):
    """Check our rows against the polyhedron that another backend makes of the same input."""
    ring = ours.base_ring().fraction_field()
    space = parent.Polyhedra(ring, ours.ambient_dim(), "ppl" if ring is QQ else PEER)
    theirs = space(*given)
    listed = parent.Polyhedra(ring, ours.ambient_dim(), "field")(
        generators, constraints, Vrep_minimal=True, Hrep_minimal=True
    )
    facets = [h for h in theirs.inequalities() if any(v.is_vertex() for v in h.incident())]
    if not (
        listed == theirs
        and (ours.n_Vrepresentation(), ours.n_facets()) == (theirs.n_Vrepresentation(), len(facets))
    ):
        raise AssertionError(f"the backend '{theirs.backend()}' finds another polyhedron")


class StandIn_QQ(StandIn, Polyhedron_QQ):
    pass


class StandIn_ZZ(StandIn, Polyhedron_ZZ):
    pass


class StandIns(parent.Polyhedra_base):
    Element = StandIn


class StandIns_QQ(parent.Polyhedra_base):
    Element = StandIn_QQ


class StandIns_ZZ(parent.Polyhedra_base):
    Element = StandIn_ZZ


def _is_asked_by_our_goals():
    """``engine='normaliz'`` hands a volume or a triangulation to the real Normaliz backend."""
    callers = {frame.f_globals.get("__name__") for frame, _ in traceback.walk_stack(None)}
    return bool(
        callers
        & {"sage_algpoly.backend.methods.volumes", "sage_algpoly.backend.methods.triangulations"}
    )


def _polyhedra(original, *args, **kwds):
    """Let Sage read the arguments, and exchange the parent that it picks."""
    space = registration._polyhedra(original, *args, **kwds)
    asked = args[2] if len(args) > 2 else kwds.get("backend")
    if _mode[-1] == SAGES or asked not in (None, registration.NAME, *REPLACED):
        return space
    if asked == "normaliz" and _is_asked_by_our_goals():
        return space
    ring, dim = space.base_ring(), space.ambient_dim()
    with using(SAGES):
        if not is_served(ring):
            return space
    if _mode[-1] == OURS:
        return polyhedra(ring, dim)
    kind = {ZZ: StandIns_ZZ, QQ: StandIns_QQ}.get(ring, StandIns)
    return kind(ring.fraction_field() if kind is StandIns else ring, dim, registration.NAME)


def _polyhedron(original, *args, **kwds):
    """Only ``ppl`` has mutable polyhedra."""
    with using(SAGES if kwds.get("mutable") else _mode[-1]):
        return original(*args, **kwds)


def _generating_function(original, polyhedron, *args, **kwds):
    if isinstance(polyhedron, StandIn):
        with using(SAGES):
            polyhedron = polyhedra(polyhedron.base_ring(), polyhedron.ambient_dim())(polyhedron)
    return registration._generating_function(original, polyhedron, *args, **kwds)


def install():
    for private, public in NORMALIZ_METHODS.items():
        setattr(Polyhedron_algpoly, private, public)
    registration._patch_private(
        "generating_function", "_generating_function_of_integral_points_", _generating_function
    )
    registration._patch(constructor.Polyhedron, _polyhedron)
    registration._patch(parent.Polyhedra, _polyhedra)
