"""A candidate with its implied alignment, which can be carried over to another tree."""

from __future__ import annotations

from functools import cached_property

import numpy as np

from .._model.alignment import Block
from .._model.alphabet import GAP, OPTIONAL, Alphabet, Columns
from .._model.solution import Solution
from .._model.topology import Topology
from .._solve.implied import implied_alignment
from .._solve.pipeline import solve_tree
from .._solve.settings import Settings
from .candidate import Ancestors, Candidate, as_start, as_tree
from .problem import Part, Problem
from .shapes import from_leaf_zero, splits_by_node


def solve(
    problem: Problem,
    topology: Topology,
    ancestors: Ancestors | None = None,
    refine: str = "none",
    seed: int = 0,
    deadline: float | None = None,
) -> Aligned:
    """Scores `ancestors`, or those of direct optimization, after refining them."""
    tree, nodes = as_tree(topology, problem.dataset.taxa)
    start = None if ancestors is None else as_start(problem.dataset, ancestors, nodes)
    settings = Settings(refine=refine, seed=seed, deadline=deadline)
    solution = solve_tree(problem.dataset, tree, settings, start=start, kernels=problem.kernels)
    if solution.interrupted:
        raise KeyboardInterrupt
    return Aligned(problem, topology, solution, np.argsort(nodes).tolist())


def fitch_merge(first: Columns, second: Columns) -> Columns:
    shared = first & second
    return np.where(shared, shared, first | second)


def with_gap_state(columns: Columns, alphabet: Alphabet) -> Columns:
    """The columns as plain sets, in which the bit after the residues' is the gap."""
    gap = np.uint32(alphabet.any_residue + 1)
    return np.where(columns >= OPTIONAL, gap + gap - np.uint32(1), np.where(columns == GAP, gap, columns))


class Aligned:
    def __init__(
        self, problem: Problem, topology: Topology, solution: Solution, tree_nodes: list[int]
    ) -> None:
        self.problem, self.topology = problem, topology
        self._solution, self._tree_nodes = solution, tree_nodes
        self.cost = int(solution.cost / problem.dataset.unit)
        empty = np.empty(0, dtype=np.uint32)
        ancestors = [
            [
                empty if (own := fragment.sequences[node]) is None else own
                for node in tree_nodes[problem.leaf_count :]
            ]
            for _, fragment in solution.each_fragment()
        ]
        self.candidate = Candidate(topology, self.cost, ancestors)

    @cached_property
    def _blocks(self) -> list[Block]:
        return implied_alignment(self._solution).blocks

    def states(self, part: int, node: int) -> Columns:
        """A node's row, with the gap as a state."""
        block, node = self._blocks[part], self._tree_nodes[node]
        gap = block.alphabet.any_residue + 1
        sequence = block.sequences[node]
        row = np.full(block.width, 2 * gap - 1 if sequence is None else gap, dtype=np.uint32)
        if sequence is not None:
            row[block.positions[node]] = with_gap_state(sequence, block.alphabet)
        return row

    def carried_to(self, topology: Topology) -> Ancestors:
        """Ancestors for another tree: kept where a node has the same clades, else by Fitch on the columns."""
        here = {clades: node for node, clades in _clades(self.topology).items()}
        same = {node: here[clades] for node, clades in _clades(topology).items() if clades in here}
        same |= {leaf: leaf for leaf in range(topology.leaf_count)}
        changed = [(node, parent) for node, parent in from_leaf_zero(topology) if node not in same]
        return [
            self._carried(index, part, topology, same, changed)
            for index, part in enumerate(self.problem.parts)
        ]

    def _carried(
        self, index: int, part: Part, topology: Topology, same: dict[int, int], changed: list[tuple[int, int]]
    ) -> list[Columns]:
        sets: dict[int, Columns] = {}

        def row(node: int) -> Columns:
            return self.states(index, same[node]) if node in same else sets[node]

        for node, parent in reversed(changed):
            sets[node] = fitch_merge(*map(row, topology.others(node, parent)))
        for node, parent in changed:
            shared = sets[node] & row(parent)
            options = np.where(shared, shared, sets[node])
            sets[node] = options & (~options + np.uint32(1))

        first, residues = topology.leaf_count, np.uint32(part.locus.costs.alphabet.any_residue)

        def sequence(node: int) -> Columns:
            if node in same:
                return self.candidate.ancestors[index][same[node] - first]
            gapped = sets[node] & residues
            return gapped if part.locus.prealigned else gapped[gapped != GAP]

        return [sequence(node) for node in range(first, len(topology))]


def _clades(topology: Topology) -> dict[int, frozenset[int]]:
    splits = splits_by_node(topology)
    return {
        node: frozenset(splits[child] for child in topology.others(node, parent))
        for node, parent in from_leaf_zero(topology)
        if node >= topology.leaf_count
    }
