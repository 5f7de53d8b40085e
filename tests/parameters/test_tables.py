"""Random tables find a shortcut that is not valid. So do copies of the built-in parameters."""

import json
import math
import random
from itertools import combinations

import networkx as nx
import pytest

from tests.parameters import tables
from tests.parameters.test_engines import LAZY, SOLVERS, unaided  # noqa: F401
from tests.proofs.all_n.test_random_cells import random_cell, seeds
from tests.support import random_graph, small_graphs
from truncdim_verify.definition import (
    IndexedGraph,
    Parameter,
    Problem,
    Progress,
    built_in,
    find_flaw,
    infeasibility,
)
from truncdim_verify.definition.table import Table
from truncdim_verify.errors import UndecidedError
from truncdim_verify.graphs.building import Graph
from truncdim_verify.graphs.codes import to_code
from truncdim_verify.io.exporting.encodings import Optima
from truncdim_verify.parameters import ByDistances, ByRows
from truncdim_verify.proofs import theorems
from truncdim_verify.proofs.checkers.all_n.theorem_checker import check_theorems
from truncdim_verify.proofs.checkers.one_graph import set_checker
from truncdim_verify.proofs.checkers.one_graph.heading_reader import Theorem
from truncdim_verify.proofs.checkers.rule_reader import RejectedError
from truncdim_verify.solvers import columns
from truncdim_verify.solvers.hitting_set import tuning as numbers


def assert_all_agree(graph, listed, problem, solvers=SOLVERS):
    times = problem.parameter.times
    value = tables.value(graph, listed, times, problem.required, problem.forbidden)
    assert (infeasibility(problem) is not None) == (value == math.inf)
    for name in solvers if value < math.inf else ():
        answer = SOLVERS[name](problem, Progress())
        assert answer.lower_bound == len(answer.vertices) == value >= problem.trivial_bound, name
        assert tables.meets(listed, answer.vertices, times), name
    return value


def checker_takes(problem, sensors):
    outline, edges = problem.parameter.kind.outline, list(problem.graph.to_networkx().edges)
    table = problem.entries.to_json(outline.items, outline.pairs)
    names, times = list(map(str, range(problem.order))), problem.parameter.times
    theorem = Theorem(names, edges, problem.range, False, [], (), (), "own", times, table)
    try:
        set_checker.Graph(theorem).check_set(set(sensors))
    except RejectedError:
        return False
    return True


@seeds(40, 400)
def test_a_random_table(seed, monkeypatch):
    rng = random.Random(seed)
    rule = tables.random_rule(rng)
    for module, name, setting in [*LAZY, (numbers, "DIRECT_VERTICES", 0)] if seed % 2 else ():
        monkeypatch.setattr(module, name, setting)
    for times in 1, 2, 1, 2:
        graph, dominating = random_graph(rng.randint(1, 8), rng), rng.random() < 0.15
        graph = nx.convert_node_labels_to_integers(graph)
        listed, bound = list(tables.rows(graph, rule, dominating)), rng.sample(list(graph), 1)
        conditions = rng.choice([((), ()), ((), ()), (bound, ()), ((), bound)])
        indexed, parameter = IndexedGraph.from_networkx(graph), rule.parameter(times, dominating)
        value = assert_all_agree(graph, listed, Problem.of(indexed, None, parameter, *conditions))
        problem = Problem.of(indexed, None, parameter)
        for _ in range(12):
            sensors = [v for v in graph if rng.random() < 0.7]
            is_valid = tables.meets(listed, sensors, times)
            assert (
                (find_flaw(problem, sensors) is None) == is_valid == checker_takes(problem, sensors)
            )
        if not any(conditions):
            code, column = to_code(Graph.from_networkx(graph)), columns.Column.of(rule.k, parameter)
            assert code[0] == ":" or columns.column_of([code], column)[0] == min(value, 255)
            assert value == math.inf or smallest_sets(problem) == [
                list(s) for s in combinations(graph, value) if tables.meets(listed, s, times)
            ]


def smallest_sets(problem):
    found, optima = [], Optima(problem)
    while (sensors := optima.another()) is not None:
        found.append(sensors)
        if not sensors:
            break
        optima.exclude(sensors)
    return sorted(found)


