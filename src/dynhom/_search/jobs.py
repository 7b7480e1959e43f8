"""The strategy's tasks as jobs for the workers."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from time import monotonic

import numpy as np

from .._model.tree import Tree
from .._solve.pipeline import solve_tree
from .._solve.restriction import restrict
from .._solve.settings import Settings
from .aligned import solve
from .clock import Clock
from .problem import Problem
from .steps import topology_of
from .tasks import Outcome, Task, run_task
from .workers.base import Found, Job, Stop


@dataclass(frozen=True)
class Assigned:
    task: Task
    tree: Tree | None = None
    """The user's own form of the task's topology."""
    seed: int = 0


class TaskJobs:
    def __init__(self, problem: Problem, start_trees: Sequence[Tree], seed: int) -> None:
        self.starts = [topology_of(tree, problem.dataset.taxa) for tree in start_trees]
        self._tree_of = {id(start): tree for start, tree in zip(self.starts, start_trees, strict=True)}
        self._seed = seed

    def job(self, task: Task, to_beat: int | None = None, seconds: float | None = None) -> Job:
        return Job(_run, Assigned(task, self._tree_of.get(id(task.topology)), self._seed), seconds, to_beat)


def clock_for(seconds: float | None, stop: Stop) -> Clock:
    return Clock(None if seconds is None else monotonic() + seconds, stop)


def _run(problem: Problem, assigned: Assigned, seconds: float | None, stop: Stop, found: Found) -> Outcome:
    if assigned.tree is None:
        return run_task(problem, assigned.task, seconds, stop, found)
    return _aligned_as_given(problem, assigned.tree, assigned.seed, clock_for(seconds, stop))


def _aligned_as_given(problem: Problem, tree: Tree, seed: int, clock: Clock) -> Outcome:
    """Exactly as `align` does it, so that a search never ends above what that gives for a start tree."""
    settings = Settings(seed=seed, deadline=clock.deadline)
    solution = solve_tree(problem.dataset, tree, settings, kernels=problem.kernels)
    if solution.interrupted:
        raise KeyboardInterrupt
    taxa = problem.dataset.taxa
    nodes, empty = restrict(tree, set(taxa)).nodes[len(taxa) :], np.empty(0, dtype=np.uint32)
    ancestors = [
        [empty if (own := fragment.sequences[node]) is None else own for node in nodes]
        for _, fragment in solution.each_fragment()
    ]
    return Outcome(solve(problem, topology_of(tree, taxa), ancestors).candidate, 0, 1)
