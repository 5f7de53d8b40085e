"""Evaluate a statement for a whole piece of an endless range, with theorems in place of engines."""

import ast
import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import partial
from typing import Any

from ...definition import Parameter, Problem, Range, Solution, Status
from ...definition.results import Infeasible
from ...errors import InputError, UndecidedError
from ...graphs.building import Graph
from ...graphs.codes import to_code
from ...running.engines import start_solving
from ...running.workers import Pool
from ...solvers.strips.periodic import Periodic
from .arithmetic import Between, Symbolic, fixed
from .interpreter import Interpreter, value_question
from .pieces import Linear, NotLinearError
from .question import Filter
from .report import Record
from .statement import Statement, called_names, names_in
from .theorems import LATEST_START, Family, Theorem, prove
from .values import Term
from .vocabulary import VALUE_NAMES, number, whole

# A counterexample with more vertices than this is given without its graph and set.
MOST_SHOWN_VERTICES = 5000


@dataclass
class Knowledge:
    """What is known for one choice of the other names. `start` is where the open `name` starts."""

    pool: Pool
    filter: Filter
    name: str
    start: int
    show: Callable[[str], None]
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
        except NotLinearError:
            cause = f"is not linear in {self._known.name} on each class of residues"
            raise UndecidedError(f"{self._statement.source(node)} {cause}") from None

    def _call(self, node: ast.Call, name: str) -> Any:
        known, is_size = self._known, name in ("order", "size")
        is_users = called_names(node) & self._defined.keys() or names_in(node) & self._bound.keys()
        has_theorem = not is_users and (is_size or name in VALUE_NAMES)
        if not (has_theorem and known.name in names_in(node.args[0])):
            return super()._call(node, name)
        text, at = self._statement.source(node), self.variables[known.name]
        if any(known.name in names_in(part) for part in (*node.args[1:], *node.keywords)):
            raise UndecidedError(f"in {text}, only the graph may depend on {known.name}")
        if not isinstance(at, Symbolic) and text not in (
            known.sizes if is_size else known.theorems
        ):
            return super()._call(node, name)
        theorem = None if is_size else self._theorem(node, name, text)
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
        if theorem and self._describes:
            self.values[text] = _described(text, theorem, int(cells))
        return _at(values, cells)

    def _family(self, node: ast.Call) -> Family:
        others = {n: x for n, x in self.variables.items() if n != self._known.name}
        return Family(self._statement, node.args[0], self._known.name, others)

    def _theorem(self, node: ast.Call, name: str, text: str) -> Theorem:
        known = self._known
        if text not in known.theorems:
            keywords = {str(keyword.arg): self._value(keyword.value) for keyword in node.keywords}
            k, parameter = value_question(name, list(map(self._value, node.args[1:])), keywords)
            family = self._family(node)
            first, limits = self._shortest(family) // family.per_copy, known.filter.limits
            theorem = prove(known.pool, limits, family, k, parameter, first, known.show)
            known.theorems[text] = self._statement, node, theorem
        return known.theorems[text][2]

    def _shortest(self, family: Family) -> int:
        """A guess at the least length in the range. A shorter one is solved by itself."""
        name, start = self._known.name, self._known.start
        each = (Interpreter({**self.variables, name: start + n}) for n in range(LATEST_START))
        try:
            return min(whole(one.evaluate(self._statement, family.length)) for one in each)
        except InputError:
            return 1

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
    return base if base == math.inf else laps * values.increase + base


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
