"""Random trees and branch lengths."""

from __future__ import annotations

import numpy as np

from .._model.tree import Tree

_JOIN = 0


def random_tree(leaves: int, generator: np.random.Generator) -> Tree:
    """A tree of the Yule model, in which every split size is equally likely. Only its leaves have names."""
    labels = iter((generator.permutation(leaves) + 1).tolist())
    children: list[list[int]] = []
    names: list[str] = []
    finished: list[int] = []
    pending = [leaves]
    while pending:
        size = pending.pop()
        if size > 1:
            left = int(generator.integers(1, size))
            pending += [_JOIN, size - left, left]
            continue
        children.append([finished.pop(-2), finished.pop()] if size == _JOIN else [])
        names.append("" if size == _JOIN else f"t{next(labels)}")
        finished.append(len(names) - 1)
    return Tree(children, names, [""] * len(names))


def random_lengths(tree: Tree, mean: float, generator: np.random.Generator) -> list[float]:
    """Uniform from 0 to twice the mean, and rounded, so that the tree is written exactly as it is used."""
    return [float(f"{length:.4g}") for length in generator.uniform(0, 2 * mean, len(tree) - 1)] + [0.0]
