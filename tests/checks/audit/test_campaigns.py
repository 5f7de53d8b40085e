import json
import shlex
import subprocess
import sys
import time
from xml.etree import ElementTree

import networkx as nx
import pytest

from tests.support import COMMAND, ROOT, run, run_json, true_value
from truncdim_verify.checks.audit.case import Case
from truncdim_verify.checks.audit.shrink import steps

SUBJECTS = ROOT / "tests/checks/audit" / "subjects.py"
SEVERAL = ["audit", "--function", f"{SUBJECTS}:several_faults", "--trees", "11", "-k", "1..3"]
SEVERAL += ["--one-root"]


@pytest.fixture(autouse=True)
def in_scratch_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def audit(name, *options, code=1):
    return run_json("audit", "--function", f"{SUBJECTS}:{name}", *options, code=code)[0]


@pytest.mark.parametrize(
    ("name", "verdict"),
    [
        ("too_small", "too-small"),
        ("too_large", "too-large"),
        ("invalid", "invalid-set"),
        ("unknown_vertex", "invalid-set"),
        ("repeats", "size-mismatch"),
        ("raises", "crash"),
        ("exits", "crash"),
        ("aborts", "crash"),
        ("hangs", "timeout"),
        ("junk", "unreadable-output"),
        ("mutates", "changed-graph"),
    ],
)
@pytest.mark.sweep
def test_misbehaviour_is_one_finding_and_does_not_stop_the_campaign(name, verdict):
    limit = "--time-limit", 1 if name == "hangs" else 10
    report = audit(name, "--trees", 5, "--one-root", "-k", 2, *limit)
    [finding] = report["findings"]
    assert (report["cases"], finding["count"]) == (8, 3)
    assert (finding["verdict"], finding["vertices"]) == (verdict, 5)
    assert finding["expected"] == true_value(nx.Graph(finding["edges"]), 2, False)


def test_a_clean_run_says_what_it_covered_and_writes_nothing(tmp_path):
    result = run("audit", "--function", f"{SUBJECTS}:chatters", "--trees", 4, "-k", "1,inf")
    assert result.exit_code == 0 and "24 cases, no finding" in result.stdout
    # There are 2 + 4 rooted trees of 3 and 4 vertices, and one of them differs from its mirror.
    covered = " ".join(result.stdout.split())
    assert covered.endswith("all trees 10 1..4 1,inf all roots 14 3..4 1,inf")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["size_as_array", "set_as_array"])
def test_arrays_are_answers(name):
    assert audit(name, "--trees", 5, "--one-root", "-k", 2, code=0)["cases"] == 8


def test_tolerance():
    assert (
        audit("too_small", "--trees", 6, "--one-root", "--tolerance", 1, code=0)["findings"] == []
    )


def test_the_problem_is_the_one_asked_for():
    *_, finding = audit("right", "--trees", 3, "--dominating")["findings"]
    assert (finding["verdict"], finding["vertices"], finding["unreached"]) == ("invalid-set", 1, 0)


@pytest.mark.slow
def test_a_large_case_is_shrunk_until_no_step_improves_it():
    stream = nx.to_graph6_bytes(nx.balanced_tree(3, 3))
    arguments = "audit", "--function", f"{SUBJECTS}:several_faults", "--from", "-", "-k", "1..4"
    [finding] = run_json(*arguments, stdin=stream, code=1)[0]["findings"]
    assert (finding["original"]["vertices"], finding["vertices"], finding["k"]) == (40, 5, 2)


def test_steps_keep_a_tree_a_tree():
    case = Case(9, tuple(nx.random_labeled_tree(9, seed=1).edges), 3)
    smaller = list(steps(case, [1, 3]))
    assert all(nx.is_tree(c.networkx_graph()) and c.complexity < case.complexity for c in smaller)
    assert {c.k for c in smaller} == {1, 3} and len(smaller) == 1 + 2 * 8 + 8


@pytest.mark.slow
def test_a_saved_finding_replays_and_reports_to_junit(tmp_path):
    [finding] = audit("raises", "--trees", 6, "--one-root", "--junit", "junit.xml", "--out", "out")[
        "findings"
    ]
    assert json.loads((tmp_path / finding["file"]).read_text())["original"]["vertices"] == 5
    [replayed] = run_json(*shlex.split(finding["replay"])[1:], code=1)
    assert replayed["cases"] == 1 and replayed["findings"][0]["edges"] == finding["edges"]
    assert audit("right", "--replay", finding["file"], code=0)["cases"] == 1
    suite = ElementTree.parse("junit.xml").getroot()
    assert suite.get("failures") == "1" and "KeyError" in suite.find("*/failure").text


@pytest.mark.parametrize("fault", ["raises", "one_too_many"])
def test_a_failing_oracle_is_not_blamed_on_the_subject(replace_engine, fault):
    replace_engine("sat-plain", fault)
    options = "--from", ROOT / "instances" / "ieee33.csv", "-k", 2, "--oracle", "sat-plain"
    assert [f["verdict"] for f in audit("right", *options, code=3)["findings"]] == [
        "oracle-failure"
    ]


def python(code):
    return shlex.join([sys.executable, "-S", "-c", code])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "verdict"),
    [
        (python("import sys; sys.exit('no')"), "crash"),
        (python("print('c only a comment')"), "unreadable-output"),
        (python("print('size: 1')"), "unreadable-output"),
        (python("while True: print('1' * 999)"), "unreadable-output"),
        (python("print(0, 1)"), "size-mismatch"),
        (python("print(1, 0)"), "invalid-set"),
        ("sh -c 'sleep 600 & sleep 600'", "timeout"),
    ],
)
def test_commands_that_misbehave(command, verdict):
    limit = 1 if verdict == "timeout" else 10
    [report] = run_json(
        "audit", "--command", command, "--trees", 1, "-k", 1, "--time-limit", limit, code=1
    )
    assert [finding["verdict"] for finding in report["findings"]] == [verdict]


