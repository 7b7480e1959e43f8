"""Direct optimization (Wheeler 1996; Varón and Wheeler 2012), rooted on the best edge."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from .._model.alphabet import Columns
from .._model.topology import Edge, Topology
from .assignment import Assignment
from .context import Context

Medians = Mapping[Edge, Columns]
"""For (node, neighbour): the median of everything on the node's side of that edge."""


def direct_optimization(topology: Topology, leaves: list[Columns], context: Context) -> Assignment:
    medians, subtree_costs = _directional_medians(topology, leaves, context)

    def rooted_cost(edge: Edge) -> int:
        back = edge[::-1]
        context.progress.advance()
        return (
            subtree_costs[edge]
            + subtree_costs[back]
            + context.kernel.median_cost(medians[edge], medians[back])
        )

    edges = topology.edges()
    estimate, root_edge = min(zip(context.map(rooted_cost, edges), edges, strict=True))
    sequences, edge_bounds = _assign_ancestors(topology, leaves, medians, root_edge, context)
    return Assignment(sequences, estimate, edge_bounds)


def optimize_from(
    root_edge: Edge, topology: Topology, leaves: list[Columns], context: Context
) -> list[Columns]:
    """Every node's sequence for one rooting."""
    medians: dict[Edge, Columns] = {}
    for node, parent in reversed(topology.preorder(root_edge)):
        if node < len(leaves):
            medians[node, parent] = leaves[node]
        else:
            left, right = topology.others(node, parent)
            medians[node, parent] = context.kernel.median(medians[left, node], medians[right, node])[1]
    return _assign_ancestors(topology, leaves, medians, root_edge, context)[0]


def _assign_ancestors(
    topology: Topology, leaves: list[Columns], medians: Medians, root_edge: Edge, context: Context
) -> tuple[list[Columns], dict[Edge, int]]:
    """Every node's sequence, from the medians that point at `root_edge`; and bounds of inner edges' costs."""
    kernel, leaf_count = context.kernel, len(leaves)
    root = kernel.resolve(kernel.median(medians[root_edge], medians[root_edge[::-1]])[1])
    sequences = leaves + [root] * (len(topology) - leaf_count)
    edge_bounds = {}

    def select(edge: Edge) -> tuple[int, Columns]:
        node, parent = edge
        return kernel.selection(medians[edge], root if node in root_edge else sequences[parent])

    inner = [edge for edge in topology.preorder(root_edge) if edge[0] >= leaf_count]
    for level in _by_depth(inner, root_edge):
        for (node, parent), (bound, sequence) in zip(level, context.map(select, level), strict=True):
            sequences[node] = sequence
            if node not in root_edge:
                edge_bounds[min(node, parent), max(node, parent)] = bound
    return sequences, edge_bounds


def _by_depth(preorder: list[Edge], root_edge: Edge) -> list[list[Edge]]:
    depths: dict[int, int] = {}
    for node, parent in preorder:
        depths[node] = 0 if node in root_edge else depths[parent] + 1
    return _grouped((edge, depths[edge[0]]) for edge in preorder)


def _grouped(ranked: Iterable[tuple[Edge, int]]) -> list[list[Edge]]:
    groups: dict[int, list[Edge]] = {}
    for edge, rank in ranked:
        groups.setdefault(rank, []).append(edge)
    return [groups[rank] for rank in sorted(groups)]


def _directional_medians(
    topology: Topology, leaves: list[Columns], context: Context
) -> tuple[Medians, dict[Edge, int]]:
    medians = {(leaf, topology.neighbours[leaf][0]): columns for leaf, columns in enumerate(leaves)}
    costs = dict.fromkeys(medians, 0)

    # A median's height is above those of its two sources, so medians of one height are independent.
    heights = dict.fromkeys(medians, 0)
    sources = {}
    preorder = topology.preorder((0, topology.neighbours[0][0]))
    for edge in [*reversed(preorder), *((parent, node) for node, parent in preorder)]:
        if edge not in heights:
            node, neighbour = edge
            left, right = topology.others(node, neighbour)
            first, second = sources[edge] = (left, node), (right, node)
            heights[edge] = max(heights[first], heights[second]) + 1

    def median(edge: Edge) -> tuple[int, Columns]:
        first, second = sources[edge]
        context.progress.advance()
        added, columns = context.kernel.median(medians[first], medians[second])
        return costs[first] + costs[second] + added, columns

    context.progress.phase("direct optimization", len(sources) + len(topology) - 1)
    for level in _grouped((edge, heights[edge]) for edge in sources):
        for edge, (cost, columns) in zip(level, context.map(median, level), strict=True):
            costs[edge], medians[edge] = cost, columns
    return medians, costs
