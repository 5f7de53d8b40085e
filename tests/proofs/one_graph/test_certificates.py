import ast
import math
import random
import subprocess
import sys
from pathlib import Path

import networkx as nx
import pytest

from tests.support import (
    FEEDER,
    ROOT,
    hard_graph,
    is_valid,
    problem_of,
    random_graph,
    run,
    run_json,
    value,
    write_edges,
)
from truncdim_verify import certify, check_certificate, read_graph
from truncdim_verify.definition import Progress
from truncdim_verify.proofs import prover
from truncdim_verify.proofs.checkers import rule_reader
from truncdim_verify.proofs.checkers.one_graph import (
    checker,
    heading_reader,
    row_checker,
    search_checker,
    set_checker,
)
from truncdim_verify.proofs.trimming import NEVER, last_uses
from truncdim_verify.reduction import paper_range, paper_tree, random_instances
from truncdim_verify.solvers.hitting_set import tuning as numbers


@pytest.mark.slow
@pytest.mark.parametrize("for_large_graphs", [False, True])
def test_random_graphs_are_certified_at_the_plain_optimum(monkeypatch, for_large_graphs):
    if for_large_graphs:
        monkeypatch.setattr(numbers, "FULL_MODEL_ENTRIES", 0)
        monkeypatch.setattr(numbers, "FULL_MODEL_ENTRIES_PER_VERTEX", 10)
        monkeypatch.setattr(numbers, "DIRECT_VERTICES", 0)
        monkeypatch.setattr(numbers, "FIRST_COLUMNS", 4)
        monkeypatch.setattr(prover, "TRIMMED_LEMMAS", 0)
        monkeypatch.setattr(prover, "TRIMMED_LEMMAS_PER_ROW", 0)
    rng = random.Random(for_large_graphs)
    for order in [*range(26)] * 6:
        graph = random_graph(order, rng)
        k, dominating = rng.choice([1, 2, 3, math.inf]), rng.random() < 0.5
        assert value("certificate", graph, k, dominating) == value(
            "sat-plain", graph, k, dominating
        )


def test_trimming_finds_the_last_use_of_each_lemma():
    given, spare, lemma, goal = [[1, 2], [-1, 2], [1, -2]], [1, 3], [2], [1]
    uses = last_uses([*given, spare, lemma, goal], [5], [0, 1, 2], {})
    assert uses[4:] == [5, 6] and uses[3] == NEVER
    assert last_uses([*given, [-1]], [3], [0, 1, 2], {}) is None


def test_a_trimmed_proof_is_shorter_and_proves_the_same(monkeypatch):
    problem, names = problem_of(nx.grid_2d_graph(6, 6), 2, True), list(map(str, range(36)))
    whole = prover.by_cores(problem.renamed(names), Progress()).proof
    theorem = checker.check(whole.encode())
    monkeypatch.setattr(prover, "TRIMMED_LEMMAS", 0)
    monkeypatch.setattr(prover, "TRIMMED_LEMMAS_PER_ROW", 0)
    trimmed = prover.by_cores(problem.renamed(names), Progress()).proof
    same = checker.check(trimmed.encode())
    assert str(same) == str(theorem) and trimmed.count("lemma") < whole.count("lemma")


@pytest.mark.slow
@pytest.mark.parametrize("dominating", [False, True])
def test_named_graphs(tmp_path, dominating):
    [instance] = random_instances(1, 3, 8, min_triples=8)
    for graph, k, judge in [
        (nx.karate_club_graph(), 2, "sat-plain"),
        (nx.grid_2d_graph(6, 7), 2, "sat-plain"),
        (nx.random_labeled_tree(1000, seed=1), 2, "dp"),
        (paper_tree(instance), paper_range(instance), "dp"),
    ]:
        written = certify(graph, k, tmp_path / "c", dominating=dominating)
        assert written == check_certificate(tmp_path / "c", graph)
        assert written.valid and written.size == value(judge, graph, k, dominating)
        assert is_valid(nx.relabel_nodes(graph, str), k, written.vertices, dominating)


def test_the_commands_and_the_checker_alone(tmp_path):
    cert, alone = tmp_path / "feeder.cert", tmp_path / "checker.py"
    run_json("certify", FEEDER, "-k", 4, "--dominating", "-o", cert, "--checker", alone)
    [record] = run_json("check-certificate", cert, "--graph", FEEDER)
    assert [record[key] for key in ("valid", "size", "k", "dominating")] == [True, 6, 4, True]

    def check_alone():
        return subprocess.run(
            [sys.executable, "-I", "-S", alone, cert], capture_output=True, text=True
        )

    assert check_alone().stdout.startswith("proved: f_4 = 6")
    cert.write_text(cert.read_text().replace('"k":4', '"k":5'))
    rejected = check_alone()
    assert rejected.returncode == 1 and rejected.stdout.startswith("rejected: line")


