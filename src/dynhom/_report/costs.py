"""A cost model in words."""

from __future__ import annotations

from .._io.results.record import Record
from .markup import number


def describe_costs(model: Record) -> str:
    """As in "2 for a substitution and 1 + 1k for a gap of k positions"."""
    substitution, indel = model["substitution"], model["indel"]
    if not isinstance(substitution, list):
        changes = f"{number(substitution)} for a substitution"
    elif pair := _transition_and_transversion(substitution):
        changes = f"{number(pair[0])} for a transition, {number(pair[1])} for a transversion,"
    else:
        changes = "a matrix for substitutions"
    if isinstance(indel, list):
        return f"{changes} and {number(model['gap_open'])} plus the cost of each residue for a gap"
    opening = f"{number(model['gap_open'])} + " if model["gap_open"] else ""
    return f"{changes} and {opening}{'' if indel == 1 else number(indel)}k for a gap of k positions"


def _transition_and_transversion(matrix: list[list[float]]) -> tuple[float, float] | None:
    transition, transversion = matrix[0][2], matrix[0][1]
    first_row = [0, transversion, transition, transversion]
    expected = [first_row[-shift:] + first_row[:-shift] for shift in range(4)]
    return (transition, transversion) if matrix == expected else None
