"""Files written by released versions still open. Add files here; never regenerate them."""

import shutil
from pathlib import Path

from tests.support import run, run_json
from truncdim_verify import check_certificate
from truncdim_verify.testing import load_corpus

HERE = Path(__file__).parent


def test_certificate_1():
    """Its graph is a cycle of 13 with two leaves on one vertex, and it uses every kind of row."""
    certificate = check_certificate(HERE / "certificate-1.cert")
    assert (certificate.valid, certificate.order, certificate.k) == (True, 15, 2)


def test_certificate_2():
    """Its graph is the hypercube Q5, and it uses every kind of step but `crowd`."""
    certificate = check_certificate(HERE / "certificate-2.cert")
    assert (certificate.valid, certificate.order, certificate.size) == (True, 32, 10)


def test_finding_1():
    [report] = run_json("audit", "--engine", "dp", "--replay", HERE / "finding-1.json")
    assert report["coverage"]["all trees"]["most_vertices"] == 4


def test_corpus_1():
    assert [(entry.dim_k, entry.f_k) for entry in load_corpus(HERE / "corpus-1.txt")] == [
        (1, 2),
        (1, 1),
    ]


def test_journal_1(tmp_path):
    """It holds one batch of a campaign of two, which found its first mistakes there."""
    options = "audit", "--slip", "d-to-e", "--from", HERE / "trees.g6", "-k", "1..3", "--dominating"
    unbroken = run_json(*options, "--out", tmp_path, code=1)
    shutil.copy(HERE / "journal-1.jsonl", tmp_path / "journal.jsonl")
    [resumed] = run_json(*options, "--out", tmp_path, code=1)
    assert resumed["coverage"] == unbroken[0]["coverage"]
    assert [f["count"] for f in resumed["findings"]] == [
        f["count"] for f in unbroken[0]["findings"]
    ]
    assert (
        (tmp_path / "journal.jsonl").read_text().startswith((HERE / "journal-1.jsonl").read_text())
    )


def test_certificate_3():
    """The edge dimension of Q4 is 3."""
    certificate = check_certificate(HERE / "certificate-3.cert")
    assert (certificate.valid, certificate.parameter, certificate.size) == (True, "edge", 3)


def test_theorem_1():
    """dim_1 of paths, and the metric dimension of cycles."""
    certificate = check_certificate(HERE / "theorem-1.cert")
    assert certificate.valid and len(certificate.theorems) == 2


def test_finding_2():
    [report] = run_json("audit", "--engine", "sat", "--replay", HERE / "finding-2.json")
    assert report["cases"] == 1 and not report["findings"]


def test_corpus_2():
    """A path needs its two ends, and a cycle three sensors, to survive the loss of one."""
    entries = load_corpus(HERE / "corpus-2.txt")
    assert [(entry.parameter, entry.times, entry.dim_k) for entry in entries] == [
        ("resolving", 2, 2),
        ("resolving", 2, 3),
    ]


def test_certificate_4():
    """On a cycle, only v − 1 tells v from v + 1, so every vertex is needed."""
    certificate = check_certificate(HERE / "certificate-4.cert", parameter="self-identifying")
    assert (certificate.valid, certificate.order, certificate.size) == (True, 8, 8)


def test_theorem_2():
    """One theorem holds a table, and the other is about even cycles alone."""
    certificate = check_certificate(HERE / "theorem-2.cert")
    assert certificate.valid and len(certificate.theorems) == 2


def test_journal_3(tmp_path):
    shutil.copy(HERE / "journal-3.jsonl", tmp_path / "journal.jsonl")
    result = run("claim", "n != 3", "--for", "n=1..4", "--out", tmp_path)
    assert result.exit_code == 1 and "resumed from" in result.stderr


def test_bound_1():
    """A bound with a condition and 13 exceptions, and the proof of a recurrence."""
    certificate = check_certificate(HERE / "bound-1.cert")
    assert certificate.valid and len(certificate.theorems) == 2
