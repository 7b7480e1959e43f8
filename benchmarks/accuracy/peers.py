"""The peers' estimates, read from their files."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from .cases import Case
from .commands import ALIGNMENT_FILES, cpu_seconds
from .files import Clade, Sequences, leaves_below, name_of, read_fasta, read_tree, ungapped
from .scores import Estimate, edit_distance


def prank(job: str, case: Case) -> Estimate:
    seconds = cpu_seconds(job, case)
    tree = read_tree(case.folder / f"{job}.best.anc.dnd")
    sequences = ungapped(read_fasta(case.folder / f"{job}.best.anc.fas"))
    sequences = _in_true_places(sequences, tree)
    ancestors = {leaves_below(node): sequences[name_of(node)] for node in tree.internal_nodes()}
    return Estimate(seconds, read_fasta(case.folder / ALIGNMENT_FILES[job]), ancestors)


def _in_true_places(written: Sequences, tree: Any) -> Sequences:
    """PRANK 170427 gives the k-th ancestor in in-order the sequence of the k-th in post-order.

    The repair is checked without the truth: it must shorten the tree. If not, the file stays as it is.
    """
    in_order = [name_of(node) for node in tree.inorder_node_iter() if node.is_internal()]
    post_order = [name_of(node) for node in tree.postorder_internal_node_iter()]
    repaired = written | {owner: written[holder] for holder, owner in zip(in_order, post_order, strict=True)}
    edges = [(name_of(node.parent_node), name_of(node)) for node in tree if node.parent_node]
    return min(written, repaired, key=lambda texts: sum(edit_distance(texts[a], texts[b]) for a, b in edges))


def iqtree_ancestors(aligner: str, job: str, case: Case) -> Estimate:
    """IQ-TREE's most probable residues on an alignment, in the columns that parsimony leaves filled."""
    seconds = cpu_seconds(aligner, case) + cpu_seconds(job, case)
    alignment = read_fasta(case.folder / ALIGNMENT_FILES[aligner])
    states = _most_probable_states(case.folder / f"{job}.state")
    unrooted = read_tree(case.folder / f"{job}.treefile")
    tree = read_tree(case.true_tree)
    filled = _filled_by_parsimony(tree, alignment)
    taxa = leaves_below(tree.seed_node)
    by_sides = {_sides(node, taxa): name_of(node) for node in unrooted.internal_nodes()}
    ancestors = {
        leaves_below(node): "".join(states[by_sides[_sides(node, taxa)]][filled[node]])
        for node in tree.internal_nodes(exclude_seed_node=True)
    }
    return Estimate(seconds, alignment, ancestors)


def _sides(node: Any, taxa: Clade) -> frozenset[Clade]:
    """The three groups of leaves that meet at a node, wherever the root is."""
    sides = [leaves_below(child) for child in node.child_nodes()] + [taxa - leaves_below(node)]
    return frozenset(side for side in sides if side)


def _most_probable_states(path: Path) -> dict[str, Any]:
    # The file's own `State` column holds `-` where no residue is probable enough.
    text = path.read_text()
    header, *rows = (line.split("\t") for line in text.splitlines() if not line.startswith("#"))
    states = defaultdict(list)
    for node, _site, _state, *probabilities in rows:
        states[node].append(header[3 + int(np.argmax([float(p) for p in probabilities]))][-1])
    return {node: np.array(residues) for node, residues in states.items()}


def _filled_by_parsimony(tree: Any, alignment: Sequences) -> dict[Any, Any]:
    """Fitch's algorithm on residue against gap, column by column. A tie at the root goes to the gap."""
    votes = {}  # 1 for a residue, -1 for a gap, 0 for either
    for node in tree.postorder_node_iter():
        if node.is_leaf():
            votes[node] = np.where(np.array(list(alignment[name_of(node)])) == "-", -1, 1)
        else:
            votes[node] = np.sign(sum(votes[child] for child in node.child_nodes()))
    filled: dict[Any, Any] = {None: False}
    for node in tree.preorder_node_iter():
        filled[node] = np.where(votes[node] == 0, filled[node.parent_node], votes[node] > 0)
    return filled


def mafft_iqtree_search(case: Case) -> Estimate:
    seconds = cpu_seconds("mafft", case) + cpu_seconds("iqtree-search", case)
    return Estimate(seconds, tree=read_tree(case.folder / "iqtree-search.treefile"))


ON_THE_TRUE_TREE: dict[str, Callable[[Case], Estimate]] = {
    "PRANK": partial(prank, "prank"),
    "PRANK +F": partial(prank, "prank-f"),
    "PRANK +F, IQ-TREE": partial(iqtree_ancestors, "prank-f", "iqtree-after-prank"),
    "MAFFT, IQ-TREE": partial(iqtree_ancestors, "mafft", "iqtree-ancestors"),
}
