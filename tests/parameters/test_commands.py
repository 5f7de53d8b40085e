"""The parameters through each command, and the published values."""

import json
import math
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from tests.parameters.judge import NAMES, Judge
from tests.proofs.one_graph.test_forgeries import encoded
from tests.support import run, run_json
from truncdim_verify import (
    InputError,
    certify,
    check_certificate,
    claim,
    export,
    is_resolving,
    solve,
    solve_all,
    verify,
)
from truncdim_verify.proofs.checkers.one_graph import checker
from truncdim_verify.proofs.checkers.one_graph.row_checker import search_for
from truncdim_verify.proofs.checkers.one_graph.search_checker import Search
from truncdim_verify.reduction import AtLeast, Target, VertexCover, check_reduction
from truncdim_verify.testing import assert_matches_oracle, load_corpus

HOUSE = nx.house_graph()


@pytest.fixture(autouse=True)
def in_scratch_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("name", NAMES)
def test_the_python_calls(name):
    for times in 1, 2:
        asked = {"parameter": name, "times": times}
        sets = Judge(HOUSE, name, 1 if name in NAMES[5:] else math.inf, times).smallest_sets()
        if not sets:
            assert solve(HOUSE, **asked).status == verify(HOUSE, **asked).verdict == "infeasible"
            continue
        size = len(sets[0])
        assert verify(HOUSE, **asked, claim=size).verdict == "agree"
        assert list(solve_all(HOUSE, **asked).sets) == sets
        assert is_resolving(HOUSE, None, sets[0], **asked)
        assert certify(HOUSE, None, "c", **asked).size == size
        assert check_certificate("c", HOUSE, **asked, claim=size)
        export(HOUSE, None, "m", to="wcnf", **asked)
        with RC2(WCNF(from_file="m")) as solver:
            solver.compute()
            assert solver.cost == size
        assert json.loads(Path("m.map.json").read_text()).items() >= asked.items()


@pytest.mark.parametrize("to", ["lp", "opb"])
def test_a_model_asks_for_each_row_several_times(to):
    solver = pytest.importorskip("pyscipopt").Model()
    export(HOUSE, 1, f"m.{to}", to=to, times=2, require=[4])
    solver.hideOutput()
    solver.readProblem(f"m.{to}")
    solver.optimize()
    assert solver.getObjVal() == Judge(HOUSE, "resolving", 1, 2).value(require=[4])


def test_a_certificate_never_passes_for_another_parameter():
    run(
        "certify",
        "cycle(7)",
        "--parameter",
        "edge",
        "--times",
        2,
        "-o",
        "c",
        "--checker",
        "alone.py",
    )
    [proved] = run_json("check-certificate", "c")
    assert (proved["parameter"], proved["times"], proved["size"]) == ("edge", 2, 3)
    for options in "--parameter edge", "--times 2", "--parameter resolving", "-k inf", "--claim 3":
        assert run("check-certificate", "c", *options.split()).exit_code == 1
    printed = subprocess.check_output([sys.executable, "-I", "-S", "alone.py", "c"], text=True)
    assert printed.startswith("proved: edim_inf (times 2) = 3")


def forged(graph, sensors, steps, **heading):
    usual = {"format": "truncdim-certificate", "version": 3, "proof": "cores", "excuses": False}
    usual |= {"k": "inf", "dominating": False, "parameter": "resolving", "times": 1}
    usual |= {"vertices": list(map(str, graph)), "edges": list(graph.edges)}
    return encoded([usual | {"size": len(sensors), "set": sensors} | heading, *steps, ["end"]])


P3, SEARCH = nx.path_graph(3), {"proof": "search", "times": 2}


