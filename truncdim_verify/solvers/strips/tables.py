"""Shortest walks through the automaton, in tables with a row for each node."""

import hashlib
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import count
from typing import NamedTuple

import numpy as np

from ..compiling import Array, compiled
from .automaton import Moves

FAR = 16_000
"""Stands for infinity. Twice this still fits in 16 bits."""


class WeightTable(NamedTuple):
    """A column for each kind of start. A row means nothing unless its `least` entry is finite."""

    entries: Array
    least: Array

    @classmethod
    def of(cls, vector: Array) -> "WeightTable":
        vector = np.minimum(vector, FAR).astype(np.int16)
        return cls(vector[:, None].copy(), vector)

    @classmethod
    def at(cls, node: int, count: int) -> "WeightTable":
        return cls.of(np.where(np.arange(count) == node, 0, FAR))

    def after(self, moves: Sequence[Moves], cap: int = FAR - 1) -> "WeightTable":
        """Entries above the cap become infinite."""
        table = self
        for sources, targets, costs, height in moves:
            entries = np.empty((height, self.entries.shape[1]), np.int16)
            new = WeightTable(entries, np.full(height, FAR, np.int16))
            compiled(_relax)(sources, targets, costs, table, new, min(cap, FAR - 1))
            table = new
        return table

    def digest(self) -> bytes:
        finite = self.entries[self.least < FAR]
        return hashlib.sha256(self.least.tobytes() + finite.tobytes()).digest()


def _relax(
    sources: Array, targets: Array, costs: Array, old: WeightTable, new: WeightTable, cap: int
) -> None:
    columns, far, most = old.entries.shape[1], np.int16(FAR), np.int16(cap)
    for move in range(len(sources)):
        source, target, cost = sources[move], targets[move], costs[move]
        if old.least[source] == far or old.least[source] + cost > cap:
            continue
        before, after = old.entries[source], new.entries[target]
        if new.least[target] == far:
            for column in range(columns):
                after[column] = far
        for column in range(columns):
            total = np.int16(before[column] + cost)
            is_far = total > most or before[column] == far
            after[column] = min(after[column], far if is_far else total)
        new.least[target] = min(new.least[target], old.least[source] + cost)


def backwards(moves: Sequence[Moves], first_count: int) -> list[Moves]:
    counts = [first_count, *(step.height for step in moves)]
    turned = [Moves(m.targets, m.sources, m.costs, n) for m, n in zip(moves, counts, strict=False)]
    return turned[::-1]


def until_repeat(vector: Array, copy: Sequence[Moves]) -> tuple[list[Array], int, int] | None:
    """The weights after each number of copies, then their period and increase; None if all die."""
    vectors: list[Array] = []
    seen: dict[bytes, tuple[int, int]] = {}
    total = 0
    while (lightest := int(vector.min())) < FAR:
        table = WeightTable.of(np.where(vector < FAR, vector - lightest, FAR))
        total += lightest
        if (digest := table.digest()) in seen:
            return vectors, len(vectors) - seen[digest][0], total - seen[digest][1]
        seen[digest] = len(vectors), total
        vectors.append(np.where(vector < FAR, table.least + np.float32(total), np.inf))
        vector = table.after(copy).least
    return None


def least_slope(copy: Sequence[Moves]) -> Fraction | None:
    """The weight for each copy of the lightest endless walk, if there is one."""
    found = until_repeat(np.zeros(copy[-1].height, np.int16), copy)
    return found and Fraction(found[2], found[1])


def potentials(copy: Sequence[Moves]) -> list[Array]:
    """Before each phase, the cost of the cheapest walk that ends at each node, from anywhere."""
    found = [np.zeros(moves.height, np.int16) for moves in (copy[-1], *copy[:-1])]
    for passes in count():
        before = found[0]
        for phase, moves in enumerate(copy):
            after = (phase + 1) % len(copy)
            found[after] = np.minimum(
                found[after], WeightTable.of(found[phase]).after([moves]).least
            )
        if passes and (found[0] == before).all():
            break
    return found


def traced(
    start: int, first_count: int, moves: Sequence[Moves], ends: Sequence[int]
) -> Iterator[tuple[int, int]]:
    """A lightest walk, backwards: each move's cost, and the node that it leaves."""
    vectors = [WeightTable.at(start, first_count).least]
    for step in moves:
        vectors.append(WeightTable.of(vectors[-1]).after([step]).least)
    node = min(ends, key=vectors[-1].__getitem__)
    for step in reversed(moves):
        weight, into = vectors.pop()[node], np.flatnonzero(step.targets == node)
        move = into[vectors[-1][step.sources[into]] + step.costs[into] == weight][0]
        node = int(step.sources[move])
        yield int(step.costs[move]), node
