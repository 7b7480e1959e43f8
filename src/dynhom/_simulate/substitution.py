"""Reversible substitution: HKY for nucleotides, and rates derived from BLOSUM62 for proteins."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from .._model.alphabet import Alphabet
from .._model.errors import UsageError
from .checks import check_range

Residues = NDArray[np.uint8]
"""Indices into the alphabet's residues."""
Floats = NDArray[np.float64]

# A site that has been hit this often has forgotten where it began.
_MOST_HITS = 2_000


class Substitutions:
    """One unit of branch length is one expected substitution a site."""

    def __init__(
        self, alphabet: Alphabet, kappa: float, frequencies: Sequence[float] | None, gamma: float | None
    ) -> None:
        check_range("kappa", kappa, 0.01, 100)
        if alphabet.is_protein and kappa != 1:
            raise UsageError("kappa is the ratio of transitions to transversions, which proteins lack")
        if gamma is not None:
            check_range("gamma", gamma, 0.01, 1000)
        self._gamma = gamma
        stationary = _stationary(alphabet, frequencies)
        self._composition = stationary.cumsum()[:-1]
        rates = (_blosum_exchanges(alphabet) if alphabet.is_protein else _hky_exchanges(kappa)) * stationary
        np.fill_diagonal(rates, 0)
        leaving = rates.sum(axis=1)
        # Uniformization: every site is hit at the fastest residue's rate, and some hits change nothing.
        self._hit_rate = float(leaving.max() / (stationary * leaving).sum())
        np.fill_diagonal(rates, leaving.max() - leaving)
        self._jumps = (rates / leaving.max()).cumsum(axis=1)[:, :-1]

    def new_sites(self, count: int, generator: np.random.Generator) -> tuple[Residues, Floats]:
        """Residues at their stationary frequencies, and each site's relative rate."""
        residues = self._composition.searchsorted(generator.random(count), side="right").astype(np.uint8)
        if self._gamma is None:
            return residues, np.ones(count)
        return residues, generator.gamma(self._gamma, 1 / self._gamma, count)

    def evolved(self, residues: Residues, lengths: Floats, generator: np.random.Generator) -> Residues:
        """The residues after each site has gone through its own branch length."""
        residues = residues.copy()
        hits = generator.poisson(lengths * self._hit_rate)
        sites = np.flatnonzero(hits)
        for done in range(1, _MOST_HITS + 1):
            if not sites.size:
                break
            residues[sites] = (self._jumps[residues[sites]] <= generator.random((sites.size, 1))).sum(axis=1)
            sites = sites[hits[sites] > done]
        return residues


def _stationary(alphabet: Alphabet, frequencies: Sequence[float] | None) -> Floats:
    size = len(alphabet.residues)
    if frequencies is None:
        return np.full(size, 1 / size)
    if len(frequencies) != size:
        raise UsageError(
            f"{len(frequencies)} frequencies were given for {size} residues",
            f"Give one for each of {alphabet.residues}, in that order.",
        )
    for frequency in frequencies:
        check_range("a frequency", frequency, 0.001, 1)
    if abs(sum(frequencies) - 1) > 0.011:
        raise UsageError(f"the frequencies add up to {sum(frequencies):g}, not to 1")
    return np.array(frequencies, dtype=np.float64) / sum(frequencies)


def _hky_exchanges(kappa: float) -> Floats:
    # In the order ACGT, a transition joins two indices of the same parity.
    return np.array([[1.0 if (x + y) % 2 else kappa for y in range(4)] for x in range(4)])


def _blosum_exchanges(alphabet: Alphabet) -> Floats:
    """The odds ratios behind BLOSUM62's scores, which are in half bits."""
    from Bio.Align import substitution_matrices

    scores = substitution_matrices.load("BLOSUM62")  # type: ignore[no-untyped-call]
    return np.array([[2 ** (scores[x][y] / 2) for y in alphabet.residues] for x in alphabet.residues])
