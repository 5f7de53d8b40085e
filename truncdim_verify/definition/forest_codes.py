"""A quick way to accept a set on a large forest, or to find where it most likely fails.

Each sensor and each reading gets a random number. An item's *code* is the sum, over the sensors, of
the product of the two. Items with different codes have different readings, and only that is relied
on. So chance can cast a doubt on a valid set, but never lets an invalid one pass.
"""

from collections.abc import Collection, Iterator
from itertools import chain
from typing import Any

import numpy as np

from .defining import Form
from .problem import Problem
from .table import FAR

Doubt = tuple[int, ...]
"""An item that seems to lack sensors, or two that seem alike. An empty one says nothing."""
# The balls of all sensors are listed only if they hold at most so many vertices together.
MOST_LISTED = 30_000_000


def first_doubt(problem: Problem, sensors: Collection[int]) -> Doubt | None:
    """None only if the set is valid."""
    kind, table, times = problem.parameter.kind, problem.table, problem.parameter.times
    is_covered = kind.form is Form.DISTANCES and table.told is None and times <= 2
    is_covered = is_covered and (table.pairs == "all" or (times == 1 and not kind.has_edges))
    if not is_covered or not problem.graph.is_forest:
        return ()
    forest = _Forest(problem, sensors)
    doubt = forest.doubt_after_a_loss() if times == 2 else forest.doubt()
    # By chance, an item may seem to look like itself.
    return () if doubt and len(set(doubt)) < len(doubt) else doubt


