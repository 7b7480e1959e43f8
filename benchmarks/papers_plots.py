"""The plots of papers.py, each with what the paper reports drawn beside it."""

from __future__ import annotations

from pathlib import Path
from statistics import median
from typing import Any

import numpy as np
from matplotlib.figure import Figure

Setting = tuple[int, int, int]
Ratios = dict[str, list[float]]

# Okabe and Ito's colours, which stay apart with colour blindness.
BLUE, ORANGE, GREEN, GREY = "#0072B2", "#E69F00", "#009E73", "#555555"


def label(setting: Setting) -> str:
    return "/".join(map(str, setting))


def plot_table_2(
    found: dict[tuple[Setting, float], Ratios],
    published: dict[tuple[Setting, float], list[tuple[float, float, float]]],
    path: Path,
) -> None:
    figure, panels = _panels(len(found), "cost / LP bound: median and range")
    for panel, ((setting, branch), ratios) in zip(panels, found.items(), strict=True):
        ours = [(min(values), median(values), max(values)) for values in ratios.values()]
        for name, spreads, shift, style in (
            ("here", ours, -0.13, {"color": BLUE, "fmt": "o"}),
            ("paper", published[setting, branch], 0.13, {"color": ORANGE, "fmt": "s"}),
        ):
            least, middle, greatest = np.transpose(spreads)
            places = np.arange(len(spreads)) + shift
            panel.errorbar(middle, places, xerr=(middle - least, greatest - middle), label=name, **style)
        panel.set_yticks(range(len(ratios)), list(ratios))
        panel.set(title=f"costs {label(setting)}, branches {branch}", ylim=(len(ratios) - 0.5, -0.5))
        panel.set_xlim(left=1)
    _save(figure, path)


def plot_unrelated(found: dict[Setting, Ratios], path: Path) -> None:
    marks = {"paper: the worst mean is a little over 1.5": (1.5, "--")}
    _histograms(found, marks, "cost / LP bound, 50 unrelated sequences", path)


def plot_three_leaves(found: dict[Setting, Ratios], path: Path) -> None:
    marks = {"paper, over the optimum: within 1.05": (1.05, "--"), "paper, over LP: about 1.15": (1.15, ":")}
    _histograms(found, marks, "ratio of costs, three unrelated sequences", path)


def _histograms(
    found: dict[Setting, Ratios], marks: dict[str, tuple[float, str]], title: str, path: Path
) -> None:
    figure, panels = _panels(len(found), title)
    every = [value for ratios in found.values() for values in ratios.values() for value in values]
    bins = np.arange(int(100 * min(every)), 100 * max(every) + 1) / 100
    for panel, (setting, ratios) in zip(panels, found.items(), strict=True):
        for (name, values), colour in zip(ratios.items(), (BLUE, ORANGE, GREEN), strict=False):
            panel.hist(values, bins, color=colour, alpha=0.65, label=name)
        for name, (place, style) in marks.items():
            panel.axvline(place, color=GREY, linestyle=style, label=name)
        panel.set_title(f"costs {label(setting)}")
    panels[0].set_ylabel("instances")
    _save(figure, path)


def _panels(count: int, title: str) -> tuple[Figure, Any]:
    figure = Figure(figsize=(11, 3.4), layout="constrained")
    figure.supxlabel(title, fontsize="medium")
    panels = figure.subplots(1, count, sharey=True)
    for panel in panels:
        panel.spines[["top", "right"]].set_visible(False)
    return figure, panels


def _save(figure: Figure, path: Path) -> None:
    handles, names = figure.axes[0].get_legend_handles_labels()
    figure.legend(
        handles, names, loc="outside upper center", ncols=len(names), frameon=False, fontsize="small"
    )
    figure.savefig(path, dpi=100, metadata={"Software": None})
