"""Recurrences for `truncdim audit --rules`. They are for the location-domination number, f_1."""

from typing import NamedTuple


class State(NamedTuple):
    """Of a vertex with some of its children. A *private* vertex has just one sensor beside it."""

    is_sensor: bool
    sensor_children: int = 0  # Counted up to 2, and only if it is no sensor itself.
    is_taken: bool = False  # It has a private child; or, if it is no sensor, its sensor child has.

    def __str__(self):
        kind = "sensor" if self.is_sensor else f"sees {self.sensor_children}"
        return kind + ", taken" * self.is_taken


class Locating:
    """A set locates and dominates a tree if all are reached, and no sensor has two private ones."""

    def __init__(self, k):
        pass

    def start(self):
        return [(State(True), 1), (State(False), 0)]

    def attach(self, parent, child):
        if not parent.is_sensor:
            if not child.is_sensor:
                return [(parent, 0)] if self.accepts(child) else []
            count = min(2, parent.sensor_children + 1)
            return [(State(False, count, count == 1 and child.is_taken), 0)]
        if child.is_sensor or child.sensor_children:
            return [(parent, 0)]
        return [] if parent.is_taken else [(parent._replace(is_taken=True), 0)]

    def accepts(self, state):
        return state.is_sensor or (state.sensor_children > 0 and not state.is_taken)


class Forgetful(Locating):
    """Wrong: a sensor forgets its private child when a later child is a sensor."""

    def attach(self, parent, child):
        if parent.is_sensor and child.is_sensor:
            return [(State(True), 0)]
        return super().attach(parent, child)
