"""One model, whose solutions are exactly the valid sets: in several notations, and its optima."""

import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations, islice
from pathlib import Path

import pulp
from pysat.card import CardEnc, EncType
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

from ...definition import Problem
from ...solvers.hitting_set.presolve import minimal_rows
from ...solvers.tuned.model import Model

Clause = list[int]


@dataclass(frozen=True)
class ExactModel:
    """Meet each row `times` times with the fewest `sensors`, and at most one of the `excuses`."""

    sensors: range
    excuses: list[int]
    rows: list[Clause]
    required: list[int]
    forbidden: list[int]
    times: int

    @property
    def demands(self) -> list[tuple[Clause, int]]:
        return [*((row, self.times) for row in self.rows), *(([v], 1) for v in self.required)]


def exact_model(problem: Problem) -> ExactModel:
    model = Model(replace(problem, required=()), exact=True)
    origins = model.rows(model.has_slack)
    # An empty row has no notation, and a row of a forbidden vertex is as impossible to meet.
    impossible = frozenset(problem.forbidden[:1])
    kept = minimal_rows(row or impossible for row, origin in origins.items() if origin)
    # Excuses that are in no row get no number, since a variable must be used to be declared.
    order = problem.order
    excused = sorted({column for row in kept for column in row if column >= order})
    number = {column: at for at, column in enumerate([*range(order), *excused], 1)}
    rows = sorted(sorted(map(number.__getitem__, row)) for row in kept)
    required, forbidden = ([v + 1 for v in held] for held in (problem.required, problem.forbidden))
    excuses = [number[column] for column in excused]
    return ExactModel(
        range(1, order + 1), excuses, rows, required, forbidden, problem.parameter.times
    )


def hard_clauses(model: ExactModel) -> list[Clause]:
    clauses: list[Clause] = []
    top = max([len(model.sensors), *model.excuses])
    for row, demand in model.demands:
        counting = CardEnc.atleast(row, demand, top_id=top).clauses if demand > 1 else [row]
        clauses += counting
        top = max(top, _top(counting))
    one_excuse = CardEnc.atmost(model.excuses, 1, top_id=top, encoding=EncType.seqcounter)
    return [*clauses, *([-sensor] for sensor in model.forbidden), *one_excuse.clauses]


def _top(clauses: list[Clause]) -> int:
    return max((abs(literal) for clause in clauses for literal in clause), default=0)


def at_most(model: ExactModel, size: int) -> list[Clause]:
    # The first clause is always true. It makes each sensor a variable, even one that is in no row.
    clauses = [[model.sensors[-1], -model.sensors[-1]], *hard_clauses(model)]
    if size == 0:
        return clauses + [[-sensor] for sensor in model.sensors]
    counting = CardEnc.atmost(
        list(model.sensors), size, top_id=_top(clauses), encoding=EncType.kmtotalizer
    )
    return [*clauses, *counting.clauses]


def _line(*numbers: int) -> str:
    return " ".join(map(str, numbers)) + " 0\n"


def cnf_text(clauses: list[Clause]) -> str:
    return f"p cnf {_top(clauses)} {len(clauses)}\n" + "".join(_line(*c) for c in clauses)


def _wcnf(model: ExactModel) -> str:
    hard, soft = hard_clauses(model), [[-sensor] for sensor in model.sensors]
    heavy = len(soft) + 1
    lines = [*(_line(heavy, *clause) for clause in hard), *(_line(1, *clause) for clause in soft)]
    return f"p wcnf {_top(hard + soft)} {len(lines)} {heavy}\n" + "".join(lines)


def _wcnf_2022(model: ExactModel) -> str:
    hard = (f"h {_line(*clause)}" for clause in hard_clauses(model))
    return "".join([*hard, *(_line(1, -sensor) for sensor in model.sensors)])


def _opb(model: ExactModel) -> str:
    def terms(coefficient: str, variables: list[int] | range) -> str:
        return " ".join(f"{coefficient} x{variable}" for variable in variables)

    constraints = [f"{terms('+1', row)} >= {demand} ;\n" for row, demand in model.demands]
    constraints += [f"-1 x{sensor} >= 0 ;\n" for sensor in model.forbidden]
    if model.excuses:
        constraints.append(f"{terms('-1', model.excuses)} >= -1 ;\n")
    count = max([len(model.sensors), *model.excuses])
    # The bits needed for the sum of the sizes of all numbers in any one line.
    sums = [len(row) + demand for row, demand in model.demands]
    sums += len(model.sensors), len(model.excuses) + 1
    heading = (
        f"* #variable= {count} #constraint= {len(constraints)} "
        f"#equal= 0 intsize= {max(sums).bit_length()}\n"
    )
    return f"{heading}min: {terms('+1', model.sensors)} ;\n{''.join(constraints)}"


def _through_pulp(model: ExactModel, method: str) -> str:
    program = pulp.LpProblem("truncdim", pulp.LpMinimize)
    numbers = *model.sensors, *model.excuses
    x = {n: program.add_variable(f"x{n}", 0, 1, cat="Integer") for n in numbers}
    program += pulp.lpSum(x[sensor] for sensor in model.sensors)
    for row, demand in model.demands:
        program += pulp.lpSum(x[variable] for variable in row) >= demand
    for sensor in model.forbidden:
        program += x[sensor] <= 0
    if model.excuses:
        program += pulp.lpSum(x[excuse] for excuse in model.excuses) <= 1
    with tempfile.TemporaryDirectory() as scratch:
        path = Path(scratch, "model")
        getattr(program, method)(str(path))
        return path.read_text()


OPTIMISATION: dict[str, Callable[[ExactModel], str]] = {
    "lp": lambda model: _through_pulp(model, "writeLP"),
    "mps": lambda model: _through_pulp(model, "writeMPS"),
    "wcnf": _wcnf,
    "wcnf-2022": _wcnf_2022,
    "opb": _opb,
}


class Optima:
    """The optimal solutions of the exact model, one after another.

    A core-guided solver rewrites the objective without changing it. Once it has the optimum, its
    assumptions hold of exactly the optimal solutions.
    """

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
