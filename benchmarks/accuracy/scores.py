"""How far an alignment, a set of ancestors or a tree is from the truth."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
import parasail

from .cases import Case
from .files import Clade, Sequences, leaves_below, name_of, read_fasta, read_tree, ungapped

_UNIT_COSTS = parasail.matrix_create("ABCDEFGHIJKLMNOPQRSTUVWXYZ", 0, -1)


@dataclass(frozen=True)
class Estimate:
    """What one program made of one case. It leaves out what it does not estimate."""

    seconds: float
    alignment: Sequences | None = None
    ancestors: dict[Clade, str] | None = None
    tree: Any = None
    cost: float | None = None


def scores(estimate: Estimate, case: Case) -> dict[str, float]:
    truth, tree = read_fasta(case.true_alignment), read_tree(case.true_tree)
    found = {"seconds": estimate.seconds}
    if estimate.cost is not None:
        found["cost"] = estimate.cost
    if estimate.alignment is not None:
        found |= alignment_scores(
            estimate.alignment, {name: truth[name] for name in leaves_below(tree.seed_node)}
        )
    if estimate.ancestors is not None:
        found |= ancestor_errors(estimate.ancestors, ungapped(truth), tree)
    if estimate.tree is not None:
        found["tree"] = robinson_foulds(estimate.tree, tree)
    return found


def edit_distance(first: str, second: str) -> int:
    if not first or not second:
        return len(first) + len(second)
    return -int(parasail.nw_scan_32(first, second, 1, 1, _UNIT_COSTS).score)


def ancestor_errors(ancestors: dict[Clade, str], truth: Sequences, tree: Any) -> dict[str, float]:
    """Edits for 100 true residues. The two-way root counts apart: an unrooted method cannot place it."""

    def error(nodes: list[Any]) -> float:
        pairs = [(ancestors[leaves_below(node)], truth[name_of(node)]) for node in nodes]
        return 100 * sum(edit_distance(*pair) for pair in pairs) / sum(len(true) for _, true in pairs)

    errors = {"ancestors": error(tree.internal_nodes(exclude_seed_node=True))}
    if leaves_below(tree.seed_node) in ancestors:
        errors["root"] = error([tree.seed_node])
    return errors


def alignment_scores(alignment: Sequences, truth: Sequences) -> dict[str, float]:
    """Recall and precision of the pairs of residues that share a column, and length over the true length."""
    if ungapped(alignment) != ungapped(truth):
        raise ValueError("the alignment does not hold the leaves")
    ours, true = (
        np.concatenate([np.flatnonzero(np.array(list(rows[name])) != "-") for name in sorted(truth)])
        for rows in (alignment, truth)
    )
    shared = _pairs(ours * (true.max() + 1) + true)
    return {
        "recall": 100 * shared / _pairs(true),
        "precision": 100 * shared / _pairs(ours),
        "length": len(np.unique(ours)) / len(np.unique(true)),
    }


def _pairs(columns: Any) -> int:
    counts = np.unique(columns, return_counts=True)[1]
    return int((counts * (counts - 1) // 2).sum())


def robinson_foulds(tree: Any, truth: Any) -> float:
    """The splits in only one of the trees, as a percentage of the most there can be."""
    ours, true = _splits(tree), _splits(truth)
    return 100 * len(ours ^ true) / (2 * len(true))


def _splits(tree: Any) -> set[Clade]:
    taxa = leaves_below(tree.seed_node)
    sides = (leaves_below(node) for node in tree.internal_nodes())
    return {taxa - side if min(taxa) in side else side for side in sides if 1 < len(side) < len(taxa) - 1}
