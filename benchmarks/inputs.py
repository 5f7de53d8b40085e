"""Seeded inputs, each made by name so that a fresh process can make it again."""

import os
import random
from functools import partial, reduce
from itertools import combinations
from pathlib import Path

import networkx as nx

from truncdim_verify import read_graph
from truncdim_verify.reduction import paper_tree, random_instances

DATA_VARIABLE = "TRUNCDIM_DATA"
FORESTS = {
    "bird_orders.newick": {},
    "Lines_69.csv": {},
    "mrbayes.nwk": {},
    "eulv_line_df.csv": {"columns": "busA,busB"},
    "Pvalb_469628681_m.swc": {"columns": "1,7", "null": "-1"},
    "APG_Angiosperms.newick": {},
}


def data_file(name: str) -> Path | None:
    """Other people's files are not shipped; docs/performance.md says where they come from."""
    path = Path(os.environ.get(DATA_VARIABLE, "."), name)
    return path.resolve() if path.exists() else None


def hamming(length: int, letters: int) -> nx.Graph:
    return reduce(nx.cartesian_product, [nx.complete_graph(letters)] * length)


def subsets(elements: int, size: int, shared: int) -> nx.Graph:
    """Subsets of one size, adjacent if they share this many elements."""
    pairs = combinations(combinations(range(elements), size), 2)
    return nx.Graph((a, b) for a, b in pairs if len(set(a) & set(b)) == shared)


SYMMETRIC = {
    **{f"hypercube Q{d}": partial(hamming, d, 2) for d in range(6, 12)},
    "K8□K8": partial(hamming, 2, 8),
    "K10□K10": partial(hamming, 2, 10),
    "Hamming H(3,5)": partial(hamming, 3, 5),
    "Hamming H(5,3)": partial(hamming, 5, 3),
    "Johnson J(9,3)": partial(subsets, 9, 3, 2),
    "Kneser K(9,3)": partial(subsets, 9, 3, 0),
    "Kneser K(9,4)": partial(subsets, 9, 4, 0),
    "Paley 61": lambda: nx.Graph(nx.paley_graph(61)),
    "Hoffman–Singleton": nx.hoffman_singleton_graph,
}


def shuffled(graph: nx.Graph) -> nx.Graph:
    """So that no engine gains from the order in which a generator lists the vertices."""
    copy = nx.Graph()
    copy.add_nodes_from(random.Random(1).sample(list(graph), len(graph)))
    copy.add_edges_from(graph.edges)
    return copy


def graphs(name: str, order: int = 0) -> list[nx.Graph]:
    if name in SYMMETRIC:
        return [shuffled(SYMMETRIC[name]())]
    match name:
        case "tree":
            return [nx.random_labeled_tree(order, seed=1)]
        case "path":
            return [nx.path_graph(order)]
        case "star":
            return [nx.star_graph(order - 1)]
        case "caterpillar":
            spine = nx.path_graph(order // 2)
            spine.add_edges_from((v, v + order // 2) for v in range(order // 2))
            return [spine]
        case "8×8 grid":
            return [nx.grid_2d_graph(8, 8)]
        case "Q6":
            return [nx.hypercube_graph(6)]
        case "Les Misérables":
            return [nx.les_miserables_graph()]
        case "all graphs on 7 vertices":
            return [graph for graph in nx.graph_atlas_g() if len(graph) == 7]
        case "reduction":
            return [paper_tree(i) for i in random_instances(1, 5, 20, min_triples=20, planted=True)]
    return [read_graph(data_file(name) or name, **FORESTS[name])]
