"""What is printed can be read, and pasted back."""

import networkx as nx

from tests.support import FEEDER, run, run_json
from truncdim_verify import solve


def test_a_stream_ends_in_a_summary_and_a_false_claim_is_no_quarrel():
    options = "verify", "-", "-k", 1, "--claim", 1, "--engine", "sat", "--engine", "brute"
    printed = run(*options, stdin="A_\nBw\nBg\n").stdout
    assert printed.splitlines()[-1] == "3 cases: 2 agree, 1 refuted"
    assert "refuted: the claim 1 is false" in printed and "disagree" not in printed
    assert run_json(*options, stdin="Bw\n", code=1)[0]["verdict"] == "disagree"


def test_a_set_can_be_pasted_into_check():
    graph = 'source,target\n"Paris, TX",hub\n"6"" pipe",hub\nc,hub\n'
    printed = run("solve", "-", "-k", 1, "--forbid", "c", stdin=graph).stdout
    listed = printed.partition("set: ")[2].strip()
    assert run_json("check", "-", "-k", 1, "--set", listed, stdin=graph)[0]["size"] == 2


def test_a_solution_shows_its_size_and_status():
    assert repr(solve(nx.path_graph(3), 2)).startswith("Solution(status='optimal', size=1, ")


def test_one_vertex(tmp_path):
    printed = run("certify", "-", "-k", 1, "-o", tmp_path / "c", stdin="@\n").stdout
    assert "1 vertex and" in printed


def test_the_vertex_that_may_be_unreached_is_not_drawn_as_an_error(tmp_path):
    for options, is_error in ([], False), (["--dominating"], True):
        run(
            "draw",
            "-",
            "-k",
            1,
            "--set",
            "a",
            "-o",
            tmp_path / "p.svg",
            *options,
            stdin="a b\nb c\n",
        )
        assert ("#c43c00" in (tmp_path / "p.svg").read_text()) == is_error


def test_boxes_in_a_picture_are_noted(tmp_path):
    assert (
        "boxes" in run("draw", "-", "-k", 1, "-o", tmp_path / "p.png", stdin="東京 a\na b\n").stderr
    )
    assert not run("draw", FEEDER, "-k", 9, "-o", tmp_path / "p.png").stderr
