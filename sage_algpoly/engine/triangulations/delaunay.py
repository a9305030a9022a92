"""Delaunay and Voronoi cells of weighted sites, from one hull in a dimension more.

The *power* of a point ``x`` at a site ``s`` of weight ``w`` is ``|x - s|**2 - w``. Lift each site
to the height ``h = |s|**2 - w``, and take the hull with all that lies above it. A facet
``b + a.s + c*h >= 0`` with ``c > 0`` then says that at ``x = -a / (2*c)`` the power is least for
just the sites on it. So these facets are the Delaunay cells, and their ``x`` are the vertices of
the Voronoi cells. A vertical facet gives a ray ``-a`` in the same way, and an equation a line.
"""

from functools import cached_property

import numpy as np

from ..cones.cone import Cone
from ..cones.polyhedron import Polyhedron
from ..linear.distinct import distinct_vectors
from ..linear.forms import constant_column, side_by_side, unit_form
from ..linear.incidence import Incidence
from ..linear.matrix import Matrix
from ..linear.products import zero_products
from ..numbers import integers
from ..runtime.batches import in_order
from ..runtime.workers import watched_spans

SITES_AT_ONCE = 1 << 12


class RepeatedSite(ValueError):
    """Its arguments are the positions of two equal sites."""


class PowerDiagram:
    """The weights are a column. There is at least one site."""

    def __init__(self, sites: Matrix, weights: Matrix | None = None) -> None:
        firsts, labels = distinct_vectors(sites)
        if len(firsts) < len(sites):
            later = int((firsts[labels] != np.arange(len(sites))).argmax())
            raise RepeatedSite(int(firsts[labels[later]]), later)
        heights = _squared_lengths(sites) if weights is None else _squared_lengths(sites) - weights
        self._lifted = side_by_side(side_by_side(constant_column(sites, 1), sites), heights)
        upward = unit_form(sites.field, self._lifted.n_columns)
        self._cone = Cone.from_generators(Matrix.stack(self._lifted, upward))

    @cached_property
    def _facets(self) -> Incidence:
        """For each facet, its vertices by their sites, and then the upward ray if it is on it."""
        incidence, origins = self._cone.incidence, self._cone.rays.origins
        assert origins is not None
        names = origins.astype(np.int32)[incidence.members]
        return Incidence(incidence.offsets, names, len(self._lifted) + 1)

    def delaunay_cells(self) -> list[tuple[int, ...]]:
        """Each cell by the sites that are its vertices, all in ascending order."""
        upward = len(self._lifted)
        return list(in_order(tuple(sites) for sites in self._facets if sites[-1] != upward))

    def voronoi_cells(self) -> list[Polyhedron]:
        """For each site, the points whose power is least there. Weights can leave none."""
        order = [k for _, k in in_order((sites, k) for k, sites in enumerate(self._facets))]
        supports = self._cone.supports.matrix[order]
        stars = list(self._facets.take(order).transposed())[:-1]
        # A site that is no vertex may still lie on facets, and then has a flat cell.
        others = [site for site, star in enumerate(stars) if not star]
        for site, star in zip(others, zero_products(self._lifted[others], supports), strict=True):
            stars[site] = star
        generators, lines = _centres(supports), _centres(self._cone.equations.matrix)
        return [Polyhedron.from_generators(generators[star], lines) for star in stars]


def _squared_lengths(rows: Matrix) -> Matrix:
    def piece(part: Matrix) -> Matrix:
        sums = integers.total(part.field.multiply(part.numerators, part.numerators), axis=1)
        squares = integers.multiply(part.denominators, part.denominators)
        return Matrix(part.field, sums[:, None], squares)

    pieces = (piece(rows[span]) for span in watched_spans(len(rows), SITES_AT_ONCE))
    return Matrix.from_pieces(rows.field, pieces, len(rows))


def _centres(forms: Matrix) -> Matrix:
    """The rows ``(2*c, -a)`` for the rows ``(b, a, c)``."""
    height = forms.columns(slice(-1, None))
    return side_by_side(height + height, -forms.columns(slice(1, -1)))
