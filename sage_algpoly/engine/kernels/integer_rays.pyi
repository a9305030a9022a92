import numpy as np
from numpy.typing import NDArray

from .rays import Rays

MAX_DIMENSION: int

class IntegerRays(Rays):
    def __init__(self, rows: NDArray[np.int64]) -> None: ...
    def vectors(self, slots: NDArray[np.int64]) -> NDArray[np.int64]: ...
