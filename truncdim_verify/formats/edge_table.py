"""Tables with an edge in each row: edge lists, CSV, TSV and parent tables."""

import re
import unicodedata
from collections.abc import Iterator
from itertools import islice

from ..errors import InputError
from .builder import LoadedGraph, build_graph
from .header import Layout, take_layout
from .matrix import read_matrix
from .options import ReadOptions
from .source import Source
from .table import SPACE, Table, filled, is_number, split_table

_FORMAT_OF_DELIMITER = {SPACE: "edgelist", "\t": "tsv"}
_NULL_LOOKALIKES = {
    spelling
    for word in ("-1", "-1.0", "-", "na", "n/a", "#n/a", "NaN", "nil", "none", "null", "\\N")
    for spelling in (word, word.lower(), word.upper(), word.title())
} - {"Na", "Nan"}
_WHOLE_NUMBER = re.compile(r"-?\d{1,15}(?:\.0+|(?:\.\d+)?[eE]\+\d\d)?")
_PUNCTUATED = re.compile(r"[\[({][^\])}]*|.+:")
_NAME_THE_COLUMNS = "say which two are the ends of an edge, as in --columns 1,2"


class NotATableError(InputError):
    """No row has two cells."""


def read(source: Source, options: ReadOptions) -> Iterator[LoadedGraph]:
    table = split_table(source, options.separator or ("\t" if options.format == "tsv" else None))
    if not table.rows:
        return
    may_be_matrix = options.format in (None, "csv", "tsv") and options.columns is None
    if options.format == "matrix" or may_be_matrix:
        matrix = read_matrix(table, declared=options.format == "matrix")
        if matrix:
            yield matrix
            return
    if options.format in (None, "parents") and max(map(len, table.rows)) < 2:
        cause = "no line holds two names (for vertices with no edge, use --format edgelist)"
        raise NotATableError(cause, line=table.lines[0])
    last_line = table.lines[-1]
    layout = take_layout(table, options)
    if not table.rows:
        raise InputError("there is a header but no edge; is the file cut off?", line=last_line)
    by_position = all(str(column).strip().isdigit() for column in options.columns or ["name"])
    if layout.header and len(layout.header) + 1 == _usual(table.rows) > 2 and not by_position:
        _refuse_unnamed_column(table)
    weighted = _check_widths(table, layout, chosen=options.columns is not None)
    yield _graph(table, layout, options, weighted)


def _check_widths(table: Table, layout: Layout, chosen: bool) -> bool:
    """Refuse rows that would be misread. True if there are cells besides the two ends."""
    rows, header = table.rows, layout.header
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
            raise InputError(
                f"this row has {len(row)} cells where others have {usual}; "
                "quote any name that holds the delimiter, or take the first two with --columns 1,2",
                line=line,
            )
    extra = [(row, line) for row, line in zip(rows, table.lines, strict=True) if any(row[2:])]
    if extra and not chosen and (header is None or len(filled(header)) <= 2 == needed):
        _require_weights(extra)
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
            raise InputError(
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
            raise InputError(cause, line=wide_rows[0][1])


def _graph(table: Table, layout: Layout, options: ReadOptions, weighted: bool) -> LoadedGraph:
    firsts, seconds = (
        [row[column] if column < len(row) else "" for row in table.rows]
        for column in layout.columns
    )
    index = {"": -1}
    if options.null is not None:
        index[options.null.strip()] = -1
    blanks = len(index)
    number = index.setdefault
    edges = [
        (number(first, len(index) - blanks), number(second, len(index) - blanks))
        for first, second in zip(firsts, seconds, strict=True)
    ]
    is_parents = layout.is_parent_table or options.format == "parents" or bool(options.null)
    if options.null is None:
        suspects = _NULL_LOOKALIKES | ({"0"} if is_parents else set())
        _refuse_null_lookalikes(table, [s for s in sorted(suspects) if s in index], firsts, seconds)
    whole = [edge for edge in edges if -1 not in edge]
    if len(whole) < len(edges) and not is_parents:
        _check_lone_names(table, edges)
    if not whole and options.format is None and len(edges) > 1 and not is_parents:
        raise InputError("no row joins two vertices; try --delimiter", line=table.lines[0])
    if is_parents and (rowless := set(seconds).difference(firsts, islice(index, blanks))):
        table.remarks.append(f"the parent {min(rowless)!r} has no row, and is read as a vertex")
    if all(_PUNCTUATED.fullmatch(name) for name in firsts[:50]):
        cause = f"{firsts[0]!r} looks like part of a list, not a name; write each edge as 'a b'"
        raise InputError(cause, line=table.lines[0])
    if firsts[-1].casefold() in ("total", "sum") and firsts[-1] not in firsts[:-1] + seconds:
        table.remarks.append(f"line {table.lines[-1]} is read as data, but may be a total")
    names = list(index)[blanks:]
    _refuse_doubtful_names(table, names, index)
    return build_graph(
        "parents" if is_parents else _FORMAT_OF_DELIMITER.get(table.delimiter, "csv"),
        names,
        whole,
        weighted=weighted or table.had_attributes,
        remarks=table.remarks,
    )


def _refuse_null_lookalikes(
    table: Table, suspects: list[str], firsts: list[str], seconds: list[str]
) -> None:
    for suspect in suspects:
        if suspect not in firsts:
            raise InputError(
                f"{suspect!r} may be a vertex or mean 'no neighbour'; "
                f"use --null={suspect} for the latter, or --null= for the former",
                line=table.lines[seconds.index(suspect)],
            )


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


def _refuse_doubtful_names(table: Table, names: list[str], index: dict[str, int]) -> None:
    for name in names:
        if name.isalnum() and name.isascii():
            continue
        if "\n" in name:
            cause = "a name runs over several lines; is a quote missing?"
        elif (plain := _plain_spelling(name)) != name and plain in index:
            cause = f"{plain!a} and {name!a} may be one vertex or two; respell one of them"
        else:
            continue
        line = next(line for row, line in zip(table.rows, table.lines, strict=True) if name in row)
        raise InputError(cause, line=line)


def _plain_spelling(name: str) -> str:
    """pandas and spreadsheets write 1 as 1.0 or 1E+00, and pasted text has other spaces in it."""
    if _WHOLE_NUMBER.fullmatch(name) and float(name).is_integer():
        return str(int(float(name)))
    return " ".join(unicodedata.normalize("NFC", name).split())