@pytest.mark.parametrize(
    ("graph", "sensors", "steps", "heading", "failure"),
    [
        (P3, [0], [], {"version": 2}, "version 3 or 4, and no other"),
        (P3, [0], [], {"times": 0}, "bad parameter"),
        (P3, [0], [], {"parameter": "strong", "k": 2}, "strong is for"),
        (nx.empty_graph(2), [0], [], {"parameter": "strong"}, "strong is for"),
        (P3, [0], [], {"times": 2}, "does not tell"),
        (nx.empty_graph(3), [0, 1], [], {"times": 2}, "does not tell"),
        (nx.cycle_graph(5), [0, 1], [], {"parameter": "strong"}, "does not tell"),
        (P3, [0, 2], [], {"parameter": "total", "k": 1}, "does not reach"),
        (P3, [0], [["pair", 0, 2]], {"parameter": "local"}, "need not be told apart"),
        (P3, [0], [["twins", [0, 2]]], {"parameter": "local"}, "may look alike"),
        (nx.path_graph(2), [0], [["twins", [0, 1]]], {"parameter": "edge"}, "may look alike"),
        (P3, [0], [["reach", 0]], {"parameter": "local"}, "no item need be reached"),
        (P3, [0, 2], [], {"times": 2, "excuses": True}, "has no excuses"),
        (P3, [0, 2], [["pair", 0, 1, 1, 2]], {"times": 2}, "too many sensors are lost"),
        (P3, [0, 1, 2], [["pair", 0, 2]], SEARCH, "a branch is missing"),
        (P3, [0, 1, 2], [["take", 0], ["last", 0, 2]], SEARCH, "smaller set"),
        (P3, [0, 1, 2], [["last", 0, 2]], SEARCH, "smaller set"),
        (P3, [0, 1, 2], [["count"]], SEARCH, "unknown"),
        (P3, [0, 1, 2], [["pair", 0, 3]], SEARCH, "unknown"),
    ],
)
def test_each_new_guard_of_the_checker(graph, sensors, steps, heading, failure):
    with pytest.raises(checker.RejectedError, match=failure):
        checker.check(forged(graph, sensors, steps, **heading), search_for)


def test_the_rules_of_a_partition_are_not_applied_to_rows():
    with pytest.raises(checker.RejectedError, match="needs row_checker"):
        checker.check(forged(P3, [0, 2], [], **SEARCH), Search)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ("path(3) --parameter edge --set 1", "the edge 0–1 and the edge 1–2 look alike"),
        ("path(3) --parameter mixed --set 0", "0 and the edge 0–1 look alike"),
        ("path(3) --times 2 --set 0,1", "after the loss of 0, 0 and 2 look alike"),
        ("cycle(3) --parameter local --set 0", "1 and 2 are adjacent and look alike"),
        ("cycle(5) --parameter strong --set 0,1", "on a shortest path"),
        ("path(3) --parameter identifying --set 1", "both are reached by just 1"),
        ("path(3) --parameter total --set 0,2", "no other sensor reaches 0"),
    ],
)
def test_check_and_draw_explain_in_the_parameters_own_terms(options, said):
    result = run("check", *options.split())
    assert result.exit_code == 1 and said in result.stdout
    assert run("draw", *options.split(), "-o", "p.svg").exit_code == 1
    assert ("unreached" if "reaches" in said else "look alike") in Path("p.svg").read_text()


@pytest.mark.parametrize(
    "options",
    [
        "path(3) --parameter strong -k 2",
        "path(3) --parameter strong --dominating",
        "empty(2) --parameter strong",
        "path(3) --parameter edge --engine dp",
        "path(3) --times 2 --engine paper-dp",
    ],
)
def test_what_means_nothing_is_bad_input(options):
    assert run("solve", *options.split()).exit_code == 2


def test_where_no_set_is_valid():
    [record] = run_json("solve", "cycle(4)", "--parameter", "open", code=1)
    assert (record["k"], record["status"]) == (1, "infeasible") and "tells 0 from 2" in record[
        "reason"
    ]
    assert "only 1, 2 can tell" in solve(nx.star_graph(2), times=3).message
    [case] = claim("gamma_old(cycle(4)) < 9", out="out").counterexamples
    assert case["values"][0]["status"] == "infeasible" and case["confirmed_by"] == ["plain"]
    with pytest.raises(InputError, match="times=2 already"):
        claim("ftdim(path(3), times=3)")


