"""Costs as the user gives them, their defaults, and their exact conversion to a `CostModel`."""

from __future__ import annotations

import itertools
import numbers
import os
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from .alphabet import Alphabet
from .cost_model import CostModel
from .errors import UsageError

Number = int | float | str | Decimal | Fraction
Rows = tuple[tuple[Fraction, ...], ...]


class DefaultCosts(NamedTuple):
    substitution: Fraction
    gap_open: Fraction
    indel: Fraction


DEFAULT_NUCLEOTIDE_COSTS = DefaultCosts(substitution=Fraction(2), gap_open=Fraction(3), indel=Fraction(1))
DEFAULT_PROTEIN_COSTS = DefaultCosts(substitution=Fraction("1.5"), gap_open=Fraction(2), indel=Fraction(1))

NUMERIC_COSTS = ("substitution", "gap_open", "indel", "transition", "transversion")
_MAX_DIGITS = 30


@dataclass(frozen=True, kw_only=True)
class Costs:
    """What each edit costs. A gap of k positions costs `gap_open + k * indel`, at the ends too.

    A cost that is left out takes the default for the alphabet of the data. Decimals are taken exactly as
    they are written: 0.1 is one tenth.

    `transition` and `transversion` replace `substitution` for those changes of a nucleotide. `matrix`
    replaces all but `gap_open`, which then defaults to 0. It is a file in POY's or PhyG's format, or the rows
    themselves: A, C, G, T (or the amino acids in the order ARNDCQEGHILKMFPSTWYV), and the gap last.
    """

    substitution: Number | None = None
    gap_open: Number | None = None
    indel: Number | None = None
    transition: Number | None = None
    transversion: Number | None = None
    matrix: str | os.PathLike[str] | Sequence[Sequence[Number]] | None = None

    def __post_init__(self) -> None:
        given = self.numbers()
        if self.matrix is not None and (clashing := [name for name in given if name != "gap_open"]):
            raise UsageError(
                f"a cost matrix cannot be combined with a separate {clashing[0]} cost",
                "The matrix holds the substitution and indel costs. Only the gap opening is given beside it.",
            )
        if given.keys() >= {"substitution", "transition", "transversion"}:
            raise UsageError(
                "the transition and transversion costs leave no use for the substitution cost",
                "Leave it out.",
            )
        if self.matrix is not None and not isinstance(self.matrix, (str, os.PathLike)):
            object.__setattr__(self, "matrix", _exact_rows(self.matrix))

    def numbers(self) -> dict[str, Fraction]:
        """The costs that were given as numbers, exactly."""
        return {
            name: exact_number(value, f"the {name.replace('gap_open', 'gap opening')} cost")
            for name in NUMERIC_COSTS
            if (value := getattr(self, name)) is not None
        }


def exact_number(value: object, what: str) -> Fraction:
    """A finite number that is not negative. A float stands for the decimal that it prints as."""
    if isinstance(value, numbers.Rational) and not isinstance(value, bool):
        number = Fraction(int(value.numerator), int(value.denominator))
    else:
        number = _exact_decimal(str(value), what)
    if abs(number) >= 10**_MAX_DIGITS:
        raise UsageError(f"{what} has more than {_MAX_DIGITS} digits", "Give a smaller number.")
    if number < 0:
        raise UsageError(f"{what} is negative ({float(number):g})", "Give zero or more.")
    return number


def _exact_decimal(text: str, what: str) -> Fraction:
    try:
        decimal = Decimal(text)
    except ArithmeticError:
        raise UsageError(f"{what} is not a number ({text[:40]!r})", "Write it like 2 or 1.75.") from None
    if not decimal.is_finite():
        raise UsageError(f"{what} is not a finite number ({text})", "Write it like 2 or 1.75.")
    # Checked before the conversion, which would take hours on 1e999999999.
    if abs(decimal.adjusted()) > _MAX_DIGITS or len(decimal.as_tuple().digits) > _MAX_DIGITS:
        raise UsageError(f"{what} has more than {_MAX_DIGITS} digits", "Give it with fewer.")
    return Fraction(decimal)


