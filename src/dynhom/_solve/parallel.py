"""Independent tasks on threads."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from typing import TypeVar

from .._kernels import Kernel

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")


def run_tasks(
    task: Callable[[Item], Outcome], items: Sequence[Item], workers: int, kernels: Iterable[Kernel]
) -> list[Outcome]:
    """`task` on each item, started in order. Ctrl-C or an error stops the `kernels`, then the threads."""
    if workers == 1 or len(items) < 2:
        return [task(item) for item in items]
    with ThreadPoolExecutor(workers) as pool:
        try:
            return list(pool.map(task, items))
        except BaseException:
            with ExitStack() as stack:
                for kernel in kernels:
                    stack.enter_context(kernel.cancelled())
                pool.shutdown(cancel_futures=True)
            raise
