from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from .rays import Rays

class ShadowRays(Rays):
    def __init__(
        self,
        high: NDArray[np.float64],
        low: NDArray[np.float64],
        row_residues: NDArray[np.uint64],
        prime: int,
        zeros_are_proven: bool,
        exact: Callable[[list[int], int], tuple[int, list[float]]],
        max_error: float,
    ) -> None: ...
    def claims(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]: ...
