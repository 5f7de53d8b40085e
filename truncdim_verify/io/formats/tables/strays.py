"""Rows that stand among the edges and are none: end markers, headers, units, titles and totals."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import filterfalse, islice, pairwise

from ....errors import InputError
from ..names import kind_of
from .cells import Table, filled, is_number
from .ends import Ends
from .header import SEARCHED_ROWS, is_default_header, named_ends

_MOST_STRAYS = 1000
_SAMPLE = 200
_TOTAL = r"(?:grand |sub)?totals?|sum"
_SECTION = r"nodes|vertices|edges|links|arcs|(?-i:END)|eof"
_HEADING = r"section|part|component|page|table|graph|case|count|rows|notes?|mean|average"
_CAPTION = re.compile(rf"(?:{_TOTAL}|{_SECTION}|{_HEADING})(?:[ :].*)?", re.IGNORECASE)
_UNIT_OF_COUNT = re.compile(r"(?:rows?|edges|nodes|vertices|records|lines|total)\)?", re.IGNORECASE)
_SYMBOL = re.compile(r"[^\W\d]|\w*\d\w*")
_FIGURE = re.compile(r"[-+(.]*\d[-+().,\deEj%]*")
_ONLY_MARKS = re.compile(r"[\W_]+")
_SUSPECT = re.compile(
    rf"^(?:(?:{_TOTAL}|{_SECTION}|{_HEADING}|from|source|src)(?:[ :].*)?|[^\w\n]+|_+)$",
    re.IGNORECASE | re.MULTILINE,
)


def drop_end_marker(table: Table) -> None:
    """A last row `-1 -1` or `-1`, where no other row has a negative name."""
    last = filled(table.rows[-1])
    if len(table.rows) < 2 or not re.fullmatch(r"-(?:1|9+)", last[0]):
        return
    is_marker = set(last[:2]) == {last[0]} and set(last) <= {last[0], "0"}
    if is_marker and not any(c.startswith("-") for row in table.rows[:-1] for c in row[:2]):
        table.rows.pop()
        table.remarks.append(f"line {table.lines.pop()} is read as an end marker")


def drop_repeated_headers(table: Table, has_header: bool) -> None:
    """Files joined end to end, and printed pages, have their header again further down."""
    rows = table.rows
    for at, row in enumerate(rows[:SEARCHED_ROWS]):
        if any(map(is_number, row)) or len(filled(row)) < 2:
            continue
        if (at and not named_ends(row)) or row not in islice(rows, at + 1, None):
            if named_ends(row):
                return
            continue
        others = [other for other in rows if other != row]
        names = {cell for other in others for cell in other} - {""}
        kinds = set(map(kind_of, islice(names, _SAMPLE)))
        is_named = bool(named_ends(row)) and "word" in map(kind_of, row)
        is_header = has_header or is_named or kinds.isdisjoint(map(kind_of, filled(row)))
        if is_header and others and names.isdisjoint(row):
            _drop_repeats(table, at)
        return


def _drop_repeats(table: Table, header: int) -> None:
    rows = table.rows
    kept = [at for at, row in enumerate(rows) if at <= header or row != rows[header]]
    if len(kept) < len(rows):
        again = rows.index(rows[header], header + 1)
        table.remarks.append(f"line {table.lines[again]} repeats the header")
        table.rows, table.lines = [rows[at] for at in kept], [table.lines[at] for at in kept]


def has_default_header(table: Table) -> bool:
    """pandas writes `0,1` above columns that have no name. Above numbers, it may be an edge."""
    first = table.rows[0]
    if not first[0] and is_default_header(first[1:]):
        return True
    if len(table.rows) < 2 or first[0] != "0" or not is_default_header(first):
        return False
    rest = table.rows[1:]
    others = [row for row in rest if row != first]
    if others and not any(is_number(cell) for row in others for cell in row[:2]):
        _drop_repeats(table, 0)
        table.remarks.append(f"line {table.lines[0]} is read as a header; if not, use --no-header")
        return True
    if table.delimiter == "," and first not in rest:
        table.remarks.append(f"line {table.lines[0]} is read as an edge; if not, use --header")
    return False


@dataclass(frozen=True)
class _Row:
    """A row that has a suspect name."""

    at: int
    first: str
    second: str
    odd: frozenset[str]
    """Its names that are of another kind than the table's."""
    alone: frozenset[str]
    """Its names that occur in no different row."""

    @property
    def names(self) -> frozenset[str]:
        return frozenset({self.first, self.second} - {""})


