"""Random tables, and a judge for any table that shares no code with the package."""

import math
from dataclasses import dataclass
from itertools import combinations, permutations

import networkx as nx

from truncdim_verify.definition import Parameter
from truncdim_verify.definition.built_in import Kind
from truncdim_verify.parameters import ByDistances


@dataclass(frozen=True)
class Rule:
    """`told` holds pairs of distances, and `reached` distances. k + 1 is for all beyond."""

    k: int
    told: frozenset | None
    reached: frozenset | None
    items: str = "vertices"
    pairs: str = "all"

    def definition(self):
        told, reached = self.told, self.reached
        tells = None if told is None else lambda a, b, k: (a, b) in told
        reaches = None if reached is None else lambda d, k: d in reached
        return ByDistances(tells, reaches, self.items, self.pairs, self.k)

    def parameter(self, times=1, dominating=False):
        return Parameter(here(self.definition(), repr(self)), dominating, times)


def here(definition, role):
    """As a user's kind, but evaluated in this process."""
    return Kind("test:own", "own", "valid", definition.outline, definition.evaluate, role)


def random_rule(rng, k=None, items=("vertices",) * 4 + ("edges", "both")):
    k = k or rng.choice([1, 1, 2])
    distances, style = range(k + 2), rng.choice(["classes", "mutual", "one-sided", "wild", "none"])
    label = [rng.randrange(4) for _ in distances]
    told = {(a, b) for a in distances for b in distances if rng.random() < 0.8}
    told = {
        "classes": {(a, b) for a in distances for b in distances if label[a] != label[b]},
        "mutual": {(a, b) for a, b in told if (b, a) in told and a != b} | {(0, 1), (1, 0)},
        "one-sided": {(a, b) for a, b in told if a < b} | {(0, b) for b in distances if b},
        "wild": told - {(k + 1, k + 1)},
        "none": None,
    }[style]
    reached = frozenset(d for d in range(k + 1) if rng.random() < 0.75)
    reached = None if told is not None and rng.random() < 0.5 else reached
    told = None if told is None else frozenset(told)
    return Rule(k, told, reached, rng.choice(items), rng.choice(["all", "all", "adjacent"]))


def rows(graph, rule, dominating=False):
    lengths = dict(nx.all_pairs_shortest_path_length(graph))
    items = [(v,) for v in graph if rule.items != "edges"]
    items += graph.edges if rule.items != "vertices" else []
    to = {
        x: {s: min(rule.k + 1, *(lengths[s].get(end, math.inf) for end in x)) for s in graph}
        for x in items
    }
    for reached in rule.reached, range(rule.k + 1) if dominating else None:
        for x in () if reached is None else items:
            yield {s for s in graph if to[x][s] in reached}
    for x, y in () if rule.told is None else permutations(items, 2):
        if rule.pairs == "all" or set(x) & set(y) or (len(x + y) == 2 and graph.has_edge(*x, *y)):
            yield {s for s in graph if (to[x][s], to[y][s]) in rule.told}


def meets(listed, sensors, times):
    return all(len(row.intersection(sensors)) >= times for row in listed)


def value(graph, listed, times=1, require=(), forbid=()):
    free = [v for v in graph if v not in (*require, *forbid)]
    if not meets(listed, [*free, *require], times):
        return math.inf
    sets = ([*require, *more] for size in range(len(free) + 1) for more in combinations(free, size))
    return len(next(sensors for sensors in sets if meets(listed, sensors, times)))
