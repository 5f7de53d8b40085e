"""A user's parameter in each command, the six further built-in ones, and mistakes."""

import json
import math
import shutil
import subprocess
import sys
from itertools import combinations, permutations

import networkx as nx
import pytest

import truncdim_verify as tv
from tests.support import ROOT, run, run_json, run_process, small_graphs
from truncdim_verify.definition import IndexedGraph, Parameter, Problem, Progress, infeasibility
from truncdim_verify.errors import InfeasibleError
from truncdim_verify.parameters import ByDistances, ByRows, ByTest
from truncdim_verify.reduction import Target, VertexCover, check_reduction
from truncdim_verify.solvers import brute

MINE = ROOT / "instances" / "my_parameters.py"
SELF_ID = ByDistances(tells=lambda a, b, k: a <= k < b, k=1)


def is_valid(name, graph, S):
    """From the papers' own words, at the default range."""
    near = {v: S & {v, *graph[v]} for v in graph}
    to = dict(nx.all_pairs_shortest_path_length(graph))
    pairs, dominates = list(permutations(graph, 2)), all(near.values())
    return {
        "total-identifying": lambda: (
            all(near[u] != near[v] for u, v in pairs) and all(S & {*graph[v]} for v in graph)
        ),
        "self-identifying": lambda: all(near[u] - near[v] for u, v in pairs),
        "solid": lambda: dominates and all(near[u] - near[v] for u, v in pairs if not S & {u, v}),
        "local-identifying": lambda: dominates and all(near[u] != near[v] for u, v in graph.edges),
        "doubly": lambda: all(len({to[u][s] - to[v][s] for s in S}) > 1 for u, v in pairs),
        "multiset": lambda: all(
            sorted(to[u][s] for s in S) != sorted(to[v][s] for s in S) for u, v in pairs
        ),
    }[name]()


@pytest.mark.parametrize(
    "name",
    ["total-identifying", "self-identifying", "solid", "local-identifying", "doubly", "multiset"],
)
def test_the_further_built_in_parameters(name):
    for graph in (g for n in range(1, 6) for g in small_graphs(n) if nx.is_connected(g)):
        sets = (S for size in range(len(graph) + 1) for S in combinations(graph, size))
        expected = next((len(S) for S in sets if is_valid(name, graph, set(S))), math.inf)
        problem = Problem.of(IndexedGraph.from_networkx(graph), None, Parameter(name))
        try:
            found = (
                math.inf if infeasibility(problem) else brute.solve(problem, Progress()).lower_bound
            )
        except InfeasibleError:
            found = math.inf
        assert found == expected, graph.edges


def test_a_copy_of_local_is_not_taken_for_resolving():
    local = ByDistances(lambda a, b, k: a != b, pairs="adjacent")
    for engine in "branch", "brute":
        assert tv.solve(nx.cycle_graph(6), parameter=local, engine=engine).size == 1
    assert tv.claim("mine(cycle(6)) == 2", define={"mine": local}).verdict == "fails"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "size", "flaw"),
    [
        ("self_id", 7, "no sensor tells"),
        ("cover", 4, "no sensor is in the row {"),
        ("independent_domination", 3, "it fails the test"),
    ],
)
def test_each_command(tmp_path, name, size, flaw):
    """On a cycle, only v − 1 tells v from v + 1. The other two are ⌈n/2⌉ and ⌈n/3⌉."""
    asked, is_test = ("cycle(7)", "--parameter", f"{MINE}:{name}"), name.startswith("independent")
    [found] = run_json("solve", *asked, "--all")
    assert (found["size"], found["complete"], found["parameter"]) == (size, True, asked[2])
    assert run("check", *asked, "--set", ",".join(found["set"])).exit_code == 0
    assert flaw in run("check", *asked, "--set", "0,1").stdout
    assert run_json("verify", *asked, code=3 * is_test)[0]["size"] == size
    assert run("draw", *asked, "--set", "0,1", "-o", tmp_path / "a.svg").exit_code in (0, 1)
    assert (tmp_path / "a.svg").exists()
    assert run("export", *asked, "--to", "opb", "-o", tmp_path / "a.opb").exit_code == 2 * is_test
    assert run("certify", *asked, "-o", tmp_path / "a.cert").exit_code == 2 * is_test
    assert is_test or run("check-certificate", tmp_path / "a.cert", *asked[1:]).exit_code == 0
    report = tv.claim(f"{name}(cycle(7)) < {size}", define=MINE, out=tmp_path)
    assert (report.verdict, report.counterexamples[0]["confirmed"]) == ("fails", not is_test)


def test_no_valid_set_under_a_test_or_rows():
    assert tv.solve(nx.complete_graph(3), parameter="multiset").status == "infeasible"
    assert tv.verify(nx.path_graph(3), parameter=ByRows(lambda g, k: [[]])).verdict == "infeasible"
    assert tv.claim("msdim(star(n)) == (1 if n < 3 else inf)", "n=1..4").verdict == "holds"


