"""Core-guided search (the OLL algorithm) for a smallest hitting set, region by region.

The *costs* are variables whose sum is to be least; at first, the columns. A *core* is a set of
costs of which one must be true. It raises the lower bound by one, and is replaced among the costs
by a counter of its further true members. A core of some rows is a core of all rows, so small
regions are settled first, each in a small solver. One solver for everything would spend time
linear in the whole problem on each of its linearly many cores.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count
from typing import Protocol

from pysat.solvers import Cadical195

from .counter import Clause, Counter
from .model import Row
from .regions import FIRST_COLUMNS, Region, nested_regions


class ProofLog(Protocol):
    """Takes the steps of a run, for a certificate. Column c is variable c + 1."""

    fresh: Iterator[int]

    def lemma(self, clause: Clause) -> None: ...
    def forget(self, clause: Clause) -> None: ...
    def core(self, variables: list[int]) -> None: ...


@dataclass
class _Formula:
    clauses: list[Clause] = field(default_factory=list)
    costs: dict[int, None] = field(default_factory=dict)


class CoreSearch:
    """`on_bound` hears each rise of the lower bound."""

    def __init__(self, on_bound: Callable[[int], None], log: ProofLog | None = None) -> None:
        self.lower_bound = 0
        self._on_bound = on_bound
        self._log = log
        self._fresh: Iterator[int]
        self._enough: int
        self._counted: dict[int, tuple[Counter, int]] = {}

    def run(self, rows: Sequence[Row], known: set[int]) -> set[int]:
        """A smallest set that meets all rows. It is `known` if nothing smaller exists."""
        columns = set().union(*rows)
        self._fresh = self._log.fresh if self._log else count(max(columns) + 2)
        self._enough = len(known)
        regions = (
            [Region(0, sorted(columns), list(rows))]
            if len(columns) <= FIRST_COLUMNS
            else nested_regions(rows, FIRST_COLUMNS)
        )
        formulas: dict[int, _Formula] = {}
        true_variables: dict[int, list[int]] = {}
        for region in regions:
            formula = _Formula([[column + 1 for column in sorted(row)] for row in region.rows])
            for name in region.parts:
                true_variables.pop(name, None)
                if part := formulas.pop(name, None):
                    formula.clauses += part.clauses
                    formula.costs |= part.costs
                else:
                    formula.costs[name + 1] = None
            formulas[region.name] = formula
            model = self._settle(formula)
            if model is None:
                return known
            true_variables[region.name] = model
        return columns.intersection(v - 1 for model in true_variables.values() for v in model)

    def _settle(self, formula: _Formula) -> list[int] | None:
        """Find cores until all costs can be false. None once the known set is proved smallest."""
        with _Solver(formula.clauses, self._log) as solver:
            # New counters wait until no core is left without them, which keeps cores simple.
            waiting: dict[int, None] = {}
            while self.lower_bound < self._enough:
                core = solver.core(formula.costs)
                if core is not None:
                    clauses = self._relax(core, formula.costs, waiting)
                    solver.add(clauses)
                    formula.clauses += clauses
                elif waiting:
                    formula.costs |= waiting
                    waiting.clear()
                else:
                    return solver.true_variables()
        return None

    def _relax(
        self, core: list[int], costs: dict[int, None], waiting: dict[int, None]
    ) -> list[Clause]:
        """Trade a core for a rise in the bound. Returns the clauses that this adds."""
        if self._log:
            self._log.core(core)
        clauses = [core]
        successors = [self._counted.pop(v) for v in core if v in self._counted]
        for counter, reached in [*successors, (Counter(core), 1)]:
            if reached < counter.size:
                counter.count_to(reached + 1, self._fresh, clauses)
                self._counted[counter.outputs[reached]] = counter, reached + 1
                waiting[counter.outputs[reached]] = None
        for variable in core:
            del costs[variable]
        self.lower_bound += 1
        self._on_bound(self.lower_bound)
        return clauses


class _Solver:
    """A SAT solver that renumbers variables from 1, since its cost grows with the largest."""

    def __init__(self, clauses: list[Clause], log: ProofLog | None) -> None:
        # Certificates need lemmas that follow by unit propagation. Later versions of CaDiCaL may
        # invent variables; this one does not.
        self._native = Cadical195(with_proof=log is not None)
        if log:
            # These two set clauses aside and restore them without a word in the proof.
            self._native.configure({"elim": 0, "decompose": 0})
        self._log = log
        self._logged_lines = 0
        self._outer = [0]
        self._inner: dict[int, int] = {}
        self.add(clauses)

    def __enter__(self) -> "_Solver":
        return self

    def __exit__(self, *_: object) -> None:
        self._native.delete()

    def add(self, clauses: list[Clause]) -> None:
        inner, outer, add_clause = self._inner, self._outer, self._native.add_clause
        for clause in clauses:
            for literal in clause:
                if literal not in inner:
                    inner[abs(literal)], inner[-abs(literal)] = len(outer), -len(outer)
                    outer.append(abs(literal))
            add_clause([inner[literal] for literal in clause])

    def core(self, costs: Iterable[int]) -> list[int] | None:
        """Some of the costs that cannot all be false, or None if all can."""
        if self._native.solve([self._inner[-variable] for variable in costs]):
            return None
        core = sorted(self._outer[-literal] for literal in self._native.get_core())
        self._log_lemmas()
        return core

    def true_variables(self) -> list[int]:
        return [self._outer[literal] for literal in self._native.get_model() if literal > 0]

    def _log_lemmas(self) -> None:
        if self._log is None:
            return
        lines = self._native.get_proof()
        for line in lines[self._logged_lines :]:
            literals = map(int, line.removeprefix("d").split()[:-1])
            clause = [self._outer[v] if v > 0 else -self._outer[-v] for v in literals]
            (self._log.forget if line.startswith("d") else self._log.lemma)(clause)
        self._logged_lines = len(lines)
