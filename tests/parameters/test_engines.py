"""Every engine, the checker and both kinds of certificate, against the judge."""

import math
import os
import random

import networkx as nx
import pytest

from tests.parameters.judge import CODES, DISTANCES, NAMES, Judge, questions
from tests.support import random_graph, random_tree, shuffled, small_graphs
from truncdim_verify.definition import (
    IndexedGraph,
    Parameter,
    Problem,
    Progress,
    find_flaw,
    infeasibility,
)
from truncdim_verify.proofs import prover
from truncdim_verify.running.engines import ENGINES
from truncdim_verify.solvers.branch import nodes, optimum, row_descent, swaps
from truncdim_verify.solvers.hitting_set import presolve
from truncdim_verify.solvers.hitting_set import tuning as numbers
from truncdim_verify.solvers.tuned import losses

GENERAL = ["ilp", "sat", "ilp-plain", "sat-plain", "brute", "branch", "certificate"]
SOLVERS = {name: ENGINES[name].load() for name in GENERAL} | {"search": prover.by_search}


@pytest.fixture(autouse=True)
def unaided(monkeypatch):
    """A lucky first set must not hide a search that refutes too much."""

    def in_vain(self, *_):
        self.has_been_full = True

    monkeypatch.setattr(optimum, "INTERPRETED_VERTICES", -1)
    monkeypatch.setattr(row_descent.Greedy, "below", in_vain)
    monkeypatch.setattr(swaps.Swaps, "below", in_vain)
    monkeypatch.setattr(swaps.Swaps, "effort", 2**62)


def problem_of(graph, name, k, times=1, dominating=False, require=(), forbid=()):
    parameter = Parameter(name, dominating, times)
    return Problem.of(IndexedGraph.from_networkx(graph), k, parameter, require, forbid)


def assert_right(
    solvers, graph, name, k, times=1, dominating=False, require=(), forbid=(), value=None
):
    asked = (name, k, times, dominating, require, forbid, list(graph.edges), len(graph))
    problem, judge = problem_of(graph, *asked[:6]), Judge(graph, name, k, times, dominating)
    value = judge.value(require, forbid) if value is None else value
    assert (infeasibility(problem) is not None) == (value == math.inf), asked
    for solver in solvers if value < math.inf else ():
        answer = SOLVERS[solver](problem, Progress())
        sensors = [problem.graph.names[v] for v in answer.vertices]
        assert answer.lower_bound == len(sensors) == value >= problem.trivial_bound, (solver, asked)
        assert judge.is_valid(sensors), (solver, asked)
        assert set(require) <= set(sensors) and not set(forbid) & set(sensors)


def random_cases(count, orders, seed):
    rng = random.Random(seed)
    for _ in range(count):
        graph = random_graph(rng.choice(orders), rng)
        name, k, times = rng.choice(list(questions(graph, (1, 1, 2, 3))))
        dominating = name in DISTANCES[:4] and rng.random() < 0.3
        chosen = rng.sample(list(graph), min(len(graph), rng.choice([0, 0, 1, 3])))
        cut = rng.randint(0, len(chosen))
        yield graph, name, k, times, dominating, chosen[:cut], chosen[cut:]


@pytest.mark.parametrize("order", range(8))
def test_small_graphs(order):
    """A sample. With TRUNCDIM_EXHAUSTIVE set, every graph and question."""
    cases = [(graph, *asked) for graph in small_graphs(order) for asked in questions(graph)]
    count = len(cases) if os.environ.get("TRUNCDIM_EXHAUSTIVE") else min(60, len(cases))
    for case in random.Random(order).sample(cases, count):
        assert_right(SOLVERS, *case)


def test_conditions_domination_and_more_losses():
    for case in random_cases(300, range(1, 9), seed=0):
        assert_right(SOLVERS, *case)


LAZY = [(numbers, "FULL_MODEL_ENTRIES", 0), (numbers, "FULL_MODEL_ENTRIES_PER_VERTEX", 4)]


