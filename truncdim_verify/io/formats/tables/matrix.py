"""Adjacency matrices, bare or with names along the top and the side."""

import re
from dataclasses import replace
from typing import NamedTuple

from .. import matrices
from ..builder import LoadedGraph
from ..headings import is_default_header
from ..matrices import READ_AS_EDGES, Values, is_binary, is_hollow, is_symmetric
from ..names import is_number
from .table import TOP_ROWS, Table, filled, has_row_numbers

NOT_SQUARE = "a matrix needs as many rows as columns, and the same names at the top and the side"
_MATRIX_OR_EDGES = "this may be a matrix or a list of edges; say which with --format matrix"
# R and pandas print truth values, and R prints a dot for 0 in a sparse matrix.
_SPELLED = {"": "0", ".": "0", "false": "0", "true": "1"}


class _Square(NamedTuple):
    names: list[str] | None
    values: Values
    named_twice: bool = False


def read_matrix(table: Table, declared: bool) -> LoadedGraph | None:
    """The table as a matrix. Unless it is `declared` to be one, None if it is plainly not."""
    table = _entries_alone(table)
    square = _find_square(table)
    if not declared and not _is_meant_as_matrix(table, square):
        return None
    if square is None:
        raise table.error(-1, f"{NOT_SQUARE}; is the file cut off?")
    lines = table.lines[-len(square.values) :]
    return matrices.matrix_graph(square.names, square.values, lines, table.remarks, declared)


def fits_matrix(table: Table) -> bool:
    """Is the table square, with the empty diagonal or the symmetry that a graph's matrix has?"""
    values = (_find_square(_entries_alone(table)) or _Square(None, [])).values
    return len(values) > 2 and (is_hollow(values) or is_symmetric(values))


def _entries_alone(table: Table) -> Table:
    """Without a first line that gives the order, and with rows such as `0110` split up."""
    rows, lines = table.rows, table.lines
    # A workbook does not store the blank cells at the end of a row.
    if table.source.is_sheet and len(rows) <= (widest := max(map(len, rows))) + TOP_ROWS:
        rows = [row + [""] * (widest - len(row)) for row in rows]
    order = len(rows) - 1
    is_packed = len(rows[-1]) == 1 and len(rows[-1][0]) > 2 and set(rows[-1][0]) <= {"0", "1"}
    width = len(rows[-1][0] if is_packed else filled(rows[-1]))
    first = filled(rows[0])
    is_count = first[0] == str(order) and all(map(str.isdigit, first))
    if is_count and width == order and len(first) < min(order, 3):
        rows, lines = rows[1:], lines[1:]
    if is_packed and all(re.fullmatch(f"[01]{{{width}}}", " ".join(row)) for row in rows):
        rows = [list(row[0]) for row in rows]
    return table if rows is table.rows else replace(table, rows=rows, lines=lines)


def _is_meant_as_matrix(table: Table, square: _Square | None) -> bool:
    if square is None:
        # As edges, three or more columns of 0 and 1 would make no sense.
        rows = table.rows
        return len(rows) > 1 and all(len(r) > 2 and set(r) <= {"0", "1"} for r in rows)
    values, order = square.values, len(square.values)
    hollow, symmetric = is_hollow(values), is_symmetric(values)
    if square.named_twice and square.names in (["0", "1"], ["0", "1", "2"]):
        # pandas writes two edges, or three with weights, just as it writes a matrix.
        is_usual = is_binary(values) or hollow + symmetric > (order == 2)
        if not is_usual and (hollow or not matrices.are_simple_edges(values)):
            raise table.error(0, f"{_MATRIX_OR_EDGES} or --columns 2,3")
        table.remarks += [] if is_usual else [READ_AS_EDGES]
        return is_usual
    if square.named_twice:
        return order > 1 or not table.rows[-2][0]
    # The rows `0 1` and `1 0` are one edge either way.
    if (order > 2 and is_binary(values)) or values == [[0, 1], [1, 0]]:
        return True
    if order > 3:
        if hollow and symmetric and is_binary([row[1:] for row in values[1:]]):
            cause = "the first row and column may be names or weights; empty the corner cell for "
            raise table.error(-order, cause + "the former, or use --format matrix for the latter")
        return hollow and symmetric
    only_bits = all(set(row) <= {"0", "1"} for row in table.rows[-order:])
    is_doubtful = (hollow and symmetric) or (
        (hollow or symmetric) and not matrices.are_simple_edges(values)
    )
    if (order == 2 and only_bits) or (order == 3 and is_doubtful):
        raise table.error(0, f"{_MATRIX_OR_EDGES} or --format edgelist")
    if (order == 3 and (hollow or symmetric)) or (order == 2 and hollow and symmetric):
        table.remarks.append(READ_AS_EDGES)
    return False


def _find_square(table: Table) -> _Square | None:
    if len(table.rows) > len(table.rows[-1]) + TOP_ROWS:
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
    """The last rows as a matrix of this order, with `side` columns of names before it."""
    body = rows[-order:]
    above = [filled(row) for row in rows[:-order]]
    top = above.pop() if above and len(above[-1]) in (order, order + side) else None
    has_rows_above = any(len(r) == order + side > 1 or all(map(str.isdigit, r)) for r in above)
    if has_rows_above or any(len(r) < order + side or any(r[order + side :]) for r in body):
        return None
    try:
        values = [
            [float(_SPELLED.get(c.lower(), c).replace(",", ".")) for c in row[side : order + side]]
            for row in body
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
        # R and pandas number the rows or the columns that have no names, each in its own way.
        is_default = is_default_header(top)
        if top == [f"X{name}" for name in names] or (is_default and top[0] != "0"):
            return _Square(names, values, is_hollow(values) and (order > 3 or is_symmetric(values)))
        names = names if is_default else top if has_row_numbers(body) else []
        are_words = len(set(names)) == order > 2 and not any(map(is_number, names))
        return _Square(names, values) if are_words else None
    # Names along one edge only could be the first row or column of a small list of edges.
    are_words = not any(map(is_number, names))
    is_graph = not side and is_hollow(values) and is_symmetric(values)
    is_plain = (are_words and order > 3) or (is_graph and (are_words or is_default_header(names)))
    return _Square(names, values) if order > 2 and (is_plain or is_binary(values)) else None
