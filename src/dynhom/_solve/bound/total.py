"""The bound of a whole data set: the weighted sum of its fragments' bounds."""

from __future__ import annotations

from fractions import Fraction

from ..._kernels import Kernel
from ..._model.dataset import Dataset, Fragment
from ..._model.progress import Progress
from ..._model.tree import Tree
from ..context import Context
from ..restriction import restrict
from . import STRONG_STEPS, lower_bound
from .columns import fixed_column_bound


def dataset_bound(
    dataset: Dataset, tree: Tree, *, strong: bool, threads: int, progress: Progress
) -> Fraction:
    """In the user's units. `tree` has at most three neighbours a node."""
    residues = sum(_size(part) for locus in dataset.loci if not locus.prealigned for part in locus.fragments)
    total = Fraction(0)
    for locus in dataset.loci:
        context = Context(Kernel(locus.costs), threads=threads, progress=progress)
        unit = locus.weight * locus.costs.unit
        for fragment in locus.fragments:
            if locus.prealigned:
                total += unit * fixed_column_bound(tree, fragment, locus.costs)
            elif (present := restrict(tree, fragment)).topology:
                leaves = [fragment[taxon] for taxon in present.taxa]
                steps = STRONG_STEPS * _size(fragment) // residues
                total += unit * lower_bound(present.topology, leaves, context, strong=strong, steps=steps)
    return total


def _size(fragment: Fragment) -> int:
    return sum(map(len, fragment.values()))
