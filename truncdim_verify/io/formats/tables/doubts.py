"""What a table must pass to be taken for edges. Each doubt refuses it, or leaves a remark."""

import re
from bisect import bisect
from collections.abc import Callable
from itertools import filterfalse

from ....errors import InputError
from ..builder import are_mutual, numbered
from ..names import kind_of
from .cells import filled
from .ends import Ends
from .parents import doubt_outlet
from .strays import doubt_stray_rows

_SAMPLE = 200
_BRACKETS = "()[]{}"
_SEPARATOR = re.compile(r"\s*[,;|]\s*|\s+")
_JOINED = re.compile(r"[(\[{]?(\w+)\s*(<?-+>?|[–→↔,; ])\s*(\w+)[)\]}]?")
_DECIMAL = re.compile(r"-?[0-9]*\.[0-9]+")
_ARROW = re.compile(r"\s*(?:<?--?>|[→↔]|\s--\s)\s*")


def _doubt_punctuation(ends: Ends) -> None:
    """Half a pair of brackets, or a mark at the end, is what is left of some other syntax."""
    bare = {name: stripped for name in ends.non_words if (stripped := _bare(name)) != name}
    for name, stripped in bare.items():
        column = filled((ends.firsts if name in ends.firsts[:_SAMPLE] else ends.seconds)[:_SAMPLE])
        is_general = not name.endswith(".") and all(
            other in bare for other in column[:-1] or column
        )
        is_number_with_mark = stripped.isdigit() and not name.endswith(".")
        if stripped and (stripped in ends.names or is_general or is_number_with_mark):
            cause = f"{name!r} looks like part of a list, not a name; write each edge as 'a b'"
            raise ends.error(name, cause + ends.table.way_out)


def _bare(name: str) -> str:
    if name[0] not in "([{" and name[-1] not in ")]},;:.":
        return name
    if name[-1] == ".":
        return name[:-1] if name[:-1].isdigit() else name
    is_balanced = sum(map(name.count, "([{")) == sum(map(name.count, ")]}"))
    return name.rstrip(",;:") if is_balanced else name.strip(_BRACKETS + ",;:")


def _doubt_arrows_in_names(ends: Ends) -> None:
    """`1 -> 2, 3` splits at its comma."""
    joined = "\n".join(ends.non_words)
    if not any(mark in joined for mark in ("->", "--", "→", "↔")):
        return
    for name in ends.non_words:
        parts = _ARROW.split(name)
        if len(parts) > 1 and all(parts) and any(part in ends.names for part in parts):
            cause = f"{name[:40]!r} looks like an edge, not a name; write each edge as 'a b'"
            raise ends.error(name, cause + ends.table.way_out)


def _doubt_edges_as_names(ends: Ends) -> None:
    """`1-2, 2-3` is two edges. As names in a line graph or a grid, some would come again."""
    table = ends.table
    if ends.options.delimiter or table.marks_names:
        return
    columns = filled(ends.firsts[:_SAMPLE]), filled(ends.seconds[:_SAMPLE])
    joined = [column for column in columns if column and all(map(_JOINED.fullmatch, column))]
    pairs = [pair for column in joined for pair in map(_JOINED.fullmatch, column) if pair]
    fills_both = len(joined) == 2
    has_more = ends.layout.header or table.had_attributes or len(table.rows[0]) > 2
    if not pairs or (fills_both and has_more) or any(pair[1] == pair[3] for pair in pairs):
        return
    if table.delimiter in "\t|" and (fills_both or any(pair[2] in ",; " for pair in pairs)):
        return
    lefts, rights = {pair[1] for pair in pairs}, {pair[3] for pair in pairs}
    kinds = set(map(kind_of, lefts | rights))
    is_date = any(re.match(r"0\d", part) for part in rights)
    if len(kinds) > 1 or is_date or (lefts.isdisjoint(rights) and not fills_both):
        return
    name = pairs[0][0]
    fits_pairs = fills_both and (pairs[0][2] not in ",; " or name[0] in "([{")
    may_be_words = kinds == {"word"} and lefts.isdisjoint(rights)
    if len({pair[0] for pair in pairs}) == len(pairs) and not may_be_words:
        as_edge = "use --format pairs" if fits_pairs else "write it as 'a b' on a line of its own"
        delimiter = {" ": "space", "\t": "tab"}.get(table.delimiter, repr(table.delimiter))
        raise ends.error(
            name,
            f"{name!r} may be an edge or a name; {as_edge} for the former, "
            f"and use --delimiter {delimiter} for the latter",
        )
    if fits_pairs and name[0] not in "([{":
        ends.remark(f"{name!r} is read as a name; if it is an edge, use --format pairs")


