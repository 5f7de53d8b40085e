"""Find the size that a table declares, in comments or in a first row that fits the others."""

from ..builder import numbered
from ..headings import named_ends
from ..sizes import Counts, counts_in_comments, fit, is_size, whole_numbers
from .table import Table, filled

SETTLE_HEADER = "say which with --header or --no-header"


def take_counts(table: Table, header: bool | None) -> Counts | None:
    above = [(n, text.strip()) for n, text in table.comments.items() if n < table.lines[0]]
    counts = counts_in_comments(above, len(table.rows))
    has_no_row = header is False or table.has_ruled_header or (counts and counts.is_konect)
    return counts if has_no_row else take_count_rows(table, bool(header)) or counts


def take_count_rows(table: Table, is_sure: bool) -> Counts | None:
    """Remove the rows at the top that give the size, where that is certain or the user says so."""
    rows, figures = table.rows, whole_numbers(filled(table.rows[0]))
    if not 1 <= len(figures) <= 3 or len(rows) < 2 or not rows[0][0]:
        return None
    _refuse_several_cases(table)
    second = whole_numbers(filled(rows[1]))
    taken = 2 if len(figures) == 1 and second == [len(rows) - 2] != [0] else 1
    figures += second * (taken == 2)
    body = rows[taken + (bool(named_ends(rows[taken])) and len(rows[taken][0]) > 1) :]
    # This spares a long list of edges a second pass.
    if not (is_sure or len(figures) == 1 or any(is_size(f, len(body)) for f in figures)):
        return None
    names = {name for row in body for name in row[:2]} - {""}
    counts = None
    if len(figures) == 3:
        counts = _matrix_size(table, figures, names, len(body), is_sure)
    elif is_sure or _is_plainly_size(table, figures, names, body):
        counts = _graph_size(table, figures, names, len(body))
    table.drop_first(taken if counts else 0)
    return counts


def _is_plainly_size(
    table: Table, figures: list[int], names: set[str], body: list[list[str]]
) -> bool:
    """Figures that fit the rows may be an edge by chance, unless no vertex can have the first."""
    order, size, listed = figures[0], figures[-1], len(body)
    fits = fit(names, order)
    if len(filled(table.rows[0])) == 1:
        has_lone_names = any("" in row[:2] for row in body)
        fits = (fits or (order == listed and str(order) not in names)) and not has_lone_names
    elif listed == 2 * size:
        arcs = {tuple(row[:2]) for row in body}
        is_harmless = tuple(table.rows[0][:2]) in arcs and len(names) == order
        fits &= all(arc[::-1] in arcs for arc in arcs) and not is_harmless
    else:
        # As a vertex, twice the number of rows would leave a gap in the numbering.
        fits &= size == listed or (size == 2 * listed > order + 1 and len(names) == order)
    if not fits or len(table.rows) < 3:
        # `m n`, and `n 1` above one row, are more often an edge.
        if listed in figures and fit(names, sum(figures) - listed):
            table.remark(0, "is read as an edge; if it is the size, use --header")
        return False
    is_from_0 = "0" in names and names.issubset(numbered(min(order, 2 * len(names)), 0))
    if is_from_0 and order <= 2 * len(names) and table.rows[0][1:2] == [str(listed)]:
        table.remark(0, "is read as the size of the graph; if it is an edge, use --no-header")
        return True
    cause = f"{table.text(0)!r} may be the size of the graph or a part of it"
    raise table.error(0, f"{cause}; {SETTLE_HEADER}")


def _graph_size(table: Table, figures: list[int], names: set[str], listed: int) -> Counts | None:
    line = table.lines[0]
    if figures == [listed] and len(names) != listed:
        if fit(names, listed):
            table.remark(0, "is read as the number of edges, not of vertices")
        return Counts(line)
    is_size_first = figures[0] == listed != figures[-1] and fit(names, figures[-1])
    if is_size_first and not (fit(names, listed) and 2 * figures[1] == listed):
        return Counts(line, figures[1], listed)
    if fit(names, figures[0]) or (figures[1:] == [listed] and figures[0] > 0):
        return Counts(line, figures[0], figures[1] if figures[1:] else None)
    return None


def _matrix_size(
    table: Table, figures: list[int], names: set[str], listed: int, is_sure: bool
) -> Counts | None:
    """`rows columns entries`, as in Matrix Market that has lost its banner."""
    height, width, size = figures
    if size != listed or not fit(names, max(height, width)):
        return None
    if not is_sure and any(len(filled(row)) != 2 for row in table.rows[1:]):
        if height != width or (len(names) == height and str(height) in names):
            return None
        cause = f"this may be the size of the graph or a loop with its weight; {SETTLE_HEADER}"
        raise table.error(0, cause)
    if height != width:
        raise table.error(0, f"this is the size of a matrix that is not square, {height} × {width}")
    table.remark(0, "is read as the size of the graph")
    return Counts(table.lines[0], height, size)


def _refuse_several_cases(table: Table) -> None:
    """Contests put `n m` above each of several graphs, and often their number above all."""
    rows = table.rows
    at = has_number = int(len(filled(rows[0])) == 1)
    sizes = {}
    while at < len(rows) and len(figures := whole_numbers(filled(rows[at]))) == 2:
        order, size = figures
        names = {name for row in rows[at + 1 : at + 1 + size] for name in row[:2]}
        if at + size >= len(rows) or not fit(names, order):
            return
        sizes[table.lines[at]], at = size, at + 1 + size
    if at == len(rows) and has_number and rows[0][0] == str(len(sizes)):
        raise table.error(0, "this is a number of cases, each with its size; keep one case alone")
    if at == len(rows) and not has_number and len(sizes) > 1 and all(sizes.values()):
        arcs = {tuple(row[:2]) for row in rows}
        cause = f"and line {list(sizes)[1]} may be the sizes of two graphs"
        if len(arcs) < len(rows):
            raise table.error(0, f"this {cause}; keep one, or if they are edges, use --no-header")
        if not all(arc[::-1] in arcs for arc in arcs):
            table.remark(0, f"{cause}, but are read as edges")
