"""From rows with an edge in each to the graph: edge lists, CSV, TSV and parent tables."""

import re
from collections.abc import Callable, Iterable

from ..builder import Draft, LoadedGraph
from ..names import SENTENCE, near_namesakes, refuse_lookalikes
from ..sizes import Counts, check_size, unnamed_vertices
from .ends import Ends
from .missing import refuse_markers
from .table import SPACE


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
