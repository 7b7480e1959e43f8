"""The compiled loops for one cost model."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

import numpy as np

from .._model.alphabet import OPTIONAL, RESIDUE_BITS, Columns
from .._model.cost_model import CostModel
from .._model.errors import UsageError
from . import _core

TABLE_BYTES = 32 << 20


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
    """Thread-safe. Every call releases the GIL, and a long one notices Ctrl-C."""

    def __init__(self, costs: CostModel, table_bytes: int = TABLE_BYTES) -> None:
        super().__init__(costs.substitution, costs.indel, costs.gap_open, instruction_set(), table_bytes)
        self.costs = costs

    @contextmanager
    def cancelled(self) -> Iterator[None]:
        """Meanwhile, long calls on other threads stop with an exception."""
        self.add_cancellations(1)
        try:
            yield
        finally:
            self.add_cancellations(-1)

    def distances(self, a: Columns, others: Iterable[Columns]) -> list[int]:
        return [self.distance(a, other) for other in others]

    def select(self, options: Columns, parent: Columns) -> Columns:
        return self.selection(options, parent)[1]

    def resolve(self, options: Columns) -> Columns:
        """One unambiguous sequence of a median or a leaf: no optional block, and each set's first residue."""
        sets = options[options < OPTIONAL] & np.uint32(RESIDUE_BITS)
        return sets & -sets
