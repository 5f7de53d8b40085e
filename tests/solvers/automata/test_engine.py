"""The engine `automaton`, against the definition and against `sat`."""

import math
import random

import networkx as nx
import pytest

from tests.parameters import tables
from tests.proofs.all_n.test_random_cells import seeds
from tests.support import random_tree, trees
from truncdim_verify import solve
from truncdim_verify.definition import (
    DIM,
    F,
    IndexedGraph,
    Parameter,
    Problem,
    Progress,
    find_flaw,
    infeasibility,
)
from truncdim_verify.graphs.grammars import TREES
from truncdim_verify.running.engines import ENGINES
from truncdim_verify.solvers.automata.sensors import sensor_machine


def assert_agrees(problem, other="sat"):
    if not infeasibility(problem):
        assert ENGINES["automaton"].supports(problem)
        ours, theirs = (ENGINES[name].load()(problem, Progress()) for name in ("automaton", other))
        assert not find_flaw(problem, ours.vertices)
        assert len(set(ours.vertices)) == ours.lower_bound == theirs.lower_bound, problem


@seeds(20, 200)
def test_a_random_table_on_forests_under_conditions(seed):
    rng = random.Random(seed)
    rule = tables.random_rule(rng)
    parameter = rule.parameter(rng.choice([1, 2, 3]) if rule.k == 1 else 1, rng.random() < 0.2)
    for _ in range(12):
        forest = random_tree(rng.randint(1, 14), rng)
        forest.remove_edges_from([edge for edge in forest.edges if rng.random() < 0.1])
        bound = [v for v in forest if rng.random() < 0.12]
        graph = IndexedGraph.from_networkx(forest)
        assert_agrees(Problem.of(graph, None, parameter, bound[::2], bound[1::2]))


@pytest.mark.parametrize(
    "parameter", [DIM, F, *map(Parameter, ["edge", "mixed", "local", "strong"])]
)
def test_the_classical_values(parameter):
    for tree in (tree for order in range(1, 10) for tree in trees(order)):
        assert_agrees(Problem(IndexedGraph.from_networkx(tree), math.inf, parameter), "brute")


def test_the_smallest_automata():
    """From another implementation, which counts a dead state too."""
    assert [sensor_machine(TREES, F, k).sizes["base"] + 1 for k in (1, 2, 3)] == [6, 19, 59]


@pytest.mark.parametrize(
    "asked", [{"parameter": "strong"}, {"parameter": "edge"}, {"k": 1, "times": 2}]
)
def test_a_large_tree_is_solved_unasked(asked):
    found = solve(nx.random_labeled_tree(400, seed=1), **asked)
    assert (found.status, found.engine) == ("optimal", "automaton")