@pytest.mark.slow
def test_an_audit_records_its_parameter():
    def metric_dimension(graph, k):
        return Judge(graph, "resolving", k).value()

    def local_dimension(graph, k):
        return Judge(graph, "local", k).value()

    assert_matches_oracle(local_dimension, 2, parameter="local", trees=5, graphs=True)
    with pytest.raises(AssertionError, match="too-large on 4 vertices: ldim_2 is 1"):
        assert_matches_oracle(metric_dimension, 2, parameter="local", trees=4, min_vertices=4)
    options = "--parameter", "identifying", "--times", 2, "-k", 1, "--class", "connected(6)"
    [audit] = run_json(
        "audit", "--command", "echo 1", *options, "--out", "out", "--certify", code=1
    )
    [finding] = audit["findings"]
    assert json.loads(Path(finding["file"]).read_text())["version"] == 2
    assert check_certificate(finding["certificate"], parameter="identifying", times=2)
    replay = "audit", "--command", "echo 1", "--replay", finding["file"]
    assert run_json(*replay, code=1)[0]["findings"][0]["expected"] == finding["expected"]
    assert run(*replay, "--parameter", "edge").exit_code == 2
    assert '"parameter": "identifying"' in Path("out/journal.jsonl").read_text().split("\n")[0]
    Path("corpus.txt").write_text("truncdim-corpus 1\npath 1 1 2 3 2 0-1 1-2\n")
    run_json("corpus", "corpus.txt", "--add", finding["file"], "-o", "corpus.txt")
    added = load_corpus("corpus.txt")[-1]
    assert (added.parameter, added.times, added.dim_k) == ("identifying", 2, finding["expected"])


def test_a_gadget_for_another_parameter():
    """The strong dimension of a cycle is half its length."""

    def gadget(instance):
        lemmas = [AtLeast(1, [0, 3], name="opposite"), AtLeast(1, [0, 1], name="adjacent")]
        return Target(nx.cycle_graph(6), math.inf, dim_k=3, lemmas=lemmas, parameter="strong")

    report = check_reduction(VertexCover.of(nx.path_graph(2)), gadget=gadget)
    assert report.dim_k == 3 and [failed.name for failed in report.failed] == ["adjacent"]


CUBE = "hypercube(d)"
HEAWOOD = nx.to_graph6_bytes(nx.heawood_graph(), header=False).decode().strip()
PUBLISHED = [
    (f"dim({CUBE}) == min(d, 4)", "d=2..5"),
    (f"edim({CUBE}) == (3 if d == 4 else min(d, 4))", "d=2..5"),
    (f"mdim({CUBE}) == (3 if d <= 3 else 4)", "d=2..5"),
    ("edim(petersen(n, 3)) == (3 if n in [9, 10] else 4)", "n=7..16"),
    ("edim(prism(n)) == 3 == edim(torus(4, 4))", "n=3..9"),
    ("edim(G) >= dim(G)", "G=connected(3..6)"),
    ("mdim(wheel(n)) == n", "n=4..9"),
    ("(ldim(G) == 1) == is_bipartite(G)", "G=connected(2..6)"),
    ("sdim(cycle(n)) == ceil(n / 2)", "n=3..18"),
    ("sdim(hamming(d, q)) == (q - 1) * q ** (d - 1)", ["d=1..3", "q=2..3"]),
    (f"gamma_id({CUBE}) == (3 if d == 2 else 4 if d == 3 else 7)", "d=2..4"),
    ("gamma_id(hamming(2, n)) == 3 * n // 2", "n=2..5"),
    ("gamma_id(path(n)) == ceil((n + 1) / 2)", "n=3..18"),
    ("gamma_old(cycle(4)) == inf and edim(path(2)) == 0", ()),
    (
        f"ftdim(graph6('{HEAWOOD}')) == 7",
        (),
    ),
    ("gamma_ld(G) == f(G, 1) and ftdim(G) == dim(G, times=2)", "G=graphs(1..5)"),
]


@pytest.mark.slow
def test_the_published_values():
    claims = (
        f"[[claim]]\nstatement = {json.dumps(text)}\nfor = {json.dumps(over)}\n"
        for text, over in PUBLISHED
    )
    Path("claims.toml").write_text("".join(claims))
    assert len(run_json("claim", "--file", "claims.toml")) == len(PUBLISHED)
