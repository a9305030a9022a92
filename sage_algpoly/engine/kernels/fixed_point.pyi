from collections.abc import Callable

MAX_LENGTH: int

class FixedRows:
    dim: int
    n_rows: int
    work: int
    def __init__(
        self, n_rows: int, dim: int, source: Callable[[slice, int], list[list[int]]]
    ) -> None: ...
