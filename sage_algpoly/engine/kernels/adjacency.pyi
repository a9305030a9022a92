import numpy as np
from numpy.typing import NDArray

from .ray_table import RayTable

def crossing_edges(
    table: RayTable, slots: NDArray[np.int64], vector_bits: int
) -> tuple[NDArray[np.int32], int]: ...
