"""The ways to get a new candidate from old ones. Each ends in a tree that its own alignment cannot improve."""

from __future__ import annotations

import random

from .._model.topology import Topology
from .._model.tree import Tree
from .._solve.polytomies import resolve_polytomies
from .._solve.restriction import restrict
from .aligned import Aligned, solve
from .candidate import Ancestors, Candidate
from .characters import characters_of
from .clock import Clock
from .medians import Medians
from .parsimony import FitchTree
from .problem import Problem
from .ratchet import ratchet, search_sectors, shaken
from .shapes import from_edges, inner_splits
from .swapping import fuse, swap_dynamically

_EXACT_DISTANCE_CELLS = 10**8
_FEWEST_LEAVES_FOR_SECTORS = 120
_LEAVES_PER_SECTOR = 25
_RATCHET_ROUNDS = 3
_MOST_DESCENTS = 8


def topology_of(tree: Tree, taxa: list[str]) -> Topology:
    """`tree` has exactly these leaves, and at most three neighbours a node."""
    restriction = restrict(tree, set(taxa))
    assert restriction.topology is not None
    index = {taxon: leaf for leaf, taxon in enumerate(taxa)}
    number = [index[taxon] for taxon in restriction.taxa] + list(range(len(taxa), len(restriction.topology)))
    return from_edges(((number[a], number[b]) for a, b in restriction.topology.edges()), len(taxa))


class Steps:
    """Every step keeps `best` up to date, so that it can be stopped anywhere."""

    def __init__(self, problem: Problem, seed: int, clock: Clock) -> None:
        self._problem, self._clock, self._chance = problem, clock, random.Random(seed)
        self.best: Candidate | None = None

    def distance_start(self) -> None:
        """Neighbour joining and direct optimization: the quickest way to a valid result."""
        taxa = self._problem.dataset.taxa
        star = Tree([[] for _ in taxa] + [list(range(len(taxa)))], [*taxa, ""], [""] * (len(taxa) + 1))
        tree = resolve_polytomies(star, self._problem.dataset, lambda _: None, _EXACT_DISTANCE_CELLS)
        aligned = self._solve(topology_of(tree, taxa), None, "none")
        if self.best is None:
            self._solve(self._screen(aligned).build(self._chance), None, "none")

    def given_start(self, topology: Topology) -> None:
        self._solve(topology, None, "quick")

    def climb(self, parent: Candidate) -> None:
        """TBR from the parent, under direct optimization and then on the refined alignment."""
        aligned = self._reopen(parent)
        self._realign_from_scratch(self._screen(aligned).swap(parent.topology, self._chance))

    def build(self, parent: Candidate) -> None:
        """The same from a random-addition tree. The parent only lends its alignment to the first TBR."""
        screen = self._screen(self._reopen(parent))
        self._realign_from_scratch(screen.swap(screen.build(self._chance), self._chance))

    def ratchet(self, parent: Candidate) -> None:
        aligned = self._reopen(parent)
        characters, topology = characters_of(aligned), parent.topology
        if topology.leaf_count >= _FEWEST_LEAVES_FOR_SECTORS:
            count = topology.leaf_count // _LEAVES_PER_SECTOR
            topology = search_sectors(characters.packed(), topology, count, self._chance, self._clock)
        topology = ratchet(characters, topology, _RATCHET_ROUNDS, self._chance, self._clock)
        self._descend(self._carry(aligned, topology))

    def shake(self, parent: Candidate) -> None:
        """Lets the alignment settle on a nearby worse tree, where other moves pay."""
        aligned = self._reopen(parent)
        topology = shaken(characters_of(aligned), parent.topology, self._chance, self._clock)
        self._descend(self._carry(aligned, topology))

    def swap(self, parent: Candidate) -> None:
        aligned = self._reopen(parent)
        self._descend(self._carry(aligned, self._swap_dynamically(aligned)))

    def fuse(self, parent: Candidate, donor: Candidate) -> None:
        topology = fuse(self._problem, Medians(self._problem), parent.topology, donor.topology, self._clock)
        self._descend(self._carry(self._reopen(parent), topology))

    def polish(self, parent: Candidate) -> None:
        """Deep refinement, until the deadline if there is one."""
        self._solve(parent.topology, parent.ancestors, "deep")

    def _realign_from_scratch(self, topology: Topology) -> None:
        topology = self._swap_dynamically(self._solve(topology, None, "none"))
        self._descend(self._solve(topology, None, "quick"))

    def _descend(self, aligned: Aligned) -> None:
        """Takes turns at the best tree for the alignment and the best alignment for the tree."""
        for _ in range(_MOST_DESCENTS):
            topology = self._screen(aligned).swap(aligned.topology, self._chance)
            if inner_splits(topology) == aligned.candidate.splits:
                return
            before, aligned = aligned.cost, self._carry(aligned, topology)
            if aligned.cost >= before:
                return

    def _swap_dynamically(self, aligned: Aligned) -> Topology:
        packed = characters_of(aligned).packed()
        return swap_dynamically(Medians(self._problem), packed, aligned.topology, self._chance, self._clock)

    def _screen(self, aligned: Aligned) -> FitchTree:
        return FitchTree(characters_of(aligned).packed(), self._clock)

    def _reopen(self, parent: Candidate) -> Aligned:
        return solve(self._problem, parent.topology, parent.ancestors)

    def _carry(self, aligned: Aligned, topology: Topology) -> Aligned:
        return self._solve(topology, aligned.carried_to(topology), "brief")

    def _solve(self, topology: Topology, ancestors: Ancestors | None, refine: str) -> Aligned:
        seed = self._chance.getrandbits(31)
        aligned = solve(self._problem, topology, ancestors, refine, seed, self._clock.deadline)
        self._clock.confirmed += 1
        if (self.best is None or aligned.cost <= self.best.cost) and self._problem.allows(topology):
            self.best = aligned.candidate
        return aligned
