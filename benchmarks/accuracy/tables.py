"""Markdown tables of mean scores: one row for each program, one column for each condition."""

from __future__ import annotations

from collections.abc import Callable
from statistics import fmean

from ..tables import print_table
from .cases import Case
from .scores import Estimate, scores

Programs = dict[str, Callable[[Case], Estimate]]

MEASURES = {
    "ancestors": ("Ancestors: edits per 100 true residues", 2),
    "root": ("The two-way root: edits per 100 true residues", 2),
    "recall": ("Alignment: pair recall, %", 1),
    "precision": ("Alignment: pair precision, %", 1),
    "length": ("Alignment: length over the true length", 2),
    "cost": ("Cost", 0),
    "tree": ("Tree: Robinson-Foulds distance, % of its maximum", 1),
    "seconds": ("CPU seconds", 2),
}


class Results:
    def __init__(self, programs: Programs, cases: list[Case]) -> None:
        self.conditions = list(dict.fromkeys(case.condition.name for case in cases))
        self._scores = {
            name: [(case.condition.name, scores(run(case), case)) for case in cases]
            for name, run in programs.items()
        }

    def means(self, program: str, measure: str) -> list[float]:
        """By condition. Empty if the program has no such score."""
        runs = self._scores[program]
        if measure not in runs[0][1]:
            return []
        return [fmean(found[measure] for name, found in runs if name == wanted) for wanted in self.conditions]

    def print_measures(self, heading: str) -> None:
        for measure, (title, digits) in MEASURES.items():
            rows = {name: means for name in self._scores if (means := self.means(name, measure))}
            if rows:
                cells = [
                    [name, *(f"{x:.{digits}f}" for x in (*row, fmean(row)))] for name, row in rows.items()
                ]
                print_table(f"{heading}. {title}", ["", *self.conditions, "mean"], cells)
