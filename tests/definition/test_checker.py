import math
import random

import networkx as nx
import pytest

from tests.support import is_valid, problem_of, random_graph, random_tree, vectors
from truncdim_verify import InputError, is_resolving
from truncdim_verify.definition import find_flaw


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
