"""A sweep by kernels reports what judging each graph by itself does."""

import json
import math
import random
import shutil
from functools import cache

import networkx as nx
import pytest

from tests.support import ROOT, needs_geng, run, run_json
from truncdim_verify import InputError, claim
from truncdim_verify.checks.claims.cases.asking import Claim
from truncdim_verify.checks.claims.cases.judging import judge_cases
from truncdim_verify.checks.claims.cases.score import Score
from truncdim_verify.checks.claims.finite import checking, sweeping
from truncdim_verify.checks.claims.language.vocabulary import VALUE_NAMES
from truncdim_verify.errors import FalseStatementError
from truncdim_verify.graphs.building import Graph
from truncdim_verify.graphs.classes import GraphClass
from truncdim_verify.graphs.codes import from_code
from truncdim_verify.graphs.counting import connected_count, graph_count, tree_count
from truncdim_verify.running.campaigns import Executor, Setting, work
from truncdim_verify.solvers import columns

INVARIANTS = [f"{word}(G)" for word in sweeping.DETERMINED_BY]
BY_DISTANCES = [word for word in VALUE_NAMES if word not in ("sdim", "psi", "msdim")]
VALUES = [f"{word}(G)" for word in BY_DISTANCES]
VARIANTS = [f"{word}(G, 2)" for word in BY_DISTANCES]
VARIANTS += [f"{word}(G, 1, times=3)" for word in BY_DISTANCES if "dim" not in word[1:]]
VARIANTS += [f"{word}(G, 1, times=2, dominating=True)" for word in ("edim", "mdim", "ldim")]


@pytest.fixture
def always(monkeypatch):
    monkeypatch.setattr(sweeping, "FEWEST_SWEPT", 40)


def whole(judge, cases):
    total, rows = Score(), []
    while total.taken < len(cases):
        total.add(part := judge(cases[total.taken :]))
        rows += part.rows
    return total, rows


def require_same_score(statement, loops, where=(), given=None):
    question, listed = Claim(statement, loops, where, given).prepared()
    cases = list(listed)
    assert sweeping.obstacle(question, "G") is None
    slow, slow_rows = whole(lambda some: judge_cases(question, some), cases)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(sweeping, "FEWEST_SWEPT", len(cases))
        patch.setattr(sweeping, "judge_cases", lambda *_: pytest.fail("the slow path was taken"))
        fast, fast_rows = whole(lambda some: sweeping.sweep_cases(question, "G", True, some), cases)
    assert fast == slow
    assert fast_rows[:51] == slow_rows[:51] and tally(fast_rows) == tally(slow_rows)


def tally(rows):
    counts = {}
    for row in rows:
        key = row["where"]["G"][0], row["where"].get("k"), str(row["value"])
        counts[key] = counts.get(key, 0) + row.get("count", 1)
    return counts


@pytest.mark.parametrize("order", [5, pytest.param(7, marks=pytest.mark.sweep)])
@pytest.mark.parametrize("expression", VALUES + VARIANTS + INVARIANTS)
def test_each_kernel_on_all_small_graphs(expression, order):
    """A kernel that merged two values would put graphs under the wrong one."""
    require_same_score(f"({expression}, 0)", [], given=small_graphs(order))


@cache
def small_graphs(order):
    return list(map(from_code, GraphClass("graphs", range(1, order + 1)).codes()))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("statement", "loops", "where"),
    [
        ("sdim(G) < order(G) - 2", ["G=graphs(1..7)"], ["is_connected(G)"]),
        ("f(G, k) <= order(G) / 2", ["G=connected(2..6)", "k=1,2,inf"], ["is_twin_free(G)"]),
        ("dim(G, k) != 2 or girth(G) > 3", ["k=1..2", "G=graphs(5..6)"], []),
        ("dim(G, k)", ["G=trees(3..9)", "k=1..2"], ["leaves(G) > 2"]),
    ],
)
def test_whole_reports(statement, loops, where):
    require_same_score(statement, loops, where)


def test_larger_graphs():
    rng = random.Random(0)
    graphs = [nx.gnp_random_graph(rng.randint(8, 13), rng.random(), rng) for _ in range(80)]
    statement = "(dim(G), edim(G, 2), gamma_ltd(G, times=2), girth(G), radius(G), clique(G))"
    require_same_score(statement, [], given=map(Graph.from_networkx, graphs))


