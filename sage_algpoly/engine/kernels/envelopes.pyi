import numpy as np
from numpy.typing import NDArray

def minima(
    forms: NDArray[np.int64], starts: NDArray[np.int64], lengths: NDArray[np.int64]
) -> NDArray[np.int64]: ...
def planar_vertices(points: NDArray[np.int64]) -> NDArray[np.bool_]: ...
