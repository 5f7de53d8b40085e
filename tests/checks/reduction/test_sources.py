"""Gadgets from each source, right and wrong, with their lemmas and their files."""

import json
import random
import subprocess
import time
from itertools import combinations, islice, product
from pathlib import Path

import networkx as nx
import pytest

from instances import sat_gadgets
from tests.support import COMMAND, ROOT, is_valid, random_graph, random_tree, run, run_json
from truncdim_verify import InputError
from truncdim_verify.checks.reduction import paper as claims
from truncdim_verify.checks.reduction.sources import SOURCES
from truncdim_verify.checks.reduction.sources.source import Solving
from truncdim_verify.checks.reduction.sweeping import BATCH_INSTANCES
from truncdim_verify.reduction import (
    AtLeast,
    Formula,
    Instance,
    Target,
    check_reduction,
    source_instances,
    sweep,
)
from truncdim_verify.running.engines import Limits

SAT, COVERS = (ROOT / "instances" / f"{name}_gadgets.py" for name in ("sat", "cover"))
FROM_SAT = "reduce", "--source", "sat", "--gadget"


@pytest.fixture(autouse=True)
def in_scratch_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def is_satisfiable(variables, clauses):
    assignments = product(*((v, -v) for v in range(1, variables + 1)))
    return any(all(set(clause) & set(true) for clause in clauses) for true in assignments)


def fewest(items, is_enough):
    sizes = range(len(items) + 1)
    return next(size for size in sizes if any(map(is_enough, combinations(items, size))))


BY_DEFINITION = {
    "sat": lambda f: is_satisfiable(f.variables, f.clauses),
    "vertex-cover": lambda i: fewest(i.graph, lambda c: all({*e} & {*c} for e in i.graph.edges)),
    "dominating-set": lambda i: fewest(i.graph, lambda c: nx.is_dominating_set(i.graph, c)),
    "set-cover": lambda i: fewest(i.sets, lambda c: set().union(*c) == set(i.elements)),
}


@pytest.mark.parametrize("name", BY_DEFINITION)
def test_a_source_solves_writes_and_shrinks_its_instances(name):
    source, answers = SOURCES[name], set()
    with Limits().pool(1) as pool:
        for instance in source_instances(name, random=12):
            solved = Solving(pool, source, instance, Limits()).result()
            assert (solved.value, solved.engines) == (BY_DEFINITION[name](instance), ("ilp", "sat"))
            answers.add(solved.value)
            Path(f"i{source.suffix}").write_text(instance.to_text())
            assert list(source_instances(name, f"i{source.suffix}")) == [instance]
            while smaller := list(instance.smaller()):
                instance = smaller[-1]
    assert len(answers) > 1


@pytest.mark.slow
def test_the_textbook_gadget_holds_on_all_formulas_of_three_variables():
    result = run(*FROM_SAT, f"{SAT}:three_sat", "--all", 3, "--engine", "sat")
    assert result.exit_code == 0 and "254 satisfiable, 1 unsatisfiable" in result.stdout
    assert "2r" not in result.output and "warning" not in result.stderr


@pytest.mark.slow
def test_a_random_sweep_meets_both_answers_or_warns():
    records = run_json(*FROM_SAT, f"{SAT}:three_sat", "--random", 4)
    assert {record["satisfiable"] for record in records} == {True, False}
    assert all(record["finished"]["dim_k"] == ["sat", "sat-plain"] for record in records)
    result = run(*FROM_SAT, f"{SAT}:loses_a_literal", "--random", 2, "--max-size", 2)
    assert result.exit_code == 0 and "only one answer" in result.stderr


def test_a_subtly_wrong_gadget_is_shrunk_until_no_clause_can_go():
    found = sweep(
        source_instances("sat", random=8), gadget=f"{SAT}:loses_a_literal", engines=["sat"]
    )
    formula = next(report for report in found if report.failed).shrunk.instance

    def is_misjudged(clauses):
        return not is_satisfiable(formula.variables, [clause[:2] for clause in clauses])

    assert is_satisfiable(formula.variables, formula.clauses) and is_misjudged(formula.clauses)
    assert not any(map(is_misjudged, combinations(formula.clauses, len(formula.clauses) - 1)))


