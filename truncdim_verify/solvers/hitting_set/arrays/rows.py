"""Lists of numbers, packed end to end in one array."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from ...compiling import Array, compiled
from ..source import Row


class Rows(NamedTuple):
    """Row i is `entries[starts[i] : starts[i + 1]]`."""

    starts: Array
    entries: Array

    @classmethod
    def of(cls, rows: Sequence[Collection[int]]) -> Rows:
        lengths = np.fromiter(map(len, rows), np.int64, len(rows))
        return cls.of_lengths(lengths, np.fromiter(chain.from_iterable(rows), np.int32))

    @classmethod
    def of_lengths(cls, lengths: Array, entries: Array) -> Rows:
        return cls(np.append(0, np.cumsum(lengths, dtype=np.int64)), entries)

    @classmethod
    def joined(cls, pieces: Sequence[Rows]) -> Rows:
        if len(pieces) == 1:
            return pieces[0]
        lengths = np.concatenate([piece.lengths for piece in pieces])
        return cls.of_lengths(lengths, np.concatenate([piece.entries for piece in pieces]))

    @property
    def height(self) -> int:
        return len(self.starts) - 1

    @property
    def lengths(self) -> Array:
        return np.diff(self.starts)

    def sums(self, values: Array) -> Array:
        """For each row, the total of `values` over its columns."""
        sums = np.zeros(self.height, np.int64)
        filled = self.lengths > 0
        if filled.any():
            sums[filled] = np.add.reduceat(values[self.entries], self.starts[:-1][filled], 0, "i8")
        return sums

    def where(self, kept_rows: Array) -> Rows:
        lengths = self.lengths
        return Rows.of_lengths(lengths[kept_rows], self.entries[np.repeat(kept_rows, lengths)])

    def at(self, positions: Array) -> Rows:
        """Unlike `where`, this takes no time for the other rows."""
        starts = self.starts[positions]
        lengths = self.starts[positions + 1] - starts
        shifts = np.repeat(starts - np.cumsum(lengths) + lengths, lengths)
        return Rows.of_lengths(lengths, self.entries[np.arange(len(shifts)) + shifts])

    def within(self, kept_columns: Array) -> Rows:
        return Rows.of_lengths(self.sums(kept_columns), self.entries[kept_columns[self.entries]])

    def as_sets(self) -> list[Row]:
        # Equal numbers share one object.
        numbers = np.arange(self.entries.max(initial=0) + 1).astype(object)
        entries = numbers[self.entries].tolist()
        return [frozenset(entries[start:end]) for start, end in pairwise(self.starts.tolist())]


def mask(members: Collection[int], length: int) -> Array:
    flags = np.zeros(length, np.bool_)
    flags[np.fromiter(members, np.int64, len(members))] = True
    return flags


def transposed(rows: Rows, width: int, room: Array | None = None) -> Rows:
    """For each column, the rows that hold it, in rising order. They overwrite `room`, if given."""
    counts = np.zeros(width, np.int64)
    np.add.at(counts, rows.entries, 1)
    holders = Rows.of_lengths(counts, np.empty_like(rows.entries) if room is None else room)
    compiled(_scatter)(rows, holders.starts.copy(), holders.entries)
    return holders


def _scatter(rows: Rows, next_place: Array, holders: Array) -> None:
    for row in range(len(rows.starts) - 1):
        for at in range(rows.starts[row], rows.starts[row + 1]):
            column = rows.entries[at]
            holders[next_place[column]] = row
            next_place[column] += 1
