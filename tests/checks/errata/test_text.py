"""The numerical claims of the errata that have no switch."""

import networkx as nx

from tests.support import plain_problem
from truncdim_verify.definition import Progress, adjacency_from_edges
from truncdim_verify.solvers import brute

# The first two triples are a largest matching, so the last three subtrees have top vertices.
TRIPLES = [(1, 3, 5), (2, 4, 6), (1, 4, 5), (2, 3, 6), (1, 3, 6)]
MATCHED, UNMATCHED, LAST = (0, 1), (2, 3, 4), 4
K = 2 * 6 + 2


def reduction_tree():
    """The tree of section 3, and (i, q, w′) for each q on a branch that leaves T_i's path at w′."""
    tree, branch_vertices = nx.Graph(), []
    for i, triple in enumerate(TRIPLES):
        nx.add_path(tree, ["u", *((i, j) for j in range(1, 2 * K + 1))])
        for a in triple:
            branch = [(i, a, j) for j in range(1, a + 2)]
            nx.add_path(tree, [(i, a), *branch])
            branch_vertices += [(i, q, (i, a)) for q in branch]
    return dict(nx.all_pairs_shortest_path_length(tree)), branch_vertices


def test_the_printed_branch_distances_are_twice_the_true_ones():
    d, branch_vertices = reduction_tree()
    for i, q, fork in branch_vertices:
        if i in MATCHED:
            printed = d[q][LAST, 1] + d[q][i, K] - K - 1
        else:
            printed = d[q][i, 1] + d[q][i, K] - (K - 1)
        assert printed == 2 * d[q][fork] > 0


def test_depth_follows_from_the_top_vertex_of_the_same_subtree():
    d, branch_vertices = reduction_tree()
    for i, q, _ in branch_vertices:
        if i in UNMATCHED:
            assert d["u"][q] == d[q][i, 1] + 1
            assert (d["u"][q] == d[q][LAST, 1] + 1) == (i == LAST)


def test_the_path_on_three_vertices_needs_its_unreached_vertex():
    path = adjacency_from_edges(3, [(0, 1), (1, 2)])
    assert brute.solve(plain_problem(path, 1, dominating=False), Progress()).lower_bound == 1
    assert brute.solve(plain_problem(path, 1, dominating=True), Progress()).lower_bound == 2
