"""Nested regions of a hitting-set problem, so that a solver can work locally first."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from .source import Row
from .tuning import FIRST_COLUMNS, GROWTH, LAST_COLUMNS, OUTLIER_RATIO


@dataclass(frozen=True)
class Region:
    """A set of columns, made by joining earlier regions and single columns."""

    name: int
    parts: list[int]
    """The names of what was joined. A single column's name is the column."""
    rows: list[Row]
    """The rows inside this region but inside none of its parts."""
    is_for_outlier: bool = False


def regions_with_outlier_last(rows: Sequence[Row], first_columns: int) -> list[Region]:
    """A row far longer than all others, as that of the excuses, would spoil every core."""
    *others, longest = sorted(rows, key=len)
    if not others or len(longest) <= OUTLIER_RATIO * len(others[-1]):
        return list(nested_regions(rows, first_columns))
    regions = list(nested_regions(others, first_columns))
    names = set(longest).union(*others)
    for region in regions:
        names.difference_update(region.parts)
        names.add(region.name)
    return [*regions, Region(min(names), sorted(names), [longest], is_for_outlier=True)]


def nested_regions(rows: Sequence[Row], first_columns: int = FIRST_COLUMNS) -> Iterator[Region]:
    """Regions from small to large, until every row is inside one. A name passes to its heir."""
    leader = {column: column for column in frozenset().union(*rows)}
    size = dict.fromkeys(leader, 1)
    outside = sorted(rows, key=len)
    capacity = first_columns
    while outside:
        # The regions so far, by the name of the one that they are now part of.
        parts = {name: [name] for name in size}
        inside, crossing = [], []
        name_of = dict(zip(size, size, strict=True))
        for row in outside:
            touched = set(map(name_of.__getitem__, map(leader.__getitem__, row)))
            if len(touched) > 1:
                if sum(map(size.__getitem__, touched)) > capacity:
                    crossing.append(row)
                    continue
                heir = max(touched, key=size.__getitem__)
                for name in touched - {heir}:
                    name_of.update(dict.fromkeys(parts[name], heir))
                    parts[heir] += parts.pop(name)
                    size[heir] += size.pop(name)
            inside.append(row)
        leader = {column: name_of[name] for column, name in leader.items()}
        new_rows = defaultdict(list)
        for row in inside:
            new_rows[leader[next(iter(row))]].append(row)
        for name, its_rows in new_rows.items():
            yield Region(name, sorted(parts[name]), its_rows)
        outside = crossing
        capacity = capacity * GROWTH if capacity < LAST_COLUMNS else len(leader)
