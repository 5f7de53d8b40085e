import gzip
import os
import pty
import subprocess
import sys

import pytest

from tests.support import COMMAND, FEEDER, hard_graph, run, run_json, run_process, write_edges
from truncdim_verify.cli import truncdim


def test_verify_gives_one_record_for_each_k():
    records = run_json("verify", FEEDER, "-k", "1..2,inf", "--dominating")
    assert [(r["k"], r["verdict"]) for r in records] == [
        (1, "agree"),
        (2, "agree"),
        ("inf", "agree"),
    ]
    assert [r["size"] for r in records[:2]] == [14, 9]
    first = records[0]
    assert (first["vertices"], first["edges"], first["dominating"]) == (33, 32, True)
    assert {"tuned", "dp", "plain"} <= set(first["families"])
    assert {"engine", "status", "size", "lower_bound", "set", "seconds"} <= set(first["results"][0])


@pytest.mark.parametrize(("claim", "code"), [(9, 0), (8, 1), (10, 1)])
def test_claims(claim, code):
    result = run("verify", FEEDER, "-k", 2, "--claim", claim, "--engine", "dp", "--engine", "sat")
    assert result.exit_code == code and f"claim {claim}" in result.stdout


def test_solve_keeps_the_order_of_a_stream_on_standard_input():
    # A triangle, a path on three vertices, one vertex.
    records = run_json("solve", "-", "-k", 1, stdin=gzip.compress(b"Bw\nBg\n@\n"))
    assert [(r["engine"], r["size"]) for r in records] == [("sat", 2), ("dp", 1), ("dp", 0)]


def test_a_bad_graph_in_a_stream_loses_no_other():
    result = run("solve", "-", "-k", 1, "--engine", "dp", "--json", stdin="Bg\nB!\nBw\nA_\n")
    assert result.exit_code == 2 and len(result.stdout.splitlines()) == 2
    assert "line 2" in result.stderr and "cycle" in result.stderr


def test_a_limit_gives_exit_code_3(tmp_path):
    path = write_edges(tmp_path / "hard.txt", hard_graph())
    [record] = run_json("verify", path, "-k", 2, "--time-limit", 0.5, code=3)
    assert (record["verdict"], record["size"], record["families"]) == ("undecided", None, [])


def test_check_names_the_flaw(tmp_path):
    path = tmp_path / "path.txt"
    path.write_text("a b\nb c\nc d\n")
    [valid] = run_json("check", path, "-k", 2, "--set", "a")
    assert valid["valid"]
    [unreached] = run_json("check", path, "-k", 2, "--set", "a", "--dominating", code=1)
    assert (unreached["valid"], unreached["unreached"]) == (False, "d")
    (tmp_path / "set").write_text("b\n")
    [collision] = run_json("check", path, "-k", 2, "--set-file", tmp_path / "set", code=1)
    assert (collision["collision"], collision["vector"]) == (["a", "c"], {"b": 1})
    assert (
        "a and c look alike: both are 1 from b" in run("check", path, "-k", 2, "--set", "b").stdout
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve", "missing.csv", "-k", "1"], "missing.csv: cannot be read"),
        (["solve", FEEDER, "-k", "0"], "k ≥ 1"),
        (["solve", FEEDER, "-k", "4..1"], "k ≥ 1"),
        (["solve", FEEDER, "-k", "1..999999999999"], "limit of 1,000"),
        (["solve", FEEDER, "-k", "1", "--time-limit", "nan"], "must be positive"),
        (["solve", FEEDER, "-k", "1", "--ilp-solver", "magic"], "HiGHS"),
        (["check", FEEDER, "-k", "1", "--set", "1,99"], "no vertex '99'"),
        (["check", FEEDER, "-k", "1"], "--set"),
    ],
)
def test_bad_usage(arguments, cause):
    result = run(*arguments)
    assert result.exit_code == 2 and cause in result.stderr and not result.stdout


def test_info_says_what_was_dropped_in_one_line():
    result = run("info", "-", stdin="a b 3\nb a 4\nb b 1\nc d 1\nd b 1\n")
    assert result.stderr == "note: standard input: dropped weights, 1 loop, 1 repeated edge\n"


def test_names_cannot_steer_the_terminal():
    result = run("solve", "-", "-k", 1, stdin="source,target\n[red]x,\x1b[2Jy\n\x1b[2Jy,z\n")
    assert "\x1b" not in result.output
    assert "[red]x, \\x1b[2Jy" in run("info", "-", stdin="from,to\n[red]x,\x1b[2Jy\n").stdout


def test_progress_goes_to_a_terminal_and_not_into_the_json():
    terminal, screen = pty.openpty()
    finished = subprocess.run(
        [*COMMAND, "solve", FEEDER, "-k", "2", "--json"],
        stdout=subprocess.PIPE,
        stderr=screen,
        env={**os.environ, "TERM": "xterm", "COLUMNS": "300", "TTY_INTERACTIVE": "1"},
        check=True,
    )
    assert finished.stdout.startswith(b"{") and finished.stdout.count(b"\n") == 1
    assert b"ieee33.csv" in os.read(terminal, 2**16)
    os.close(terminal)
    os.close(screen)


def test_help_imports_no_solver():
    listing = subprocess.run(
        [sys.executable, "-X", "importtime", *COMMAND[1:], "--help"], capture_output=True, text=True
    )
    assert "verify" in listing.stdout and "click" in listing.stderr
    for library in "pulp", "highspy", "pysat", "matplotlib", "distributed":
        assert library not in listing.stderr


@pytest.mark.parametrize("name", truncdim.list_commands(None))
def test_every_help_has_an_example(name):
    assert f"  truncdim {name}" in run(name, "--help").stdout.split("Example")[1]


def test_a_bug_of_ours_does_not_pass_for_a_refutation(monkeypatch):
    monkeypatch.setattr("truncdim_verify.cli.check.find_flaw", None)
    assert run("check", FEEDER, "-k", 1, "--set", "1").exit_code == 3


def test_python_dash_m():
    assert "dim_2 = 9" in run_process("solve", FEEDER, "-k", 2).stdout
