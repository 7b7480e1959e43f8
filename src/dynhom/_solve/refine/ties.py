"""Among residues of equal cost, choose the most probable: those that put the changes on the long edges.

This is Sankoff's recurrence on fixed pairwise alignments, ordered by cost first and by improbability second,
so the cost cannot rise. An edge's length is the share of its paired positions that differ.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._model.alphabet import Columns, Link
from ..._model.cost_model import CostModel

Scores = NDArray[np.int64]
Residues = NDArray[np.uint8]

_STEPS_PER_DOUBLING = 8
_MOST_SURPRISE = 255
# The low bits of a score name a residue, so that one minimum gives both the least score and who has it.
_RESIDUE_BITS = 5
_RESIDUE_MASK = (1 << _RESIDUE_BITS) - 1
_EXCLUDED = 1 << 60


class AlignedEdge(NamedTuple):
    node: int
    parent: int
    partners: Link
    """From the parent's positions to the node's."""


def most_probable_residues(
    preorder: Sequence[AlignedEdge], sequences: list[Columns], leaf_count: int, costs: CostModel
) -> list[Columns]:
    """`sequences` with the ancestors' residues chosen again. The first edge's parent is an interior root."""
    size, root = len(costs.indel), preorder[0].parent
    numbers = np.arange(size)[:, None]
    # No sum of surprises is worth one unit of cost.
    unit = (_MOST_SURPRISE + 1) * len(preorder) << _RESIDUE_BITS
    substitution, indel = np.array(costs.substitution) * unit, np.array(costs.indel)[:, None] * unit
    changes = (numbers != numbers.T) << _RESIDUE_BITS

    below: dict[int, Scores] = {}
    choices: dict[int, tuple[Residues, Residues]] = {}
    for edge in reversed(preorder):
        node, parent, partners = edge
        scores = below.pop(node) if node >= leaf_count else (~sequences[node] >> numbers & 1) * _EXCLUDED
        scores = scores - scores.min(axis=0) + numbers
        steps = substitution + _surprise(edge, sequences, size) * changes
        paired = (steps[:, :, None] + scores).min(axis=1)
        if node >= leaf_count:
            choices[node] = _residues(paired), _residues((scores + indel).min(axis=0))
        # A partner of -1 takes the last column, which is that of a gap.
        message = np.concatenate((paired & ~_RESIDUE_MASK, indel), axis=1).take(partners, axis=1)
        below[parent] = below.get(parent, 0) + message

    chosen = {root: _residues((below[root] + numbers).min(axis=0))}
    for node, parent, partners in preorder:
        if node >= leaf_count:
            given_parent, chosen[node] = choices.pop(node)
            linked = partners >= 0
            chosen[node][partners[linked]] = given_parent[chosen[parent][linked], partners[linked]]
    ancestors = [
        (1 << chosen[node].astype(int)).astype(np.uint32) for node in range(leaf_count, len(sequences))
    ]
    return sequences[:leaf_count] + ancestors


def _residues(scores: Scores) -> Residues:
    return (scores & _RESIDUE_MASK).astype(np.uint8)


def _surprise(edge: AlignedEdge, sequences: list[Columns], size: int) -> int:
    """The negative logarithm of the odds of one particular change on this edge."""
    linked = edge.partners >= 0
    common = sequences[edge.parent][linked] & sequences[edge.node][edge.partners[linked]]
    same = np.count_nonzero(common)
    odds = (len(common) - same + 0.5) / (same + 0.5) / (size - 1)
    return min(max(round(-_STEPS_PER_DOUBLING * math.log2(odds)), 0), _MOST_SURPRISE)
