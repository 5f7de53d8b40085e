"""Bounds over all graphs of a class: published ones, random ones, and what stays undecided."""

import math
import random
import subprocess
import sys
import tomllib
from functools import cache

import networkx as nx
import pytest

from tests.parameters import tables
from tests.proofs.all_n.test_random_cells import seeds
from tests.proofs.classes.test_automata import IS_MEMBER
from tests.support import ROOT, needs_geng, run, run_json
from truncdim_verify import check_certificate, claim, generate
from truncdim_verify.checks.claims.cases.asking import Claim
from truncdim_verify.checks.claims.classes import bounds, deciding
from truncdim_verify.checks.claims.proving import Decision
from truncdim_verify.errors import UndecidedError

slow = pytest.mark.slow
ALL, SUBCUBIC = "T=trees(3..)", "max_degree(T) <= 3"
LISTED = tomllib.loads((ROOT / "instances" / "claims.toml").read_text())["claim"]
OPEN = [x for x in LISTED if "..)" in str(x.get("for")) and x["expect"] == "proved"]
# The automaton for outerplanar graphs is too slow to build again for each constant.
PUBLISHED = [x for x in OPEN if "outerplanar" not in x["for"]]


def graph_of(code):
    return nx.from_graph6_bytes(code.encode())


@slow
@pytest.mark.parametrize("entry", PUBLISHED, ids=lambda entry: entry["name"])
def test_no_published_bound_has_a_better_constant(entry):
    """That each is proved is tested with the rest of the file."""
    statement = entry["statement"]
    ends = [f"1/100 + {statement}", f"{statement} - 1/100"]
    stronger = [f"{statement} + 1/100"] if ">=" in statement else ends[-statement.count("<=") :]
    for text in stronger:
        report = claim(text, entry["for"], where=entry.get("where", ()))
        assert report.verdict == "fails" and report.counterexamples[0]["confirmed"]


def test_a_proof_and_its_certificate(tmp_path):
    statement = "gamma_id(T) <= (order(T) + leaves(T)) / 2"
    [report] = run_json("claim", statement, "--for", ALL, "--out", tmp_path)
    assert (report["verdict"], report["sharp"]) == ("proved", "infinitely often")
    assert report["exceptions"] == [] and report["tight"][0]["values"][0]["size"] == 3
    alone = [sys.executable, "-I", "-S", tmp_path / "checker.py", path := tmp_path / "theorem.cert"]
    assert statement in subprocess.check_output(alone, text=True)
    assert check_certificate(path) and "class Search" not in alone[3].read_text()
    path.write_text(path.read_text().replace("/ 2", "/ 3"))
    assert subprocess.run(alone, capture_output=True).returncode == 1


def test_finitely_many_exceptions(tmp_path):
    """arXiv:2403.13172."""
    report = claim("gamma_id(T) <= 2 * order(T) / 3", ALL, where=SUBCUBIC, out=tmp_path)
    orders = [len(graph_of(code)) for code in report.exceptions]
    assert orders == [4, 4, 7, 7, 10, 10, 10, 13, 13, 16, 16, 19, 22]
    assert (report.verdict, report.failed) == ("fails", 13)
    assert all(case["confirmed"] for case in report.counterexamples)
    assert report.exceptions[-1] in check_certificate(tmp_path / "theorem.cert").theorems[0]


def test_a_late_counterexample():
    report = claim("f(T, 2) <= order(T)/3 + 2", ALL, where=SUBCUBIC)
    [case] = report.counterexamples
    assert (len(graph_of(case["where"]["T"])), case["confirmed"], report.exceptions) == (
        50,
        True,
        None,
    )


@pytest.mark.parametrize(
    ("number", "start", "where", "upper"),
    [
        ("f(T, 2)", 3, [SUBCUBIC], ("3/8", "1/2")),
        ("gamma_id(T)", 6, ["max_degree(T) <= 4"], ("5/7", "2/7")),
        ("gamma_old(T)", 5, ["max_degree(T) <= 4", "gamma_old(T) < inf"], ("6/7", "2/7")),
    ],
)
def test_the_best_bounds_of_a_number(number, start, where, upper):
    report = claim(number, f"T=trees({start}..)", where=where)
    assert report.verdict == "proved" and tuple(report.bounds["upper"].values()) == upper
    assert report.theorems[1]["piece"]["adds"] % int(upper[0][-1]) == 0


def test_a_side_that_is_infinite_is_not_settled():
    """Seo and Slater."""
    report = claim("gamma_old(T)", "T=trees(5..)")
    assert report.bounds == {"lower": {"slope": "1/2", "constant": "1"}, "upper": None}
    assert report.verdict == "undecided" and "no valid set" in report.reason


