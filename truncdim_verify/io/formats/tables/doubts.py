"""What a table must pass to be taken for edges. Each doubt refuses it, or leaves a remark."""

import re
from bisect import bisect
from collections.abc import Callable

from ....errors import InputError
from ..builder import are_mutual, numbered
from ..names import kind_of
from .missing import doubt_blanks, doubt_outlet
from .strays import doubt_list_of_nodes, doubt_stray_rows
from .table import SAMPLE, Ends, filled

_JOINED = re.compile(r"(?:\w*[(\[{])?(\w+)\s*(<?-+>?|[–→↔,; ])\s*(\w+)[)\]}]?")
_DECIMAL = re.compile(r"-?[0-9]*\.[0-9]+")
_ARROW = re.compile(r"\s*(?:<?--?>|<--?|[←→↔]|--|:\s)\s*")
_LISTED = re.compile(r"\d+\.")
_SYNTAX = re.compile(r"[()\[\]{},;:.|<>←→↔]|--")


def _doubt_syntax_in_names(ends: Ends) -> None:
    """An arrow, half a pair of brackets or a mark at the end is left from some other language."""
    columns = [filled(column[:SAMPLE]) for column in (ends.firsts, ends.seconds)]
    # Every name in a column has such a mark, or a bracket closes in a later cell.
    torn = {c[0] for c in columns if c and all(_bare(n) not in ("", n) for n in c[:-1] or c)}
    for row in ends.table.rows[:SAMPLE]:
        torn.update(n for n in row if n[1:] and _depth(n) > 0 >= _depth("".join(row)))
    for name in filter(_SYNTAX.search, ends.non_words):
        parts, bare = _ARROW.split(name), name[:-1] if _LISTED.fullmatch(name) else _bare(name)
        is_edge = (
            len(parts) > 1 and all(parts) and any(p in ends.names or p[0] == "~" for p in parts)
        )
        is_marked = bare != name and (bare in ends.names or _bare(name).isdigit())
        if is_edge or is_marked or name in torn:
            cause = f"{name[:40]!r} looks like {'an edge' if is_edge else 'part of a list'}"
            line, cause = ends.line_of(name), f"{cause}, not a name; write each edge as 'a b'"
            raise InputError(cause, line=line) if name in torn else ends.doubt(line, cause)


def _bare(name: str) -> str:
    return name.strip("()[]{},;:") if _depth(name) else name.rstrip(",;:")


def _depth(text: str) -> int:
    return sum(map(text.count, "([{")) - sum(map(text.count, ")]}"))


def _doubt_edges_as_names(ends: Ends) -> None:
    """`1-2, 2-3` is two edges. As names in a line graph or a grid, some would come again."""
    table = ends.table
    # Quotes, or the `{}` that networkx ends a row with, show where each name ends.
    if ends.options.delimiter or any('"' in s or s.endswith(" {}") for s in table.source.opening):
        return
    columns = filled(ends.firsts[:SAMPLE]), filled(ends.seconds[:SAMPLE])
    joined = [column for column in columns if column and all(map(_JOINED.fullmatch, column))]
    pairs = [pair for column in joined for pair in map(_JOINED.fullmatch, column) if pair]
    fills_both = len(joined) == 2
    has_more = table.header or table.had_attributes or len(table.rows[0]) > 2
    if not pairs or (fills_both and has_more) or any(pair[1] == pair[3] for pair in pairs):
        return
    name, link = pairs[0][0], pairs[0][2]
    if table.delimiter in "\t|" and ((fills_both and link != "--") or link in ",; "):
        return
    lefts, rights = {pair[1] for pair in pairs}, {pair[3] for pair in pairs}
    kinds, is_linked = set(map(kind_of, lefts | rights)), not lefts.isdisjoint(rights)
    is_date = any(re.match(r"0\d", part) for part in rights)
    if len(kinds) > 1 or is_date or not (fills_both or (is_linked and link != " ")):
        return
    fits_pairs = fills_both and (link not in ",; " or name[0] in "([{")
    if len({pair[0] for pair in pairs}) == len(pairs) and (is_linked or kinds != {"word"}):
        as_edge = "use --format pairs" if fits_pairs else "write it as 'a b' on a line of its own"
        delimiter = {" ": "space", "\t": "tab"}.get(table.delimiter, repr(table.delimiter))
        advice = f"{as_edge} for the former, and use --delimiter {delimiter} for the latter"
        raise InputError(f"{name!r} may be an edge or a name; {advice}", line=ends.line_of(name))
    if fits_pairs and name[0] not in "([{":
        table.remarks.append(f"{name!r} is read as a name; if it is an edge, use --format pairs")


