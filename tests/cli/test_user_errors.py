"""What a user's own code raises, or passes in, reaches the workers and comes back as it should."""

from enum import StrEnum

import networkx as nx
import pytest

from tests.support import run
from truncdim_verify import InputError, claim, solve


def test_a_users_own_kind_of_input_error_is_bad_input(tmp_path):
    (path := tmp_path / "own.py").write_text(
        "from truncdim_verify import InputError\n"
        "class Own(InputError): pass\n"
        "def mine(n): raise Own('not this one')\n"
    )
    with pytest.raises(InputError, match="not this one"):
        claim("mine(n) == n", "n=2..4", define=path)


def test_a_subject_that_reads_a_missing_file_is_named(tmp_path):
    (path := tmp_path / "reads.py").write_text(
        "from truncdim_verify import read_graph\nread_graph('missing.csv')\n"
    )
    result = run("audit", "--function", f"{path}:solver", "--trees", 3)
    assert result.exit_code == 2
    assert "reads.py:solver: cannot be loaded" in result.stderr and "missing.csv" in result.stderr


def test_a_parameter_may_be_named_by_an_enum():
    edge = StrEnum("Name", ["edge"]).edge
    # Kelenc, Tratnik and Yero: the edge metric dimension of a cycle is 2.
    assert solve(nx.cycle_graph(7), parameter=edge).size == 2
