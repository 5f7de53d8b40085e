"""The classes beyond trees: their listings, and the grammars that the prover has for them."""

from collections import defaultdict
from itertools import product

import networkx as nx
import pytest

from tests.proofs.classes.test_automata import IS_MEMBER
from tests.support import run, run_json
from truncdim_verify import generate
from truncdim_verify.graphs.grammars import GRAMMARS, GRAPH, Derivation, graph_of, piece_of

# OEIS A000083, A035053, A111563 and A000207, from one vertex on.
COUNTS = {
    "cacti": [1, 1, 2, 4, 9, 23, 63, 188, 596, 1979, 6804],
    "block_graphs": [1, 1, 2, 4, 9, 22, 59, 165, 496, 1540, 4960],
    "outerplanar": [1, 1, 2, 5, 13, 46, 172, 777, 3783, 20074],
    "maximal_outerplanar": [1, 1, 1, 1, 1, 3, 4, 12, 27, 82, 228, 733],
}


def distinct(graphs):
    found = defaultdict(list)
    for graph in graphs:
        alike = found[tuple(sorted(tuple(sorted(len(graph[u]) for u in graph[v])) for v in graph))]
        if not any(nx.is_isomorphic(graph, other) for other in alike):
            alike.append(graph)
            yield graph


@pytest.mark.slow
@pytest.mark.parametrize("name", COUNTS)
def test_the_counts(name):
    for order, count in enumerate(COUNTS[name], 1):
        assert len(run("generate", f"{name}({order})").stdout.split()) == count


@pytest.mark.parametrize("name", COUNTS)
def test_each_graph_is_a_member_and_comes_once(name):
    listed = list(generate(f"{name}(8)"))
    assert all(len(G) == 8 and nx.is_connected(G) and IS_MEMBER[name](G) for G in listed)
    assert len(list(distinct(listed))) == COUNTS[name][7]


def derivations(grammar, most):
    """Of each graph of up to `most` vertices. Parts that are drawn alike are taken once."""
    made, count = defaultdict(dict), None
    while count != (count := sum(map(len, made.values()))):
        for step in grammar.steps:
            for operands in product(*(list(made[sort].values()) for sort, _ in step.operands)):
                order = step.order + sum(order for _, order in operands)
                if order + len(step.terminals.replace("h", "")) <= most:
                    derivation = Derivation(step, tuple(part for part, _ in operands))
                    made[step.sort].setdefault(str(piece_of(derivation)), (derivation, order))
    return [derivation for derivation, _ in made[GRAPH].values()]


@pytest.mark.parametrize("name", GRAMMARS)
def test_a_grammar_makes_just_the_listed_graphs(name):
    most = 5 if name == "outerplanar" else 6
    built = map(graph_of, derivations(GRAMMARS[name], most))
    made = list(distinct(nx.Graph(dict(enumerate(map(list, x.adjacency)))) for x in built))
    listed = list(generate(f"{name}(1..{most})"))
    assert len(made) == len(listed) == len(list(distinct(made + listed)))


@pytest.mark.slow
@pytest.mark.parametrize("name", COUNTS)
def test_an_audit_takes_the_class(name):
    [report] = run_json("audit", "--engine", "brute", "--class", f"{name}(3..5)", "-k", 1)
    assert report["cases"] == sum(COUNTS[name][2:5]) and not report["findings"]
