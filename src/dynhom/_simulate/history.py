"""Evolution from the root to the leaves, and the true alignment that it leaves behind."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from .._model.alphabet import Alphabet
from .._model.errors import TooLargeError
from .._model.tree import Tree
from .indels import Indels, SiteOrder, Sites
from .substitution import Floats, Residues, Substitutions

MAX_RESIDUES = 500_000_000

_Value = TypeVar("_Value", np.uint8, np.float64)


@dataclass(frozen=True)
class History:
    """The sites and residues of every node."""

    alphabet: Alphabet
    sites: dict[int, Sites]
    residues: dict[int, Residues]
    order: SiteOrder

    @cached_property
    def columns(self) -> NDArray[np.int32]:
        return self.order.columns()

    def letters(self, node: int) -> NDArray[np.uint8]:
        return np.frombuffer(self.alphabet.residues.encode(), dtype=np.uint8).take(self.residues[node])

    def sequence(self, node: int) -> str:
        return self.letters(node).tobytes().decode()


class TrueAlignment(Mapping[str, str]):
    """The rows of some nodes, without the columns that are empty in all of them. A row is built on demand."""

    def __init__(self, history: History, nodes: dict[str, int]) -> None:
        self._history = history
        self._nodes = nodes

    @cached_property
    def _layout(self) -> tuple[NDArray[np.int64], int]:
        """The column of each site that these nodes hold, and the number of columns."""
        used = np.zeros(len(self._history.order), dtype=bool)
        for node in self._nodes.values():
            used[self._history.columns[self._history.sites[node]]] = True
        return (used.cumsum() - 1)[self._history.columns], int(used.sum())

    @property
    def width(self) -> int:
        return self._layout[1]

    def __getitem__(self, name: str) -> str:
        node = self._nodes[name]
        column_of_site, width = self._layout
        row = np.full(width, ord("-"), dtype=np.uint8)
        row[column_of_site[self._history.sites[node]]] = self._history.letters(node)
        return row.tobytes().decode()

    def __iter__(self) -> Iterator[str]:
        return iter(self._nodes)

    def __len__(self) -> int:
        return len(self._nodes)


@dataclass(frozen=True)
class Process:
    alphabet: Alphabet
    substitutions: Substitutions
    indels: Indels
    generator: np.random.Generator

    def run(self, tree: Tree, branch_lengths: list[float], length: int) -> History:
        history = History(self.alphabet, {}, {}, SiteOrder())
        history.sites[tree.root] = np.array(history.order.insert(length), dtype=np.int32)
        history.residues[tree.root], root_rates = self.substitutions.new_sites(length, self.generator)
        pending, total = [(tree.root, root_rates)], 0
        while pending:
            parent, rates = pending.pop()
            for child in tree.children[parent]:
                pending.append((child, self._descend(history, parent, child, rates, branch_lengths[child])))
                total += len(history.sites[child])
                check_size(total)
        return history

    def _descend(self, history: History, parent: int, child: int, rates: Floats, time: float) -> Floats:
        """Adds the child to the history, and returns the rates of its sites."""
        before, newest_site = history.sites[parent], len(history.order)
        residues = self.substitutions.evolved(history.residues[parent], rates * time, self.generator)
        sites = self.indels.evolved(before, time, history.order, self.generator)
        # Inserted residues are born at the stationary frequencies, which substitution does not change.
        inherited = sites <= newest_site
        survivors = np.isin(before, sites[inherited], assume_unique=True)
        new_residues, new_rates = self.substitutions.new_sites(len(sites) - inherited.sum(), self.generator)
        history.sites[child] = sites
        history.residues[child] = _merged(inherited, residues[survivors], new_residues)
        return _merged(inherited, rates[survivors], new_rates)


def _merged(inherited: NDArray[np.bool_], old: NDArray[_Value], new: NDArray[_Value]) -> NDArray[_Value]:
    values = np.empty(len(inherited), dtype=old.dtype)
    values[inherited], values[~inherited] = old, new
    return values


def check_size(residues: int) -> None:
    if residues > MAX_RESIDUES:
        raise TooLargeError(
            f"the leaves and ancestors would hold more than {MAX_RESIDUES:,} residues",
            "Use fewer leaves or shorter sequences.",
        )