def _is_rule(row: _Row, ends: Ends) -> bool:
    """Signs can be names, as in the tree of a formula, but then they have other neighbours."""
    if not row.names.isdisjoint({"...", "…", "..", "⋮"}):
        return True
    only_marks = all(map(_ONLY_MARKS.fullmatch, row.names)) and row.alone == row.names
    return only_marks and (len(row.names) == 1 or len(row.first) > 1)


def _is_units(row: _Row, ends: Ends) -> bool:
    """It has text in every further column of numbers, or one word twice just below the header."""
    if row.at == 0 and ends.layout.header and row.first == row.second and row.first in row.alone:
        return not _SYMBOL.fullmatch(row.first)
    cells = _under_numbers(row, ends)
    has_text = bool(filled(cells)) and not any(map(_FIGURE.fullmatch, cells))
    is_missing = {cell.lower() for cell in cells} <= {"", "na", "n/a", "nan", "inf", "null", "none"}
    return has_text and not is_missing and row.alone == row.names and (row.at == 0 or bool(row.odd))


def _is_second_header(row: _Row, ends: Ends) -> bool:
    named = bool(named_ends([row.first, row.second])) and len(row.first) > 1 and row.at > 0
    return (
        named and row.alone == row.names and (row.odd == row.names or not row.first[-1].isdigit())
    )


def _is_total(row: _Row, ends: Ends) -> bool:
    if row.second in row.odd & row.alone and _UNIT_OF_COUNT.fullmatch(row.second):
        return True
    if not row.first and row.second in row.alone and not ends.is_parent_table:
        return bool(re.fullmatch(_TOTAL, row.second, re.IGNORECASE))
    is_total = bool(re.fullmatch(rf"(?:{_TOTAL})(?:[ :].*)?", row.first, re.IGNORECASE))
    is_figure = not row.second or is_number(row.second) or row.second in row.alone
    is_foot = row.at == len(ends.firsts) - 1 or row.first in row.odd
    return (
        is_total
        and is_figure
        and is_foot
        and row.first not in ends.seconds
        and (row.first in row.alone or row.first in row.odd)
        and (is_number(row.second) or not row.second or row.first[0].isupper())
    )


def _is_caption(row: _Row, ends: Ends) -> bool:
    """`Section B`, `Edges`, `Source: survey`."""
    if row.first in row.odd and row.first.endswith(":"):
        return True
    if not _CAPTION.fullmatch(row.first) or row.first in ends.seconds:
        return False
    if not row.second:
        is_section = re.fullmatch(rf"(?:{_SECTION}):?|.* .*", row.first, re.IGNORECASE)
        return row.first in row.alone and bool(is_section or row.odd)
    # `Part A` has its label already, so what stands beside it is a neighbour.
    if re.fullmatch(r"\w+ \w+", row.first) and row.second not in row.alone:
        return False
    usual = Counter(map(kind_of, ends.seconds[:_SAMPLE])).most_common(1)[0][0]
    is_label = bool(_SYMBOL.fullmatch(row.second)) and kind_of(row.second) != usual
    return is_label or (row.first in row.odd and (row.first in row.alone or row.first.istitle()))


def _is_text(row: _Row, ends: Ends) -> bool:
    """Words that join nothing else, among numbered names. Plain words may well be vertices."""
    if not row.odd == row.alone == row.names or all(map(_SYMBOL.fullmatch, row.names)):
        return False
    if any(map(_FIGURE.fullmatch, _under_numbers(row, ends))) or ends.is_parent_table:
        return False
    if not row.second:
        is_inside = any(ends.seconds[row.at :]) and (row.at > 0 or ends.layout.header is not None)
        return is_inside or not row.first.isalnum() or row.first.lower() in ("end", "stop")
    is_plain = all(name.isalpha() and name.islower() for name in row.names) and len(row.names) == 2
    return not is_plain or bool(_CAPTION.fullmatch(row.second)) or row.first == "end"


