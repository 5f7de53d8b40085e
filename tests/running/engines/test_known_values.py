"""Values from the literature."""

import math
from collections import Counter

import networkx as nx
import pytest

from tests.support import FEEDER, small_graphs, trees, value
from truncdim_verify import read_graph


def long_path_or_cycle(n, k):
    """Geneson and Yi, arXiv:2106.08303, for n > 3k + 3."""
    period = 3 * k + 2
    if k + 3 <= n % period <= math.ceil((3 * k + 5) / 2) - 1:
        return (2 * n + 4 * k - 1) // period
    return (2 * n + 3 * k - 1) // period


@pytest.mark.slow
@pytest.mark.parametrize(
    ("engine", "longest", "largest_k"), [("dp", 120, 8), ("sat", 45, 4), ("ilp", 24, 3)]
)
def test_paths(engine, longest, largest_k):
    for k in range(1, largest_k + 1):
        for n in range(2, longest + 1):
            expected = 1 if n <= k + 2 else 2 if n <= 3 * k + 3 else long_path_or_cycle(n, k)
            assert value(engine, nx.path_graph(n), k, False) == expected, (n, k)


@pytest.mark.slow
@pytest.mark.parametrize(("engine", "longest", "largest_k"), [("sat", 40, 6), ("ilp", 18, 2)])
def test_cycles(engine, longest, largest_k):
    for k in range(1, largest_k + 1):
        for n in range(3, longest + 1):
            expected = 2 if n <= 3 * k + 3 else long_path_or_cycle(n, k)
            assert value(engine, nx.cycle_graph(n), k, False) == expected, (n, k)


@pytest.mark.slow
@pytest.mark.parametrize("n", range(150, 158))
def test_long_cycles_where_dim_is_and_is_not_less_than_f(n):
    assert value("sat", nx.cycle_graph(n), 2, False) == long_path_or_cycle(n, 2)


def test_locating_domination_of_paths_and_cycles():
    for n in range(4, 31):
        expected = math.ceil(2 * n / 5)
        assert value("dp", nx.path_graph(n), 1, True) == expected
        assert value("sat", nx.cycle_graph(n), 1, True) == expected


@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_least_value_over_all_trees(k):
    """Bartha, Komjáthy and Raes, arXiv:2111.08813."""
    extra = int(k % 3 == 1)
    for n in range(2, 12):
        expected = math.ceil((3 * n + k * k + k + extra) / (k * k + 4 * k + 3 + extra))
        assert min(value("dp", tree, k, True) for tree in trees(n)) == expected


@pytest.mark.parametrize("engine", ["sat", "ilp"])
def test_wheels(engine):
    for n in range(3, 21):
        expected = 3 if n in (3, 6) else (2 * n + 2) // 5
        assert value(engine, nx.wheel_graph(n + 1), 2, False) == expected


def test_hypercubes():
    """OEIS A303735."""
    found = [value("sat", nx.hypercube_graph(d), math.inf, False) for d in range(1, 7)]
    assert found == [1, 2, 3, 4, 4, 5]


@pytest.mark.parametrize(
    ("order", "counts"), [(5, [1, 13, 6, 1]), (6, [1, 62, 39, 9, 1]), (7, [1, 275, 488, 77, 11, 1])]
)
def test_connected_graphs_by_metric_dimension(order, counts):
    """OEIS A348600."""
    connected = filter(nx.is_connected, small_graphs(order))
    found = Counter(value("sat", graph, math.inf, False) for graph in connected)
    assert found == dict(enumerate(counts, 1))


@pytest.mark.parametrize("engine", ["dp", "sat", "ilp", "sat-plain"])
def test_feeder(engine):
    feeder = read_graph(FEEDER)
    assert [value(engine, feeder, k, False) for k in range(1, 5)] == [13, 9, 6, 5]
    assert [value(engine, feeder, k, True) for k in range(1, 5)] == [14, 9, 6, 6]
