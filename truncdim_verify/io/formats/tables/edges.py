"""From rows with an edge in each to the graph: edge lists, CSV, TSV and parent tables."""

import re
from collections.abc import Callable, Iterable

from ....errors import InputError
from ..builder import LoadedGraph, build_graph
from ..names import near_namesakes, refuse_lookalikes
from ..options import ReadOptions
from .cells import SPACE, Table, filled, is_number
from .counts import Counts, check_size, unnamed_vertices
from .ends import Ends
from .header import ColumnsError, Layout, is_default_header
from .parents import null_question

_FORMAT_OF_DELIMITER = {SPACE: "edgelist", "\t": "tsv"}
_NULL_LOOKALIKES = {
    spelling
    for word in ("-1", "-1.0", "-", "na", "n/a", "#n/a", "NaN", "nil", "none", "null", "\\N")
    for spelling in (word, word.lower(), word.upper(), word.title())
} - {"Na", "Nan"}
_PUNCTUATED = re.compile(r"[\[({][^\])}]*|.+:")
_NAME_THE_COLUMNS = "say which two are the ends of an edge, as in --columns 1,2"


def check_widths(table: Table, layout: Layout, options: ReadOptions) -> bool:
    """Refuse rows that would be misread. True if there are cells besides the two ends."""
    rows, header = table.rows, layout.header
    if not rows:
        cause = "there is a header but no edge; is the file cut off?"
        raise InputError(cause, line=table.last_dropped_line)
    chosen = options.columns is not None
    by_position = all(str(column).strip().isdigit() for column in options.columns or ["name"])
    if header and len(header) + 1 == _usual(rows) > 2 and not by_position:
        _refuse_unnamed_column(table)
    widths = set(map(len, rows))
    if len(rows) > 1 and len(rows[-1]) < len(rows[-2]) and not table.ends_in_newline:
        raise InputError("the last row is short; is the file cut off?", line=table.lines[-1])
    if widths == {2} and max(layout.columns) < 2:
        return False
    needed = max(layout.columns) + 1
    # A lone name is a vertex with no edge, where the layout leaves no doubt of that.
    allows_lone = needed == 2 and layout.columns[0] == 0
    # Without a delimiter, a missing or split cell shifts all the cells after it.
    is_spaced = table.delimiter == SPACE
    usual = len(header) if header and len(header) > 1 and not is_spaced else _usual(rows)
    for row, line in zip(rows, table.lines, strict=True):
        if len(row) == 1 and allows_lone:
            continue
        if len(row) < needed:
            raise InputError(f"expected {needed} columns, but there are {len(row)}", line=line)
        is_ragged = any(row[usual:]) or (is_spaced and len(row) < usual)
        if is_ragged and not (chosen and needed == 2):
            raise ColumnsError(
                f"this row has {len(row)} cells where others have {usual}; "
                "quote any name that holds the delimiter, or take the first two with --columns 1,2",
                line=line,
            )
    extra = [(row, line) for row, line in zip(rows, table.lines, strict=True) if any(row[2:])]
    if extra and not chosen and (header is None or len(filled(header)) <= 2 == needed):
        _require_weights(extra)
    if header and not header[0] and len(header) == 3 and is_default_header(header[1:]):
        return False
    return bool(extra) and (len(filled(extra[0][0])) > 2)


def _refuse_unnamed_column(table: Table) -> None:
    """It may be the row numbers that R and pandas print, or weights."""
    if all(row[-1] for row in table.rows):
        cause = "the header has one name too few; give the ends by position, as in --columns 2,3"
        raise InputError(cause, line=table.lines[0])


def _usual(rows: list[list[str]]) -> int:
    widths = [len(row) for row in rows[:200] if len(row) > 1] or [2]
    return max(dict.fromkeys(widths), key=widths.count)


