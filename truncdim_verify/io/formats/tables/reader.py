"""The steps from text to the graph of a table.

`--format edgelist` says that the rows are edges as they stand, so it skips what looks for
anything else: frames, counts, a matrix, and the doubts.
"""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from ....errors import InputError
from ..builder import LoadedGraph
from ..foreign import UnreadFormatError
from ..options import ReadOptions
from ..source import Source
from .advice import better_advice
from .cells import SPACE, Table, has_row_numbers, split_table
from .compound import split_compound
from .counts import Counts, counts_in_comments, counts_in_words, take_count_rows
from .doubts import DOUBTS
from .edges import check_widths, graph_of_ends
from .ends import Ends
from .framing import unframe
from .header import (
    SEARCHED_ROWS,
    ColumnsError,
    Layout,
    is_default_header,
    named_ends,
    require_header,
    take_layout,
)
from .matrix import read_matrix
from .parents import choose_ends
from .strays import (
    drop_end_marker,
    drop_repeated_headers,
    has_default_header,
    refuse_list_of_nodes,
    remark_on_total,
)


def read(source: Source, options: ReadOptions) -> Iterator[LoadedGraph]:
    with _no_garbage_collection():
        if options.format == "edgelist":
            graph = _as_they_stand(split_table(source, options.separator), options)
        else:
            graph = _if_accepted(source, options)
    if graph:
        if source.is_sheet and graph.format == "csv":
            graph.format = "xlsx"
        yield graph


def _as_they_stand(table: Table, options: ReadOptions) -> LoadedGraph | None:
    if not table.rows:
        return None
    ends, weighted = _ends(table, take_layout(table, options), options, None)
    return graph_of_ends(ends, weighted, doubts=[remark_on_total])


def _if_accepted(source: Source, options: ReadOptions) -> LoadedGraph | None:
    table = unframed_table(source, options)
    if not table.rows:
        return None
    is_declared = options.format == "matrix"
    may_be_matrix = is_declared or (options.format != "parents" and options.columns is None)
    if may_be_matrix and (matrix := read_matrix(table, is_declared)):
        return matrix
    if options.format in (None, "parents") and max(map(len, table.rows)) < 2:
        cause = "no line holds two names"
        if all(row[0].replace("_", "").isalnum() for row in table.rows):
            cause += " (for vertices with no edge, use --format edgelist)"
        raise UnreadFormatError(cause, line=table.lines[0])
    drop_end_marker(table)
    counts = counts_in_comments(table)
    try:
        layout, counts, options = _take_heading(table, counts, options)
        ends, weighted = _ends(table, layout, options, counts)
    except ColumnsError as error:
        advice = None if options.columns else better_advice(unframed_table(source, options))
        raise InputError(advice or error.cause, line=error.line) from None
    return graph_of_ends(ends, weighted, counts, DOUBTS)


def unframed_table(source: Source, options: ReadOptions) -> Table:
    separator = options.separator or ("\t" if options.format == "tsv" else None)
    plain = (
        unframe(source, options.columns is not None)
        if separator in (None, SPACE, "|", ",")
        else None
    )
    if plain is None:
        return split_table(source, separator)
    table = split_compound(plain.source) if not source.is_sheet else None
    if table is None or separator not in (None, table.delimiter):
        table = split_table(plain.source, separator or plain.delimiter)
    table.header_line = plain.header_line
    table.remarks += plain.remarks
    table.marks_names = any('"' in line or line.endswith(" {}") for line in source.opening)
    if plain.source is source:
        table.way_out = ", or to read the rows as they stand, use --format edgelist"
    return table


def _take_heading(
    table: Table, counts: Counts | None, options: ReadOptions
) -> tuple[Layout, Counts | None, ReadOptions]:
    """Remove all that stands above the edges. What it settles goes into the options."""
    if counts and (counts.sides or counts.first) and not named_ends(table.rows[0]):
        # KONECT has no header, and its further columns are weights and times.
        options = replace(options, columns=options.columns or (1, 2), header=bool(options.header))
    elif not table.header_line and (count_rows := take_count_rows(table, options.header)):
        counts = count_rows
        options = replace(options, header=None if named_ends(table.rows[0]) else False)
    elif options.header is not False:
        _restore_corner(table)
        drop_repeated_headers(table, bool(options.header or table.header_line))
        if options.header is None and table.header_line:
            require_header(table)
        if options.header is None and (table.header_line or has_default_header(table)):
            options = replace(options, header=True)
    top = list(zip(table.lines[:SEARCHED_ROWS], table.rows[:SEARCHED_ROWS], strict=True))
    layout = take_layout(table, options, choose_ends)
    start = table.lines[0] if table.lines else 0
    titles = [(line, row) for line, row in top if line < start and row is not layout.header]
    refuse_list_of_nodes(titles, table)
    counts = counts or counts_in_words([(line, " ".join(row)) for line, row in top if line < start])
    return layout, counts, options


def _restore_corner(table: Table) -> None:
    """A printed data frame has nothing above its row numbers."""
    first, rest = table.rows[0], table.rows[1:4]
    is_short = bool(rest) and all(len(row) == len(first) + 1 for row in rest)
    is_printed = table.delimiter == SPACE and is_short and is_default_header(first)
    if is_printed and has_row_numbers(table.rows[1:]):
        first.insert(0, "")
        table.header_line = table.lines[0]


def _ends(
    table: Table, layout: Layout, options: ReadOptions, counts: Counts | None
) -> tuple[Ends, bool]:
    weighted = check_widths(table, layout, options)
    return Ends.of(table, layout, options, two_mode=bool(counts and counts.sides)), weighted


@contextmanager
def _no_garbage_collection() -> Iterator[None]:
    """A million small lists with no cycle would be scanned again and again, for nothing."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
