"""Evaluate a statement for a whole piece of an endless range, with theorems in place of engines."""

import ast
import math
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial
from typing import Any

from ...definition import Parameter, Problem, Range, Status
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
            problem = Problem.of(
                Graph(range(graph.order), graph.adjacency, graph.recipe), k, parameter
            )
            best = start_solving(
                self.pool, problem, self.filter.limits, [self.filter.engine]
            ).solution()
            if best.status is Status.BOUNDED:
                raise UndecidedError(
                    f"{text} was not found for {graph.order:,} vertices: {best.message}"
                )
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
            name, part = self._known.name, self._statement.source(node)
            raise UndecidedError(
                f"{part} is not linear in {name} on each class of residues"
            ) from None

    def _call(self, node: ast.Call, name: str) -> Any:
        known, is_size = self._known, name in ("order", "size")
        is_own = called_names(node).isdisjoint(self._defined) and names_in(node).isdisjoint(
            self._bound
        )
        if not (
            is_own and (is_size or name in VALUE_NAMES) and known.name in names_in(node.args[0])
        ):
            return super()._call(node, name)
        text, is_fixed = (
            self._statement.source(node),
            not isinstance(self.variables[known.name], Symbolic),
        )
        if any(known.name in names_in(part) for part in (*node.args[1:], *node.keywords)):
            raise UndecidedError(f"in {text}, only the graph may depend on {known.name}")
        if is_fixed and text not in (known.sizes if is_size else known.theorems):
            return super()._call(node, name)
        theorem = None if is_size else self._theorem(node, name, text)
        family, values = (
            (theorem.family, theorem.proof.settled.values)
            if theorem
            else self._sizes(node, name, text)
        )
        length = number(self._value(family.length))
        cells = (whole(length) if isinstance(length, Between) else length) * Fraction(
            1, family.per_copy
        )
        if cells % 1 > 0 or cells < values.first:
            # The family most likely has no such graph, and then says so at the first n.
            first = {
                n: int(x.start) if isinstance(x, Linear) else x for n, x in self.variables.items()
            }
            SymbolicInterpreter(known, first).evaluate(self._statement, node.args[0])
            fixed(self.variables[known.name])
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
            first = self._shortest(family) // family.per_copy
            theorem = prove(
                known.pool, known.filter.limits, family, k, parameter, first, known.show
            )
            known.theorems[text] = self._statement, node, theorem
        return known.theorems[text][2]

    def _shortest(self, family: Family) -> int:
        """A guess at the least length in the range. A shorter one is solved by itself."""
        name, start = self._known.name, self._known.start
        each = (
            Interpreter({**self.variables, name: n}) for n in range(start, start + LATEST_START)
        )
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
            graph, more = cell.graph(first), cell.width if name == "order" else len(cell.edges)
            values = Periodic(
                first, [graph.order if name == "order" else graph.edge_count], 1, more
            )
            self._known.sizes[text] = family, values
        return self._known.sizes[text]


def _at(values: Periodic, cells: Any) -> Any:
    if not isinstance(cells, Linear) or cells < values.end:
        return values(int(fixed(cells)))
    laps = (cells - values.start) // values.period
    base = values(int(fixed(cells - laps * values.period)))
    return base if base == math.inf else laps * values.increase + base


def _described(text: str, theorem: Theorem, cells: int) -> Record:
    size, cell = theorem.proof.settled.values(cells), theorem.family.cell
    record = {"expression": text} | Problem(cell.graph(1), theorem.k, theorem.parameter).to_json()
    record |= {
        "graph": None,
        "vertices": cells * cell.width - sum(cell.short),
        "edges": None,
        "set": None,
    }
    record |= {
        "status": "optimal",
        "lower_bound": size,
        "size": size,
        "engine": "theorem",
        "message": None,
    }
    if size == math.inf:
        return record | {
            "status": "infeasible",
            "lower_bound": None,
            "size": None,
            "reason": "no set is valid",
        }
    if cells * cell.width <= MOST_SHOWN_VERTICES:
        graph, sensors = theorem.sensors(cells)
        record |= {
            "graph": to_code(graph),
            "vertices": graph.order,
            "edges": graph.edge_count,
            "set": list(map(str, sensors)),
        }
    return record
