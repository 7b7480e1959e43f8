"""What two aligned rows say happened on the edge between them, and what that costs."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .alignment import DASH, UNKNOWN, Block, Row
from .cost_model import CostModel

PAIRED, INSERTION, DELETION = 0, 1, 2
_EVENT_NAMES = ("substitution", "insertion", "deletion")
_BATCH_COLUMNS = 1 << 17


class Event(NamedTuple):
    kind: str
    first_column: int
    last_column: int
    before: str
    after: str
    cost: int


@lru_cache(maxsize=16)
def letter_costs(costs: CostModel) -> NDArray[np.int64]:
    """The cost of a column by its two ASCII letters, without gap opening. A code is its cheapest member."""
    size = len(costs.alphabet.residues)
    states = np.zeros((size + 1, size + 1), dtype=np.int64)
    states[:size, :size] = costs.substitution
    states[:size, size] = states[size, :size] = costs.indel
    members = {
        ord(letter): [state for state in range(size) if column >> state & 1]
        for letter, column in costs.alphabet.column_of.items()
    }
    members[DASH] = [size]
    members[UNKNOWN].append(size)
    to_states = np.array([states[group].min(axis=0) for group in members.values()])
    table = np.zeros((256, 256), dtype=np.int64)
    for letter, group in members.items():
        table[list(members), letter] = to_states[:, group].min(axis=1)
    return table


class Projection:
    """An ancestor's row against a neighbour's, without the columns in which neither has a residue."""

    def __init__(self, parent: Row, child: Row, costs: CostModel) -> None:
        self._columns = np.flatnonzero((parent != DASH) | ((child != DASH) & (child != UNKNOWN)))
        self._parent, self._child = parent[self._columns], child[self._columns]
        self._kinds = (self._parent == DASH) * INSERTION + (self._child == DASH) * DELETION
        self._costs = letter_costs(costs)[self._parent, self._child]
        self._alphabet = costs.alphabet
        opens = self._kinds != PAIRED
        opens[1:] &= self._kinds[1:] != self._kinds[:-1]
        self._costs[opens] += costs.gap_open
        self._opens = opens

    @property
    def cost(self) -> int:
        return int(self._costs.sum())

    def events(self) -> Iterator[Event]:
        """From left to right. A code that may stand for the parent's residue is no event."""
        paired = self._kinds == PAIRED
        starts = np.flatnonzero(self._opens | paired)
        ends = np.append(starts[1:], len(paired))[: len(starts)]
        parent, child = self._parent.tobytes().decode(), self._child.tobytes().decode()
        changed = (self._alphabet.encode(parent) & self._alphabet.encode(child))[starts] == 0
        starts, ends = starts[changed], ends[changed]
        running = np.append(0, self._costs.cumsum())
        fields = (
            self._kinds[starts],
            self._columns[starts],
            self._columns[ends - 1],
            running[ends] - running[starts],
        )
        for start, end, kind, first, last, cost in np.column_stack((starts, ends, *fields)).tolist():
            before, after = parent[start:end].strip("-"), child[start:end].strip("-")
            yield Event(_EVENT_NAMES[kind], first, last, before, after, cost)


def block_events(block: Block, parents: list[int], costs: CostModel) -> Iterator[tuple[int, Event]]:
    """Every event, with the node below its edge.

    Many edges are laid end to end and projected at once. A matching column after each one ends its gaps.
    """
    sequences, stride = block.sequences, block.width + 1
    nodes = [
        node
        for node, parent in enumerate(parents[:-1])
        if sequences[node] is not None and sequences[node] is not sequences[parent]
    ]
    size = _BATCH_COLUMNS // stride + 1
    for start in range(0, len(nodes), size):
        batch = nodes[start : start + size]
        rows = np.full((2, len(batch), stride), ord(costs.alphabet.residues[0]), dtype=np.uint8)
        rows[:, :, :-1] = [block.row(parents[node]) for node in batch], [block.row(node) for node in batch]
        projection = Projection(rows[0].ravel(), rows[1].ravel(), costs)
        for kind, first, last, before, after, cost in projection.events():
            yield batch[first // stride], Event(kind, first % stride, last % stride, before, after, cost)
