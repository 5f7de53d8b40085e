"""Ranges with no end: published formulas, refutations, and what must stay undecided."""

import json
import math
import subprocess
import sys
from dataclasses import replace

import pytest

from tests.support import run, run_json
from truncdim_verify import claim, generate, solve
from truncdim_verify.checks.claims.all_n import theorems
from truncdim_verify.checks.claims.all_n.ranges import OpenRange
from truncdim_verify.checks.claims.cases.asking import Claim
from truncdim_verify.checks.claims.proving import Decision
from truncdim_verify.errors import UndecidedError
from truncdim_verify.graphs.layouts import Layout
from truncdim_verify.solvers.strips.periodic import Periodic

slow = pytest.mark.slow
PRISM = "f(prism(n), 1) == ceil(3*n/4) + (1 if n % 8 == 4 else 0)"


def formula(value, rule, start, exceptions=None, marks=slow):
    return pytest.param(value, rule, start, exceptions or {}, id=value, marks=marks)


# From another implementation of the automaton, with small n by an integer program.
@pytest.mark.parametrize(
    ("value", "rule", "start", "exceptions"),
    [
        formula("f(prism(n), 1)", "ceil(3*n/4) + (n % 8 == 4)", 3),
        formula("f(prism(n), 2)", "ceil(2*n/5)", 3, {4: 3}),
        formula("f(petersen(n, 2), 1)", "ceil(2*n/3)", 5),
        formula("f(circulant(n, [1, 2]), 1)", "ceil(n/3) + (n % 6 == 3)", 7),
        formula(
            "f(circulant(n, [1, 3]), 1)",
            "ceil(n/3) + (n % 6 in [2, 3, 5])",
            7,
            {8: 6, 11: 4, 12: 5},
        ),
        formula("f(circulant(n, [2, 3]), 1)", "ceil(4*n/13) + (n % 13 in [2, 3])", 11),
        formula("f(cartesian(path(3), cycle(n)), 1)", "n + (n % 6 in [1, 5])", 5),
        formula(
            "f(cartesian(path(4), cycle(n)), 1)",
            "ceil(4*n/3) + (n % 3 in [1, 2])",
            5,
            {8: 11, 10: 14, 16: 22},
        ),
        formula("gamma_id(cycle(n))", "(n/2 if n % 2 == 0 else (n + 3)/2)", 6),
        formula(
            "gamma_id(circulant(n, [1, 3]))",
            "ceil(4*n/11) + (n % 11 in [2, 5, 8])",
            9,
            {13: 5, 16: 6, 24: 9, 27: 10, 35: 13},
            marks=(),
        ),
        formula("gamma_id(prism(n))", "ceil(6*n/7) + (n % 7 in [1, 2])", 4),
        formula("gamma_old(cycle(n))", "ceil(2*n/3) + (n % 6 == 4)", 5),
        formula("gamma_ltd(prism(n))", "ceil(4*n/5) + (n % 10 == 6)", 3),
        formula("gamma_ld(cycle(n), 2)", "ceil(n/3) + (n % 6 == 3)", 7),
        formula("dim(grid(2, n), 1)", "floor((3*n + 2)/4)", 3),
        formula("dim(petersen(n, 2))", "3", 5),
    ],
)
def test_a_formula_has_just_its_exceptions(value, rule, start, exceptions):
    report = claim(f"{value} == {rule}", f"n={start}..")
    found = {c["where"]["n"]: c["values"][0]["size"] for c in report.counterexamples}
    assert (report.verdict, found) == ("fails" if exceptions else "proved", exceptions)
    assert report.failed == len(exceptions)


@slow
@pytest.mark.parametrize(("family", "small"), [("path", "1 if n <= k + 2 else "), ("cycle", "")])
def test_paths_and_cycles(family, small):
    """Geneson and Yi, arXiv:2106.08303."""
    odd = "k + 3 <= n % (3*k + 2) <= ceil((3*k + 5)/2) - 1"
    rule = f"{small}2 if n <= 3*k + 3 else (2*n + (4 if {odd} else 3)*k - 1) // (3*k + 2)"
    report = claim(f"dim({family}(n), k) == ({rule})", ["k=1..4", "n=3.."])
    assert report.verdict == "proved"
    assert [theorem["where"] for theorem in report.theorems] == [{"k": k} for k in (1, 2, 3, 4)]


