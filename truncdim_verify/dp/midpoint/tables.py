"""Tables of the best states of a part, and the cached step that hangs a subtree below a part."""

from collections.abc import Iterable
from typing import NamedTuple

from .dominance import Entry, undominated
from .states import Rules, State

Origin = tuple[int, int]

NO_SENSOR, SENSOR = 0, 1
"""The positions in the table of a vertex alone."""


class Step(NamedTuple):
    table: int
    added_cost: int
    origins: list[Origin]
    """For each entry of `table`, its positions in the part's table and in the subtree's."""


class Tables:
    """Tables are numbered, and their least cost is taken out, so that most steps repeat."""

    ALONE = 0

    def __init__(self, rules: Rules) -> None:
        self.rules = rules
        self.entries: list[tuple[Entry, ...]] = []
        self.steps: dict[tuple[int, int], Step] = {}
        self._numbers: dict[tuple[Entry, ...], int] = {}
        self._lifted: dict[int, list[tuple[Entry, Origin]]] = {}
        self._number(((0, rules.no_sensor), (1, rules.sensor)))

    def attach(self, part: int, subtree: int) -> Step:
        """Compute the step for these two tables and enter it in `steps`."""
        lifted = self._lift(subtree)
        best = self._best(
            (self.rules.merge(state, below), cost + cost_below, (position, position_below))
            for position, (cost, state) in enumerate(self.entries[part])
            for (cost_below, below), (_, position_below) in lifted
        )
        least = min(cost for (cost, _), _ in best)
        table = self._number(tuple((cost - least, state) for (cost, state), _ in best))
        step = self.steps[part, subtree] = Step(table, least, [origin for _, origin in best])
        return step

    def _lift(self, table: int) -> list[tuple[Entry, Origin]]:
        if table not in self._lifted:
            self._lifted[table] = self._best(
                (self.rules.lift(state), cost, (0, position))
                for position, (cost, state) in enumerate(self.entries[table])
            )
        return self._lifted[table]

    @staticmethod
    def _best(candidates: Iterable[tuple[State | None, int, Origin]]) -> list[tuple[Entry, Origin]]:
        cheapest: dict[State, tuple[int, Origin]] = {}
        for state, cost, origin in candidates:
            if state is not None and (state not in cheapest or cost < cheapest[state][0]):
                cheapest[state] = cost, origin
        kept = undominated((cost, state) for state, (cost, _) in cheapest.items())
        return [(entry, cheapest[entry[1]][1]) for entry in kept]

    def _number(self, entries: tuple[Entry, ...]) -> int:
        number = self._numbers.setdefault(entries, len(self.entries))
        if number == len(self.entries):
            self.entries.append(entries)
        return number
