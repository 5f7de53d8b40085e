import csv
import json
import subprocess
import time
import tomllib
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree

import networkx as nx
import pytest

from tests.support import COMMAND, FEEDER, ROOT, hard_graph, is_valid, run, run_json, true_value
from truncdim_verify import UndecidedError, check_certificate, claim, read_graphs
from truncdim_verify.testing import assert_claim

LADDERS = "dim(mobius_ladder(n)) == (4 if n % 8 == 2 else 3)"
EVEN = "--for", "n=8..38", "--where", "n % 2 == 0"
SWEEP = "claim", "dim(G) <= order(G) / 2", "--for", "G=graphs(2..7)", "--for", "k=1..4"


@pytest.fixture(autouse=True)
def in_scratch_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_a_false_formula_is_refuted_saved_and_repaired():
    [report] = run_json("claim", LADDERS, *EVEN, "--out", "out", code=1)
    assert (report["verdict"], report["cases"], report["failed"]) == ("fails", 16, 4)
    assert [case["where"]["n"] for case in report["counterexamples"]] == [14, 22, 30, 38]
    assert report["pattern"] == "n ≡ 6 mod 8"
    assert report["fit"] == "dim(mobius_ladder(n)) == (4 if n % 4 == 2 else 3)"
    for case in report["counterexamples"]:
        [found] = case["values"]
        assert [side["value"] for side in case["sides"]] == [4, 3]
        assert case["confirmed"] and found["engine"] not in case["confirmed_by"]
        ladder = nx.from_graph6_bytes(found["graph"].encode())
        assert is_valid(ladder, None, list(map(int, found["set"])), False)
    saved = {Path(path).suffix: path for path in report["saved"]}
    assert saved.keys() == {".json", ".g6", ".svg", ".cert"}
    assert check_certificate(saved[".cert"], next(read_graphs(saved[".g6"])), claim=4)
    assert run_json("claim", report["fit"], *EVEN)[0]["verdict"] == "holds"


def test_the_smallest_counterexample_comes_first_whatever_the_order_of_cases():
    report = claim("dim(complete(n)) <= 2", {"n": [9, 3, 5, 4]})
    assert [case["where"] for case in report.counterexamples] == [{"n": 4}, {"n": 5}, {"n": 9}]
    assert [case["where"] for case in report.tight] == [{"n": 3}] and not report


@pytest.mark.parametrize(
    ("statement", "fit"),
    [
        ("n % 2 == 1 or dim(prism(n)) == 4", None),
        ("n < 7 or dim(wheel(n)) == 9", "n < 7 or dim(wheel(n)) == floor((2*n + 2)/5)"),
    ],
)
def test_a_fit_spans_no_case_whose_value_was_not_found(statement, fit):
    assert claim(statement, "n=3..18").fit == fit


def test_a_false_bound_is_not_tight():
    assert claim("dim(cycle(n)) > 3 or n <= 4", "n=4").tight == []


def test_an_unread_graph_leaves_the_claim_open():
    options = "claim", "dim(G) <= 3", "--from", "-", "--junit", "j.xml"
    [report] = run_json(*options, stdin="Bw\nC!!\nCr\n", code=2)
    assert (report["verdict"], report["cases"], report["unread"]) == ("undecided", 2, 1)
    assert ElementTree.parse("j.xml").getroot().get("errors") == "1"


def test_a_claim_that_was_refused_does_not_hold_its_directory():
    assert run("claim", "dim(cycle(n)) == 2", "--for", "n=2..4", "--out", "o").exit_code == 2
    assert (
        run(
            "claim", "dim(cycle(n)) == 2", "--for", "n=3..4", "--where", "n > 2", "--out", "o"
        ).exit_code
        == 0
    )


def test_bounds_decide_what_they_can():
    def verdict(statement, seconds):
        return claim(statement, graphs=[hard_graph()], time_limit=seconds)

    assert verdict("5 <= dim(G, 2) <= 150", None).verdict == "holds"
    report = verdict("dim(G, 2) % 2 == 0", 0.5)
    assert (report.verdict, report.failed) == ("undecided", 0)
    assert report.undecided[0]["values"][0]["status"] == "bounded"


def test_a_counterexample_that_no_second_engine_reaches_is_marked(replace_engine_in_workers):
    replace_engine_in_workers("sat", "raises")
    result = run("claim", "dim(cycle(9)) == 1")
    assert result.exit_code == 1 and "not confirmed: this rests on one engine" in result.stdout


def test_a_wrong_engine_does_not_get_its_counterexample_shown(replace_engine_in_workers):
    replace_engine_in_workers("dp", "one_too_many")
    result = run("claim", "dim(G, 2) == 9", "--from", FEEDER)
    assert "contradict each other" in result.stderr and not result.stdout


def test_a_table(tmp_path):
    outputs = "--csv", "t.csv", "--latex", "t.tex", "--plot", "t.svg"
    rows = run_json("claim", "dim(grid(2, n), k)", "--for", "n=2..4", "--for", "k=1,inf", *outputs)
    expected = [
        (n, k, true_value(nx.grid_2d_graph(2, n), 1 if k == 1 else None, False))
        for n in (2, 3, 4)
        for k in (1, "inf")
    ]
    assert [(*row["where"].values(), row["value"]) for row in rows] == expected
    with open("t.csv") as written:
        assert list(csv.reader(written))[1:] == [list(map(str, row)) for row in expected]
    assert rf"4 & {expected[-2][2]} & 2 \\" in (tmp_path / "t.tex").read_text()
    assert "k = inf" in (tmp_path / "t.svg").read_text()


