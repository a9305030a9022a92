from typing import Any

import numpy as np
from numpy.typing import NDArray

def reconstruct(residues: NDArray[np.uint64], primes: NDArray[np.uint64]) -> NDArray[Any]: ...
