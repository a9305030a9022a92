import numpy as np
from numpy.typing import NDArray

class Parallelepipeds:
    def __init__(
        self,
        determinants: NDArray[np.int64],
        ranges: NDArray[np.int64],
        steps: NDArray[np.int64],
        orders: NDArray[np.int64],
        levels: NDArray[np.int64],
    ) -> None: ...
    def minima(self, pieces: NDArray[np.int64]) -> NDArray[np.int32]: ...
    def points(self, pieces: NDArray[np.int64]) -> NDArray[np.int32]: ...

def combined(
    generators: NDArray[np.int64],
    simplices: NDArray[np.int32],
    determinants: NDArray[np.int64],
    found: NDArray[np.int32],
) -> NDArray[np.int64]: ...
