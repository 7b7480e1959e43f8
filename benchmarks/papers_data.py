"""Instances like those of Varón and Wheeler (2012), simulated with Dawg."""

from __future__ import annotations

import random
import subprocess
from dataclasses import dataclass

MAX_GAPS = (1, 2, 5, 10, 15)
LENGTHS = (70, 100, 150, 200, 300, 400, 500, 1000)
LEAF_COUNT = 50
GAP_EXPONENT = 1.5


@dataclass(frozen=True)
class Instance:
    tree: str
    leaves: dict[str, str]
    true_ancestors: dict[str, str]


def joined_at_random(generator: random.Random, leaf_count: int, branch: float) -> str:
    """The paper's branch lengths vary by as much as their mean."""
    parts = [f"t{number}" for number in range(leaf_count)]
    for number in range(leaf_count - 1):
        generator.shuffle(parts)
        left, right = (f"{parts.pop()}:{branch * generator.uniform(0, 2):.5f}" for _ in range(2))
        parts.append(f"({left},{right})n{number}")
    return f"{parts[0]};"


def evolved(
    generator: random.Random,
    length: int,
    branch: float,
    max_gap: int,
    indel_rate: float = 0.1,
    leaf_count: int = LEAF_COUNT,
) -> Instance:
    """Jukes-Cantor, with insertions and as many deletions at `indel_rate` for each substitution."""
    tree = joined_at_random(generator, leaf_count, branch)
    settings = {
        "Tree": tree,
        "Length": length,
        "Lambda": f"{{{indel_rate}, {indel_rate}}}",
        "GapModel": '"PL"',
        "GapParams": f"{{{GAP_EXPONENT}, {max_gap}}}",
        "Seed": generator.randrange(2**31),
        "Format": '"Fasta"',
    }
    script = "".join(f"{name} = {value}\n" for name, value in settings.items())
    records = (
        record.split()
        for record in subprocess.check_output(["dawg", "-"], input=script, text=True).split(">")[1:]
    )
    rows = {name: "".join(lines).replace("-", "") for name, *lines in records}
    leaves, ancestors = ({name: row for name, row in rows.items() if name[0] == kind} for kind in "tn")
    return Instance(tree, leaves, ancestors)


def unrelated(generator: random.Random, length: int, leaf_count: int = LEAF_COUNT) -> Instance:
    leaves = {f"t{number}": "".join(generator.choices("ACGT", k=length)) for number in range(leaf_count)}
    return Instance(joined_at_random(generator, leaf_count, 1), leaves, {})
