"""Reductions to try with `truncdim reduce --gadget instances/gadgets.py:NAME`."""

import networkx as nx

from truncdim_verify.reduction import Instance, Target


def paper(instance: Instance) -> Target | None:
    """Right: the reduction of Gutkovich and Yeoh."""
    return _spider(instance, k=2 * instance.m + 2, overhang=1)


def short_branches(instance: Instance) -> Target | None:
    """Wrong: a spine's one sensor now reaches the tips, so overlapping triples cost nothing."""
    return _spider(instance, k=2 * instance.m + 2, overhang=0)


def short_range(instance: Instance) -> Target | None:
    """Wrong: the tips of the largest element are out of reach from the other spines."""
    return _spider(instance, k=2 * instance.m + 1, overhang=1)


def _spider(instance: Instance, k: int, overhang: int) -> Target | None:
    r, largest = instance.r, instance.M
    if largest is None or r <= 2 or r - largest < 2:
        return None
    tree: nx.Graph[object] = nx.Graph()
    for i, triple in enumerate(instance.triples):
        nx.add_path(tree, ["root", *((i, depth) for depth in range(1, 2 * k + 1))])
        for element in triple:
            branch = [(i, element, step) for step in range(element + overhang)]
            nx.add_path(tree, [(i, element), *branch])
    size = 2 * r - largest
    return Target(tree, k, f_k=size, dim_k=(size - 1, size))
