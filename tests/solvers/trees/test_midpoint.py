import random

import networkx as nx
import pytest

from tests.support import plain_problem, random_graph, shuffled, trees, value
from truncdim_verify.definition import IndexedGraph, Progress, adjacency_from_edges, find_flaw
from truncdim_verify.solvers.trees import midpoint
from truncdim_verify.solvers.trees.midpoint.dominance import undominated
from truncdim_verify.solvers.trees.midpoint.states import State
from truncdim_verify.solvers.trees.rooting import find_cycle


@pytest.mark.parametrize("k", [1, 2, 3, 4, 5])
def test_trees_of_11_vertices_at_random_roots(k):
    rng = random.Random(k)
    for tree in trees(11):
        for dominating in False, True:
            expected = value("brute", tree, k, dominating)
            assert value("dp", shuffled(tree, rng), k, dominating) == expected


@pytest.mark.slow
def test_a_path_of_a_million_vertices():
    order = 1_000_000
    problem = plain_problem(
        adjacency_from_edges(order, ((v, v + 1) for v in range(order - 1))), 1, True
    )
    answer = midpoint.solve(problem, Progress())
    assert len(answer.vertices) == answer.lower_bound == 2 * order // 5
    assert find_flaw(problem, answer.vertices) is None


def test_a_forest_has_one_unreached_vertex_in_all():
    assert value("dp", nx.disjoint_union_all([nx.path_graph(3)] * 3), 1, False) == 5


def test_dominance_against_comparing_all_pairs():
    def beats(one, other):
        (cost, a), (other_cost, b) = one, other
        return (
            cost <= other_cost
            and (a.nearest <= b.nearest and a.urgency <= b.urgency and a.holes <= b.holes)
            and not (a.exposed & ~b.exposed or a.mirrored & ~b.mirrored)
        )

    rng = random.Random(0)
    for _ in range(80):
        entries = {
            (rng.randrange(3), State(*(rng.randrange(top) for top in (3, 16, 8, 3, 2))))
            for _ in range(rng.randrange(150))
        }
        expected = {e for e in entries if not any(beats(other, e) for other in entries - {e})}
        assert set(undominated(entries)) == expected


def test_a_found_cycle_is_a_cycle():
    rng = random.Random(0)
    for _ in range(200):
        graph = random_graph(rng.randint(1, 20), rng)
        cycle = find_cycle(IndexedGraph.from_networkx(graph).adjacency)
        assert bool(cycle) != nx.is_forest(graph)
        assert len(cycle) == len(set(cycle)) and len(cycle) not in (1, 2)
        assert all(graph.has_edge(cycle[i - 1], cycle[i]) for i in range(len(cycle)))
