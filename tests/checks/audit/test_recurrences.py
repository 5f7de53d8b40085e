"""Proofs and refutations of tree algorithms that are given as rules."""

import math
import random
import subprocess
import sys
from functools import cache

import networkx as nx
import pytest

from benchmarks import recurrences
from instances.tree_rules import Locating
from tests.proofs.all_n.test_random_cells import seeds
from tests.support import ROOT, run, run_json, true_value
from truncdim_verify.checks.audit import campaign, proof
from truncdim_verify.checks.audit.recurrences import tabulated
from truncdim_verify.checks.audit.score import Score
from truncdim_verify.solvers.trees.midpoint.recurrence import Recurrence

slow = pytest.mark.slow
SHIPPED, F_1 = ROOT / "instances" / "tree_rules.py", ("--dominating", "-k", 1)
LISTED = """
class Rules:
    def __init__(self, k): pass
    def start(self): return {first}
    def attach(self, parent, child): return {moves}.get((parent, child), [])
    def accepts(self, state): return state in {accepted}
"""
OTHERS = """
from instances.tree_rules import Locating, State

class Everything:
    def __init__(self, k): pass
    def start(self): return [("sensor", 1)]
    def attach(self, parent, child): return [("sensor", 0)]
    def accepts(self, state): return True

class Counting(Locating):
    def start(self): return [((state, 0), cost) for state, cost in super().start()]
    def attach(self, parent, child):
        return [((x, parent[1] + 1), cost) for x, cost in Locating(1).attach(parent[0], child[0])]
    def accepts(self, state): return Locating(1).accepts(state[0])

class Unpaired(Locating):
    def start(self): return [State(True)]
"""


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "instances").symlink_to(ROOT / "instances")
    (tmp_path / "others.py").write_text(OTHERS)


@cache
def ordered_trees(order):
    """Each is the tuple of its children."""
    splits = ((a, order - a) for a in range(1, order))
    joined = [(*x, y) for a, b in splits for x in ordered_trees(a) for y in ordered_trees(b)]
    return joined or [()]


def graph_of(tree):
    graph, waiting = nx.empty_graph(1), [(0, tree)]
    for vertex, children in waiting:
        for child in children:
            waiting.append((len(graph), child))
            graph.add_edge(vertex, len(graph))
    return graph


def tree_of(graph, vertex=0, parent=None):
    return tuple(tree_of(graph, v, vertex) for v in sorted(graph[vertex]) if v != parent)


@cache
def optimum(tree):
    return true_value(graph_of(tree), 1, dominating=True)


def answer(rules, tree):
    def table(tree):
        if not tree:
            return rules.start()
        best = {}
        for (a, x), (b, y) in ((a, b) for b in table(tree[-1]) for a in table(tree[:-1])):
            for state, cost in rules.attach(a, b):
                best[state] = min(best.get(state, math.inf), x + y + cost)
        return list(best.items())

    table = cache(table)
    return min((cost for state, cost in table(tree) if rules.accepts(state)), default=math.inf)


@seeds(1, 8)
def test_random_rules_against_every_ordered_tree(seed, tmp_path):
    rng = random.Random(seed)
    rules = recurrences.mutated(tabulated([Locating(1), Recurrence(1, True)][seed % 2]), rng)
    tolerance = rng.choice([0, 0, 1])
    listed = {"first": rules.first, "moves": rules.moves, "accepted": sorted(rules.accepted)}
    (tmp_path / "r.py").write_text(LISTED.format(**listed))
    wrong = [
        order
        for order in range(1, 10)
        if any(abs(answer(rules, x) - optimum(x)) > tolerance for x in ordered_trees(order))
    ]
    options = "--rules", "r.py:Rules", *F_1, "--tolerance", tolerance, "--trees", 1
    code = run("audit", *options).exit_code
    [report] = run_json("audit", *options, code=code)
    assert (code, report["proved"]) in [(0, [1]), (1, [])] and not (wrong and code == 0)
    for finding in report["findings"]:
        graph = nx.empty_graph(finding["vertices"])
        graph.add_edges_from(finding["edges"])
        assert abs(answer(rules, tree_of(graph)) - optimum(tree_of(graph))) > tolerance
    orders = [finding["vertices"] for finding in report["findings"]]
    assert [order for order in sorted(orders)[:1] if order < 10] == wrong[:1]


