"""The engine `automaton`: the least run of a parameter's automaton on a forest."""

import math
from functools import cache, lru_cache
from typing import Any

from ...definition import Answer, Parameter, Problem, Progress
from ...graphs.grammars import FORESTS, Step
from ..trees.rooting import NO_PARENT, root_forest
from .machine import Machine
from .sensors import sensor_machine

_BASE, _ADD, _BRANCH, _ROOT, _BESIDE = FORESTS.steps
_FREE, _REQUIRED, _FORBIDDEN = (0, 1), (1,), (0,)
SMALL_VERTICES = 50

Table = tuple[tuple[int, int], ...]
"""States with their costs above the least. One that a state as cheap serves for is left out."""


class _Tables:
    """Few different tables occur, so each has a number, and each step on them is taken once."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._tables: list[Table] = [((0, 0),)]
        self._numbers: dict[Table, int] = {self._tables[0]: 0}
        self.after = cache(self._after)

    def _after(self, step: Step, left: int, right: int, costs: Any) -> tuple[int, dict[int, Any]]:
        """The table's number, and how each state is had: two states, and a sensor or none."""
        best: dict[int, tuple[int, int, int, int]] = {}
        for a, cost_a in self._tables[left]:
            for b, cost_b in self._tables[right]:
                for state, cost in self._machine.moves(step, a, b):
                    way = cost_a + cost_b + cost, a, b, cost
                    if cost in costs and way < best.setdefault(state, way):
                        best[state] = way
        served, least, covered = self._machine.served[step.sort], min(best.values())[0], 0
        kept: list[tuple[int, int]] = []
        for cost, _, state in sorted((x[0], -served[s].bit_count(), s) for s, x in best.items()):
            if not covered >> state & 1:
                kept.append((state, cost - least))
                covered |= served[state]
        if self._numbers.setdefault(tuple(kept), len(self._tables)) == len(self._tables):
            self._tables.append(tuple(kept))
        return self._numbers[tuple(kept)], {state: best[state][1:] for state, _ in kept}


@lru_cache(maxsize=8)
def _machine(parameter: Parameter, k: int) -> Machine:
    return sensor_machine(FORESTS, parameter, k)


# Small trees come by the thousand, and share most steps.
_kept_tables = lru_cache(maxsize=8)(_Tables)


def solve(problem: Problem, progress: Progress) -> Answer:
    if not problem.order:
        return Answer([], 0)
    if problem.range == math.inf:
        return _classical(problem)
    with progress.phase("automaton"):
        machine = _machine(problem.parameter, int(problem.range))
    after = (_kept_tables if problem.order <= SMALL_VERTICES else _Tables)(machine).after
    forest, empty = root_forest(problem.adjacency), after(_BASE, 0, 0, _FREE)[0]
    choices = dict.fromkeys(problem.required, _REQUIRED)
    choices |= dict.fromkeys(problem.forbidden, _FORBIDDEN)
    bases, whole = [empty] * problem.order, None
    # For each vertex, how each state is had on finishing it, and on joining it to what came before.
    ways: list[Any] = []
    for vertex in (v for tree in forest.trees for v in reversed(tree)):
        parent, costs = forest.parent[vertex], choices.get(vertex, _FREE)
        own, finishing = after(_ROOT if parent == NO_PARENT else _BRANCH, bases[vertex], 0, costs)
        if parent != NO_PARENT:
            bases[parent], joining = after(_ADD, bases[parent], own, _FREE)
        elif whole is None:
            whole, joining = own, {state: (0, state, 0) for state in finishing}
        else:
            whole, joining = after(_BESIDE, whole, own, _FREE)
        ways.append((vertex, finishing, joining))
    # The last place is that of NO_PARENT, and holds the state of the trees that came before.
    states, sensors = [0] * problem.order + [next(iter(ways[-1][2]))], []
    for vertex, finishing, joining in reversed(ways):
        parent = forest.parent[vertex]
        states[parent], own, _ = joining[states[parent]]
        states[vertex], _, is_sensor = finishing[own]
        if is_sensor:
            sensors.append(vertex)
    return Answer(sensors, len(sensors))


def _classical(problem: Problem) -> Answer:
    """On a tree at k = inf, the sensors are leaves. docs/all-trees.md has the sources."""
    adjacency, name = problem.adjacency, problem.parameter.name
    leaves = [v for v, near in enumerate(adjacency) if len(near) == 1]
    spare = {}
    for leaf in leaves:
        before, end = leaf, adjacency[leaf][0]
        while len(adjacency[end]) == 2:
            before, end = end, sum(adjacency[end]) - before
        # The two ends of a path share one key, as the legs of a major vertex do.
        spare[end if len(adjacency[end]) > 2 else None] = leaf
    resolving = sorted(set(leaves) - set(spare.values()))
    sensors = {
        "resolving": resolving or [0] * problem.parameter.dominating,
        "edge": resolving if problem.order > 2 else [],
        "mixed": leaves,
        "strong": leaves[1:],
        "local": leaves[:1],
    }[name]
    return Answer(sensors, len(sensors))