def test_the_largest_order():
    codes = [nx.to_graph6_bytes(make(20), header=False).decode().strip() for make in CLOSED_FORMS]
    column = columns.Column.of(math.inf, VALUE_NAMES["mdim"])
    assert columns.column_of(codes, column).tolist() == list(CLOSED_FORMS.values())


# Kelenc, Kuziak, Taranenko and Yero, Mixed metric dimension of graphs (2017).
CLOSED_FORMS = {nx.path_graph: 2, nx.cycle_graph: 3, nx.complete_graph: 20}


@pytest.mark.parametrize(
    ("statement", "cause"),
    [
        ("dim(G) <= matching(G)", "matching"),
        ("dim(complement(G)) <= 3", "complement"),
        ("dim(G, diameter(G)) <= 3", "dim"),
        ("dim(G) <= dim(path(4))", "dim"),
        ("all(dim(G, k) < 4 for k in [1, 2])", "the loop"),
    ],
)
def test_any_other_part_is_not_swept(statement, cause):
    question, _ = Claim(statement, ["G=connected(4)"]).prepared()
    assert sweeping.obstacle(question, "G") == cause


def test_a_long_sweep_without_kernels_names_the_cause(monkeypatch):
    monkeypatch.setattr(checking, "LONG_SWEEP_CASES", 5)
    notes = [
        run("claim", f"{word}(G) > 0", "--for", "G=connected(4)").stderr
        for word in ("matching", "order")
    ]
    assert "because of matching" in notes[0] and not notes[1]


@needs_geng
def test_a_claim_takes_the_kernels_path(monkeypatch):
    """The workers' function is called here, where the slow path can be watched."""
    monkeypatch.setattr(sweeping, "judge_cases", lambda *_: pytest.fail("the slow path was taken"))
    monkeypatch.setattr(checking, "judge_cases", sweeping.judge_cases)
    monkeypatch.setattr(work, "BATCH_SECONDS", 600)
    here = Executor(lambda: 1, lambda function, *given: lambda: function(*given))
    report = checking.check_claim(Claim("dim(G) > 0", ["G=connected(8)"]), here, Setting())
    assert (report.verdict, report.cases) == ("holds", 11117)


def test_a_class_past_the_limit_of_cases():
    """OEIS A000055."""
    assert [tree_count(n) for n in (1, 2, 4, 10, 16)] == [1, 1, 2, 106, 19320]
    result = run("claim", "dim(G) > 0", "--for", "G=connected(3..14)", "--where", "is_twin_free(G)")
    assert result.exit_code == 2 and ("limit" in result.stderr or "geng" in result.stderr)


def test_a_mistake_is_reported_at_its_first_graph(always):
    question, cases = Claim("sdim(G) > 0", ["G=graphs(6)"]).prepared()
    with pytest.raises(InputError, match=r"connected graph \(at G = E\?\?\?\)"):
        sweeping.sweep_cases(question, "G", False, list(cases))


def test_a_wrong_kernel_is_caught(always, monkeypatch):
    right = columns.column_of
    monkeypatch.setattr(columns, "column_of", lambda *given: right(*given) + 1)
    question, cases = Claim("dim(G) > 0", ["G=connected(6)"]).prepared()
    with pytest.raises(FalseStatementError, match="disagree"):
        sweeping.sweep_cases(question, "G", False, list(cases))


def test_the_numbers_of_graphs():
    """OEIS A000088 and A001349."""
    assert [graph_count(n) for n in (1, 4, 8, 10, 12)] == [1, 11, 12346, 12005168, 165091172592]
    assert [connected_count(n) for n in (1, 4, 8, 10, 12)] == [1, 6, 11117, 11716571, 164059830476]


@pytest.mark.slow
@needs_geng
def test_the_counts_by_dimension():
    """OEIS A348600."""
    lines = run("claim", "dim(G)", "--for", "G=connected(8)").stdout.splitlines()
    assert lines[2].split() == ["8", "1", "1710", "8116", "1145", "130", "14", "1"]


