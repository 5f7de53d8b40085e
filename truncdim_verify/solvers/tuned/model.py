"""Both problems as hitting sets: a set is valid exactly when it meets every row.

Column v < n is a sensor on vertex v. In the *slack* model, column n + v excuses v from being
reached, at the price of a sensor, and one more row demands some excuse. Its optimum is dim_k + 1.

The origin of a row is (v,) if v is to be reached, (u, v) if they are to differ, and () if some
vertex is to be excused.
"""

import sys
from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import combinations, filterfalse, pairwise

from ...definition import Problem, ball
from ..hitting_set.presolve import components, presolve
from ..hitting_set.source import Kernel, Origin, Row, RowSource, Window
from ..hitting_set.tuning import (
    ALL_PAIRS_GROUP,
    CACHED_BALL_ENTRIES,
    FULL_MODEL_ENTRIES,
    FULL_MODEL_ENTRIES_PER_VERTEX,
    ROUNDS_TO_A_BUDGET,
)


def twin_classes(problem: Problem, suspects: Iterable[int]) -> list[list[int]]:
    """Classes of vertices under no condition with the same neighbours, apart from each other."""
    classes = defaultdict(list)
    bound = {*problem.required, *problem.forbidden}
    for vertex in filterfalse(bound.__contains__, suspects):
        neighbours = problem.adjacency[vertex]
        classes[frozenset(neighbours)].append(vertex)
        # No open neighbourhood equals a closed one, so the two kinds can share a table.
        classes[frozenset([vertex, *neighbours])].append(vertex)
    return [members for members in classes.values() if len(members) > 1]


class BaseModel(RowSource):
    """The rows known so far, less those that a `fixed` sensor meets.

    Only a twin tells twins apart, and swapping twins changes nothing. So all but the first of
    each class are `fixed` as sensors, as are the required vertices.
    No row holds a forbidden vertex.
    """

    def __init__(self, problem: Problem, possible_twins: Iterable[int]) -> None:
        self.problem = problem
        self.twins = twin_classes(problem, possible_twins)
        self.fixed = {vertex for members in self.twins for vertex in members[1:]}
        self.fixed.update(problem.required)
        self._forbidden = frozenset(problem.forbidden)
        self._stand_in = _nearest_allowed(problem) if problem.forbidden else {}
        self.hole = next((v for v in problem.forbidden if v not in self._stand_in), None)
        """The vertex that no sensor can reach, if any."""
        self.width, self.everything = 2 * problem.order, problem.allowed
        self.has_slack = bool(problem.parameter.holes)
        # Either form needs at most one column more than dim_k.
        self.offset = len(self.fixed) - self.has_slack

    def solution(self, columns: Iterable[int]) -> set[int]:
        """The set that some columns stand for. All excused vertices but one get a sensor near."""
        order = self.problem.order
        excused = sorted(column - order for column in columns if column >= order)
        return self.fixed.union(
            (column for column in columns if column < order),
            (self._stand_in.get(v, v) for v in excused[self.hole is None :] if v != self.hole),
        )

    def add_missed_rows(self, columns: set[int]) -> list[Row]:
        added = [] if self.complete else self._add_missed_rows(columns)
        # The hole's ball has no column, so its excuse is all that can meet its row.
        return [row or frozenset([self.problem.order + (self.hole or 0)]) for row in added]

    def nearby(self, column: int, share: float) -> set[int]:
        """The sensors and excuses of a connected patch of the graph."""
        order = self.problem.order
        queue, size = [column % order], share * order
        seen = set(queue)
        for neighbour in (v for u in queue for v in self.problem.adjacency[u]):
            if len(queue) >= size:
                break
            if neighbour not in seen:
                seen.add(neighbour)
                queue.append(neighbour)
        return seen | {order + vertex for vertex in seen}

    def add_near_pairs(self) -> None:
        """Missed rows are coming in too few at a time, so add any that are likely to matter."""

    @abstractmethod
    def _add_missed_rows(self, columns: set[int]) -> list[Row]:
        """A sensor beside a forbidden vertex may not tell it from other unreached vertices.

        So if such a vertex is excused, the excused ones must differ as well.
        """

    def _telling_sensors(self) -> list[int]:
        """Fixed sensors that tell apart all that the fixed ones do."""
        return [*self.problem.required, *(members[1] for members in self.twins)]


def _nearest_allowed(problem: Problem) -> dict[int, int]:
    """For each vertex within k of an allowed one, such a one."""
    nearest = frontier = {vertex: vertex for vertex in problem.allowed}
    for _ in range(problem.k):
        frontier = {
            v: nearest[u] for u in frontier for v in problem.adjacency[u] if v not in nearest
        }
        nearest |= frontier
    return nearest


