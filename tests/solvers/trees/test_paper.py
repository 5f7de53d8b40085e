"""The repaired algorithm against the oracles."""

import math
import random
from itertools import combinations

import networkx as nx
import pytest

from tests.support import plain_problem
from truncdim_verify.definition import IndexedGraph, Progress, adjacency_from_edges, find_flaw
from truncdim_verify.errors import InputError
from truncdim_verify.solvers import brute
from truncdim_verify.solvers.trees.paper import Algorithm, Slip, run, solve
from truncdim_verify.solvers.tuned import sat

both_problems = pytest.mark.parametrize("dominating", [False, True])


def adjacency_of(graph):
    return IndexedGraph.from_networkx(graph).adjacency


def random_forest(rng, order, edge_chance=1.0):
    labels = rng.sample(range(order), order)
    window = rng.choice([2, 4, order])
    edges = [
        (labels[rng.randrange(max(0, v - window), v)], labels[v])
        for v in range(1, order)
        if rng.random() < edge_chance
    ]
    return adjacency_from_edges(order, edges)


def assert_optimal(problem, answer, optimum):
    assert find_flaw(problem, answer.vertices) is None, problem
    assert len(set(answer.vertices)) == answer.lower_bound == optimum, problem


@pytest.mark.slow
@both_problems
@pytest.mark.parametrize("k", [1, 2, 3, 4])
def test_all_small_trees_at_all_roots(k, dominating):
    algorithm = Algorithm(k)
    for order in range(2, 9):
        for tree in nx.nonisomorphic_trees(order):
            problem = plain_problem(adjacency_of(tree), k, dominating)
            optimum = brute.solve(problem, Progress()).lower_bound
            for root in range(order):
                assert_optimal(problem, algorithm.run(problem.adjacency, dominating, root), optimum)


@both_problems
def test_forests_from_no_vertex_up_and_any_k(dominating):
    rng = random.Random(1)
    for order in range(10):
        for k in (1, 2, 3, math.inf):
            for edge_chance in (0, 0.5, 0.7, 0.9):
                problem = plain_problem(random_forest(rng, order, edge_chance), k, dominating)
                optimum = brute.solve(problem, Progress()).lower_bound
                assert_optimal(problem, solve(problem, Progress()), optimum)
                assert_optimal(problem, run(problem, root=order // 2), optimum)


@both_problems
@pytest.mark.parametrize("k", [1, 2, 3])
def test_larger_random_trees(k, dominating):
    rng = random.Random(k)
    for _ in range(6):
        problem = plain_problem(random_forest(rng, rng.randint(15, 30)), k, dominating)
        optimum = sat.solve(problem, Progress()).lower_bound
        assert_optimal(problem, run(problem, root=rng.randrange(problem.order)), optimum)


def test_a_path_deeper_than_the_recursion_limit():
    # f_1 is the locating-domination number, which for a path on n vertices is ⌈2n/5⌉.
    problem = plain_problem(adjacency_of(nx.path_graph(3001)), 1, True)
    assert_optimal(problem, solve(problem, Progress()), math.ceil(2 * 3001 / 5))


@pytest.mark.slow
def test_every_combination_of_slips_gives_the_same_size_with_full_states():
    rng = random.Random(2)
    for count in range(len(Slip) + 1):
        for slips in map(frozenset, combinations(Slip, count)):
            k, dominating = rng.randint(1, 3), rng.random() < 0.5
            adjacency = random_forest(rng, rng.randint(6, 10), 0.95)
            root = rng.randrange(len(adjacency))
            answer = run(plain_problem(adjacency, k, dominating), slips, root)
            full = Algorithm(k, slips, full_states=True).run(adjacency, dominating, root)
            assert (answer is None) == (full is None)
            if answer is not None:
                assert len(set(answer.vertices)) == answer.lower_bound == full.lower_bound


def test_a_cycle_is_refused():
    with pytest.raises(InputError, match="cycle"):
        solve(plain_problem(adjacency_of(nx.cycle_graph(4)), 1, True), Progress())


@pytest.mark.parametrize("root", [-1, 3])
def test_a_root_that_is_no_vertex_is_refused(root):
    with pytest.raises(InputError, match="root"):
        run(plain_problem(adjacency_of(nx.path_graph(3)), 1, True), root=root)
