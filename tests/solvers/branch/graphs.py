"""Symmetric graphs, and the definition with conditions."""

from functools import reduce
from itertools import combinations

import networkx as nx

from tests.support import is_valid


def hamming(length, letters):
    graph = reduce(nx.cartesian_product, [nx.complete_graph(letters)] * length)
    return nx.convert_node_labels_to_integers(graph)


def circulants(order):
    steps = range(1, order // 2 + 1)
    for count in range(len(steps) + 1):
        for chosen in combinations(steps, count):
            yield nx.circulant_graph(order, chosen)


def conditional_value(graph, k, dominating, required, forbidden):
    """None if no set is valid."""
    free = [v for v in graph if v not in required and v not in forbidden]
    for count in range(len(free) + 1):
        for others in combinations(free, count):
            if is_valid(graph, k, [*required, *others], dominating):
                return len(required) + count
    return None


def conditional_cases(count, rng):
    """Small graphs with symmetries that the conditions partly break, each with its value."""
    graphs = [hamming(3, 2), hamming(2, 3), nx.petersen_graph(), nx.star_graph(6)]
    graphs += [graph for order in (6, 8, 9) for graph in circulants(order)]
    while count:
        graph, k, dominating = rng.choice(graphs), rng.choice([1, 2, 9]), rng.random() < 0.5
        marked = rng.sample(list(graph), rng.randint(1, 4))
        cut = rng.randint(0, min(2, len(marked)))
        conditions = marked[:cut], marked[cut:]
        if (value := conditional_value(graph, k, dominating, *conditions)) is not None:
            count -= 1
            yield graph, k, dominating, conditions, value