@pytest.mark.parametrize(
    ("statement", "sharp"),
    [
        ("leaves(T) <= order(T)", "never"),
        ("leaves(T) + supports(T) <= order(T) + order(T) - 3", "finitely often"),
        ("f(T, 1) >= ceil((order(T) + 1) / 3)", "infinitely often"),
        ("leaves(T) < order(T)", "infinitely often"),
    ],
)
def test_sharpness_and_the_extremal_trees(statement, sharp):
    report, swept = claim(statement, ALL, extremal=9), claim(statement, "T=trees(3..9)")
    assert (report.sharp, report.tight_count) == (sharp, swept.tight_count)


@pytest.mark.parametrize(
    ("statement", "where", "reason"),
    [
        ("girth(T) > 3", (), "girth(T) has no automaton"),
        ("leaves(T) * leaves(T) > 1", (), "leaves(T) * leaves(T) is not linear"),
        ("leaves(T) > 1 or order(T) > 1", (), "is no comparison"),
        ("gamma_id(T, inf) > 0", (), "needs a finite k"),
        ("psi(T, 1) > 0", (), "not given by distances"),
        ("floor((f(T, 1) - f(T, 2)) / 2) >= 0", (), "rounds a difference"),
        ("leaves(T) > 1", "radius(T) > 1", "radius(T) > 1 is no condition"),
        ("gamma_old(T) < gamma_old(T) + 1", "order(T) > 30", "compared with inf"),
        pytest.param("f(T, 7) > 0", (), "building the automaton", marks=slow),
    ],
)
def test_what_is_undecided_says_which_part(statement, where, reason):
    report = claim(statement, ALL, where=where, time_limit=3)
    assert report.verdict == "undecided" and reason in report.reason


def test_other_names_and_constants():
    """Bartha, Komjáthy and Raes."""
    e = "(1 if k % 3 == 1 else 0)"
    statement = f"f(T, k) >= ceil((3*order(T) + k**2 + k + {e}) / (k**2 + 4*k + 3 + {e}))"
    report = claim(statement, ["k=1..3", ALL])
    assert report.verdict == "proved" and [x["where"]["k"] for x in report.theorems] == [1, 2, 3]


def test_names_in_the_letters_of_a_paper():
    loops = ["ℓ=1", "𝒯=trees(3..)"]
    assert claim("f(𝒯, ℓ) >= (order(𝒯) + ℓ) / 3", loops).verdict == "proved"
    assert claim("f(𝒯, ℓ) >= (order(𝒯) + 2 * ℓ) / 3", loops).verdict == "fails"


def test_mistakes():
    assert run("claim", "order(T) > 1", "--for", ALL, "--where", "order(T) < 2").exit_code == 2
    assert run("claim", "order(T) > 1", "--for", "T=trees(3..9)", "--extremal", 5).exit_code == 2
    assert run("claim", "order(T) > 1", "--for", "T=trees(3.. by 2)").exit_code == 2


@pytest.mark.parametrize(
    ("guard", "start"), [("the checker", 3), ("an engine", 3), ("an engine", 12)]
)
def test_a_search_that_misses_a_failure_proves_nothing(monkeypatch, guard, start):
    monkeypatch.setattr(bounds.Search, "worst", -math.inf)
    if guard == "an engine":
        monkeypatch.setattr(deciding.certificates, "checked_line", lambda _: "")
    question, _ = Claim("f(T, 1) <= 3", ["T=3"]).prepared()
    with question.filter.pool() as pool, pytest.raises(UndecidedError, match=guard):
        deciding.OpenClass(ALL, {"T": start}).decide(question, pool, Decision())


@needs_geng
def test_a_bound_on_degrees_is_handed_to_gentreeg():
    """OEIS A000672 and A000055."""
    report = claim("leaves(T) > 1", "T=trees(16)", where=SUBCUBIC)
    assert (report.cases, report.left_out) == (2410, 19320 - 2410)


TERMS = [
    "order",
    "leaves",
    "supports",
    "strong_supports",
    "blocks",
    "domination",
    "total_domination",
    "independence",
]
OFF_BLOCK_GRAPHS = ["size", "cyclomatic", "matching"]
ON_TREES = ["exterior", "diameter", "dim", "edim", "mdim", "sdim", "ldim"]
CONDITIONS = [
    "max_degree(G) <= 3",
    "max_degree(G) > 2",
    "min_degree(G) == 1",
    "order(G) % 2 == 1 or order(G) > 5",
    "is_twin_free(G)",
    "not is_open_twin_free(G)",
    "not is_isomorphic(G, path(3))",
    "mine(G) < inf",
]


@cache
def small(name):
    return list(generate(f"{name}(1..{12 if name == 'trees' else 7})"))


