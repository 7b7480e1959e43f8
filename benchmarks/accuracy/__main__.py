"""Accuracy on simulations with a known history. Run `python -m benchmarks.accuracy` in the checkout.

Needs dawg, mafft, prank and iqtree2 on the path. The simulations and the peers' results are kept in the cache
folder, so a second run repeats only dynhom.
"""

from __future__ import annotations

import argparse
import shutil
import tempfile
from functools import partial
from pathlib import Path

from . import ours, peers
from .cases import CONDITIONS, Case, simulated
from .tables import Programs, Results
from .tuning import print_tuning

_PARTS = ("ancestors", "refinement", "trees", "tuning")


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.accuracy", description=__doc__)
    parser.add_argument(
        "--parts", nargs="+", choices=_PARTS, default=_PARTS[:3], help="default: all but tuning"
    )
    parser.add_argument("--alphabets", nargs="+", choices=("dna", "protein"), default=("dna", "protein"))
    parser.add_argument("--replicates", type=int, default=3, help="of each condition; 1 is the short mode")
    parser.add_argument("--cache", type=Path, default=Path(tempfile.gettempdir(), "dynhom-accuracy"))
    if missing := [tool for tool in ("dawg", "mafft", "prank", "iqtree2") if not shutil.which(tool)]:
        parser.error(f"not on the path: {', '.join(missing)}. On Debian: apt install dawg mafft prank iqtree")
    return parser.parse_args()


def _programs(part: str) -> Programs:
    if part == "ancestors":
        return {"dynhom": ours.align, **peers.ON_THE_TRUE_TREE}
    if part == "refinement":
        return {level: partial(ours.align, refine=level) for level in ("none", "quick", "deep")}
    return {"dynhom search": ours.search, "MAFFT, IQ-TREE": peers.mafft_iqtree_search}


def _cases(arguments: argparse.Namespace, purpose: str, alphabet: str) -> list[Case]:
    conditions = [condition for condition in CONDITIONS if condition.alphabet == alphabet]
    return simulated(arguments.cache, purpose, conditions, arguments.replicates)


def main() -> None:
    arguments = _arguments()
    for part in arguments.parts:
        for alphabet in arguments.alphabets:
            if part == "tuning":
                print_tuning(alphabet, _cases(arguments, "tuning", alphabet))
            else:
                results = Results(_programs(part), _cases(arguments, "report", alphabet))
                results.print_measures(f"{part.capitalize()}, {alphabet}")


if __name__ == "__main__":
    main()
