"""A certificate that is saved as evidence must agree with what the engines said."""

import networkx as nx
import pytest

from tests.support import problem_of
from truncdim_verify.checks.evidence import Evidence
from truncdim_verify.errors import FalseStatementError
from truncdim_verify.running.engines import Limits

# The Petersen graph has diameter 2 and metric dimension 3.
PETERSEN = problem_of(nx.petersen_graph(), 2, False)


@pytest.mark.parametrize("said", [(3, 3), (2, 5), (None, None)])
def test_a_certificate_within_the_bounds_is_saved(tmp_path, said):
    evidence = Evidence(tmp_path, "case", said)
    evidence.certificate(".cert", PETERSEN, Limits(60), *said)
    assert list(map(str, tmp_path.iterdir())) == [evidence.saved[".cert"]]


@pytest.mark.parametrize("said", [(0, 0), (2, 2), (4, 9)])
def test_one_outside_them_is_an_engines_fault(tmp_path, said):
    with pytest.raises(FalseStatementError, match="proves 3, so an engine is wrong"):
        Evidence(tmp_path, "case", said).certificate(".cert", PETERSEN, Limits(60), *said)
