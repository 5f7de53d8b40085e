import os
import resource
import shlex
import shutil
import signal
import subprocess
import time
from pathlib import Path

import pytest

from tests.support import COMMAND, FEEDER, ROOT, hear_interrupts, run, run_json, run_process

WRONG = "audit", "--command", "echo 9", "--trees", 2, "-k", 1


@pytest.fixture(autouse=True)
def in_scratch_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


@pytest.mark.parametrize(
    "command",
    [
        "export g.txt -k 2 --to lp -o g.txt",
        "export g.txt -k 2 --to lp -o soft.txt",
        "export soft.txt -k 2 --to lp -o out/../g.txt",
        "export g.txt -k 2 --to lp -o hard.txt",
        "export m.map.json --format edgelist -k 2 --to lp -o m",
        "export g.txt -k 2 --to cnf --size 0 -o m.cnf --proof g.txt",
        "export g.txt -k 2 --to cnf --size 0 -o m.cnf --proof m.cnf",
        "certify g.txt -k 2 -o g.txt",
        "certify g.txt -k 2 -o c --checker soft.txt",
        "certify g.txt -k 2 -o c --checker c",
        "draw g.txt -k 2 --set-file set.svg -o set.svg",
        "reduce t.txt -o t.txt",
        "reduce out/instance-1.txt --save out",
        "audit --engine dp --from g.txt --junit g.txt",
        "audit --engine dp --from out/journal.jsonl --format edgelist --out out",
        "audit --function solver.py:f --trees 2 --junit solver.py",
        "audit --command 'sh solver.py' --trees 2 --junit solver.py",
        "audit --engine dp --replay f.json --junit f.json",
        "corpus corpus.txt --add f.json -o f.json",
    ],
)
def test_no_command_writes_over_its_input(command):
    Path("out").mkdir()
    for name in "g.txt", "m.map.json", "out/journal.jsonl":
        Path(name).write_text("1 2")
    for name in "t.txt", "out/instance-1.txt":
        Path(name).write_text("# mine\n1 2 3\n")
    Path("set.svg").write_text("1\n")
    Path("solver.py").write_text("def f(graph, k): return 1\n")
    shutil.copy(ROOT / "tests/stored/finding-1.json", "f.json")
    shutil.copy(ROOT / "tests/stored/corpus-1.txt", "corpus.txt")
    os.symlink("g.txt", "soft.txt")
    os.link("g.txt", "hard.txt")
    before = contents()
    result = run(*shlex.split(command))
    assert result.exit_code == 2 and "cannot be written" in result.stderr
    assert contents() == before


def test_standard_input_is_an_input_too():
    shutil.copy(FEEDER, "g.csv")
    with open("g.csv") as stdin:
        assert run_process("certify", "-", "-k", 2, "-o", "g.csv", stdin=stdin).returncode == 2
    assert Path("g.csv").read_bytes() == FEEDER.read_bytes()


def test_a_replayed_finding_may_be_replayed_in_its_own_place():
    path = run_json(*WRONG, code=1)[0]["findings"][0]["file"]
    for _ in range(2):
        [finding] = run_json(*WRONG[:3], "--replay", path, code=1)[0]["findings"]
        assert "save_failure" not in finding
        path = finding["file"]


def test_findings_that_cannot_be_saved_are_still_shown():
    # Permissions would not stop root.
    Path("truncdim-findings").touch()
    result = run(*WRONG)
    assert result.exit_code == 1 and "too-large on" in result.stdout
    assert "not everything is saved: truncdim-findings" in result.stderr
    [finding] = run_json(*WRONG, code=1)[0]["findings"]
    assert finding["file"] is None and "truncdim-findings" in finding["save_failure"]


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
class TestAFullDisk:
    @pytest.mark.parametrize("arguments", [["--help"], ["solve", "--help"], ["info", FEEDER]])
    def test_for_the_output(self, arguments):
        with open("/dev/full", "w") as full:
            done = subprocess.run([*COMMAND, *arguments], stdout=full, stderr=subprocess.PIPE)
        assert (done.returncode, done.stderr) == (2, b"error: [Errno 28] No space left on device\n")

    def test_for_the_journal(self):
        def fill_the_disk():
            resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))

        done = run_process(*WRONG, "--out", "out", preexec_fn=fill_the_disk)
        assert done.returncode == 1 and "too-large on" in done.stdout
        assert "journal.jsonl cannot be written" in done.stderr


def test_closed_streams_do_not_change_the_exit_code():
    command = shlex.join([*COMMAND, "verify", str(FEEDER), "-k", "2", "--claim", "8", "--engine"])
    assert subprocess.run(f"{command} dp <&- >&- 2>&-", shell=True).returncode == 1


@pytest.mark.slow
@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGKILL])
def test_a_stopped_audit_leaves_no_temporary_folder(tmp_path, sent):
    with subprocess.Popen(
        [*COMMAND, "audit", "--command", "sleep 600"],
        env=os.environ | {"TMPDIR": str(tmp_path)},
        preexec_fn=hear_interrupts,
    ) as audit:
        while not any(files for _, _, files in os.walk(tmp_path) if "graph.gr" in files):
            assert audit.poll() is None
            time.sleep(0.05)
        audit.send_signal(sent)
    # After a kill, another process does the cleaning.
    for _ in range(100 * (sent == signal.SIGKILL)):
        time.sleep(0.1 * bool(os.listdir(tmp_path)))
    assert not os.listdir(tmp_path)


def test_more_jobs_than_cores_are_named_as_a_cause_of_timeouts():
    options = "--trees", 1, "-k", 1, "--time-limit", 0.1, "--jobs", os.cpu_count() + 1
    assert "jobs shared" in run("audit", "--command", "sleep 600", *options).stderr
