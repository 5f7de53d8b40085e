"""Evaluate a statement for a whole piece of an endless range, with theorems in place of engines."""

import ast
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import Any

from ....definition import Parameter, Problem, Range, Solution, Status
from ....definition.results import Infeasible
from ....errors import InputError, UndecidedError
from ....graphs.building import Graph
from ....graphs.codes import to_code
from ....running.engines import start_solving
from ....running.workers import Pool
from ....running.workers.stages import begin_stage
from ....solvers.strips.periodic import UNDEFINED, Periodic
from ..cases.question import Filter
from ..cases.values import Term
from ..language.arithmetic import Between, Symbolic, fixed
from ..language.interpreter import Interpreter, value_question
from ..language.kinds import value_asked
from ..language.statement import Statement, names_in
from ..language.vocabulary import is_invariant, number, whole
from ..reporting.report import Record
from .pieces import Linear, NotLinearError
from .theorems import LATEST_START, Family, Theorem, prove

# A counterexample with more vertices than this is given without its graph and set.
MOST_SHOWN_VERTICES = 5000
DECIDING = "the arithmetic of the statement"


@dataclass
class Knowledge:
    """What is known for one choice of the other names. `start` and `step` are the open `name`'s."""

    pool: Pool
    filter: Filter
    name: str
    start: int
    step: int
    on_theorem: Callable[[Statement, ast.Call], None]
    theorems: dict[str, tuple[Statement, ast.Call, Theorem]] = field(default_factory=dict)
    sizes: dict[str, tuple[Family, Periodic]] = field(default_factory=dict)
    terms: dict[tuple[str, Range | None, Parameter], Term] = field(default_factory=dict)

    def solved(self, text: str, graph: Graph, k: Range | None, parameter: Parameter) -> Term:
        """By the engines, for a graph that no theorem covers."""
        if (key := (to_code(graph), k, parameter)) not in self.terms:
            problem = Problem.of(replace(graph, names=range(graph.order)), k, parameter)
            race = start_solving(self.pool, problem, self.filter.limits, [self.filter.engine])
            if (best := race.solution()).status is Status.BOUNDED:
                cause = f"{text} was not found for {graph.order:,} vertices: {best.message}"
                raise UndecidedError(cause)
            self.terms[key] = Term(text, problem, best)
        return self.terms[key]


