"""The model in sets of Python objects, which are the quickest for a small graph."""

import math
import sys
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from itertools import combinations, pairwise

from ...definition import Form, Problem
from ...definition.readings import Readings
from ...definition.shortfalls import shortfalls
from ..hitting_set import tuning
from ..hitting_set.presolve import kernel_of
from ..hitting_set.source import Kernel, Origin, Row, Window
from .base_model import NO_ITEM, BaseModel

Levels = dict[tuple[tuple[int, int], int], list[int]]
"""The items by a sensor with its reading of them, and by their label."""


class _Remembered(dict[int, dict[int, int]]):
    """What each sensor reads of an item, kept while there is room."""

    def __init__(self, readings: Readings) -> None:
        self._readings, self._entries = readings, 0

    def __missing__(self, item: int) -> dict[int, int]:
        near = self._readings.of_item(item)
        if self._entries < tuning.CACHED_BALL_ENTRIES:
            self._entries += len(near)
            self[item] = near
        return near


class Model(BaseModel):
    """A row that must be met T times is written once for each way to lose T − 1 of its sensors.

    An `exact` model fixes no twins, holds all rows at once, and leaves T to its user. With
    `reach`, it is only about the sets that reach each item so many times.
    """

    def __init__(self, problem: Problem, exact: bool = False, reach: int = 0) -> None:
        super().__init__(problem, () if exact else range(problem.order))
        parameter = problem.parameter
        self._is_exact, self._times = exact, 1 if exact else parameter.times
        self._reach = reach
        self._reach_rows: dict[Origin, Row] = {}
        self._pair_rows: dict[Row, Origin] = {}
        self._near = _Remembered(self.readings).__getitem__
        by_size = tuning.FULL_MODEL_ENTRIES_PER_VERTEX * self.readings.count
        self._budget = sys.maxsize if exact else max(tuning.FULL_MODEL_ENTRIES, by_size)
        # In a partition, items share a label if the fixed sensors read them alike; 0 is unreached.
        known = self.fixed if parameter.is_classical else ()
        labels = {item: 0 for item in range(self.readings.count) if item not in known}
        telling = self._telling_sensors() if problem.is_partition else ()
        self._labels = self._refined(labels, telling)
        self.complete = True
        self._write_first_rows()

    def rows(self, slack: bool) -> dict[Row, Origin]:
        order = self.problem.order
        rows = dict(self._pair_rows)
        for origin, row in self._reach_rows.items():
            rows[row | {order + origin[0]} if slack else row] = origin
        if slack:
            rows[frozenset(range(order, self.width))] = ()
        return rows

    def kernel(self, slack: bool, window: Window | None = None) -> Kernel:
        origins = self.rows(slack)
        if window:
            unmet = filter(window.kept.isdisjoint, origins)
            origins = {row & window.columns: origins[row] for row in unmet}
        return kernel_of(origins, self.width)

    def add_near_pairs(self) -> None:
        """Add the pairs that have a common neighbour. Their rows are short, so rule out much."""
        labels, readings = self._labels, self.readings
        beside = self.problem.adjacency if readings.are_vertices else readings.at_vertex
        pairs = (
            pair
            for near in (beside if readings.table.pairs == "all" else ())
            for group in _grouped({item: labels[item] for item in near if item in labels}).values()
            for pair in combinations(group, 2)
        )
        self._add_within(tuning.ROUNDS_TO_A_BUDGET * self._budget, readings.ordered(pairs))

    def _add_missed_rows(self, columns: set[int]) -> list[Row]:
        entries = self._budget // tuning.ROUNDS_TO_A_BUDGET
        added = self._add_within(entries, self._missed(columns), columns)
        return list(filter(columns.isdisjoint, added))

    def _add_within(
        self, entries: int, origins: Iterable[Origin], columns: Collection[int] = ()
    ) -> list[Row]:
        added: list[Row] = []
        near, readings, forbidden = self._near, self.readings, self._forbidden
        for origin in origins:
            if is_pair := len(origin) == 2:
                whole = readings.telling(near(origin[0]), near(origin[1]))
            else:
                whole = readings.reaching(near(origin[0]))
            if forbidden:
                whole -= forbidden
            if self._times > 1:
                written = self._after_losses(origin, whole, columns)
            else:
                is_needed = self._is_exact or self.fixed.isdisjoint(whole)
                written = [(origin, whole)] if is_needed else []
            for reason, row in written:
                if is_pair:
                    self._pair_rows[row] = reason
                else:
                    self._reach_rows[reason] = row
                added.append(row)
                entries -= len(row)
            if entries < 0:
                self.complete = False
                break
        return added

    def _missed(self, columns: set[int]) -> Iterator[Origin]:
        order, sensors = self.problem.order, self.solution(columns)
        if not self.problem.is_partition:
            yield from shortfalls(self.readings, sensors)
            return
        groups = _grouped(self._refined(self._labels, sensors - self.fixed))
        yield from ((item,) for item in groups.pop(0, []) if order + item not in columns)
        for group in groups.values():
            is_small = len(group) <= tuning.ALL_PAIRS_GROUP
            yield from combinations(group, 2) if is_small else pairwise(group)

    def _write_first_rows(self) -> None:
        """All that matter, unless that would pass the budget."""
        table, readings = self.problem.table, self.readings
        is_reached = table.reaching is not None or bool(self._reach) or self.has_slack
        has_far_pairs = table.has_far_pairs and not self.has_slack
        pairs: Iterable[Origin] | None
        if self.problem.parameter.kind.form is Form.GEODESICS:
            pairs = self._mutually_maximally_distant()
        elif table.pairs != "all":
            pairs = readings.adjacent_pairs() if table.pairs == "adjacent" else ()
        elif self._is_exact and has_far_pairs:
            pairs = readings.ordered(combinations(self._labels, 2))
        else:
            pairs = self._near_pairs()
            self.complete = not has_far_pairs and pairs is not None
        if pairs is not None:
            unreached = [(i,) for i, label in self._labels.items() if is_reached and not label]
            self._add_within(tuning.ROUNDS_TO_A_BUDGET * self._budget, [*unreached, *pairs])

    def _near_pairs(self) -> set[Origin] | None:
        """Those that some sensor reads both of and does not tell apart; None if too many.

        Any other pair's row holds all that it would if the two were far apart.
        """
        levels: Levels = defaultdict(list)
        entries = 0
        for item, label in self._labels.items():
            near = self._near(item)
            entries += len(near)
            if 4 * entries > self._budget:
                return None
            for level in near.items():
                levels[level, label].append(item)
        most_pairs = self._budget * len(self._labels) // (2 * entries or 1)
        pairs: set[Origin] = set()
        for first, second in self._untold(levels):
            if len(pairs) + len(first) * len(second) // 2 > most_pairs:
                return None
            if first is second and self.readings.table.is_symmetric:
                pairs.update(combinations(first, 2))
            else:
                pairs.update((a, b) for a in first for b in second if a != b)
        return pairs

    def _untold(self, levels: Levels) -> Iterator[tuple[list[int], list[int]]]:
        """Pairs of groups: some sensor tells no item of the first from any of the second."""
        table = self.readings.table
        if table.told is None:
            return ((alike, alike) for alike in levels.values() if len(alike) > 1)
        return (
            (first, levels[(sensor, other), label])
            for ((sensor, reading), label), first in levels.items()
            for other in table.near_readings
            if not table.tells(reading, other) and ((sensor, other), label) in levels
        )

    def _mutually_maximally_distant(self) -> Iterator[Origin]:
        """Every pair lies on a shortest path between two such, whose row is just those two."""
        adjacency, farthest = self.problem.adjacency, set()
        for u in range(self.problem.order):
            far = self._near(u)
            for v, distance in far.items():
                if all(far[w] <= distance for w in adjacency[v]):
                    if (v, u) in farthest:
                        yield v, u
                    farthest.add((u, v))

    def _after_losses(
        self, origin: Origin, row: Row, columns: Collection[int]
    ) -> list[tuple[Origin, Row]]:
        """If there are too many ways to lose sensors, the `columns` in the row are lost first."""
        times = self._times
        if len(origin) == 1:
            origin, times = (*origin, NO_ITEM), min(self._reach, len(row)) or times
        held = tuple(row & self.fixed)
        free, more = sorted(row.difference(held)), times - 1 - len(held)
        if more < 0:
            return []
        losses: Iterable[tuple[int, ...]] = combinations(free, more)
        if math.comb(len(free), more) > tuning.MOST_LOSSES:
            self.complete = False
            losses = [tuple(sorted(free, key=lambda column: column not in columns)[:more])]
        return [(origin + held + lost, row.difference(held + lost)) for lost in losses]

    def _refined(self, labels: dict[int, int], sensors: Iterable[int]) -> dict[int, int]:
        """The labels, split further by what these sensors read."""
        labels = dict(labels)
        unused = max(labels.values(), default=0) + 1
        # Between vertices, what one reads of the other is read of it in turn.
        read = self._near if self.readings.are_vertices else self.readings.of_sensor
        for sensor in sensors:
            fresh: dict[tuple[int, int], int] = {}
            for item, reading in read(sensor).items():
                if item in labels:
                    key = labels[item], reading
                    labels[item] = fresh.setdefault(key, unused + len(fresh))
            unused += len(fresh)
        return labels


def _grouped(labels: dict[int, int]) -> dict[int, list[int]]:
    groups = defaultdict(list)
    for item, label in labels.items():
        groups[label].append(item)
    return groups
