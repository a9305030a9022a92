from collections.abc import Callable

BITS_OF_A_DIGIT: int
MAX_LENGTH: int

class FixedRows:
    dim: int
    n_rows: int
    work: int
    def __init__(
        self, n_rows: int, dim: int, source: Callable[[slice, int], list[list[int]]]
    ) -> None: ...
