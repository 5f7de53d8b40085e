"""Invariants that take an exact search. The solver pauses often, so a time limit can stop it."""

import math
from collections.abc import Iterable
from itertools import count

from ....definition import edges_of
from ....graphs.building import Graph


def independence(G: Graph) -> int:
    return G.order - _fewest_meeting(edges_of(G.adjacency))


def domination(G: Graph) -> int:
    return _fewest_meeting([v, *near] for v, near in enumerate(G.adjacency))


def total_domination(G: Graph) -> float:
    return _fewest_meeting(G.adjacency) if all(G.adjacency) else math.inf


def chromatic(G: Graph) -> int:
    from ....solvers.hitting_set.cadical import Solver, Verdict

    for colours in count(1 if G.order else 0):
        # Colours can be renamed, so vertex v may as well have one of the first v + 1.
        choices = [
            [v * colours + c + 1 for c in range(min(v + 1, colours))] for v in range(G.order)
        ]
        edges = edges_of(G.adjacency)
        clashes = [[-a, -b] for u, v in edges for a, b in zip(choices[u], choices[v], strict=False)]
        with Solver(choices + clashes, None) as solver:
            while (verdict := solver.try_without(())) is Verdict.PAUSE:
                pass
        if verdict is Verdict.SOLUTION:
            break
    return colours


def _fewest_meeting(rows: Iterable[Iterable[int]]) -> int:
    from ....solvers.hitting_set.cores import CoreSearch
    from ....solvers.hitting_set.presolve import components, presolve

    total = 0
    for group in components(presolve(map(frozenset, rows))):
        search = CoreSearch()
        for _ in search.steps(group):
            pass
        total += search.lower_bound
    return total
