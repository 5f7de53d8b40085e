"""The phases from text to the graph of a table.

1. The separator: drawing.py and cells.py.
2. A square of numbers, above any footer, is a matrix: matrix.py.
3. The frame: strays.py for an end marker, then counts.py and header.py.
4. The columns that hold the ends: columns.py, which says what to do if there are none.
5. The meaning: edges, once missing.py, strays.py and doubts.py have found no other.

`--format edgelist` says that the rows are edges as they stand, so it skips what looks for more.
"""

import gc
import re
from collections.abc import Callable, Iterable, Iterator

from ....errors import InputError
from ..builder import Draft, LoadedGraph
from ..foreign import UnreadFormatError
from ..names import SENTENCE, near_namesakes, refuse_lookalikes
from ..sizes import Counts, check_size, counts_in_words, unnamed_vertices
from ..source import ReadOptions, Source
from .cells import split_table
from .columns import ColumnsError, better_advice, check_widths, choose_columns
from .counts import take_count_rows, take_counts
from .doubts import DOUBTS
from .drawing import split_drawn
from .header import find_header, settle_header
from .matrix import read_matrix
from .missing import refuse_markers
from .strays import drop_end_marker, drop_footer
from .table import SPACE, Ends, Table


def read(source: Source) -> Iterator[LoadedGraph]:
    options = source.options
    # A million small lists with no cycle would be scanned again and again, for nothing.
    was_collecting = gc.isenabled()
    gc.disable()
    try:
        table = _split(source, options)
        return iter([_graph(table, options)] if table.rows else [])
    except ColumnsError as error:
        advice = None if options.columns else better_advice(_split(source, options))
        raise InputError(advice or error.cause, line=error.line) from None
    finally:
        if was_collecting:
            gc.enable()


def _split(source: Source, options: ReadOptions) -> Table:
    if options.format == "edgelist":
        return split_table(source, options.separator)
    separator = options.separator or ("\t" if options.format == "tsv" else None)
    return split_drawn(source, separator, options.columns is not None)


def _graph(table: Table, options: ReadOptions) -> LoadedGraph:
    as_they_stand, is_declared = options.format == "edgelist", options.format == "matrix"
    if not as_they_stand:
        drop_footer(table)
    may_be_matrix = options.format not in ("edgelist", "parents") and options.columns is None
    if (is_declared or may_be_matrix) and (matrix := read_matrix(table, is_declared)):
        return matrix
    if options.format in (None, "parents") and max(map(len, table.rows)) < 2:
        cause = "no line holds two names"
        if all(row[0].replace("_", "").isalnum() for row in table.rows):
            cause += " (for vertices with no edge, use --format edgelist)"
        raise UnreadFormatError(cause, line=table.lines[0])

    if as_they_stand:
        table.take_header(find_header(table, options.header, options.columns))
    counts = None if as_they_stand else _take_frame(table, options)
    if table.header and not options.columns:
        table.columns = choose_columns(table)
    weighted = check_widths(table, options.columns, is_konect=bool(counts and counts.is_konect))
    ends = Ends(table, options, weighted, two_mode=bool(counts and counts.sides))
    return graph_of_ends(ends, counts, () if as_they_stand else DOUBTS)


def _take_frame(table: Table, options: ReadOptions) -> Counts | None:
    drop_end_marker(table)
    counts = take_counts(table, options.header)
    header = find_header(table, settle_header(table, options.header, counts), options.columns)
    # A row of counts may stand below a title too.
    if table.above and not counts and (counts := take_count_rows(table, bool(options.header))):
        return counts
    table.take_header(header)
    return counts or counts_in_words([(n, " ".join(row)) for n, row in table.above.items()])


def graph_of_ends(
    ends: Ends, counts: Counts | None, doubts: Iterable[Callable[[Ends], None]] = ()
) -> LoadedGraph:
    table, null = ends.table, ends.options.null
    refuse_markers(ends)
    whole = [edge for edge in ends.edges if -1 not in edge]
    if ends.is_parent_table:
        if rowless := (ends.names.keys() & ends.seconds).difference(ends.firsts):
            table.remarks.append(f"the parent {min(rowless)!r} has no row, and is read as a vertex")
    elif len(whole) < len(ends.edges):
        _check_lone_names(ends, {end for edge in whole for end in edge})
        if not whole and ends.options.format is None and len(ends.edges) > 1:
            raise table.error(0, "no row joins two vertices; try --delimiter")
    # The null counts among the names here, so that -1.0 beside --null=-1 is not a vertex.
    spellings = ends.names | {null.strip(): -1} if null else ends.names
    refuse_lookalikes(spellings, "vertex", ends.line_of)
    for doubt in doubts:
        doubt(ends)
    names = list(ends.names)
    if counts:
        check_size(counts, len(whole), table.remarks)
        names += unnamed_vertices(counts, ends.names, table.remarks)
    weighted = ends.weighted or table.had_attributes
    remarks = table.remarks + near_namesakes(ends.names)
    return Draft(_format_name(ends), whole, weighted=weighted, remarks=remarks).named(names)


def _format_name(ends: Ends) -> str:
    if ends.is_parent_table:
        return "parents"
    ruled = "markdown" if ends.table.has_ruled_header else "csv"
    by_delimiter = {SPACE: "edgelist", "\t": "tsv", "|": ruled}
    return "xlsx" if ends.table.source.is_sheet else by_delimiter.get(ends.table.delimiter, "csv")


def _check_lone_names(ends: Ends, joined: set[int]) -> None:
    """A lone name declares a vertex. Among the edges, one that needs no declaring is a slip."""
    table = ends.table
    lone = [at for at, edge in enumerate(ends.edges) if -1 in edge]
    has_phrases = any(" " in name and ends.names[name] in joined for name in ends.non_words)
    for earlier, at in enumerate(lone):
        name, *others = table.rows[at]
        if not others and at > earlier and max(ends.edges[at]) in joined:
            raise table.error(at, f"an edge needs two names, and there is only {name!r}")
        words = re.split(r"[\s,;]+", name)
        is_name = has_phrases and words == name.split() and not SENTENCE.fullmatch(name)
        is_name = is_name and not all(word in ends.names for word in words)
        if not others and len(words) > 1 and table.delimiter != SPACE and not is_name:
            cause = f"{name[:40]!r} has no {table.delimiter!r} in it, so it may be text or a vertex"
            raise table.error(at, f"{cause}; start the line with #, or end it with the delimiter")
    more = f", as {len(lone)} rows do in all" * (len(lone) > 1)
    table.remark(lone[0], f"names a vertex and no neighbour{more}")
