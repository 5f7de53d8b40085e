"""Adjacency matrices, bare or with names along the top and the side."""

import math
from dataclasses import dataclass

from ..errors import InputError
from .builder import LoadedGraph, build_graph, numbered
from .matrix_market import edges_of_arcs
from .table import Table, filled, is_number

_SETTLE = "say which with --format matrix or --format edgelist"
_TITLE_ROWS = 10


@dataclass(frozen=True)
class _Square:
    names: list[str] | None
    values: list[list[float]]
    named_twice: bool = False


def read_matrix(table: Table, declared: bool) -> LoadedGraph | None:
    """The table as a matrix. Unless it is `declared` to be one, None if it is plainly not."""
    square = _find_square(table)
    if not declared and not _is_meant_as_matrix(table, square):
        return None
    if square is None:
        raise InputError(
            "an adjacency matrix needs as many rows of numbers as columns, and the same names "
            "along the top and the side; is the file cut off?",
            line=table.lines[-1],
        )
    values = square.values
    for row, line in zip(values, table.lines[-len(values) :], strict=True):
        if not all(map(math.isfinite, row)):
            raise InputError("inf and NaN may be edges or not; write 0 for no edge", line=line)
    edges, directed = edges_of_arcs(
        [(u, v) for u, row in enumerate(values) for v, value in enumerate(row) if value]
    )
    if not _is_binary(values) and sum(u != v for u, v in edges) >= math.comb(len(values), 2):
        table.remarks.append("every pair has an entry that is not 0, so the graph is complete")
    names = square.names or numbered(len(values), 0)
    return build_graph(
        "matrix",
        names,
        edges,
        directed=directed,
        weighted=not _is_binary(values),
        remarks=table.remarks,
    )


def _is_meant_as_matrix(table: Table, square: _Square | None) -> bool:
    if square is None:
        # As edges, three or more columns of 0 and 1 would make no sense.
        rows = table.rows
        return len(rows) > 1 and all(len(r) > 2 and set(r) <= {"0", "1"} for r in rows)
    values, order = square.values, len(square.values)
    if square.named_twice:
        return order > 1 or not table.rows[-2][0]
    if order > 2 and _is_binary(values):
        return True
    hollow = not any(values[v][v] for v in range(order))
    symmetric = all(values[u][v] == values[v][u] for u in range(order) for v in range(u))
    if order > 3:
        if hollow and symmetric and _is_binary([row[1:] for row in values[1:]]):
            raise InputError(
                "the first row and column may be names or weights; empty the corner cell for "
                "the former, or use --format matrix for the latter",
                line=table.lines[-order],
            )
        return hollow and symmetric
    # The rows `0 1` and `1 0` are one edge either way.
    if order == 2 and values == [[0, 1], [1, 0]]:
        return True
    only_bits = all(set(row) <= {"0", "1"} for row in table.rows[-order:])
    if (order == 2 and only_bits) or (order == 3 and hollow and symmetric):
        raise InputError(f"this may be a matrix or a list of edges; {_SETTLE}", line=table.lines[0])
    return False


def _is_binary(values: list[list[float]]) -> bool:
    return all(value in (0, 1) for row in values for value in row)


def _find_square(table: Table) -> _Square | None:
    if len(table.rows) > len(table.rows[-1]) + _TITLE_ROWS:
        return None
    rows = table.rows
    while len(rows[-1]) > 1 and not any(row[-1] for row in rows):
        rows = [row[:-1] for row in rows]
    width = len(rows[-1])
    while width > 2 and not rows[-1][width - 1]:
        width -= 1
    # With names at the side first, then without; a blank cell may pad or stand for 0.
    for side in 1, 0:
        for order in len(rows[-1]) - side, width - side:
            if 0 < order <= len(rows) and (square := _square(rows, order, side)):
                return square
    return None


def _square(rows: list[list[str]], order: int, side: int) -> _Square | None:
    body = rows[-order:]
    above = [filled(row) for row in rows[:-order]]
    top = above.pop() if above and len(above[-1]) in (order, order + side) else None
    if any(len(row) == order + side > 1 or all(map(str.isdigit, row)) for row in above):
        return None
    if any(len(row) < order + side or any(row[order + side :]) for row in body):
        return None
    try:
        values = [
            [float(c.replace(",", ".") or 0) for c in row[side : order + side]] for row in body
        ]
    except ValueError:
        return None
    names = [row[0] for row in body] if side else top
    if names is None:
        return _Square(None, values)
    if len(set(filled(names))) < order:
        return None
    if side and top:
        corner, top = top[:-order], top[-order:]
        # With a number in the corner, the top row and the side are values like any others.
        if any(map(is_number, corner)):
            return None
        for spelling in str, str.casefold:
            column = {spelling(name): at for at, name in enumerate(top)}
            if sorted(column) == sorted(map(spelling, names)):
                order_of_names = [column[spelling(name)] for name in names]
                return _Square(names, [[row[at] for at in order_of_names] for row in values], True)
        return None
    # Names along one edge only could be the first row or column of a small list of edges.
    is_plain = order > 3 and not any(map(is_number, names))
    return _Square(names, values) if is_plain or (order > 2 and _is_binary(values)) else None
