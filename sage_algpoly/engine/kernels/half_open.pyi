from typing import Any

import numpy as np
from numpy.typing import NDArray

def count_degrees(
    inverses: Any,
    degrees: NDArray[np.int64],
    levels: NDArray[np.int64],
    shift: int,
    starts: NDArray[np.int64],
    length: int,
    pieces: NDArray[np.int64],
) -> NDArray[np.int64]: ...
def weighted_values(
    inverses: Any,
    degrees: NDArray[np.int64],
    forms: NDArray[np.uint64],
    factors: NDArray[np.uint64],
    length: int,
    prime: int,
    pieces: NDArray[np.int64],
) -> NDArray[np.uint64]: ...
