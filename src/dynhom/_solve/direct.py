"""Direct optimization (Wheeler 1996; Varón and Wheeler 2012), rooted on the best edge.

The kernels are called on whole levels of the tree, whose independent nodes the threads share.
"""

from __future__ import annotations

from collections.abc import Iterable

from .._model.alphabet import Columns
from .._model.topology import Edge, Topology
from .assignment import Assignment
from .context import Context

Medians = dict[Edge, Columns]
"""For (node, neighbour): the median of everything on the node's side of that edge."""


def direct_optimization(topology: Topology, leaves: list[Columns], context: Context) -> Assignment:
    edges, preorder = topology.edges(), topology.preorder((0, topology.neighbours[0][0]))
    context.progress.phase("direct optimization", 3 * (len(topology) - len(leaves)))
    directions = [*reversed(preorder), *((parent, node) for node, parent in preorder)]
    medians, costs = _medians(directions, topology, leaves, context)
    backs = [(second, first) for first, second in edges]
    joins = context.kernel.median_cost_each(
        [medians[edge] for edge in edges], [medians[back] for back in backs], context.threads
    )
    estimate, root_edge = min(
        (costs[edge] + costs[back] + join, edge) for edge, back, join in zip(edges, backs, joins, strict=True)
    )
    sequences, edge_bounds = _assign_ancestors(topology, leaves, medians, root_edge, context)
    return Assignment(sequences, estimate, edge_bounds)


def optimize_from(
    root_edge: Edge, topology: Topology, leaves: list[Columns], context: Context
) -> list[Columns]:
    """Every node's sequence for one rooting."""
    medians, _ = _medians(reversed(topology.preorder(root_edge)), topology, leaves, context)
    return _assign_ancestors(topology, leaves, medians, root_edge, context)[0]


def _medians(
    directions: Iterable[Edge], topology: Topology, leaves: list[Columns], context: Context
) -> tuple[Medians, dict[Edge, int]]:
    """The medians and the costs within them. Each of `directions` comes after its two sources."""
    medians = {(leaf, topology.neighbours[leaf][0]): columns for leaf, columns in enumerate(leaves)}
    costs, heights = dict.fromkeys(medians, 0), dict.fromkeys(medians, 0)
    levels: dict[int, list[tuple[Edge, Edge, Edge]]] = {}
    for edge in directions:
        if edge not in heights:
            node, neighbour = edge
            left, right = topology.others(node, neighbour)
            first, second = (left, node), (right, node)
            heights[edge] = height = max(heights[first], heights[second]) + 1
            levels.setdefault(height, []).append((edge, first, second))

    for level in levels.values():
        firsts, seconds = [medians[step[1]] for step in level], [medians[step[2]] for step in level]
        made = context.kernel.median_each(firsts, seconds, context.threads)
        for (edge, first, second), (added, columns) in zip(level, made, strict=True):
            costs[edge], medians[edge] = costs[first] + costs[second] + added, columns
        context.progress.advance(len(level))
    return medians, costs


def _assign_ancestors(
    topology: Topology, leaves: list[Columns], medians: Medians, root_edge: Edge, context: Context
) -> tuple[list[Columns], dict[Edge, int]]:
    """Every node's sequence, from the medians that point at `root_edge`; and bounds of inner edges' costs."""
    kernel, leaf_count = context.kernel, len(leaves)
    level = [root_edge, (root_edge[1], root_edge[0])]
    root = kernel.resolve(kernel.median(medians[level[0]], medians[level[1]])[1])
    sequences = leaves + [root] * (len(topology) - leaf_count)
    edge_bounds = {}
    while level := [edge for edge in level if edge[0] >= leaf_count]:
        parents = [root if node in root_edge else sequences[parent] for node, parent in level]
        selected = kernel.selection_each([medians[edge] for edge in level], parents, context.threads)
        for (node, parent), (bound, sequence) in zip(level, selected, strict=True):
            sequences[node] = sequence
            if node not in root_edge:
                edge_bounds[min(node, parent), max(node, parent)] = bound
        level = [(child, node) for node, parent in level for child in topology.others(node, parent)]
    return sequences, edge_bounds
