"""Each parameter as a hitting set: a set is valid exactly when it meets every row.

Column v < n is a sensor on vertex v. In the *slack* form, column n + i excuses item i from being
reached, at the price of a sensor, and one more row demands some excuse. Its optimum is one more.

The origin of a row is (a,) if item a is to be reached, (a, b) if they are to differ, and () if some
item is to be excused. If sensors may be lost, these follow, and (a, NO_ITEM) stands for (a,).
"""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Iterable
from itertools import filterfalse

from ...definition import Problem
from ...definition.readings import readings_of
from ..hitting_set.source import Row, RowSource

NO_ITEM = -1


def twin_classes(problem: Problem, suspects: Iterable[int]) -> list[list[int]]:
    """Classes of vertices under no condition with the same neighbours, apart from each other.

    A class counts only if the parameter has two items that nothing but two of its members parts.
    """
    classes, kind = defaultdict(list), problem.parameter.kind
    if not problem.table.parts_twins_by_twins:
        return []
    bound = {*problem.required, *problem.forbidden}
    # Without vertices as items, these are the edges from two twins to a third vertex.
    least_degree = 0 if kind.has_vertices else 1
    for vertex in filterfalse(bound.__contains__, suspects):
        neighbours = problem.adjacency[vertex]
        if len(neighbours) >= least_degree and problem.table.pairs == "all":
            classes[frozenset(neighbours)].append(vertex)
        # No open neighbourhood equals a closed one, so the two kinds can share a table.
        if len(neighbours) > least_degree:
            classes[frozenset([vertex, *neighbours])].append(vertex)
    return [members for members in classes.values() if len(members) > 1]


class BaseModel(RowSource):
    """The rows known so far, less those that a `fixed` sensor meets.

    Only a twin tells twins apart, and swapping twins changes nothing. So all but the first of
    each class are `fixed` as sensors, as are the required vertices.
    No row holds a forbidden vertex.
    """

    def __init__(self, problem: Problem, possible_twins: Iterable[int]) -> None:
        self.problem, self.readings = problem, readings_of(problem)
        self.twins = twin_classes(problem, possible_twins)
        self.fixed = {vertex for members in self.twins for vertex in members[1:]}
        self.fixed.update(problem.required)
        self._forbidden = frozenset(problem.forbidden)
        self._nearest = _nearest_allowed(problem) if problem.forbidden else {}
        items = range(self.readings.count if problem.forbidden and problem.holes else 0)
        self.hole = next((item for item in items if self._stand_in(item) is None), None)
        """The item that no sensor can reach, if any."""
        self.width, self.everything = problem.order + self.readings.count, problem.allowed
        self.has_slack = bool(problem.holes and self.readings.count)
        # With slack, either form needs at most one column more than there are sensors.
        self.offset = len(self.fixed) - self.has_slack

    def solution(self, columns: Iterable[int]) -> set[int]:
        """The set that some columns stand for. All excused items but one get a sensor near."""
        order = self.problem.order
        excused = sorted(column - order for column in columns if column >= order)
        stand_ins = map(self._stand_in, excused[self.hole is None :])
        return self.fixed.union(
            (column for column in columns if column < order),
            (sensor for sensor in stand_ins if sensor is not None),
        )

    def add_missed_rows(self, columns: set[int]) -> list[Row]:
        added = [] if self.complete else self._add_missed_rows(columns)
        # The hole's ball has no column, so its excuse is all that can meet its row.
        return [row or frozenset([self.problem.order + (self.hole or 0)]) for row in added]

    def nearby(self, column: int, share: float) -> set[int]:
        """The sensors and excuses of a connected patch of the graph."""
        order, readings = self.problem.order, self.readings
        queue = [column if column < order else readings.ends(column - order)[0]]
        seen = set(queue)
        for neighbour in (v for u in queue for v in self.problem.adjacency[u]):
            if len(queue) >= share * order:
                break
            if neighbour not in seen:
                seen.add(neighbour)
                queue.append(neighbour)
        items = seen if readings.are_vertices else (i for v in seen for i in readings.at_vertex[v])
        return seen | {order + item for item in items}

    def add_near_pairs(self) -> None:
        """Missed rows are coming in too few at a time, so add any that are likely to matter."""

    @abstractmethod
    def _add_missed_rows(self, columns: set[int]) -> list[Row]:
        """A stand-in may not tell its item from other excused ones, which is a missed row too."""

    def _stand_in(self, item: int) -> int | None:
        """An allowed vertex that reaches it."""
        ends = self.readings.ends(item)
        if not self._forbidden:
            return ends[0]
        return next((self._nearest[end] for end in ends if end in self._nearest), None)

    def _telling_sensors(self) -> Iterable[int]:
        """Fixed sensors that tell apart all other items that the fixed ones do."""
        if not self.problem.parameter.is_classical:
            return self.fixed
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
