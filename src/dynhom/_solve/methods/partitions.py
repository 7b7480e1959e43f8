"""How the 1997 scheme cuts a uniformly lifted tree into components.

Each interior node has a role. A HEAD keeps its lifted sequence. The child that it lifts from is a head too,
and below the other hangs a complete binary tree with `size` - 1 terminals, all of them heads. Roles 1 to
`size` - 2 are that tree's free nodes, numbered as in a heap with the lifted side first: the proof needs all
nodes of a level to be heads equally often. Role -i is a free node of a top component that ends i levels down.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .levels import Levels

HEAD = 0


def partition_count(size: int) -> int:
    """The paper's t, which is also how many levels a component reaches below its head."""
    return (size - 2).bit_length() + 1


def root_roles(size: int) -> list[int]:
    """The role of the root in each of the partitions P(0) to P(t - 1)."""
    if size == 2:
        return [HEAD]
    return [HEAD, *(-depth for depth in range(1, partition_count(size) - 1)), 1]


def child_role(role: int, lifted: bool, size: int) -> int:
    if role < 0:
        return role + 1
    heap_place = 2 * role + (not lifted)
    return heap_place if heap_place < size - 1 else HEAD


@dataclass(frozen=True)
class Cuts:
    """The distinct ways in which the partitions, under all liftings, cross one level."""

    roles: NDArray[np.int8]
    """[cut, interior node of the level]"""
    following: NDArray[np.intp]
    """[side lifted from, cut]: the cut on the next level."""


def cuts_by_level(levels: Levels, size: int) -> Iterator[Cuts]:
    # A negative role indexes this table from its end.
    every_role = [*range(size - 1), *range(-partition_count(size), 0)]
    table = np.array([[child_role(role, lifted, size) for lifted in (False, True)] for role in every_role])
    roles = np.array(root_roles(size), dtype=np.int8)[:, None]
    for below in levels.nodes[1:]:
        places = np.flatnonzero([node in levels.children for node in below])
        by_side = [table[roles[:, places // 2], (places % 2 == side).astype(int)] for side in (0, 1)]
        distinct, following = np.unique(np.concatenate(by_side).astype(np.int8), axis=0, return_inverse=True)
        yield Cuts(roles, following.reshape(2, -1))
        roles = distinct