@needs_geng
@pytest.mark.parametrize(
    ("where", "test"),
    [
        (
            "is_bipartite(G) and is_connected(G)",
            lambda g: nx.is_bipartite(g) and nx.is_connected(g),
        ),
        ("girth(G) > 4", lambda g: nx.girth(g) > 4),
        ("girth(G) == 4", lambda g: nx.girth(g) == 4),
        ("not max_degree(G) > 2", lambda g: max(d for _, d in g.degree) <= 2),
        ("min_degree(G) in [4, 6]", lambda g: min(d for _, d in g.degree) in (4, 6)),
        ("size(G) == order(G) + 1", lambda g: g.size() == 9),
        ("size(G) == 0 or is_bipartite(G)", nx.is_bipartite),
        ("size(G) == 0", lambda g: g.size() == 0),
    ],
)
@pytest.mark.slow
def test_geng_leaves_out_only_what_where_would(eight, where, test):
    report, count = claim("k > 0", ["G=graphs(8)", "k=1..2"], where=where), sum(map(test, eight))
    assert (report.cases, report.left_out) == (2 * count, 2 * (len(eight) - count))


@pytest.fixture(scope="module")
def eight():
    return [
        nx.from_graph6_bytes(code.encode()) for code in GraphClass("graphs", range(8, 9)).codes()
    ]


@needs_geng
@pytest.mark.slow
def test_a_narrowed_class_is_quick_and_may_be_empty():
    """OEIS A005142, and no graph of 9 vertices has all degrees above 5 and below 3."""
    assert claim("ldim(G) == 1", "G=connected(11)", where="is_bipartite(G)").cases == 25598
    with pytest.raises(InputError, match="--where leaves no case"):
        claim("dim(G) > 0", "G=connected(9)", where=["min_degree(G) > 5", "max_degree(G) < 3"])


@needs_geng
def test_a_users_function_is_not_handed_to_geng(tmp_path):
    (tmp_path / "mine.py").write_text("def is_bipartite(G):\n    return True\n")
    where = ["size(G) == 28", "is_bipartite(G)"]
    assert (
        claim("order(G) == 8", "G=graphs(8)", where=where, define=tmp_path / "mine.py").cases == 1
    )


SWEEP = "claim", "f(G, 1) <= 4", "--for", "G=connected(8..9)", "--where", "min_degree(G) >= 2"


@needs_geng
@pytest.mark.sweep
def test_a_resumed_sweep_and_one_on_dask_give_the_same_report(tmp_path):
    from distributed import LocalCluster

    [unbroken] = run_json(*SWEEP, "--out", tmp_path, code=1)
    journal = tmp_path / "journal.jsonl"
    journal.write_text("".join(journal.read_text().splitlines(keepends=True)[:3]))
    resumed = run(*SWEEP, "--out", tmp_path, "--json")
    assert json.loads(resumed.stdout) == unbroken and "resumed from" in resumed.stderr
    with LocalCluster(n_workers=2, processes=False, dashboard_address=None, protocol="tcp") as dask:
        scheduled = *SWEEP, "--out", tmp_path, "--scheduler", dask.scheduler_address
        assert run_json(*scheduled, code=1) == [unbroken]


@needs_geng
@pytest.mark.slow
def test_a_journal_from_before_narrowing_resumes(tmp_path):
    shutil.copy(ROOT / "tests" / "stored" / "journal-2-claim.jsonl", tmp_path / "journal.jsonl")
    options = "--for", "G=connected(8)", "--where", "is_bipartite(G)", "--out", tmp_path, "--json"
    result = run("claim", "dim(G) <= 6", *options)
    assert "resumed from" in result.stderr
    assert [json.loads(result.stdout)[key] for key in ("cases", "left_out")] == [182, 11117 - 182]


@needs_geng
@pytest.mark.slow
def test_the_five_graphs_with_edim_below_dim():
    """They are known from a search of all graphs, and are sparse."""
    report = claim("edim(G) >= dim(G)", "G=connected(3..10)", where="size(G) <= 16")
    known = ["I??E@agt?", "I??FCpSJ?", "I?BDA_oY?", "I?BDA_oy?", "I?ABCdkRO"]
    found = [nx.from_graph6_bytes(c["where"]["G"].encode()) for c in report.counterexamples]
    assert len(found) == 5 and all(c["confirmed"] for c in report.counterexamples)
    for code in known:
        assert any(nx.is_isomorphic(nx.from_graph6_bytes(code.encode()), g) for g in found)