def test_shrinking_tells_apart_formulas_that_python_hashes_alike():
    def gadget(formula):
        return Target(nx.path_graph(2), 1, dim_k=1 + any(-1 in c for c in formula.clauses))

    report = check_reduction(Formula(4, [(-1, 3, 4), (-2, 3, 4)]), gadget=gadget)
    assert len(report.shrunk.instance.clauses) == 1


def test_a_bad_graph_does_not_hide_the_others():
    options = (
        "reduce",
        "-",
        "--source",
        "dominating-set",
        "--gadget",
        f"{COVERS}:dominating_set_open",
    )
    assert run_json(*options, stdin="A_\nC!!\n", code=2)[0]["claims"][0]["status"] == "fails"


def test_a_false_lemma_comes_with_a_set_and_a_picture():
    [record] = run_json(*FROM_SAT, f"{SAT}:false_lemma", "-", stdin="p cnf 3 1\n1 2 3 0", code=1)
    [lemma] = [claim for claim in record["claims"] if claim["status"] == "fails"]
    graph = sat_gadgets.three_sat(Formula(3, [(1, 2, 3)], True)).graph
    assert is_valid(graph, None, lemma["set"], False) and not {*lemma["set"]} & {*lemma["part"]}
    assert "the lemma's part" in Path(record["picture"]).read_text()


@pytest.mark.parametrize("make", [random_tree, random_graph])
def test_lemmas_against_the_definition(make):
    rng = random.Random(1)
    graph, lemmas, expected = make(8, rng), [], []
    for dominating in False, True:
        sets = (s for size in range(9) for s in combinations(graph, size))
        valid = [set(s) for s in sets if is_valid(graph, 2, s, dominating)]
        for part in (rng.sample(range(8), rng.randint(1, 7)) for _ in range(12)):
            least = min(len(s.intersection(part)) for s in valid)
            lemmas += [AtLeast(least + extra, part, dominating) for extra in (0, 1)]
            expected += ["holds", "fails"]
    report = check_reduction(Formula(1, [(1,)]), gadget=lambda _: Target(graph, 2, lemmas=lemmas))
    assert [claim.status for claim in report.claims] == expected


def test_the_papers_lemmas_hold_and_are_sharp(monkeypatch):
    instance = Instance([(1, 3, 5), (1, 3, 6), (1, 4, 5), (2, 3, 5), (2, 4, 6)])
    details = {claim.name: claim.detail for claim in check_reduction(instance).claims}
    assert (details["subtree-lemma"], details["overlap-lemma"]) == (
        "tested on 5 subtrees",
        "tested on 9 pairs",
    )
    lemma = claims.Lemma
    monkeypatch.setattr(
        claims, "Lemma", lambda a, b, count, *c, **d: lemma(a, b, count + 1, *c, **d)
    )
    assert [c.name for c in check_reduction(instance).failed] == ["subtree-lemma", "overlap-lemma"]


@pytest.mark.parametrize(
    ("source", "right", "wrong", "text", "shrunk"),
    [
        ("vertex-cover", "vertex_cover", "vertex_cover_one_end", "1 2\n2 3\n2 4\n", 3),
        ("dominating-set", "dominating_set", "dominating_set_open", "1 2\n2 3\n", 2),
        ("set-cover", "set_cover", "set_cover_without_last", "1 2\n3\n", 1),
    ],
)
@pytest.mark.slow
def test_the_other_sources(source, right, wrong, text, shrunk):
    options = "reduce", "--source", source, "--max-size", 2, "--gadget"
    assert len({r["optimum"] for r in run_json(*options, f"{COVERS}:{right}", "--all", 3)}) > 1
    small = run_json(*options, f"{COVERS}:{wrong}", "-", stdin=text, code=1)[0]["shrunk"]
    assert (small["graph"]["vertices"] if "graph" in small else len(small["sets"])) == shrunk


