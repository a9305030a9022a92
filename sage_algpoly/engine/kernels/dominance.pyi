from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

def product(left: NDArray[np.int32], right: NDArray[np.int32]) -> NDArray[np.int32]: ...

class DominanceTable:
    size: int
    def __init__(self, width: int) -> None: ...
    def extend(self, batches: Iterable[NDArray[np.int32]]) -> None: ...
    def find_each(
        self, bounds: NDArray[np.int32], stops: NDArray[np.int64]
    ) -> NDArray[np.int64]: ...
