import numpy as np
from numpy.typing import NDArray

def minors(
    tables: NDArray[np.uint64], index: NDArray[np.int32], prime: int
) -> NDArray[np.uint64]: ...
