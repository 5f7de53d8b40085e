"""Each family, operation, invariant and class against networkx or against known counts."""

import math
import random
from itertools import combinations, product

import networkx as nx
import pytest

from tests.support import needs_geng, random_graph
from truncdim_verify import InputError, generate
from truncdim_verify.checks.claims.language.vocabulary import words_of
from truncdim_verify.definition import IndexedGraph
from truncdim_verify.graphs import classes, families, invariants, operations
from truncdim_verify.graphs.codes import from_code, to_code

P, C, K = nx.path_graph, nx.cycle_graph, nx.complete_graph


def by_rule(vertices, rule):
    graph = nx.empty_graph(vertices)
    graph.add_edges_from(pair for pair in combinations(graph, 2) if rule(*pair))
    return graph


def ring_ladder(rungs, *closing):
    graph = nx.ladder_graph(rungs)
    graph.add_edges_from(closing)
    return graph


def tietze():
    """Petersen's graph, with a triangle in place of one vertex."""
    graph = nx.petersen_graph()
    graph.add_edges_from([*zip("abc", list(graph[0]), strict=True), "ab", "bc", "ca"])
    return graph.subgraph(set(graph) - {0})


EXPECTED = {
    "path(5)": P(5),
    "cycle(3)": K(3),
    "complete(5)": K(5),
    "empty(3)": nx.empty_graph(3),
    "star(4)": nx.complete_bipartite_graph(1, 4),
    "wheel(5)": nx.wheel_graph(6),
    "fan(4)": nx.Graph([(0, 1), (1, 2), (2, 3), *((4, v) for v in range(4))]),
    "spider(1, 2, 3)": nx.Graph([(0, 1), (0, 2), (2, 3), (0, 4), (4, 5), (5, 6)]),
    "complete_multipartite(1, 2, 3)": nx.complete_multipartite_graph(1, 2, 3),
    "grid(3, 4)": nx.grid_2d_graph(3, 4),
    "torus(3, 5)": nx.grid_2d_graph(3, 5, periodic=True),
    "king(3, 4)": by_rule([*product(range(3), range(4))], lambda a, b: math.dist(a, b) < 2),
    "prism(5)": nx.circular_ladder_graph(5),
    "antiprism(3)": nx.octahedral_graph(),
    "antiprism(5)": nx.icosahedral_graph().subgraph(set(range(12)) - {0, 3}),
    "mobius_ladder(10)": ring_ladder(5, (0, 9), (4, 5)),
    "petersen(5, 2)": nx.petersen_graph(),
    "petersen(10, 3)": nx.desargues_graph(),
    "circulant(10, [1, 5, 9])": nx.circulant_graph(10, [1, 5]),
    "hypercube(4)": nx.hypercube_graph(4),
    "hamming(2, 4)": nx.line_graph(nx.complete_bipartite_graph(4, 4)),
    "johnson(6, 2)": nx.line_graph(K(6)),
    "johnson(6, 3)": by_rule([*combinations(range(6), 3)], lambda a, b: len({*a, *b}) == 4),
    "kneser(5, 2)": nx.petersen_graph(),
    "kneser(7, 3)": nx.kneser_graph(7, 3),
    "paley(13)": nx.paley_graph(13).to_undirected(),
    "paley(9)": nx.cartesian_product(K(3), K(3)),
    "graph6('Dhc')": C(5),
    "ring(6, [(0, 0, 1), (1, 1, 1), (0, 1, 0)], [1, 0])": nx.circulant_graph(12, [1, 6]),
    "strip(6, [(0, 0, 1), (0, 0, -2)])": nx.power(P(6), 2),
    "ladder(4)": nx.ladder_graph(4),
    "sunlet(5)": nx.corona_product(C(5), K(1)),
    "flower_snark(3)": tietze(),
    "complete_bipartite(2, 4)": nx.complete_bipartite_graph(2, 4),
    "tadpole(5, 2)": nx.tadpole_graph(5, 2),
    "lollipop(4, 3)": nx.lollipop_graph(4, 3),
    "friendship(3)": nx.windmill_graph(3, 3),
    "helm(4)": nx.Graph([*nx.wheel_graph(5).edges, *((v, -v) for v in range(1, 5))]),
    "gear(4)": nx.grid_2d_graph(3, 3),
    "jahangir(3, 4)": nx.Graph([*C(12).edges, *((12, v) for v in (0, 3, 6, 9))]),
    "book(2)": nx.ladder_graph(3),
    "full_tree(3, 2)": nx.balanced_tree(3, 2),
    "graph([(5, 7), (7, 1)])": P(3),
}


@pytest.mark.parametrize("expression", EXPECTED)
def test_a_family(expression):
    [graph] = generate(expression)
    assert nx.is_isomorphic(graph, EXPECTED[expression])


def test_every_family_is_among_those():
    assert {"path", "paley"} < words_of(families).keys() <= {e.partition("(")[0] for e in EXPECTED}


