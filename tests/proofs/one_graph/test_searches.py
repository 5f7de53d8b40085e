"""Certificates of a search: genuine ones pass, and no forged step does."""

import copy
import json
import math
import random
import subprocess
import sys
from collections import Counter

import networkx as nx
import pytest

from tests.proofs.one_graph.test_forgeries import (
    alter_edge,
    alter_k,
    drop_step,
    encoded,
    enlarge_set,
)
from tests.proofs.one_graph.test_forgeries import genuine as genuine_cores
from tests.solvers.branch.graphs import circulants, conditional_cases, conditional_value, hamming
from tests.support import (
    plain_problem,
    problem_of,
    random_graph,
    run_json,
    shuffled,
    value,
    write_edges,
)
from truncdim_verify import UndecidedError, check_certificate
from truncdim_verify.definition import DIM, IndexedGraph, Problem, Progress
from truncdim_verify.proofs import prover
from truncdim_verify.proofs.checkers.one_graph import checker
from truncdim_verify.proofs.checkers.one_graph.search_checker import Search
from truncdim_verify.proofs.files import read_certificate, write_certificate
from truncdim_verify.running.engines import Limits
from truncdim_verify.solvers.branch import nodes, optimum


@pytest.fixture(autouse=True)
def compiled(monkeypatch):
    monkeypatch.setattr(optimum, "INTERPRETED_VERTICES", -1)


def genuine(graph, k, dominating, conditions=(), cores=1):
    problem = plain_problem(problem_of(graph, k, dominating).adjacency, k, dominating, *conditions)
    text = prover.by_search(problem.renamed(list(graph)), Progress(cores=cores)).proof
    return [json.loads(line) for line in text.splitlines()]


def check(records):
    return checker.check(encoded(records), Search)


def test_proofs_from_many_turns_and_threads_are_put_in_order(monkeypatch):
    monkeypatch.setattr(nodes, "TURN", 3000)
    monkeypatch.setattr(optimum, "EFFORT_ALONE", 0)
    rng, kinds = random.Random(0), set()
    graphs = [random_graph(order, rng) for order in range(20)]
    for graph in graphs + rng.sample(list(circulants(15)), 20):
        k, dominating = rng.choice([1, 2, math.inf]), rng.random() < 0.5
        heading, *steps = genuine(graph, k, dominating, cores=3)
        assert heading["size"] == value("sat", graph, k, dominating)
        kinds |= {step[0] for step in steps}
    assert kinds == {"symmetry", "take", "weak", "pair", "last", "crowd", "count", "end"}


def test_conditions_are_certified():
    for graph, k, dominating, conditions, expected in conditional_cases(40, random.Random(2)):
        theorem = check(genuine(graph, k, dominating, conditions))
        assert len(theorem.sensors) == expected
        assert [set(theorem.required), set(theorem.forbidden)] == list(map(set, conditions))


def test_a_certificate_with_conditions_proves_nothing_without_them(tmp_path):
    graph, path = IndexedGraph.from_networkx(nx.path_graph(5)), tmp_path / "c"
    assert write_certificate(path, Problem(graph, 9, DIM, (2,), (0,)), Limits()).size == 2
    assert read_certificate(path, graph).expecting(9, DIM, 2, ["2"], ["0"]).valid
    assert "other required or forbidden" in check_certificate(path).reason


@pytest.mark.parametrize("key", ["required", "forbidden"])
def test_version_1_takes_no_conditions(key):
    heading, *steps = genuine_cores(nx.cycle_graph(9), 1, False)
    with pytest.raises(checker.RejectedError, match="version 1 has no conditions"):
        check([heading | {key: []}, *steps])
    with pytest.raises(checker.RejectedError, match="unknown version"):
        check([heading | {"version": 2}, *steps])


@pytest.mark.slow
def test_certify_picks_the_search_and_writes_a_checker_for_it(tmp_path):
    """OEIS A303735 has 6 for Q8."""
    path = write_edges(tmp_path / "q8.edges", shuffled(hamming(8, 2), random.Random(0)))
    cert, alone = tmp_path / "q8.cert", tmp_path / "checker.py"
    assert run_json("certify", path, "-k", "inf", "-o", cert, "--checker", alone)[0]["size"] == 6
    run_json("check-certificate", cert, "--graph", path, "--claim", 6)
    command = [sys.executable, "-I", "-S", alone, cert]
    assert subprocess.check_output(command, text=True).startswith("proved: dim_inf = 6")
    heading, *steps = map(json.loads, cert.read_text().splitlines())
    assert (heading["version"], heading["proof"]) == (2, "search")
    cert.write_bytes(encoded([heading, *steps[:-3], ["end"]]))
    assert subprocess.run(command, capture_output=True).returncode == 1


