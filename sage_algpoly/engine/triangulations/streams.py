"""The pulling triangulation in batches, so that memory does not follow the number of simplices.

A cone is given by the extreme rays on each facet, and by its rank, which is positive. The rays of
a simplex come in no order. Consecutive simplices have most rays in common.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..kernels.pulling import Stream
from ..linear.incidence import Incidence
from .triangulation import Simplices

ENTRIES_AT_ONCE = 1 << 19


class Sample(NamedTuple):
    """Simplices at the ends of random paths through the search. The weighted sum of a quantity
    over these estimates its sum over all simplices (Knuth). It serves only to choose methods."""

    simplices: Simplices
    weights: NDArray[np.float64]


def boundary(facets: Incidence, rank: int, chosen: NDArray[np.integer]) -> Iterator[Simplices]:
    """The simplices of the chosen facets, in that order. A row begins with its facet's number."""
    stream = _stream(facets, rank, chosen)
    while len(batch := stream.take(max(ENTRIES_AT_ONCE // rank, 1))):
        yield batch


def sampled_boundary(
    facets: Incidence, rank: int, chosen: NDArray[np.integer], count: int
) -> Sample:
    dice = np.random.default_rng(0).random((count, rank))
    dice[:, 0] = (dice[:, 0] + np.arange(count)) / (count + 1e-6)  # spreads them over the facets
    simplices, weights = _stream(facets, rank, chosen).sample(dice)
    return Sample(simplices, weights / count)


def pulled(
    facets: Incidence, rank: int, bases: NDArray[np.integer] | None = None
) -> Iterator[Simplices]:
    """The simplices of the cone, or of the pyramids from ray 0 over some facets that miss it."""
    for batch in boundary(facets, rank, _bases(facets) if bases is None else bases):
        batch[:, 0] = 0
        yield batch


def first_pulled(facets: Incidence, rank: int) -> list[int]:
    return [0, *_stream(facets, rank, _bases(facets)).take(1)[0, 1:].tolist()]


def sampled(
    facets: Incidence, rank: int, count: int, bases: NDArray[np.integer] | None = None
) -> Sample:
    sample = sampled_boundary(facets, rank, _bases(facets) if bases is None else bases, count)
    sample.simplices[:, 0] = 0
    return sample


def _bases(facets: Incidence) -> NDArray[np.int64]:
    return np.flatnonzero(facets.restricted([0]).sizes() == 0)


def _stream(facets: Incidence, rank: int, chosen: NDArray[np.integer]) -> Stream:
    return Stream(facets.offsets, facets.members, facets.universe, rank, chosen.astype(np.int32))
