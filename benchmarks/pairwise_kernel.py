"""The pairwise kernel with traceback against parasail's fastest, on the whole table."""

from __future__ import annotations

import time
from collections.abc import Callable
from functools import partial

import parasail
from tables import print_table

import dynhom
from dynhom._kernels import Kernel
from dynhom._model.alphabet import DNA
from dynhom._model.cost_model import CostModel

LENGTHS = (150, 300, 500, 1000, 2000)
RIVALS = [f"nw_trace_{layout}_{bits}" for layout in ("striped", "scan", "diag") for bits in (16, 32)]
NO_BAND = 10**15
"""An upper bound so loose that every cell is filled."""


def least_seconds(work: Callable[[], object]) -> float:
    times: list[float] = []
    while len(times) < 5 or sum(times) < 0.05:
        began = time.perf_counter()
        work()
        times.append(time.perf_counter() - began)
    return min(times)


def against_parasail() -> None:
    kernel, matrix = Kernel(CostModel.uniform(DNA, 4, 3, 1)), parasail.matrix_create("ACGT", 0, -4)

    def theirs(name: str, x: str, y: str) -> int:
        result = getattr(parasail, name)(x, y, 4, 1, matrix)
        result.get_cigar()
        return -int(result.score)

    rows = []
    for length in LENGTHS:
        x, y = dynhom.simulate(tree="(a:0.1,b:0.1);", length=length).leaves.values()
        a, b = DNA.encode(x), DNA.encode(y)
        if any(theirs(name, x, y) != kernel.align(a, b)[0] for name in RIVALS):
            raise SystemExit(f"the distances differ at length {length}")
        rival, name = min((least_seconds(partial(theirs, name, x, y)), name) for name in RIVALS)
        ours = [least_seconds(partial(kernel.align, a, b, bound)) for bound in (NO_BAND, None)]
        rates = (f"{len(x) * len(y) / seconds / 1e9:.1f}" for seconds in (rival, *ours))
        rows.append([length, f"`{name}`", *rates, f"{rival / ours[0]:.1f}x"])
    header = [
        "length",
        "parasail's fastest",
        "its rate",
        "ours, no band",
        "ours, proven band",
        "speed, no band",
    ]
    print_table(
        "Pairwise alignment with traceback at 4/3/1, in 10^9 cells of the whole table a second", header, rows
    )
