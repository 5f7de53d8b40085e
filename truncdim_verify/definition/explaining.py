"""Why a set is not valid, or why none is, in the parameter's own terms."""

from collections.abc import Collection
from typing import Any

from ..errors import InfeasibleError
from .checker import Flaw, find_flaw
from .defining import Form
from .problem import Problem
from .readings import readings_of
from .results import shortened


class Explanation:
    """`items` are one that is unreached or two that look alike, once the sensors `lost` are."""

    def __init__(self, problem: Problem, sensors: Collection[int], flaw: Flaw) -> None:
        self._problem, self._flaw, self._form = problem, flaw, problem.parameter.kind.form
        self.items = flaw.collision or (() if flaw.unreached is None else (flaw.unreached,))
        self.lost: list[int] = []
        self._shared: dict[int, int] = {}
        if self.items:
            self.readings = readings_of(problem)
            near, chosen = list(map(self.readings.of_item, self.items)), set(sensors)
            row = self.readings.row(*near)
            self.lost = sorted(row & chosen)
            self._shared = {s: d for s, d in near[0].items() if s in chosen and s not in row}
            self._is_own_sensor = self.readings.are_vertices and self.items[0] in chosen - row
            self._others = len(chosen) - len(self.lost) - len(self._shared)

    def __str__(self) -> str:
        problem, misplaced, names = self._problem, self._flaw.misplaced, self._problem.graph.names
        if misplaced is not None:
            condition = "required" if misplaced in problem.required else "forbidden"
            return f"{names[misplaced]} is {condition}"
        if not self.items:
            return f"it fails the test of {problem.parameter.name}"
        first, *other = map(self.readings.phrase, self.items)
        loss = f"after the loss of {shortened(names[s] for s in self.lost)}, " * bool(self.lost)
        if self._form is Form.ROWS:
            return f"{loss}no sensor is in {first}"
        if not other:
            return f"{loss}no {'other ' * self._is_own_sensor}sensor reaches {first}"
        if self._form is Form.GEODESICS:
            return f"{loss}no sensor has {first} on a shortest path to {other[0]}, or the reverse"
        if not self._look_alike:
            return f"{loss}no sensor tells {first} from {other[0]}"
        adjacent = " are adjacent and" if problem.table.pairs == "adjacent" else ""
        return f"{loss}{first} and {other[0]}{adjacent} look alike: {self._likeness()}"

    @property
    def _look_alike(self) -> bool:
        """Whether two items that are not told apart have the same readings."""
        return self._form is Form.DISTANCES and self._problem.table.told is None

    def _likeness(self) -> str:
        names = self._problem.graph.names
        if not self._shared:
            return "no sensor reaches either"
        if self._problem.parameter.kind.outline.has_reach or not self._problem.table.reads_distance:
            sensors = shortened(names[s] for s in self._shared)
            is_presence = len(self._problem.table.near_readings - {0}) == 1
            return f"both are {'reached' if is_presence else 'read alike'} by just {sensors}"
        entries = shortened(f"{distance} from {names[s]}" for s, distance in self._shared.items())
        return f"both are {entries}" + ", and beyond the other sensors" * bool(self._others)

    def to_json(self) -> dict[str, Any]:
        """An edge is the list of its ends."""
        names = self._problem.graph.names
        if self._flaw.misplaced is not None:
            return {"misplaced": names[self._flaw.misplaced]}
        if not self.items:
            return {}
        items = list(map(self.readings.name, self.items))
        keys: dict[str, Any] = {"collision": items} if items[1:] else {"unreached": items[0]}
        if items[1:] and self._look_alike:
            keys["vector"] = {names[sensor]: reading for sensor, reading in self._shared.items()}
        if self._problem.parameter.times > 1:
            keys["lost"] = [names[sensor] for sensor in self.lost]
        return keys


def infeasibility(problem: Problem) -> str | None:
    """More sensors never hurt, so some set is valid exactly if all the allowed vertices are.

    That is not so for a parameter given by a test, of which only a search can tell.
    """
    parameter = problem.parameter
    if parameter.kind.form is Form.TEST:
        return None
    is_sure = parameter.is_classical or (
        parameter.kind.has_table and problem.table.own_sensor_suffices
    )
    # Two vertices each have a sensor of their own, and both of these tell them apart.
    is_pairs_alone = not (parameter.must_reach or parameter.kind.has_edges)
    may_fail = parameter.times > 1 + is_pairs_alone or problem.forbidden or not is_sure
    flaw = find_flaw(problem, problem.allowed) if may_fail else None
    if flaw is None:
        return None
    why = Explanation(problem, problem.allowed, flaw)
    first, *other = map(why.readings.phrase, why.items)
    allowed = " that may hold a sensor" * bool(problem.forbidden)
    duty = f"tell{{}} {first} from {other[0]}" if other else f"reach{{}} {first}"
    if not why.lost:
        return f"no vertex{allowed} {duty.replace('{}', 's' if other else 'es', 1)}"
    able = shortened(problem.graph.names[s] for s in why.lost)
    among = f"of the vertices{allowed}, " * bool(allowed)
    return f"{among}only {able} can {duty.replace('{}', '', 1)}, and {parameter.times} must"


def require_feasible(problem: Problem) -> None:
    if reason := infeasibility(problem):
        raise InfeasibleError(reason)
