"""How far a cost can be from the optimum, given a lower bound."""

from __future__ import annotations

import math
from fractions import Fraction


def percent_above(cost: Fraction, bound: Fraction) -> float | None:
    """Rounded up to one decimal, so that "at most" stays true. None if a bound of 0 says nothing."""
    if cost == bound:
        return 0.0
    return math.ceil(1000 * (cost - bound) / bound) / 10 if bound else None


def describe_gap(cost: Fraction, bound: Fraction) -> str:
    percent = percent_above(cost, bound)
    if percent is None:
        return "a bound of 0 does not limit the distance from the optimum"
    return f"at most {percent:.1f}% above the optimum"
