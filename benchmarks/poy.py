"""Alignment on a given tree against POY's recorded costs and times, and the pairwise kernel against parasail.

    python benchmarks/poy.py [--only PART ...] [--rows] [--plot FILE]

Needs ../shared and an idle core. Every cost is confirmed by the referee. `deep` takes half an hour, and runs
only when it is named.
"""

from __future__ import annotations

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import geometric_mean, median

from pairwise_kernel import against_parasail
from poy_rows import BENCH, Row, Run, machine_factor, read_rows
from studies import aligned
from tables import print_table

from dynhom._kernels import instruction_set

# For each level of refinement, the columns of poy.tsv that it is held against.
RIVALS = {
    "none": "do",
    "approximate": "iterative",
    "quick": "iterative",
    "exact": "exact",
    "deep": "iterative",
}
SHORTEST_TIMED_FOR_DO = 300
LEAST_DEEP_SECONDS = 10


def measure(level: str, factor: float, share: float) -> list[tuple[Row, Run]]:
    rows = [row for row in read_rows() if RIVALS[level] in row.poy]
    if level != "deep":
        return [(row, row.run(level)) for row in rows]
    budgets = (share * max(LEAST_DEEP_SECONDS, factor * row.poy["iterative"].seconds) for row in rows)
    return [(row, row.run(level, seconds)) for row, seconds in zip(rows, budgets, strict=True)]


def summary(level: str, runs: list[tuple[Row, Run]], factor: float) -> list[list[object]]:
    rival, lines = RIVALS[level], []
    for kind, affine in (("affine", True), ("linear", False)):
        own = [(row, run, row.poy[rival]) for row, run in runs if bool(row.gap_open) == affine]
        ratios = [run.cost / poy.cost for _, run, poy in own]
        timed = [entry for entry in own if level != "none" or entry[0].median_length >= SHORTEST_TIMED_FOR_DO]
        speed = geometric_mean(factor * poy.seconds / run.seconds for _, run, poy in timed)
        figures = (
            f"{geometric_mean(ratios):.4f}",
            f"{max(ratios):.4f}",
            "" if level == "deep" else f"{speed:,.1f}x",
        )
        lines.append([f"`{level}`", rival, kind, len(own), *figures])
    return lines


def start_and_memory() -> None:
    def start_up() -> float:
        began = time.perf_counter()
        subprocess.run([sys.executable, "-m", "dynhom", "--version"], check=True, capture_output=True)
        return time.perf_counter() - began

    rows: list[list[object]] = [["`dynhom --version`", f"{median(start_up() for _ in range(9)):.3f} s"]]
    arguments = (
        BENCH / "poy49-2400.fasta",
        "--tree",
        BENCH / "poy49-2400.nwk",
        "--sub",
        "4",
        "--gap-open",
        "3",
    )
    with tempfile.TemporaryDirectory() as scratch:
        for level in ("none", "quick"):
            measured = aligned(Path(scratch, level), *arguments, "--indel", "1", "--refine", level)
            rows.append([f"peak memory on `poy49-2400`, `--refine {level}`", f"{measured.megabytes:.0f} MB"])
    print_table("Start-up and memory", ["what", "measured"], rows)


def main() -> None:
    parts = [*RIVALS, "kernel", "start"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--only", nargs="+", choices=parts, default=[part for part in parts if part != "deep"]
    )
    parser.add_argument("--deep-share", type=float, default=1, help="give `deep` only this share of its time")
    parser.add_argument("--rows", action="store_true", help="also print every row")
    parser.add_argument("--plot", type=Path, help="draw cost against time into this PNG file")
    arguments = parser.parse_args()
    factor = machine_factor()
    print(f"Instruction set {instruction_set()}; POY's recorded times are multiplied by {factor:.2f}.")

    runs = {
        level: measure(level, factor, arguments.deep_share) for level in RIVALS if level in arguments.only
    }
    if runs:
        header = ["`--refine`", "POY's", "gaps", "rows", "cost / POY's", "worst row", "speed / POY's"]
        lines = [line for level, own in runs.items() for line in summary(level, own, factor)]
        print_table("Geometric means", header, lines)
    for level, own in runs.items() if arguments.rows else ():
        lines = [
            [row.label, f"{run.cost:g}", f"{row.poy[RIVALS[level]].cost:g}", f"{run.seconds:.4f}"]
            for row, run in own
        ]
        print_table(f"--refine {level}", ["instance", "cost", "POY's", "seconds"], lines)
    if "kernel" in arguments.only:
        against_parasail()
    if "start" in arguments.only:
        start_and_memory()
    if arguments.plot:
        from poy_plot import plot_cost_against_time

        plot_cost_against_time(arguments.plot, factor)


if __name__ == "__main__":
    main()
