"""`verify` can fail, and says no more than was proved."""

import networkx as nx
import pytest

from tests.support import FEEDER, hard_graph, is_valid, run_json
from truncdim_verify import InputError, Solution, read_graph, solve, verify
from truncdim_verify.running.engines import Bounds

THREE = ["--engine", "sat", "--engine", "dp", "--engine", "sat-plain"]


@pytest.mark.parametrize(
    "fault",
    [
        "one_too_many",
        "one_too_few",
        "bound_above_its_set",
        "reports_a_bad_set",
        "changes_its_graph",
    ],
)
def test_a_wrong_engine_gives_disagree(replace_engine, fault):
    replace_engine("dp", fault)
    [record] = run_json("verify", FEEDER, "-k", 2, *THREE, code=1)
    assert (record["verdict"], record["size"]) == ("disagree", None)
    assert record["message"].startswith("dp ")
    for result in record["results"]:
        assert is_valid(read_graph(FEEDER), 2, result["set"], False)


@pytest.mark.parametrize(
    ("fault", "reason"),
    [("dies", "signal 9"), ("raises", "on purpose"), ("hoards_memory", "out of memory")],
)
def test_a_failing_engine_takes_no_other_with_it(replace_engine, fault, reason):
    replace_engine("dp", fault)
    [record] = run_json("verify", FEEDER, "-k", 2, *THREE, "--memory-limit", 400)
    assert (record["verdict"], record["size"]) == ("agree", 9)
    assert record["families"] == ["tuned", "plain"]
    failed = record["results"][1]
    assert failed["status"] == "bounded" and reason in failed["message"]


def test_a_bound_reported_before_a_crash_is_kept(replace_engine):
    replace_engine("dp", "dies")
    [record] = run_json("solve", FEEDER, "-k", 2, code=3)
    assert (record["lower_bound"], record["size"]) == (4, 33)


@pytest.mark.slow
@pytest.mark.parametrize("engine", ["sat", "ilp", "sat-plain", "ilp-plain", "brute"])
def test_a_time_limit_gives_a_valid_set_and_a_bound(engine):
    graph = hard_graph()
    result = solve(graph, 2, engine=engine, time_limit=1)
    assert (result.status, result.message) == ("bounded", "time limit reached")
    assert is_valid(graph, 2, result.vertices, False)
    # A tuned oracle finds a valid set of under 100 at once, so no true bound is that high.
    assert 1 <= result.lower_bound < 100


def result(engine, lower_bound, size):
    return Solution(engine, tuple(range(size)), lower_bound, 0.0)


@pytest.mark.parametrize(
    ("results", "claim", "verdict", "size"),
    [
        ([("sat", 5, 5), ("dp", 5, 5)], None, "agree", 5),
        ([("sat", 5, 5), ("dp", 5, 5)], 5, "agree", 5),
        ([("sat", 5, 5), ("dp", 5, 5)], 4, "disagree", 5),
        ([("sat", 5, 5), ("dp", 5, 5), ("ilp", 6, 9)], None, "disagree", None),
        ([("sat", 5, 5), ("dp", 5, 5), ("ilp", 2, 4)], None, "disagree", None),
        ([("sat", 5, 5), ("ilp", 3, 9)], 5, "undecided", 5),
        ([("sat", 5, 7), ("ilp", 3, 5)], None, "undecided", None),
        ([("sat", 4, 8), ("ilp", 3, 7)], 7, "undecided", None),
        ([("sat", 4, 8), ("ilp", 3, 7)], 8, "disagree", None),
        ([("sat", 4, 8), ("ilp", 3, 7)], 3, "disagree", None),
    ],
)
def test_judging(results, claim, verdict, size):
    verification = Bounds([result(*entry) for entry in results]).compared(claim)
    assert (verification.verdict, verification.size) == (verdict, size)


def test_engines_of_one_family_are_said_to_share_a_model():
    verification = verify(nx.petersen_graph(), 2, engines=["ilp", "sat"])
    assert (verification.verdict, verification.families) == ("agree", ("tuned",))
    assert "share a model" in verification.message


def network_with_cycles():
    graph = nx.random_labeled_tree(300, seed=1)
    graph.add_edges_from((v, v + 150) for v in range(6))
    return graph


def test_the_tuned_oracles_alone_are_backed_by_a_certificate():
    verification = verify(network_with_cycles(), 2)
    assert (verification.verdict, verification.families) == ("agree", ("tuned", "certificate"))


def test_an_unsound_presolve_that_misleads_both_oracles_is_caught(replace_engine):
    graph = network_with_cycles()
    right = solve(graph, 2, dominating=True).size
    for engine in "ilp", "sat", "certificate":
        replace_engine(engine, f"unsound_{engine}")
    misled = verify(graph, 2, dominating=True, engines=["ilp", "sat"])
    assert misled.verdict == "agree" and misled.size > right
    verification = verify(graph, 2, dominating=True)
    assert verification.verdict == "disagree" and "checker rejects" in verification.message


def test_one_engine_named_twice_does_not_agree_with_itself():
    assert verify(nx.path_graph(5), 1, engines=["dp", "dp"]).verdict == "undecided"


def test_the_tree_algorithm_names_a_cycle():
    graph = nx.Graph([("tail", "a"), ("a", "b"), ("b", "c"), ("c", "d"), ("d", "a")])
    with pytest.raises(InputError, match=r"cycle (\w) – \w – \w – \w – \1;") as raised:
        solve(graph, 2, engine="dp")
    assert "tail" not in str(raised.value)