def test_a_command_may_log_freely():
    command = python("import sys; sys.stderr.write('x' * 3_000_000); print(0)")
    assert run_json("audit", "--command", command, "--trees", 1, "-k", 1)[0]["findings"] == []


@pytest.mark.parametrize("source", ["{file}", "- --format graph6"])
@pytest.mark.slow
def test_a_right_command_on_a_file_or_on_standard_input(source):
    size_and_set = r"s/.* = \([0-9]*\).*/\1/p; s/  set: [(a-z)]*//p"
    script = f"{shlex.join(COMMAND)} solve {source} -k {{k}} | sed -n '{size_and_set}'"
    feed = "pace" if source == "{file}" else "graph6"
    options = "--feed", feed, "--trees", 4, "--one-root", "-k", 1
    assert (
        run_json("audit", "--command", shlex.join(["sh", "-c", script]), *options)[0]["cases"] == 5
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ([], "give one of"),
        (["--function", "missing.py:f"], "cannot be loaded"),
        (["--function", f"{SUBJECTS}:missing"], "cannot be loaded"),
        (["--command", "./missing {file}"], "no program"),
        (["--engine", "sat", "--oracle", "sat"], "own judge"),
        (["--engine", "dp", "--replay", SUBJECTS], "not a whole finding"),
        (["--engine", "dp", "--random", "1", "--max-vertices", "1"], "no case"),
    ],
)
def test_bad_usage(options, cause):
    result = run("audit", *options)
    assert result.exit_code == 2 and cause in result.stderr


@pytest.mark.parametrize(
    "options",
    [
        ["--engine", "dp", "--trees", 11, "--one-root", "-k", "1..5"],
        [
            "--engine",
            "dp",
            "--trees",
            9,
            "--one-root",
            "-k",
            "1..5",
            "--dominating",
            "--oracle",
            "ilp",
        ],
        ["--engine", "paper-dp", "--trees", 9, "--one-root", "-k", "1..4"],
        ["--engine", "paper-dp", "--trees", 7, "-k", "1..3"],
        ["--engine", "sat", "--trees", 5, "--random", 5, "--graphs", "--max-vertices", 40],
    ],
)
@pytest.mark.sweep
def test_our_own_engines_have_no_finding(options):
    assert run_json("audit", *options)[0]["cases"] > 300


def largest_journalled(journal):
    batches = journal.read_text().split("\n")[1:-1] if journal.exists() else []
    return json.loads(batches[-1])["coverage"]["all trees"]["most_vertices"] if batches else 0


@pytest.mark.sweep
def test_the_report_is_the_same_for_any_jobs_and_after_a_kill(tmp_path):
    unbroken = run_json(*SEVERAL, "--out", "out", "--jobs", 1, code=1)
    assert len(unbroken[0]["findings"]) == 3
    assert run_json(*SEVERAL, "--out", "out", "--jobs", 3, code=1) == unbroken

    journal = tmp_path / "out" / "journal.jsonl"
    journal.unlink()
    with subprocess.Popen([*COMMAND, *SEVERAL, "--out", "out", "--jobs", "1"]) as campaign:
        while largest_journalled(journal) <= 8:
            assert campaign.poll() is None
            time.sleep(0.02)
        campaign.kill()
    written = journal.read_text()
    assert "finished" not in written
    journal.write_text(written + '{"coverage": {"all tr')

    for other in ["--seed", 1], ["--max-vertices", 8]:
        refused = run(*SEVERAL, "--out", "out", *other)
        assert refused.exit_code == 2 and "unfinished campaign" in refused.stderr
    assert run_json(*SEVERAL, "--out", "out", code=1) == unbroken
    assert journal.read_text().startswith(written.rpartition("\n")[0])


@pytest.mark.slow
def test_a_journal_serves_a_longer_campaign_that_starts_with_the_same_cases(tmp_path):
    unbroken = audit("too_small", "--trees", 6, "--one-root", "--out", "out")
    audit("too_small", "--trees", 5, "--one-root", "--out", "out")
    journal = tmp_path / "out" / "journal.jsonl"
    unfinished = journal.read_text().removesuffix('{"finished": true}\n')
    journal.write_text(unfinished)
    assert audit("too_small", "--trees", 6, "--one-root", "--out", "out") == unbroken
    assert journal.read_text().startswith(unfinished)


@pytest.mark.slow
def test_a_slow_subject_is_shared_among_workers_and_journalled_case_by_case(tmp_path):
    options = "--trees", 3, "--one-root", "-k", "1,2", "--jobs", 2, "--out", "out"
    report = audit("dawdles", *options, code=0)
    calls = [line.split() for line in (tmp_path / "calls.txt").read_text().splitlines()]
    assert sorted((n, k) for n, k, _ in calls) == [(n, k) for n in "123" for k in "12"]
    assert len({process for *_, process in calls}) == 2
    lines = (tmp_path / "out" / "journal.jsonl").read_text().splitlines()
    assert len(lines[1:-1]) == report["cases"] == 6


@pytest.mark.slow
def test_timeouts_bring_advice_once():
    options = "--trees", 1, "-k", "1..3", "--time-limit", 0.6
    result = run("audit", "--command", "sleep 600", *options)
    assert "3 cases, 3 timeout" in result.stdout and result.stderr.count("--max-vertices") == 1
