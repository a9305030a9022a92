from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

class Types:
    def __init__(
        self,
        facets: Any,
        slack: NDArray[np.int32],
        heights: NDArray[np.int32],
        rank: int,
        report: Callable[[int, int, int, int], None],
    ) -> None: ...
    def listed(self) -> NDArray[np.int32]: ...
