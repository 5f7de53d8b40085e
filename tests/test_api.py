import copy
import doctest
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest

import truncdim_verify
from tests.support import is_valid
from truncdim_verify import InputError, api, solve, verify
from truncdim_verify.checks.claims import calls


def test_the_examples_in_the_docstrings():
    for outcome in map(doctest.testmod, [api, calls]):
        assert outcome.attempted and not outcome.failed


def test_every_public_name_is_there():
    assert all(getattr(truncdim_verify, name).__name__ == name for name in truncdim_verify.__all__)


def test_any_hashable_nodes_and_any_kind_of_graph():
    nodes = [(0, 1), "a-b", "a_b", frozenset([3]), 4.5, object(), 7]
    graph = nx.MultiDiGraph()
    nx.add_path(graph, nodes, weight=9)
    graph.add_edges_from([(7, 7), ("a_b", "a-b")])
    before = copy.copy(list(graph.edges(data=True)))
    verification = verify(graph, 1, dominating=True)
    assert (verification.verdict, verification.size) == ("agree", 3)
    for result in verification.results:
        assert is_valid(nx.path_graph(nodes), 1, result.vertices, True)
    assert list(graph.edges(data=True)) == before


def test_a_script_needs_no_guard_and_nothing_is_printed(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        "import networkx, truncdim_verify\n"
        "print(truncdim_verify.verify(networkx.cycle_graph(10), 1).size)\n"
    )
    finished = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert (finished.stdout, finished.stderr) == ("4\n", "")


def test_calls_from_several_threads():
    with ThreadPoolExecutor(3) as threads:
        sizes = threads.map(lambda n: solve(nx.star_graph(n), 2).size, range(2, 20))
    assert list(sizes) == list(range(1, 19))


@pytest.mark.parametrize(
    "arguments",
    [{"engine": "magic"}, {"time_limit": 0}, {"ilp_solver": "magic"}, {"memory_limit": -1}],
)
def test_bad_arguments_raise(arguments):
    with pytest.raises(InputError):
        solve(nx.path_graph(3), 1, **arguments)
