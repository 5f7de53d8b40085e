import networkx as nx
import pytest
from hypothesis import find, given, settings

from tests.checks.audit.subjects import right
from truncdim_verify import solve
from truncdim_verify.testing import assert_matches_oracle, corpus_cases, trees

SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=60)


def test_a_right_solver_passes():
    assert_matches_oracle(lambda graph, k: right(graph, k, True), k=2, dominating=True, trees=7)


def test_a_wrong_closure_fails_with_the_shrunk_tree():
    degree = 4

    def solver(graph, k):
        return len(right(graph, k)) + any(d >= degree for _, d in graph.degree)

    with pytest.raises(AssertionError, match="too-large on 5 vertices: dim_1 is 3, got 4"):
        assert_matches_oracle(solver, k=range(1, 4))


@SEEDED
@given(trees(2, 25))
def test_the_strategy_gives_trees(tree):
    assert nx.is_tree(tree) and list(tree) == list(range(len(tree))) and 2 <= len(tree) <= 25


def test_the_strategy_reaches_branching_trees_and_shrinks():
    assert len(find(trees(), lambda t: max(d for _, d in t.degree) >= 3, settings=SEEDED)) <= 6


@pytest.mark.parametrize("case", corpus_cases(graphs=True, max_vertices=4))
def test_the_corpus_as_parameters(case):
    assert solve(case.graph, case.k, engine="brute").size == case.dim_k
