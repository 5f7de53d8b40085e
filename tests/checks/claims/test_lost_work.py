"""A damaged journal or a lost worker gives no wrong count, and loses no report."""

import json
import os
import signal

import pytest

from tests.support import run
from truncdim_verify.checks.claims.cases.asking import Claim
from truncdim_verify.checks.claims.finite.checking import check_claim
from truncdim_verify.errors import LostWorkError
from truncdim_verify.running.campaigns import Executor, Setting


@pytest.mark.parametrize(
    "damage", [('"fails": 1', '"fails": 0'), ('"cases": 4', '"cases": 5'), ("checksum", "checksun")]
)
def test_a_damaged_batch_is_not_resumed(tmp_path, damage):
    arguments = "claim", "n != 3", "--for", "n=1..4", "--out", tmp_path
    assert run(*arguments).exit_code == 1
    heading, batch, _ = (journal := tmp_path / "journal.jsonl").read_text().splitlines()
    assert json.loads(heading)["version"] == 3 and damage[0] in batch
    journal.write_text(f"{heading}\n{batch.replace(*damage)}\n")
    result = run(*arguments)
    assert result.exit_code == 2 and "line 2: this batch is damaged" in result.stderr


def die_once(marker):
    if not os.path.exists(marker):
        open(marker, "w").close()
        os.kill(os.getpid(), signal.SIGKILL)
    return "done"


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def test_a_batch_whose_worker_is_killed_gets_one_more_try(tmp_path):
    with Setting(jobs=1).executor() as executor:
        assert executor.start(die_once, str(tmp_path / "marker"))() == "done"
        with pytest.raises(LostWorkError, match="signal 9"):
            executor.start(die)()


@pytest.mark.parametrize(("statement", "verdict"), [("n != 3", "fails"), ("n > 0", "undecided")])
def test_a_sweep_that_loses_its_workers_reports_what_it_has(statement, verdict):
    def start(function, cases):
        def result():
            if cases[0] != (1,):
                raise LostWorkError("a batch of cases failed")
            return function(cases)

        return result

    report = check_claim(Claim(statement, ["n=1..5000"]), Executor(lambda: 1, start), Setting())
    assert (report.verdict, report.interrupted) == (verdict, True) and 3 <= report.cases < 5000
