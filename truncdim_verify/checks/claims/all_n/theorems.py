"""A family's value for all lengths: find the cell, have it proved, and test the result."""

import ast
import copy
import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from itertools import count, islice
from typing import Any

from ....definition import Parameter, Problem, Range, Status, find_flaw
from ....errors import InputError, UndecidedError
from ....graphs.building import Graph
from ....graphs.cells import Cell
from ....graphs.layouts import Layout, layouts
from ....proofs import theorems
from ....running.engines import Limits, start_solving
from ....running.workers import Pool
from ....running.workers.stages import begin_stage, note_progress
from ....solvers.strips import sensors_of
from ....solvers.strips.periodic import UNDEFINED
from ..language.interpreter import Interpreter
from ..language.statement import Statement, names_in

# Some families, such as petersen(n, j), have no short graph. One is sought up to 2 to this power.
LONGEST_PROBE_BITS = 12
# A range that starts later than this is proved from here on, which keeps constructions short.
LATEST_START = 100
# A theorem is compared with direct solving at so many lengths, each for so long.
SAMPLED_LENGTHS, SAMPLE_SECONDS = 3, 1.5
COMPARING_SECONDS = 20
_LENGTH = "the length"


class Family:
    """A graph expression in which one argument alone, its `length`, depends on the open name."""

    def __init__(
        self,
        statement: Statement,
        node: ast.expr,
        name: str,
        variables: dict[str, Any],
        defined: Mapping[str, Callable[..., Any]],
    ) -> None:
        self._statement, self._variables, self.text = statement, variables, statement.source(node)
        self._defined = defined
        self._template = copy.deepcopy(node)
        self._path: tuple[int, ...] = ()
        self.length, call = node, self._template
        while isinstance(call, ast.Call) and isinstance(self.length, ast.Call):
            varying = [at for at, argument in enumerate(call.args) if name in names_in(argument)]
            if len(varying) != 1:
                break
            [at] = varying
            self._path, self.length = (*self._path, at), self.length.args[at]
            inner = call.args[at]
            call.args[at] = ast.copy_location(ast.Name(_LENGTH), inner)
            if self._find_cell():
                return
            call.args[at] = inner
            call = inner
        raise UndecidedError(f"{self.text} is not a strip or a ring whose cell is known")

    def layout(self, length: int) -> Layout | None:
        """Raises where the family has no such graph."""
        interpreter = Interpreter(self._variables | {_LENGTH: length}, None, self._defined)
        graph = interpreter.evaluate(self._statement, self._template)
        found = layouts(graph) if isinstance(graph, Graph) else ()
        return next((layout for layout in found if layout.path == self._path), None)

    def vertices(self, cells: int) -> tuple[Graph, list[int]] | None:
        """Its real graph, with the vertices in the cell's order; None if the two differ."""
        try:
            layout = self.layout(cells * self.per_copy)
        except InputError:
            return None
        vertices = layout.vertices_of(self.cell, self._names) if layout else None
        return (layout.graph, vertices) if layout and vertices is not None else None

    def _find_cell(self) -> bool:
        """It is read from a graph so long that no edge can be taken for a shorter one."""
        for length in (2**power + 2 for power in range(1, LONGEST_PROBE_BITS)):
            try:
                first = self.layout(length)
                self.per_copy = first.per_copy if first else 1
                layout = first and self.layout(self.per_copy * (4 * first.reach + 8))
                break
            except InputError:
                continue
        else:
            return False
        if layout is None or (cell := layout.cell()) is None:
            return False
        self.cell: Cell = cell
        self._names = layout.names()
        self.first = next(n for n in count(layout.length, -1) if n == 1 or not self.vertices(n - 1))
        """From this many cells on, the real graph is the cell's."""
        return True


@dataclass(frozen=True)
class Theorem:
    family: Family
    k: Range
    parameter: Parameter
    proof: theorems.Proof

    def sensors(self, cells: int) -> tuple[Graph, list[int]]:
        """The real graph, with a smallest set."""
        if (found := self.family.vertices(cells)) is None:
            raise UndecidedError(
                f"{self.family.text} is not its cell's graph at {cells} cells, which is our fault"
            )
        graph, vertices = found
        word = self.proof.settled.word(cells) or []
        return graph, sorted(vertices[v] for v in sensors_of(self.family.cell, word))


def prove(
    pool: Pool, limits: Limits, family: Family, k: Range, parameter: Parameter, lengths: list[int]
) -> Theorem:
    """`lengths` are the first ones that the range asks for, in cells."""
    first = max(family.first, min(*lengths, LATEST_START))
    wanted = lengths[0], math.gcd(*(length - lengths[0] for length in lengths)) or 1
    try:
        proof = theorems.prove(family.cell, k, parameter, first, wanted)
        theorems.check(proof.line)
    except UndecidedError as error:
        raise UndecidedError(f"{family.text}: {error}") from None
    theorem = Theorem(family, k, parameter, proof)
    begin_stage(family.text, COMPARING_SECONDS)
    note_progress("comparing the theorem with direct solving")
    _compare(pool, replace(limits, seconds=SAMPLE_SECONDS), theorem)
    return theorem


def _compare(pool: Pool, limits: Limits, theorem: Theorem) -> None:
    """Inside the periodic range, by engines that know nothing of cells."""
    values, samples = theorem.proof.settled.values, []
    start = max(values.start, theorem.proof.derived)
    for cells in islice((n for n in count(start) if values(n) is not UNDEFINED), SAMPLED_LENGTHS):
        graph, sensors = theorem.sensors(cells)
        problem = Problem(replace(graph, recipe=None), theorem.k, theorem.parameter)
        engine = "branch" if theorem.k == math.inf else "auto"
        samples.append((cells, problem, sensors, start_solving(pool, problem, limits, [engine])))
    for cells, problem, sensors, race in samples:
        best, value = race.solution(), values(cells)
        is_right = value == math.inf
        if best.status is not Status.INFEASIBLE:
            is_within = best.lower_bound <= value == len(sensors) <= best.size
            is_right = is_within and not find_flaw(problem, sensors)
        if not is_right:
            raise UndecidedError(
                f"our theorem gives {value} for {theorem.family.text} at {cells} cells, and direct "
                f"solving {best.lower_bound}..{best.size}; this is our fault, and no refutation"
            )
