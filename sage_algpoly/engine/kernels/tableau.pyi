import numpy as np
from numpy.typing import NDArray

SIGNED: int
FIXED: int
FREE: int

class Tableau:
    def __init__(
        self,
        table: NDArray[np.float64],
        rows: NDArray[np.int64],
        columns: NDArray[np.int64],
        kinds: NDArray[np.int64],
        is_accurate: bool,
    ) -> None: ...
    def reach(self, wanted: NDArray[np.uint8]) -> None: ...
    def optimize(self, budget: int) -> int: ...