class SymbolicInterpreter(Interpreter):
    def __init__(
        self, known: Knowledge, variables: dict[str, Any], describes: bool = False
    ) -> None:
        own = known.filter.defined
        defined = {name: partial(own.call, known.pool, name) for name in own.names}
        super().__init__(variables, self._solved, defined, None)
        self._known, self._describes = known, describes
        self.values: dict[str, Record] = {}
        """If it `describes`, each value that was used."""

    def _solved(self, text: str, graph: Graph, k: Range | None, parameter: Parameter) -> Any:
        term = self._known.solved(text, graph, k, parameter)
        self.values[text] = term.to_json() | {"expression": text}
        return term.value

    def _value(self, node: ast.expr) -> Any:
        try:
            return super()._value(node)
        except NotLinearError as error:
            cause = f"is not linear in {self._known.name} on each class of residues"
            raise NotLinearError(str(error) or f"{self._statement.source(node)} {cause}") from None

    def _call(self, node: ast.Call, name: str) -> Any:
        """A call that no theorem covers is worked out for one n at a time, where they are few."""
        if self._known.name not in names_in(node):
            return super()._call(node, name)
        if not (reason := self._why_no_theorem(node, name)):
            is_covered = name in ("order", "size") or bool(value_asked(node))
            is_covered = is_covered and self._known.name in names_in(node.args[0])
            return self._by_theorem(node, name) if is_covered else super()._call(node, name)
        try:
            return super()._call(node, name)
        except NotLinearError:
            raise UndecidedError(reason) from None

    def _why_no_theorem(self, node: ast.Call, name: str) -> str | None:
        text, n = self._statement.source(node), self._known.name
        calls = (part for part in ast.walk(node) if isinstance(part, ast.Call))
        own = [x for x in calls if getattr(x.func, "id", "") in self.defined and n in names_in(x)]
        is_value = name in ("order", "size") or value_asked(node)
        if own and (is_value or own[0] is node):
            return f"nothing is known for all {n} of your function {self._statement.source(own[0])}"
        if is_value and (looped := names_in(node) & self._bound.keys()):
            return f"no theorem gives {text} inside a loop; give {min(looped)} with --for"
        if not is_value and is_invariant(name):
            return f"no theorem gives {text} for all {n}"
        return None

    def _by_theorem(self, node: ast.Call, name: str) -> Any:
        known, is_size = self._known, not value_asked(node)
        text, at = self._statement.source(node), self.variables[known.name]
        if any(known.name in names_in(part) for part in (*node.args[1:], *node.keywords)):
            raise UndecidedError(f"in {text}, only the graph may depend on {known.name}")
        if not isinstance(at, Symbolic) and text not in (
            known.sizes if is_size else known.theorems
        ):
            return super()._call(node, name)
        theorem = None if is_size else self._theorem(node, text)
        if theorem:
            family, values = theorem.family, theorem.proof.settled.values
        else:
            family, values = self._sizes(node, name, text)
        length = number(self._value(family.length))
        length = whole(length) if isinstance(length, Between) else length
        cells = length * Fraction(1, family.per_copy)
        if cells % 1 > 0 or cells < values.first:
            # The family most likely has no such graph, and then says so at the first n.
            first = {**self.variables, known.name: int(at.start) if isinstance(at, Linear) else at}
            SymbolicInterpreter(known, first).evaluate(self._statement, node.args[0])
            fixed(at)
            return super()._call(node, name)
        if _at(values, cells) is UNDEFINED:
            raise UndecidedError(f"the theorem for {text} skips a length that the range has")
        if theorem and self._describes:
            self.values[text] = _described(text, theorem, int(cells))
        return _at(values, cells)

    def _family(self, node: ast.Call) -> Family:
        others = {n: x for n, x in self.variables.items() if n != self._known.name}
        return Family(self._statement, node.args[0], self._known.name, others, self.defined)

    def _theorem(self, node: ast.Call, text: str) -> Theorem:
        known = self._known
        if text not in known.theorems:
            keywords = {str(keyword.arg): self._value(keyword.value) for keyword in node.keywords}
            k, parameter = value_question(node, list(map(self._value, node.args[1:])), keywords)
            begin_stage(self._statement.source(node.args[0]))
            family, limits = self._family(node), known.filter.limits
            theorem = prove(known.pool, limits, family, k, parameter, self._first_lengths(family))
            known.theorems[text] = self._statement, node, theorem
            begin_stage(DECIDING)
            known.on_theorem(self._statement, node)
        return known.theorems[text][2]

    def _first_lengths(self, family: Family) -> list[int]:
        """They are a guess at the least one, and at the residues that the range has."""
        known, lengths = self._known, []
        for at in range(LATEST_START):
            variables = {**self.variables, known.name: known.start + at * known.step}
            try:
                length = whole(Interpreter(variables).evaluate(self._statement, family.length))
            except InputError:
                return [1, 2]
            lengths.append(length // family.per_copy)
        return lengths

    def _sizes(self, node: ast.Call, name: str, text: str) -> tuple[Family, Periodic]:
        """Each further copy adds one cell's vertices and edges."""
        if text not in self._known.sizes:
            family = self._family(node)
            cell = family.cell
            first = max(family.first, 2 * cell.step + max(cell.short) + 1)
            graph = cell.graph(first)
            value = graph.order if name == "order" else graph.edge_count
            more = cell.width if name == "order" else len(cell.edges)
            self._known.sizes[text] = family, Periodic(first, [value], 1, more)
        return self._known.sizes[text]


def _at(values: Periodic, cells: Any) -> Any:
    if not isinstance(cells, Linear) or cells < values.end:
        return values(int(fixed(cells)))
    laps = (cells - values.start) // values.period
    base = values(int(fixed(cells - laps * values.period)))
    return base if base in (math.inf, UNDEFINED) else laps * values.increase + base


def _described(text: str, theorem: Theorem, cells: int) -> Record:
    """As a term's record. A large graph is left out, with its set."""
    size, cell = theorem.proof.settled.values(cells), theorem.family.cell
    problem = Problem(cell.graph(1), theorem.k, theorem.parameter)
    no_graph = {"graph": None, "vertices": cells * cell.width - sum(cell.short), "edges": None}
    if size == math.inf:
        nothing = Infeasible("theorem", (), 0, 0, "no set is valid")
        return Term(text, problem, nothing).to_json() | no_graph | {"message": None}
    if cells * cell.width > MOST_SHOWN_VERTICES:
        value = {"status": "optimal", "lower_bound": size, "size": size, "set": None}
        return Term(text, problem, Solution("theorem", (), 0, 0)).to_json() | no_graph | value
    graph, sensors = theorem.sensors(cells)
    best = Solution("theorem", tuple(sensors), size, 0)
    return Term(text, replace(problem, graph=graph), best).to_json()
