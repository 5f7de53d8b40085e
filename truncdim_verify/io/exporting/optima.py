"""The optimal solutions of the exact model, one after another.

A core-guided solver rewrites the objective without changing it. Once it has the optimum, its
assumptions hold of exactly the optimal solutions.
"""

from itertools import combinations, islice

from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from ...definition import Problem
from .encodings import exact_model, hard_clauses


class Optima:
    def __init__(self, problem: Problem) -> None:
        self._order = problem.order
        formula = WCNF()
        formula.extend(hard_clauses(exact_model(problem)) if problem.order else [])
        for vertex in range(problem.order):
            formula.append([-vertex - 1], weight=1)
        self._solver = RC2(formula, adapt=False, exhaust=False, minz=True)
        self._solver.compute()
        self._assumptions = [*self._solver.sels, *self._solver.sums]

    def another(self, vertex: int | None = None, is_held: bool = True) -> list[int] | None:
        """A smallest set that is not excluded; if a vertex is given, one with or without it."""
        wanted = [] if vertex is None else [(vertex + 1) * (1 if is_held else -1)]
        if not self._solver.oracle.solve(self._assumptions + wanted):
            return None
        values = self._solver.oracle.get_model()[: self._order]
        return [literal - 1 for literal in values if literal > 0]

    def exclude(self, sensors: list[int]) -> None:
        self._solver.oracle.add_clause([-vertex - 1 for vertex in sensors])


class TestedSets:
    """The same for a parameter given by a test, by trying each set of the optimal size."""

    def __init__(self, problem: Problem, size: int) -> None:
        sets = map(list, combinations(problem.allowed, size))
        self._left = (s for s in sets if {*problem.required} <= {*s} and problem.passes(s))
        self._waiting: list[list[int]] = []

    def another(self, vertex: int | None = None, is_held: bool = True) -> list[int] | None:
        self._waiting += islice(self._left, int(not self._waiting) if vertex is None else None)
        return next((s for s in self._waiting if vertex is None or (vertex in s) == is_held), None)

    def exclude(self, sensors: list[int]) -> None:
        self._waiting.remove(sensors)
