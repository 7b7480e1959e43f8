"""The linear programme behind the bounds: edge lengths of least sum that meet every demand.

A demand says that the subtree which joins some leaves is at least so long.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction

import highspy
import numpy as np
from numpy.typing import NDArray

from ..._model.topology import Topology

TOLERANCE = 1e-9
"""Relative to the longest distance: a demand missed by less than this counts as met."""
_LONGEST_SCALED = 1e4
_MAX_DENOMINATOR = 10**7


class Programme:
    def __init__(self, topology: Topology, longest_distance: int) -> None:
        # Edge i lies above the node of order[i], in the tree that hangs from leaf 0.
        self._order = topology.preorder((0, topology.neighbours[0][0]))[1:]
        self._below = np.zeros((len(topology), topology.leaf_count), dtype=bool)
        np.fill_diagonal(self._below, True)
        for node, parent in reversed(self._order[1:]):
            self._below[parent] |= self._below[node]
        self._below = self._below[[node for node, _ in self._order]]
        self._tour = np.array([0, *(node for node, _ in self._order if node < topology.leaf_count)])
        self._demands: list[tuple[NDArray[np.int32], int]] = []
        # HiGHS's tolerances are absolute, and costs may be as large as 1e9 a position.
        self._scale = _LONGEST_SCALED / max(longest_distance, 1)
        self._solver = highspy.Highs()  # type: ignore[no-untyped-call, unused-ignore]
        self._solver.setOptionValue("output_flag", False)
        self._solver.setOptionValue("solver", "simplex")
        count = len(self._order)
        self._solver.addVars(count, np.zeros(count), np.full(count, highspy.kHighsInf))
        self._solver.changeColsCost(count, np.arange(count, dtype=np.int32), np.ones(count))

    def edges_joining(self, leaves: Sequence[int]) -> NDArray[np.int32]:
        below = self._below[:, leaves]
        return np.flatnonzero(below.any(axis=1) & ~below.all(axis=1)).astype(np.int32)

    def in_tour_order(self, groups: NDArray[np.intp]) -> NDArray[np.intp]:
        """Each row of leaves in an order that walks every edge between them twice."""
        return self._tour.take(np.sort(np.argsort(self._tour)[groups], axis=1))

    def demand(self, leaves: Sequence[int], length: int) -> None:
        edges = self.edges_joining(leaves)
        self._demands.append((edges, length))
        self._solver.addRow(length * self._scale, highspy.kHighsInf, len(edges), edges, np.ones(len(edges)))

    def solve(self) -> NDArray[np.float64]:
        """The length of the path between each pair of leaves, at the optimum."""
        self._solver.run()
        lengths = np.array(self._solver.getSolution().col_value) / self._scale
        leaf_count = self._below.shape[1]
        paths = np.zeros((len(self._order) + 1, leaf_count))
        for length, below in zip(lengths, self._below, strict=True):
            paths[0, below] += length
        for length, below, (node, parent) in zip(lengths, self._below, self._order, strict=True):
            paths[node] = paths[parent] + np.where(below, -length, length)
        return paths[:leaf_count]

    def proven_bound(self) -> Fraction:
        """The value of the last dual solution, made feasible in exact arithmetic.

        Give each demand a weight, such that the weights on any edge sum to at most 1. Then the weighted
        demands sum to no more than any solution's cost, however the weights were found.
        """
        loads = [Fraction(0)] * len(self._order)
        total = Fraction(0)
        for dual, (edges, length) in zip(self._solver.getSolution().row_dual, self._demands, strict=False):
            if dual > 0:
                weight = Fraction(dual).limit_denominator(_MAX_DENOMINATOR)
                total += weight * length
                for edge in edges.tolist():
                    loads[edge] += weight
        return total / max(Fraction(1), *loads)
