"""Shrink a hitting-set problem without changing its optimum, and split it into components."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import reduce
from operator import and_

from .source import Kernel, Origin, Row
from .tuning import ARRAY_MODEL_SIZE, DENSE_RATIO, DENSE_ROWS


def kernel_of(origins: Mapping[Row, Origin], width: int) -> Kernel:
    """Arrays are slower than sets unless they are compiled, and loading that takes a second."""
    if width >= ARRAY_MODEL_SIZE and origins:
        from .arrays.presolve import kernel_of_arrays
        from .arrays.rows import Rows

        return kernel_of_arrays(Rows.of(list(origins)), width, list(origins.values()).__getitem__)
    left = presolve(origins)
    forced, groups = [min(row) for row in left if len(row) == 1], [r for r in left if len(r) > 1]
    return Kernel(forced, components(groups), map(origins.__getitem__, left.values()))


def rows_by_column(rows: Iterable[Collection[int]]) -> dict[int, list[int]]:
    """For each column, the positions of the rows that hold it."""
    positions = defaultdict(list)
    for position, row in enumerate(rows):
        for column in row:
            positions[column].append(position)
    return positions


def presolve(given: Iterable[Row]) -> dict[Row, Row]:
    """What is left to solve: each remaining row, with the given row that it was cut from.

    A set that meets these meets all given rows, and no smaller set does. Two rules are applied
    until neither changes anything, each time only to what the last change touched.
    """
    originals = minimal_rows(given)
    rows = dict(enumerate(map(set, originals)))
    holders = {column: set(at) for column, at in rows_by_column(originals).items()}
    changed_columns = set(holders)
    while changed_columns:
        changed_rows = set()
        for column in changed_columns:
            if holders[column] and is_dominated(column, [rows[at] for at in holders[column]]):
                changed_rows |= holders[column]
                for at in holders.pop(column):
                    rows[at].remove(column)
        changed_columns = set()
        for position in changed_rows:
            if position not in rows:
                continue
            for at in containing_rows(position, [holders[column] for column in rows[position]]):
                changed_columns |= rows[at]
                for column in rows.pop(at):
                    holders[column].remove(at)
    return {frozenset(row): originals[at] for at, row in rows.items()}


def minimal_rows(rows: Iterable[Row]) -> list[Row]:
    """The rows that contain no other row, shortest first."""
    ordered = sorted(rows, key=len)
    if len(ordered) <= DENSE_ROWS:
        return _minimal_sparse(ordered)
    is_dense = sum(map(len, ordered)) * DENSE_RATIO > len(ordered) * len(set().union(*ordered))
    return _minimal_dense(ordered) if is_dense else _minimal_sparse(ordered)


def _minimal_dense(ordered: list[Row]) -> list[Row]:
    """With sets of rows as bit masks, one row is compared with all others at once."""
    holders = {}
    for column, positions in rows_by_column(ordered).items():
        bits = bytearray(b"0" * len(ordered))
        for position in positions:
            bits[position] = ord("1")
        holders[column] = int(bits, 2)
    kept = []
    undecided = (1 << len(ordered)) - 1
    while undecided:
        kept.append(ordered[-undecided.bit_length()])
        undecided ^= reduce(and_, map(holders.__getitem__, kept[-1]), undecided)
    return kept


def _minimal_sparse(ordered: list[Row]) -> list[Row]:
    kept = []
    # A row inside another has all its columns there, so it is enough to file it under one.
    filed: dict[int, list[Row]] = defaultdict(list)
    for row in ordered:
        contains = row.issuperset
        for column in row:
            if column in filed and any(map(contains, filed[column])):
                break
        else:
            kept.append(row)
            filed[min(row)].append(row)
    return kept


def is_dominated(column: int, its_rows: list[set[int]]) -> bool:
    """Does another column lie in all of this column's rows? Then it can stand in for it."""
    if len(its_rows) == 1:
        return len(its_rows[0]) > 1
    return bool(_common_besides(column, its_rows))


def containing_rows(position: int, holders_of_its_columns: list[set[int]]) -> set[int]:
    """The other rows that hold all of this row's columns. Meeting it meets them."""
    return _common_besides(position, holders_of_its_columns)


def _common_besides(member: int, sets: list[set[int]]) -> set[int]:
    common = min(sets, key=len)
    for other in sets:
        common = common & other
        if len(common) == 1:
            break
    common.discard(member)
    return common


def components(rows: Collection[Row]) -> list[list[Row]]:
    """Groups of rows that share no column with each other, smallest first."""
    listed = list(rows)
    unvisited = rows_by_column(listed)
    seen = bytearray(len(listed))
    groups = []
    for start in range(len(listed)):
        if seen[start]:
            continue
        seen[start] = True
        group = [listed[start]]
        for row in group:
            if len(group) == len(listed):
                break
            for column in row:
                for at in unvisited.pop(column, ()):
                    if not seen[at]:
                        seen[at] = True
                        group.append(listed[at])
        groups.append(group)
    return sorted(groups, key=len)
