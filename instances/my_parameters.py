"""Parameters from papers, as docs/own-parameters.md defines them."""

import networkx as nx

from truncdim_verify.parameters import ByDistances, ByRows, ByTest

# For all u ≠ v, some sensor is within k of u and not within k of v.
self_id = ByDistances(tells=lambda a, b, k: a <= k < b, k=1)

# An identifying code in which each vertex is reached from another.
total_id = ByDistances(
    tells=lambda a, b, k: (a <= k) != (b <= k), reaches=lambda d, k: 1 <= d <= k, k=1
)

# A vertex cover: each edge holds a sensor.
cover = ByRows(lambda graph, k: graph.edges)


def is_independent_and_dominating(graph, sensors, k):
    return nx.is_dominating_set(graph, sensors) and not graph.subgraph(sensors).edges


independent_domination = ByTest(is_independent_and_dominating)
