"""Answers by listing every candidate."""

import itertools
import math

from dynhom._model.alphabet import OPTIONAL

from .pairwise import between, blocks, indel_of


def gotoh(costs, a, b):
    """The edit distance of two rows of mandatory columns."""
    best, down = {(0, 0): 0}, {}
    for i in range(len(a) + 1):
        across = math.inf
        for j in range(i == 0, len(b) + 1):
            options = []
            if i:
                opened = best[i - 1, j] + costs.gap_open
                down[j] = min(down.get(j, math.inf), opened) + indel_of(costs, a[i - 1])
                options.append(down[j])
            if j:
                across = min(across, best[i, j - 1] + costs.gap_open) + indel_of(costs, b[j - 1])
                options.append(across)
            if i and j:
                options.append(best[i - 1, j - 1] + between(costs, a[i - 1], b[j - 1]))
            best[i, j] = min(options)
    return best[len(a), len(b)]


def selections(costs, columns):
    """Each way to drop optional columns, with its charge for runs that are only part of a block."""
    for keeps in itertools.product(*((True, False) if c & OPTIONAL else (True,) for c in columns)):
        charge = 0
        for block in blocks(columns):
            runs = [keep for keep, _ in itertools.groupby(keeps[index] for index in block)]
            charge += costs.gap_open * runs.count(False) * (len(runs) > 1)
        yield charge, list(itertools.compress(columns, keeps))


def distance(costs, a, b):
    pairs = itertools.product(selections(costs, a), selections(costs, b))
    return min(charge_a + charge_b + gotoh(costs, x, y) for (charge_a, x), (charge_b, y) in pairs)


def median_cost(costs, triple, longest):
    residues = [1 << residue for residue in range(len(costs.indel))]
    candidates = (c for length in range(longest + 1) for c in itertools.product(residues, repeat=length))
    return min(sum(distance(costs, candidate, leaf) for leaf in triple) for candidate in candidates)
