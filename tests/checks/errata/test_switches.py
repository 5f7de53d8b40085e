"""Each switch does what its erratum says, judged by the oracles and the checker."""

from functools import cache
from itertools import product

import networkx as nx
import pytest

from tests.support import plain_problem
from truncdim_verify.checks.errata import (
    ERRATA,
    SEARCHED_K,
    Kind,
    examine,
    smallest_failure,
    wrong_share,
)
from truncdim_verify.checks.errata.search import ordered_trees, tree_edges
from truncdim_verify.definition import DIM, F, Progress, adjacency_from_edges, find_flaw
from truncdim_verify.errors import InputError
from truncdim_verify.solvers import brute
from truncdim_verify.solvers.trees.paper import Algorithm, Slip, run
from truncdim_verify.solvers.tuned import sat


def each(kind):
    return pytest.mark.parametrize(
        "erratum", [e for e in ERRATA if e.kind is kind], ids=lambda e: e.name
    )


def size(answer):
    return None if answer is None else len(answer.vertices)


@cache
def labelled_problems(order):
    """Every labelled tree with every k and both problems, and the optimum of each."""
    problems = [
        plain_problem(
            adjacency_from_edges(order, nx.from_prufer_sequence(code).edges), k, dominating
        )
        for code in product(range(order), repeat=order - 2)
        for k in range(1, order + 1)
        for dominating in (False, True)
    ]
    return [(problem, size(brute.solve(problem, Progress()))) for problem in problems]


def test_each_switch_has_one_erratum_and_only_text_has_none():
    assert [e.slip for e in ERRATA if e.kind is not Kind.TEXT] == list(Slip)
    assert len({e.name for e in ERRATA}) == len(ERRATA)
    assert all(e.slip is None and examine(e) is None for e in ERRATA if e.kind is Kind.TEXT)


@each(Kind.ERROR)
def test_printed_fails_on_the_counterexample_and_repaired_passes(erratum):
    failure = examine(erratum)
    adjacency = adjacency_from_edges(failure.order, failure.edges)
    problem = plain_problem(adjacency, failure.k, failure.parameter.dominating)
    optimum = size(sat.solve(problem, Progress()))

    printed = run(problem, frozenset({erratum.slip}), failure.root)
    assert failure.got == size(printed) != optimum == failure.expected
    assert failure.valid_set == (printed is not None and not find_flaw(problem, printed.vertices))

    repaired = run(problem, root=failure.root)
    assert size(repaired) == optimum
    assert find_flaw(problem, repaired.vertices) is None


@each(Kind.ERROR)
@pytest.mark.sweep
def test_no_smaller_tree_fails(erratum):
    smaller, slips = examine(erratum).order - 1, frozenset({erratum.slip})
    # Every k on 8 and 9 vertices takes too long here; docs/errata.md gives that search.
    assert smallest_failure(slips, min(smaller, 7), smaller) is None
    assert smallest_failure(slips, smaller, examine(erratum).k) is None


@pytest.mark.slow
@each(Kind.ERROR)
def test_no_smaller_tree_fails_under_any_labelling(erratum):
    for order in range(2, min(examine(erratum).order, 6)):
        algorithms = {k: Algorithm(k, frozenset({erratum.slip})) for k in range(1, order + 1)}
        for (problem, optimum), root in product(labelled_problems(order), range(order)):
            answer = algorithms[problem.k].run(
                problem.adjacency, problem.parameter.dominating, root
            )
            assert size(answer) == optimum


@pytest.mark.slow
@each(Kind.HARMLESS)
def test_a_harmless_slip_gives_right_sizes_and_valid_sets(erratum):
    assert examine(erratum) is None
    for k in range(1, SEARCHED_K + 1):
        algorithm = Algorithm(k, frozenset({erratum.slip}))
        for tree, dominating in product(ordered_trees(7), (False, True)):
            problem = plain_problem(adjacency_from_edges(7, tree_edges(tree)), k, dominating)
            assert find_flaw(problem, algorithm.run(problem.adjacency, dominating).vertices) is None


@pytest.mark.parametrize(("k", "dominating"), [(1, True), (2, False), (3, True)])
def test_share_counts_the_trees_on_which_the_printed_algorithm_is_wrong(k, dominating):
    wrong = []
    for order in range(1, 7):
        for tree in ordered_trees(order):
            problem = plain_problem(adjacency_from_edges(order, tree_edges(tree)), k, dominating)
            wrong.append(
                size(run(problem, frozenset(Slip))) != size(sat.solve(problem, Progress()))
            )
    assert wrong_share(k, F if dominating else DIM, 6, every_order=True) == (sum(wrong), len(wrong))

    wrong_once, rooted_trees = wrong_share(k, F if dominating else DIM, 6)
    assert rooted_trees == 1 + 1 + 2 + 4 + 9 + 20
    assert 0 < wrong_once <= sum(wrong)


def test_an_empty_range_is_refused_rather_than_found_harmless():
    with pytest.raises(InputError, match="max_vertices"):
        smallest_failure(frozenset(Slip), max_vertices=0)
    with pytest.raises(InputError, match="max_k"):
        smallest_failure(frozenset(Slip), max_k=0)
    with pytest.raises(InputError, match="k must"):
        wrong_share(0, F)
