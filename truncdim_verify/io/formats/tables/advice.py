"""When rows are too wide for edges, `--columns` is good advice only if nothing else fits them."""

import re
from itertools import chain

from ..names import is_number, kind_of, refuse_cell_errors
from .matrix import NOT_SQUARE, fits_matrix
from .table import Table, filled

_REWRITE = "write each edge as 'a b' on a line of its own"


def better_advice(table: Table) -> str | None:
    rows = [filled(row) for row in table.rows]
    widths = [len(row) for row in rows]
    are_whole = all(cell.isdecimal() for row in rows for cell in row)
    cell_lines = {cell: line for row, line in zip(rows, table.lines, strict=True) for cell in row}
    refuse_cell_errors(cell_lines, cell_lines.__getitem__)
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
        return f"each column may be an edge; {_REWRITE}"
    wide = [row for row in rows if len(row) > 1]
    tags = [at for at in range(3) if min(map(len, wide), default=0) > 2 and _is_tag(wide, at)]
    if len(tags) == 1:
        ends = ",".join(str(at + 1) for at in range(3) if at != tags[0])
        way_out = f"to take the others, use --columns {ends}" if set(widths) == {3} else _REWRITE
        return f"column {tags[0] + 1} seems to hold no vertices; {way_out}"
    is_tagged = {row[0] for row in rows} <= set("aenv") and all(row[-1].isdigit() for row in rows)
    if is_tagged or all(re.fullmatch(r"\d+\W+\d+", cell) for cell in chain(*rows)):
        return f"the rows are in no format that is read; {_REWRITE}"
    thirds = {cell for row in rows for cell in row[2:]}
    may_be_weights = max(widths) == 3 and 2 in widths and all(map(is_number, thirds))
    if _fits_lists(rows) and not (may_be_weights and thirds - {c for r in rows for c in r[:2]}):
        return "these may be lists of neighbours, for --format adjlist, or names that need quotes"
    if may_be_weights:
        return "some rows have a weight (use --columns 1,2) or a neighbour more (--format adjlist)"
    if len({row[0] for row in rows[1:-1]} & {*rows[0]}) == len(rows) - 2 > 1 and min(widths) > 2:
        return f"{NOT_SQUARE}; remove any totals, and give each entry a number"
    if are_whole and (len(set(widths)) > 2 or len(rows) == 1):
        return "the rows are neither edges nor whole lists of neighbours; is the file cut off?"
    return None


def _is_tag(rows: list[list[str]], column: int) -> bool:
    """Signs, the numbers of a list such as `1.`, or words for a relation, as SIF has them."""
    cells = {row[column] for row in rows}
    before, after = {row[0] for row in rows}, {cell for row in rows for cell in row[2:]}
    is_relation = column == 1 and cells.isdisjoint(before | after)
    is_relation &= len(cells) < len(rows) or not before.isdisjoint(after)
    is_constant = len(cells) == 1 < len(rows) and column < 2
    is_word = (is_constant or is_relation) and not any(map(is_number, cells))
    return is_word or all(re.fullmatch(r"\d+[.)]|\W+", cell) for cell in cells)


def _fits_lists(rows: list[list[str]]) -> bool:
    """Each vertex has one row, which names nothing twice, and all names are of one kind."""
    firsts = {row[0] for row in rows}
    names = {cell for row in rows for cell in row}
    if len(firsts) < len(rows) or any(len(set(row)) < len(row) for row in rows):
        return False
    return len(set(map(kind_of, names))) == 1 and (len(set(map(len, rows))) > 1 or names == firsts)