def test_a_search_that_is_cut_short_offers_no_set():
    arguments = "solve", "complete(40)", "--parameter", "multiset", "--time-limit", 0.5
    [found] = run_json(*arguments, code=3)
    assert (found["status"], found["size"], found["set"]) == ("bounded", None, None)


def test_an_engine_refuses_what_it_does_not_understand():
    for name, engine in ("doubly", "branch"), ("multiset", "sat"), ("doubly", "dp"):
        assert run("solve", "path(4)", "--parameter", name, "--engine", engine).exit_code == 2


def test_a_certificate_holds_the_table(tmp_path):
    path, graph = tmp_path / "a.cert", nx.path_graph(9)
    solid = tv.certify(graph, None, path, parameter="solid")
    assert json.loads(path.read_text().split("\n")[0])["version"] == 4
    assert "each vertex has a sensor at a distance in {0, 1}" in solid.meaning
    assert tv.check_certificate(path, parameter="solid")
    assert not tv.check_certificate(path, parameter=SELF_ID)
    for name in "local-identifying", "identifying":
        (other := tmp_path / "other.cert").write_text(path.read_text().replace("solid", name))
        assert not tv.check_certificate(other)
    tv.certify(nx.cycle_graph(8), None, path, parameter=SELF_ID)
    assert tv.check_certificate(path, parameter="self-identifying")
    assert not tv.check_certificate(path, k=1)
    assert "taken on trust" in str(tv.certify(graph, None, path, parameter="doubly"))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"tells": ["001", "001", "001"]}, "out of its range"),
        ({"reaches": "111"}, "out of its range"),
        ({"tells": ["001", "001"]}, "square"),
        ({"tells": ["0001", "0001", "0001", "0000"]}, "does not fit k"),
        ({"items": "faces"}, "items"),
        ({"adjacent": 0}, "keys"),
    ],
)
def test_a_table_that_means_nothing_is_rejected(tmp_path, change, cause):
    tv.certify(nx.cycle_graph(8), None, path := tmp_path / "a.cert", parameter="self-identifying")
    heading, _, steps = path.read_text().partition("\n")
    (record := json.loads(heading))["table"].update(change)
    path.write_text(f"{json.dumps(record)}\n{steps}")
    assert cause in tv.check_certificate(path).reason


def test_a_table_must_have_each_distance_that_occurs(tmp_path):
    tv.certify(
        nx.path_graph(6),
        4,
        path := tmp_path / "a.cert",
        parameter=ByDistances(lambda a, b, k: a != b),
    )
    heading, _, steps = path.read_text().partition("\n")
    (record := json.loads(heading))["table"]["tells"] = ["011", "101", "110"]
    path.write_text(f"{json.dumps(record)}\n{steps}")
    assert "lacks a distance" in tv.check_certificate(path).reason


@pytest.mark.slow
@pytest.mark.parametrize("name", ["gamma_sid", "self_id"])
def test_a_formula_for_all_n(tmp_path, name):
    report = tv.claim(f"{name}(cycle(n))", "n=7..", define=MINE, out=tmp_path)
    assert report.verdict == "proved"
    assert tv.claim(report.theorems[0]["formula"], "n=7..12", define=MINE).verdict == "holds"
    alone = [sys.executable, "-I", tmp_path / "checker.py", tmp_path / "theorem.cert"]
    assert "form a pair in {0, 1} × {beyond k}" in subprocess.check_output(alone, text=True)


@pytest.mark.slow
@pytest.mark.parametrize("name", ["total_id", "cover", "independent_domination"])
def test_an_audit_finds_and_replays(tmp_path, name):
    (subject := tmp_path / "all.py").write_text("def solve(graph, k):\n    return len(graph)\n")
    options = "audit", "--function", f"{subject}:solve", "--out", tmp_path
    own = "--parameter", f"{MINE}:{name}"
    [report] = run_json(*options, *own, "--trees", 5, "-k", 1, "--min-vertices", 3, code=1)
    [finding] = report["findings"]
    assert finding["verdict"] == "too-large" and own[1] in finding["replay"]
    assert run(*options, *own, "--replay", finding["file"]).exit_code == 1
    assert "give --parameter" in run(*options, "--replay", finding["file"]).stderr


