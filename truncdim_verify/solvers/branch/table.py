"""All truncated distances, laid out for the search.

A *point* is a vertex, or for `f_k` the ghost, which is out of every sensor's reach: to be told
from it is to be reached. A *column* is a place for a sensor. Free vertices that split the points
alike, as opposite corners of a hypercube do, share one column.
"""

from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

import numpy as np

from ...definition import Problem
from ...errors import UndecidedError
from ..compiling import Array, Compiler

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


class Table:
    def __init__(self, problem: Problem, compiler: Compiler) -> None:
        if problem.order >= UNREACHED:
            raise UndecidedError(f"branch holds all distances, so under {UNREACHED:,} vertices")
        self.graph = _graph(problem, compiler)
        rows = self.graph.distances
        beyond = int(rows.max(initial=0, where=rows != UNREACHED)) + 1
        rows[rows == UNREACHED] = beyond
        if not problem.parameter.holes:
            rows = np.hstack([rows, np.full((problem.order, 1), beyond, np.uint16)])

        required = set(problem.required)
        free = _alike(rows, (vertex for vertex in problem.allowed if vertex not in required))
        groups = [*free, *([vertex] for vertex in problem.required)]
        self.vertex_of = [group[0] for group in groups]
        # Forbidden vertices get a number past the last column.
        self.column_of = np.full(problem.order, len(groups))
        for column, group in enumerate(groups):
            self.column_of[group] = column
        self.required = tuple(range(len(free), len(groups)))
        self.free = pack(np.arange(len(groups)) < len(free))

        by_column = rows[self.vertex_of]
        by_point = np.ascontiguousarray(by_column.T)
        values = int(rows.max(initial=0)) + 1
        bits = range(max(1, (values - 1).bit_length()))
        planes = np.stack([pack((by_point >> bit & 1).astype(bool)) for bit in bits], axis=1)
        self.readings = Readings(by_column, by_point, planes, values)
        self.columns, self.points = by_column.shape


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
        first_with_value = np.full(int(rows[vertex].max()) + 1, UNREACHED, np.uint16)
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
