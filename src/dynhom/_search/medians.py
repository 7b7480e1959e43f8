"""Direct optimization's medians for trees that keep changing.

A subtree's median is stored under the two subtrees that it joins, not under its place in a tree. So after a
move, only the medians whose subtrees really changed are computed again.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .._model.alphabet import GAP, OPTIONAL, Columns
from .._model.topology import Edge, Topology
from .aligned import fitch_merge
from .characters import mean_costs
from .problem import Part, Problem

_STORED_COLUMNS = 30_000_000


@dataclass(frozen=True, eq=False)
class Subtree:
    medians: list[Columns | None]
    """By fragment; None where no leaf below has it."""
    cost: int
    serial: int


class Medians:
    def __init__(self, problem: Problem) -> None:
        self._parts = problem.parts
        self.leaves = [
            Subtree([_leaf(part, leaf) for part in problem.parts], 0, leaf) for leaf in range(problem.leaf_count)
        ]
        self._serial = len(self.leaves)
        self._joined: dict[tuple[int, int], Subtree] = {}
        self._stored = 0

    def join(self, first: Subtree, second: Subtree) -> Subtree:
        if first.serial > second.serial:
            first, second = second, first
        key = first.serial, second.serial
        if key not in self._joined:
            if self._stored > _STORED_COLUMNS:
                self._joined, self._stored = {}, 0
            self._joined[key] = self._median(first, second)
        return self._joined[key]

    def _median(self, first: Subtree, second: Subtree) -> Subtree:
        cost, medians = first.cost + second.cost, []
        for part, a, b in zip(self._parts, first.medians, second.medians, strict=True):
            if a is None or b is None:
                medians.append(b if a is None else a)
                continue
            added, median = _fixed_median(part, a, b) if part.locus.prealigned else part.kernel.median(a, b)
            cost += added * part.multiplier
            medians.append(median)
            self._stored += len(median)
        self._serial += 1
        return Subtree(medians, cost, self._serial)


class Directions:
    """The subtrees of one topology, each made when it is first asked for."""

    def __init__(self, medians: Medians, topology: Topology) -> None:
        self.topology, self._medians = topology, medians
        self._known = {(leaf, topology.neighbours[leaf][0]): own for leaf, own in enumerate(medians.leaves)}

    def side(self, edge: Edge) -> Subtree:
        """For (node, neighbour), everything on the node's side."""
        known, stack = self._known, [edge]
        while stack:
            node, neighbour = stack[-1]
            if (node, neighbour) in known:
                stack.pop()
                continue
            sources = [(other, node) for other in self.topology.others(node, neighbour)]
            if missing := [source for source in sources if source not in known]:
                stack += missing
            else:
                known[node, neighbour] = self._medians.join(known[sources[0]], known[sources[1]])
        return known[edge]

    def cost(self, root_edge: Edge) -> int:
        return self._medians.join(self.side(root_edge), self.side((root_edge[1], root_edge[0]))).cost

    def rerooted(self, half: Edge, target: Edge | None) -> Subtree:
        """The side of `half`, cut off and rooted on one of its edges."""
        if target is None:
            return self.side(half)
        path = self._path(half, target)
        behind = None
        for previous, node, onward in zip(path, path[1:], path[2:], strict=False):
            (aside,) = (other for other in self.topology.others(node, previous) if other != onward)
            branch = self.side((aside, node))
            behind = branch if behind is None else self._medians.join(behind, branch)
        assert behind is not None
        return self._medians.join(behind, self.side((path[-1], path[-2])))

    def _path(self, half: Edge, target: Edge) -> list[int]:
        """The nodes from across the cut to the far end of `target`."""
        came_from, queue = {half[0]: half[1]}, [half[0]]
        for node in queue:
            if node in target and came_from[node] in target:
                break
            for other in self.topology.neighbours[node]:
                if other != came_from[node]:
                    came_from[other] = node
                    queue.append(other)
        path = [node]
        while path[-1] != half[1]:
            path.append(came_from[path[-1]])
        return path[::-1]


def _leaf(part: Part, leaf: int) -> Columns | None:
    columns = part.leaves[leaf]
    if columns is None or not part.locus.prealigned:
        return columns
    gap = part.locus.costs.alphabet.any_residue + 1
    return np.where(columns >= OPTIONAL, 2 * gap - 1, np.where(columns == GAP, gap, columns)).astype(np.uint32)


def _fixed_median(part: Part, a: Columns, b: Columns) -> tuple[int, Columns]:
    """Fitch's step, as an estimate for a prealigned fragment."""
    substitution, indel = mean_costs(part.locus.costs)
    merged, changed = fitch_merge(a, b), a & b == 0
    gaps = int(np.count_nonzero(merged[changed] > part.locus.costs.alphabet.any_residue))
    return round(indel * gaps + substitution * (int(np.count_nonzero(changed)) - gaps)), merged
