"""Cost against time on a few rows of poy.tsv, beside POY's points."""

from __future__ import annotations

from pathlib import Path

from matplotlib.figure import Figure
from poy_rows import read_rows

SHOWN = [
    "small-70-0.1 4/3/1",
    "orchid-its 4/3/1",
    "sim-1000-0.05 4/3/1",
    "5s-rrna 1/0/1",
    "orchid-its 1/0/1",
    "sim-300-0.3 1/0/1",
]
LEVELS = [("none", None), ("quick", None), ("deep", 5.0)]


def plot_cost_against_time(path: Path, factor: float) -> None:
    rows = {row.label: row for row in read_rows()}
    figure = Figure(figsize=(10, 5.6), layout="constrained")
    for axes, label in zip(figure.subplots(2, 3).flat, SHOWN, strict=True):
        row = rows[label]
        ours = [(level, row.run(level, seconds)) for level, seconds in LEVELS]
        for name, colour, marker, scale, points in (
            ("dynhom", "#0072b2", "o", 1, ours),
            ("POY 5.1.2", "#d55e00", "s", factor, list(row.poy.items())),
        ):
            seconds, costs = [scale * run.seconds for _, run in points], [run.cost for _, run in points]
            axes.plot(seconds, costs, color=colour, marker=marker, label=name)
            for (text, _), place in zip(points, zip(seconds, costs, strict=True), strict=True):
                axes.annotate(
                    text, place, xytext=(3, 5), textcoords="offset points", color=colour, fontsize=8
                )
        axes.set(title=label, xscale="log")
        axes.margins(0.25, 0.18)
    figure.axes[0].legend(loc="lower left", fontsize=8)
    figure.supxlabel("seconds on one thread (POY's recorded and scaled)")
    figure.supylabel("cost")
    figure.savefig(path, dpi=90)
