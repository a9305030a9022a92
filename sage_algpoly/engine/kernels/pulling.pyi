from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

class Pyramids:
    rank: int
    def __init__(
        self,
        offsets: NDArray[np.int64],
        members: NDArray[np.int32],
        n_rays: int,
        rank: int,
        busiest: bool,
        report: Callable[[int, int, int], None],
        lists_only: bool = ...,
    ) -> None: ...
    def n_simplices(self) -> int: ...
    def graph(
        self,
    ) -> tuple[NDArray[np.int64], NDArray[np.int32], NDArray[np.int32], NDArray[np.int32]]: ...
    def simplices(
        self, faces: NDArray[np.int32], rank: int, limit: int = ...
    ) -> NDArray[np.int32]: ...

class Stream:
    def __init__(
        self,
        offsets: NDArray[np.int64],
        members: NDArray[np.int32],
        n_rays: int,
        rank: int,
        facets: NDArray[np.int32],
    ) -> None: ...
    def take(self, count: int) -> NDArray[np.int32]: ...
    def sample(
        self, dice: NDArray[np.float64]
    ) -> tuple[NDArray[np.int32], NDArray[np.float64]]: ...
