"""An alignment as the differences along its edges, whose size follows the cost and not the width.

Each node holds the runs of columns in which it differs from its parent, and their bytes XOR the parent's, so
the page can walk an edge in either direction. The root differs from a row of zeros.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from .._model.alignment import DASH, UNKNOWN
from .._model.errors import InputError
from .._model.tree import Tree

MAX_COLUMNS = 1_000_000
"""Browsers cannot scroll much further than this many letters."""
MAX_BYTES = 48_000_000
SPARSE_SHARE = 0.05

Bytes = NDArray[np.uint8]


@dataclass
class Deltas:
    columns: int
    """How many columns, from the first, fit in the page."""
    sparse: NDArray[np.bool_]
    """The columns in which few of the leaves that have data hold a residue."""
    runs: dict[int, NDArray[np.uint32]] = field(default_factory=dict)
    """By node: the start and the end of each run, in turn."""
    flips: dict[int, Bytes] = field(default_factory=dict)


def encode(tree: Tree, rows: Mapping[str, str], width: int) -> Deltas:
    deltas, size = Deltas(min(width, MAX_COLUMNS), np.zeros(width, dtype=bool)), 0
    gaps, known = np.zeros((2, width), dtype=np.uint32)
    for node, row, above in _edges(tree, rows, width):
        if not tree.children[node]:
            gaps += row == DASH
            known += row != UNKNOWN
        difference = (row ^ above)[: deltas.columns]
        changed = np.concatenate(([False], difference != 0, [False]))
        deltas.runs[node] = np.flatnonzero(changed[1:] != changed[:-1]).astype(np.uint32)
        deltas.flips[node] = difference[changed[1:-1]]
        size += deltas.runs[node].nbytes + deltas.flips[node].nbytes
        while size > MAX_BYTES:
            size = _narrow(deltas, deltas.columns * 3 // 4)
    deltas.sparse[:] = known - gaps < SPARSE_SHARE * known
    return deltas


def _narrow(deltas: Deltas, columns: int) -> int:
    """Drops the columns from `columns` on, and returns the size that is left."""
    deltas.columns = columns
    for node, bounds in deltas.runs.items():
        kept = np.minimum(bounds[: 2 * np.count_nonzero(bounds[::2] < columns)], columns)
        deltas.runs[node] = kept
        deltas.flips[node] = deltas.flips[node][: int((kept[1::2] - kept[::2]).sum())].copy()
    return sum(part.nbytes for parts in (deltas.runs, deltas.flips) for part in parts.values())


def _edges(tree: Tree, rows: Mapping[str, str], width: int) -> Iterator[tuple[int, Bytes, Bytes]]:
    """Each node with its row and its parent's. Rows are read again, so that only two are ever held."""

    def row(node: int) -> Bytes:
        letters = np.frombuffer(rows.get(tree.names[node], "").encode("ascii", "replace"), dtype=np.uint8)
        if len(letters) != width:
            cause = f"the alignment has no row of {width:,} columns for {tree.names[node]}"
            raise InputError(cause, "The folder is damaged: `dynhom verify` tells more.")
        return letters

    yield tree.root, row(tree.root), np.zeros(width, dtype=np.uint8)
    for parent, children in enumerate(tree.children):
        if children:
            above = row(parent)
            yield from ((child, row(child), above) for child in children)
