from collections.abc import Sequence

from .._model.alphabet import Columns, Link

class TooLarge(Exception): ...
class Cancelled(Exception): ...

def instruction_sets() -> list[str]: ...

class Kernel:
    def __init__(
        self,
        substitution: Sequence[Sequence[int]],
        indel: Sequence[int],
        gap_open: int,
        instruction_set: str,
        table_bytes: int,
    ) -> None: ...
    def add_cancellations(self, count: int) -> None: ...
    def distance(self, a: Columns, b: Columns) -> int:
        """The exact edit distance."""

    def align(self, a: Columns, b: Columns, upper_bound: int | None = None) -> tuple[int, Link]:
        """The exact edit distance, and an alignment of `a` to `b` that has it."""

    def align_quickly(self, a: Columns, b: Columns) -> tuple[int, Link]:
        """The best alignment in a band along the similar segments: nearly always optimal."""

    def median(self, a: Columns, b: Columns) -> tuple[int, Columns]:
        """Direct optimization's median of two medians, and the cost that it adds."""

    def median_cost(self, a: Columns, b: Columns) -> int: ...
    def selection(self, options: Columns, parent: Columns) -> tuple[int, Columns]:
        """The unambiguous selection nearest to `parent`, after an upper bound of their distance."""

    def sankoff(
        self,
        leaves: Sequence[Columns],
        preorder: Sequence[tuple[int, int]],
        tours: Sequence[Sequence[int]],
        ceiling: int,
        max_cells: int,
    ) -> tuple[int, list[Columns]] | None: ...
