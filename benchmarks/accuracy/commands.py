"""Running the peers. Their files and CPU times stay in each case's folder, so each runs only once."""

from __future__ import annotations

import resource
import subprocess

from .cases import Case

ALIGNMENT_FILES = {"mafft": "mafft.out", "prank": "prank.best.fas", "prank-f": "prank-f.best.fas"}
_IQTREE_MODELS = {"dna": "GTR+G", "protein": "Blosum62+G"}


def _command(job: str, case: Case) -> list[str]:
    prank = ["prank", f"-d={case.leaves.name}", f"-t={case.unlabelled_tree.name}", "-showanc", "-once"]
    iqtree = ["iqtree2", "-m", _IQTREE_MODELS[case.condition.alphabet], "--prefix", job]
    iqtree += ["-T", "1", "--seed", "1", "--keep-ident", "--redo"]
    ancestors = [*iqtree, "-te", case.unlabelled_tree.name, "--ancestral"]
    return {
        "mafft": ["mafft", "--localpair", "--maxiterate", "1000", "--quiet", case.leaves.name],
        "prank": [*prank, f"-o={job}"],
        "prank-f": [*prank, f"-o={job}", "+F"],
        "iqtree-ancestors": [*ancestors, "-s", ALIGNMENT_FILES["mafft"]],
        "iqtree-after-prank": [*ancestors, "-s", ALIGNMENT_FILES["prank-f"]],
        "iqtree-search": [*iqtree, "-s", ALIGNMENT_FILES["mafft"]],
    }[job]


def cpu_seconds(job: str, case: Case) -> float:
    """Runs the job unless it has run before. Its standard output is `JOB.out` in the case's folder."""
    record = case.folder / f"{job}.seconds"
    if not record.exists():
        start = _children_seconds()
        with (case.folder / f"{job}.out").open("w") as output:
            subprocess.run(_command(job, case), cwd=case.folder, stdout=output, check=True)
        record.write_text(f"{_children_seconds() - start:.4f}\n")
    return float(record.read_text())


def _children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
