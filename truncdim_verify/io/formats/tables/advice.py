"""When rows are too wide for edges, `--columns` is good advice only if nothing else fits them."""

import re

from ..names import kind_of
from .cells import Table, filled, is_number
from .matrix import fits_matrix


def better_advice(table: Table) -> str | None:
    rows = [filled(row) for row in table.rows]
    widths = [len(row) for row in rows]
    are_whole = all(cell.isdecimal() for row in rows for cell in row)
    if fits_matrix(table):
        return "the rows are too wide for edges; if they are a matrix, use --format matrix"
    has_size = are_whole and set(widths[1:]) == {2} and rows[0][1:2] == [str(len(rows) - 1)]
    if has_size and max(float(name) for row in rows[1:] for name in row) <= float(rows[0][0]):
        return "the first line may give the size and more; remove it, or keep 'VERTICES EDGES'"
    is_triangle = sorted(widths) == list(range(min(widths), min(widths) + len(rows)))
    are_numbers = all(is_number(cell) for row in rows for cell in row)
    if len(rows) > 2 and is_triangle and are_numbers and not _fits_lists(rows):
        return "this looks like half of a matrix; fill in the other half"
    is_two_rows = are_whole and len(rows) == 2 and widths[0] == widths[1] > 3
    if is_two_rows and all(u != v for u, v in zip(*rows, strict=True)):
        return "each column may be an edge; write each edge on a line of its own"
    if all(re.fullmatch(r"\d+\W+\d+", cell) for row in rows for cell in row):
        return "each cell may be an edge; write each edge as 'a b' on a line of its own"
    if set(widths) == {3} and len(marks := [at for at in range(3) if _is_filler(rows, at)]) == 1:
        ends = ",".join(str(at + 1) for at in range(3) if at != marks[0])
        return f"column {marks[0] + 1} holds no vertices; to take the others, use --columns {ends}"
    is_tagged = {row[0] for row in rows} <= set("aenv") and all(row[-1].isdigit() for row in rows)
    if is_tagged or all(re.fullmatch(r"\W+", row[1]) for row in rows if row[1:]):
        return "the rows are in no format that is read; write each edge as 'a b'"
    if _fits_lists(rows):
        named = {cell for row in rows for cell in row[:2]}
        may_be_weights = are_whole and max(widths) == 3
        may_be_weights &= not named.issuperset(cell for row in rows for cell in row[2:])
        return (
            "the rows are too wide for edges; for a vertex and its neighbours, use --format adjlist"
            + "; for edges with some weights, use --columns 1,2" * may_be_weights
            + "; or quote any name that holds the delimiter" * (not are_whole)
        )
    if are_whole and (len(set(widths)) > 2 or len(rows) == 1):
        return "the rows are neither edges nor whole lists of neighbours; is the file cut off?"
    return None


def _is_filler(rows: list[list[str]], column: int) -> bool:
    """The same word or sign in each row, or the numbers of a list such as `1.`."""
    cells = {row[column] for row in rows}
    is_constant = len(cells) == 1 < len(rows) and not is_number(rows[0][column]) and column < 2
    return is_constant or all(re.fullmatch(r"\d+[.)]|\W+", cell) for cell in cells)


def _fits_lists(rows: list[list[str]]) -> bool:
    """Each vertex has one row, which names nothing twice, and all names are of one kind."""
    firsts = {row[0] for row in rows}
    names = {cell for row in rows for cell in row}
    if len(firsts) < len(rows) or any(len(set(row)) < len(row) for row in rows):
        return False
    return len(set(map(kind_of, names))) == 1 and (len(set(map(len, rows))) > 1 or names == firsts)