def _doubt_lists_as_names(ends: Ends) -> None:
    """`"1,3,5"` beside a vertex is its neighbours."""
    kinds = set(map(kind_of, ends.firsts[:SAMPLE])) - {"word"}
    lists = ends.non_words
    # Most names with a space, such as `Bus 7`, start with a word that is no vertex.
    if not any(map("".join(lists).__contains__, ",;|[{(\t'")) and all(" " in k for k in kinds):
        lists = [name for name in lists if name.partition(" ")[0] in ends.names]
    firsts = set(ends.firsts if lists else ())
    has_row_each, doubtful = len(firsts) == len(ends.firsts), []
    for name in (name for name in lists if name not in firsts):
        parts = [part.strip("'\"") for part in re.findall(r"[^\s,;|]+", name.strip("()[]{}"))]
        pieces = filled(re.split(r"\s*[,;|]\s*", name))
        is_list = len(parts) > 1 or name[0] == "["
        are_known = is_list and all(part in ends.names for part in parts)
        # `1,000` is one number.
        are_alike = is_list and all(kind_of(p) in kinds and not re.match(r"0\d", p) for p in parts)
        has_vertex = len(pieces) > 1 and not firsts.isdisjoint(pieces)
        if has_row_each and (are_known or are_alike):
            cause = f"{name[:40]!r} may be a name or a list of neighbours"
            raise ends.doubt(ends.line_of(name), f"{cause}; for a list, use --format adjlist")
        if (are_known and len(pieces) > 1) or (has_vertex and has_row_each and ", " not in name):
            cause = f"{name[:40]!r} may be one name or several; give each edge a row"
            raise ends.doubt(ends.line_of(name), cause)
        doubtful += [name[:40]] * has_vertex
    if doubtful:
        ends.table.remarks.append(f"{doubtful[0]!r} may be one name or several, and is read as one")


def _doubt_neighbours_as_weights(ends: Ends) -> None:
    """`1 2 3` is an edge with its weight, or a vertex with two neighbours."""
    table, rows = ends.table, ends.table.rows
    is_bare = ends.weighted and not (table.header or ends.options.columns) and len(rows) > 1
    if not is_bare or not all(all(map(str.isdigit, row)) for row in rows[:SAMPLE]):
        return
    if list(map(len, rows)) == [3, 3]:
        table.remarks.append("each row is read as an edge with its weight, not each column")
    lists = {row[0]: row[1:] for row in rows if len(set(row)) == len(row)}
    thirds = {name for row in rows for name in row[2:]}
    named = thirds | ends.names.keys()
    is_gapless = named.issuperset(numbered(len(named), int("0" not in named)))
    if len(lists) < len(rows) or not (is_gapless or thirds <= ends.names.keys()):
        return
    if {frozenset(row[::2]) for row in rows if row[2:]} <= {frozenset(row[:2]) for row in rows}:
        return
    if are_mutual(lists) or {2, 3} <= set(map(len, rows)):
        cause = "the third column may be weights or more neighbours"
        raise table.error(0, f"{cause}; say which with --format edgelist or --format adjlist")
    if len(thirds) == len(rows) and thirds.isdisjoint(ends.seconds):
        table.remarks.append("column 3 is read as weights; for neighbours, use --format adjlist")


def _doubt_values_as_names(ends: Ends) -> None:
    """`a 0.5` gives a vertex a value."""
    seconds = ends.seconds
    if ends.options.columns or not all(map(_DECIMAL.fullmatch, seconds)):
        return
    has_row_each = len(set(ends.firsts)) == len(seconds) > 1
    is_whole = all(float(name).is_integer() for name in seconds)
    # In an outline, 1.2 is a part of 1.
    is_outline = all(v.startswith(f"{u}.") for u, v in zip(ends.firsts, seconds, strict=True))
    if has_row_each and not (is_whole or is_outline or any("." in u for u in ends.firsts)):
        raise ends.doubt(ends.table.lines[0], f"{seconds[0]!r} may be a measurement or a vertex")


def _doubt_labels_as_names(ends: Ends) -> None:
    """In TGF, the rows above a bare `#` are nodes with their labels."""
    table = ends.table
    dividers = [line for line, text in table.comments.items() if text.strip() == "#"]
    if len(dividers) == 1 and (count := bisect(table.lines, dividers[0])) > 1:
        ids = set(ends.firsts[:count])
        if len(ids) == count and ids.issuperset(ends.firsts[count:] + ends.seconds[count:]):
            table.remarks.append(f"line {dividers[0]} is a comment; for TGF, use --format tgf")


DOUBTS: tuple[Callable[[Ends], None], ...] = (
    doubt_list_of_nodes,
    doubt_stray_rows,
    doubt_blanks,
    doubt_outlet,
    _doubt_syntax_in_names,
    _doubt_edges_as_names,
    _doubt_lists_as_names,
    _doubt_neighbours_as_weights,
    _doubt_values_as_names,
    _doubt_labels_as_names,
)
