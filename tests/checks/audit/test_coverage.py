"""Faults that show only from one root, with many children, or at one join."""

import networkx as nx
import pytest

from benchmarks import audits
from instances import tree_rules
from tests.support import ROOT, run, run_json
from truncdim_verify import UndecidedError, solve
from truncdim_verify.checks.audit import rooted
from truncdim_verify.checks.audit.case import JOINS, Case
from truncdim_verify.checks.audit.subjects import EngineSubject
from truncdim_verify.checks.audit.trial import Rules, open_harness
from truncdim_verify.running.engines import ENGINES
from truncdim_verify.testing import assert_matches_oracle, corpus_cases, load_corpus

SUBJECTS = """
from truncdim_verify import solve

def right(graph, k):
    return solve(graph, k, engine="dp").size

def wraps(graph, k):
    return right(graph, k) + any(len(graph[v]) - (v > 0) == 8 for v in graph if len(graph) > 12)

def ordered(graph, k):
    '''Wrong if the root's first child has two leaves, and its second is a leaf.'''
    degrees = [len(graph[v]) for v in sorted(graph[0])]
    return right(graph, k) + (degrees == [3, 1])

def nothing(graph, k):
    return 0

def one_more(graph, k):
    return right(graph, k) + 1
"""


@pytest.fixture(autouse=True)
def subjects(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "s.py").write_text(SUBJECTS)


def test_every_rooted_tree_is_listed():
    """OEIS A000081."""
    assert [len(set(rooted.rooted_trees(n))) for n in range(1, 9)] == [1, 1, 2, 4, 9, 20, 48, 115]


@pytest.mark.slow
def test_every_root_and_both_orders_are_tried():
    options = "audit", "--function", "s.py:ordered", "-k", 1, "--trees", 6
    [finding] = run_json(*options, code=1)[0]["findings"]
    assert sorted(map(tuple, finding["edges"])) == [(0, 1), (0, 4), (1, 2), (1, 3)]
    once = run("audit", "--function", "s.py:right", "-k", 1, "--trees", 6, "--one-root")
    assert once.stdout.startswith("14 cases") and "just one root" in once.stdout


@pytest.mark.sweep
def test_the_default_campaign_repeats_branches_and_covers_joins():
    [report] = run_json("audit", "--function", "s.py:wraps", "-k", 1, code=1)
    assert report["findings"][0]["vertices"] == 13
    assert report["joins"]["1"]["share"] == 1 and report["coverage"]["repeated branches"]


@pytest.mark.sweep
def test_joins_catch_wrong_rules_that_the_other_cases_miss(monkeypatch):
    monkeypatch.setattr(audits, "CHANGES", 40)
    text, _ = audits._caught(*audits.RIGHT["textbook, `gamma_ltd`"])
    caught, _, refuted, without = text.replace(";", "").split()[:4]
    assert int(without) < int(caught) <= int(refuted) <= 1.2 * int(caught)


def test_a_ratio_and_the_worst_case():
    options = "audit", "--function", "s.py:one_more", "-k", 1, "--trees", 6, "--min-vertices"
    [report] = run_json(*options, 4, "--ratio", "3/2")
    assert (report["worst"]["got"], report["worst"]["expected"]) == (3, 2)
    assert run(*options, 3, "--ratio", "3/2").exit_code == 1
    assert run(*options, 3, "--ratio", "1/2").exit_code == 2


@pytest.mark.slow
def test_a_corpus_is_started_from_a_finding_and_run():
    options = "--function", "s.py:ordered", "-k", 1
    [finding] = run_json("audit", *options, "--trees", 5, code=1)[0]["findings"]
    assert run("corpus", "mine.txt", "--add", finding["file"]).exit_code == 0
    assert run_json("audit", *options, "--corpus", "mine.txt", code=1)[0]["cases"] == 1
    assert run_json("audit", "--function", "s.py:right", "--corpus", "mine.txt")[0]["cases"] == 1
    [case] = corpus_cases(path="mine.txt")
    assert nx.is_tree(case.values[0].graph) and case.values[0].dim_k == 2
    with pytest.raises(AssertionError, match="too-large"):
        assert_matches_oracle(lambda graph, k: len(graph), cases=load_corpus("mine.txt"))


def test_the_shipped_corpus_has_other_parameters():
    assert {entry.parameter for entry in load_corpus()} == {"resolving"}
    for name in "edge", "strong", "identifying", "solid":
        entries = load_corpus(parameter=name)
        assert len(entries) == 12
        for entry in entries[:4]:
            assert solve(entry.graph, entry.k, parameter=name, engine="brute").size == entry.dim_k
    options = "--engine", "sat", "--parameter", "edge", "--corpus", "--trees", 1, "--graphs"
    assert run_json("audit", *options, "-k", "1..3")[0]["coverage"]["corpus"]


def test_the_later_of_the_two_flags_for_the_corpus_wins():
    options = "audit", "--engine", "dp", "-k", 1, "--trees", 1
    assert "corpus" in run_json(*options, "--no-corpus", "--corpus")[0]["coverage"]
    assert "corpus" not in run_json(*options, "--corpus", "--no-corpus")[0]["coverage"]


def test_a_corpus_takes_a_finding_about_any_parameter_once():
    own = f"{ROOT}/instances/my_parameters.py:self_id"
    options = "audit", "--function", "s.py:nothing", "--parameter", own
    [finding] = run_json(*options, "-k", 1, "--class", "unicyclic(4)", code=1)[0]["findings"]
    for _ in range(2):
        assert run("corpus", "mine.txt", "--add", finding["file"]).exit_code == 0
    assert run_json(*options, "--corpus", "mine.txt", code=1)[0]["cases"] == 1


def test_joins_that_cannot_be_made_are_named():
    said = run("audit", "--engine", "dp", "-k", "inf", "--trees", 1, "--cover", "full").stderr
    assert "no joins were run for k = inf" in said


def test_rules_are_proved_from_python():
    assert_matches_oracle(rules=tree_rules.Locating, k=1, dominating=True, trees=3)
    with pytest.raises(AssertionError, match="too-small on 4 vertices"):
        assert_matches_oracle(tree_rules.Forgetful, k=1, dominating=True, trees=1)
    with pytest.raises(UndecidedError, match="no proof for k = inf"):
        assert_matches_oracle(engine="dp", prove=True, k="inf", trees=3)


def test_only_the_judge_can_blame_a_subject_for_a_join(replace_engine):
    """Here the automaton, which sees these cases first, is the one that is wrong."""
    replace_engine("automaton", "one_too_many")
    case = Case(4, ((0, 1), (1, 2), (2, 3)), 1, family=JOINS)
    with open_harness(Rules(EngineSubject(ENGINES["dp"]))) as harness:
        assert harness.try_case(case) is None
