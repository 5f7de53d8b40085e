"""Every engine against every other."""

import math
import random

import networkx as nx
import pytest

from tests.support import (
    random_graph,
    random_tree,
    shuffled,
    small_graphs,
    trees,
    true_value,
    value,
)

ORACLES = ["ilp", "sat", "ilp-plain", "sat-plain", "brute", "branch"]

both_problems = pytest.mark.parametrize("dominating", [False, True])


def assert_all_agree(engines, graph, k, dominating):
    applicable = list(engines)
    if len(graph) == 0 or nx.is_forest(graph):
        applicable += ["dp", "paper-dp"] if len(graph) <= 12 else ["dp"]
    values = {engine: value(engine, graph, k, dominating) for engine in applicable}
    assert len(set(values.values())) == 1, (values, list(graph.edges))


@both_problems
@pytest.mark.parametrize("k", [1, 2, 3, 4])
@pytest.mark.sweep
def test_all_trees_up_to_10_vertices(k, dominating):
    for order in range(11):
        for tree in trees(order):
            assert_all_agree(ORACLES, tree, k, dominating)


@both_problems
@pytest.mark.parametrize("k", [1, 2, 3, 4])
@pytest.mark.slow
def test_all_graphs_up_to_6_vertices(k, dominating):
    for order in range(7):
        for graph in small_graphs(order):
            assert_all_agree(ORACLES, graph, k, dominating)


@both_problems
def test_brute_force_against_the_definition(dominating):
    for graph in (graph for order in range(6) for graph in small_graphs(order)):
        for k in 1, 2, math.inf:
            assert value("brute", graph, k, dominating) == true_value(graph, k, dominating)


@both_problems
def test_random_graphs(dominating):
    rng = random.Random(dominating)
    for _ in range(60):
        graph = random_graph(rng.randint(7, 26), rng)
        k = rng.choice([1, 2, 3, math.inf])
        assert_all_agree(["ilp", "sat", "sat-plain", "branch"], graph, k, dominating)


@pytest.mark.slow
@both_problems
def test_random_forests(dominating):
    rng = random.Random(dominating)
    for _ in range(60):
        forest = random_tree(rng.randint(11, 220), rng)
        forest.remove_edges_from(rng.sample([*forest.edges], rng.choice([0, 0, 1, 5])))
        assert_all_agree(["sat"], forest, rng.choice([1, 2, 3, 4, 6, 9, math.inf]), dominating)


@pytest.mark.parametrize(
    ("engine", "make"),
    [("dp", random_tree), ("sat", random_graph), ("ilp", random_graph), ("branch", random_graph)],
)
@pytest.mark.slow
def test_invariants(engine, make):
    rng = random.Random(7)
    for _ in range(8):
        graph = make(rng.randint(8, 24), rng)
        previous = (math.inf, math.inf)
        for k in 1, 2, 3, 5, math.inf:
            dim, f = (value(engine, graph, k, dominating) for dominating in (False, True))
            assert dim <= f <= dim + 1
            assert dim <= previous[0] and f <= previous[1]
            # Shuffling moves the root, which is the first vertex, and the order of children.
            other = shuffled(graph, rng)
            assert (dim, f) == (value(engine, other, k, False), value(engine, other, k, True))
            previous = dim, f
