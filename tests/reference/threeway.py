"""The cost of the median of three, with one plain state per edge and no pruning."""

import heapq
import itertools

from dynhom._model.alphabet import OPTIONAL

from .pairwise import indel_of, to_residue

PAIRED, DELETING, INSERTING = range(3)


def changed(triple, edge, value):
    return (*triple[:edge], value, *triple[edge + 1 :])


def moves(costs, triple, cell, states):
    left = [edge for edge in range(3) if cell[edge] < len(triple[edge])]
    for edge in left:
        column, onward = triple[edge][cell[edge]], changed(cell, edge, cell[edge] + 1)
        if column & OPTIONAL:
            yield 0, onward, states
        opening = costs.gap_open * (states[edge] != INSERTING)
        yield opening + indel_of(costs, column), onward, changed(states, edge, INSERTING)
    for paired in (edges for size in (1, 2, 3) for edges in itertools.combinations(left, size)):
        column = min(
            sum(to_residue(costs, triple[edge][cell[edge]], r) for edge in paired) + (3 - len(paired)) * indel
            for r, indel in enumerate(costs.indel)
        )
        openings = sum(edge not in paired and states[edge] != DELETING for edge in range(3))
        yield (
            column + costs.gap_open * openings,
            tuple(cell[edge] + (edge in paired) for edge in range(3)),
            tuple(PAIRED if edge in paired else DELETING for edge in range(3)),
        )


def median_cost(costs, triple):
    queue, seen = [(0, (0, 0, 0), (PAIRED,) * 3)], set()
    while True:
        cost, cell, states = heapq.heappop(queue)
        if cell == tuple(map(len, triple)):
            return cost
        if (cell, states) not in seen:
            seen.add((cell, states))
            for step, *onward in moves(costs, triple, cell, states):
                heapq.heappush(queue, (cost + step, *onward))