def test_connected_graphs_by_metric_dimension():
    """OEIS A348600."""
    counts = Counter(row["value"] for row in claim("dim(G)", "G=connected(7)").rows)
    assert [counts[value] for value in range(1, 7)] == [1, 275, 488, 77, 11, 1]
    printed = run("claim", "dim(G)", "--for", "G=connected(5..6)").stdout
    assert "6 1 62 39 9 1" in " ".join(printed.split())


def test_defined_functions(tmp_path):
    (tmp_path / "mine.py").write_text(
        "import networkx as nx\nfrom networkx import lollipop_graph\n"
        "def clique(graph): return max(map(len, nx.find_cliques(graph)))\n"
        "def third(n): return n / 3\n"
        "def broken(graph): return {}[1]\n"
    )
    options = "--for", "n=3..6", "--define", "mine.py"
    assert (
        run_json("claim", "clique(lollipop_graph(n, 2)) == 3 * third(n)", *options)[0]["cases"] == 4
    )
    result = run("claim", "broken(path(n))", *options)
    assert result.exit_code == 2 and "KeyError: 1 (at n = 3)" in result.stderr


def test_in_pytest():
    assert_claim("f(cycle(n), 1) == ceil(2 * n / 5)", {"n": range(4, 13)})
    with pytest.raises(AssertionError, match="counterexample: n = 14"):
        assert_claim(LADDERS, "n=8..14", where="n % 2 == 0")
    with pytest.raises(UndecidedError):
        assert_claim("dim(G, 2) % 2 == 0", graphs=[hard_graph()], time_limit=0.1)


@pytest.mark.slow
def test_the_shipped_claims_have_their_verdicts():
    reports = run_json("claim", "--file", ROOT / "instances" / "claims.toml")
    assert all(report["verdict"] == report["expect"] for report in reports)
    assert Counter(report["verdict"] for report in reports).keys() == {"holds", "fails", "proved"}
    listed = tomllib.loads((ROOT / "instances" / "claims.toml").read_text())["claim"]
    assert all(entry.get("source") or "in print" in entry["note"] for entry in listed)


def test_a_file_with_surprises(tmp_path):
    (tmp_path / "c.toml").write_text(
        '[[claim]]\nstatement = "1 > 2"\n\n[[claim]]\nstatement = "1 > 2"\nexpect = "fails"\n'
    )
    assert run("claim", "--file", "c.toml", "--junit", "j.xml").exit_code == 1
    suite = ElementTree.parse("j.xml").getroot()
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('\n[[claim]]\nstatement = "dim(pth(3)) > 0"', "line 2: the statement, column 5"),
        ('[[claim]]\nstatement = "1 > 0"\ndefine = "x.py"', "line 1: a claim has no key 'define'"),
        ('[[claim]]\nstatement = "1 > 0"\nexpect = "true"', "expect is one of"),
        ('[[claim]]\nstatement = "1"', "neither true nor false"),
        ("[[claim]]\nstatement = 1 >", "not TOML"),
        ("", "expected a [[claim]]"),
    ],
)
def test_a_bad_file(tmp_path, text, message):
    (tmp_path / "c.toml").write_text(text)
    result = run("claim", "--file", "c.toml")
    assert result.exit_code == 2 and "c.toml" in result.stderr and message in result.stderr


@pytest.mark.slow
def test_a_killed_sweep_resumes_to_the_same_report(tmp_path):
    unbroken = run_json(*SWEEP, "--out", "out", code=1)
    assert len(unbroken[0]["counterexamples"]) == 100 < unbroken[0]["failed"]
    journal = tmp_path / "out" / "journal.jsonl"
    journal.unlink()
    with subprocess.Popen([*COMMAND, *SWEEP, "--out", "out", "--jobs", "1"]) as sweep:
        while not journal.exists() or journal.read_text().count("\n") < 2:
            assert sweep.poll() is None
            time.sleep(0.01)
        sweep.kill()
    assert "finished" not in journal.read_text()
    assert run("claim", "dim(G) <= 3", *SWEEP[2:], "--out", "out").exit_code == 2
    resumed = run(*SWEEP, "--out", "out", "--json")
    assert [json.loads(resumed.stdout)] == unbroken and "resumed from" in resumed.stderr


@pytest.mark.parametrize("suffix", ["g6", "s6", "gr", "col", "gml", "json"])
def test_generating_a_class(suffix):
    assert (
        run("generate", "trees(2..7)", "--where", "dim(G) == 1", "-o", f"t.{suffix}").exit_code == 0
    )
    found = list(read_graphs(f"t.{suffix}"))
    assert all(
        nx.is_isomorphic(*pair) for pair in zip(found, map(nx.path_graph, range(2, 8)), strict=True)
    )


def test_generating_into_a_pipe():
    assert (
        run_json("solve", "-", "-k", "inf", stdin=run("generate", "hypercube(3)").stdout)[0]["size"]
        == 3
    )
    assert "holds one graph" in run("generate", "trees(4)", "--to", "csv").stderr
