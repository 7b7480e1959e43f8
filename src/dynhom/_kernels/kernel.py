"""The compiled loops for one cost model."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import combinations

import numpy as np

from .._model.alphabet import OPTIONAL, RESIDUE_BITS, Columns
from .._model.cost_model import CostModel
from .._model.errors import TooLargeError, UsageError
from . import _core

TABLE_BYTES = 32 << 20
MAX_CUBE_CELLS = 5e10
MAX_CUBE_BYTES = 4e9
_PLANES_FOR_AN_ESTIMATE = 30_000

Triple = tuple[Columns, Columns, Columns]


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


def _too_large(triple: Triple, needs: str) -> TooLargeError:
    a, b, c = map(len, triple)
    return TooLargeError(
        f"the exact median of sequences of {a:,}, {b:,} and {c:,} positions needs {needs} after pruning; "
        f"the limits are {MAX_CUBE_CELLS:.0e} cells and {MAX_CUBE_BYTES / 1e9:g} GB",
        "Use --method do with --refine quick or deep, or cut the sequences into # fragments.",
    )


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
        self._refuse_if_hopeless((a, b, c), upper_bound)
        cells, size = self.pruned_cube_size(a, b, c, upper_bound)
        if cells > MAX_CUBE_CELLS or size > MAX_CUBE_BYTES:
            raise _too_large((a, b, c), f"{cells:.1e} cells and {size / 1e9:,.1f} GB")

    def _refuse_if_hopeless(self, triple: Triple, upper_bound: int) -> None:
        """Pruning long sequences is slow itself, so a cube far past the limit is refused on an estimate."""
        shortest, planes = min(map(len, triple)), sum(map(len, triple))
        if planes < _PLANES_FOR_AN_ESTIMATE:
            return
        slack = 2 * upper_bound - sum(self.median_cost(x, y) for x, y in combinations(triple, 2))
        cells = min(shortest, max(0, slack) / max(1, *self.costs.indel) / 2) ** 2 * planes
        if cells > 4 * MAX_CUBE_CELLS:
            raise _too_large(triple, f"about {cells:.0e} cells")

    def _exact_median(
        self, triple: Triple, upper_bound: int | None, seed: int, trace: bool
    ) -> tuple[int, Columns]:
        if upper_bound is None:
            median = self._median_towards(*triple)
            upper_bound = sum(self.median_cost(median, leaf) for leaf in triple)
        self._refuse_if_hopeless(triple, upper_bound)
        try:
            return self.pruned_cube_median(*triple, upper_bound, MAX_CUBE_CELLS, MAX_CUBE_BYTES, seed, trace)
        except _core.TooLarge:
            self.check_exact_median(*triple, upper_bound)
            raise
