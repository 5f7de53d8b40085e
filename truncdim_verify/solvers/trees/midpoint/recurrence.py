"""The transitions in the form that `audit --prove` takes."""

from functools import cache

from .states import Rules, State


class Recurrence:
    def __init__(self, k: int, dominating: bool) -> None:
        self._rules = Rules(k, max_holes=int(not dominating))
        self._lift = cache(self._rules.lift)

    def start(self) -> list[tuple[State, int]]:
        return [(self._rules.no_sensor, 0), (self._rules.sensor, 1)]

    def attach(self, parent: State, child: State) -> list[tuple[State, int]]:
        lifted = self._lift(child)
        merged = lifted and self._rules.merge(parent, lifted)
        return [(merged, 0)] if merged else []

    def accepts(self, state: State) -> bool:
        holes = self._rules.holes_at_root(state)
        return holes is not None and holes <= self._rules.max_holes
