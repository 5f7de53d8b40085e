"""Each automaton has the value of its definition, however a graph is built."""

import random
from itertools import combinations
from math import comb, inf

import networkx as nx
import pytest

from truncdim_verify.proofs.checkers.classes.grammars import GRAMMARS
from truncdim_verify.proofs.checkers.classes.induction import unrounded
from truncdim_verify.proofs.checkers.classes.shape_automata import none_of
from truncdim_verify.proofs.checkers.classes.statement_reader import Reader

from . import by_definition as plain
from .by_definition import degrees, evaluator, has_twins, members, named, theorem

MOST = dict.fromkeys(GRAMMARS, 7) | {"trees": 8, "outerplanar": 6, "block_graphs": 6}


def assert_term(kind, text, expected, **rest):
    reader = Reader(theorem(text, kind, **rest))
    linear = reader.linear(reader.parse(text))
    terms = [unrounded(reader.grammar, term, x) for term, x in linear if term and x]
    values = [(evaluator(automaton), factor) for automaton, factor in terms]
    constant = sum(x for term, x in linear if not term)
    for graph, builds in members(kind, MOST[kind]):
        found = {constant + sum(x * value(build) for value, x in values) for build in builds}
        assert found == {expected(graph)}, graph.edges


def assert_condition(kind, automaton, expected):
    value = evaluator(automaton)
    for graph, builds in members(kind, MOST[kind]):
        assert set(map(value, builds)) == {0 if expected(graph) else inf}, graph.edges


def is_outerplanar(graph):
    return nx.is_planar(nx.Graph([*graph.edges, *(("apex", v) for v in graph)]))


def blocks(graph):
    return [graph.subgraph(block) for block in nx.biconnected_components(graph)]


IS_MEMBER = {
    "trees": nx.is_tree,
    "unicyclic": lambda G: G.size() == len(G),
    "cacti": lambda G: all(x.size() <= len(x) for x in blocks(G)),
    "outerplanar": is_outerplanar,
    "maximal_outerplanar": lambda G: G.size() >= 2 * len(G) - 3 and is_outerplanar(G),
    "block_graphs": lambda G: all(x.size() == comb(len(x), 2) for x in blocks(G)),
}


@pytest.mark.parametrize("kind", GRAMMARS)
def test_a_grammar_makes_just_its_class(kind):
    most = min(MOST[kind], 7)
    made = [graph for graph, _ in members(kind, MOST[kind]) if len(graph) <= most]
    connected = (G for G in nx.graph_atlas_g()[1:] if len(G) <= most and nx.is_connected(G))
    assert all(nx.is_connected(graph) and IS_MEMBER[kind](graph) for graph in made)
    assert len(made) == sum(map(IS_MEMBER[kind], connected))


@pytest.mark.slow
def test_the_counts_on_more_vertices():
    counts = {("cacti", 8): 188, ("maximal_outerplanar", 9): 27}
    for (kind, order), count in counts.items():
        assert sum(len(graph) == order for graph, _ in members(kind, order)) == count


