"""Fixed states (Wheeler 1999): the best assignment of leaf sequences to the ancestors."""

from __future__ import annotations

import numpy as np

from ..._model.alphabet import Columns
from ..._model.topology import Topology
from ..assignment import Assignment
from ..context import Context
from ..pairwise import SequencePool, check_pair_count, distance_matrix


def fixed_states(topology: Topology, leaves: list[Columns], context: Context) -> Assignment:
    """An ambiguous leaf offers one unambiguous reading of itself as a state."""
    pool = SequencePool()
    state_count = 1 + max(pool.add(context.kernel.resolve(leaf)) for leaf in leaves)
    labels = {node: pool.add(leaf) for node, leaf in enumerate(leaves)}
    check_pair_count(len(pool.sequences), "fixed-states", "Use --method do.")
    distances = distance_matrix(pool.sequences, context)[:, :state_count]

    order = topology.preorder((0, topology.neighbours[0][0]))[1:]
    subtree_costs = np.zeros((len(topology), state_count), dtype=np.int64)
    for node, parent in reversed(order):
        if node < len(leaves):
            subtree_costs[parent] += distances[labels[node]]
        else:
            subtree_costs[parent] += (distances[:state_count] + subtree_costs[node]).min(axis=1)
    for node, parent in order:
        if node >= len(leaves):
            labels[node] = int((distances[labels[parent]] + subtree_costs[node]).argmin())
    return Assignment([pool.sequences[labels[node]] for node in range(len(topology))])