@pytest.mark.sweep
@pytest.mark.parametrize(
    ("statement", "over", "where"),
    [
        ("dim(mobius_ladder(n)) == (4 if n % 4 == 2 else 3)", "n=8.. by 2", ()),
        ("dim(circulant(n, [1, 2, 3])) == 4", "n=8..", "2 <= n % 6 <= 5"),
        ("dim(petersen(n, 3)) == 4", "n=21..", "2 <= n % 6 <= 5"),
        ("mdim(flower_snark(n)) == (5 if n == 5 else 4)", "n=5.. by 2", ()),
        ("edim(prism(n)) == 3", "n=3..", ()),
    ],
)
def test_published_claims_at_an_infinite_range(statement, over, where):
    assert claim(statement, over, where=where).verdict == "proved"


def test_the_false_claim_on_moebius_ladders():
    report = claim("dim(mobius_ladder(n)) == (4 if n % 8 == 2 else 3)", "n=8..", where="n % 2 == 0")
    assert (report.verdict, report.counterexamples[0]["where"]) == ("fails", {"n": 14})
    assert report.pattern == "n ≡ 6 mod 8 with n ≥ 14"


def test_a_number_gives_its_formula_and_a_certificate(tmp_path):
    [report] = run_json("claim", "f(prism(n), 1)", "--for", "n=5..", "--out", tmp_path)
    [theorem] = report["theorems"]
    assert (report["verdict"], theorem["formula"]) == ("proved", PRISM)
    assert (theorem["start"], theorem["period"], theorem["increase"]) == (5, 8, 6)
    assert list(theorem["values"].values()) == [4, 5, 6, 6, 7, 8, 9, 10]
    assert (tmp_path / "constructions.svg").exists()
    path = tmp_path / "theorem.cert"
    alone = [sys.executable, "-I", "-S", tmp_path / "checker.py", path]
    assert "6 more than at n - 8" in subprocess.check_output(alone, text=True)
    assert run("check-certificate", path).exit_code == 0
    assert subprocess.run([*alone, "--forbid", "0"], capture_output=True).returncode == 1
    path.write_text(path.read_text().replace('"increase":6', '"increase":7'))
    assert subprocess.run(alone, capture_output=True).returncode == 1
    assert run("check-certificate", path).exit_code == 1


@pytest.mark.parametrize(
    ("statement", "smallest"),
    [
        # f_1 of a path is ceil(2n/5).
        ("f(path(n), 1) <= 400001", 1_000_003),
        ("f(path(n), 1) == ceil(2*n/5) + (n % 1000003 == 0)", 1_000_003),
    ],
)
def test_a_late_failure(statement, smallest):
    report = claim(statement, "n=2..")
    assert (report.verdict, report.counterexamples[0]["where"]) == ("fails", {"n": smallest})


@pytest.mark.slow
@pytest.mark.parametrize(
    ("statement", "reason"),
    [
        ("n * n >= n", "n * n is not linear"),
        ("sqrt(n) * n >= 1", "sqrt(n) is not linear"),
        ("diameter(path(n)) == n - 1", "path(n)"),
        ("dim(complete(n)) == n - 1", "not a strip or a ring"),
        ("sdim(cycle(n)) == ceil(n/2)", "covers only"),
        ("dim(cycle(n), n) == 2", "only the graph may depend on n"),
        ("f(ring(n, [(0, 0, 1), (0, 1, 0)], [1, 0]), 1) >= 1", "seam"),
    ],
)
def test_what_is_outside_the_proofs_is_undecided(statement, reason):
    report = claim(statement, "n=3..", time_limit=2)
    assert report.verdict == "undecided" and reason in report.reason


def test_what_has_no_proof_can_still_fail():
    report = claim("dim(complete(n)) <= 5", "n=3..")
    assert (report.verdict, report.counterexamples[0]["where"]) == ("fails", {"n": 7})


def test_a_cell_that_is_too_wide():
    arguments = "claim", "f(grid(14, n), 1) >= n", "--for", "n=3..", "--time-limit", 1
    [report] = run_json(*arguments, code=3)
    assert report["verdict"] == "undecided" and "time limit" in report["reason"]


def decide_here(statement):
    """In this process, where a test can break the code."""
    question, _ = Claim(statement, ["n=3"]).prepared()
    with question.filter.pool() as pool:
        OpenRange("n=3..", {"n": 3}).decide(question, pool, Decision())


