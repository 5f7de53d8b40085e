"""The default campaign finds subtle faults, and hands back nearly the smallest tree."""

import networkx as nx
import pytest

from tests.checks.audit.mutants import FAULTS, write_copy
from tests.support import run_json, trees, value
from truncdim_verify.running.workers.user_code import _named

SEARCHED_VERTICES = 12


def fails_on_some_tree(function, largest):
    for order in range(1, largest + 1):
        for tree in trees(order):
            for k in range(1, 7):
                expected = value("dp", tree, k, False)
                for root in tree:
                    rooted = nx.empty_graph([root])
                    rooted.update(tree)
                    try:
                        if function(rooted, k) != expected:
                            return True
                    except (ValueError, IndexError):
                        return True
    return False


# The corpus holds a case for each of these faults, so it is left out: they must be found afresh.
@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.sweep
def test_a_fault_is_found_and_shrunk(tmp_path, monkeypatch, fault):
    subject = write_copy(tmp_path, fault)
    [report] = run_json(
        "audit", "--function", subject, "--first", "--no-corpus", "--out", tmp_path, code=1
    )
    [finding] = report["findings"]
    monkeypatch.syspath_prepend(tmp_path)
    function = _named(subject)
    tree = nx.empty_graph(finding["vertices"])
    tree.add_edges_from(finding["edges"])
    assert nx.is_tree(tree) and value("sat-plain", tree, finding["k"], False) == finding["expected"]
    assert finding["verdict"] == "crash" or function(tree, finding["k"]) != finding["expected"]
    if fault == "forty-vertices":
        assert finding["vertices"] == 40
    elif fault == "sixteen-children":
        assert max(degree for _, degree in tree.degree) in (17, 18) and len(tree) <= 22
    else:
        assert not fails_on_some_tree(function, min(SEARCHED_VERTICES, finding["vertices"] - 4))


@pytest.mark.sweep
def test_the_correct_copy_has_no_finding(tmp_path):
    [report] = run_json("audit", "--function", write_copy(tmp_path, None))
    assert report["findings"] == [] and report["cases"] > 1000
    assert next(iter(report["coverage"])) == "corpus"
    assert report["coverage"]["random trees"]["ranges"] == [1, 2, 3, 4, 5, 6]
    assert report["coverage"]["random trees"]["most_vertices"] > 200
