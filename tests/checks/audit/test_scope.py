"""Findings that a stranger can act on, for subjects that are meant for some graphs only."""

import json
import shlex
import signal
import subprocess
import sys
import time

import networkx as nx
import pytest

from tests.checks.audit.test_campaigns import SUBJECTS, audit, python
from tests.support import COMMAND, hear_interrupts, run, run_json
from truncdim_verify import UndecidedError
from truncdim_verify.checks.audit import shapes
from truncdim_verify.checks.audit.plan import Plan
from truncdim_verify.testing import Decline, assert_matches_oracle


@pytest.fixture(autouse=True)
def in_scratch_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
def test_a_convention_does_not_hide_a_real_fault():
    real, convention = audit("convention_and_fault", "--trees", 7, "-k", "1,2")["findings"]
    assert real["verdict"] == convention["verdict"] == "too-large"
    assert (real["vertices"], real["degenerate"]) == (5, None)
    assert (convention["vertices"], convention["degenerate"]) == (1, "at most one vertex")
    [first] = audit("convention_and_fault", "--trees", 7, "--first")["findings"]
    assert first["vertices"] == 5


def test_an_ordinary_case_is_not_shrunk_into_a_degenerate_one():
    result = run("audit", "--command", "echo 9", "--trees", 4, "--graphs", "-k", 1)
    headlines = [line for line in result.stdout.splitlines() if line.startswith("too-large")]
    assert [line.split()[2] for line in headlines] == ["3", "1", "2"]
    assert "all have more than one component" in result.stdout
    assert "all have at most two vertices" in result.stdout and "1 vertices" not in result.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("options", "order", "size"),
    [
        (["--class", "unicyclic(4..6)"], 4, 4),
        (["--class", "trees(2..7)", "--where", "leaves(G) >= 4 and k == 1"], 5, 4),
        (["--trees", 7, "--min-vertices", 6], 6, 5),
    ],
)
def test_cases_and_shrinking_stay_within_the_scope(options, order, size):
    [report] = run_json("audit", "--command", "echo 99", "-k", "1,2", *options, code=1)
    [finding] = report["findings"]
    assert (finding["vertices"], len(finding["edges"])) == (order, size)
    assert {family["fewest_vertices"] for family in report["coverage"].values()} == {order}


def test_declined_cases_are_counted():
    report = audit("takes_paths_only", "--trees", 5, "--one-root", "-k", 1, code=0)
    assert (report["cases"], report["declined"], report["findings"]) == (8, 3, [])
    assert report["coverage"]["all trees"]["declined"] == 3


def test_declining_everything_is_no_pass():
    assert run_json("audit", "--command", "echo decline", "--trees", 3, code=3)[0]["declined"] == 30

    def declines(graph, k):
        raise Decline

    with pytest.raises(UndecidedError, match="declined every case"):
        assert_matches_oracle(declines, trees=3)


@pytest.mark.slow
def test_a_crash_shows_where_it_happened():
    [finding] = audit("raises", "--trees", 5, "-k", 1)["findings"]
    assert "subjects.py" in finding["traceback"] and "truncdim_verify" not in finding["traceback"]
    command = python("import sys; sys.exit('first line' + chr(10) + 'second line')")
    result = run("audit", "--command", command, "--trees", 1, "-k", 1)
    assert "  | first line\n  | second line" in result.stdout


def test_a_function_of_the_graph_alone_inside_a_package(tmp_path):
    package = tmp_path / "src" / "mine" / "solvers"
    package.mkdir(parents=True)
    (package.parent / "__init__.py").touch()
    (package / "__init__.py").touch()
    (package.parent / "core.py").write_text("from tests.checks.audit.subjects import right\n")
    (package / "md.py").write_text(
        "def dimension(graph, verbose=False):\n"
        "    from ..core import right\n    return right(graph, 99)\n"
    )
    subject = "audit", "--function", "src/mine/solvers/md.py:dimension", "--trees", 6
    assert run_json(*subject)[0]["coverage"]["all trees"]["ranges"] == ["inf"]
    assert run(*subject, "-k", "1,2").exit_code == 2


def test_a_case_from_a_file_names_its_position():
    paths = [nx.to_graph6_bytes(nx.path_graph(n), header=False) for n in (3, 6)]
    subject = "audit", "--function", f"{SUBJECTS}:too_small", "--from", "-", "-k", 1
    stream = paths[0] + b"D?\n" + paths[1]
    assert run_json(*subject, stdin=stream, code=2)[0]["findings"][0]["position"] == 3
    assert "(given graph 3)" in run(*subject, stdin=stream).stdout


def test_trees_that_would_be_skipped_are_not_generated(monkeypatch):
    asked, trees = [], shapes.trees
    monkeypatch.setattr(shapes, "trees", lambda n: asked.append(n) or trees(min(n, 5)))
    assert len(list(Plan((1,), trees=22, max_vertices=4).cases())) == 5 + 7 and max(asked) == 4


@pytest.mark.slow
def test_an_interrupted_campaign_says_how_to_resume_and_then_that_it_did(tmp_path):
    slow = shlex.join(
        [sys.executable, "-S", "-c", "import time; time.sleep(0.3); print('decline')"]
    )
    options = "audit", "--command", slow, "--trees", "3", "--one-root", "-k", "1,2"
    options += "--jobs", "1", "--out", "out"
    journal = tmp_path / "out" / "journal.jsonl"
    with subprocess.Popen(
        [*COMMAND, *options], stderr=subprocess.PIPE, text=True, preexec_fn=hear_interrupts
    ) as campaign:
        while not journal.exists() or journal.read_text().count("\n") < 2:
            assert campaign.poll() is None
            time.sleep(0.02)
        campaign.send_signal(signal.SIGINT)
        assert "repeat the command to resume from out/journal.jsonl" in campaign.communicate()[1]
    resumed = run(*options, "--json")
    assert "resumed from" in resumed.stderr and json.loads(resumed.stdout)["cases"] == 6
