import pytest

from tests.checks.audit.mutants import FAULTS, write_copy
from tests.support import ROOT, run, run_json, value
from truncdim_verify.checks.errata import ERRATA, Kind, examine
from truncdim_verify.definition import Progress
from truncdim_verify.running.workers.user_code import _named
from truncdim_verify.solvers.trees import paper
from truncdim_verify.testing import load_corpus

CORPUS = {entry.name: entry for entry in load_corpus()}


@pytest.mark.slow
def test_both_oracles_confirm_the_record():
    cases = len(load_corpus(ROOT / "instances" / "corpus.txt"))
    assert run_json("corpus") == [{"cases": cases, "wrong": []}] and cases > len(CORPUS) > 300


def test_the_tree_algorithm_confirms_it_too():
    for entry in (entry for entry in CORPUS.values() if entry.is_tree):
        found = [value("dp", entry.graph, entry.k, dominating) for dominating in (False, True)]
        assert found == [entry.dim_k, entry.f_k]


@pytest.mark.parametrize("fault", FAULTS)
def test_each_fault_has_its_case(tmp_path, monkeypatch, fault):
    monkeypatch.syspath_prepend(tmp_path)
    entry = CORPUS[f"fault-{fault}"]
    assert _named(write_copy(tmp_path, fault))(entry.graph, entry.k) != entry.dim_k


@pytest.mark.parametrize(
    "erratum", [e for e in ERRATA if e.kind is Kind.ERROR], ids=lambda e: e.name
)
def test_each_erratum_fails_as_printed_and_passes_repaired(erratum):
    entry, smallest = CORPUS[f"erratum-{erratum.name}"], examine(erratum)
    assert (entry.edges, entry.k) == (smallest.edges, smallest.k)
    case = entry.case(smallest.parameter)
    printed = paper.run(case.problem(), frozenset([erratum.slip]))
    assert printed is None or printed.lower_bound != case.recorded
    assert paper.solve(case.problem(), Progress()).lower_bound == case.recorded


def test_a_wrong_value_is_caught_and_a_finding_can_be_added(tmp_path):
    old, new = tmp_path / "old.txt", tmp_path / "new.txt"
    old.write_text("truncdim-corpus 1\npath 1 1 1 3 2 0-1 1-2\n")
    options = "--trees", 4, "-k", 1, "--dominating", "--out", tmp_path
    [report] = run_json("audit", "--slip", "parent-unreached", *options, code=1)
    added = run_json("corpus", old, "--add", report["findings"][0]["file"], "-o", new, code=1)
    assert added == [{"cases": 2, "wrong": ["path"]}]
    assert [(entry.dim_k, entry.f_k) for entry in load_corpus(new)] == [(1, 2), (1, 2)]


@pytest.mark.parametrize("line", ["p 1 1 2 3 2 0-1", "p 0 1 2 2 1 0-1", "p 1 1 2 2 1 0-2", "p 1"])
def test_a_damaged_corpus_names_the_line(tmp_path, line):
    (tmp_path / "c.txt").write_text(f"truncdim-corpus 1\n{line}\n")
    result = run("corpus", tmp_path / "c.txt")
    assert result.exit_code == 2 and "c.txt, line 2" in result.stderr