def _require_weights(wide_rows: list[tuple[list[str], int]]) -> None:
    """With no header to go by, a third column must be weights, and there can be no fourth."""
    for row, line in wide_rows:
        if any(row[3:]) or not is_number(row[2]):
            raise ColumnsError(
                f"there are {len(filled(row))} columns; {_NAME_THE_COLUMNS}, "
                "or quote any name that holds a space",
                line=line,
            )
    # Lines such as `1 -- 2` or `e 1 2` have a word where a name should be.
    for column in 0, 1:
        words = {row[column] for row, _ in wide_rows}
        others_are_numbers = all(row[1 - column].isdigit() for row, _ in wide_rows)
        if len(words) == 1 and others_are_numbers and not is_number(word := words.pop()):
            cause = f"every row has {word!r} in column {column + 1} of three; {_NAME_THE_COLUMNS}"
            raise ColumnsError(cause, line=wide_rows[0][1])


def graph_of_ends(
    ends: Ends,
    weighted: bool,
    counts: Counts | None = None,
    doubts: Iterable[Callable[[Ends], None]] = (),
) -> LoadedGraph:
    table, options, is_parents = ends.table, ends.options, ends.is_parent_table
    if options.null is None:
        _refuse_null_lookalikes(ends)
    whole = [edge for edge in ends.edges if -1 not in edge]
    if len(whole) < len(ends.edges) and not is_parents:
        _check_lone_names(table, ends.edges)
    if not whole and options.format is None and len(ends.edges) > 1 and not is_parents:
        raise InputError("no row joins two vertices; try --delimiter", line=table.lines[0])
    if is_parents and (rowless := (ends.names.keys() & ends.seconds).difference(ends.firsts)):
        ends.remark(f"the parent {min(rowless)!r} has no row, and is read as a vertex")
    if all(_PUNCTUATED.fullmatch(name) for name in ends.firsts[:50]):
        cause = (
            f"{ends.firsts[0]!r} looks like part of a list, not a name; write each edge as 'a b'"
        )
        raise InputError(cause, line=table.lines[0])
    # The null counts among the names here, so that -1.0 beside --null=-1 is not a vertex.
    spellings = ends.names | {options.null.strip(): -1} if options.null else ends.names
    refuse_lookalikes(spellings, "vertex", ends.line_of)
    for doubt in doubts:
        doubt(ends)
    names = list(ends.names)
    if counts:
        check_size(counts, len(whole), table)
        names += unnamed_vertices(counts, ends.names, table)
    return build_graph(
        _format_name(ends),
        names,
        whole,
        weighted=weighted or table.had_attributes,
        remarks=table.remarks + near_namesakes(ends.names),
    )


def _format_name(ends: Ends) -> str:
    if ends.is_parent_table:
        return "parents"
    if ends.table.delimiter == "|" and ends.table.header_line:
        return "markdown"
    return _FORMAT_OF_DELIMITER.get(ends.table.delimiter, "csv")


def _refuse_null_lookalikes(ends: Ends) -> None:
    for suspect in sorted(_NULL_LOOKALIKES | ({"0"} if ends.is_parent_table else set())):
        if suspect in ends.names and suspect not in ends.firsts:
            raise ends.error(suspect, null_question(suspect))


def _check_lone_names(table: Table, edges: list[tuple[int, int]]) -> None:
    """A lone name declares a vertex. Among the edges, one that needs no declaring is a slip."""
    joined = {end for edge in edges if -1 not in edge for end in edge}
    among_edges = False
    lone_lines = []
    for edge, row, line in zip(edges, table.rows, table.lines, strict=True):
        if -1 not in edge:
            among_edges = True
        elif len(row) == 1 and among_edges and max(edge) in joined:
            raise InputError(f"an edge needs two names, and there is only {row[0]!r}", line=line)
        elif len(row) == 1 and re.search(r"[\s,;]", row[0]) and table.delimiter != SPACE:
            raise InputError(f"{row[0][:40]!r} has no {table.delimiter!r} in it", line=line)
        else:
            lone_lines.append(line)
    table.remarks.append(
        f"{len(lone_lines)} rows, from line {lone_lines[0]}, name a vertex and no neighbour"
        if len(lone_lines) > 1
        else f"line {lone_lines[0]} names a vertex and no neighbour"
    )
