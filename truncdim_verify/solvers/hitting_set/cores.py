"""Core-guided search (the OLL algorithm) for a smallest hitting set, region by region.

The *costs* are variables whose sum is to be least; at first, the columns. A *core* is a set of
costs of which one must be true. It raises the lower bound by one, and is replaced among the costs
by a counter of its further true members. A core of some rows is a core of all rows, so small
regions are settled first, each in a small solver. One solver for everything would spend time
linear in the whole problem on each of its linearly many cores. For the same reason, a very large
region is first mended clause by clause, from the solutions of its parts.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import count

from . import tuning
from .cadical import Clause, Counter, ProofLog, Solver, Verdict
from .source import Row


@dataclass
class _Formula:
    clauses: list[Clause] = field(default_factory=list)
    costs: dict[int, None] = field(default_factory=dict)
    waiting: dict[int, None] = field(default_factory=dict)
    """New counters wait until no core is left without them, which keeps cores simple."""

    def admit_waiting(self) -> bool:
        admitted, self.waiting = self.waiting, {}
        self.costs |= admitted
        return bool(admitted)


class CoreSearch:
    def __init__(self, log: ProofLog | None = None) -> None:
        self.lower_bound = 0
        self.columns: set[int] = set()
        """A smallest set that meets all rows, once the steps have run out."""
        self._log = log
        self._fresh: Iterator[int]
        self._counted: dict[int, tuple[Counter, int]] = {}
        self._true: set[int] = set()
        """A literal of each variable, from the latest solution. Every cost is false."""

    def steps(
        self, rows: Sequence[Row], goal: Callable[[], float] = lambda: math.inf
    ) -> Iterator[None]:
        """Yields after each core, and now and then between. The caller may stop at any of them.

        `goal` is the bound at which it means to.
        """
        variable_of = {column: column + 1 for column in frozenset().union(*rows)}
        self._fresh = self._log.fresh if self._log else count(max(variable_of) + 2)
        self._true = {-variable for variable in variable_of.values()}
        # One full region and a small rest would be as hard as the whole, with worse cores.
        if len(variable_of) <= 2 * tuning.FIRST_COLUMNS:
            regions = [Region(0, sorted(variable_of), list(rows))]
        else:
            regions = regions_with_outlier_last(rows, tuning.FIRST_COLUMNS)
        last_use = {name: region for region in regions for name in region.parts}
        formulas: dict[int, _Formula] = {}
        for region in regions:
            new_rows = [list(map(variable_of.__getitem__, sorted(row))) for row in region.rows]
            formula = _Formula(list(new_rows))
            for name in region.parts:
                if part := formulas.pop(name, None):
                    formula.clauses += part.clauses
                    formula.costs |= part.costs
                else:
                    formula.costs[name + 1] = None
            formulas[region.name] = formula
            # A row of costs is a core as it stands.
            for row in sorted(new_rows, key=len):
                if all(map(formula.costs.__contains__, row)):
                    formula.clauses += self._relax(row, formula)
            yield
            heir = last_use.get(region.name, region)
            pauses = math.inf if heir is region or heir.is_for_outlier else tuning.REGION_PAUSES
            # The outlier adds at most 1 to the bound, and that is all that may be lacking.
            enough = (lambda: goal() - 1) if heir is not region else (lambda: math.inf)
            if len(formula.costs) <= tuning.MENDED_COSTS or not (
                yield from self._mend_all(formula)
            ):
                yield from self._settle(formula, pauses, enough)
        self.columns = {column for column, v in variable_of.items() if v in self._true}

    def _settle(
        self, formula: _Formula, pauses: float, enough: Callable[[], float]
    ) -> Iterator[None]:
        """Find cores until all costs can be false, or the solver has paused too often."""
        with Solver(formula.clauses, self._log) as solver:
            while pauses and self.lower_bound < enough():
                verdict = solver.try_without(formula.costs)
                if verdict is Verdict.CORE:
                    yield from self._take_core(solver, formula)
                elif verdict is Verdict.PAUSE:
                    pauses -= 1
                elif not formula.admit_waiting():
                    self._assign(solver.solution())
                    break
                yield
        formula.admit_waiting()

    def _mend_all(self, formula: _Formula) -> Generator[None, None, bool]:
        """Mend each clause that the latest solution breaks. True if none is broken in the end."""
        formula.admit_waiting()
        holders: dict[int, list[Clause]] = defaultdict(list)
        _file(formula.clauses, holders)
        credit = tuning.FAILED_MENDS * tuning.MENDS_TO_A_FAILURE
        for clause in sorted(filter(self._true.isdisjoint, formula.clauses), key=len):
            if credit > 0 and self._true.isdisjoint(clause):
                is_mended = yield from self._mend(clause, formula, holders)
                credit += 1 if is_mended else -tuning.MENDS_TO_A_FAILURE
        return not any(map(self._true.isdisjoint, formula.clauses))

    def _mend(
        self, clause: Clause, formula: _Formula, holders: dict[int, list[Clause]]
    ) -> Generator[None, None, bool]:
        """Solve this clause alone, then with those that doing so breaks, and so on."""
        true = self._true
        with Solver([clause], self._log, preferred=true) as solver:
            while len(variables := solver.variables) <= tuning.MEND_VARIABLES:
                verdict = solver.try_without(filter(formula.costs.__contains__, variables))
                if verdict is Verdict.PAUSE:
                    break
                if verdict is Verdict.CORE:
                    _file((yield from self._take_core(solver, formula)), holders)
                    formula.admit_waiting()
                    continue
                changed = [literal for literal in solver.solution() if literal not in true]
                self._assign(changed)
                broken = [c for v in changed for c in filter(true.isdisjoint, holders[-v])]
                if not broken:
                    yield
                    return True
                self._assign([-literal for literal in changed])
                solver.add(broken)
        yield
        return False

    def _assign(self, literals: list[int]) -> None:
        self._true.difference_update([-literal for literal in literals])
        self._true.update(literals)

    def _take_core(self, solver: Solver, formula: _Formula) -> Generator[None, None, list[Clause]]:
        core = yield from solver.small_core()
        clauses = [core, *self._relax(core, formula)]
        solver.add(clauses)
        formula.clauses += clauses
        return clauses

    def _relax(self, core: list[int], formula: _Formula) -> list[Clause]:
        """Trade a core for a rise in the bound. Returns the counters' new clauses."""
        clauses: list[Clause] = []
        successors = [self._counted.pop(v) for v in core if v in self._counted]
        for counter, reached in [*successors, (Counter(core), 1)]:
            if reached < counter.size:
                counter.count_to(reached + 1, self._fresh, clauses)
                self._counted[counter.outputs[reached]] = counter, reached + 1
                formula.waiting[counter.outputs[reached]] = None
        if self._log:
            self._log.core(core, clauses)
        self._true.update([-clause[0] for clause in clauses])
        for variable in core:
            del formula.costs[variable]
        self.lower_bound += 1
        return clauses


