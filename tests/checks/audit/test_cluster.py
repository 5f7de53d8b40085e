"""Campaigns on Dask, with workers started as the manual says."""

import json
import subprocess
import sys
import time
from contextlib import suppress

import psutil
import pytest

from tests.checks.audit.test_campaigns import SUBJECTS
from tests.checks.claims.test_claims import SWEEP
from tests.support import COMMAND, run_json

SEVERAL = "audit", "--function", f"{SUBJECTS}:several_faults", "--trees", "11", "-k", "2"
SEVERAL += ("--one-root",)


@pytest.fixture
def start(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYTHONHASHSEED", raising=False)
    started = []

    def start(*command, **streams):
        started.append(psutil.Popen(command, text=True, **streams))
        return started[-1]

    yield start
    for process in started:
        with suppress(psutil.NoSuchProcess):
            for member in [process, *process.children(recursive=True)]:
                member.kill()
        process.wait()


@pytest.mark.sweep
def test_a_cluster_that_starts_late_and_loses_a_worker_gives_the_same_reports(tmp_path, start):
    def dask(*arguments):
        local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
        return start(sys.executable, "-m", "dask", *arguments, *local, stderr=subprocess.DEVNULL)

    def on_cluster(*arguments):
        command = *COMMAND, *arguments, "--json", "--scheduler", address
        return start(*command, stdout=subprocess.PIPE, stderr=subprocess.PIPE)

    dask("scheduler", "--port", "0", "--scheduler-file", "at.json")
    seeded = "audit", "--function", f"{SUBJECTS}:follows_the_hash_seed", "--trees", "7", "-k", "1"
    expected = [run_json(*seeded, code=1), run_json(*SEVERAL, "--out", "out", code=1)]
    while not (tmp_path / "at.json").exists():
        time.sleep(0.1)
    address = json.loads((tmp_path / "at.json").read_text())["address"]

    campaign = on_cluster(*seeded)
    assert "has no worker" in campaign.stderr.readline()
    workers = dask("worker", address, "--nthreads", "1", "--nworkers", "2")
    assert [json.loads(campaign.communicate(timeout=120)[0])] == expected[0]

    sweep = on_cluster(*SWEEP[:3], "G=graphs(2..6)")
    local = run_json(*SWEEP[:3], "G=graphs(2..6)", code=1)
    assert [json.loads(sweep.communicate(timeout=120)[0])] == local

    journal = tmp_path / "out" / "journal.jsonl"
    journal.unlink()
    campaign = on_cluster(*SEVERAL, "--out", "out")
    while not journal.exists() or journal.read_text().count("\n") < 3:
        assert campaign.poll() is None
        time.sleep(0.02)
    next(child for child in workers.children() if child.children()).kill()
    assert "finished" not in journal.read_text()
    assert [json.loads(campaign.communicate(timeout=120)[0])] == expected[1]


@pytest.mark.sweep
def test_a_lost_scheduler_is_named(tmp_path, start):
    local = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
    command = sys.executable, "-m", "dask", "scheduler", "--port", "0", *local
    scheduler = start(*command, "--scheduler-file", "at.json", stderr=subprocess.DEVNULL)
    while not (tmp_path / "at.json").exists() or "}" not in (tmp_path / "at.json").read_text():
        time.sleep(0.05)
    address = json.loads((tmp_path / "at.json").read_text())["address"]
    claim = start(*COMMAND, *SWEEP, "--scheduler", address, stderr=subprocess.PIPE)
    assert "has no worker" in claim.stderr.readline()
    scheduler.kill()
    assert f"the Dask scheduler at {address} was lost" in claim.stderr.read()
    assert claim.wait() == 3
