"""What a report says of its cases."""

import networkx as nx

from tests.support import run
from truncdim_verify.definition import IndexedGraph
from truncdim_verify.io.drawing.text import tree_lines


def test_a_graph_with_a_cycle_is_not_drawn_as_a_tree():
    lines = tree_lines(IndexedGraph.from_networkx(nx.cycle_graph(4)), {2: "given"})
    assert lines[1:] == ["0: 1, 3", "1: 0, 2", "2: 1, 3  given", "3: 0, 2"]


def test_a_subject_that_declines_everything_hears_what_it_was_offered():
    result = run("audit", "--command", "echo decline", "--trees", 4, "--one-root", "-k", "1,2")
    assert result.exit_code == 3
    assert "all trees, of 1 to 4 vertices, at k = 1, 2" in result.stderr
    assert "--graphs" in result.stderr


def test_a_finding_says_what_it_was_shrunk_from(tmp_path):
    (tmp_path / "g.g6").write_bytes(nx.to_graph6_bytes(nx.path_graph(31)))
    arguments = "--command", "echo 0", "--from", tmp_path / "g.g6", "-k", 1, "--out", tmp_path
    printed = run("audit", *arguments).stdout
    assert "shrunk from a graph of 31 vertices and 30 edges, at k = 1 (given graph 1)" in printed
