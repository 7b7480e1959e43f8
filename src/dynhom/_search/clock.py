"""A task's time limit, and its count of the work done."""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass


@dataclass
class Clock:
    deadline: float | None = None
    """On the clock of `time.monotonic`."""
    stop: Callable[[], bool] | None = None
    screened: int = 0
    """Rearrangements scored on a fixed alignment."""
    confirmed: int = 0
    """Rearrangements scored by direct optimization or refinement."""

    def expired(self) -> bool:
        if self.stop is not None and self.stop():
            return True
        return self.deadline is not None and time.monotonic() >= self.deadline