EVERYWHERE = {
    "order(G)": len,
    "blocks(G)": lambda G: len(blocks(G)),
    "leaves(G)": lambda G: degrees(G).count(1),
    "supports(G)": lambda G: plain.next_to_leaves(G, 1),
    "strong_supports(G)": lambda G: plain.next_to_leaves(G, 2),
    "with_degree(G, 0)": lambda G: degrees(G).count(0),
    "with_degree(G, 3)": lambda G: degrees(G).count(3),
    "domination(G)": lambda G: plain.value(G, 1, reaches=lambda d: d <= 1),
    "total_domination(G)": lambda G: plain.value(G, 1, reaches=lambda d: d == 1),
}
WITHOUT_HUBS = {
    "size(G)": nx.number_of_edges,
    "cyclomatic(G)": lambda G: len(nx.cycle_basis(G)),
    "independence(G)": lambda G: len(G) - plain.smallest(G, list(map(set, G.edges))),
    "matching(G)": lambda G: len(nx.max_weight_matching(G)),
}
ON_TREES = {
    "exterior(G)": plain.exterior,
    "diameter(G)": nx.diameter,
    "sdim(G)": plain.strong_dimension,
    "ftdim(G, 1)": lambda G: named(G, "dim", 1, 2),
    "dim(G, k=2, dominating=True)": lambda G: named(G, "f", 2),
    "(order(G) + 1) // 3": lambda G: (len(G) + 1) // 3,
    "ceil((2 * f(G, 1) - leaves(G)) / 3)": lambda G: (
        -((degrees(G).count(1) - 2 * named(G, "f", 1)) // 3)
    ),
    "floor(0.5 - f(G, 1) / 3)": lambda G: (3 - 2 * named(G, "f", 1)) // 6,
    "(diameter(G) // 2 + order(G)) // -3": lambda G: (nx.diameter(G) // 2 + len(G)) // -3,
}


@pytest.mark.parametrize("kind", GRAMMARS)
def test_invariants(kind):
    terms = EVERYWHERE | ({} if kind == "block_graphs" else WITHOUT_HUBS)
    for text, expected in (terms | (ON_TREES if kind == "trees" else {})).items():
        assert_term(kind, text, expected)


@pytest.mark.parametrize("symbol", ["dim", "f", "edim", "mdim", "ldim"])
def test_classical_values(symbol):
    assert_term("trees", f"{symbol}(G)", lambda G: named(G, symbol, 99))


OF_VERTICES = ["dim", "f", "ldim", "gamma_id", "gamma_ld", "gamma_old", "gamma_ltd"]
QUICK = [("trees", x, k, 1) for x in [*OF_VERTICES, "edim", "mdim"] for k in (1, 2)]
QUICK += [(kind, x, 1, 1) for kind in ("block_graphs", "cacti") for x in OF_VERTICES]
QUICK += [("trees", "f", 3, 1), ("trees", "gamma_ld", 1, 2), ("trees", "mdim", 1, 3)]
QUICK += [("block_graphs", "f", 2, 1), ("block_graphs", "ldim", 2, 1), ("unicyclic", "f", 1, 2)]
SLOW = [("outerplanar", "gamma_ld", 1, 1), ("maximal_outerplanar", "ldim", 1, 1)]
SLOW += [("trees", "dim", 3, 1), ("trees", "f", 2, 2), ("block_graphs", "gamma_id", 2, 1)]


@pytest.mark.parametrize(
    ("kind", "symbol", "k", "times"),
    QUICK + [pytest.param(*case, marks=pytest.mark.sweep) for case in SLOW],
)
def test_named_parameters(kind, symbol, k, times):
    assert_term(kind, f"{symbol}(G, {k}, times={times})", lambda G: named(G, symbol, k, times))


def assert_random_table(seed, kind, k, items, times):
    """A sensor that is nearer to the first item mostly tells, so that valid sets are common."""
    draw, span = random.Random(seed), range(k + 2)
    told = {(a, b) for a in span for b in span if draw.random() < (0.85 if a != b else 0.2)}
    told -= {(k + 1, k + 1)}
    reached = {d for d in span[:-1] if draw.random() < 0.8} if draw.random() < 0.5 else None
    adjacent = draw.random() < 0.5
    table = {
        "items": items,
        "adjacent": adjacent,
        "tells": ["".join(str(int((a, b) in told)) for b in span) for a in span],
        "reaches": None if reached is None else "".join(str(int(d in reached)) for d in span),
    }

    def expected(graph):
        reaches = None if reached is None else reached.__contains__
        return plain.value(graph, k, lambda *x: x in told, reaches, items, adjacent, times)

    call = f"own(G, times={times})"
    assert_term(kind, call, expected, tables={call: {"k": k, "table": table}})


@pytest.mark.parametrize("seed", range(12))
def test_random_tables_on_trees(seed):
    assert_random_table(seed, "trees", 1, ["vertices", "edges", "both"][seed % 3], 1 + seed % 2)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(6))
def test_random_tables_further(seed):
    assert_random_table(seed, "trees", 2, ["vertices", "edges", "both"][seed % 3], 1)
    assert_random_table(seed, "block_graphs", 1, "vertices", 1 + seed % 2)
    assert_random_table(seed, "cacti", 1, "vertices", 1)


CONDITIONS = {
    "max_degree(G) <= 3": lambda G: max(degrees(G)) <= 3,
    "2.5 < max_degree(G) < 5": lambda G: 3 <= max(degrees(G)) <= 4,
    "min_degree(G) == 2": lambda G: min(degrees(G)) == 2,
    "1 >= min_degree(G) and not max_degree(G) == 3": lambda G: (
        min(degrees(G)) <= 1 and max(degrees(G)) != 3
    ),
    "min_degree(G) > -1": lambda G: True,
    "order(G) % 3 == 1 or 4 < order(G) != 6": lambda G: len(G) % 3 == 1 or 4 < len(G) != 6,
    "order(G) not in [2, 5] and order(G) % 4 in (1, 2)": lambda G: len(G) in (1, 6),
    "is_twin_free(G)": lambda G: not has_twins(G, True) and not has_twins(G, False),
    "not is_open_twin_free(G)": lambda G: has_twins(G, False),
    "gamma_id(G) < inf": lambda G: not has_twins(G, True),
    "total_domination(G) != inf": lambda G: len(G) > 1,
}


@pytest.mark.parametrize("kind", GRAMMARS)
def test_conditions(kind):
    reader = Reader(theorem("", kind))
    for text, expected in CONDITIONS.items():
        assert_condition(kind, reader.condition(reader.parse(text)), expected)


@pytest.mark.parametrize("kind", GRAMMARS)
def test_just_the_exceptions_are_left_out(kind):
    """The others are in no class, or not connected, and hold graphs that are."""
    chosen = [graph for graph, _ in members(kind, MOST[kind]) if len(graph) <= 6][::-4][:5]
    strangers = [nx.Graph([(0, 1), (2, 3)]), nx.Graph(list(combinations(range(5), 2))[1:])]
    automaton = none_of(GRAMMARS[kind], list(map(plain.graph6, chosen + strangers)))
    assert_condition(kind, automaton, lambda G: G not in chosen)