def test_a_reduction_to_a_parameter_of_ones_own():
    def same_graph(instance):
        cover = ByRows(lambda graph, k: graph.edges)
        return Target(nx.cycle_graph(5), 1, dim_k=3, parameter=cover)

    report = check_reduction(VertexCover.of(nx.cycle_graph(5)), gadget=same_graph)
    assert report.finished and not report.failed and report.dim_k == 3


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("ByDistances(lambda a, b, k: 1 / a > 0)", "line 2: the definition raised: ZeroDivision"),
        ("ByDistances(lambda a, b: a != b)", "line 2: tells is called as tells(a, b, k)"),
        ("ByDistances(lambda a, b, k: a - b)", "must return True or False"),
        ("ByDistances(lambda a, b, k: a >= b)", "both out of its range"),
        ("ByDistances(reaches=lambda d, k: True)", "out of the range"),
        ("ByDistances()", "line 2: ByDistances needs tells or reaches"),
        ("ByDistances(abs, items='faces')", "line 2: items is"),
        ("ByDistances(abs, k=0)", "line 2: k must be"),
        ("ByRows(lambda graph, k: [[9]])", "no set of the vertices"),
        ("ByTest(lambda graph, sensors, k: None)", "must return True or False"),
        ("ByTest(lambda graph, sensors, k: graph.add_node(9))", "line 2"),
        ("lambda a, b, k: a != b", "not ByDistances"),
        ("(", "line 2"),
    ],
)
def test_a_mistake_in_a_definition(tmp_path, text, cause):
    (path := tmp_path / "mine.py").write_text(
        f"from truncdim_verify.parameters import *\np = {text}\n"
    )
    result = run("solve", "path(3)", "--parameter", f"{path}:p")
    assert result.exit_code == 2 and "mine.py" in result.stderr and cause in result.stderr


def hang(*_):
    while True:
        pass


def test_a_definition_runs_under_the_limits():
    assert tv.solve(nx.path_graph(3), parameter=ByTest(hang), time_limit=0.2).status == "bounded"
    with pytest.raises(tv.UndecidedError, match="time limit"):
        tv.solve(nx.path_graph(3), parameter=ByDistances(hang), time_limit=0.5)


@pytest.mark.slow
def test_the_recipe_for_a_built_in_parameter(tmp_path):
    """One more line in `BUILT_IN`, in a copy of the package, serves engines, claims and proofs."""
    ignored = shutil.ignore_patterns("*.nbi", "*.nbc")
    shutil.copytree(ROOT / "truncdim_verify", tmp_path / "truncdim_verify", ignore=ignored)
    path = tmp_path / "truncdim_verify" / "definition" / "built_in.py"
    line = '("copy", "cdim", "copied", ByDistances(_differ, pairs="adjacent")),\n'
    path.write_text(path.read_text().replace('("doubly",', f'{line}("doubly",'))
    verified = run_process("verify", "cycle(6)", "--parameter", "copy", "--claim", 1, cwd=tmp_path)
    proved = run_process(
        "claim", "cdim(cycle(n), 1) == ldim(cycle(n), 1)", "--for", "n=3..", cwd=tmp_path
    )
    assert (verified.returncode, proved.returncode) == (0, 0), verified.stderr + proved.stderr


def test_a_reduction_to_a_parameter_given_by_a_test():
    """A path is the one graph whose multiset dimension is 1 (Simanjuntak et al., 2017)."""

    def gadget(_):
        return Target(nx.path_graph(4), math.inf, dim_k=1, parameter="multiset")

    report = check_reduction(VertexCover.of(nx.path_graph(2)), gadget=gadget)
    assert report.dim_k == 1 and not report.failed


def test_nothing_is_drawn_if_no_set_passes_the_test(tmp_path):
    options = "--parameter", "multiset", "-o", tmp_path / "d.svg"
    [record] = run_json("draw", "complete(3)", *options, code=1)
    assert record["status"] == "infeasible" and not (tmp_path / "d.svg").exists()


ENDLESS = """
import time
from truncdim_verify.parameters import ByDistances
from truncdim_verify.reduction import Target

endless = ByDistances(tells=lambda a, b, k: time.sleep(600), k=1)

def gadget(instance):
    return Target(instance.graph, 1, dim_k=1, parameter="p.py:endless")
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    [
        "audit --engine sat --parameter p.py:endless --trees 2 -k 1",
        "reduce --source dominating-set path(3) --gadget p.py:gadget",
    ],
)
def test_a_definition_that_never_returns_is_stopped(command, tmp_path):
    (tmp_path / "p.py").write_text(ENDLESS)
    finished = run_process(*command.split(), "--time-limit", 1, cwd=tmp_path)
    assert finished.returncode == 3 and "time limit" in finished.stdout + finished.stderr


@pytest.mark.parametrize("define", [{"mine": len}, {"dim": SELF_ID}])
def test_a_claim_refuses_what_is_no_definition_or_has_a_taken_name(define):
    with pytest.raises(tv.InputError, match=next(iter(define))):
        tv.claim("order(path(2)) == 2", define=define)


def test_a_starred_name_keeps_its_meaning_after_it_is_built_in(tmp_path):
    (tmp_path / "library.py").write_text("def blocks(G):\n    return 99\n")
    (tmp_path / "mine.py").write_text("from library import *\n")
    assert tv.claim("blocks(path(3)) == 99", define=tmp_path / "mine.py").verdict == "holds"