class Model(BaseModel):
    """In sets of Python objects, which are the quickest for a small graph.

    An `exact` model fixes no twins, and holds all rows at once.
    """

    def __init__(self, problem: Problem, exact: bool = False) -> None:
        super().__init__(problem, () if exact else range(problem.order))
        self._ball_rows: dict[int, Row] = {}
        self._pair_rows: dict[Row, Origin] = {}
        self._balls: dict[int, dict[int, int]] = {}
        self._cached_entries = 0
        usual_budget = max(FULL_MODEL_ENTRIES, FULL_MODEL_ENTRIES_PER_VERTEX * problem.order)
        self._budget = sys.maxsize if exact else usual_budget
        # Two vertices share a label when the fixed sensors see them alike; 0 means unreached.
        self._labels = self._refined(
            {v: 0 for v in range(problem.order) if v not in self.fixed}, self._telling_sensors()
        )
        self.complete = self._write_in_full()

    def rows(self, slack: bool) -> dict[Row, Origin]:
        order = self.problem.order
        rows = dict(self._pair_rows)
        for vertex, row in self._ball_rows.items():
            rows[row | {order + vertex} if slack else row] = (vertex,)
        if slack:
            rows[frozenset(range(order, 2 * order))] = ()
        return rows

    def kernel(self, slack: bool, window: Window | None = None) -> Kernel:
        origins = self.rows(slack)
        if window:
            unmet = filter(window.kept.isdisjoint, origins)
            origins = {row & window.columns: origins[row] for row in unmet}
        left = presolve(origins)
        return Kernel(
            [min(row) for row in left if len(row) == 1],
            components([row for row in left if len(row) > 1]),
            map(origins.__getitem__, left.values()),
        )

    def _add_missed_rows(self, columns: set[int]) -> list[Row]:
        return self._add_within(self._budget // ROUNDS_TO_A_BUDGET, self._missed(columns))

    def add_near_pairs(self) -> None:
        """Add the pairs that have a common neighbour. Their rows are short, so rule out much."""
        labels = self._labels
        pairs = (
            pair
            for near in self.problem.adjacency
            for group in _grouped({v: labels[v] for v in near if v in labels}).values()
            for pair in combinations(group, 2)
        )
        self._add_within(ROUNDS_TO_A_BUDGET * self._budget, pairs)

    def _add_within(self, entries: int, origins: Iterable[Origin]) -> list[Row]:
        added = []
        for origin in origins:
            added.append(self._add(origin))
            entries -= len(added[-1])
            if entries < 0:
                break
        return added

    def _missed(self, columns: set[int]) -> Iterator[Origin]:
        order = self.problem.order
        groups = _grouped(self._refined(self._labels, (c for c in columns if c < order)))
        unreached = groups.pop(0, [])
        yield from ((v,) for v in unreached if order + v not in columns)
        excused = [v for v in unreached if order + v in columns]
        if not self._forbidden.isdisjoint(excused):
            groups[0] = excused
        for group in groups.values():
            yield from combinations(group, 2) if len(group) <= ALL_PAIRS_GROUP else pairwise(group)

    def _write_in_full(self) -> bool:
        """Add every row that matters, unless that would pass the budget.

        A pair matters only if some vertex is at one distance, at most k, from both. Any other
        pair's row is the union of its two balls, and one of the two is reached.
        """
        levels = defaultdict(list)
        entries = 0
        for vertex, label in self._labels.items():
            near = self._ball(vertex)
            entries += len(near)
            if 4 * entries > self._budget:
                return False
            for level in near.items():
                levels[level, label].append(vertex)
        most_pairs = self._budget * len(self._labels) // (2 * entries or 1)
        pairs: set[Origin] = set()
        for alike in levels.values():
            if len(alike) > 1:
                if len(pairs) + len(alike) ** 2 // 2 > most_pairs:
                    return False
                pairs.update(combinations(alike, 2))
        for vertex, label in self._labels.items():
            if label == 0:
                self._add((vertex,))
        for pair in pairs:
            self._add(pair)
        return True

    def _add(self, origin: Origin) -> Row:
        near = self._ball(origin[0])
        is_pair = len(origin) == 2
        row = frozenset(dict(near.items() ^ self._ball(origin[1]).items()) if is_pair else near)
        if self._forbidden:
            row -= self._forbidden
        if is_pair:
            self._pair_rows[row] = origin
        else:
            self._ball_rows[origin[0]] = row
        return row

    def _ball(self, vertex: int) -> dict[int, int]:
        near = self._balls.get(vertex)
        if near is None:
            near = ball(self.problem.adjacency, vertex, self.problem.k)
            if self._cached_entries < CACHED_BALL_ENTRIES:
                self._cached_entries += len(near)
                self._balls[vertex] = near
        return near

    def _refined(self, labels: dict[int, int], sensors: Iterable[int]) -> dict[int, int]:
        """The labels, split further by what these sensors see."""
        labels = dict(labels)
        unused = max(labels.values(), default=0) + 1
        for sensor in sensors:
            fresh: dict[tuple[int, int], int] = {}
            for vertex, distance in self._ball(sensor).items():
                if vertex in labels:
                    key = labels[vertex], distance
                    labels[vertex] = fresh.setdefault(key, unused + len(fresh))
            unused += len(fresh)
        return labels


def _grouped(labels: dict[int, int]) -> dict[int, list[int]]:
    groups = defaultdict(list)
    for vertex, label in labels.items():
        groups[label].append(vertex)
    return groups
