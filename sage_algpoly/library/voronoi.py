"""Voronoi and Delaunay cells of Sage's points."""

from collections.abc import Iterable
from itertools import chain
from typing import Any

from sage.rings.integer_ring import ZZ

from ..backend.numbers import Bridge, to_engine
from ..backend.objects.collector import collector_paused
from ..backend.parents import from_engine
from ..backend.rings import common_ring, rings_of
from ..engine.triangulations.delaunay import PowerDiagram, RepeatedSite


def delaunay_cells(
    sites: Iterable[Iterable[Any]], weights: Iterable[Any] | None = None
) -> list[tuple[int, ...]]:
    r"""
    Return the cells of the Delaunay subdivision of some points.

    INPUT:

    - ``sites`` -- distinct points, with real algebraic coordinates

    - ``weights`` -- (optional) a number for each site; see :func:`voronoi_cells`

    OUTPUT:

    A sorted list, with the sorted tuple of the indices of its vertices for each maximal cell.
    Sites on a common empty sphere make one cell, which is not cut into simplices. The cells have
    the dimension that the sites span. With weights, a site may be a vertex of none.

    EXAMPLES::

        sage: import sage_algpoly
        sage: house = [(0, 0), (2, 0), (2, 2), (0, 2), (1, 2 + sqrt(3))]
        sage: sage_algpoly.delaunay_cells(house)
        [(0, 1, 2, 3), (2, 3, 4)]
        sage: sage_algpoly.delaunay_cells(house, weights=[1, 0, 0, 0, 0])
        [(0, 1, 2), (0, 2, 3), (2, 3, 4)]
    """
    with collector_paused():
        found = _diagram(sites, weights)
        return found[0].delaunay_cells() if found else []


def voronoi_cells(
    sites: Iterable[Iterable[Any]], weights: Iterable[Any] | None = None
) -> list[Any]:
    r"""
    Return for each of some points the region that is nearest to it.

    INPUT:

    - ``sites`` -- distinct points, with real algebraic coordinates

    - ``weights`` -- (optional) a number for each site, which is subtracted from the squared
      distance to it. For balls, take the squares of their radii.

    OUTPUT:

    A list of polyhedra with the backend ``'algpoly'``, in the order of the sites, over a field that
    holds all the numbers. With weights, a cell may be flat or empty.

    EXAMPLES:

    The cell of the hexagonal lattice::

        sage: import sage_algpoly
        sage: r = QuadraticField(3, 'r').gen()
        sage: sites = [(a + b/2, b*r/2) for a in (0, 1, -1) for b in (0, 1, -1)]
        sage: cell = sage_algpoly.voronoi_cells(sites)[0]
        sage: cell.n_vertices(), cell.volume()
        (6, 1/2*r)
    """
    if not (found := _diagram(sites, weights)):
        return []
    diagram, bridge = found
    return [from_engine(cell, bridge) for cell in diagram.voronoi_cells()]


def _diagram(
    sites: Iterable[Iterable[Any]], weights: Iterable[Any] | None
) -> tuple[PowerDiagram, Bridge] | None:
    points = [list(site) for site in sites]
    extra = [] if weights is None else list(weights)
    if weights is not None and len(extra) != len(points):
        raise ValueError(f"there are {len(points)} sites, but {len(extra)} weights")
    if not points:
        return None
    dim = len(points[0])
    for index, point in enumerate(points):
        if len(point) != dim:
            raise ValueError(f"site {index} has {len(point)} coordinates, and site 0 has {dim}")
    rows = [[*point, weight] for point, weight in zip(points, extra, strict=False)] or points
    ring = common_ring(*rings_of(list(chain.from_iterable(rows))) or [ZZ]).fraction_field()
    bridge, (matrix,) = to_engine(ring, rows, columns=len(rows[0]))
    try:
        diagram = PowerDiagram(matrix.columns(slice(dim)), matrix.columns([dim]) if extra else None)
    except RepeatedSite as error:
        first, second = error.args
        site = tuple(points[first])
        raise ValueError(
            f"the site {site} is repeated, at the indices {first} and {second}"
        ) from None
    return diagram, bridge
