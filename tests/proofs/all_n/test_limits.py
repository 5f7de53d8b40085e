"""An open range keeps to its limits, gives true reasons, and loses nothing that it has proved."""

import json
import os
import signal
import subprocess
import time

import pytest

from tests.support import COMMAND, hear_interrupts, run, run_json
from truncdim_verify import check_certificate, claim
from truncdim_verify.checks.claims import calls
from truncdim_verify.checks.claims.cases.asking import Claim, Interrupted
from truncdim_verify.checks.claims.reporting import saving
from truncdim_verify.errors import NoRoomError
from truncdim_verify.running.campaigns import Setting

slow = pytest.mark.slow
MANY_PIECES = "f(cycle(n),1) >= n//7+n//11+n//13+n//17+n//19"


@pytest.mark.parametrize(
    ("statement", "over", "limits", "reason"),
    [
        ("n//7+n//11+n//13+n//17+n//19 < n", "n=4..", {"time_limit": 1}, "arithmetic"),
        pytest.param("f(power(cycle(n),500),1)", "n=4..", {"time_limit": 1}, "time", marks=slow),
        pytest.param("f(grid(14, n), 1)", "n=300000..", {"time_limit": 1}, "time", marks=slow),
        pytest.param(
            "f(power(cycle(n),500),1)", "n=4..", {"memory_limit": 60}, "memory", marks=slow
        ),
    ],
)
def test_every_stage_is_under_the_limits(statement, over, limits, reason):
    report = claim(statement, over, **{"time_limit": 8} | limits)
    assert report.verdict == "undecided" and reason in report.reason and "limit" in report.reason


@slow
def test_a_theorem_is_kept_when_the_rest_is_undecided(tmp_path):
    report = claim(MANY_PIECES, "n=4..", time_limit=4, out=tmp_path)
    assert report.verdict == "undecided" and check_certificate(tmp_path / "theorem.cert")
    assert [theorem["formula"] for theorem in report.theorems] == ["f(cycle(n),1) == ceil(2*n/5)"]


def test_an_interrupt_keeps_the_finished_theorems(tmp_path):
    def show(progress):
        if progress.startswith("grid"):
            raise KeyboardInterrupt

    setting = Setting(journal=tmp_path / "journal.jsonl")
    asked = Claim("f(cycle(n), 1) <= f(grid(9, n), 1)", ["n=4.."])
    with setting.executor() as executor, pytest.raises(Interrupted) as interrupt:
        calls.check_and_save(asked, executor, setting, show=show)
    report = interrupt.value.report
    assert (report.verdict, report.interrupted) == ("undecided", True)
    assert [theorem["value"] for theorem in report.theorems] == ["f(cycle(n), 1)"]
    assert check_certificate(tmp_path / "theorem.cert")


@slow
def test_ctrl_c_prints_the_report_so_far(tmp_path):
    marker = tmp_path / "reached"
    (tmp_path / "mine.py").write_text(
        f"import time\ndef stall():\n    open({str(marker)!r}, 'w')\n    time.sleep(60)\n"
    )
    arguments = "claim", "f(cycle(n), 1) > stall()", "--for", "n=4..", "--json", "--define"
    with subprocess.Popen(
        [*COMMAND, *arguments, tmp_path / "mine.py"],
        stdout=subprocess.PIPE,
        preexec_fn=hear_interrupts,
    ) as process:
        while not marker.exists() and process.poll() is None:
            time.sleep(0.1)
        os.kill(process.pid, signal.SIGINT)
        report = json.loads(process.stdout.read())
    assert (process.returncode, report["interrupted"], len(report["theorems"])) == (130, True, 1)


def test_an_undecided_number_shows_its_values_and_fit():
    result = run("claim", "n * n % 2 + n", "--for", "n=3..")
    assert result.exit_code == 3 and "values: 4, 4, 6, 6, 8" in result.stdout
    assert claim(result.stdout.partition("not a proof: ")[2], "n=3..99").verdict == "holds"


