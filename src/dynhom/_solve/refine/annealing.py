"""The `quick` and `deep` levels: sweeps under noise that fades, keeping the best solution seen."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import suppress

from ..._kernels import Kernel
from ..._model.alphabet import Columns, Link
from ..._model.topology import Topology
from ..assignment import Assignment
from ..context import Context
from .walk import OutOfTime, Tube, Walk

_QUICK_SWEEPS = 6
_QUICK_HEAT = 0.6
_MOST_COLD_SWEEPS = 6
_DEEP_SWEEPS = 300


class Annealer:
    def __init__(self, walk: Walk) -> None:
        self.walk = walk
        self.best = walk.cost(), dict(walk.sides)

    def sweep(self, heat: float) -> None:
        self.walk.sweep(Tube(gap_noise=0.15 * heat, residue_noise=0.4 * heat))
        self._remember()

    def cool(self, most_sweeps: int = _MOST_COLD_SWEEPS) -> None:
        """Sweeps without noise, each only where the last one gained."""
        stale = None
        for _ in range(most_sweeps):
            stale = self.walk.sweep(Tube(), stale)
            self._remember()
            if not stale:
                break

    def anneal(self, sweeps: int, heat: float) -> None:
        for done in range(sweeps):
            self.sweep(heat * (1 - 0.8 * done / sweeps))
        self.cool()

    def back_to_best(self) -> None:
        self.walk.sides = dict(self.best[1])

    def _remember(self) -> None:
        cost = self.walk.cost()
        if cost <= self.best[0]:
            self.best = cost, dict(self.walk.sides)


def refine_quickly(topology: Topology, start: Assignment, context: Context) -> Assignment:
    context.progress.phase("refinement")
    return _refined(topology, start, context, lambda annealer: annealer.anneal(_QUICK_SWEEPS, _QUICK_HEAT))


def refine_briefly(topology: Topology, start: Assignment, context: Context) -> Assignment:
    return _refined(topology, start, context, lambda annealer: annealer.anneal(2, _QUICK_HEAT / 2))


def refine_deeply(topology: Topology, start: Assignment, context: Context) -> Assignment:
    def schedule(annealer: Annealer) -> None:
        began = time.monotonic()
        annealer.anneal(_QUICK_SWEEPS, _QUICK_HEAT)
        if context.deadline is None:
            annealer.anneal(_DEEP_SWEEPS, 1)
            return
        now = time.monotonic()
        span = context.deadline - now - 1.5 * (now - began)
        while (spent := time.monotonic() - now) < span:
            annealer.sweep(1 - 0.8 * spent / span)
        annealer.cool()

    context.progress.phase("deep refinement")
    return _refined(topology, start, context, schedule)


def _refined(
    topology: Topology, start: Assignment, context: Context, schedule: Callable[[Annealer], None]
) -> Assignment:
    def partners(node: int, neighbour: int) -> Link:
        bound = start.edge_bounds.get((min(node, neighbour), max(node, neighbour)))
        return context.kernel.align(start.sequences[node], start.sequences[neighbour], bound)[1]

    annealer, interrupted = None, False
    try:
        with suppress(OutOfTime):
            annealer = Annealer(Walk(topology, start.sequences[: topology.leaf_count], partners, context))
            schedule(annealer)
    except KeyboardInterrupt:
        interrupted = True
    sequences = start.sequences
    if annealer is not None:
        annealer.back_to_best()
        sequences = annealer.walk.sequences()
        if annealer.walk.factor < 1:
            # The tube saw rounded costs. A new kernel, because the context's may have been cancelled.
            kernel = Kernel(context.kernel.costs)
            sequences = min(sequences, start.sequences, key=lambda option: _cost(kernel, topology, option))
    return Assignment(sequences, start.estimate, interrupted=interrupted)


def _cost(kernel: Kernel, topology: Topology, sequences: list[Columns]) -> int:
    return sum(kernel.distance(sequences[first], sequences[second]) for first, second in topology.edges())
