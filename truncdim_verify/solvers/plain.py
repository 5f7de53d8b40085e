"""The engines `ilp-plain` and `sat-plain`: a constraint for every pair, and no presolve.

They are slow on purpose. With nothing clever in them, they catch an unsound shortcut in the
tuned oracles, which checking a set cannot do.
"""

from collections.abc import Iterator
from itertools import combinations, permutations

from pysat.card import CardEnc
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from ..definition import Answer, Form, Problem, Progress, ball, edges_of


def constraints(problem: Problem) -> Iterator[list[int]]:
    """Lists of vertices. A set that meets the conditions is valid if it has `times` of each."""
    kind, allowed = problem.parameter.kind, problem.allowed
    if kind.form is Form.ROWS:
        yield from ([s for s in row if s not in problem.forbidden] for row in problem.rows)
        return
    (tells, reaches), pairs = problem.entries, kind.outline.pairs
    vertices, beyond = range(problem.order), len(tells) - 1
    balls = [ball(problem.adjacency, v, problem.k) for v in vertices]
    items = [{v} for v in vertices if kind.has_vertices]
    items += map(set, edges_of(problem.adjacency) if kind.has_edges else ())
    distances = [[min(balls[end].get(s, beyond) for end in x) for s in vertices] for x in items]
    if reaches:
        yield from ([s for s in allowed if reaches[to[s]]] for to in distances)
    is_mutual = tells == tuple(zip(*tells, strict=True))
    for u, v in (combinations if is_mutual else permutations)(range(len(items)), 2):
        from_u, from_v = distances[u], distances[v]
        are_joined = len(items[u] | items[v]) == 2 and any(from_u[end] == 1 for end in items[v])
        if kind.form is Form.GEODESICS:
            yield [s for s in allowed if abs(from_u[s] - from_v[s]) == from_u[v]]
        elif pairs == "all" or (pairs == "adjacent" and (are_joined or items[u] & items[v])):
            yield [s for s in allowed if tells[from_u[s]][from_v[s]]]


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
