"""Which task comes next, and the pool of trees that the tasks draw on."""

from __future__ import annotations

import random

from .._model.topology import Topology
from .candidate import Candidate
from .problem import Problem
from .tasks import Outcome, Task

_POOL_SIZE = 12
_MOST_EQUAL_TREES = 100
_PATIENCE = 24
_CYCLE = ("ratchet", "scatter", "region", "drift", "build", "fuse")
_POLISHED = 2


class Strategy:
    """Give outcomes to `absorb` in the order of their tasks, and the search is the same on any number of workers."""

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
        kind = "climb" if turn == 0 else "build" if turn < 4 else _CYCLE[turn % len(_CYCLE)]
        if kind != "fuse":
            return Task(kind, seed, (self.pool[0],))
        return Task(kind, seed, (self.pool[0], chance.choice(self.pool)))

    def final_tasks(self, seconds: float | None = None) -> list[Task]:
        """Refinement changes a cost by more than near-best trees differ, so several are refined."""
        return [Task("polish", self._seed + rank, (own,)) for rank, own in enumerate(self.pool[:_POLISHED])]

    def absorb(self, task: Task, outcome: Outcome) -> None:
        self.rounds += 1
        self._issued = max(self._issued, self.rounds)
        found = outcome.best
        if found is None:
            return
        if not self.pool or (found.cost < self.pool[0].cost and found.splits != self.pool[0].splits):
            self._last_gain = self.rounds
        if any(own.splits == found.splits and own.cost < found.cost for own in self.pool):
            return
        pool = sorted([found, *(own for own in self.pool if own.splits != found.splits)], key=lambda own: own.cost)
        equal = sum(own.cost == pool[0].cost for own in pool)
        self.pool = pool[: max(_POOL_SIZE, min(equal, _MOST_EQUAL_TREES))]
