"""Find the values that a statement needs, and only as exactly as it needs them."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from .... import clock
from ....definition import Parameter, Problem, Progress, Range, find_flaw, infeasibility
from ....definition.results import Solution, Status
from ....errors import FalseStatementError, InputError, UndecidedError
from ....graphs.building import Graph
from ....graphs.codes import to_code
from ....running.engines import ENGINES, Limits, Schedule, start_solving
from ....running.workers import Pool
from ..language.arithmetic import Between, NotKnownError, Value
from ..language.interpreter import Interpreter
from ..language.statement import Statement

# Up to here, these two engines take less time than asking another process.
BRUTE_VERTICES, DP_VERTICES = 14, 30

Key = tuple[int, Range | None, Parameter]


@dataclass
class Term:
    """One value of a case, such as a `dim`, with what its engines have shown so far."""

    text: str
    problem: Problem
    best: Solution
    race: Schedule | None = None
    is_open: bool = False

    def refresh(self) -> None:
        assert self.race
        is_over, self.best = self.race.is_over(), self.race.so_far()
        if self.best.faulty and len(self.race.runs) > 1:
            raise FalseStatementError(f"the engines contradict each other on {self.text}")
        self.is_open = not is_over and isinstance(self.value, Between)

    @property
    def value(self) -> Value:
        if self.best.status is Status.INFEASIBLE:
            return math.inf
        low, high = self.best.lower_bound, self.best.size
        return low if low == high else Between(low, high)

    def to_json(self) -> dict[str, Any]:
        graph, found = self.problem.graph, self.best.to_json()
        del found["seconds"]
        if self.is_open:
            found["message"] = "the claim needed no more"
        about = {"graph": to_code(graph), "vertices": graph.order, "edges": graph.edge_count}
        return {"expression": self.text} | self.problem.to_json() | about | found


class Evaluation:
    """The statements of one case. `engines_for` names the engines that a term starts with."""

    def __init__(
        self,
        pool: Pool,
        limits: Limits,
        engines_for: Callable[[str, Problem], list[str]],
        variables: Mapping[str, Any],
        defined: Mapping[str, Callable[..., Any]],
        call_seconds: float | None,
    ) -> None:
        self._pool, self._limits, self._engines_for = pool, limits, engines_for
        self._terms: dict[Key, Term] = {}
        self.used: dict[Key, Term] = {}
        self.interpreter = Interpreter(variables, self._value, defined, call_seconds)
        self.reason: str | None = None
        """What gave no answer, other than an engine."""

    def __enter__(self) -> "Evaluation":
        return self

    def __exit__(self, *_: object) -> None:
        for race in filter(None, (term.race for term in self._terms.values())):
            # An engine that has its answer is let return, which keeps its worker.
            if race.is_over():
                race.wait()
            race.cancel("it was not needed")

    def settle(self, statement: Statement, grace: float = 0) -> Any:
        """Its value, or None if the bounds say nothing of it.

        Once a statement is known to be true or false, its terms get `grace` seconds to be exact.
        """
        earlier, enough = dict(self.used), math.inf
        while True:
            self.used = {}
            value = self._attempt(statement)
            waiting = [term for term in self.used.values() if term.is_open]
            if waiting and isinstance(value, bool):
                enough = min(enough, clock.now() + grace)
            if not waiting or clock.now() >= enough:
                self.used = earlier | self.used
                return value
            self._pool.advance()
            for term in waiting:
                term.refresh()

    def _attempt(self, statement: Statement) -> Any:
        try:
            return self.interpreter.evaluate(statement)
        except NotKnownError as error:
            self.reason = str(error) or self.reason
            return None
        except InputError:
            # The mistake may lie in a branch that the exact values will rule out.
            if any(isinstance(term.value, Between) for term in self.used.values()):
                return None
            raise

    def _value(self, text: str, graph: Graph, k: Range | None, parameter: Parameter) -> Value:
        key = id(graph), k, parameter
        if key not in self._terms:
            if type(graph.names) is not range:
                graph = replace(graph, names=range(graph.order))
            try:
                self._terms[key] = self._started(text, Problem.of(graph, k, parameter))
            except FalseStatementError:
                raise
            except UndecidedError as error:  # The user's definition gave no table.
                raise NotKnownError(str(error)) from None
        self.used[key] = self._terms[key]
        return self.used[key].value

    def _started(self, text: str, problem: Problem) -> Term:
        names = self._engines_for(text, problem)
        if not names:
            raise NotKnownError("no other engine takes this parameter")
        name = "brute" if problem.order <= BRUTE_VERTICES else "dp"
        is_quick = problem.order <= DP_VERTICES and ENGINES[name].supports(problem)
        is_quick = is_quick and problem.parameter.kind.has_table
        if names == ["auto"] and is_quick and not infeasibility(problem):
            answer = ENGINES[name].load()(problem, Progress())
            if find_flaw(problem, answer.vertices):
                raise FalseStatementError(f"the set of {name} for {text} is not valid")
            best = Solution(name, tuple(sorted(answer.vertices)), answer.lower_bound, 0)
            return Term(text, problem, best)
        race = start_solving(self._pool, problem, self._limits, names)
        term = Term(text, problem, race.so_far(), race)
        term.refresh()
        return term