def test_a_formula_is_not_headed_as_a_proved_statement():
    assert "proved" not in run("claim", "n // 2", "--for", "n=3..").stdout
    reports = [run_json("claim", text, "--for", "n=3..")[0] for text in ("n // 2", "n > 2")]
    assert [(r["verdict"], r["is_formula"]) for r in reports] == [
        ("proved", True),
        ("proved", False),
    ]


def test_a_proof_replaces_no_file(tmp_path):
    (tmp_path / "checker.py").write_text("mine")
    reports = [claim(f"f({name}(n), 1) > 0", "n=3..", out=tmp_path) for name in ("path", "cycle")]
    assert (tmp_path / "checker.py").read_text() == "mine"
    shapes = [check_certificate(report.saved[0]).theorems[0].split()[2] for report in reports]
    assert shapes == ["strip", "ring"]


def test_a_proof_that_is_not_saved_is_no_success(tmp_path, monkeypatch):
    def full(_):
        raise NoRoomError("cannot be written: No space left on device")

    monkeypatch.setattr(saving, "write_together", full)
    [report] = run_json("claim", "f(path(n), 1) > 0", "--for", "n=3..", "--out", tmp_path, code=3)
    assert report["verdict"] == "proved" and "No space" in report["save_failure"]


@pytest.fixture
def mine(tmp_path):
    path = tmp_path / "mine.py"
    path.write_text("cell = lambda: [[0, 0, 1]]\nsame = lambda n: n\n")
    return path


def test_a_cell_from_a_users_file(mine):
    assert claim("f(ring(n, cell()), 1) == ceil(2*n/5)", "n=4..", define=mine).verdict == "proved"


@pytest.mark.parametrize(
    ("statement", "reason"),
    [
        ("f(cycle(same(n)), 1) < 3", "your function same(n)"),
        ("all(f(cycle(n), k) < 3 for k in [1])", "inside a loop"),
        ("diameter(cycle(n)) < 3", "no theorem gives diameter(cycle(n))"),
    ],
)
def test_the_reason_is_the_true_one(mine, statement, reason):
    assert reason in claim(statement, "n=5..", define=mine).reason


def test_a_users_function_cannot_turn_a_claim_into_a_number(mine):
    arguments = "claim", "n == 1 if n < 4 else same(2)", "--define", mine, "--for"
    assert [run(*arguments, over).exit_code for over in ("n=4..", "n=4..6")] == [2, 2]


@pytest.mark.sweep
def test_a_length_outside_the_range_stops_no_proof(tmp_path):
    """Other residues need eight sensors and more."""
    statement = "dim(circulant(n, [1,2,3,4,5])) == 6"
    assert claim(statement, "n=25.. by 10", out=tmp_path).verdict == "proved"
    assert "in steps of 10" in check_certificate(tmp_path / "theorem.cert").theorems[0]


@pytest.mark.parametrize(
    "change",
    [{"every": 1}, {"every": 4}, {"every": 0}, {"first": 5}, {"k": 1}, {"version": 1}],
    ids=str,
)
def test_a_theorem_about_some_lengths_is_not_taken_for_more(tmp_path, even_cycles, change):
    heading, theorem, _, end = map(json.loads, even_cycles)
    (heading if "version" in change else theorem).update(change)
    (path := tmp_path / "theorem.cert").write_text(
        "\n".join(map(json.dumps, [heading, theorem, end]))
    )
    assert not check_certificate(path)


@pytest.fixture(scope="module")
def even_cycles(tmp_path_factory):
    report = claim("dim(cycle(n)) == 2", "n=4.. by 2", out=tmp_path_factory.mktemp("even"))
    assert "in steps of 2" in check_certificate(report.saved[0]).theorems[0]
    with open(report.saved[0]) as lines:
        return list(lines)
