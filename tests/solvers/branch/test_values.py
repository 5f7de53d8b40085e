"""`branch` against the definition, other engines and published values."""

import math
import random
from dataclasses import replace

import networkx as nx
import pytest

from tests.solvers.branch.graphs import circulants, conditional_cases, hamming
from tests.support import (
    is_valid,
    plain_problem,
    problem_of,
    random_graph,
    shuffled,
    small_graphs,
    true_value,
    value,
)
from truncdim_verify.definition import Progress
from truncdim_verify.solvers import branch, compiling
from truncdim_verify.solvers.branch import (
    descent,
    nodes,
    optimum,
    refinement,
    swaps,
)

both_problems = pytest.mark.parametrize("dominating", [False, True])


@pytest.fixture
def compiled(monkeypatch):
    monkeypatch.setattr(optimum, "INTERPRETED_VERTICES", -1)


@pytest.fixture
def unaided(monkeypatch):
    """Local search finds most optima first, which would hide a step that prunes too much."""

    def in_vain(self, size, effort):
        self.has_been_full = True
        self._state.numbers[swaps.EFFORT] += effort

    monkeypatch.setattr(swaps.Swaps, "below", in_vain)


@pytest.mark.slow
@both_problems
def test_interpreted_against_the_definition(monkeypatch, unaided, dominating):
    monkeypatch.setattr(compiling, "PATIENCE_SECONDS", math.inf)
    for name in "_warming", "_kernels":
        monkeypatch.setattr(compiling, name, {})
    for graph in (graph for order in range(6) for graph in small_graphs(order)):
        for k in 1, math.inf:
            assert value("branch", graph, k, dominating) == true_value(graph, k, dominating)


@both_problems
def test_small_graphs_and_circulants(monkeypatch, compiled, unaided, dominating):
    monkeypatch.setattr(nodes, "TOP_LEVELS", 99)
    rng = random.Random(dominating)
    graphs = rng.sample(small_graphs(7), 60) + [g for n in range(8, 12) for g in circulants(n)]
    for graph in graphs:
        k = rng.choice([1, 2, 3, math.inf])
        found = value("branch", shuffled(graph, rng), k, dominating)
        assert found == value("brute", graph, k, dominating), (k, list(graph.edges))


@both_problems
def test_random_graphs_in_short_turns_on_three_threads(monkeypatch, compiled, unaided, dominating):
    monkeypatch.setattr(nodes, "TURN", 3000)
    monkeypatch.setattr(optimum, "EFFORT_ALONE", 0)
    rng = random.Random(dominating)
    for _ in range(40):
        graph, k = random_graph(rng.randint(8, 22), rng), rng.choice([1, 2, 3, math.inf])
        answer = branch.solve(problem_of(graph, k, dominating), Progress(cores=3))
        assert is_valid(graph, k, answer.vertices, dominating)
        assert len(answer.vertices) == answer.lower_bound == value("sat", graph, k, dominating)


@pytest.mark.slow
def test_more_columns_than_a_word_and_more_pairs_than_are_listed(compiled, unaided):
    rng = random.Random(0)
    for order in 63, 64, 65, 129:
        for k in 12, math.inf:
            graph = shuffled(nx.cycle_graph(order), rng)
            graph.add_edges_from(rng.sample(range(order), 2) for _ in range(3))
            assert order * order > 16 * descent.LAST_PAIRS
            assert value("branch", graph, k, True) == value("sat", graph, k, True)


@pytest.mark.parametrize("is_aided", [False, True])
def test_conditions_against_the_definition(request, compiled, is_aided):
    if not is_aided:
        request.getfixturevalue("unaided")
    cases = conditional_cases(120, random.Random(is_aided))
    for graph, k, dominating, (required, forbidden), expected in cases:
        adjacency = problem_of(graph, k, dominating).adjacency
        answer = branch.solve(
            plain_problem(adjacency, k, dominating, required, forbidden), Progress()
        )
        assert len(answer.vertices) == answer.lower_bound == expected
        assert is_valid(graph, k, answer.vertices, dominating)
        assert set(required) <= set(answer.vertices) <= set(graph) - set(forbidden)


def test_hypercubes():
    """OEIS A303735."""
    rng = random.Random(0)
    found = [value("branch", shuffled(hamming(d, 2), rng), math.inf, False) for d in range(1, 11)]
    assert found == [1, 2, 3, 4, 4, 5, 6, 6, 7, 7]


def test_rooks_graphs(compiled):
    """Cáceres et al., On the metric dimension of Cartesian products of graphs."""
    rng = random.Random(0)
    for n in range(2, 13):
        assert value("branch", shuffled(hamming(2, n), rng), math.inf, False) == (4 * n - 2) // 3


def test_a_finder_that_lies_changes_no_value(monkeypatch, compiled, unaided):
    rng = random.Random(0)

    def lie(graph, paths):
        order = len(paths.mixed)
        paths.found[0] = rng.sample(range(order), order)
        paths.found[1] = [(v + 1) % order for v in range(order)]  # It moves the chosen set.
        paths.found[2] = [v % 2 for v in range(order)]
        return 3

    monkeypatch.setitem(compiling._kernels, refinement.find_automorphisms, lie)
    for graph in circulants(10):
        assert value("branch", graph, 1, True) == value("brute", graph, 1, True)


@pytest.mark.parametrize(
    ("graph", "sizes"),
    [
        (nx.petersen_graph(), [1, 3, 6]),
        (nx.hoffman_singleton_graph(), [1, 7, 42]),
        (hamming(5, 2), [1, 5, 10]),  # Opposite corners share a column.
        (nx.frucht_graph(), [1] * 11),  # It has no symmetry, and two vertices share a column.
    ],
)
def test_the_orbits_around_a_chosen_vertex_are_found_in_any_order(graph, sizes):
    problem = problem_of(shuffled(graph, random.Random(0)), math.inf, False)
    table = optimum.DistanceTable(problem, compiling.Compiler())
    is_free = nodes.unpack(table.free, table.columns)
    is_free[0] = False
    orbits = nodes.Symmetries(table, compiling.Compiler()).of((0,), is_free)[1].tolist()
    assert sorted(map(orbits.count, set(orbits))) == sizes


def test_sets_and_bounds_are_reported_on_the_way():
    class Listener(Progress):
        report_bound, report_set = (bounds := []).append, (sets := []).append

    graph = hamming(6, 2)
    answer = branch.solve(problem_of(graph, 1, True), Listener())
    assert Listener.bounds == list(range(1, answer.lower_bound + 1))
    assert len(Listener.sets) > 1 and Listener.sets[-1] == answer.vertices
    assert all(is_valid(graph, 1, sensors, True) for sensors in Listener.sets)


def test_a_thread_that_fails_refutes_nothing(monkeypatch, compiled):
    expand = nodes.Expander.expand

    def fail_below_the_root(self, node):
        if node.chosen:
            raise MemoryError
        return replace(expand(self, node), effort=2 * optimum.EFFORT_ALONE)

    monkeypatch.setattr(nodes.Expander, "expand", fail_below_the_root)
    with pytest.raises(MemoryError):
        branch.solve(problem_of(nx.hoffman_singleton_graph(), 2, False), Progress(cores=3))
