"""The bounds and the methods with guarantees: values and CPU times on one thread.

    python benchmarks/guarantees.py [--short]

Needs the instances in ../shared/bench, and Dawg.
"""

from __future__ import annotations

import argparse
import csv
import random
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from papers import costs_of
from papers_data import evolved
from papers_plots import Setting, label
from tables import print_table

import dynhom

BENCH = Path(__file__).resolve().parents[2] / "shared" / "bench"
SETTINGS = [(1, 0, 1), (2, 1, 1), (4, 3, 1)]
METHODS = ["uniform-lifted", "fixed-states", "closest-leaves", "ptas", "do"]
Outcome = TypeVar("Outcome")


def files(instance: str) -> tuple[Path, Path]:
    return BENCH / f"{instance}.fasta", BENCH / f"{instance}.nwk"


def timed(
    function: Callable[..., Outcome], data: tuple[Any, Any], setting: Setting, **options: Any
) -> tuple[Outcome, float]:
    began = time.process_time()
    outcome = function(*data, costs=costs_of(setting), threads=1, **options)
    return outcome, time.process_time() - began


def plain_bounds() -> None:
    with (BENCH / "poy.tsv").open() as table:
        recorded = [row for row in csv.DictReader(table, delimiter="\t") if row["lp_bound"]]
    equal, slowest = 0, 0.0
    for row in recorded:
        setting = int(row["sub"]), int(row["gap_open"]), int(row["indel"])
        value, seconds = timed(dynhom.bound, files(row["instance"]), setting)
        equal += value == float(row["lp_bound"])
        slowest = max(slowest, seconds if row["instance"].startswith("sim-1000") else 0)
    large = evolved(random.Random(0), 500, 0.05, 10, leaf_count=500)
    on_large = max(timed(dynhom.bound, (large.leaves, large.tree), setting)[1] for setting in SETTINGS)
    rows = [
        ["rows of poy.tsv whose `lp_bound` it equals", f"{equal} of {len(recorded)}", "all"],
        ["50 x 1,000 bases, slowest of six", f"{slowest:.2f} s", "under 2 s"],
        ["500 x 500 bases, slowest of three", f"{on_large:.1f} s", "under 60 s"],
    ]
    print_table("The plain bound", ["", "measured", "target"], rows)


def strong_bounds(instances: list[str]) -> None:
    rows = []
    for instance in instances:
        for setting in SETTINGS:
            cost = timed(dynhom.align, files(instance), setting)[0].cost
            plain = timed(dynhom.bound, files(instance), setting)[0]
            strong, seconds = timed(dynhom.bound, files(instance), setting, strong=True)
            figures = [f"{figure:.10g}" for figure in (plain, strong, cost)]
            rows.append(
                [
                    instance,
                    label(setting),
                    *figures,
                    f"{(strong - plain) / (cost - plain):.0%}",
                    f"{seconds:.1f}",
                ]
            )
    header = ["instance", "costs", "plain", "strong", "default cost", "gap closed", "seconds"]
    print_table("The stronger bound (target: 20% in a minute, on 5s-rrna and sim-100-0.05)", header, rows)


def methods() -> None:
    def cell(setting: Setting, **options: Any) -> str:
        try:
            result, seconds = timed(dynhom.align, files("5s-rrna"), setting, refine="none", **options)
        except dynhom.TooLargeError:
            return "refused"
        return f"{result.cost} ({seconds:.2f} s)"

    rows = [[method, *(cell(setting, method=method) for setting in SETTINGS)] for method in METHODS]
    rows.insert(
        -1, ["ptas, R = 4", *(cell(setting, method="ptas", component_size=4) for setting in SETTINGS)]
    )
    print_table(
        "Methods on 5s-rrna, unrefined (target: ptas under a minute)", ["", *map(label, SETTINGS)], rows
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--short", action="store_true", help="the stronger bound on the two small sets only")
    longer = [] if parser.parse_args().short else ["orchid-its", "sim-1000-0.05"]
    plain_bounds()
    strong_bounds(["5s-rrna", "sim-100-0.05", *longer])
    methods()


if __name__ == "__main__":
    main()
