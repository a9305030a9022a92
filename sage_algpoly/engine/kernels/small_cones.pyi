from collections.abc import Callable

MAX_ROWS: int

class Arithmetic:
    def __init__(
        self,
        overflow: list[int],
        traces: list[int],
        powers: list[int],
        exact_sign: Callable[[list[int]], int],
    ) -> None: ...

def insertion_order(
    numbers: Arithmetic,
    rows: list[list[int]],
    keys: list[list[int]],
    denominators: list[int],
    pin_first: bool,
) -> list[int] | None: ...

class SmallCone:
    rays: list[list[int]]
    lines: list[list[int]]
    inserted: list[int]
    def __init__(self, numbers: Arithmetic, dim: int) -> None: ...
    def insert_all(self, rows: list[list[int]], order: list[int]) -> bool: ...
    def facets_and_equations(self) -> tuple[list[int], list[int]]: ...
    def incidences(self, rows: list[int]) -> tuple[list[int], list[int]]: ...
    def on_row(self, row: int) -> list[bool]: ...
