"""dynhom's estimates, on one thread. Times are those of the call, without the interpreter's start."""

from __future__ import annotations

import time
from typing import Any

import dynhom

from .cases import Case
from .files import leaves_below, name_of, parse_tree
from .scores import Estimate


def align(case: Case, **options: Any) -> Estimate:
    start = time.process_time()
    result = dynhom.align(case.leaves, case.unlabelled_tree, threads=1, **options)
    alignment, ancestors = dict(result.alignment), dict(result.ancestors)
    seconds = time.process_time() - start
    nodes = parse_tree(result.tree).internal_nodes()
    by_clade = {leaves_below(node): ancestors[name_of(node)] for node in nodes}
    return Estimate(seconds, alignment, by_clade, cost=result.cost)


def search(case: Case, **options: Any) -> Estimate:
    start = time.process_time()
    result = dynhom.search(case.leaves, threads=1, **options)
    return Estimate(time.process_time() - start, tree=parse_tree(result.tree))
