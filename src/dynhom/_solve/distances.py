"""Rough distances between taxa: edit distances for few, and shared words for many."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from .._kernels import Kernel
from .._model.alphabet import GAP, Columns
from .._model.dataset import Dataset, Locus
from .words import word_hashes

Matrix = NDArray[np.float64]

_EXACT_PAIRS = 50_000
_PROFILE_BITS = 13


def taxon_distances(dataset: Dataset, names: list[str], affordable_cells: int) -> Matrix:
    """Per residue, averaged over the fragments that both taxa have."""
    pairs = len(names) ** 2 // 2
    lengths = [len(next(iter(part.values()), ())) for locus in dataset.loci for part in locus.fragments]
    exact = pairs <= _EXACT_PAIRS and pairs * sum(n * n for n in lengths) <= affordable_cells
    totals, weights = np.zeros((2, len(names), len(names)))
    for locus in dataset.loci:
        for fragment in locus.fragments:
            present = [index for index, name in enumerate(names) if name in fragment]
            if len(present) < 2:
                continue
            leaves = [leaf[leaf != GAP] for leaf in (fragment[names[index]] for index in present)]
            distances = (
                _edit_distances(leaves, Kernel(locus.costs)) if exact else _word_distances(leaves, locus)
            )
            cells = np.ix_(present, present)
            totals[cells] += distances * float(locus.weight)
            weights[cells] += max(map(len, leaves)) * float(locus.weight)
    known = weights > 0
    np.divide(totals, weights, out=totals, where=known)
    totals[~known] = totals[known].mean() if known.any() else 0
    np.fill_diagonal(totals, 0)
    return np.asarray(totals)


def _edit_distances(leaves: list[Columns], kernel: Kernel) -> Matrix:
    lower = np.zeros((len(leaves), len(leaves)))
    for index in range(1, len(leaves)):
        lower[index, :index] = kernel.distances(leaves[index], leaves[:index])
    return (lower + lower.T) * float(kernel.costs.unit)


def _word_distances(leaves: list[Columns], locus: Locus) -> Matrix:
    """An estimate of the number of differing residues."""
    longest = max(map(len, leaves))
    size = max(2, math.ceil(math.log(12 * longest + 1, len(locus.costs.alphabet.residues))))
    # Long sequences contribute a sample of their words, so that a profile never fills up.
    sample = max(1, longest >> (_PROFILE_BITS - 2))
    profiles = np.zeros((len(leaves), 1 << _PROFILE_BITS), dtype=np.float32)
    for profile, leaf in zip(profiles, leaves, strict=True):
        slots = (word_hashes(leaf, size) >> np.uint64(32)) % np.uint64(sample << _PROFILE_BITS)
        profile[slots[slots < len(profile)]] = 1
    profiles = profiles.compress(profiles.any(axis=0), axis=1)
    shared = (profiles @ profiles.T).astype(np.float64)
    counts = shared.diagonal()
    unshared = 1 - 2 * shared / np.maximum(np.add.outer(counts, counts), 1)
    # A word survives if all its residues do. Square roots, unlike powers, round alike on every processor.
    return np.asarray((1 - np.sqrt(np.sqrt(1 - unshared))) * (4 * longest / size))
