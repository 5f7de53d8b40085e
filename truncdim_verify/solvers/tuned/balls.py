"""Breadth-first searches, compiled: balls, rows, and a hash of what some sensors see."""

from typing import NamedTuple

import numpy as np

from ...definition import Problem
from ..compiling import Array, compiled, helper
from ..hitting_set.arrays.rows import Rows, mask

NO_VERTEX = -1
FREE, FORBIDDEN, FIXED = 0, 1, 2
# Hashes are added up modulo this, which leaves room in 64 signed bits.
HASH_MASK = 2**62 - 1
_PRIME = 2**31 - 1


class _Ball(NamedTuple):
    """Room for one search. `distance` is -1 outside it, and `size` has one entry."""

    members: Array
    distance: Array
    size: Array


class Balls:
    def __init__(self, problem: Problem, graph: Rows, fixed: set[int]) -> None:
        order = problem.order
        self.graph, self._k = graph, problem.k
        self.roles = np.zeros(order, np.int8)
        self.roles[mask(problem.forbidden, order)] = FORBIDDEN
        self.roles[mask(fixed, order)] = FIXED
        self._one, self._other = (
            _Ball(np.empty(order, np.int32), np.full(order, -1, np.int32), np.zeros(1, np.int64))
            for _ in range(2)
        )

    def around(self, centres: Array, most_entries: int) -> tuple[Rows, Array]:
        """The balls of as many of the first centres as fit, and the distance of each entry."""
        balls = Rows(np.zeros(len(centres) + 1, np.int64), np.empty(most_entries, np.int32))
        distances = np.empty(most_entries, np.int32)
        count = compiled(_list_balls)(self.graph, self._k, self._one, centres, balls, distances)
        end = balls.starts[count]
        return Rows(balls.starts[: count + 1], balls.entries[:end]), distances[:end]

    def rows(self, origins: Array, most_entries: int) -> tuple[Rows, Array]:
        """The rows of as many of the first origins as fit, but at least one, and those origins.

        An origin is two vertices, or one and NO_VERTEX. Rows that hold a fixed sensor are left out.
        """
        room = most_entries + len(self.roles)
        rows = Rows(np.zeros(len(origins) + 1, np.int64), np.empty(room, np.int32))
        written = np.zeros(len(origins), np.bool_)
        count = compiled(_list_rows)(
            self.graph, self._k, self._one, self._other, self.roles, origins, rows, written
        )
        return Rows(rows.starts[: count + 1], rows.entries[: rows.starts[count]]), origins[written]

    def add_hashes(self, hashes: Array, sensors: Array, sign: int = 1) -> None:
        """Vertices with equal vectors get equal sums, and unreached ones 0."""
        compiled(_add_hashes)(self.graph, self._k, self._one, sensors, sign, hashes)


@helper
def _search(graph: Rows, k: int, ball: _Ball, centre: int) -> int:
    members, distance = ball.members, ball.distance
    if ball.size[0] and members[0] == centre:
        return ball.size[0]  # type: ignore[no-any-return]
    for at in range(ball.size[0]):
        distance[members[at]] = -1
    members[0], distance[centre] = centre, 0
    head, size = 0, 1
    while head < size and distance[members[head]] < k:
        u = members[head]
        head += 1
        for at in range(graph.starts[u], graph.starts[u + 1]):
            v = graph.entries[at]
            if distance[v] < 0:
                distance[v] = distance[u] + 1
                members[size] = v
                size += 1
    ball.size[0] = size
    return size


def _list_balls(
    graph: Rows, k: int, ball: _Ball, centres: Array, balls: Rows, distances: Array
) -> int:
    for count in range(len(centres)):
        size, start = _search(graph, k, ball, centres[count]), balls.starts[count]
        if start + size > len(distances):
            return count
        for at in range(size):
            balls.entries[start + at] = ball.members[at]
            distances[start + at] = ball.distance[ball.members[at]]
        balls.starts[count + 1] = start + size
    return len(centres)


def _list_rows(
    graph: Rows,
    k: int,
    one: _Ball,
    other: _Ball,
    roles: Array,
    origins: Array,
    rows: Rows,
    written: Array,
) -> int:
    count = 0
    for position in range(len(origins)):
        end = rows.starts[count]
        if end + len(roles) > len(rows.entries):
            break
        size = _search(graph, k, one, origins[position, 0])
        is_pair = origins[position, 1] != NO_VERTEX
        other_size = _search(graph, k, other, origins[position, 1]) if is_pair else 0
        is_met = False
        for at in range(size + other_size):
            if at < size:
                v = one.members[at]
                belongs = not is_pair or one.distance[v] != other.distance[v]
            else:
                v = other.members[at - size]
                belongs = one.distance[v] < 0
            if belongs and roles[v] != FORBIDDEN:
                is_met |= roles[v] == FIXED
                rows.entries[end] = v
                end += 1
        if not is_met:
            written[position] = True
            count += 1
            rows.starts[count] = end
    return count


@helper
def _scrambled(number: int) -> int:
    for factor in (1_103_515_245, 1_812_433_253, 1_664_525_011):
        number = ((number ^ (number >> 15)) * factor + 12_345) % _PRIME
    return number


def _add_hashes(graph: Rows, k: int, ball: _Ball, sensors: Array, sign: int, hashes: Array) -> None:
    for sensor in sensors:
        level, term, high, low = -1, 0, _scrambled(sensor), _scrambled(_PRIME - 1 - sensor)
        for at in range(_search(graph, k, ball, sensor)):
            v = ball.members[at]
            if ball.distance[v] != level:
                level += 1
                high, low = _scrambled(high ^ sensor), _scrambled(low ^ level)
                term = sign * (high << 31 | low)
            hashes[v] = (hashes[v] + term) & HASH_MASK
