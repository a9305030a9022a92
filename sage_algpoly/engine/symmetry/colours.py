"""Colourings of finite sets, and the hashes that refine them."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..linear.incidence import Incidence
from ..runtime.workers import watched_spans

Colours: TypeAlias = NDArray[np.int64]
Hashes: TypeAlias = NDArray[np.uint64]

TERMS_AT_ONCE = 1 << 20


def classes(*properties: Any) -> Colours:
    """Colours 0, 1, ... that are equal exactly where all the given arrays are."""
    colours = np.zeros(len(properties[0]), dtype=np.int64)
    for values in properties:
        ranks = np.unique(values, return_inverse=True)[1]
        colours = np.unique(colours * len(colours) + ranks, return_inverse=True)[1]
    return colours


def n_classes(colours: Colours) -> int:
    return int(colours.max(initial=-1)) + 1


def is_discrete(colours: Colours) -> bool:
    return n_classes(colours) == len(colours)


def hashed(*arrays: NDArray[Any]) -> Hashes:
    """Scramble arrays of machine words into one, entry by entry, with broadcasting."""
    state = np.zeros(1, dtype=np.uint64)
    for array in arrays:
        state = state + array.astype(np.uint64)
        state += np.uint64(0x9E3779B97F4A7C15)
        for multiplier in (0xBF58476D1CE4E5B9, 0x94D049BB133111EB):
            state ^= state >> np.uint64(30)
            state *= np.uint64(multiplier)
        state ^= state >> np.uint64(31)
    return state


def set_sums(incidence: Incidence, values: Hashes) -> Hashes:
    """For each set, the sum of its members' values, modulo ``2**64``."""
    partial = np.zeros(len(incidence.members) + 1, dtype=np.uint64)
    for span in watched_spans(len(incidence.members), TERMS_AT_ONCE):
        terms = values[incidence.members[span]]
        terms[:1] += partial[span.start]
        np.cumsum(terms, out=partial[1:][span])
    return np.diff(partial[incidence.offsets])
