"""Every entry of the tables against the paper's definition of g, found by trying all sets."""

import math
from itertools import combinations

import networkx as nx
import pytest

from truncdim_verify.definition import IndexedGraph
from truncdim_verify.solvers.trees.paper.steps import Steps
from truncdim_verify.solvers.trees.paper.subtrees import Subtrees
from truncdim_verify.solvers.trees.rooting import NO_PARENT


def parameters(d, u, marked, k):
    """C, D and E."""
    unreached, good = set(), set()
    for x in d:
        if d[u][x] > 2 * k or x in marked:
            continue
        offsets = {d[x][z] - d[u][z] for z in marked if d[x][z] <= k}
        far = min((d[u][z] for z in marked if d[x][z] > k and d[u][z] <= 2 * k), default=math.inf)
        if not offsets:
            unreached.add(d[u][x])
        elif len(offsets) == 1:
            good.add((d[u][x], offsets.pop(), far))
    depths = {d[u][z] for z in marked if d[u][z] <= 2 * k}
    return frozenset(depths), frozenset(unreached), frozenset(good)


def resolves_and_dominates(d, u, marked, ell, k):
    vectors = {
        tuple(min(k + 1, distance) for distance in [d[x][u] + ell, *(d[x][z] for z in marked)])
        for x in d
    }
    return len(vectors) == len(d) and all(min(vector) <= k for vector in vectors)


def g_by_definition(tree, u, k):
    d = dict(nx.all_pairs_shortest_path_length(tree))
    g = {}
    for size in range(len(tree) + 1):
        for marked in combinations(tree, size):
            for ell in [*range(1, k + 1), math.inf]:
                if resolves_and_dominates(d, u, marked, ell, k):
                    g.setdefault((parameters(d, u, marked, k), ell), size)
    return g


@pytest.mark.slow
@pytest.mark.parametrize("k", [1, 2, 3])
def test_full_tables_equal_the_definition(k):
    steps = Steps(k, frozenset(), full_states=True)
    for order in range(2, 8):
        for tree in nx.nonisomorphic_trees(order):
            graph = IndexedGraph.from_networkx(tree)
            subtrees = Subtrees(graph.adjacency, steps)
            for root, name in enumerate(graph.names):
                sizes = {
                    (summary, ell): choice.size
                    for summary, row in subtrees.table(root, NO_PARENT).rows.items()
                    for ell, choice in row.items()
                }
                assert sizes == g_by_definition(tree, name, k)
