"""A task's time limit, and its count of the work done."""

from __future__ import annotations

import time
from dataclasses import dataclass


@dataclass
class Clock:
    deadline: float | None = None
    """On the clock of `time.monotonic`."""
    screened: int = 0
    """Rearrangements scored on a fixed alignment."""
    confirmed: int = 0
    """Rearrangements scored by direct optimization or refinement."""

    def expired(self, ahead: float = 0) -> bool:
        """Whether the time is up, or will be in `ahead` seconds."""
        return self.deadline is not None and time.monotonic() + ahead >= self.deadline
