import random
import sys
from itertools import combinations
from xml.etree import ElementTree

import pytest

from tests.support import FEEDER, ROOT, random_tree, run, run_json
from truncdim_verify.definition import IndexedGraph, edges_of
from truncdim_verify.io.drawing.layout import tidy_forest
from truncdim_verify.io.drawing.text import tree_lines


def texts(path):
    return {element.text for element in ElementTree.parse(path).findall(".//{*}text")}


def test_a_tidy_forest_has_room_for_each_vertex_and_no_crossing():
    rng = random.Random(0)
    for order in range(1, 70):
        forest = random_tree(order, rng)
        forest.remove_edges_from(rng.sample([*forest.edges], order % 3 if order > 3 else 0))
        adjacency = IndexedGraph.from_networkx(forest).adjacency
        points = tidy_forest(adjacency)
        assert all(p[0] != q[0] or abs(p[1] - q[1]) > 0.999 for p, q in combinations(points, 2))
        segments = [sorted((points[u], points[v])) for u, v in edges_of(adjacency)]
        for (a, b), (c, d) in combinations(segments, 2):
            assert b[0] - a[0] == 1 and (a[0] != c[0] or (a[1] - c[1]) * (b[1] - d[1]) >= 0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("suffix", "start"), [("svg", b"<?xml"), ("png", b"\x89PNG"), ("pdf", b"%PDF")]
)
def test_each_kind_of_picture(tmp_path, suffix, start):
    [record] = run_json("draw", FEEDER, "-k", 2, "-o", tmp_path / f"f.{suffix}")
    assert len(record["set"]) == 9 and (tmp_path / f"f.{suffix}").read_bytes().startswith(start)


def test_names_stay_text_and_flaws_are_marked(tmp_path):
    edges = "from,to\nhub,$\\frac$\nhub,<b>&\x1b\n$\\frac$,<b>&\x1b\nhub,x\nx,far\n"
    result = run("draw", "-", "-k", 1, "--set", "hub", "-o", tmp_path / "g.svg", stdin=edges)
    assert result.exit_code == 1
    assert {"$\\frac$", "<b>&\\x1b", "look alike", "unreached, as one may be", "sensor"} <= texts(
        tmp_path / "g.svg"
    )


@pytest.mark.parametrize("stream", ["?\n", "@\n", "Bw\n"])
def test_degenerate_graphs(tmp_path, stream):
    assert run("draw", "-", "-k", 1, "-o", tmp_path / "g.svg", stdin=stream).exit_code == 0
    assert any("dim_1" in text for text in texts(tmp_path / "g.svg"))


@pytest.mark.slow
def test_reduction_trees_and_findings(tmp_path):
    run_json("reduce", ROOT / "instances/matching/five-triples.txt", "--draw", tmp_path / "r.svg")
    assert {"matched triple", "(1, 3, 5)", "(2, 4, 6)"} <= texts(tmp_path / "r.svg")
    options = "--trees", 4, "-k", 1, "--dominating", "--out", tmp_path
    [finding] = run_json("audit", "--slip", "d-to-e", *options, code=1)[0]["findings"]
    assert {"look alike", "optimal set"} <= texts(finding["picture"])


def test_the_missing_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    result = run("draw", FEEDER, "-k", 2, "-o", tmp_path / "f.svg")
    assert result.exit_code == 2 and "[plot]" in result.stderr


def test_a_graph_as_text():
    graph = IndexedGraph("abcd", [[1, 3], [0, 2], [1, 3], [0, 2]])
    assert tree_lines(graph, {2: "note"})[1:] == ["a: b, d", "b: a, c", "c: b, d  note", "d: a, c"]
    path = IndexedGraph("abcd", [[1, 3], [0, 2], [1], [0]])
    assert tree_lines(path, {2: "note"}) == ["a", "├─ b", "│  └─ c  note", "└─ d"]
