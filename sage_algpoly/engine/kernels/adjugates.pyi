from typing import Any

import numpy as np
from numpy.typing import NDArray

def invert(
    generators: NDArray[np.int64],
    simplices: NDArray[np.int32],
    probes: NDArray[np.int64],
    largest: int,
) -> tuple[NDArray[Any], ...]: ...
