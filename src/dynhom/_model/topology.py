"""The unrooted binary tree that every algorithm works on."""

from __future__ import annotations

from dataclasses import dataclass

Edge = tuple[int, int]


@dataclass(frozen=True)
class Topology:
    """Of n >= 2 leaves, nodes 0..n-1 are the leaves and n..2n-3 have three neighbours each."""

    neighbours: list[list[int]]

    def __len__(self) -> int:
        return len(self.neighbours)

    @property
    def leaf_count(self) -> int:
        return len(self.neighbours) // 2 + 1

    def edges(self) -> list[Edge]:
        """Every edge once, its lower node first."""
        return [
            (node, other) for node, around in enumerate(self.neighbours) for other in around if node < other
        ]

    def preorder(self, root_edge: Edge) -> list[Edge]:
        """(node, parent) for every node, depth first. The ends of `root_edge` are each other's parent."""
        first, second = root_edge
        order, stack = [], [(second, first), (first, second)]
        while stack:
            node, parent = entry = stack.pop()
            order.append(entry)
            for other in self.neighbours[node]:
                if other != parent:
                    stack.append((other, node))
        return order

    def others(self, node: int, excluded: int) -> tuple[int, int]:
        """The two neighbours of an interior node besides `excluded`."""
        first, second, third = self.neighbours[node]
        if excluded == first:
            return second, third
        return (first, third) if excluded == second else (first, second)
