"""Each guard of the checkers that no forged proof elsewhere runs into, with a file that does."""

import json
import subprocess
import sys

import pytest

from tests.proofs.one_graph.test_forgeries import encoded
from tests.support import run
from truncdim_verify.proofs.checkers.one_graph import checker
from truncdim_verify.proofs.checkers.one_graph.search_checker import Search

# One edge has f_1 = 1.
HEADING = {
    "format": "truncdim-certificate",
    "version": 2,
    "proof": "cores",
    "excuses": False,
    "k": 1,
    "dominating": True,
    "size": 1,
    "set": [0],
    "vertices": ["a", "b"],
    "edges": [[0, 1]],
}
ROWS = [["reach", 0], ["columns", [1, 2]]]
STEPS = [*ROWS, ["core", [1, 2]], ["end"]]


def test_the_unaltered_certificate_passes():
    assert checker.check(encoded([HEADING, *STEPS])).sensors == [0]


@pytest.mark.parametrize(
    ("changes", "failure"),
    [
        ({"format": "other"}, "not a certificate"),
        ({"version": 99}, "unknown version"),
        ({"vertices": ["a", 1]}, "bad vertices"),
        ({"vertices": ["a", "a"]}, "one name"),
        ({"k": 1.5}, "k is not"),
        ({"dominating": 1}, "bad flags"),
        ({"edges": {}}, "bad edges"),
        ({"edges": [[0]]}, "two ends"),
        ({"edges": [[0, 1], [1, 0]]}, "listed twice"),
        ({"edges": [[0, 2]]}, "in range"),
        ({"size": 2}, "claimed size"),
        ({"required": [1]}, "a condition is not met"),
        ({"forbidden": [0]}, "a condition is not met"),
        ({"forbidden": [1]}, "a column is forbidden"),
        ({"edges": []}, "does not reach"),
        ({"vertices": ["a", "b", "c"], "edges": [[0, 1], [0, 2]]}, "does not tell"),
        ({"size": 2, "set": [0, 1]}, "comes to 1, not 2"),
        ({"proof": "search"}, "needs search_checker"),
    ],
)
def test_a_false_heading(changes, failure):
    with pytest.raises(checker.RejectedError, match=failure):
        checker.check(encoded([HEADING | changes, *STEPS]))


@pytest.mark.parametrize(
    ("steps", "failure"),
    [
        ([*STEPS, ["end"]], "more after the end"),
        ([*ROWS, ["lemma", [0, 1, 2]], *STEPS[2:]], "0 is not a literal"),
        (STEPS[:-1], "cut off"),
    ],
)
def test_a_false_step(steps, failure):
    with pytest.raises(checker.RejectedError, match=failure):
        checker.check(encoded([HEADING, *steps]))


def test_vertices_that_are_no_twins():
    path = {"vertices": ["a", "b", "c"], "edges": [[0, 1], [1, 2]], "size": 2, "set": [0, 1]}
    with pytest.raises(checker.RejectedError, match="not twins"):
        checker.check(encoded([HEADING | path, ["twins", [0, 1]], *STEPS]))


def test_a_step_of_a_search_needs_an_open_node():
    steps = [["crowd"], ["crowd"], ["end"]]
    with pytest.raises(checker.RejectedError, match="line 3: no node is open"):
        checker.check(encoded([HEADING | {"proof": "search"}, *steps]), Search)


def test_a_key_given_twice():
    twice = json.dumps(HEADING)[:-1] + ', "size": 1}\n'
    with pytest.raises(checker.RejectedError, match="given twice"):
        checker.check(twice.encode() + encoded(STEPS))


def test_a_file_past_the_limit(monkeypatch):
    monkeypatch.setattr(checker, "MAX_BYTES", 100)
    with pytest.raises(checker.RejectedError, match="larger than the limit"):
        checker.check(encoded([HEADING, *STEPS]))


def test_clauses_that_contradict_each_other():
    """No sound step gets here, so it guards against a fault of the checker's own."""
    clauses = checker.Clauses()
    clauses.add([1])
    with pytest.raises(checker.RejectedError, match="contradictory"):
        clauses.add([-1])


def test_the_stand_alone_checker_is_told_the_conditions(tmp_path):
    (tmp_path / "g.csv").write_text('"a,1",b\nb,c\nc,d\n')
    cert, alone, given = tmp_path / "c", tmp_path / "checker.py", ["--forbid", '"a,1",d']
    run(
        "certify",
        tmp_path / "g.csv",
        "--no-header",
        "-k",
        9,
        *given,
        "-o",
        cert,
        "--checker",
        alone,
    )

    def code(*options):
        return subprocess.run([sys.executable, "-I", "-S", alone, cert, *options]).returncode

    assert [code(), code("--forbid", "d"), code(*given, "--require", "b")] == [1, 1, 1]
    assert code(*given) == 0