def _exact_rows(matrix: Sequence[Sequence[Number]]) -> Rows:
    try:
        return tuple(tuple(exact_number(cost, "a cost in the matrix") for cost in row) for row in matrix)
    except TypeError:
        raise UsageError("the cost matrix is neither a path nor rows of numbers") from None


def default_costs(alphabet: Alphabet) -> DefaultCosts:
    return DEFAULT_PROTEIN_COSTS if alphabet.is_protein else DEFAULT_NUCLEOTIDE_COSTS


def cost_model(costs: Costs, alphabet: Alphabet) -> CostModel:
    """The model of costs that name no matrix file."""
    if isinstance(costs.matrix, (str, os.PathLike)):
        raise TypeError("the matrix file has to be read first")
    given = costs.numbers()
    if costs.matrix is not None:
        return _matrix_model(alphabet, _exact_rows(costs.matrix), given.get("gap_open", Fraction(0)))
    if alphabet.is_protein and given.keys() & {"transition", "transversion"}:
        raise UsageError(
            "transition and transversion costs are for nucleotides, but the sequences are proteins",
            "Give a substitution cost or a matrix, or set the costs by locus in a TOML file.",
        )
    default = default_costs(alphabet)
    substitution = given.get("substitution", default.substitution)
    return _shortcut_model(
        alphabet,
        given.get("transition", substitution),
        given.get("transversion", substitution),
        given.get("gap_open", default.gap_open),
        given.get("indel", default.indel),
    )


@lru_cache(maxsize=64)
def _shortcut_model(
    alphabet: Alphabet, transition: Fraction, transversion: Fraction, gap_open: Fraction, indel: Fraction
) -> CostModel:
    # In the order A C G T, the two ends of a transition are two apart.
    by_distance = {0: Fraction(0), 2: transition}
    residues = range(len(alphabet.residues))
    rows = [[by_distance.get(abs(x - y), transversion) for y in residues] for x in residues]
    return CostModel.scaled(alphabet, rows, [indel] * len(residues), gap_open)


def _matrix_model(alphabet: Alphabet, rows: Rows, gap_open: Fraction) -> CostModel:
    states = [*alphabet.residues, "gap"]
    if len(rows) != len(states) or any(len(row) != len(states) for row in rows):
        raise UsageError(
            f"a cost matrix for {alphabet.name} sequences needs {len(states)} rows of {len(states)} numbers",
            f"Their order is {' '.join(states)}.",
        )
    for x, first in enumerate(states):
        if rows[x][x]:
            raise UsageError(
                f"the cost matrix charges {float(rows[x][x]):g} for {first} against itself",
                "Its diagonal must be zero: it holds costs, not similarity scores.",
            )
        for y, second in enumerate(states[:x]):
            if rows[x][y] != rows[y][x]:
                raise UsageError(
                    f"the cost matrix is not symmetric: {second} to {first} costs {float(rows[y][x]):g}, "
                    f"but {first} to {second} costs {float(rows[x][y]):g}",
                    "An edge has no direction, so both must be the same.",
                )
    return CostModel.scaled(alphabet, [row[:-1] for row in rows[:-1]], rows[-1][:-1], gap_open)


@lru_cache(maxsize=64)
def metric_violation(model: CostModel) -> str | None:
    """Where these costs break the triangle inequality, with the gap as one more state. None if nowhere."""
    letters, substitution, indel = model.alphabet.residues, model.substitution, model.indel

    def detour(change: str, direct: int, way: str, cost: int) -> str:
        return (
            f"{change} costs {float(direct * model.unit):g}, but only {float(cost * model.unit):g} by {way}"
        )

    for x, y in itertools.permutations(range(len(letters)), 2):
        change, direct = f"{letters[x]} to {letters[y]}", substitution[x][y]
        for via, letter in enumerate(letters):
            if direct > (cost := substitution[x][via] + substitution[via][y]):
                return detour(change, direct, f"way of {letter}", cost)
        if direct > (cost := 2 * model.gap_open + indel[x] + indel[y]):
            return detour(change, direct, "a deletion and an insertion", cost)
        if indel[x] > (cost := direct + indel[y]):
            return detour(f"deleting {letters[x]}", indel[x], f"way of {letters[y]}", cost)
    return None
