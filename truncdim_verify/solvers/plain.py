"""The engines `ilp-plain` and `sat-plain`: a constraint for every pair, and no presolve.

They are slow on purpose. With nothing clever in them, they catch an unsound shortcut in the
tuned oracles, which checking a set cannot do.
"""

from collections.abc import Iterator
from itertools import combinations

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from ..definition import Answer, Problem, Progress, ball


def constraints(problem: Problem) -> Iterator[list[int]]:
    """Lists of vertices. A set of allowed ones is valid exactly when it meets every list."""
    vertices, far = range(problem.order), problem.k + 1
    balls = [ball(problem.adjacency, v, problem.k) for v in vertices]
    allowed = problem.allowed
    yield from ([vertex] for vertex in problem.required)
    if problem.parameter.dominating:
        yield from ([s for s in allowed if s in near] for near in balls)
    distances = [[near.get(s, far) for s in vertices] for near in balls]
    for from_u, from_v in combinations(distances, 2):
        yield [s for s in allowed if from_u[s] != from_v[s]]


def by_ilp(problem: Problem, progress: Progress) -> Answer:
    from .hitting_set.integer_program import fewest_meeting

    chosen, lower_bound = fewest_meeting(constraints(problem), progress)
    return Answer(problem.allowed if chosen is None else chosen, lower_bound)


def by_sat(problem: Problem, progress: Progress) -> Answer:
    """python-sat's RC2, as it comes."""

    class Reporting(RC2):  # type: ignore[misc]
        def process_core(self) -> None:
            super().process_core()
            progress.stats["cores"] += 1
            progress.report_bound(self.cost)

    formula = WCNF()
    for constraint in constraints(problem):
        formula.append([vertex + 1 for vertex in constraint])
    for vertex in range(problem.order):
        formula.append([-(vertex + 1)], weight=1)
    progress.stats["rows"] = len(formula.hard)
    with Reporting(formula) as solver:
        model = solver.compute()
        return Answer([literal - 1 for literal in model if literal > 0], solver.cost)
