from collections.abc import Callable, Iterable

import numpy as np
from numpy.typing import NDArray

from .fixed_point import FixedRows
from .rays import Rays

class ShadowRays(Rays):
    def __init__(
        self,
        high: NDArray[np.float64],
        low: NDArray[np.float64],
        row_residues: NDArray[np.uint64],
        prime: int,
        zeros_are_proven: bool,
        max_error: float,
        fixed: FixedRows,
        lengths: Iterable[int],
        exact: Callable[[list[int], int, int], int],
    ) -> None: ...
    def claims(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]: ...