class _Forest:
    def __init__(self, problem: Problem, sensors: Collection[int]) -> None:
        self._kind, self._table = problem.parameter.kind, problem.table
        self._readings = self._table.readings[: problem.k + 1]
        self._sensors = np.array(list(sensors), np.int64)
        random = np.random.default_rng(0)
        self._weights = np.zeros(problem.order, np.uint64)
        self._weights[self._sensors] = random.integers(2**64, size=len(sensors), dtype=np.uint64)
        self._factors = random.integers(2**64, size=len(self._table.readings) + 1, dtype=np.uint64)
        self._factors[FAR] = 0
        # An arc is an edge in one direction. They are listed by their tails.
        self._degrees = np.array(list(map(len, problem.adjacency)), np.int64)
        self._tails = np.repeat(np.arange(problem.order), self._degrees)
        self._heads = np.fromiter(chain.from_iterable(problem.adjacency), np.int64)
        self._ends = self._tails[self._tails < self._heads], self._heads[self._tails < self._heads]

    def doubt(self) -> Doubt | None:
        table, (u, v) = self._table, self._ends
        codes: Any = np.uint64(0)
        is_reached: Any = table.reaching is None
        doubt: Doubt | None = ()
        # Beyond so many distances, a search from each sensor is the cheaper way.
        spheres = zip(self._readings[: len(self._sensors)], self._spheres(), strict=False)
        for distance, (reading, sphere) in enumerate(spheres):
            codes = codes + sphere * self._factors[reading]
            if reading in (table.reaching or ()):
                is_reached = is_reached | (sphere != 0)
            # Where each distance has a reading of its own, the nearer sensors may do by themselves.
            is_due = table.reads_distance and (distance.bit_count() == 1 or not sphere.any())
            if is_due or distance == len(self._readings) - 1:
                pairs = (u, v) if table.pairs == "adjacent" else _neighbours_in_order(codes)
                doubt = _first_false(is_reached) or _first_alike(codes, *pairs)
            if doubt is None or not sphere.any():
                break
        return doubt

    def doubt_after_a_loss(self) -> Doubt | None:
        """If just one sensor tells two items apart, their codes are the same without it."""
        if (listed := self._balls()) is None:
            return ()
        sensors, items, readings = listed
        kind = self._kind
        count = len(self._degrees) * kind.has_vertices + len(self._ends[0]) * kind.has_edges
        if (reaching := self._table.reaching) is not None:
            counts = np.bincount(items[np.isin(readings, list(reaching))], minlength=count)
            if doubt := _first_false(counts >= 2):
                return doubt
        terms, codes = self._weights[sensors] * self._factors[readings], np.zeros(count, np.uint64)
        np.add.at(codes, items, terms)
        without = codes[items] - terms
        # If the sensor reads both items, both lose it. Its weight marks which sensor that is.
        marked = np.concatenate([codes, without + self._weights[sensors]])
        owners = np.concatenate([np.arange(count), items])
        if doubt := _first_alike(marked, *_neighbours_in_order(marked)):
            return tuple(owners[list(doubt)].tolist())
        # If it reads one of them, the other keeps its whole code.
        shorter, at = np.unique(without, return_index=True)
        _, whole, same = np.intersect1d(codes, shorter, assume_unique=True, return_indices=True)
        return (int(whole[0]), int(items[at[same[0]]])) if len(whole) else None

    def _spheres(self) -> Iterator[Any]:
        """For each distance from 0 on, the total weight that far from each item.

        An edge parts its tree in two. What lies d from u on its own side lies d + 1 from v.
        """
        (u, v), kind = self._ends, self._kind
        sphere, behind_u, behind_v = self._weights, self._weights[u], self._weights[v]
        while True:
            of_edges = [behind_u + behind_v] if kind.has_edges else []
            yield np.concatenate([sphere] * kind.has_vertices + of_edges)
            sphere = np.zeros_like(sphere)
            np.add.at(sphere, v, behind_u)
            np.add.at(sphere, u, behind_v)
            behind_u, behind_v = sphere[u] - behind_v, sphere[v] - behind_u

    def _balls(self) -> list[Any] | None:
        """Each sensor with each item that it reads, and the reading. None if they are too many.

        In a forest, a walk that never turns back is a shortest path.
        """
        kind, degrees = self._kind, self._degrees
        sensors = vertices = previous = self._sensors
        first_arcs, found, total = np.cumsum(degrees) - degrees, [], 0
        edge_items = self._edge_items() if kind.has_edges else None
        for reading in self._readings:
            counts = degrees[vertices]
            if (total := total + counts.sum()) > MOST_LISTED:
                return None
            walks = np.repeat(np.arange(len(vertices)), counts)
            shifts = first_arcs[vertices] - (np.cumsum(counts) - counts)
            arcs = np.arange(len(walks)) + shifts[walks]
            goes_on = self._heads[arcs] != previous[walks]
            walks, arcs = walks[goes_on], arcs[goes_on]
            read = [(sensors, vertices)] * kind.has_vertices
            read += [(sensors[walks], edge_items[arcs])] if edge_items is not None else []
            found += [(s, x, np.full(len(x), reading)) for s, x in read if reading != FAR]
            sensors, previous, vertices = sensors[walks], vertices[walks], self._heads[arcs]
            if not len(vertices):
                break
        return list(map(np.concatenate, zip(*found, strict=True))) or None

    def _edge_items(self) -> Any:
        """For each arc, the number of its edge among the items."""
        tails, heads, order = self._tails, self._heads, len(self._degrees)
        keys = np.minimum(tails, heads) * order + np.maximum(tails, heads)
        numbers = np.argsort(keys[tails < heads])[np.unique(keys, return_inverse=True)[1]]
        return numbers + order * self._kind.has_vertices


def _first_false(flags: Any) -> Doubt | None:
    return None if np.all(flags) else (int(np.argmin(flags)),)


def _neighbours_in_order(codes: Any) -> tuple[Any, Any]:
    order = np.argsort(codes)
    return order[:-1], order[1:]


def _first_alike(codes: Any, one: Any, other: Any) -> Doubt | None:
    alike = np.flatnonzero(codes[one] == codes[other])
    return (int(one[alike[0]]), int(other[alike[0]])) if len(alike) else None
