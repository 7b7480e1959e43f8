"""Real studies through the command line: costs, time and memory, with every result verified.

    python benchmarks/studies.py [--short] [--only PART ...]

Needs the data in ../shared, and IQ-TREE for the partitions. --short leaves out 200 kb and 10,000 taxa.
"""

from __future__ import annotations

import argparse
import csv
import math
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from tables import print_table

import dynhom

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
Argument = str | Path

# A child's peak memory counts that of the process it forked from, so a small one starts and measures it.
LAUNCHER = """
import resource, subprocess, sys
subprocess.run([sys.executable, "-m", "dynhom", *sys.argv[1:]], check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
"""


@dataclass(frozen=True)
class Measured:
    cost: float
    seconds: float
    cpu_seconds: float
    megabytes: float


def run_dynhom(*arguments: Argument) -> Measured:
    began = time.perf_counter()
    command = [sys.executable, "-c", LAUNCHER, *map(str, arguments), "--quiet", "--threads", "1"]
    *_, cost, cpu_seconds, megabytes = subprocess.check_output(command, text=True).split()
    return Measured(float(cost), time.perf_counter() - began, float(cpu_seconds), float(megabytes))


def check_verified(folder: Path, cost: float) -> None:
    if (found := dynhom.verify(folder)) != cost:
        sys.exit(f"{folder} was reported to cost {cost}, and verify finds {found}")


def aligned(folder: Path, *arguments: Argument) -> Measured:
    measured = run_dynhom("align", *arguments, "-o", folder)
    check_verified(folder, measured.cost)
    return measured


def regression(scratch: Path, short: bool) -> None:
    folder = DATA / "poy-regression"
    with (folder / "expected_costs.tsv").open() as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    ratios: dict[str, list[float]] = {}
    above = []
    for row in rows:
        costs = dynhom.Costs(
            substitution=row["substitution"], gap_open=row["gap_opening"], indel=row["indel"]
        )
        result = dynhom.align(folder / row["fasta"], folder / row["tree"], costs=costs)
        result.write(scratch / "regression", force=True, report=False)
        check_verified(scratch / "regression", result.cost)
        setting = f"{costs.substitution}/{costs.gap_open}/{costs.indel}"
        ratios.setdefault(setting, []).append(result.cost / float(row["poy_cost"]))
        if ratios[setting][-1] > 1:
            above.append((row["fasta"], row["tree"], setting, row["poy_cost"], result.cost))
    summary = [
        (
            setting,
            len(own),
            sum(r <= 1 for r in own),
            f"{math.prod(own) ** (1 / len(own)):.4f}",
            f"{max(own):.4f}",
        )
        for setting, own in ratios.items()
    ]
    header = ["sub/open/indel", "rows", "at or below POY", "cost / POY's, geometric mean", "worst"]
    print_table("POY's regression suite, default run", header, summary)
    if above:
        print_table("Rows above POY's printed cost", ["sequences", "tree", "costs", "POY", "dynhom"], above)


def iqtree_reads(folder: Path) -> str:
    if (program := shutil.which("iqtree2") or shutil.which("iqtree")) is None:
        return "not installed"
    options = ["-s", "alignment.fasta", "-p", "partitions.txt", "-m", "JC", "-t", "PARS", "-n", "0", "-quiet"]
    done = subprocess.run([program, *options], cwd=folder, capture_output=True, text=True)
    return "yes" if done.returncode == 0 else f"NO: {done.stderr.strip()[-100:]!r}"


def simulated(scratch: Path, leaves: int, length: int, branch_length: float) -> list[Argument]:
    folder = scratch / f"simulated-{leaves}-{length}"
    dynhom.simulate(leaves=leaves, length=length, branch_length=branch_length, seed=1).write(
        folder, alignment=False
    )
    return [folder / "leaves.fasta", "--tree", folder / "tree.nwk"]


def mitogenomes(scratch: Path) -> list[Argument]:
    """They come without a tree, so dynhom resolves a star."""
    path = DATA / "mitogenomes" / "11mito.fas"
    names = [line[1:].split()[0] for line in path.read_text().splitlines() if line.startswith(">")]
    (scratch / "star.nwk").write_text(f"({','.join(names)});")
    return [path, "--tree", scratch / "star.nwk"]


