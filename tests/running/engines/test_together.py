"""Engines that race in `solve`, and that wait for each other in `verify`."""

import math
import random

import networkx as nx
import pytest

from tests.solvers.branch.graphs import hamming
from tests.support import hard_graph, is_valid, problem_of, run_json, shuffled, write_edges
from truncdim_verify import solve, verify
from truncdim_verify.running.engines import ENGINES, policies, tuning
from truncdim_verify.running.workers import available_cores

# By Geneson and Yi, arXiv:2106.08303, its dim_1 is 6.
CYCLE = nx.cycle_graph(15)


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(tuning, "HEAD_START_SECONDS", 0.05)
    monkeypatch.setattr(tuning, "PATIENCE_SECONDS", 0.05)
    monkeypatch.setattr(tuning, "AGREED_GRACE_SECONDS", 0.05)


def test_solve_needs_no_engine_named_for_a_symmetric_graph(impatient):
    """OEIS A303735."""
    graph = shuffled(hamming(8, 2), random.Random(0))
    best = solve(graph, math.inf, jobs=1)
    assert (best.engine, best.status, best.size, best.message) == ("branch", "optimal", 6, None)
    assert is_valid(graph, math.inf, best.vertices, False)


def test_the_set_of_one_meets_the_bound_of_another(impatient, replace_engine):
    replace_engine("sat", "only_the_set")
    replace_engine("branch", "only_the_bound")
    best = solve(CYCLE, 1)
    assert (best.engine, best.status, best.size) == ("branch", "optimal", 6)
    assert is_valid(CYCLE, 1, best.vertices, False)


def test_a_bound_above_the_set_of_another_is_not_optimal(impatient, replace_engine):
    replace_engine("sat", "only_the_set")
    replace_engine("branch", "only_a_false_bound")
    best = solve(CYCLE, 1)
    assert (best.status, best.lower_bound, best.faulty) == ("bounded", 1, True)
    assert "but sat has a valid set of 6" in best.message


def test_the_race_outlives_its_leader(replace_engine):
    replace_engine("sat", "dies")
    best = solve(CYCLE, 1)
    assert (best.engine, best.status, best.size) == ("branch", "optimal", 6)


def test_a_leader_that_finishes_in_its_head_start_is_alone(monkeypatch):
    monkeypatch.setattr(tuning, "HEAD_START_SECONDS", 60)
    monkeypatch.setattr(policies.Schedule, "join", lambda *_: pytest.fail())
    assert solve(CYCLE, 1).engine == "sat"


@pytest.mark.parametrize(
    ("graph", "k", "has_chance"),
    [
        (hamming(6, 2), 1, True),
        (hamming(2, 12), math.inf, True),
        (nx.karate_club_graph(), 1, True),
        (hard_graph(), 2, False),
        (nx.grid_2d_graph(12, 12), 1, False),
        (nx.corona_product(nx.cycle_graph(30), nx.empty_graph(2)), math.inf, False),
        (nx.path_graph(9), 2, False),
    ],
)
def test_branch_is_kept_from_trees_and_sparse_networks(graph, k, has_chance):
    assert ENGINES["branch"].suits(problem_of(graph, k, False)) == has_chance


def test_only_a_case_that_is_alone_gets_all_cores(replace_engine):
    replace_engine("branch", "tells_its_cores")

    def cores(*options, stdin="Bw\n"):
        records = run_json("solve", "-", "--engine", "branch", *options, stdin=stdin, code=3)
        return [int(record["message"].split()[1]) for record in records]

    assert cores("-k", 1) == cores("-k", 1, "--jobs", 999) == [available_cores()]
    assert cores("-k", 1, "--jobs", 1) == [1]
    assert cores("-k", "1,2") == cores("-k", 1, stdin="Bw\nBw\n") == [1, 1]


def test_branch_and_its_certificate_do_not_wait_for_slow_engines(impatient, tmp_path):
    path = write_edges(tmp_path / "q8.edges", shuffled(hamming(8, 2), random.Random(1)))
    [record] = run_json("verify", path, "-k", "inf", "--claim", 6, "--jobs", 1)
    assert (record["verdict"], record["families"]) == ("agree", ["branch", "certificate"])
    slow = [result["message"] for result in record["results"][:2]]
    assert slow == ["stopped, since two families agree"] * 2


def test_a_wrong_branch_is_caught_by_its_certificate(impatient, replace_engine, monkeypatch):
    monkeypatch.setattr(policies, "default_engines", lambda *_: ["branch"])
    replace_engine("branch", "one_too_many")
    verification = verify(nx.path_graph(15), 1)
    assert verification.verdict == "disagree"
    assert "but certificate has a valid set of 6" in verification.message


@pytest.mark.parametrize(
    ("options", "is_awaited"),
    [({}, False), ({"time_limit": 60}, True), ({"engines": ["dp", "brute", "sat"]}, True)],
)
def test_the_grace_is_for_those_who_give_no_engine_and_no_limit(
    monkeypatch, replace_engine, options, is_awaited
):
    monkeypatch.setattr(tuning, "AGREED_GRACE_SECONDS", 0)
    monkeypatch.setattr(policies, "default_engines", lambda *_: ["dp", "brute", "sat"])
    replace_engine("sat", "dawdles")
    verification = verify(nx.path_graph(5), 1, jobs=1, **options)
    assert verification.verdict == "agree"
    assert (verification.results[2].status == "optimal") == is_awaited
