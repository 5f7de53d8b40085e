"""The class that a gadget promises, the class that a sweep keeps to, and the parameter's name."""

import json

import networkx as nx
import pytest

from tests.support import run, run_json, small_graphs
from truncdim_verify import InputError
from truncdim_verify.reduction import Target, VertexCover, check_reduction, source_instances, sweep

GADGETS = """
import networkx as nx
from truncdim_verify.reduction import Target

def itself(instance):
    return Target(instance.graph, 1, must_be="is_bipartite(G) and max_degree(G) <= 3")

def small(instance):
    return Target(instance.graph, 1, must_be="order(G) < 3")

def codes(instance):
    return Target(nx.path_graph(5), 1, dim_k=3, parameter="identifying")
"""
FROM_COVER = "reduce", "--source", "vertex-cover", "--gadget"


@pytest.fixture(autouse=True)
def gadgets(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "g.py").write_text(GADGETS)


def graph_of(record):
    graph = nx.empty_graph(record["graph"]["vertices"])
    graph.add_edges_from(record["graph"]["edges"])
    return graph


@pytest.mark.slow
def test_the_promise_is_judged_on_each_target_and_shrunk():
    records = run_json(*FROM_COVER, "g.py:itself", "--all", 5, code=1)
    assert len(records) == 1 + 2 + 4 + 11 + 34
    for record in records:
        graph, (claim,) = graph_of(record), record["claims"]
        is_in_class = nx.is_bipartite(graph) and max(d for _, d in graph.degree) <= 3
        assert (claim["name"], claim["status"]) == ("must_be", "holds" if is_in_class else "fails")
    report = check_reduction(VertexCover.of(nx.star_graph(6)), gadget="g.py:itself")
    assert nx.is_isomorphic(report.shrunk.instance.graph, nx.star_graph(4))
    assert report.failed[0].detail == "max_degree(G) <= 3 is false"


def test_a_false_promise_is_shown_and_drawn():
    result = run(*FROM_COVER, "g.py:itself", "cycle(5)")
    assert result.exit_code == 1
    assert "is_bipartite(G) is false" in result.stdout and "picture: " in result.stdout
    assert "that set" not in result.stdout


@pytest.mark.slow
def test_a_sweep_and_its_shrinking_keep_to_the_class():
    where = "--where", "is_connected(G) and min_degree(G) >= 2"
    records = run_json(*FROM_COVER, "g.py:small", "--all", 5, *where, code=1)
    expected = [
        graph
        for order in range(1, 6)
        for graph in small_graphs(order)
        if len(graph) == order and nx.is_connected(graph) and min(d for _, d in graph.degree) >= 2
    ]
    assert len(records) == len(expected) == 1 + 3 + 11
    assert nx.is_isomorphic(graph_of(records[0]["shrunk"]), nx.cycle_graph(3))
    kept = sweep(source_instances("vertex-cover", all=5), gadget="g.py:itself", where="is_tree(G)")
    assert len(list(kept)) == 1 + 1 + 1 + 2 + 3


def test_where_is_refused_for_formulas():
    result = run(
        "reduce", "--source", "sat", "--gadget", "g.py:small", "--all", 3, "--where", "1<2"
    )
    assert result.exit_code == 2 and "instances are graphs" in result.stderr


@pytest.mark.parametrize(
    ("text", "cause"),
    [("is_bipartit(G)", "must_be, column 1"), ("order(G)", "number"), (["1 < 2"], "as text")],
)
def test_a_mistaken_promise_is_refused(text, cause):
    def gadget(instance):
        return Target(instance.graph, 1, must_be=text)

    with pytest.raises(InputError, match=cause):
        check_reduction(VertexCover.of(nx.path_graph(3)), gadget=gadget)


def test_a_report_names_its_parameter():
    result = run(*FROM_COVER, "g.py:codes", "--all", 3)
    assert result.exit_code == 0 and "gamma_id" in result.stdout and "dim_k" not in result.stdout
    record = json.loads(run(*FROM_COVER, "g.py:codes", "path(2)", "--json").stdout)
    assert record["dim_k"] == 3 and record["value_names"]["dim_k"].startswith("gamma_id")
