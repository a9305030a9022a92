from typing import Any

import numpy as np
from numpy.typing import NDArray

class Roots:
    def __init__(self, prime: int, terms: int, largest: int) -> None: ...
    def prepare(self, order: int, root: int) -> None: ...

def polynomials(
    roots: Roots,
    inverses: Any,
    coordinates: NDArray[np.int64],
    signs: NDArray[np.int64],
    bounds: NDArray[np.uint64],
    phases: NDArray[np.int64],
    forms: NDArray[np.uint64],
    factors: NDArray[np.uint64],
) -> NDArray[np.uint64] | None: ...
def add_values(polynomials: NDArray[np.uint64], values: NDArray[np.uint64], prime: int) -> None: ...
def leading_terms(
    coordinates: NDArray[np.int64],
    determinants: NDArray[np.int64],
    form: NDArray[np.uint64],
    prime: int,
) -> tuple[int, int]: ...
