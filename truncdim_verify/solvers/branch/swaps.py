"""Small sets by local search, so that the exact search need only refute.

A move drops the sensor that is missed least and adds the best one for a pair that looks alike.
Pairs gain weight while they look alike. Each point's vector is kept as a hash: equal vectors have
equal hashes, so a set under which all hashes differ is valid.
"""

from typing import NamedTuple

import numpy as np

from ..compiling import Array, Compiler, helper
from .table import DistanceTable, Readings

_WEIGHTS = 2**16
_HEAVIEST = 2**14
_PRIME = 2**31 - 1
SIZE, RANDOM, NEWEST, EFFORT = range(4)


class State(NamedTuple):
    sensors: Array
    """The required columns, and then the others from the oldest to the newest."""
    numbers: Array
    hashes: Array
    without: Array
    slots: Array
    pairs: Array
    weights: Array
    scores: Array


class Swaps:
    def __init__(self, table: DistanceTable, compiler: Compiler) -> None:
        self._table, self._compiler = table, compiler
        self.has_been_full = False
        """Whether it has found a set, or used all the sensors that it may."""
        self._state = State(
            sensors=np.zeros(table.columns + 1, np.int64),
            numbers=np.array([0, 1, -1, 0], np.int64),
            hashes=np.zeros(table.points, np.int64),
            without=np.zeros(table.points, np.int64),
            slots=np.zeros(4 << table.points.bit_length(), np.int32),
            pairs=np.zeros((table.points, 2), np.int64),
            weights=np.ones(min(_WEIGHTS, 4 ** table.points.bit_length()), np.int32),
            scores=np.zeros(table.columns, np.int32),
        )

    @property
    def effort(self) -> int:
        return int(self._state.numbers[EFFORT])

    def below(self, size: int, effort: int) -> list[int] | None:
        """Go on looking for fewer than `size` columns, which is more than are required."""
        table, state = self._table, self._state
        move = self._compiler(_move)
        most = min(size - 1, table.columns)
        is_valid = move(table.readings, state, len(table.required), most, self.effort + effort)
        sensors: list[int] = state.sensors[: state.numbers[SIZE]].tolist()
        self.has_been_full |= is_valid or len(sensors) == most
        return sensors if is_valid else None


def _move(readings: Readings, state: State, required: int, size: int, effort: int) -> bool:
    numbers, free = state.numbers, len(state.scores) - required
    while numbers[SIZE] < required:
        _add(readings, state, free + numbers[SIZE])
    while numbers[SIZE] > size:
        _drop(readings, state, required)
    has_moved = False
    while True:
        count = _list_pairs(state, state.hashes)
        if count == 0:
            return True
        if (has_moved and numbers[EFFORT] >= effort) or size == required:
            return False
        has_moved = True
        dropped = -1
        if numbers[SIZE] == size:
            for pair in range(count):
                at = _weight_of(state, pair)
                state.weights[at] = state.weights[at] % _HEAVIEST + 1
            dropped = _drop(readings, state, required)
            count = _list_pairs(state, state.hashes)
        if count:
            _add(readings, state, _best_column(readings, state, count, free, dropped))


@helper
def _add(readings: Readings, state: State, column: int) -> None:
    state.sensors[state.numbers[SIZE]] = state.numbers[NEWEST] = column
    state.numbers[SIZE] += 1
    factor, reading = _factor(column), readings.by_column[column]
    for point in range(len(state.hashes)):
        state.hashes[point] += factor * np.int64(reading[point])


@helper
def _drop(readings: Readings, state: State, required: int) -> int:
    """The newest sensor stays unless it is the only one. Among equals the oldest goes."""
    size = state.numbers[SIZE]
    cheapest, least = required, 2**62
    for at in range(required, size):
        if state.sensors[at] != state.numbers[NEWEST]:
            _subtract(readings, state, state.sensors[at], state.without)
            loss = 0
            for pair in range(_list_pairs(state, state.without)):
                loss += int(state.weights[_weight_of(state, pair)])
            if loss < least:
                cheapest, least = at, loss
    column: int = state.sensors[cheapest]
    _subtract(readings, state, column, state.hashes)
    for at in range(cheapest, size):
        state.sensors[at] = state.sensors[at + 1]
    state.numbers[SIZE] -= 1
    return column


@helper
def _subtract(readings: Readings, state: State, column: int, result: Array) -> None:
    factor, reading = _factor(column), readings.by_column[column]
    for point in range(len(result)):
        result[point] = state.hashes[point] - factor * np.int64(reading[point])


@helper
def _best_column(readings: Readings, state: State, count: int, free: int, dropped: int) -> int:
    """Of the free columns that part a random pair, one that parts the most weight."""
    scores = state.scores
    for column in range(free):
        scores[column] = 0
    for pair in range(count):
        weight = state.weights[_weight_of(state, pair)]
        one = readings.by_point[state.pairs[pair, 0]]
        other = readings.by_point[state.pairs[pair, 1]]
        for column in range(free):
            scores[column] += weight * (one[column] != other[column])
    state.numbers[EFFORT] += count * (10 + free // 4)
    pair, start = _random(state) % count, _random(state) % free
    one, other = readings.by_point[state.pairs[pair, 0]], readings.by_point[state.pairs[pair, 1]]
    best, highest = start if dropped < 0 else dropped, -1
    for step in range(free):
        column = start + step - (free if start + step >= free else 0)
        if scores[column] > highest and one[column] != other[column] and column != dropped:
            best, highest = column, scores[column]
    return best


@helper
def _list_pairs(state: State, hashes: Array) -> int:
    """Pair each point with the last one before it that has its hash."""
    slots, count = state.slots, 0
    for slot in range(len(slots)):
        slots[slot] = -1
    for point in range(len(hashes)):
        slot = hashes[point] & len(slots) - 1
        while slots[slot] >= 0 and hashes[slots[slot]] != hashes[point]:
            slot = slot + 1 & len(slots) - 1
        if slots[slot] >= 0:
            state.pairs[count, 0], state.pairs[count, 1] = slots[slot], point
            count += 1
        slots[slot] = point
    state.numbers[EFFORT] += 30 + 6 * len(hashes)
    return count


@helper
def _weight_of(state: State, pair: int) -> int:
    """Where its weight is kept. In a large graph, pairs share weights."""
    position: int = state.pairs[pair, 0] * (len(state.hashes) | 1) + state.pairs[pair, 1]
    return position & len(state.weights) - 1


@helper
def _factor(column: int) -> int:
    """A number of 31 bits that looks random."""
    value = (column + 1) * 1_103_515_245 % _PRIME
    value = (value ^ value >> 13) * 1_664_525_077 % _PRIME
    return (value ^ value >> 15) * value % _PRIME | 1


@helper
def _random(state: State) -> int:
    state.numbers[RANDOM] = state.numbers[RANDOM] * 48_271 % _PRIME
    return int(state.numbers[RANDOM] >> 4)