def data_sets(scratch: Path, short: bool) -> None:
    birds, spiders = DATA / "hummingbirds", DATA / "spiders"
    bird_loci: list[Argument] = [*sorted(birds.glob("*.fasta")), "--tree", birds / "starting.tre"]
    jobs: dict[str, tuple[str, list[Argument]]] = {
        "hummingbirds": ("10 s", bird_loci),
        "hummingbirds, --ends missing": ("", [*bird_loci, "--ends", "missing"]),
        "hummingbirds, --prealigned": ("", [*bird_loci, "--prealigned"]),
        "spiders, --prune": (
            "60 s",
            [*sorted(spiders.glob("*.fas")), "--tree", spiders / "spider.tre", "--prune"],
        ),
        "mitogenomes": ("30 s, 500 MB", mitogenomes(scratch)),
    }
    if not short:
        # Two leaves of such a tree are about five branches apart.
        jobs["10 x 200 kb, 2% apart"] = ("300 s, 2,000 MB", simulated(scratch, 10, 200_000, 0.004))

    def row(name: str, target: str, arguments: list[Argument]) -> list[object]:
        folder = Path(tempfile.mkdtemp(dir=scratch))
        run = aligned(folder, *arguments)
        partitions = iqtree_reads(folder) if name == "hummingbirds" else ""
        return [
            name,
            f"{run.cost:,.0f}",
            f"{run.seconds:.1f}",
            f"{run.cpu_seconds:.1f}",
            f"{run.megabytes:.0f}",
            target,
            partitions,
        ]

    header = ["data", "cost", "seconds", "CPU seconds", "MB", "target", "IQ-TREE reads the partitions"]
    print_table("Whole runs, one thread", header, (row(name, *job) for name, job in jobs.items()))


def ragged_ends(scratch: Path, short: bool) -> None:
    """The authors of `hummingbirds` marked partial sequences with `?`. Does `--ends missing` do as well?"""
    folder = DATA / "hummingbirds"
    rows = []
    for path in sorted(folder.glob("*.fasta")):
        records = [record.split() for record in path.read_text().split(">")[1:]]
        marked = {name: "".join(lines).replace("-", "") for name, *lines in records}
        bare = {name: sequence.strip("?") for name, sequence in marked.items()}
        runs = ((marked, "indels"), (bare, "indels"), (bare, "missing"))
        costs = [
            dynhom.align(leaves, folder / "starting.tre", prune=True, ends=ends).cost for leaves, ends in runs
        ]
        rows.append([path.stem, *(f"{cost:,}" for cost in costs)])
    header = ["locus", "with the authors' ?", "without them", "without them, --ends missing"]
    print_table("Cost of hummingbirds by the treatment of its ends", header, rows)


def scaling(scratch: Path, short: bool) -> None:
    """`score` is `align` without the alignment, whose width grows with the taxa."""
    rows = []
    previous: list[float] = []
    for leaves in (100, 1_000) if short else (100, 1_000, 10_000):
        data = simulated(scratch, leaves, 500, 0.02)
        solving = run_dynhom("score", *data)
        whole = aligned(scratch / f"scaling-{leaves}", *data, "--no-report")
        figures = [solving.cpu_seconds, solving.megabytes, whole.cpu_seconds, whole.megabytes]
        growth = [f" ({now / before:.1f}x)" for now, before in zip(figures, previous, strict=False)] or [
            ""
        ] * 4
        rows.append(
            [f"{leaves:,}", *(f"{now:.1f}{times}" for now, times in zip(figures, growth, strict=True))]
        )
        previous = figures
    header = ["taxa", "CPU seconds, no output", "MB, no output", "CPU seconds, written", "MB, written"]
    print_table("Ten times the taxa, 500 bases (target: at most 12x without the output)", header, rows)


PARTS = {"regression": regression, "data": data_sets, "ends": ragged_ends, "scaling": scaling}


def run_parts(description: str | None, parts: dict[str, Callable[[Path, bool], None]]) -> None:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--short", action="store_true", help="smaller jobs and budgets")
    parser.add_argument("--only", nargs="+", choices=parts, default=list(parts))
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.only:
            parts[name](Path(scratch), options.short)


if __name__ == "__main__":
    run_parts(__doc__, PARTS)
