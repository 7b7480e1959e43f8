"""A tree with its ancestors and their exact cost."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from .._model.alphabet import Columns
from .._model.dataset import Dataset
from .._model.topology import Topology
from .._model.tree import Tree
from .._solve.pipeline import Start
from .shapes import inner_splits

Ancestors = list[list[Columns]]
"""By fragment, through all loci; then by interior node, the first of which is at index 0."""


@dataclass(frozen=True)
class Candidate:
    topology: Topology
    cost: int
    """In the data set's unit."""
    ancestors: Ancestors

    @cached_property
    def splits(self) -> frozenset[int]:
        return inner_splits(self.topology)


def merged(*pools: list[Candidate]) -> list[Candidate]:
    """Each tree once with its best ancestors, the cheapest first. Of equals, the earlier comes first."""
    best: dict[frozenset[int], Candidate] = {}
    for candidate in sorted((own for pool in pools for own in pool), key=lambda own: own.cost):
        best.setdefault(candidate.splits, candidate)
    return list(best.values())


def as_tree(topology: Topology, taxa: list[str], root: int | None = None) -> tuple[Tree, list[int]]:
    """The tree with a three-way root at an interior node, and the topology's node for each of its nodes."""
    root = topology.neighbours[0][0] if root is None else root
    beside = topology.neighbours[root][0]
    order = topology.preorder((root, beside))[::-1]
    nodes = [node for node, _ in order]
    index = {node: position for position, node in enumerate(nodes)}
    children: list[list[int]] = [[] for _ in nodes]
    for node, parent in order[:-1]:
        children[index[parent]].append(index[node])
    names = [taxa[node] if node < len(taxa) else "" for node in nodes]
    return Tree(children, names, [""] * len(nodes)), nodes


def as_start(dataset: Dataset, ancestors: Ancestors, nodes: list[int]) -> Start:
    """The ancestors as `solve_tree` takes them, for a tree that holds these nodes of the topology."""
    first, fragments = len(dataset.taxa), iter(ancestors)
    return [
        [
            [None if node < first else own[node - first] for node in nodes]
            for _, own in zip(locus.fragments, fragments, strict=False)
        ]
        for locus in dataset.loci
    ]
