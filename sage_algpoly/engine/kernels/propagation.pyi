import numpy as np
from numpy.typing import NDArray

class Propagation:
    is_done: bool
    def __init__(self, rows: NDArray[np.int64], widths: NDArray[np.int64]) -> None: ...
    def advance(self, work: int, most: int) -> tuple[NDArray[np.int64], NDArray[np.int64], int]: ...
