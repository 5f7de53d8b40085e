"""The phases from text to the graph of a table.

1. The separator: drawing.py, compound.py, cells.py.
2. A square of numbers, above any footer, is a matrix: matrix.py.
3. The frame: strays.py for an end marker, then counts.py and header.py.
4. The columns that hold the ends: columns.py. If there are none, advice.py says what to do.
5. The meaning: edges.py, once missing.py, strays.py and doubts.py have found no other.

`--format edgelist` says that the rows are edges as they stand, so it skips what looks for more.
"""

import gc
from collections.abc import Iterator

from ....errors import InputError
from ..builder import LoadedGraph
from ..foreign import UnreadFormatError
from ..options import ReadOptions
from ..sizes import Counts, counts_in_words
from ..source import Source
from .advice import better_advice
from .cells import split_table
from .columns import ColumnsError, check_widths, choose_columns
from .counts import take_count_rows, take_counts
from .doubts import DOUBTS
from .drawing import split_drawn
from .edges import graph_of_ends
from .ends import Ends
from .header import find_header, settle_header
from .matrix import read_matrix
from .strays import drop_end_marker, drop_footer
from .table import Table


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
