"""Which task comes next, and the pool of trees that the tasks draw on."""

from __future__ import annotations

import random

from .._model.topology import Topology
from .candidate import Candidate, merged
from .problem import Problem
from .steps import MOST_SCREENED_LEAVES
from .tasks import Outcome, Task

_POOL_SIZE = 12
_MOST_EQUAL_TREES = 100
_PATIENCE = 24
_LEAST_GAIN = 1 / 5000
"""A smaller share of the cost is what one more refinement finds, and no reason to go on."""
_FEWEST_LEAVES_FOR_SECTORS = 120
_DONORS = 5
_POLISHED = 2


def _schedule(leaf_count: int) -> tuple[list[str], list[str]]:
    """The kinds of task to open with, and those that then repeat."""
    if leaf_count > MOST_SCREENED_LEAVES:
        # A build that is cut short gains nothing, so a step that gains as it goes comes first.
        return ["regraft", "build"], ["regraft", "sectors", "region", "fuse"]
    # Builds differ by more than all later steps gain, so several come first.
    opening = ["climb", "build", "build", "build", "build", "fuse"]
    cycle = ["ratchet", "scatter", "region", "drift"] * 2 + ["build", "fuse"]
    return opening, cycle + ["sectors"] * (leaf_count >= _FEWEST_LEAVES_FOR_SECTORS)


class Strategy:
    """With outcomes absorbed in the order of their tasks, any number of workers gives the same search."""

    def __init__(self, problem: Problem, seed: int, starts: list[Topology], width: int) -> None:
        self._problem, self._seed, self._starts, self._width = problem, seed, starts, width
        self.pool: list[Candidate] = []
        """Distinct trees, the cheapest first."""
        self.rounds = self._issued = self._last_gain = 0

    @property
    def best(self) -> Candidate | None:
        return self.pool[0] if self.pool else None

    @property
    def converged(self) -> bool:
        return self.rounds - max(self._last_gain, len(self._starts)) >= _PATIENCE

    def counters(self) -> dict[str, int]:
        return {"rounds": self.rounds, "last_gain": self._last_gain}

    def restore(self, counters: dict[str, int], pool: list[Candidate]) -> None:
        self.rounds = self._issued = counters["rounds"]
        self._last_gain, self.pool = counters["last_gain"], list(pool)

    def next_task(self) -> Task | None:
        """None while it needs an outcome first."""
        if self._issued - self.rounds >= self._width:
            return None
        number, chance = self._issued, random.Random(f"{self._seed} {self._issued}")
        seed = chance.getrandbits(63)
        if number < len(self._starts):
            task = Task("given_start", seed, topology=self._starts[number])
        elif self.pool:
            task = self._improvement(number - max(1, len(self._starts)), seed, chance)
        elif number == self.rounds:
            task = Task("distance_start", seed)
        else:
            return None
        self._issued += 1
        return task

    def _improvement(self, turn: int, seed: int, chance: random.Random) -> Task:
        opening, cycle = _schedule(self._problem.leaf_count)
        kind = opening[turn] if turn < len(opening) else cycle[(turn - len(opening)) % len(cycle)]
        donors = chance.sample(self.pool[1:], min(_DONORS, len(self.pool) - 1)) if kind == "fuse" else []
        return Task(kind, seed, (self.pool[0], *donors))

    def final_tasks(self) -> list[Task]:
        """Refinement changes a cost by more than near-best trees differ, so several are refined."""
        return [Task("polish", self._seed + rank, (own,)) for rank, own in enumerate(self.pool[:_POLISHED])]

    def absorb(self, task: Task, outcome: Outcome) -> None:
        self.rounds += 1
        self._issued = max(self._issued, self.rounds)
        found = outcome.best
        if found is None:
            return
        if not self.pool or (
            found.cost < self.pool[0].cost * (1 - _LEAST_GAIN) and found.splits != self.pool[0].splits
        ):
            self._last_gain = self.rounds
        pool = merged([found], self.pool)
        equal = sum(own.cost == pool[0].cost for own in pool)
        self.pool = pool[: max(_POOL_SIZE, min(equal, _MOST_EQUAL_TREES))]
