"""Nested regions of a hitting-set problem, so that a solver can work locally first."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .model import Row

FIRST_COLUMNS = 128
GROWTH = 8


@dataclass(frozen=True)
class Region:
    """A set of columns, made by joining earlier regions and single columns."""

    name: int
    parts: list[int]
    """The names of what was joined. A single column's name is the column."""
    rows: list[Row]
    """The rows inside this region but inside none of its parts."""


def nested_regions(rows: Sequence[Row], first_columns: int = FIRST_COLUMNS) -> Iterator[Region]:
    """Regions from small to large, until every row is inside one. A name passes to its heir."""
    leader = {column: column for row in rows for column in row}
    members = {column: [column] for column in leader}
    outside = sorted(rows, key=len)
    capacity = first_columns
    while outside:
        before = dict(leader)
        inside, crossing = [], []
        for row in outside:
            touched = set(map(leader.__getitem__, row))
            if len(touched) > 1 and sum(len(members[name]) for name in touched) > capacity:
                crossing.append(row)
                continue
            inside.append(row)
            heir = max(touched, key=lambda name: len(members[name]))
            for name in touched - {heir}:
                leader.update(dict.fromkeys(members[name], heir))
                members[heir] += members.pop(name)
        new_rows = defaultdict(list)
        for row in inside:
            new_rows[leader[next(iter(row))]].append(row)
        for name, its_rows in new_rows.items():
            yield Region(name, sorted({before[column] for column in members[name]}), its_rows)
        outside = crossing
        capacity *= GROWTH
