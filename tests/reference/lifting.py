"""Uniform lifting and the 1997 scheme from their definition: every lifting, every partition, on a full tree.

A tree is a string, or a pair of trees. A node is its path from the root, a tuple of 0s and 1s. Below a leaf
the tree goes on with copies of it, as in the paper's section 4.
"""

import itertools


def depth(tree):
    return 0 if isinstance(tree, str) else 1 + max(map(depth, tree))


def subtree(tree, path):
    for side in path:
        tree = tree if isinstance(tree, str) else tree[side]
    return tree


def lifted(tree, sides, path):
    return subtree(tree, (*path, *sides[len(path) :]))


def uniform_lifting_costs(tree, distance):
    paths = [
        path for length in range(1, depth(tree) + 1) for path in itertools.product((0, 1), repeat=length)
    ]
    for sides in itertools.product((0, 1), repeat=depth(tree)):
        yield sum(distance(lifted(tree, sides, path), lifted(tree, sides, path[:-1])) for path in paths)


def complete_tree(top, count, sides):
    """The `count` terminals of a complete binary tree below `top`, split breadth first, lifted side first."""
    terminals = [top]
    while len(terminals) < count:
        node = terminals.pop(0)
        terminals += [(*node, sides[len(node)]), (*node, 1 - sides[len(node)])]
    return terminals


def labelled(tree, sides, top, terminals):
    if top in terminals or isinstance(subtree(tree, top), str):
        return lifted(tree, sides, top)
    return tuple(labelled(tree, sides, (*top, side), terminals) for side in (0, 1))


def partition_cost(tree, sides, top_size, size, optimum):
    heads = complete_tree((), top_size, sides)
    cost = optimum(labelled(tree, sides, (), heads)) if top_size > 1 else 0
    while heads:
        head = heads.pop()
        if not isinstance(subtree(tree, head), str):
            other = (*head, 1 - sides[len(head)])
            terminals = complete_tree(other, size - 1, sides)
            cost += optimum((lifted(tree, sides, head), labelled(tree, sides, other, terminals)))
            heads += [(*head, sides[len(head)]), *terminals]
    return cost


def ptas_costs(tree, size, optimum):
    """The cost of every (r, i)-tree. `optimum` gives the least cost of a small tree."""
    t = next(t for t in itertools.count(2) if size <= 2 ** (t - 1) + 1)
    for sides in itertools.product((0, 1), repeat=depth(tree)):
        for top_size in [*(2**i for i in range(t - 1)), size - 1]:
            yield partition_cost(tree, sides + (0,) * t, top_size, size, optimum)
