from typing import Any

import numpy as np
from numpy.typing import NDArray

LIMB_BITS: int
MAX_TERMS: int

def product(a: NDArray[np.int64], limbs: NDArray[np.int64]) -> NDArray[Any]: ...
def reconstruct(residues: NDArray[np.uint64], primes: NDArray[np.uint64]) -> NDArray[Any]: ...
