"""Solve every fragment of a data set on one tree."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import replace

from .._kernels import Kernel
from .._model.dataset import Dataset
from .._model.progress import Progress
from .._model.solution import NodeSequences, Solution
from .._model.tree import Tree
from .context import Context
from .fragment_job import FragmentJob
from .parallel import run_tasks
from .settings import Settings

Start = list[list[NodeSequences]]
"""Ancestors by locus, fragment and node of the tree. What it holds for leaves is ignored."""

_FEWEST_RESIDUES_FOR_THREADS = 30_000
"""Below this, starting threads for direct optimization takes longer than the work."""
_SCORING_SHARE = 0.5
"""Time kept back for the final scoring, as a share of what the first solution took."""


def locus_kernels(dataset: Dataset) -> list[Kernel]:
    shared = {costs: Kernel(costs) for costs in {locus.costs for locus in dataset.loci}}
    return [shared[locus.costs] for locus in dataset.loci]


def solve_tree(
    dataset: Dataset,
    tree: Tree,
    settings: Settings,
    progress: Progress | None = None,
    start: Start | None = None,
    kernels: list[Kernel] | None = None,
) -> Solution:
    """`tree` has at most three neighbours a node. A `start` replaces the method, and is never made costlier.

    Ctrl-C during refinement gives the best solution so far, marked as interrupted.
    """
    began = time.monotonic()
    kernels = kernels or locus_kernels(dataset)
    by_locus = [
        [
            FragmentJob(
                tree, locus, fragment, kernels[index], settings, start[index][part] if start else None
            )
            for part, fragment in enumerate(locus.fragments)
        ]
        for index, locus in enumerate(dataset.loci)
    ]
    jobs = sorted((job for jobs in by_locus for job in jobs), key=lambda job: -job.size)
    progress = progress or Progress()
    is_small = sum(job.size for job in jobs) < _FEWEST_RESIDUES_FOR_THREADS
    light = replace(settings, threads=1) if is_small else settings

    _run("first ancestors", FragmentJob.begin, jobs, light if settings.method == "do" else settings, progress)
    interrupted = False
    if settings.refine != "none":
        if settings.deadline is not None:
            settings = replace(
                settings, deadline=settings.deadline - _SCORING_SHARE * (time.monotonic() - began)
            )
        try:
            _run(
                "refinement",
                FragmentJob.improve,
                [job for job in jobs if job.can_improve],
                settings,
                progress,
            )
        except KeyboardInterrupt:
            interrupted = True
    _run("scoring", FragmentJob.finish, jobs, light, progress)
    return Solution(dataset, tree, [[job.solution for job in jobs] for jobs in by_locus], interrupted)


def _run(
    phase: str,
    step: Callable[[FragmentJob, Context], None],
    jobs: list[FragmentJob],
    settings: Settings,
    progress: Progress,
) -> None:
    """One step of every job, the largest first. Threads take whole jobs unless one outlasts the rest."""
    if len(jobs) < 2:
        progress.phase(phase)
        for job in jobs:
            step(job, Context(job.kernel, settings.seed, settings.threads, settings.deadline, progress))
        return
    waiting = {}
    total = 0
    for job in reversed(jobs):
        waiting[job] = total = total + job.size
    workers = settings.threads if jobs[0].size * settings.threads <= 1.25 * total else 1
    notices_only = NoticesOnly(progress)

    def task(job: FragmentJob) -> None:
        deadline = settings.deadline
        if deadline is not None and settings.refine == "deep" and job.size:
            now = time.monotonic()
            deadline = now + (deadline - now) * min(1, workers * job.size / waiting[job])
        step(job, Context(job.kernel, settings.seed, settings.threads // workers, deadline, notices_only))
        progress.advance(job.size)

    progress.phase(phase, total)
    run_tasks(task, jobs, workers, {job.kernel for job in jobs})


class NoticesOnly(Progress):
    """For one of several tasks, whose phases and costs would mean nothing to the user."""

    def __init__(self, progress: Progress) -> None:
        self._progress = progress

    def notice(self, message: str) -> None:
        self._progress.notice(message)
