"""Expressions in place of files, the default range, statistics, and the help."""

import json
import logging
import re

import networkx as nx
import pytest

from tests.support import ROOT, run, run_json
from truncdim_verify import __version__, solve


def test_an_expression_stands_for_a_file_and_k_is_inf():
    """The Petersen graph has metric dimension 3."""
    [record] = run_json("solve", "petersen(5, 2)")
    assert (record["k"], record["size"], record["vertices"]) == ("inf", 3, 10)
    assert run_json("verify", "petersen(5, 2)", "--claim", 3, "--require", 0)
    assert run_json("check", "path(4)", "--set", 0)[0]["valid"]
    assert solve(nx.petersen_graph()).size == 3


def test_a_class_is_many_graphs_and_a_mistake_is_pointed_at(tmp_path):
    assert [r["graph"] for r in run_json("info", "trees(4)")] == ["trees(4)#1", "trees(4)#2"]
    assert "not a class" in run("certify", "trees(4)", "-o", tmp_path / "c").stderr
    assert "did you mean path" in run("solve", "pth(4)").stderr


def test_a_file_of_that_name_wins(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "path(9)").write_text("a b\n")
    assert run_json("info", "path(9)")[0]["vertices"] == 2


@pytest.mark.slow
def test_statistics(caplog):
    [record] = run_json("verify", "grid(4, 4)", "-k", 1, "--stats")
    stats = record["stats"]
    assert stats["sat-plain"]["rows"] == 16 * 15 // 2 and stats["branch"]["nodes"] > 0
    assert stats["sat"]["cores"] > 0 and "presolve seconds" in stats["sat"]
    assert "rows" in run("solve", "cycle(9)", "--stats").stdout
    with caplog.at_level(logging.DEBUG, "truncdim_verify"):
        solve(nx.cycle_graph(9), 1)
    assert "dim_1, sat" in caplog.text and "rows" in caplog.text


def test_no_summary_is_cut_off_and_the_version_is_cited():
    assert not re.search(r"\.\.\.$", run("--help").stdout.partition("Commands")[2], re.MULTILINE)
    assert f"version: {__version__}" in (ROOT / "CITATION.cff").read_text()


@pytest.mark.parametrize("kind", ["claims", "finding", "journal"])
def test_a_version_in_quotes_is_explained(tmp_path, kind):
    path = tmp_path / "journal.jsonl"
    stored = json.dumps({"format": f"truncdim-{kind}", "version": "1"})
    path.write_text('version = "1"' if kind == "claims" else stored + "\n")
    arguments = {
        "claims": ["claim", "--file", path],
        "finding": ["audit", "--engine", "dp", "--replay", path],
        "journal": ["claim", "1 > 0", "--out", tmp_path],
    }
    result = run(*arguments[kind])
    assert result.exit_code == 2 and "without the quotes" in result.stderr
