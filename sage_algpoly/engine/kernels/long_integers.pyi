from typing import Any

import numpy as np
from numpy.typing import NDArray

LIMB_BITS: int
MAX_TERMS: int

def product(a: NDArray[np.int64], limbs: NDArray[np.int64]) -> NDArray[np.uint64]: ...
def assembled(
    words: NDArray[np.uint64], columns: NDArray[np.int64], width: int
) -> NDArray[Any]: ...
def reconstruct(residues: NDArray[np.uint64], primes: NDArray[np.uint64]) -> NDArray[Any]: ...
