import math
import random
from itertools import pairwise

import networkx as nx
import pytest

from tests.parameters.judge import Judge
from tests.support import is_valid, problem_of, random_graph, random_tree, vectors
from truncdim_verify import InputError, is_resolving
from truncdim_verify.definition import IndexedGraph, Parameter, Problem, find_flaw, forest_codes
from truncdim_verify.definition.forest_codes import first_doubt
from truncdim_verify.definition.readings import Readings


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


BY_CODES = "resolving", "edge", "mixed", "local", "identifying", "locating", "open", "total"


@pytest.mark.parametrize("times", [1, 2])
@pytest.mark.parametrize("seed", range(4))
def test_codes_accept_just_the_valid_sets_of_a_forest(seed, times):
    rng, verdicts = random.Random(seed), set()
    for _ in range(150):
        forest = random_tree(rng.randint(4, 11), rng)
        forest.remove_edges_from(rng.sample([*forest.edges], rng.randrange(2)))
        graph = IndexedGraph.from_networkx(forest)
        for near in graph.adjacency:
            rng.shuffle(near)
        name, k = rng.choice(BY_CODES), rng.choice([1, 2, 3, math.inf])
        problem = Problem.of(graph, k, Parameter(name, seed % 2, times))
        sensors = [v for v in range(problem.order) if rng.random() < 0.3 + 0.25 * times]
        judge = Judge(forest, name, k, times, seed % 2)
        is_valid = judge.is_valid([graph.names[v] for v in sensors])
        doubt = first_doubt(problem, sensors)
        assert is_valid or doubt is not None
        if (times == 2 or k == 1) and len(sensors) > 1 and (name, times) != ("local", 2):
            readings = Readings(problem)
            near = map(readings.of_item, doubt or ())
            assert doubt is None or len(readings.row(*near) & {*sensors}) < times
            verdicts.add(doubt and len(doubt))
    assert verdicts == {None, 1, 2}


@pytest.mark.parametrize(
    "parameter",
    [Parameter("self-identifying"), Parameter(times=3), Parameter("local", times=2)],
)
def test_codes_leave_other_rules_to_the_full_check(parameter):
    problem = Problem.of(IndexedGraph.from_networkx(nx.path_graph(3000)), 1, parameter)
    assert first_doubt(problem, range(2, 3000)) == ()
    assert find_flaw(problem, range(2, 3000))


@pytest.mark.parametrize("doubt", [(5,), (5, 6)])
def test_a_doubt_is_no_flaw_until_it_is_confirmed(monkeypatch, doubt):
    monkeypatch.setattr(forest_codes, "first_doubt", lambda *_: doubt)
    problem = Problem.of(IndexedGraph.from_networkx(nx.path_graph(3000)), 1, Parameter("locating"))
    assert find_flaw(problem, range(0, 3000, 2)) is None
    assert find_flaw(problem, range(2, 2996, 2)).unreached == 0


def test_balls_that_are_too_many_to_list_are_left_to_the_full_check(monkeypatch):
    problem = Problem.of(IndexedGraph.from_networkx(nx.star_graph(30)), 2, Parameter(times=2))
    assert first_doubt(problem, range(31)) is None
    monkeypatch.setattr(forest_codes, "MOST_LISTED", 500)
    assert first_doubt(problem, range(31)) == ()


def test_codes_leave_a_graph_with_a_cycle_to_the_full_check():
    """Walks round the triangle would part 1 from 2, which are twins."""
    graph = nx.Graph([(0, 1), (0, 2), (1, 2), (0, 3), *pairwise(range(3, 3000))])
    problem = Problem.of(IndexedGraph.from_networkx(graph), 2, Parameter("identifying"))
    assert first_doubt(problem, [0, 1, *range(3, 3000)]) == ()