def _file(clauses: list[Clause], holders: dict[int, list[Clause]]) -> None:
    for clause in clauses:
        for literal in clause:
            holders[literal].append(clause)


@dataclass(frozen=True)
class Region:
    """A set of columns, made by joining earlier regions and single columns."""

    name: int
    parts: list[int]
    """The names of what was joined. A single column's name is the column."""
    rows: list[Row]
    """The rows inside this region but inside none of its parts."""
    is_for_outlier: bool = False


def regions_with_outlier_last(rows: Sequence[Row], first_columns: int) -> list[Region]:
    """A row far longer than all others, as that of the excuses, would spoil every core."""
    *others, longest = sorted(rows, key=len)
    if not others or len(longest) <= tuning.OUTLIER_RATIO * len(others[-1]):
        return list(nested_regions(rows, first_columns))
    regions = list(nested_regions(others, first_columns))
    names = set(longest).union(*others)
    for region in regions:
        names.difference_update(region.parts)
        names.add(region.name)
    return [*regions, Region(min(names), sorted(names), [longest], is_for_outlier=True)]


def nested_regions(
    rows: Sequence[Row], first_columns: int = tuning.FIRST_COLUMNS
) -> Iterator[Region]:
    """Regions from small to large, until every row is inside one. A name passes to its heir."""
    leader = {column: column for column in frozenset().union(*rows)}
    size = dict.fromkeys(leader, 1)
    outside = sorted(rows, key=len)
    capacity = first_columns
    while outside:
        # The regions so far, by the name of the one that they are now part of.
        parts = {name: [name] for name in size}
        inside, crossing = [], []
        name_of = dict(zip(size, size, strict=True))
        for row in outside:
            touched = set(map(name_of.__getitem__, map(leader.__getitem__, row)))
            if len(touched) > 1:
                if sum(map(size.__getitem__, touched)) > capacity:
                    crossing.append(row)
                    continue
                heir = max(touched, key=size.__getitem__)
                for name in touched - {heir}:
                    name_of.update(dict.fromkeys(parts[name], heir))
                    parts[heir] += parts.pop(name)
                    size[heir] += size.pop(name)
            inside.append(row)
        leader = {column: name_of[name] for column, name in leader.items()}
        new_rows = defaultdict(list)
        for row in inside:
            new_rows[leader[next(iter(row))]].append(row)
        for name, its_rows in new_rows.items():
            yield Region(name, sorted(parts[name]), its_rows)
        outside = crossing
        capacity = capacity * tuning.GROWTH if capacity < tuning.LAST_COLUMNS else len(leader)
