"""The words that papers use, against networkx, the definitions and published values."""

import math
from itertools import combinations, product

import networkx as nx
import pytest

from tests.parameters.judge import Judge
from tests.support import run, run_json
from truncdim_verify import InputError, claim, generate

GRAPHS = nx.graph_atlas_g()[1:53] + nx.graph_atlas_g()[53:209:5]
P, C, K = nx.path_graph, nx.cycle_graph, nx.complete_graph


def subsets(graph):
    return (set(s) for size in range(len(graph) + 1) for s in combinations(graph, size))


def has_colouring(graph, colours):
    maps = product(range(colours), repeat=len(graph))
    return any(all(m[u] != m[v] for u, v in graph.edges) for m in maps)


def exterior(graph):
    majors = [v for v in graph if graph.degree[v] >= 3]
    far = dict(nx.all_pairs_shortest_path_length(graph))
    leaves = [v for v in graph if graph.degree[v] == 1 and far[v].keys() & majors]
    return len({min(majors, key=lambda m: far[v].get(m, math.inf)) for v in leaves})


def cycles(graph):
    return [set(map(frozenset, nx.utils.pairwise(c, cyclic=True))) for c in nx.simple_cycles(graph)]


def has_minor_beyond_outerplanar(graph):
    if any(nx.isomorphism.GraphMatcher(graph, h).subgraph_is_monomorphic() for h in FORBIDDEN):
        return True
    smaller = (nx.contracted_edge(graph, e, self_loops=False) for e in graph.edges)
    return len(graph) > 4 and any(map(has_minor_beyond_outerplanar, smaller))


FORBIDDEN = K(4), nx.complete_bipartite_graph(2, 3)
INVARIANTS = {
    "clique": lambda g: max(
        len(s) for s in subsets(g) if g.subgraph(s).size() == math.comb(len(s), 2)
    ),
    "independence": lambda g: max(len(s) for s in subsets(g) if not g.subgraph(s).size()),
    "domination": lambda g: min(len(s) for s in subsets(g) if nx.is_dominating_set(g, s)),
    "total_domination": lambda g: min(
        (len(s) for s in subsets(g) if all(s & set(g[v]) for v in g)), default="inf"
    ),
    "matching": lambda g: max(
        r for r in range(4) for m in combinations(g.edges, r) if nx.is_matching(g, set(m))
    ),
    "chromatic": lambda g: next(c for c in range(1, 8) if has_colouring(g, c)),
    "connectivity": lambda g: min(
        len(s)
        for s in subsets(g)
        if len(s) >= len(g) - 1 or not nx.is_connected(g.subgraph(set(g) - s))
    ),
    "supports": lambda g: sum(any(g.degree[u] == 1 for u in g[v]) for v in g),
    "exterior": exterior,
    "is_outerplanar": lambda g: not has_minor_beyond_outerplanar(g),
    "is_chordal": lambda g: all(len(c) == 3 for c in nx.chordless_cycles(g)),
    "is_cactus": lambda g: (
        nx.is_connected(g) and not any(a & b for a, b in combinations(cycles(g), 2))
    ),
    "is_block_graph": lambda g: all(
        g.has_edge(u, v) for c in nx.simple_cycles(g) for u, v in combinations(c, 2)
    ),
}


@pytest.mark.parametrize("word", INVARIANTS)
def test_an_invariant(word):
    rows = claim(f"({word}(G), 0)", graphs=GRAPHS).rows
    assert [row["value"][0] for row in rows] == list(map(INVARIANTS[word], GRAPHS))


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        ("rooted(cycle(3), path(3), 1)", nx.corona_product(C(3), nx.empty_graph(2))),
        ("middle(star(3))", nx.line_graph(nx.corona_product(nx.star_graph(3), K(1)))),
        ("total_graph(cycle(5))", nx.circulant_graph(10, [1, 2])),
        ("mycielski(cycle(5))", nx.mycielski_graph(4)),
        ("copies(3, path(2))", nx.Graph([(0, 1), (2, 3), (4, 5)])),
        ("add_edge(path(4), (3, 0))", C(4)),
        ("delete_edge(cycle(5), (1, 0))", P(5)),
        ("delete_vertex(delete_vertex(cycle(6), 0), 5)", P(4)),
    ],
)
def test_an_operation(expression, expected):
    [graph] = generate(expression)
    assert nx.is_isomorphic(graph, expected)


