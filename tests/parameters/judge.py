"""The nine parameters, straight from their definitions. It shares no code with the package."""

import math
from itertools import combinations

import networkx as nx

DISTANCES = ["resolving", "edge", "mixed", "local", "strong"]
CODES = ["identifying", "locating", "open", "total"]
NAMES = DISTANCES + CODES


class Judge:
    def __init__(self, graph, name, k, times=1, dominating=False):
        self.graph, self.name, self.k, self.times, self.dominating = (
            graph,
            name,
            k,
            times,
            dominating,
        )
        self.lengths = dict(nx.all_pairs_shortest_path_length(graph))
        self.items = [(v,) for v in graph if name != "edge"]
        self.items += list(graph.edges) if name in ("edge", "mixed") else []

    def distance(self, sensor, item):
        length = min(self.lengths[sensor].get(end, math.inf) for end in item)
        return length if length <= self.k else math.inf

    def reads(self, sensor, item):
        d = self.distance(sensor, item)
        return d if self.name in DISTANCES else d < math.inf and (d > 0 or self.name != "open")

    def works(self, sensors):
        name, items = self.name, self.items
        if name in CODES or self.dominating:
            least = name in ("open", "total")
            if not all(
                any(least <= self.distance(s, x) < math.inf for s in sensors) for x in items
            ):
                return False
        if name == "strong":
            to = self.lengths
            return all(
                any(abs(to[s][u] - to[s][v]) == to[u][v] for s in sensors)
                for u, v in combinations(self.graph, 2)
            )
        vectors = {item: tuple(self.reads(s, item) for s in sensors) for item in items}
        if name == "local":
            return all(vectors[u,] != vectors[v,] for u, v in self.graph.edges)
        if name in ("locating", "total"):
            vectors = {item: vector for item, vector in vectors.items() if item[0] not in sensors}
        return len(set(vectors.values())) == len(vectors)

    def is_valid(self, sensors):
        left = max(0, len(sensors) - self.times + 1)
        return all(map(self.works, combinations(sensors, left)))

    def smallest_sets(self, require=(), forbid=()):
        free = [v for v in self.graph if v not in (*require, *forbid)]
        for size in range(len(free) + 1) if self.is_valid([*require, *free]) else ():
            sets = (tuple(sorted((*require, *more))) for more in combinations(free, size))
            if found := list(filter(self.is_valid, sets)):
                return found
        return []

    def value(self, require=(), forbid=()):
        sets = self.smallest_sets(require, forbid)
        return len(sets[0]) if sets else math.inf


def questions(graph, times=(1, 2)):
    """Each name, k and T that means something for this graph."""
    for name in NAMES:
        if name != "strong" or len(graph) < 2 or nx.is_connected(graph):
            for k in [math.inf] if name == "strong" else [1, 2, math.inf]:
                yield from ((name, k, t) for t in times)
