import math

import networkx as nx
import pytest

from truncdim_verify.checks.errata.search import deepest_first, ordered_trees, tree_edges

ROOTED_TREES = [1, 1, 2, 4, 9, 20, 48, 115, 286]  # OEIS A000081


@pytest.mark.parametrize("order", range(1, 10))
def test_counts_of_ordered_and_of_rooted_trees(order):
    trees = ordered_trees(order)
    catalan = math.comb(2 * order - 2, order - 1) // order
    assert len({tree_edges(tree) for tree in trees}) == len(trees) == catalan
    assert len({deepest_first(tree) for tree in trees}) == ROOTED_TREES[order - 1]


def test_edges_give_the_depths_and_reordering_keeps_the_rooted_tree():
    for tree in ordered_trees(7):
        graph = nx.DiGraph(tree_edges(tree))
        assert nx.shortest_path_length(graph, 0) == dict(enumerate(tree))
        assert nx.is_isomorphic(graph, nx.DiGraph(tree_edges(deepest_first(tree))))