@pytest.mark.parametrize(
    "statement",
    [
        "sum(degree(G, v) for v in vertices(G)) == 2 * sum(1 for e in edges(G)) == 30",
        "sum(1 for u, v in non_edges(G) if u < v) == 30",
        "is_isomorphic(G, kneser(5, 2)) and not is_isomorphic(G, prism(5))",
        "any(leaves(T) == 5 for T in trees(6)) and sum(1 for T in trees(8)) == 23",
        "gcd(12, 18) == 6 and implies(1 > 2, 1 / 0 > 0) and not implies(2 > 1, 1 > 2)",
        "floor(sqrt(10**40 - 1)) == 10**20 - 1 and ceil(log2(2**200 + 1)) == 201",
        "sqrt(2) * sqrt(8) == 4 and 141/100 < sqrt(2) < 142/100",
        "sqrt(2) + 1 < 5/2 and 3 * log2(3) > 4 and -sqrt(5) < -2 and sqrt(9/4) == 3/2",
    ],
)
def test_a_true_statement(statement):
    assert claim(statement, "G=petersen(5, 2)").verdict == "holds"


def dimension(graph, k=math.inf, name="resolving", dominating=False):
    return Judge(graph, name, k, dominating=dominating).value()


@pytest.mark.slow
def test_for_every_edge():
    """Eroh, Feit, Kang and Yi (2015) prove the first."""
    statement = "all(dim(delete_edge(G, e)) <= dim(G) + {} for e in edges(G))"
    assert claim(statement.format(2), "G=connected(3..6)").verdict == "holds"
    found = claim(statement.format(0), "G=connected(3..5)").counterexamples[0]
    graph = nx.from_graph6_bytes(found["where"]["G"].encode())
    assert dimension(nx.restricted_view(graph, [], [tuple(found["witness"]["e"])])) > dimension(
        graph
    )
    assert "at e = (" in run("claim", statement.format(0), "--for", "G=connected(3..5)").stdout


def test_the_local_dimension_against_domination():
    graphs = [g for g in nx.graph_atlas_g()[2:209] if nx.is_connected(g)]
    failing = sum(dimension(g, name="local") > INVARIANTS["domination"](g) for g in graphs)
    assert claim("ldim(G) <= domination(G)", "G=connected(2..6)").failed == failing > 0


def test_slaters_formula():
    statement, where = "dim(T) == leaves(T) - exterior(T)", "max_degree(T) >= 3"
    report = claim(statement, "T=trees(4..11)", where=where)
    assert (report.verdict, report.left_out) == ("holds", 8)


def test_an_extreme_over_a_class():
    rows = claim("max(f(T, 2) for T in trees(n))", "n=4..8").rows
    trees = map(nx.nonisomorphic_trees, range(4, 9))
    assert [row["value"] for row in rows] == [
        max(dimension(tree, 2, dominating=True) for tree in some) for some in trees
    ]


def test_a_tuple_and_a_step():
    statement = "(dim(hypercube(d)), edim(hypercube(d)), mdim(hypercube(d)))"
    rows = run_json("claim", statement, "--for", "d=2..5 by 2")
    assert [row["value"] for row in rows if "where" in row] == [[2, 2, 3], [4, 3, 4]]


@pytest.mark.parametrize("word", ["mobius", "complete_tripartite", "double_wheel"])
def test_an_unknown_name_leads_to_no_other_graph(word):
    with pytest.raises(InputError, match="--define") as raised:
        claim(f"dim({word}(6)) > 0")
    assert "did you mean" not in str(raised.value)


@pytest.mark.parametrize(
    "statement",
    [
        "order(full_tree(9, 99))",
        "order(copies(10**9, path(2)))",
        "sum(1 for G in graphs(7) for H in graphs(7) for v in range(9))",
    ],
)
def test_the_guards_cover_the_new_words(statement):
    assert run("claim", f"{statement} > 0", "--time-limit", 1).exit_code in (2, 3)


def test_a_number_is_never_taken_for_the_name_of_a_cases_vertex():
    named = nx.path_graph([1, 2, 3, 4])
    for options in {"graphs": [named]}, {"over": "G=graph([(1, 2), (2, 3)])"}:
        with pytest.raises(InputError, match="known by position"):
            claim("degree(G, 1) == 1", **options)
        assert claim("all(degree(G, min(e)) <= 2 for e in edges(G))", **options)
    assert claim("degree(G, 1) == 2", graphs=[P(4)])