@seeds(10, 60)
def test_random_rows(seed):
    rng = random.Random(seed)
    graph = nx.star_graph(rng.randint(0, 7))
    listed = [{v for v in graph if rng.random() < 0.6} for _ in range(rng.randrange(7))]
    kind = tables.here(ByRows(lambda graph, k: listed), str(seed))
    forbid = rng.sample(list(graph), rng.randrange(2))
    parameter = Parameter(kind, times=rng.choice([1, 2]))
    problem = Problem.of(IndexedGraph.from_networkx(graph), 1, parameter, forbid=forbid)
    assert_all_agree(graph, listed, problem, SOLVERS.keys() - {"branch", "search"})


@seeds(10, 150)
def test_a_theorem_for_a_random_table(seed):
    rng = random.Random(seed)
    width, step, k = rng.choice([(1, 1, 1), (1, 1, 2), (1, 1, 2), (1, 2, 1), (2, 1, 1)])
    cell, rule = random_cell(rng, width, step), tables.random_rule(rng, k)
    times = rng.choice([1, 1, 2])
    try:
        proof = theorems.prove(cell, k, rule.parameter(times), 1)
    except UndecidedError as error:
        assert "far apart" in str(error)
        return
    assert check_theorems(theorems.certificate_text([proof.line]).encode())
    for n in range(1, 24 // width):
        problem = Problem(cell.graph(n), k, rule.parameter(times))
        value = (
            math.inf if infeasibility(problem) else SOLVERS["sat"](problem, Progress()).lower_bound
        )
        assert proof.settled.values(n) == value, (cell, rule, n)
    for change in (1, -1) if proof.settled.values(99) < math.inf else ():
        forged = json.loads(proof.line)
        forged["values"][-1] += change
        with pytest.raises(RejectedError):
            check_theorems(theorems.certificate_text([json.dumps(forged)]).encode())


def differ(a, b, k):
    return a != b


def near(d, k):
    return d <= k


def beside(d, k):
    return 0 < d <= k


COPIES = {
    "resolving": ByDistances(differ),
    "edge": ByDistances(differ, items="edges"),
    "mixed": ByDistances(differ, items="both"),
    "local": ByDistances(differ, pairs="adjacent"),
    "identifying": ByDistances(lambda a, b, k: near(a, k) != near(b, k), near, k=1),
    "locating": ByDistances(lambda a, b, k: a * b == 0 or min(a, b) <= k < max(a, b), near, k=1),
    "open": ByDistances(lambda a, b, k: beside(a, k) != beside(b, k), beside, k=1),
    "total": ByDistances(lambda a, b, k: a * b == 0 or near(a, k) != near(b, k), beside, k=1),
}


@pytest.mark.parametrize("largest", [4, pytest.param(6, marks=pytest.mark.sweep)])
@pytest.mark.parametrize("name", COPIES)
def test_a_users_copy_of_a_built_in_parameter(name, largest):
    copy = Parameter(tables.here(COPIES[name], name))
    graphs = [graph for order in range(largest + 1) for graph in small_graphs(order)]
    for at, graph in enumerate(map(IndexedGraph.from_networkx, graphs)):
        for k in None, [1, 2, math.inf][at % 3]:
            original, problem = Problem.of(graph, k, Parameter(name)), Problem.of(graph, k, copy)
            assert infeasibility(problem) == infeasibility(original)
            if not infeasibility(problem):
                value = SOLVERS["brute"](original, Progress()).lower_bound
                solvers = SOLVERS.values() if k is None else [SOLVERS["sat"], SOLVERS["branch"]]
                assert {solve(problem, Progress()).lower_bound for solve in solvers} == {value}


@pytest.mark.parametrize("k", [17, 40, math.inf])
@pytest.mark.parametrize("name", [name for name, kind in built_in.KINDS.items() if kind.has_table])
def test_a_long_table_of_a_built_in_follows_from_a_short_one(name, k):
    """This is what architecture.md asks of a rule that is to be built in."""
    for dominating in {False, name != "strong"}:
        parameter = Parameter(name, dominating)
        whole = Table.of(parameter.entries(k, 20), parameter.kind.outline.pairs)
        extended = parameter.table(k, 20)
        for field in "readings", "told", "reaching":
            assert getattr(extended, field) == getattr(whole, field)
