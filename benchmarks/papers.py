"""The experiments of Varón and Wheeler (2012) on a sample of their grid: Table 2, Figures 8 and 9.

    python benchmarks/papers.py [--short] [--plots docs/images]

Needs Dawg. `--indel-rate` and `--branch-scale` try other readings of the paper's settings.
"""

from __future__ import annotations

import argparse
import itertools
import random
from pathlib import Path
from statistics import fmean, median
from typing import Any

from papers_data import LENGTHS, MAX_GAPS, Instance, evolved, unrelated
from papers_plots import Ratios, Setting, label, plot_table_2, plot_three_leaves, plot_unrelated
from tables import print_table

import dynhom

ALGORITHMS: dict[str, dict[str, Any]] = {
    "Fixed States": {"method": "fixed-states", "refine": "none"},
    "Affine-DO": {"refine": "none"},
    "with iteration": {"refine": "approximate"},
    "dynhom's default": {},
}
# The paper's (least, median, greatest) cost / LP for Simulated and the first three algorithms.
TABLE_2 = {
    ((1, 0, 1), 0.05): [
        (1.088, 1.218, 1.337),
        (1.275, 1.534, 1.755),
        (1.044, 1.148, 1.215),
        (1.044, 1.123, 1.202),
    ],
    ((1, 0, 1), 0.3): [
        (1.731, 2.022, 2.396),
        (1.621, 1.725, 1.816),
        (1.314, 1.398, 1.453),
        (1.300, 1.377, 1.393),
    ],
    ((4, 3, 1), 0.05): [
        (1.108, 1.262, 1.415),
        (1.302, 1.557, 1.766),
        (1.084, 1.208, 1.312),
        (1.067, 1.171, 1.283),
    ],
    ((4, 3, 1), 0.3): [
        (2.012, 2.284, 2.611),
        (1.688, 1.795, 1.868),
        (1.433, 1.500, 1.542),
        (1.388, 1.442, 1.453),
    ],
}
FIGURE_8_COSTS = [(1, 0, 2), (1, 0, 1), (2, 1, 1)]
FIGURE_9_COSTS = [(1, 0, 1), (2, 1, 1), (4, 1, 3), (4, 3, 1)]
LONGEST_TRIPLE = 400


def costs_of(setting: Setting) -> dynhom.Costs:
    return dynhom.Costs(substitution=setting[0], gap_open=setting[1], indel=setting[2])


def cost(instance: Instance, setting: Setting, **options: Any) -> float:
    return dynhom.align(instance.leaves, instance.tree, costs=costs_of(setting), threads=1, **options).cost


def lp_bound(instance: Instance, setting: Setting) -> float:
    return dynhom.bound(instance.leaves, instance.tree, costs=costs_of(setting), threads=1)


def over_the_bound(instances: list[Instance], setting: Setting, algorithms: list[str]) -> Ratios:
    ratios: Ratios = {}
    for instance in instances:
        runs = {"Simulated": {"start": instance.true_ancestors, "refine": "none"}, **ALGORITHMS}
        bound = lp_bound(instance, setting)
        for name in algorithms:
            ratios.setdefault(name, []).append(cost(instance, setting, **runs[name]) / bound)
    return ratios


def table_2(
    lengths: list[int], indel_rate: float, branch_scale: float
) -> dict[tuple[Setting, float], Ratios]:
    found, rows = {}, []
    for (setting, branch), published in TABLE_2.items():
        generator = random.Random(f"table 2, {branch}")
        grid = itertools.product(lengths, MAX_GAPS)
        instances = [evolved(generator, n, branch * branch_scale, gap, indel_rate) for n, gap in grid]
        found[setting, branch] = ratios = over_the_bound(instances, setting, ["Simulated", *ALGORITHMS])
        for (name, values), theirs in itertools.zip_longest(ratios.items(), published):
            ours = spread(min(values), median(values), max(values))
            rows.append([label(setting), str(branch), name, ours, spread(*theirs) if theirs else ""])
    title = f"Table 2: cost / LP, median (range) of {len(lengths) * len(MAX_GAPS)} simulations"
    print_table(title, ["costs", "branch", "solution", "here", "paper"], rows)
    return found


def figure_8(lengths: list[int], replicates: int) -> dict[Setting, Ratios]:
    generator = random.Random("figure 8")
    instances = [unrelated(generator, length) for length in lengths for _ in range(replicates)]
    found = {s: over_the_bound(instances, s, ["Affine-DO", "dynhom's default"]) for s in FIGURE_8_COSTS}
    print_means(f"Figure 8: cost / LP, mean (range) of {len(instances)} sets of unrelated sequences", found)
    return found


def figure_9(lengths: list[int], replicates: int) -> dict[Setting, Ratios]:
    generator = random.Random("figure 9")
    triples = [unrelated(generator, n, 3) for n in lengths if n <= LONGEST_TRIPLE for _ in range(replicates)]
    found: dict[Setting, Ratios] = {}
    for setting in FIGURE_9_COSTS:
        ratios = found[setting] = {"Affine-DO / LP": [], "Affine-DO / optimum": [], "default / optimum": []}
        for triple in triples:
            direct, optimum = (cost(triple, setting, method=m, refine="none") for m in ("do", "exact"))
            ratios["Affine-DO / LP"].append(direct / lp_bound(triple, setting))
            ratios["Affine-DO / optimum"].append(direct / optimum)
            ratios["default / optimum"].append(cost(triple, setting) / optimum)
    print_means(f"Figure 9: mean (range) of {len(triples)} unrelated triples", found)
    return found


def spread(least: float, middle: float, greatest: float) -> str:
    return f"{middle:.3f} ({least:.3f}-{greatest:.3f})"


def print_means(title: str, found: dict[Setting, Ratios]) -> None:
    rows = [
        [label(setting), *(spread(min(values), fmean(values), max(values)) for values in ratios.values())]
        for setting, ratios in found.items()
    ]
    print_table(title, ["costs", *next(iter(found.values()))], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--short", action="store_true", help="lengths up to 150, and fewer replicates")
    parser.add_argument("--plots", type=Path, metavar="DIR", help="draw the three plots into DIR")
    parser.add_argument("--indel-rate", type=float, default=0.1)
    parser.add_argument("--branch-scale", type=float, default=1)
    options = parser.parse_args()
    lengths = list(LENGTHS[:3] if options.short else LENGTHS)
    simulated = table_2(lengths, options.indel_rate, options.branch_scale)
    random_leaves = figure_8(lengths, 1 if options.short else 3)
    three_leaves = figure_9(lengths, 4 if options.short else 10)
    if options.plots:
        options.plots.mkdir(parents=True, exist_ok=True)
        plot_table_2(simulated, TABLE_2, options.plots / "paper-table-2.png")
        plot_unrelated(random_leaves, options.plots / "paper-figure-8.png")
        plot_three_leaves(three_leaves, options.plots / "paper-figure-9.png")


if __name__ == "__main__":
    main()
