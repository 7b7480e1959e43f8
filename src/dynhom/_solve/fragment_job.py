"""One fragment on one tree, from its leaves to its scored ancestors."""

from __future__ import annotations

from .._kernels import Kernel
from .._model.dataset import Fragment, Locus
from .._model.solution import FragmentSolution, NodeSequences
from .._model.tree import Tree
from .assignment import Assignment
from .context import Context
from .methods import solve
from .prealigned import fixed_column_ancestors, score_columns
from .refine import refine
from .restriction import ABSENT, restrict
from .scoring import score_fragment, sole_ancestor
from .settings import Settings


class FragmentJob:
    """Call `begin`, then `improve` if at all, then `finish`, which sets `solution`."""

    solution: FragmentSolution
    _assignment: Assignment

    def __init__(
        self,
        tree: Tree,
        locus: Locus,
        fragment: Fragment,
        kernel: Kernel,
        settings: Settings,
        start: NodeSequences | None,
    ) -> None:
        self.kernel = kernel
        self._tree, self._locus, self._settings = tree, locus, settings
        self._restriction = restrict(tree, fragment)
        self._leaves = [fragment[name] for name in self._restriction.taxa]
        self._start = None if start is None else _completed(tree, fragment, start)
        self.size = sum(map(len, self._leaves))
        self.can_improve = len(self._leaves) > 2 and not locus.prealigned

    def begin(self, context: Context) -> None:
        restriction, leaves, settings = self._restriction, self._leaves, self._settings
        if self._locus.prealigned:
            self._assignment = Assignment(
                fixed_column_ancestors(restriction.topology, leaves, self._locus.costs)
            )
        elif restriction.topology is None or len(leaves) == 2:
            self._assignment = Assignment([*leaves, sole_ancestor(leaves, context)])
        elif self._start is not None:
            given = (self._start[node] for node in restriction.nodes)
            self._assignment = Assignment([sequence for sequence in given if sequence is not None])
        else:
            self._assignment = solve(
                settings.method,
                restriction.topology,
                leaves,
                context,
                component_size=settings.component_size,
                root_edge=restriction.root_edge,
            )
        self._estimate = self._assignment.estimate

    def improve(self, context: Context) -> None:
        """On Ctrl-C, keeps the best ancestors so far and passes the interrupt on."""
        assert self._restriction.topology is not None
        self._assignment = refine(
            self._settings.refine, self._restriction.topology, self._assignment, context
        )
        if self._assignment.interrupted:
            raise KeyboardInterrupt

    def finish(self, context: Context) -> None:
        # A start may gain from a node that the topology lacks, like a two-way root, so it competes too.
        candidates = [] if self._start is None else [self._score(self._start, context, None)]
        if self._start is None or self._settings.refine != "none":
            sequences = self._restriction.spread(self._assignment.sequences)
            candidates.append(self._score(sequences, context, self._edge_bounds()))
        self.solution = min(candidates, key=lambda candidate: candidate.cost)

    def _score(
        self, sequences: NodeSequences, context: Context, bounds: list[int | None] | None
    ) -> FragmentSolution:
        if self._locus.prealigned:
            return score_columns(self._tree, sequences, self._locus.costs)
        return score_fragment(self._tree, sequences, context, bounds, self._estimate)

    def _edge_bounds(self) -> list[int | None]:
        sources, known = self._restriction.sources, self._assignment.edge_bounds
        above = (sources[parent] if parent >= 0 else ABSENT for parent in self._tree.parents)
        return [known.get((a, b) if a < b else (b, a)) for a, b in zip(sources, above, strict=True)]


def _completed(tree: Tree, fragment: Fragment, start: NodeSequences) -> NodeSequences:
    """The start with the fragment's leaves. An ancestor that it lacks copies its parent, or else a child."""
    sequences = [own if children else None for own, children in zip(start, tree.children, strict=True)]
    for node in range(tree.root - 1, -1, -1):
        if sequences[node] is None and tree.children[node]:
            sequences[node] = sequences[tree.parents[node]]
    for node, parent in enumerate(tree.parents[:-1]):
        if sequences[parent] is None:
            sequences[parent] = sequences[node]
    for node in range(tree.root - 1, -1, -1):
        if not tree.children[node]:
            sequences[node] = fragment.get(tree.names[node])
        elif sequences[node] is None:
            sequences[node] = sequences[tree.parents[node]]
    return sequences
