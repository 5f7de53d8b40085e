"""Tables of the best states of a part, and the cached steps between tables."""

from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from .dominance import Entry, undominated
from .states import Rules, State

SENSOR = 1
"""In the table of a vertex alone, the position of the state in which it holds a sensor."""


class Step(NamedTuple):
    table: int
    added_cost: int
    origins: list[tuple[int, int]]
    """For each entry of `table`, the positions in the two tables that it came from."""


class Tables:
    """Tables are numbered, and their least cost is taken out, so that most steps repeat."""

    ALONE, REQUIRED, FORBIDDEN = range(3)
    """The tables of a vertex alone: with no condition, and with each of the two."""

    def __init__(self, rules: Rules) -> None:
        self.entries: list[tuple[Entry, ...]] = []
        self.lift = cache(self._lift)
        self.merge = cache(self._merge)
        self._rules = rules
        self._numbers: dict[tuple[Entry, ...], int] = {}
        self._number(((0, rules.no_sensor), (1, rules.sensor)))
        self._number(((1, rules.sensor),))
        self._number(((0, rules.no_sensor),))

    def _lift(self, subtree: int) -> Step:
        return self._step(
            (cost, position, 0, lifted)
            for position, (cost, state) in enumerate(self.entries[subtree])
            if (lifted := self._rules.lift(state))
        )

    def _merge(self, part: int, lifted: int) -> Step:
        merge, below = self._rules.merge, list(enumerate(self.entries[lifted]))
        return self._step(
            (cost + other_cost, position, other_position, merged)
            for position, (cost, state) in enumerate(self.entries[part])
            for other_position, (other_cost, other) in below
            if (merged := merge(state, other))
        )

    def _step(self, candidates: Iterable[tuple[int, int, int, State]]) -> Step:
        """From candidates, each a cost, two positions and a state, to the table of the best."""
        cheapest: dict[State, tuple[int, int, int, State]] = {}
        for candidate in candidates:
            if candidate < cheapest.setdefault(candidate[3], candidate):
                cheapest[candidate[3]] = candidate
        best = undominated((cost, state) for cost, _, _, state in cheapest.values())
        least = best[0][0]
        table = self._number(tuple((cost - least, state) for cost, state in best))
        return Step(table, least, [cheapest[state][1:3] for _, state in best])

    def _number(self, entries: tuple[Entry, ...]) -> int:
        number = self._numbers.setdefault(entries, len(self.entries))
        if number == len(self.entries):
            self.entries.append(entries)
        return number
