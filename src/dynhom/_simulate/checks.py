"""The range check that every option of a simulation goes through."""

from __future__ import annotations

from numbers import Integral, Real

from .._model.errors import UsageError


def check_range(name: str, value: float, lowest: float, highest: float, *, whole: bool = False) -> None:
    if not isinstance(value, Integral if whole else Real) or not lowest <= value <= highest:
        kind = "a whole number" if whole else "a number"
        raise UsageError(f"{name} must be {kind} from {lowest:,} to {highest:,}, not {value!r}")
