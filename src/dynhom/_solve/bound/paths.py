"""The bound of Varón and Wheeler (2012): no path between two leaves is shorter than their distance."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from .programme import TOLERANCE, Programme


class PathDemands:
    """Gives the programme only those of the k² paths that one of its solutions leaves too short."""

    def __init__(self, programme: Programme, distances: NDArray[np.int64]) -> None:
        self._programme = programme
        self._pending = distances.copy()
        self._tolerance = TOLERANCE * float(distances.max())

    def satisfy(self) -> NDArray[np.float64]:
        """Solves until every path is long enough, and returns the paths' lengths."""
        while True:
            paths = self._programme.solve()
            shortfall = self._pending - paths
            worst = enumerate(shortfall.argmax(axis=1).tolist())
            pairs = {(min(pair), max(pair)) for pair in worst if shortfall[pair] > self._tolerance}
            pairs = {pair for pair in pairs if self._pending[pair]}
            if not pairs:
                return paths
            for first, second in sorted(pairs):
                self._programme.demand((first, second), int(self._pending[first, second]))
                self._pending[first, second] = self._pending[second, first] = 0