@pytest.mark.slow
def test_a_killed_sweep_resumes_to_the_same_records():
    # Five batches are run ahead of the first, so the kill must have many more before it.
    cases = "--random", str(12 * BATCH_INSTANCES), "--side", "3"
    options = *FROM_SAT, f"{SAT}:loses_a_literal", *cases, "--engine", "sat"
    unbroken = run_json(*options, code=1)
    journal = Path("j/journal.jsonl")
    with subprocess.Popen([*COMMAND, *options, "--journal", "j", "--jobs", "1"]) as campaign:
        while not journal.exists() or journal.read_text().count("\n") < 3:
            assert campaign.poll() is None
            time.sleep(0.01)
        campaign.kill()
    assert '"finished": true' not in journal.read_text()
    resumed = run(*options, "--journal", "j", "--json")
    assert list(map(json.loads, resumed.stdout.splitlines())) == unbroken
    assert "resumed from" in resumed.stderr


@pytest.mark.parametrize(
    "text",
    [
        "c a comment\np cnf 3 2\n1 -2\n3 0 -1\nc another\n2 0\n",
        "c SATLIB\r\np cnf 3  2 \r\n 1 -2 3 0\r\n-1 2 0\r\n%\r\n0\r\n\r\n",
    ],
)
def test_formulas_as_users_write_them(text):
    Path("f.cnf").write_text(text)
    assert list(source_instances("sat", "f.cnf")) == [Formula(3, [(1, -2, 3), (-1, 2)])]


@pytest.mark.parametrize(
    "text",
    ["1 2\n2 3 4\n", "# sets\n1,2,\n2,3,4\n", "A = {1, 2}\nB: [2, 3, 4],\n", "[[1, 2], [2, 3, 4]]"],
)
def test_sets_as_users_write_them(text):
    Path("s.txt").write_text(text)
    assert next(source_instances("set-cover", "s.txt")).sets == ({1, 2}, {2, 3, 4})


@pytest.mark.parametrize(
    ("source", "text", "line", "cause"),
    [
        ("sat", "1 2 3 0\n", 1, "p cnf"),
        ("sat", "p cnf 2 1\n1 3 0\n", 2, "outside"),
        ("sat", "p cnf 2 2\n1 2 0\n", 1, "2 clauses are declared"),
        ("sat", "p cnf 2 2\n1 2 0\n-1", 3, "cut off"),
        ("sat", "p cnf 2 2\n1 x 0\n", 2, "'x'"),
        ("sat", "p cnf 2 0\n", 1, "no clause"),
        ("set-cover", "3 2\n1 2\n2 3\n", 1, "--header"),
        ("set-cover", "My sets\n1 2\n2 3\n", 1, "--header"),
        ("set-cover", "U = {1,2,3}\nS1 = {1,2}\nS2 = {3}\n", 1, "U may not be"),
        ("set-cover", "S1 = {1,2}\nS2 = {3}\nbudget = 2\n", 3, "budget may not be"),
        ("set-cover", "S1 1 2\nS2 3 4\n", 1, "the set's name"),
        ("set-cover", "set,a,b\nS1,1,2\nS2,3,4\n", 2, "the set's name"),
        ("set-cover", "Rome,Oslo\nNew York,Oslo\n", 2, "quote a name"),
        ("set-cover", "{1, ..., 4}\n", 1, "a range"),
        ("set-cover", "1 0 1\n0 1 1\n", 1, "matrix"),
        ("set-cover", "1 2\n2.0 3\n", 2, "one element or two"),
        ("set-cover", "{1, 2}, {3}\n", 1, "one set"),
        ("set-cover", "p hs 3 2\n1 2\n3\n", 1, "another format"),
        ("set-cover", "1\n{}\n", 2, "empty"),
    ],
)
def test_files_that_are_refused(source, text, line, cause):
    Path("bad.txt").write_text(text)
    with pytest.raises(InputError, match=f"bad.txt, line {line}: .*{cause}"):
        list(islice(source_instances(source, "bad.txt"), 1))
