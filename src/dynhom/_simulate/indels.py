"""Insertions and deletions of power-law lengths, one event at a time (the model of Cartwright 2005)."""

from __future__ import annotations

import math
from array import array
from bisect import bisect_right
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from .._model.errors import TooLargeError
from .checks import check_range

Sites = NDArray[np.int32]
"""A site is born once, at the root or in an insertion, and is one column of the true alignment."""

MAX_LENGTH = 2_000_000
MAX_SITES = 20_000_000
_BEFORE_FIRST = 0


class SiteOrder:
    """Every site that ever existed, as a linked list in the order of the alignment's columns."""

    def __init__(self) -> None:
        self._next = array("i", [_BEFORE_FIRST])

    def __len__(self) -> int:
        return len(self._next) - 1

    def insert(self, count: int, after: int = _BEFORE_FIRST) -> array[int]:
        first = len(self._next)
        if first + count > MAX_SITES:
            raise TooLargeError(
                f"the simulation has inserted more than {MAX_SITES:,} sites",
                "Use fewer leaves, shorter branches or a lower insertion rate.",
            )
        sites = array("i", range(first, first + count))
        self._next.extend(sites[1:])
        self._next.append(self._next[after])
        self._next[after] = first
        return sites

    def columns(self) -> NDArray[np.int32]:
        """The column of each site."""
        columns, site = array("i", self._next), _BEFORE_FIRST
        for column in range(len(self)):
            site = self._next[site]
            columns[site] = column
        return np.array(columns, dtype=np.int32)


class Indels:
    """Rates are per site and unit of branch length. A gap of k has the weight k^-exponent."""

    def __init__(self, insertion_rate: float, deletion_rate: float, exponent: float, max_gap: int) -> None:
        check_range("the insertion rate", insertion_rate, 0, 10)
        check_range("the deletion rate", deletion_rate, 0, 10)
        check_range("the gap exponent", exponent, 0, 100)
        check_range("the longest gap", max_gap, 1, 100_000, whole=True)
        self._insertion_rate = insertion_rate
        self._deletion_rate = deletion_rate
        self._overhang = max_gap - 1
        self._weights = list(accumulate(float(size) ** -exponent for size in range(1, max_gap + 1)))

    def evolved(self, parent: Sites, time: float, order: SiteOrder, generator: np.random.Generator) -> Sites:
        sites = array("i", parent.tobytes())
        while True:
            # A deletion may begin before the first site, so that the ends are deleted as often as the rest.
            slots, starts = len(sites) + 1, len(sites) + self._overhang
            insertions = self._insertion_rate * slots
            rate = insertions + self._deletion_rate * starts
            wait, kind, place, extent = generator.random(4).tolist()
            if not rate or (time := time + math.log1p(-wait) / rate) <= 0:
                return np.array(sites, dtype=np.int32)
            size = 1 + bisect_right(self._weights, extent * self._weights[-1], hi=self._overhang)
            if kind * rate < insertions:
                slot = int(place * slots)
                sites[slot:slot] = order.insert(size, sites[slot - 1] if slot else _BEFORE_FIRST)
                _check_length(len(sites))
            else:
                start = int(place * starts) - self._overhang
                del sites[max(start, 0) : max(start + size, 0)]


def _check_length(length: int) -> None:
    if length > MAX_LENGTH:
        raise TooLargeError(
            f"insertions have grown a sequence past {MAX_LENGTH:,} residues",
            "Use shorter branches, or an insertion rate nearer to the deletion rate.",
        )