def _is_footer(row: _Row, ends: Ends) -> bool:
    """A phrase in the last row, where no other name has a space."""
    if row.at < max(2, len(ends.firsts) - 1) or row.alone != row.names or " " not in row.first:
        return False
    if re.match(r"\w+: ", row.first) and sum(":" in name for name in ends.non_words) == 1:
        return True
    is_remark = ":" in row.first or (not row.second and bool(re.search(r"\d| .* ", row.first)))
    return is_remark and all(" " not in name or name in row.names for name in ends.non_words)


def _is_end_marker(row: _Row, ends: Ends) -> bool:
    is_loop = row.first == row.second and row.first in row.alone and not ends.is_parent_table
    is_marker = bool(re.fullmatch(r"0|-\d+|9{3,}", row.first)) and len(ends.names) > 1
    return is_loop and is_marker and row.at > 0


_STRAYS: dict[str, Callable[[_Row, Ends], bool]] = {
    "an end marker": _is_end_marker,
    "units": _is_units,
    "a rule or a gap": _is_rule,
    "a second header": _is_second_header,
    "a total": _is_total,
    "a title": _is_caption,
    "a title or a footer": _is_text,
    "a footer": _is_footer,
}


def doubt_stray_rows(ends: Ends) -> None:
    rows = list(_suspect_rows(ends))
    # Where a word is joined to a numbered name, two words may be an edge as well.
    has_words = any(kind_of(name) == "word" for r in rows if r.odd < r.names for name in r.odd)
    for row in rows:
        for meaning, test in _STRAYS.items():
            is_excused = test is _is_text and has_words and "".join(row.names).isalpha()
            if row.names and not (is_excused and row.second) and test(row, ends):
                raise _stray(row, meaning, ends)
    if titles := _numbered_titles(rows) or _lone_titles(ends):
        if not _lead_to_subtrees(titles, ends):
            raise _stray(titles[0], "a title", ends)
        ends.remark(f"{titles[0].first!r} is read as a vertex, but may start titles")
    remark_on_total(ends)
    for row in rows:
        words = sorted(name for name in row.odd & row.alone if not _SYMBOL.fullmatch(name))
        is_loop = row.first == row.second and row.first in row.alone and len(ends.firsts) > 1
        if (
            (words or is_loop)
            and row.second
            and not any(map(_FIGURE.fullmatch, _under_numbers(row, ends)))
        ):
            line = ends.table.lines[row.at]
            ends.remark(f"line {line} is unlike the other rows, but is read as data")
            return


def refuse_list_of_nodes(titles: list[tuple[int, list[str]]], table: Table) -> None:
    """Rows above the header that list the vertices are no title: some may have no edge."""
    listed = {row[0]: line for line, row in titles[1:]}
    if len(listed) > 1:
        unused = listed.keys() - {cell for row in table.rows for cell in row}
        if 0 < len(unused) < len(listed):
            cause = "a list of vertices stands above the edges; move those with no edge below them"
            raise InputError(cause, line=min(map(listed.__getitem__, unused)))


def remark_on_total(ends: Ends) -> None:
    last = ends.firsts[-1]
    if last.casefold() in ("total", "sum") and last not in ends.firsts[:-1] + ends.seconds:
        ends.remark(f"line {ends.table.lines[-1]} is read as data, but may be a total")


def _stray(row: _Row, meaning: str, ends: Ends) -> InputError:
    table = ends.table
    text = table.delimiter.join(filled(table.rows[row.at]))[:40]
    cause = f"{text!r} looks like {meaning}, not an edge; remove the row{table.way_out}"
    return InputError(cause, line=table.lines[row.at])


def _numbered_titles(rows: list[_Row]) -> list[_Row]:
    """`Feeder 1`, some edges, `Feeder 2`: a vertex would have its edges together."""
    by_word: dict[str, list[_Row]] = {}
    for row in rows:
        if row.first in row.odd and len(row.first) > 3 and row.first.istitle():
            by_word.setdefault(row.first, []).append(row)
    for word, titles in by_word.items():
        labels = "".join(row.second for row in titles)
        counts_up = "123456789".startswith(labels[:9]) or "ABCDEFGHI".startswith(labels[:9])
        apart = all(later.at > row.at + 1 for row, later in pairwise(titles))
        if len(titles) > 1 and counts_up and apart and all(row.second != word for row in rows):
            return titles
    return []