@pytest.mark.parametrize("q", [5, 25, 49, 81, 125])
def test_paley_graphs_are_strongly_regular(q):
    [graph] = generate(f"paley({q})")
    common = {(graph.has_edge(0, v), len([*nx.common_neighbors(graph, 0, v)])) for v in range(1, q)}
    assert common == {(True, (q - 5) // 4), (False, (q - 1) // 4)}
    assert {degree for _, degree in graph.degree} == {(q - 1) // 2}


def subdivided(graph):
    return nx.Graph({**{v: [] for v in graph}, **{edge: list(edge) for edge in graph.edges}})


def test_operations():
    rng = random.Random(0)
    of_two = {
        "cartesian": nx.cartesian_product,
        "strong": nx.strong_product,
        "tensor": nx.tensor_product,
        "lexicographic": nx.lexicographic_product,
        "corona": nx.corona_product,
        "union": nx.disjoint_union,
        "join": lambda g, h: nx.full_join(g, h, rename=("g", "h")),
    }
    of_one = {"complement": nx.complement, "line_graph": nx.line_graph, "subdivision": subdivided}
    for _ in range(12):
        g, h = random_graph(rng.randint(1, 5), rng), random_graph(rng.randint(1, 3), rng)
        ours = [IndexedGraph.from_networkx(g), IndexedGraph.from_networkx(h)]
        made = [(getattr(operations, name)(*ours), way(g, h)) for name, way in of_two.items()]
        made += [(getattr(operations, name)(ours[0]), way(g)) for name, way in of_one.items()]
        made += [(operations.power(ours[0], 2), nx.power(g, 2))]
        assert all(nx.is_isomorphic(built.to_networkx(), expected) for built, expected in made)


def test_invariants():
    rng = random.Random(0)
    for graph in (random_graph(rng.randint(1, 8), rng) for _ in range(100)):
        degrees, is_connected = [d for _, d in graph.degree], nx.is_connected(graph)
        twins = (set(graph[u]) - {v} == set(graph[v]) - {u} for u, v in combinations(graph, 2))
        expected = {
            "order": len(graph),
            "size": graph.size(),
            "diameter": nx.diameter(graph) if is_connected else math.inf,
            "radius": nx.radius(graph) if is_connected else math.inf,
            "girth": min(map(len, nx.minimum_cycle_basis(graph)), default=math.inf),
            "min_degree": min(degrees),
            "max_degree": max(degrees),
            "leaves": degrees.count(1),
            "components": nx.number_connected_components(graph),
            "cyclomatic": len(nx.cycle_basis(graph)),
            "is_connected": is_connected,
            "is_tree": nx.is_tree(graph),
            "is_bipartite": all(len(cycle) % 2 == 0 for cycle in nx.cycle_basis(graph)),
            "is_planar": nx.is_planar(graph),
            "is_regular": nx.is_regular(graph),
            "is_twin_free": not any(twins),
        }
        ours = IndexedGraph.from_networkx(graph)
        assert {name: getattr(invariants, name)(ours) for name in expected} == expected


@pytest.mark.parametrize("order", [0, 1, 5, 62, 63, 200, 1100])
def test_codes_are_those_of_nauty(order):
    graph = nx.gnm_random_graph(order, order, seed=1)
    code = to_code(IndexedGraph.from_networkx(graph))
    read = nx.from_sparse6_bytes if code.startswith(":") else nx.from_graph6_bytes
    assert nx.utils.graphs_equal(read(code.encode()), graph)
    assert nx.utils.graphs_equal(from_code(code).to_networkx(), graph)


# OEIS A000055, A001429, A001349, A000088 and A002851, from one vertex on.
@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "counts"),
    [
        ("trees", [1, 1, 1, 2, 3, 6, 11, 23, 47, 106]),
        ("unicyclic", [0, 0, 1, 2, 5, 13, 33, 89, 240, 657]),
        ("connected", [1, 1, 2, 6, 21, 112, 853]),
        ("graphs", [1, 2, 4, 11, 34, 156, 1044]),
        pytest.param("connected", [1, 1, 2, 6, 21, 112, 853, 11117], marks=needs_geng),
        pytest.param("cubic", [0, 0, 0, 1, 0, 2, 0, 5, 0, 19, 0, 85], marks=needs_geng),
    ],
)
def test_a_class(name, counts):
    for order, count in enumerate(counts, 1):
        graphs = classes.GraphClass(name, range(order, order + 1))
        codes = list(graphs.codes())
        assert len(codes) == len(set(codes)) == count
        assert all(from_code(code) in graphs for code in codes)


def test_no_two_unicyclic_graphs_are_isomorphic():
    assert not any(nx.is_isomorphic(*pair) for pair in combinations(generate("unicyclic(7)"), 2))


def test_without_nauty(monkeypatch):
    monkeypatch.setattr(classes.shutil, "which", lambda _: None)
    assert len(list(generate("connected(7)"))) == 853 and len(list(generate("trees(9)"))) == 47
    with pytest.raises(InputError, match=r"install nauty, or the extra \[nauty\]"):
        next(generate("connected(2..8)"))