def _doubt_lists_as_names(ends: Ends) -> None:
    """`"1,3,5"` beside a vertex is its neighbours."""
    kinds = set(map(kind_of, ends.firsts[:_SAMPLE])) - {"word"}
    lists = ends.non_words
    # Most names with a space, such as `Bus 7`, start with a word that is no vertex.
    has_marks = any(map("".join(lists).__contains__, ",;|[{(\t'"))
    if not has_marks and all(" " in kind for kind in kinds):
        lists = [name for name in lists if name.partition(" ")[0] in ends.names]
    lists = [name for name in lists if _SEPARATOR.search(name) or name[0] in "[{"]
    if not lists:
        return
    firsts = set(ends.firsts)
    has_row_each = len(firsts) == len(ends.firsts)
    doubtful = None
    for name in filterfalse(firsts.__contains__, lists):
        parts = [part.strip("'\"") for part in filled(_SEPARATOR.split(name.strip(_BRACKETS)))]
        is_list = len(parts) > 1 or name[0] == "["
        are_known = is_list and all(part in ends.names for part in parts)
        # `1,000` is one number.
        are_alike = (
            is_list
            and has_row_each
            and all(kind_of(p) in kinds and not re.match(r"0\d", p) for p in parts)
        )
        if has_row_each and (are_known or are_alike):
            is_wide = any(any(row[2:]) for row in ends.table.rows)
            mend = "keep only these two columns and " * is_wide + "use --format adjlist"
            cause = f"{name[:40]!r} looks like a list of neighbours; if so, {mend}"
            raise ends.error(name, cause + ends.table.way_out)
        pieces = filled(re.split(r"\s*[,;|]\s*", name))
        if len(pieces) > 1 and (are_known or not firsts.isdisjoint(pieces)):
            if are_known or (has_row_each and ", " not in name):
                cause = f"{name[:40]!r} may be one name or several; give each edge a row"
                raise ends.error(name, cause + ends.table.way_out)
            doubtful = doubtful or name
    if doubtful:
        ends.remark(f"{doubtful[:40]!r} may be one name or several, and is read as one")


def _doubt_neighbours_as_weights(ends: Ends) -> None:
    """`1 2 3` is an edge with its weight, or a vertex with two neighbours."""
    rows = ends.table.rows
    if ends.layout.header or ends.options.columns or not any(len(r) > 2 for r in rows[:_SAMPLE]):
        return
    if len(set(ends.firsts[:_SAMPLE])) < len(rows[:_SAMPLE]) or len(rows) < 2:
        return
    if not all(len(set(row)) == len(row) and "".join(row).isdigit() and all(row) for row in rows):
        return
    lists = {row[0]: row[1:] for row in rows}
    thirds = {name for row in rows for name in row[2:]}
    named = thirds | ends.names.keys()
    is_gapless = named.issuperset(numbered(len(named), int("0" not in named)))
    if len(lists) < len(rows) or not (is_gapless or thirds <= ends.names.keys()):
        return
    if {frozenset(row[::2]) for row in rows if row[2:]} <= {frozenset(row[:2]) for row in rows}:
        return
    if are_mutual(lists) or {2, 3} <= set(map(len, rows)):
        raise InputError(
            "the third column may be weights or more neighbours; "
            "say which with --format edgelist or --format adjlist",
            line=ends.table.lines[0],
        )
    if len(thirds) == len(rows) and thirds.isdisjoint(ends.seconds):
        ends.remark("the third column is read as weights; for neighbours, use --format adjlist")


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
        cause = f"{seconds[0]!r} looks like a measurement, not a vertex"
        raise ends.error(seconds[0], cause + ends.table.way_out)


def _doubt_columns_as_edges(ends: Ends) -> None:
    rows = ends.table.rows
    is_bare = not ends.layout.header and not ends.options.columns
    if is_bare and list(map(len, rows[:3])) == [3, 3] and all(map(str.isdigit, rows[0] + rows[1])):
        ends.remark("each row is read as an edge with its weight, not each column as an edge")


def _doubt_labels_as_names(ends: Ends) -> None:
    """In TGF, the rows above a bare `#` are nodes with their labels."""
    dividers = [line for line, text in ends.table.comments.items() if text.strip() == "#"]
    if len(dividers) == 1 and (count := bisect(ends.table.lines, dividers[0])) > 1:
        ids = set(ends.firsts[:count])
        if len(ids) == count and ids.issuperset(ends.firsts[count:] + ends.seconds[count:]):
            ends.remark(f"line {dividers[0]} is read as a comment; for TGF, use --format tgf")


DOUBTS: tuple[Callable[[Ends], None], ...] = (
    doubt_stray_rows,
    doubt_outlet,
    _doubt_arrows_in_names,
    _doubt_edges_as_names,
    _doubt_lists_as_names,
    _doubt_punctuation,
    _doubt_neighbours_as_weights,
    _doubt_values_as_names,
    _doubt_columns_as_edges,
    _doubt_labels_as_names,
)
