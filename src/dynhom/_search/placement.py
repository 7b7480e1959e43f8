"""Placing leaves and clades by direct optimization: Wagner builds, and SPR that no fixed alignment misleads.

A fixed alignment overrates the present place of a sequence with long gaps, so its best place may be far down the
screen's list. Here each edge that is tried costs an alignment, and the edges are tried best first.
"""

from __future__ import annotations

import heapq
import random

from .._model.topology import Edge, Topology
from .clock import Clock
from .medians import Contents, Directions, Medians

_SAMPLED_EDGES = 32
_EXPLORED_EDGES = 64
_LARGEST_CLADE = 24
_REACH = 8
"""How many nodes away a change renews the medians. Those further off are a little stale, which only ranks moves."""


def readd(medians: Medians, topology: Topology, leaves: list[int], chance: random.Random, clock: Clock) -> Topology:
    """Takes out these leaves, of which at least three must stay, and adds them again in turn.

    With all but three, this is a Wagner build (Farris 1970). If the time runs out, nothing changes.
    """
    tree = _LooseTree(medians, topology, chance, clock)
    joints = []
    for leaf in leaves:
        if clock.expired():
            return topology
        joints.append(tree.neighbours[leaf][0])
        tree.cut(leaf, joints[-1])
    placed = sorted(set(range(topology.leaf_count)).difference(leaves))
    for leaf, joint in zip(leaves, joints, strict=True):
        if clock.expired():
            return topology
        tree.place(leaf, joint, placed, [])
        placed.append(leaf)
    return tree.topology()


def regraft(medians: Medians, topology: Topology, chance: random.Random, clock: Clock) -> Topology:
    """SPR: cuts out each leaf and each small clade once, and puts it where it costs least."""
    tree = _LooseTree(medians, topology, chance, clock)
    leaves = range(topology.leaf_count)
    for node in chance.sample(range(len(topology)), len(topology)):
        if clock.expired():
            break
        for joint in tree.neighbours[node]:
            clade = tree.small_clade(node, joint)
            if clade:
                sample = chance.sample(leaves, min(len(leaves), _SAMPLED_EDGES))
                tree.place(node, joint, [leaf for leaf in sample if leaf not in clade], [tree.cut(node, joint)])
                break
    return tree.topology()


class _LooseTree:
    """A tree from which clades are cut and into which they are put, in time that does not grow with its size."""

    def __init__(self, medians: Medians, topology: Topology, chance: random.Random, clock: Clock) -> None:
        self._medians, self._chance, self._clock = medians, chance, clock
        self._leaf_count = topology.leaf_count
        self.neighbours = [list(around) for around in topology.neighbours]
        directions = Directions(medians, topology)
        self._sides = {
            (node, other): directions.side((node, other))[1] for node, around in enumerate(self.neighbours) for other in around
        }

    def topology(self) -> Topology:
        return Topology([list(around) for around in self.neighbours])

    def small_clade(self, node: int, joint: int) -> set[int]:
        """The leaves on the node's side of this edge; none if they are too many."""
        edges, leaves = [(node, joint)], set()
        for inner, outer in edges:
            if len(edges) >= 2 * min(_LARGEST_CLADE, self._leaf_count // 2):
                return set()
            if inner < self._leaf_count:
                leaves.add(inner)
            edges += [(other, inner) for other in self.neighbours[inner] if other != outer]
        return leaves

    def cut(self, node: int, joint: int) -> Edge:
        """Takes out the clade at `node` with the interior node that holds it. Returns the edge that closes."""
        left, right = (other for other in self.neighbours[joint] if other != node)
        self.neighbours[joint] = [node]
        self._reconnect(left, joint, right)
        self._reconnect(right, joint, left)
        self._renew([(left, right), (right, left)])
        return left, right

    def _insert(self, node: int, joint: int, edge: Edge) -> None:
        left, right = edge
        self.neighbours[joint] = [node, left, right]
        self._reconnect(left, right, joint)
        self._reconnect(right, left, joint)
        for first, second, target in ((left, right, node), (node, right, left), (node, left, right)):
            self._sides[joint, target] = self._join(self._sides[first, joint], self._sides[second, joint])
        self._renew([(joint, node), (joint, left), (joint, right)])

    def _best_edge(self, clade: Contents, seeds: list[Edge]) -> Edge:
        """The cheapest edge found by spreading out from `seeds`. A tie is broken at random."""
        queue: list[tuple[int, float, Edge]] = []
        seen: set[Edge] = set()
        best = None

        def score(node: int, other: int) -> None:
            edge = (node, other) if node < other else (other, node)
            if edge not in seen:
                seen.add(edge)
                middle = self._join(self._sides[edge], self._sides[edge[1], edge[0]])
                heapq.heappush(queue, (self._medians.cost((0, middle), (0, clade)), self._chance.random(), edge))

        for seed in seeds:
            score(*seed)
        limit = len(seen) + _EXPLORED_EDGES
        while queue:
            entry = heapq.heappop(queue)
            best = entry if best is None else min(best, entry)
            if len(seen) >= limit:
                break
            for node in entry[2]:
                for other in self.neighbours[node]:
                    score(node, other)
        self._clock.confirmed += len(seen)
        assert best is not None
        return best[2]

    def place(self, node: int, joint: int, placed: list[int], near: list[Edge]) -> None:
        """`placed` are leaves of the tree, of which some lend their edges as seeds."""
        sample = self._chance.sample(placed, min(len(placed), _SAMPLED_EDGES))
        seeds = near + [(leaf, self.neighbours[leaf][0]) for leaf in sample]
        self._insert(node, joint, self._best_edge(self._sides[node, joint], seeds))

    def _join(self, first: Contents, second: Contents) -> Contents:
        return self._medians.join((0, first), (0, second))[1]

    def _reconnect(self, node: int, old: int, new: int) -> None:
        around = self.neighbours[node]
        around[around.index(old)] = new
        self._sides[node, new] = self._sides.pop((node, old))

    def _renew(self, changed: list[Edge]) -> None:
        """Passes on the news of these (node, neighbour) sides for as long as it changes a median."""
        sides = self._sides
        for _ in range(_REACH):
            further = []
            for source, node in changed:
                onward = [other for other in self.neighbours[node] if other != source]
                for target, aside in zip(onward, onward[::-1], strict=True):
                    median = self._join(sides[source, node], sides[aside, node])
                    if median != sides[node, target]:
                        sides[node, target] = median
                        further.append((node, target))
            changed = further
