"""Direct optimization's two steps, from their definition: slow, and with no scans or bands."""

import itertools

from dynhom._model.alphabet import BLOCK_START, OPTIONAL, RESIDUE_BITS


def members(column):
    return [residue for residue in range(24) if column >> residue & 1]


def cheapest(residues, cost_of):
    least = min(map(cost_of, residues))
    return sum(1 << residue for residue in residues if cost_of(residue) == least)


def to_residue(costs, column, residue):
    return min(costs.substitution[member][residue] for member in members(column))


def between(costs, x, y):
    return min(to_residue(costs, x, residue) for residue in members(y))


def indel_of(costs, column):
    return min(costs.indel[residue] for residue in members(column))


def blocks(columns):
    found = []
    for index, column in enumerate(columns):
        if column & BLOCK_START:
            found.append([])
        if column & OPTIONAL:
            found[-1].append(index)
    return found


def unpaired(costs, columns, start, end):
    """The cheapest treatment of columns[start:end]: its cost, and the columns that face a gap."""
    kept = [index for index in range(start, end) if not columns[index] & OPTIONAL]
    cut = [block for block in blocks(columns) if 0 < sum(start <= i < end for i in block) < len(block)]
    parts = [[index for index in block if start <= index < end] for block in cut]
    options = []
    for keeps in itertools.product((False, True), repeat=len(parts)):
        facing = sorted(kept + [i for part, keep in zip(parts, keeps, strict=True) if keep for i in part])
        cost = costs.gap_open * (keeps.count(False) + bool(facing))
        options.append((cost + sum(indel_of(costs, columns[i]) for i in facing), len(facing), facing))
    cost, _, facing = min(options)
    return cost, [columns[index] for index in facing]


def align(costs, a, b):
    """The cost and the link. Ties go to a pair, then the shortest gap, then a gap in b, from the end."""
    gaps_a, gaps_b = (
        {(start, end): unpaired(costs, x, start, end)[0] for end in range(len(x) + 1) for start in range(end)}
        for x in (a, b)
    )
    table = {(0, 0): (0, None)}
    for i, j in itertools.product(range(len(a) + 1), range(len(b) + 1)):
        moves = [((i - 1, j - 1), between(costs, a[i - 1], b[j - 1]))] if i and j else []
        for length in range(1, max(i, j) + 1):
            moves += [((i - length, j), gaps_a[i - length, i])] if length <= i else []
            moves += [((i, j - length), gaps_b[j - length, j])] if length <= j else []
        if moves:
            table[i, j] = min(((table[cell][0] + cost, cell) for cell, cost in moves), key=lambda m: m[0])
    link, (i, j) = [-1] * len(a), (len(a), len(b))
    while i and j:
        before = table[i, j][1]
        if before == (i - 1, j - 1):
            link[i - 1] = j - 1
        i, j = before
    return table[len(a), len(b)][0], link


def steps(costs, a, b):
    """The cost, then the alignment as ("pair", i, j) and ("gap", side, kept columns)."""
    if costs.gap_open and blocks(b) and not blocks(a):
        cost, back = align(costs, b, a)
        pairs = [(i, j) for j, i in enumerate(back) if i >= 0]
    else:
        cost, link = align(costs, a, b)
        pairs = [(i, j) for i, j in enumerate(link) if j >= 0]
    found = []
    for (last_i, last_j), (i, j) in itertools.pairwise([(-1, -1), *pairs, (len(a), len(b))]):
        found.append(("gap", 0, unpaired(costs, a, last_i + 1, i)[1]))
        found.append(("gap", 1, unpaired(costs, b, last_j + 1, j)[1]))
        found.append(("pair", i, j))
    return cost, found[:-1]


def paired_column(costs, a, b, i, j):
    x, y = a[i], b[j]
    every = range(len(costs.indel))
    residues = cheapest(every, lambda r: to_residue(costs, x, r) + to_residue(costs, y, r))
    if costs.gap_open:
        optional = [i] in blocks(a) and [j] in blocks(b)
    else:
        optional = sum(indel_of(costs, c) for c in (x, y) if not c & OPTIONAL) <= between(costs, x, y)
    return residues | (OPTIONAL | BLOCK_START if optional else 0)


def median(costs, a, b):
    cost, found = steps(costs, a, b)
    columns = []
    for kind, first, second in found:
        if kind == "pair":
            columns.append(paired_column(costs, a, b, first, second))
            continue
        for index, column in enumerate(second):
            starts = index == 0 or not costs.gap_open
            columns.append(
                cheapest(members(column), costs.indel.__getitem__) | OPTIONAL | BLOCK_START * starts
            )
    return cost, columns


def selection(costs, options, parent):
    cost, found = steps(costs, options, parent)
    sets = []
    for kind, first, second in found:
        if kind == "pair":
            shared = options[first] & parent[second] & RESIDUE_BITS
            distance = {r: to_residue(costs, parent[second], r) for r in members(options[first])}
            sets.append(shared or cheapest(list(distance), distance.get))
        elif first == 0:
            sets += [cheapest(members(column), costs.indel.__getitem__) for column in second]
    return cost, [column & -column for column in sets]
