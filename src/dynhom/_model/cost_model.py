"""Costs as the kernels see them: small integers, and the unit that turns them into the user's numbers."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from .alphabet import Alphabet
from .errors import UsageError

MAX_SCALED_COST = 10**9


@dataclass(frozen=True)
class CostModel:
    """A gap costs `gap_open` plus the `indel` of each of its residues.

    `substitution` is symmetric with a zero diagonal, and nothing is negative.
    """

    alphabet: Alphabet
    substitution: tuple[tuple[int, ...], ...]
    indel: tuple[int, ...]
    gap_open: int
    unit: Fraction = Fraction(1)

    @classmethod
    def scaled(
        cls,
        alphabet: Alphabet,
        substitution: Sequence[Sequence[Fraction]],
        indel: Sequence[Fraction],
        gap_open: Fraction,
    ) -> CostModel:
        """The model with the smallest integers that keep these costs' ratios exactly."""
        values = {gap_open, *indel, *(cost for row in substitution for cost in row)}
        unit = common_unit(list(values))
        whole = {value: int(value / unit) for value in values}
        if max(whole.values()) > MAX_SCALED_COST:
            raise UsageError(
                f"the costs span more than {MAX_SCALED_COST:,} steps of their smallest common unit",
                "Give them with fewer digits.",
            )
        rows = tuple(tuple(whole[cost] for cost in row) for row in substitution)
        return cls(alphabet, rows, tuple(whole[cost] for cost in indel), whole[gap_open], unit)

    @classmethod
    def uniform(cls, alphabet: Alphabet, substitution: int, gap_open: int, indel: int) -> CostModel:
        """One integer cost for every substitution and one for every indel, with a unit of 1."""
        size = len(alphabet.residues)
        rows = tuple(tuple(substitution * (x != y) for y in range(size)) for x in range(size))
        return cls(alphabet, rows, (indel,) * size, gap_open)


def common_unit(values: Sequence[Fraction]) -> Fraction:
    """The largest number of which every value is a whole multiple; 1 if all are zero."""
    denominator = math.lcm(*(value.denominator for value in values))
    return Fraction(math.gcd(*(int(value * denominator) for value in values)) or denominator, denominator)