def test_a_certificate_of_another_graph_is_rejected(tmp_path):
    certify(nx.path_graph(4), 1, tmp_path / "c")
    other = write_edges(tmp_path / "other.txt", nx.path_graph([0, 2, 1, 3]))
    [record] = run_json("check-certificate", tmp_path / "c", "--graph", other, code=1)
    assert not record["valid"] and "another graph" in record["reason"]


def test_nothing_is_written_when_time_runs_out(tmp_path):
    path = write_edges(tmp_path / "hard.txt", hard_graph())
    result = run("certify", path, "-k", 2, "--time-limit", 0.3, "-o", tmp_path / "c")
    assert result.exit_code == 3 and "time limit" in result.stderr
    assert list(tmp_path.iterdir()) == [path]


@pytest.mark.parametrize(
    "content",
    [
        b"",
        b"\xff\x00",
        b'["end"]',
        b"[" * 10**5 + b'\n["end"]',
        b"9" * 10**5 + b'\n["end"]',
        b'{}\n["end"]',
    ],
    ids=range(6),
)
def test_a_malformed_file_is_rejected(tmp_path, content):
    (tmp_path / "c").write_bytes(content)
    assert run_json("check-certificate", tmp_path / "c", code=1)[0]["reason"]


def test_an_oversized_file_is_rejected(tmp_path):
    with open(tmp_path / "c", "wb") as file:
        file.truncate(50 * checker.MAX_BYTES)
    assert "larger than" in check_certificate(tmp_path / "c").reason


@pytest.mark.parametrize(
    ("module", "lines"),
    [
        (rule_reader, 150),
        (heading_reader, 130),
        (set_checker, 180),
        (checker, 330),
        (search_checker, 220),
        (row_checker, 70),
    ],
)
def test_the_checker_is_short_and_needs_the_standard_library_alone(module, lines):
    source = Path(module.__file__).read_text()
    nodes = list(ast.walk(ast.parse(source)))
    imported = {alias.name for n in nodes if isinstance(n, ast.Import) for alias in n.names}
    imported |= {"." * n.level + n.module for n in nodes if isinstance(n, ast.ImportFrom)}
    imported -= {
        "..json_lines",
        "..rule_reader",
        ".heading_reader",
        ".set_checker",
        ".search_checker",
    }
    assert {name.split(".")[0] for name in imported} <= sys.stdlib_module_names
    assert source.count("\n") <= lines


def test_reduce_and_audit_attach_certificates(tmp_path):
    [record] = run_json(
        "reduce", ROOT / "instances/matching/five-triples.txt", "--certify", tmp_path
    )
    assert check_certificate(record["certificate"]).size == 2 * 5 - 2
    subject = f"{ROOT}/tests/checks/audit/subjects.py:too_small"
    options = "--trees", 5, "-k", 1, "--certify", "--out", tmp_path
    [finding] = run_json("audit", "--function", subject, *options, code=1)[0]["findings"]
    graph_file = Path(finding["file"]).with_suffix(".gr")
    [proved] = run_json("check-certificate", finding["certificate"], "--graph", graph_file)
    assert proved["size"] == finding["expected"] == finding["got"] + 1


@pytest.mark.parametrize(
    ("dominating", "options", "code"),
    [
        (False, "-k 1 --claim 13", 0),
        (False, "--claim 13", 0),
        (False, "-k 2", 1),
        (False, "--claim 14", 1),
        (False, "--dominating", 1),
        (True, "", 0),
        (True, "-k 1 --dominating --claim 14", 0),
        (True, "-k 1", 1),
        (True, "--claim 14", 1),
        (True, "-k inf --dominating", 1),
    ],
)
def test_a_certificate_of_something_else_is_rejected(tmp_path, dominating, options, code):
    certify(read_graph(FEEDER), 1, tmp_path / "c", dominating=dominating)
    [record] = run_json("check-certificate", tmp_path / "c", *options.split(), code=code)
    assert record["valid"] == (code == 0)
    assert not code or f"it proves {'f_1 = 14' if dominating else 'dim_1 = 13'}" in record["reason"]
