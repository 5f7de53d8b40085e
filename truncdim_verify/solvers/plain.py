"""The engines `ilp-plain` and `sat-plain`: a constraint for every pair, and no presolve.

They are slow on purpose. With nothing clever in them, they catch an unsound shortcut in the
tuned oracles, which checking a set cannot do.
"""

from collections.abc import Iterator
from itertools import combinations

from pysat.card import CardEnc
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from ..definition import Answer, Problem, Progress, ball, edges_of


def constraints(problem: Problem) -> Iterator[list[int]]:
    """Lists of vertices. A set that meets the conditions is valid if it has `times` of each."""
    vertices, allowed, k = range(problem.order), problem.allowed, problem.k
    name, edges = problem.parameter.name, edges_of(problem.adjacency)
    balls = [ball(problem.adjacency, v, k) for v in vertices]
    distances = [[near.get(s, k + 1) for s in vertices] for near in balls]
    if name in ("edge", "mixed"):
        to_edges = [list(map(min, distances[u], distances[v])) for u, v in edges]
        distances = to_edges if name == "edge" else distances + to_edges
    is_code = name in ("identifying", "locating", "open", "total")
    if is_code or problem.parameter.dominating:
        least = 1 if name in ("open", "total") else 0
        yield from ([s for s in allowed if least <= to[s] <= k] for to in distances)
    readings = distances
    if is_code:
        readings = [[(name == "open") <= d <= k for d in to] for to in distances]
    for u, v in edges if name == "local" else combinations(range(len(readings)), 2):
        from_u, from_v = readings[u], readings[v]
        if name == "strong":
            yield [s for s in allowed if abs(from_u[s] - from_v[s]) == from_u[v]]
        else:
            # A vertex that holds a sensor need not be told from the others.
            exempt = (u, v) if name in ("locating", "total") else ()
            yield [s for s in allowed if from_u[s] != from_v[s] or s in exempt]


def by_ilp(problem: Problem, progress: Progress) -> Answer:
    from .hitting_set.integer_program import fewest_meeting

    times = problem.parameter.times
    chosen, lower_bound = fewest_meeting(constraints(problem), progress, times, problem.required)
    return Answer(problem.allowed if chosen is None else chosen, lower_bound)


def by_sat(problem: Problem, progress: Progress) -> Answer:
    """python-sat's RC2, as it comes."""

    class Reporting(RC2):  # type: ignore[misc]
        def process_core(self) -> None:
            super().process_core()
            progress.stats["cores"] += 1
            progress.report_bound(self.cost)

    formula, times = WCNF(), problem.parameter.times
    formula.extend([vertex + 1] for vertex in problem.required)
    for constraint in constraints(problem):
        literals, top = [vertex + 1 for vertex in constraint], max(formula.nv, problem.order)
        formula.extend(CardEnc.atleast(literals, times, top).clauses if times > 1 else [literals])
    for vertex in range(problem.order):
        formula.append([-(vertex + 1)], weight=1)
    progress.stats["rows"] = len(formula.hard)
    with Reporting(formula) as solver:
        model = solver.compute()
        return Answer(
            [literal - 1 for literal in model if 0 < literal <= problem.order], solver.cost
        )
