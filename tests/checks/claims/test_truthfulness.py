"""The sentences and files around a value are as true as the value, and limits cover everything."""

import csv
import json
import signal
import subprocess
import time
from fractions import Fraction
from pathlib import Path

import networkx as nx
import pytest

from tests.support import COMMAND, hear_interrupts, is_valid, run, run_json, run_process
from truncdim_verify import InputError, UndecidedError, check_certificate, claim, generate
from truncdim_verify.graphs import classes


@pytest.fixture(autouse=True)
def in_scratch_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def define(text):
    Path("mine.py").write_text(text)
    return "--define", "mine.py"


@pytest.mark.parametrize("hang", ["while True: pass", "sum(range(10**15))", "os._exit(0)"])
@pytest.mark.slow
def test_a_function_that_never_returns_leaves_its_case_undecided(hang):
    own = define(f"import os\ndef odd(n):\n    if n == 8:\n        {hang}\n    return n % 2\n")
    finished = run_process(
        "claim", "odd(n) > 1", "--for", "n=1..9", *own, "--time-limit", 1, "--json"
    )
    report = json.loads(finished.stdout)
    assert (report["failed"], report["undecided_count"]) == (8, 1)
    assert report["undecided"][0]["reason"].startswith("odd")
    # It is not known to fail at 8.
    assert report["pattern"] == "n = 1..7, 9"


@pytest.mark.slow
def test_building_a_graph_is_within_the_time_limit():
    statement = "order(power(complete(2000), 2000)) > 0"
    finished = run_process("claim", statement, "--time-limit", 0.1)
    assert finished.returncode == 3 and "time limit reached" in finished.stdout


@pytest.mark.parametrize(
    "cases",
    [
        ("--for", "n=20,30,40,60,100"),
        ("--for", "n=20..90", "--where", "n % 10 == 0"),
        ("--for", "n=20..60", "--where", "n % 4 != 3"),
    ],
)
def test_a_fit_holds_between_its_cases(cases):
    number = "n // 2 + (1 if n % 20 in [3, 7, 11, 15, 19] else 0)"
    printed = run("claim", number, *cases).stdout
    fit = printed.partition("not a proof: ")[2].strip()
    assert bool(fit) == ("--where" in cases)
    assert not fit or claim(fit, "n=20..100").verdict == "holds"


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        "import networkx as nx\nwheel = nx.wheel_graph\n",
        "from networkx import wheel_graph as wheel\n",
        "from networkx import *\ndef wheel(n): return wheel_graph(n)\n",
    ],
)
def test_the_users_function_wins_and_the_clash_is_named(text):
    result = run("claim", "order(wheel(n)) == n", "--for", "n=4..6", *define(text))
    assert result.exit_code == 0 and "wheel is the function of mine.py" in result.stderr
    assert len(next(generate("wheel(5)", define="mine.py"))) == 5


def test_a_star_import_does_not_displace_a_built_in():
    result = run("claim", "size(cycle(4)) + size(path(4)) == 7", *define("from numpy import *\n"))
    assert result.exit_code == 0 and "size is the built-in" in result.stderr


def test_a_counterexample_has_the_names_of_its_file():
    graph = nx.relabel_nodes(nx.cycle_graph(5), dict(enumerate(["ann", "bob", "cy", "di", "ed"])))
    nx.write_edgelist(graph, "friends.edges", data=False)
    arguments = "claim", "dim(G) == 1", "--from", "friends.edges"
    [report] = run_json(*arguments, "--out", "out", code=1)
    [value] = report["counterexamples"][0]["values"]
    assert is_valid(graph, None, value["named_set"], False)
    assert [value["names"][int(at)] for at in value["set"]] == value["named_set"]
    assert check_certificate(report["saved"][-1], graph, claim=2)
    printed = run(*arguments).stdout
    assert f"set: {', '.join(value['named_set'])})" in printed and "ann–bob" in printed


def test_names_that_python_folds_stay_apart():
    assert claim("l == ℓ", ["l=1..2", "ℓ=1..2"]).failed == 2
    assert claim("ℓ == 3", "ℓ=3") and claim("ℓ == 3", "l=3")
    with pytest.raises(InputError, match="ℓ has no value"):
        claim("l == ℓ", "l=1..2")


def test_infinity_rounds_nothing():
    true = [
        "(1/3) % inf == 1/3",
        "(2**60 + 1) % inf == 2**60 + 1",
        "(1 / 2**2000) * inf == inf",
        "(-1 / 2**2000) // inf == -1",
        "2**2000 / inf == 0",
        "(-inf) ** (2**60 + 1) == -inf",
    ]
    assert claim(" and ".join(true))
    with pytest.raises(InputError, match="no value"):
        claim("-1 % inf > 0")


@pytest.mark.parametrize("loops", [["n=1..10**12"], ["n=1..10**6", "m=1..10**6"]])
def test_too_many_cases_are_refused_at_once(loops):
    finished = run_process("claim", "n > 0", *(f"--for={loop}" for loop in loops))
    assert finished.returncode == 2 and "limit of 1,000,000,000 cases" in finished.stderr


@pytest.mark.slow
def test_ctrl_c_prints_the_report_so_far():
    command = [*COMMAND, "claim", "n != 3", "--for", "n=1..10**8", "--out", "out", "--json"]
    journal, options = Path("out/journal.jsonl"), {"stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, preexec_fn=hear_interrupts, **options) as process:
        while not journal.exists() or journal.read_text().count("\n") < 2:
            time.sleep(0.02)
        process.send_signal(signal.SIGINT)
        report = json.loads(process.communicate()[0])
    assert process.returncode == 130 and report["interrupted"] and report["cases"] < 10**8
    assert (report["verdict"], report["counterexamples"][0]["where"]) == ("fails", {"n": 3})


def test_no_cell_looks_like_a_formula():
    run("claim", "--for", "G=graphs(1..2)", "--csv", "t.csv", "--", "-order(G) / 2")
    heading, *rows = csv.reader(Path("t.csv").read_text().splitlines())
    assert heading == ["G", "(-order(G) / 2)"] and rows[0] == [">>graph6<<@", " -1/2"]
    for code, number in rows:
        assert len(nx.from_graph6_bytes(code.encode())) == -2 * Fraction(number)


def test_every_line_is_in_the_legend():
    run("claim", "n + _m", "--for", "n=1..3", "--for", "_m=1,2", "--plot", "t.svg")
    assert "_m = 2" in Path("t.svg").read_text()


def test_a_geng_that_dies_in_silence(monkeypatch):
    monkeypatch.setattr(classes, "find_geng", lambda: "false")
    with pytest.raises(UndecidedError, match="without a word"):
        list(generate("connected(8)"))
