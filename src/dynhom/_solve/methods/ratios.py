"""How far above the optimum each method is proven to stay, and when the proof holds."""

from __future__ import annotations

from fractions import Fraction

import numpy as np

from ..._model.alphabet import Columns
from ..._model.cost_model import CostModel
from ..._model.costs import metric_violation
from .partitions import partition_count


def ptas_ratio(component_size: int) -> Fraction:
    """Theorem 10 of Wang, Jiang and Gusfield (1997), with its t and q."""
    t = partition_count(component_size)
    q = 2 ** (t - 1) + 1 - component_size
    return 1 + Fraction(2 ** (t - 1), 2 ** (t - 2) * (t + 1) - q)


def proven_ratio(
    method: str, cost_model: CostModel, leaves: list[Columns], component_size: int
) -> float | None:
    """The largest possible cost / optimum, or None if nothing is proven for these costs and leaves."""
    if method in ("do", "closest-leaves") or metric_violation(cost_model):
        return None
    if method == "exact":
        return 1.0
    # Lifting copies one reading of an ambiguous leaf, which may be far from the reading that is best.
    if any(np.any(leaf & (leaf - 1)) for leaf in leaves):
        return None
    return float(ptas_ratio(component_size)) if method == "ptas" else 2.0