def test_a_proof_that_is_too_long_is_given_up(monkeypatch):
    monkeypatch.setattr(prover, "BYTES_A_STEP", checker.MAX_BYTES // 10)
    with pytest.raises(UndecidedError, match="larger than"):
        genuine(nx.hoffman_singleton_graph(), 2, False)


TURNED, MIRRORED = [1, 2, 3, 4, 5, 0], [0, 5, 4, 3, 2, 1]


@pytest.mark.parametrize(
    ("steps", "failure"),
    [
        ([["symmetry", [1, 0, 2, 3, 4, 5]]], "not an automorphism"),
        ([["symmetry", [0, 1, 0, 1, 0, 1]]], "not a permutation"),
        ([["symmetry", [0.0, 5, 4, 3, 2, 1]]], "not a permutation"),
        ([["take", 0], ["symmetry", TURNED]], "moves the chosen set"),
        ([["take", 0], ["take", 1], ["take", 2], ["take", 4]], "budget is used up"),
        ([["take", 0], ["take", 0]], "not free"),
        ([["take", -1]], "not free"),
        ([["take", 6]], "not free"),
        ([["pair", 0, 1]], "a branch is missing"),
        ([["pair", 0, 0]], "not a pair"),
        ([["take", 0], ["pair", 0, 1]], "not in one class"),
        ([["last", 0, 1]], "not 1 or 2"),
        ([["take", 0], ["last", 1, 5]], "smaller set"),
        ([["take", 0], ["take", 2], ["last", 4, 6]], "smaller set"),
        ([["crowd"]], "no class is too large"),
        ([["count"]], "do not fall short"),
        ([["weak"], ["pair", 0, 1]], "a branch is missing"),
        ([["take", 0]], "still open"),
        ([], "still open"),
        ([["core", [1]]], "unknown"),
    ],
)
def test_each_rule_stops_a_proof_that_a_hexagon_needs_four_sensors(steps, failure):
    """Its f_1 is 3."""
    heading = genuine(nx.cycle_graph(6), 1, True)[0] | {"size": 4, "set": [0, 1, 2, 4]}
    with pytest.raises(checker.RejectedError, match=failure):
        check([heading, *steps, ["end"]])


def test_a_symmetry_may_not_move_the_free_set():
    heading = genuine(nx.cycle_graph(6), 1, True)[0]
    refuted = [["take", 0], ["take", 1], ["crowd"]]
    with pytest.raises(checker.RejectedError, match="line 5: this moves the free set"):
        check([heading, *refuted, ["symmetry", MIRRORED], ["end"]])
    barred = heading | {"set": [0, 2, 4], "forbidden": [1]}
    with pytest.raises(checker.RejectedError, match="line 2: this moves the free set"):
        check([barred, ["symmetry", MIRRORED], ["end"]])


def without_branch(records, start):
    depth = 0
    for end in range(start, len(records)):
        depth += {"take": 1, "symmetry": 0, "weak": 0}.get(records[end][0], -1)
        if not depth:
            return records[:start] + records[end + 1 :]
    raise AssertionError("the branch has no end")


def test_no_branch_of_a_pair_can_be_left_out():
    records = genuine(nx.cartesian_product(nx.complete_graph(5), nx.complete_graph(5)), 2, False)
    takes = [at for at, record in enumerate(records) if at and record[0] == "take"]
    assert len(takes) > 3
    for at in takes:
        with pytest.raises(checker.RejectedError):
            check(without_branch(records, at))


def alter_number(records, rng):
    step = rng.choice(
        [step for step in records[1:] if step[0] in ("take", "pair", "last")] or [[0]]
    )
    step[-1] = rng.randrange(-1, len(records[0]["vertices"]) + 2)


def alter_ending(records, rng):
    records[rng.randrange(1, len(records))] = rng.choice([["count"], ["crowd"], ["weak"]])


def invent_symmetry(records, rng):
    order, shift = len(records[0]["vertices"]), rng.randrange(9)
    images = [(shift + rng.choice([1, -1]) * v) % order for v in range(order)]
    records.insert(rng.randrange(1, len(records)), ["symmetry", images])


def alter_problem(records, rng):
    records[0]["dominating"] ^= True


def drop_conditions(records, rng):
    records[0].pop(rng.choice(["required", "forbidden"]), None)


def test_no_altered_search_proves_a_false_claim():
    rng, outcomes = random.Random(0), Counter()
    alterations = [alter_k, alter_edge, alter_problem, drop_conditions, drop_step]
    alterations += [alter_number, alter_ending, invent_symmetry]
    for graph, k, dominating, conditions, _ in conditional_cases(40, rng):
        original = genuine(graph, k, dominating, rng.choice([(), conditions]))
        for alter in alterations * 2:
            records = copy.deepcopy(original)
            if rng.random() < 0.5:
                enlarge_set(records, rng)
            alter(records, rng)
            try:
                theorem = check(records)
            except checker.RejectedError:
                outcomes["rejected"] += 1
                continue
            outcomes["accepted"] += 1
            claimed = nx.empty_graph(len(theorem.names))
            claimed.add_edges_from(theorem.edges)
            problem = theorem.k or math.inf, theorem.dominating, theorem.required, theorem.forbidden
            assert records == original or len(theorem.sensors) == conditional_value(
                claimed, *problem
            )
    assert outcomes["rejected"] > 400 and outcomes["accepted"] > 0