def assert_agrees_with_a_sweep(name, seed):
    rng = random.Random(seed)
    words = TERMS + OFF_BLOCK_GRAPHS * (name != "block_graphs") + ON_TREES * (name == "trees")
    terms = [f"{word}(G)" for word in words] + ["with_degree(G, 2)", *["mine(G)"] * 8]
    rule = tables.random_rule(rng) if name == "trees" else tables.random_rule(rng, 1, ["vertices"])
    sides = [f"{rng.randint(1, 3)} * {term}" for term in rng.sample(terms, 2)]
    sides[1] = rng.choice(["{}", "{}", "floor({} / 2)", "2 * ceil({} / 3)"]).format(sides[1])
    statement = f"{sides[0]} {rng.choice(['<=', '<=', '<'])} {sides[1]} + {rng.randint(-1, 4)}"
    options = {
        "where": rng.sample(CONDITIONS, rng.randrange(2)),
        "define": {"mine": rule.definition()},
    }
    try:
        report = claim(statement, f"G={name}(1..)", **options, time_limit=20)
        swept = claim(statement, graphs=small(name), **options)
    except ValueError as error:
        assert "no case" in str(error)
        return
    if report.verdict == "undecided":
        assert "compared with inf" in report.reason, (statement, rule, report.reason)
        return
    orders = [len(graph_of(case["where"]["G"])) for case in report.counterexamples]
    assert all(case["confirmed"] for case in report.counterexamples)
    for case in report.counterexamples:
        graph = graph_of(case["where"]["G"])
        assert nx.is_connected(graph) and IS_MEMBER[name](graph)
        assert claim(statement, graphs=[graph], engine="sat", **options).verdict == "fails"
    within = [order for order in orders if order <= len(small(name)[-1])]
    assert within[:1] == [len(graph_of(x["where"]["G"])) for x in swept.counterexamples[:1]]
    assert report.exceptions is None or len(within) == swept.failed, (statement, rule)
    assert report.sharp != "never" or not swept.tight_count


@seeds(2, 16)
def test_a_random_statement_on_trees(seed):
    assert_agrees_with_a_sweep("trees", seed)


@pytest.mark.parametrize("name", ["unicyclic", "cacti", "block_graphs", "maximal_outerplanar"])
@slow
@seeds(1, 4)
def test_a_random_statement_beyond_trees(name, seed):
    assert_agrees_with_a_sweep(name, seed)


@slow
@seeds(3, 8)
def test_a_random_statement_on_outerplanar_graphs(seed):
    assert_agrees_with_a_sweep("outerplanar", seed)


@pytest.mark.parametrize(
    ("statement", "name", "reason"),
    [
        ("f(G, 2) > 0", "cacti", "k = 1"),
        ("edim(G, 1) >= 0", "block_graphs", "edges as items"),
        ("size(G) >= 0", "block_graphs", "size(G)"),
        ("diameter(G) >= 0", "outerplanar", "diameter(G)"),
    ],
)
def test_what_is_undecided_beyond_trees(statement, name, reason):
    report = claim(statement, f"G={name}(3..)")
    assert report.verdict == "undecided" and reason in report.reason


@pytest.mark.parametrize(
    ("statement", "start"),
    [
        ("f(T, 1) <= order(T) + leaves(T) - 3", 1),
        ("3 * f(T, 1) + domination(T) <= 4 * order(T) - 6", 2),
    ],
)
def test_exceptions_that_a_low_cut_would_make_seem_endless(statement, start):
    report, swept = (
        claim(statement, f"T=trees({start}..)"),
        claim(statement, f"T=trees({start}..9)"),
    )
    orders = [len(graph_of(case["where"]["T"])) for case in swept.counterexamples]
    assert [len(graph_of(code)) for code in report.exceptions] == orders


def test_endless_exceptions_are_told_from_those_that_are_not_settled():
    """Each star fails the first, and has no valid set in the second. Five trees fail the third."""
    for statement in "f(T, 1) <= order(T) / 2", "gamma_old(T) <= order(T)":
        assert claim(statement, ALL).pattern == "infinitely many graphs"
    said = run("claim", "diameter(T) >= 4", "--for", ALL, "--where", SUBCUBIC).stdout
    assert "fails for just 5 graphs" in said or "its exceptions are not listed" in said


def test_a_steep_number_under_a_floor():
    lower = claim("floor(9 * order(T) / 2)", ALL).bounds["lower"]
    assert lower == {"slope": "9/2", "constant": "-1/2"}


@pytest.mark.parametrize(
    ("statement", "where"),
    [
        ("11 * f(T, k) + domination(T) <= 12 * order(T)", ()),
        ("k >= 1 and (k == 1) * f(T, k) <= order(T)", "dim(T) < inf and order(T) <= 70"),
    ],
)
def test_plain_truths_in_odd_forms_are_proved(statement, where):
    assert claim(statement, ["k=1", ALL], where=where).verdict == "proved"
