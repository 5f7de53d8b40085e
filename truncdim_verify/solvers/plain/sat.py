"""The engine `sat-plain`: python-sat's RC2, as it comes."""

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from ...definition import Answer, Problem, Progress
from .model import constraints


class _ReportingRC2(RC2):  # type: ignore[misc]
    def __init__(self, formula: WCNF, progress: Progress) -> None:
        super().__init__(formula)
        self.progress = progress

    def process_core(self) -> None:
        super().process_core()
        self.progress.report_bound(self.cost)


def solve(problem: Problem, progress: Progress) -> Answer:
    formula = WCNF()
    for constraint in constraints(problem):
        formula.append([vertex + 1 for vertex in constraint])
    for vertex in range(problem.order):
        formula.append([-(vertex + 1)], weight=1)
    with _ReportingRC2(formula, progress) as solver:
        model = solver.compute()
        return Answer([literal - 1 for literal in model if literal > 0], solver.cost)
