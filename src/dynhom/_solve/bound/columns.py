"""The bound for a fragment whose columns are fixed."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from ..._model.cost_model import CostModel
from ..._model.dataset import Fragment
from ..._model.projection import letter_costs
from ..._model.tree import Tree


def fixed_column_bound(tree: Tree, rows: Fragment, costs: CostModel) -> int:
    """The columns' parsimony scores, with the gap as a state: the optimum if gaps cost nothing to open."""
    if not rows:
        return 0
    states = np.frombuffer(f"{costs.alphabet.residues}-".encode(), dtype=np.uint8)
    from_state = letter_costs(costs)[states]
    above: dict[int, NDArray[np.int64]] = {}
    for node, children in enumerate(tree.children):
        if not children and tree.names[node] in rows:
            above[node] = from_state[:, costs.alphabet.letters(rows[tree.names[node]])]
        elif parts := [above.pop(child) for child in children if child in above]:
            below = np.sum(parts, axis=0)
            above[node] = np.array(
                [(below + change[:, None]).min(axis=0) for change in from_state[:, states]]
            )
    return int(above[tree.root].min(axis=0).sum())