def _lead_to_subtrees(rows: list[_Row], ends: Ends) -> bool:
    """As in a depth-first listing: each row names a new vertex, and the next goes on from it."""
    return all(
        row.second not in ends.firsts[: row.at] + ends.seconds[: row.at]
        and ends.firsts[row.at + 1 : row.at + 2] in ([row.second], [])
        for row in rows
    )


def _lone_titles(ends: Ends) -> list[_Row]:
    """`Zone A`, some edges, `Zone B`, more edges, where no other name has a space."""
    phrases = set(islice((name for name in ends.non_words if " " in name), _MOST_STRAYS))
    if len(phrases) < 2 or len({name.split()[0] for name in phrases}) > 1:
        return []
    places = [at for at, name in enumerate(ends.firsts[:-1]) if name in phrases]
    if len(places) != len(phrases) or not phrases.isdisjoint(ends.seconds):
        return []
    are_titles = all(not ends.seconds[at] and ends.seconds[at + 1] for at in places)
    return [_Row(at, ends.firsts[at], "", frozenset(), frozenset()) for at in places] * are_titles


def _suspect_rows(ends: Ends) -> Iterator[_Row]:
    """The first and last rows, and those with a name of another kind or a telling word."""
    odd = _odd_names(ends)
    suspects = odd | set(_SUSPECT.findall("\n".join(ends.non_digits))[:_MOST_STRAYS])
    suspects |= {name for name in ends.non_words if name[0] == "-" and len(ends.non_words) == 1}
    pairs = zip(ends.firsts, ends.seconds, strict=True) if suspects else ()
    places = [at for at, (u, v) in enumerate(pairs) if u in suspects or v in suspects]
    odd_rows = sum(ends.firsts[at] in odd or ends.seconds[at] in odd for at in places)
    if 2 * odd_rows > len(ends.firsts) + 1:
        odd = set()
    places = sorted({0, len(ends.firsts) - 1, *places[:_MOST_STRAYS]})
    if ends.options.header is False:
        places.remove(0)
    named = {at: (ends.firsts[at], ends.seconds[at]) for at in places}
    wanted = {name for pair in named.values() for name in pair if name in ends.names}
    uses = Counter(filter(wanted.__contains__, ends.firsts))
    uses.update(filter(wanted.__contains__, ends.seconds))
    copies = Counter(named.values())
    for at, pair in named.items():
        first, second = (name if name in ends.names else "" for name in pair)
        alone = {name for name in pair if uses[name] == copies[pair] * pair.count(name)}
        yield _Row(at, first, second, frozenset(odd.intersection(pair)), frozenset(alone))


def _odd_names(ends: Ends) -> set[str]:
    """Where most names are numbers, numbered words or letters, the few that are not."""
    sample = islice(ends.names, 0, None, len(ends.names) // _SAMPLE + 1)
    kinds = Counter(kind for kind in map(kind_of, sample) if kind != "word")
    usual, count = kinds.most_common(1)[0] if kinds else ("", 0)
    if count < 2:
        return set()
    form = r"[^\W\d]" if usual == "letter" else r"\d+".join(map(re.escape, usual.split("0")))
    unusual = filterfalse(re.compile(form).fullmatch, ends.non_digits)
    odd = set(islice(filterfalse(is_number, unusual), _MOST_STRAYS + 1))
    return odd if len(odd) <= _MOST_STRAYS else set()


def _under_numbers(row: _Row, ends: Ends) -> list[str]:
    """A row's cells in the further columns where the other rows have numbers."""
    rows = ends.table.rows
    own = rows[row.at]
    others = [other for other in rows[:SEARCHED_ROWS] if other != own]
    return [
        cell
        for column, cell in enumerate(own)
        if column not in ends.layout.columns
        and (cells := filled([other[column] for other in others if column < len(other)]))
        and all(map(_FIGURE.fullmatch, cells))
    ]
