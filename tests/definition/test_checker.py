import math
import random
from itertools import pairwise

import networkx as nx
import pytest

from tests.support import is_valid, problem_of, random_graph, random_tree, vectors
from truncdim_verify import InputError, is_resolving
from truncdim_verify.definition import IndexedGraph, Parameter, Problem, find_flaw
from truncdim_verify.definition.forest_codes import is_surely_valid
from truncdim_verify.definition.readings import Readings
from truncdim_verify.definition.shortfalls import shortfalls


@pytest.mark.parametrize("seed", range(4))
def test_agrees_with_whole_distance_vectors(seed):
    rng = random.Random(seed)
    outcomes = set()
    for _ in range(600):
        graph = rng.choice([random_graph, random_tree])(rng.randint(1, 40), rng)
        k, dominating = rng.choice([1, 2, 3, 5, 9, math.inf]), rng.random() < 0.5
        sensors = rng.sample(list(graph), rng.randint(0, len(graph)))
        flaw = find_flaw(problem_of(graph, k, dominating), sensors)
        assert (flaw is None) == is_valid(graph, k, sensors, dominating)
        seen = vectors(graph, k, sensors)
        if flaw and flaw.collision:
            u, v = flaw.collision
            assert u != v and seen[u] == seen[v]
        elif flaw:
            assert dominating and set(seen[flaw.unreached]) <= {None}
        outcomes.add(flaw and bool(flaw.collision))
    assert outcomes == {None, True, False}


def test_a_pair_that_only_a_distant_sensor_tells_apart():
    spider = nx.Graph([("centre", "sensor"), ("centre", "short")])
    nx.add_path(spider, ["centre", *range(20)])
    assert is_resolving(spider, 19, ["sensor", 19])
    assert not is_resolving(spider, 18, ["sensor", 19])


def test_degenerate_graphs():
    assert is_resolving(nx.empty_graph(0), 1, [], dominating=True)
    assert is_resolving(nx.empty_graph(1), 1, [])
    assert not is_resolving(nx.empty_graph(1), 1, [], dominating=True)
    assert not is_resolving(nx.empty_graph(3), math.inf, [0])


def test_an_unknown_vertex_raises():
    with pytest.raises(InputError, match="no vertex 'x'"):
        is_resolving(nx.path_graph(3), 1, [0, "x"])


@pytest.mark.parametrize("k", [0, -1, 1.5, True, "2", math.nan])
def test_a_bad_range_raises(k):
    with pytest.raises(InputError, match="positive integer"):
        is_resolving(nx.path_graph(3), k, [0])


@pytest.mark.parametrize("seed", range(4))
def test_codes_accept_just_the_valid_sets_of_a_forest(seed):
    rng, verdicts = random.Random(seed), set()
    for _ in range(150):
        forest = random_tree(rng.randint(6, 14), rng)
        forest.remove_edges_from(rng.sample([*forest.edges], rng.randrange(2)))
        name, k = rng.choice(BY_CODES), rng.choice([1, 2, 3, math.inf])
        problem = Problem.of(IndexedGraph.from_networkx(forest), k, Parameter(name, seed % 2))
        sensors = [v for v in range(problem.order) if rng.random() < 0.6]
        is_valid = not any(shortfalls(Readings(problem), sensors))
        is_accepted = is_surely_valid(problem, sensors)
        assert is_valid or not is_accepted
        assert is_accepted == is_valid or k > 1 or len(sensors) < 2
        verdicts.add(is_accepted)
    assert verdicts == {False, True}


BY_CODES = "edge", "mixed", "local", "identifying", "locating", "open", "total"


@pytest.mark.parametrize(
    "parameter", [Parameter("self-identifying"), Parameter("identifying", times=2)]
)
def test_codes_leave_other_rules_to_the_full_check(parameter):
    """One sensor for each pair would do, but these ask for more."""
    problem = Problem.of(IndexedGraph.from_networkx(nx.path_graph(3000)), 1, parameter)
    assert find_flaw(problem, range(1, 3000))


def test_codes_leave_a_graph_with_a_cycle_to_the_full_check():
    """Walks round the triangle would part 1 from 2, which are twins."""
    graph = nx.Graph([(0, 1), (0, 2), (1, 2), (0, 3), *pairwise(range(3, 3000))])
    problem = Problem.of(IndexedGraph.from_networkx(graph), 2, Parameter("identifying"))
    assert not is_surely_valid(problem, [0, 1, *range(3, 3000)])