@pytest.mark.parametrize("change", [1, -1])
def test_direct_solving_stops_a_wrong_theorem(monkeypatch, change):
    compare = theorems._compare

    def with_other_values(pool, limits, theorem):
        old = theorem.proof.settled.values
        new = Periodic(old.first, [x + change for x in old.values], old.period, old.increase)
        proof = replace(theorem.proof, settled=replace(theorem.proof.settled, values=new))
        compare(pool, limits, replace(theorem, proof=proof))

    monkeypatch.setattr(theorems, "_compare", with_other_values)
    with pytest.raises(UndecidedError, match="our fault"):
        decide_here("f(cycle(n), 1) >= 1")


def test_a_cell_that_is_not_the_familys_proves_nothing(monkeypatch):
    read = Layout.cell
    monkeypatch.setattr(Layout, "cell", lambda self: replace(read(self), edges=((0, 0, 2),)))
    with pytest.raises(UndecidedError):
        decide_here("f(cycle(n), 1) >= 1")


def test_our_own_theorem_is_checked():
    from truncdim_verify.definition import F
    from truncdim_verify.graphs.cells import Cell
    from truncdim_verify.proofs import theorems as proofs

    theorem = json.loads(proofs.prove(Cell.of(False, [[0, 0, 1]]), 1, F, 1).line)
    proofs.check(json.dumps(theorem))
    with pytest.raises(UndecidedError, match="our fault"):
        proofs.check(json.dumps(theorem | {"increase": theorem["increase"] + 1}))


def test_the_engine_strip():
    [found] = run_json("solve", "prism(500)", "-k", 1, "--dominating", "--engine", "strip")
    assert (found["status"], found["size"]) == ("optimal", math.ceil(3 * 500 / 4) + 1)
    [graph] = generate("petersen(7, 2)")
    with pytest.raises(Exception, match="strip"):
        solve(graph, 1, engine="strip")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("statement", "where", "verdict"),
    [
        ("order(cycle(100 - n))", "n < 90", "undecided"),
        ("n if n > 5 else sqrt(2)", "n > 5", "proved"),
        ("sqrt(n * sqrt(2)) > 0", (), "undecided"),
        ("order(path(f(path(n), 1))) >= 1", (), "proved"),
        ("f(cycle(n % 7 + 3), 1) >= 2", (), "proved"),
        ("f(path(10 - n), 1) >= 1", "n < 9", "proved"),
    ],
)
def test_odd_lengths_and_values(statement, where, verdict):
    assert claim(statement, "n=5..", where=where, time_limit=8).verdict == verdict


@pytest.mark.parametrize("statement", ["f(cycle(n * sqrt(2)), 1) >= 1", "min(1, n > 7)"])
def test_mistakes_on_an_open_range(statement):
    assert run("claim", statement, "--for", "n=5..").exit_code == 2


def test_the_formula_of_a_condition_can_be_pasted_back():
    formula = claim("(n, 2 * n >= 9)", "n=3..").theorems[1]["formula"]
    assert claim(formula, "n=3..9").verdict == "holds"


def test_a_counterexample_is_not_the_smallest_while_another_range_is_undecided():
    statement = "n < 1000 if k == 1 else n * n < 10000"
    printed = run("claim", statement, "--for", "k=1,2", "--for", "n=1..").stdout
    assert "smallest known counterexample: k = 1, n = 1000" in printed


def test_a_case_that_only_short_strips_allow():
    arguments = "solve", "strip(1,[(1,1,1),(1,2,0)])", "-k", 2, "--times", 2, "--engine"
    assert [run_json(*arguments, engine)[0]["size"] for engine in ("strip", "brute")] == [2, 2]


@pytest.mark.slow
@pytest.mark.parametrize(
    "value",
    [
        "dim(path(n), 1, times=3)",
        "gamma_id(middle(cycle(n)))",
        pytest.param("gamma_id(line_graph(prism(n)))", marks=slow),
    ],
)
def test_a_formula_and_its_constructions_agree_with_direct_solving(value):
    [theorem] = claim(value, "n=3..").theorems
    assert claim(theorem["formula"], "n=3..9", engine="sat").verdict == "holds"
    for made in theorem["constructions"]:
        assert claim(f"{value} == {made['size']}", f"n={made['cells']}", engine="sat")
