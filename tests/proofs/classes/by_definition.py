"""Small graphs of each class with all ways to build them, and their numbers by brute force."""

import json
from functools import cache
from itertools import combinations, permutations, product
from math import inf

import networkx as nx

from truncdim_verify.proofs.checkers.classes.bound_checker import proved_over_a_class
from truncdim_verify.proofs.checkers.classes.grammars import GRAMMARS, HUB


def theorem(statement, kind="trees", least=1, where=(), without=(), **rest):
    plain = {"class": kind, "graph": "G", "from": least, "statement": statement}
    plain |= {"where": list(where), "names": {}, "tables": {}, "except": list(without), "cut": 2}
    return plain | rest


def certificate(*theorems):
    lines = [{"format": "truncdim-bound", "version": 1}, *theorems, ["end"]]
    return "\n".join(map(json.dumps, lines)).encode()


def check(*arguments, **keywords):
    return proved_over_a_class(certificate(theorem(*arguments, **keywords)), set(), set())[0]


def graph6(graph):
    return nx.to_graph6_bytes(graph, header=False).decode().strip()


@cache
def builds(kind, sort, order):
    """Each as a step and the builds of its operands. `order` counts the finished vertices."""
    found = []
    for step in (step for step in GRAMMARS[kind] if step.sort == sort):
        left = order - len(set(step.finished) - {HUB})
        ranges = [range(x not in ("base", "half"), left + 1) for x, _ in step.operands]
        for orders in (x for x in product(*ranges) if sum(x) == left):
            parts = [builds(kind, x, n) for (x, _), n in zip(step.operands, orders, strict=True)]
            found += [(step, *operands) for operands in product(*parts)]
    return found


def graph_of(build):
    graph, hubs = nx.Graph(), []

    def add(step, *operands, ends):
        vertex = dict(zip(step.terminals, ends, strict=True))
        for name in step.finished:
            vertex[name] = len(graph)
            graph.add_node(len(graph))
            hubs.extend([vertex[name]] * (name == HUB))
        graph.add_edges_from((vertex[u], vertex[v]) for u, v in step.edges)
        for operand, (_, names) in zip(operands, step.operands, strict=True):
            add(*operand, ends=[vertex[name] for name in names])

    add(*build, ends=[])
    for hub in hubs:
        graph.add_edges_from(list(combinations(graph[hub], 2)))
        graph.remove_node(hub)
    return graph


@cache
def members(kind, most):
    """Each graph of up to `most` vertices, with its builds."""
    alike = {}
    for build in (x for n in range(1, most + 1) for x in builds(kind, "graph", n)):
        graph = graph_of(build)
        shape = sorted(sorted(d for _, d in graph.degree(graph[v])) for v in graph)
        known = alike.setdefault(str(shape), [])
        same = next((x for other, x in known if nx.is_isomorphic(graph, other)), None)
        if same is None:
            known.append((graph, same := []))
        same.append(build)
    return [member for known in alike.values() for member in known]


def evaluator(automaton):
    @cache
    def table(build):
        step, *operands = build
        least = {}
        for parts in product(*(table(operand).items() for operand in operands)):
            for state, cost in automaton.after(step, [state for state, _ in parts]):
                least[state] = min(least.get(state, inf), cost + sum(x for _, x in parts))
        return least

    return lambda build: min(table(build).values(), default=inf)


def smallest(graph, rows, times=1):
    sets = (set(x) for size in range(len(graph) + 1) for x in combinations(graph, size))
    return next((len(x) for x in sets if all(len(x & row) >= times for row in rows)), inf)


def value(graph, k, tells=None, reaches=None, items="vertices", adjacent=False, times=1):
    """`tells` and `reaches` get distances that are cut off at k + 1."""
    between = dict(nx.all_pairs_shortest_path_length(graph))
    things = [(v,) for v in graph if items != "edges"] + list(graph.edges) * (items != "vertices")
    away = {x: {s: min(k + 1, *(between[s][v] for v in x)) for s in graph} for x in things}
    rows = [{s for s in graph if reaches(away[x][s])} for x in things if reaches]
    for x, y in permutations(things, 2) if tells else ():
        if not adjacent or (graph.has_edge(*x, *y) if len(x + y) == 2 else set(x) & set(y)):
            rows.append({s for s in graph if tells(away[x][s], away[y][s])})
    return smallest(graph, rows, times)


def named(graph, symbol, k, times=1):
    def differ(a, b):
        return a != b

    def near(d):
        return d <= k

    def other(d):
        return 1 <= d <= k

    def locates(a, b):
        return a * b == 0 or near(a) != near(b)

    definition = {
        "dim": (differ,),
        "f": (differ, near),
        "edim": (differ, None, "edges"),
        "mdim": (differ, None, "both"),
        "ldim": (differ, None, "vertices", True),
        "gamma_id": (lambda a, b: near(a) != near(b), near),
        "gamma_ld": (locates, near),
        "gamma_old": (lambda a, b: other(a) != other(b), other),
        "gamma_ltd": (locates, other),
    }
    return value(graph, k, *definition[symbol], times=times)


def strong_dimension(graph):
    d = dict(nx.all_pairs_shortest_path_length(graph))
    pairs = combinations(graph, 2)
    return smallest(graph, [{s for s in d if abs(d[s][u] - d[s][v]) == d[u][v]} for u, v in pairs])


def degrees(graph):
    return [degree for _, degree in graph.degree]


def next_to_leaves(graph, least):
    return sum(sum(graph.degree[w] == 1 for w in graph[v]) >= least for v in graph)


def exterior(tree):
    majors = {v for v in tree if tree.degree[v] > 2}
    leaves = [v for v in tree if tree.degree[v] == 1 and majors]
    return len({min(majors, key=nx.shortest_path_length(tree, leaf).get) for leaf in leaves})


def has_twins(graph, closed):
    return len({frozenset([*graph[v], *[v] * closed]) for v in graph}) < len(graph)
