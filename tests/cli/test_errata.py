import networkx as nx
import pytest

from tests.support import run, run_json, true_value


@pytest.mark.slow
def test_each_error_comes_with_a_tree_on_which_it_is_wrong():
    records = run_json("errata")
    assert {record["kind"] for record in records} == {"error", "harmless", "text"}
    for record in records:
        example = record["counterexample"]
        assert bool(example) == (record["kind"] == "error")
        if example:
            right = true_value(nx.Graph(example["edges"]), example["k"], example["dominating"])
            assert right == example["expected"] != example["got"]


def test_a_search_that_finds_nothing_states_its_range():
    shown = run("errata", "e1-condition", "--vertices", 4, "-k", 2).stdout
    assert "no failure on any rooted tree of up to 4 vertices for k ≤ 2" in shown


def test_shares_count_rooted_trees():
    # OEIS A000081: 1, 1, 2, 4, 9.
    assert {record["trees"] for record in run_json("errata", "--share", "--vertices", 5)} == {17}
