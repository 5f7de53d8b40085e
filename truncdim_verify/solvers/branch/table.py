"""All truncated distances, laid out for the search.

A *point* is an item, or if all must be reached the ghost, which is out of every sensor's reach: to
be told from it is to be reached. A *column* is a place for a sensor. In a partition, free vertices
that split the points alike, as opposite corners of a hypercube do, share one column. Any other
parameter is searched by its rows.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

import numpy as np

from ...definition import Form, Problem, edges_of
from ...definition.readings import Readings as ItemReadings
from ...definition.table import FAR
from ...errors import UndecidedError
from ..compiling import Array, Compiler
from .tuning import MOST_ROW_WORDS

UNREACHED = 2**16 - 1


class Graph(NamedTuple):
    """The neighbours of v are `neighbours[starts[v] : starts[v + 1]]`."""

    starts: Array
    neighbours: Array
    distances: Array


class Readings(NamedTuple):
    """What each column reads at each point, both ways round, and as bits over the columns."""

    by_column: Array
    by_point: Array
    planes: Array
    """Bit c of `planes[point, p]` is bit p of what column c reads there."""
    values: int
    """How many different distances there are."""


class RowTable(NamedTuple):
    """Each row as bits over the columns, the shortest first, with its two points."""

    words: Array
    pairs: Array
    times: int


class DistanceTable:
    def __init__(self, problem: Problem, compiler: Compiler) -> None:
        kind = problem.parameter.kind
        if problem.order + kind.has_edges * problem.graph.edge_count >= UNREACHED:
            raise UndecidedError(f"branch holds all distances, so under {UNREACHED:,} items")
        self.graph = _graph(problem, compiler)
        distances = self.graph.distances
        beyond = int(distances.max(initial=0, where=distances != UNREACHED)) + 1
        distances[distances == UNREACHED] = beyond
        names, rows = _readings(problem, distances, beyond)

        required = set(problem.required)
        others = (vertex for vertex in problem.allowed if vertex not in required)
        free = _alike(rows, others) if problem.is_partition else [[vertex] for vertex in others]
        groups = [*free, *([vertex] for vertex in problem.required)]
        self.vertex_of = [group[0] for group in groups]
        # Forbidden vertices get a number past the last column.
        self.column_of = np.full(problem.order, len(groups))
        for column, group in enumerate(groups):
            self.column_of[group] = column
        self.required = tuple(range(len(free), len(groups)))
        self.free = pack(np.arange(len(groups)) < len(free))

        by_column = np.ascontiguousarray(rows[self.vertex_of])
        by_point = np.ascontiguousarray(by_column.T)
        values = int(rows.max(initial=0)) + 1
        bits = range(max(1, (values - 1).bit_length()))
        planes = np.stack([pack((by_point >> bit & 1).astype(bool)) for bit in bits], axis=1)
        self.readings = Readings(by_column, by_point, planes, values)
        self.columns, self.points = by_column.shape
        self.rows = None if problem.is_partition else self._row_table(problem, names)

    def _row_table(self, problem: Problem, names: list[int]) -> RowTable:
        parameter, table, by_point = problem.parameter, problem.table, self.readings.by_point
        items = self.points - parameter.must_reach
        if table.pairs == "all" and items**2 * len(self.free) > 2 * MOST_ROW_WORDS:
            raise UndecidedError("branch holds a row for each pair, and these are too many")
        told = table.told is not None and np.array(
            [[table.tells(a, b) for b in names] for a in names]
        )
        words, pairs = [np.empty((0, len(self.free)), np.int64)], [np.empty((0, 2), np.int64)]
        for a, partners in enumerate(_partners(problem, items)):
            if parameter.kind.form is Form.GEODESICS:
                gaps = np.abs(by_point[partners].astype(int) - by_point[a])
                tells = gaps == self.graph.distances[a, partners, None]
            elif isinstance(told, np.ndarray):
                tells = told[by_point[a], by_point[partners]]
            else:
                tells = by_point[partners] != by_point[a]
            words.append(pack(tells))
            pairs.append(np.column_stack([np.full(len(partners), a), partners]))
        if table.reaching is not None:
            words.append(pack(np.isin(names, list(table.reaching))[by_point[:items]]))
            pairs.append(np.column_stack([np.arange(items), np.full(items, items)]))
        distinct, firsts = np.unique(np.concatenate(words), axis=0, return_index=True)
        order = np.argsort(np.bitwise_count(distinct.view(np.uint64)).sum(axis=1), kind="stable")
        return RowTable(distinct[order], np.concatenate(pairs)[firsts[order]], parameter.times)


def _partners(problem: Problem, items: int) -> Iterator[Array]:
    """For each item, those from which it must be told. A mutual pair comes once."""
    table, listed = problem.table, defaultdict(list)
    for a, b in ItemReadings(problem).adjacent_pairs() if table.pairs == "adjacent" else ():
        listed[a].append(b)
    for a in range(items):
        others = np.arange(a) if table.is_symmetric else np.delete(np.arange(items), a)
        yield others if table.pairs == "all" else np.array(listed[a], np.int64)


def _readings(problem: Problem, distances: Array, beyond: int) -> tuple[list[int], Array]:
    """The readings that can occur, and by vertex and point the number of one of them."""
    kind, rows = problem.parameter.kind, distances
    if kind.has_edges:
        ends = np.array(edges_of(problem.adjacency), np.int64).reshape(-1, 2)
        nearer = np.minimum(rows[:, ends[:, 0]], rows[:, ends[:, 1]])
        rows = np.hstack([rows, nearer]) if kind.has_vertices else nearer
    if problem.parameter.must_reach:
        rows = np.hstack([rows, np.full((problem.order, 1), beyond, np.uint16)])
    readings = [*problem.table.readings[:beyond], FAR]
    names = list(dict.fromkeys(readings))
    if len(names) == len(readings):
        return names, rows
    return names, np.array(list(map(names.index, readings)), np.uint16)[rows]


def pack(flags: Array) -> Array:
    """Flags as the bits of words, along the last axis."""
    count = flags.shape[-1]
    packed = np.zeros((*flags.shape[:-1], count // -64 * -8), np.uint8)
    packed[..., : -(count // -8)] = np.packbits(flags, axis=-1, bitorder="little")
    return packed.view("<i8")


def unpack(words: Array, count: int) -> Array:
    return np.unpackbits(words.view(np.uint8), count=count, bitorder="little").view(bool)


def _alike(rows: Array, vertices: Iterable[int]) -> list[list[int]]:
    """Groups of the vertices whose rows are equal but for the names of the values."""
    groups: dict[bytes, list[int]] = {}
    positions = np.arange(rows.shape[1], dtype=np.uint16)
    for vertex in vertices:
        first_with_value = np.full(int(rows[vertex].max(initial=0)) + 1, UNREACHED, np.uint16)
        np.minimum.at(first_with_value, rows[vertex], positions)
        groups.setdefault(first_with_value[rows[vertex]].tobytes(), []).append(vertex)
    return list(groups.values())


def _graph(problem: Problem, compiler: Compiler) -> Graph:
    order = problem.order
    graph = Graph(
        np.cumsum([0, *map(len, problem.adjacency)]),
        np.fromiter(chain.from_iterable(problem.adjacency), np.uint16),
        np.full((order, order), UNREACHED, np.uint16),
    )
    compiler(_measure)(graph, problem.k, np.empty(order, np.uint16))
    return graph


def _measure(graph: Graph, k: int, queue: Array) -> None:
    for source in range(len(queue)):
        distance = graph.distances[source]
        distance[source] = 0
        queue[0] = source
        done, queued = 0, 1
        while done < queued and distance[queue[done]] < k:
            u = queue[done]
            done += 1
            for at in range(graph.starts[u], graph.starts[u + 1]):
                v = graph.neighbours[at]
                if distance[v] == UNREACHED:
                    distance[v] = distance[u] + 1
                    queue[queued] = v
                    queued += 1