def test_a_proof_has_a_certificate_that_holds_the_rules(tmp_path):
    [report] = run_json("audit", "--rules", f"{SHIPPED}:Locating", *F_1, "--out", tmp_path)
    assert report["proved"] == [1] and not report["findings"]
    path = tmp_path / "theorem.cert"
    alone = [sys.executable, "-I", "-S", tmp_path / "checker.py", path]
    assert "rules(G) == dim(G, 1, dominating=True)" in subprocess.check_output(alone, text=True)
    path.write_text(path.read_text().replace('"start":[[0,1]', '"start":[[0,2]'))
    assert subprocess.run(alone, capture_output=True).returncode == 1


@pytest.mark.parametrize("name", ["Identifying", "OpenLocating", "LocatingTotal"])
@slow
def test_textbook_recurrences_for_codes(name, tmp_path):
    code = f"import sys\nsys.path.append({str(ROOT)!r})\nfrom benchmarks.recurrences import *\n"
    (tmp_path / "r.py").write_text(f"{code}class Rules({name}):\n    def __init__(self, k): pass")
    parameter = {"I": "identifying", "O": "open", "L": "total"}[name[0]]
    [report] = run_json("audit", "--rules", "r.py:Rules", "--parameter", parameter)
    assert report["proved"] == [1]


@pytest.mark.slow
def test_a_guarantee_is_proved_only_if_it_is_true():
    """All n vertices are fewer than 3 times Slater's (n + 1)/3, and that is attained."""
    options = "audit", "--rules", "others.py:Everything", *F_1
    assert run_json(*options, "--ratio", 3)[0]["proved"] == [1]
    [report] = run_json(*options, "--ratio", "5/2", code=1)
    assert [x["vertices"] for x in report["findings"]] == [8]
    assert (report["worst"]["got"], report["worst"]["expected"]) == (8, 3)


@pytest.mark.slow
def test_endless_states_are_undecided():
    options = "--rules", "others.py:Counting", *F_1, "--trees", 5, "--time-limit", 3
    [report] = run_json("audit", *options, code=3)
    assert report["proved"] == [] and "states" in report["undecided"]["1"]
    assert report["cases"] and not report["findings"]


def test_rules_of_the_wrong_form_are_named():
    result = run("audit", "--rules", "others.py:Unpaired", *F_1, "--trees", 2)
    assert result.exit_code and "pairs of a hashable state" in result.stdout + result.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "most"),
    [
        ("dp", 2),
        ("paper-dp --dominating", 2),
        pytest.param("dp", 3, marks=slow),
        pytest.param("dp --dominating", 3, marks=slow),
        pytest.param("paper-dp --dominating", 3, marks=slow),
    ],
)
def test_our_algorithms_are_proved(options, most):
    arguments = "--engine", *options.split(), "--prove", "-k", f"1..{most}", "--trees", 4
    assert run_json("audit", *arguments)[0]["proved"] == list(range(1, most + 1))


def test_a_proof_that_a_case_contradicts_is_withdrawn():
    score = Score()
    score.wrong_ranges.add(1)
    withdrawn = campaign._borne_out(proof.Proof(1, "a line"), score, first=False)
    assert not withdrawn.line and withdrawn.reason
    assert campaign._borne_out(proof.Proof(2, trees=((1, ()),)), score, first=False).reason


def test_a_counterexample_counts_though_it_is_outside_the_class():
    options = "--rules", f"{SHIPPED}:Forgetful", *F_1, "--class", "trees(2..3)"
    [report] = run_json("audit", *options, code=1)
    assert [x["vertices"] for x in report["findings"]] == [4] and not report["undecided"]


@slow
@pytest.mark.parametrize(
    ("slip", "k", "order"),
    [
        ("marked-leaf", 2, 4),
        ("parent-unreached", 1, 3),
        ("e1-condition", 2, 5),
        ("d-to-e", 1, 4),
        ("e1-condition", 1, None),
        ("e2-condition", 2, None),
    ],
)
def test_a_slip_is_refuted_or_harmless(slip, k, order):
    """The orders are those that brute force gives in docs/errata.md."""
    options = "--slip", slip, "--prove", "--dominating", "-k", k, "--trees", 1
    [report] = run_json("audit", *options, code=int(bool(order)))
    assert [x["vertices"] for x in report["findings"]] == [order] * bool(order)
    assert report["proved"] == [k] * (not order)
