"""A topology as the rooted, ordered tree on which lifting is defined."""

from __future__ import annotations

from ..._model.topology import Edge, Topology


class Levels:
    """The root is one more node, on `root_edge`, and is alone on level 0."""

    def __init__(self, topology: Topology, root_edge: Edge) -> None:
        self.root = len(topology)
        self.children = {self.root: root_edge}
        for node, parent in topology.preorder(root_edge):
            if node >= topology.leaf_count:
                self.children[node] = topology.others(node, parent)
        self.nodes = [[self.root]]
        """Left to right on each level. The last level holds only leaves."""
        self.interior: list[list[int]] = []
        """Those of `nodes` that have children."""
        while interior := [node for node in self.nodes[-1] if node in self.children]:
            self.interior.append(interior)
            self.nodes.append([child for node in interior for child in self.children[node]])
        self.place = {node: place for level in self.nodes for place, node in enumerate(level)}

    @property
    def depth(self) -> int:
        return len(self.interior)