@pytest.mark.parametrize(
    "settings",
    [
        [*LAZY, (numbers, "MOST_LOSSES", 1)],
        [
            *LAZY,
            (numbers, "DIRECT_VERTICES", 0),
            (numbers, "STALLED_ROUNDS", 1),
            (numbers, "WINDOW_VERTICES", 4),
        ],
        [
            (presolve, "ARRAY_MODEL_SIZE", 0),
            (numbers, "DIRECT_VERTICES", 0),
            (nodes, "TOP_LEVELS", 99),
            (nodes, "TURN", 500),
        ],
    ],
    ids=["lazy", "by way of dominating", "arrays and short turns"],
)
def test_the_paths_for_large_graphs(monkeypatch, settings):
    for module, name, setting in settings:
        monkeypatch.setattr(module, name, setting)
    for case in random_cases(120, range(5, 14), seed=1):
        if not infeasibility(problem := problem_of(*case)):
            value = SOLVERS["brute"](problem, Progress()).lower_bound
            assert_right(["certificate", "sat", "search"], *case, value=value)


def test_the_two_cases_of_an_even_number_of_times(monkeypatch):
    monkeypatch.setattr(losses, "DIRECT_VERTICES", 0)
    rng = random.Random(0)
    for _ in range(150):
        graph = rng.choice([random_tree, random_graph])(rng.randint(2, 15), rng)
        asked = (
            rng.choice(["resolving", "edge", "mixed"]),
            rng.choice([1, 2]),
            rng.choice([2, 2, 4]),
        )
        if not infeasibility(problem := problem_of(graph, *asked)):
            value = SOLVERS["brute"](problem, Progress()).lower_bound
            assert_right(["sat"], graph, *asked, value=value)


def test_the_checker_takes_just_the_valid_sets():
    rng, verdicts = random.Random(0), set()
    girth_five = [(nx.petersen_graph(), name, 1, 2, False) for name in CODES] * 20
    girth_five += [(nx.petersen_graph(), "mixed", 2, 2, False)] * 5
    for graph, name, k, times, dominating, *_ in [
        *random_cases(1500, range(2, 10), 2),
        *girth_five,
    ]:
        problem = problem_of(graph, name, k, times, dominating)
        sensors = rng.sample(
            list(graph), len(graph) - rng.randint(0, len(graph)) // rng.randint(1, 4)
        )
        is_valid = Judge(graph, name, k, times, dominating).is_valid(sensors)
        assert (find_flaw(problem, problem.graph.indices(sensors)) is None) == is_valid
        verdicts.add((name, times > 1, is_valid))
    assert len(verdicts) == 4 * len(NAMES)


def test_brute_force_one_by_one(monkeypatch):
    monkeypatch.setattr("truncdim_verify.solvers.brute.ALL_AT_ONCE_VERTICES", -1)
    for case in random_cases(100, range(1, 8), seed=3):
        assert_right(["brute"], *case)


@pytest.mark.parametrize(
    ("graph", "asked", "value"),
    [
        # Twins that are not adjacent need no telling apart.
        (nx.star_graph(4), ("local", math.inf), 1),
        # Twins with no third neighbour have no edges that look alike.
        (nx.empty_graph(3), ("edge", 1), 0),
        (nx.path_graph(2), ("edge", 1), 0),
        # One kind of twin leaves no set.
        (nx.complete_graph(3), ("identifying", 1), math.inf),
        (nx.cycle_graph(4), ("open", 1), math.inf),
        # With T = 2 all twins are sensors, and a column is needed beside the one that dominates it.
        (nx.star_graph(4), ("resolving", 2, 2), 4),
        (nx.path_graph(4), ("resolving", math.inf, 2), 2),
        # Two far items need T sensors between them.
        (nx.empty_graph(3), ("resolving", 1, 2), 3),
        (nx.path_graph(9), ("resolving", 1, 2), None),
        # Neither is a partition.
        (nx.cycle_graph(6), ("local", math.inf), 1),
        (nx.cycle_graph(7), ("strong", math.inf), 4),
    ],
)
def test_the_traps(graph, asked, value):
    assert value in (None, Judge(graph, *asked).value())
    assert_right(SOLVERS, graph, *asked)


@pytest.mark.parametrize(
    ("name", "times"),
    [("resolving", 2), *((name, 1) for name in NAMES if name not in ("strong", "open"))],
)
def test_a_sparse_network_has_no_row_for_each_pair(name, times):
    progress, tree = Progress(), random_tree(1500, random.Random(3))
    answer = SOLVERS["sat"](problem_of(shuffled(tree, random.Random(0)), name, 1, times), progress)
    assert answer.lower_bound == len(answer.vertices) and progress.stats["rows"] < 10 * len(tree)
