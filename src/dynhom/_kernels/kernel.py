"""The compiled loops for one cost model."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np

from .._model.alphabet import OPTIONAL, RESIDUE_BITS, Columns
from .._model.cost_model import CostModel
from .._model.errors import TooLargeError, UsageError
from . import _core

TABLE_BYTES = 32 << 20
MAX_CUBE_CELLS = 5e10
MAX_CUBE_BYTES = 4e9


def instruction_set() -> str:
    """The one that DYNHOM_ISA names, or else the fastest that this processor has."""
    usable = _core.instruction_sets()
    chosen = os.environ.get("DYNHOM_ISA", "").strip().lower() or usable[-1]
    if chosen not in usable:
        raise UsageError(
            f"DYNHOM_ISA is {chosen!r}, which is not an instruction set that dynhom can use here",
            f"Unset it, or set it to one of: {', '.join(usable)}.",
        )
    return chosen


class Kernel(_core.Kernel):
    """Thread-safe. Alignments release the GIL, and a long call notices Ctrl-C."""

    def __init__(self, costs: CostModel, table_bytes: int = TABLE_BYTES) -> None:
        super().__init__(costs.substitution, costs.indel, costs.gap_open, instruction_set(), table_bytes)
        self.costs = costs

    @contextmanager
    def cancelled(self) -> Iterator[None]:
        """Meanwhile, calls on other threads raise KeyboardInterrupt."""
        self.add_cancellations(1)
        try:
            yield
        finally:
            self.add_cancellations(-1)

    def distances(self, a: Columns, others: Iterable[Columns]) -> list[int]:
        listed = list(others)
        return self.distance_each([a] * len(listed), listed, 1)

    def select(self, options: Columns, parent: Columns) -> Columns:
        return self.selection(options, parent)[1]

    def resolve(self, options: Columns) -> Columns:
        """One unambiguous sequence of a median or a leaf: no optional block, and each set's first residue."""
        sets = options[options < OPTIONAL] & np.uint32(RESIDUE_BITS)
        return sets & -sets

    def approximate_median(self, a: Columns, b: Columns, c: Columns) -> tuple[int, Columns]:
        """The best of direct optimization's medians on the three rootings, and its exact cost."""
        rootings = ((a, b, c), (b, c, a), (c, a, b))
        candidates = [self._median_towards(*rooting) for rooting in rootings]
        return min(((sum(self.distances(m, (a, b, c))), m) for m in candidates), key=lambda scored: scored[0])

    def _median_towards(self, left: Columns, right: Columns, third: Columns) -> Columns:
        return self.select(self.median(left, right)[1], third)

    def exact_median(
        self, a: Columns, b: Columns, c: Columns, upper_bound: int | None = None, seed: int = 0
    ) -> tuple[int, Columns]:
        """The true median and its cost. `upper_bound` is the cost of any median; a low one prunes more."""
        return self._exact_median((a, b, c), upper_bound, seed, trace=True)

    def exact_median_cost(self, a: Columns, b: Columns, c: Columns) -> int:
        return self._exact_median((a, b, c), None, 0, trace=False)[0]

    def check_exact_median(self, a: Columns, b: Columns, c: Columns, upper_bound: int) -> None:
        """Raises TooLargeError if `exact_median` would."""
        cells, size = self.pruned_cube_size(a, b, c, upper_bound)
        if cells > MAX_CUBE_CELLS or size > MAX_CUBE_BYTES:
            raise TooLargeError(
                f"the exact median of sequences of {len(a):,}, {len(b):,} and {len(c):,} positions needs "
                f"{cells:.1e} cells and {size / 1e9:,.1f} GB after pruning; the limits are "
                f"{MAX_CUBE_CELLS:.0e} cells and {MAX_CUBE_BYTES / 1e9:g} GB",
                "Use --method do with --refine quick or deep, or cut the sequences into # fragments.",
            )

    def _exact_median(
        self, triple: tuple[Columns, Columns, Columns], upper_bound: int | None, seed: int, trace: bool
    ) -> tuple[int, Columns]:
        if upper_bound is None:
            upper_bound = sum(self.distances(self._median_towards(*triple), triple))
        try:
            return self.pruned_cube_median(*triple, upper_bound, MAX_CUBE_CELLS, MAX_CUBE_BYTES, seed, trace)
        except _core.TooLarge:
            self.check_exact_median(*triple, upper_bound)
            raise
