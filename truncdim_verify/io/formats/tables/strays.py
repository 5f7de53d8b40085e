"""Rows that stand among the edges and are none: footers, end markers, units, titles and totals.

Shape or arithmetic must speak against a row. A word by itself earns a remark at most.
"""

import math
import re
from collections import Counter
from collections.abc import Iterator
from itertools import filterfalse, islice, zip_longest
from typing import NamedTuple

from ....errors import InputError
from ..headings import named_ends
from ..names import MISSING, SENTENCE, is_number, kind_of
from .table import SAMPLE, SPACE, TOP_ROWS, Ends, Table, filled

_TOTAL = re.compile(r"(?i)(?:grand |sub)?totals?\b.*|sum|count|mean|average")
_COUNTED = re.compile(r"\d+ (?:rows|edges|links|records|lines)")
_FIGURE = re.compile(r"[-+(.]*\d[-+().,\deEj%]*")
_MARKS = re.compile(r"[\W_]+")


class _Row(NamedTuple):
    at: int
    first: str
    second: str
    names: set[str]
    odd: set[str]
    """Its names that are of another kind than the table's."""
    alone: set[str]
    """Its names that occur in no different row."""


def drop_footer(table: Table) -> None:
    """Sentences below a gap or below numbers, that use no name of the rows above."""
    rows, lines = table.rows, table.lines

    def is_text(row: list[str]) -> bool:
        # With no delimiter to go by, it must have words where an edge would have its weight.
        return len(row) == 1 or (table.delimiter == SPACE and not all(map(is_number, row[2:])))

    end, half = len(rows), (len(rows) + 1) // 2
    while end > half and is_text(rows[end - 1]) and SENTENCE.fullmatch(" ".join(rows[end - 1])):
        end -= 1
    if end < len(rows) and (lines[end] > lines[end - 1] + 1 or all(map(is_number, rows[end - 1]))):
        names = {name for row in rows[:end] for name in row[:2]}
        is_new = names.isdisjoint(name for row in rows[end:] for name in row[:2])
        if is_new and (len(rows[end - 1]) == 1 or not is_text(rows[end - 1])):
            table.remark(end, "is read as a footer")
            del rows[end:], lines[end:]


def drop_end_marker(table: Table) -> None:
    """A last row `-1 -1` or `-1`, where no other row has a negative name."""
    rows, lines, last = table.rows, table.lines, filled(table.rows[-1])
    is_marker = re.fullmatch(r"(-1|-9+)(?: \1(?: \1| 0)*)?", " ".join(last)) and len(rows) > 1
    if is_marker and not any(cell.startswith("-") for row in rows[:-1] for cell in row[:2]):
        table.remark(-1, "is read as an end marker")
        del rows[-1], lines[-1]


def doubt_stray_rows(ends: Ends) -> None:
    table, rows = ends.table, list(_suspect_rows(ends))
    for row in rows:
        if meaning := _other_meaning(row, ends):
            cause = f"{table.text(row.at)!r} looks like {meaning}, not an edge; remove the row"
            raise ends.doubt(table.lines[row.at], cause)
    for row in rows if len(ends.firsts) > 1 else ():
        is_odd = any(kind_of(name) == "word" for name in row.odd)
        is_telling = _TOTAL.fullmatch(row.first) or named_ends([row.first, row.second])
        if row.second and (is_odd or (row.alone and (is_telling or row.first == row.second))):
            table.remark(row.at, "is unlike the other rows, but is read as data")
            return


def _other_meaning(row: _Row, ends: Ends) -> str | None:
    table = ends.table
    if not row.names.isdisjoint({"...", "…", "..", "⋮"}):
        return "a gap"
    if _is_total(row, ends):
        return "a total"
    if row.first in row.odd | row.alone and row.first.endswith(":"):
        return "a title"
    # The rest concern rows that join nothing else.
    if row.alone != row.names:
        return None
    is_loop, is_odd = row.first == row.second, row.odd == row.names
    if is_loop and row.at and re.fullmatch(r"0|-\d+|9{3,}", row.first):
        return None if ends.is_parent_table else "an end marker"
    is_word_twice = is_loop and row.at == 0 and table.header and kind_of(row.first) == "word"
    if is_word_twice or (_has_text_under_figures(row, table) and (row.at == 0 or row.odd)):
        return "units"
    if all(map(_MARKS.fullmatch, row.names)) and (len(row.names) == 1 or len(row.first) > 1):
        return "a rule"
    is_under_title = row.at == 1 < len(ends.firsts) - 3 and not (ends.seconds[0] or table.header)
    if is_odd and row.second[1:] and (is_under_title or named_ends([row.first, row.second])):
        return "a header"
    is_lone = not row.second and table.delimiter != SPACE
    mark = ":" if ":" in row.first else " "
    is_text = SENTENCE.fullmatch(row.first) and (mark == ":" or (row.at and is_lone))
    is_text = is_text and all(name in row.names or mark not in name for name in ends.non_words)
    is_bracketed = is_odd and row.first.startswith(tuple("([<=*"))
    return "a title or a footer" if is_text or is_bracketed else None


def _is_total(row: _Row, ends: Ends) -> bool:
    """Its figures count the rows above, or add them up. A lone name has no weight to give."""
    table = ends.table
    words = set(filterfalse(is_number, row.names))
    figures = {at: _value(cell) for at, cell in enumerate(table.rows[row.at]) if is_number(cell)}
    if not (figures and words and words <= row.alone) or row.at < 2:
        return False
    is_lone = not (row.first and row.second)
    has_weight = min(figures) > max(table.columns) and any(figures.values())
    if is_lone and has_weight and not ends.is_parent_table:
        return any(map(_TOTAL.fullmatch, words)) or _are_sums(figures, table.rows[: row.at])
    is_labelled = _TOTAL.fullmatch(row.first) or _COUNTED.fullmatch(table.text(row.at))
    if not is_labelled or is_lone or row.at < len(table.rows) - 1:
        return False
    # A vertex's number often fits by chance, so that takes the plainest of words.
    if len(figures) == 1 and row.second in row.names - row.alone and row.first.title() != "Total":
        return False
    return list(figures.values()) == [row.at] or _are_sums(figures, table.rows[:-1])


def _are_sums(figures: dict[int, float], rows: list[list[str]]) -> bool:
    sums = (sum(_value(row[at]) for row in rows if at < len(row)) for at in figures)
    return all(map(math.isclose, sums, figures.values()))


def _value(cell: str) -> float:
    return float(cell.replace(",", ".")) if re.fullmatch(r"-?\d+(?:[.,]\d+)?", cell) else 0


def _has_text_under_figures(row: _Row, table: Table) -> bool:
    own = table.rows[row.at]
    others = zip_longest(*(other for other in table.rows[:TOP_ROWS] if other != own), fillvalue="")
    cells = {
        cell
        for at, (cell, column) in enumerate(zip(own, others, strict=False))
        if at not in table.columns and any(column) and all(map(_FIGURE.fullmatch, filled(column)))
    }
    return not cells <= MISSING | {"", "inf", "Inf"} and not any(map(_FIGURE.fullmatch, cells))


def doubt_list_of_nodes(ends: Ends) -> None:
    """Rows above the header that list the vertices are no title: some may have no edge."""
    listed = {row[0]: line for line, row in list(ends.table.above.items())[1:-1]}
    unused = listed.keys() - ends.names.keys()
    if 0 < len(unused) < len(listed):
        cause = "a list of vertices stands above the edges; move those with no edge below them"
        raise InputError(cause, line=min(map(listed.__getitem__, unused)))


def _suspect_rows(ends: Ends) -> Iterator[_Row]:
    """The first and the last, and those with a blank, a mark or a name of another kind."""
    firsts, seconds, odd = ends.firsts, ends.seconds, _odd_names(ends)
    suspects = odd | {n for n in ends.non_words if n[0] == "-" or _MARKS.fullmatch(n)}
    pairs = enumerate(zip(firsts, seconds, strict=True)) if suspects or "" in seconds else ()
    places = [at for at, (u, v) in pairs if u in suspects or v in suspects or not v]
    if 2 * sum(firsts[at] in odd or seconds[at] in odd for at in places) > len(firsts) + 1:
        odd = set()
    kept = {0, len(firsts) - 1, *places[:SAMPLE]} - ({0} if ends.options.header is False else set())
    named = {at: (firsts[at], seconds[at]) for at in sorted(kept)}
    wanted = {name for pair in named.values() for name in pair if name in ends.names}
    uses, copies = Counter(filter(wanted.__contains__, firsts + seconds)), Counter(named.values())
    for at, pair in named.items():
        if names := wanted.intersection(pair):
            first, second = (name if name in names else "" for name in pair)
            alone = {name for name in names if uses[name] == copies[pair] * pair.count(name)}
            yield _Row(at, first, second, names, odd & names, alone)


def _odd_names(ends: Ends) -> set[str]:
    """Where most names are numbers, numbered words or letters, the few that are not."""
    sample = islice(ends.names, 0, None, len(ends.names) // SAMPLE + 1)
    kinds = Counter(kind for kind in map(kind_of, sample) if kind != "word")
    usual, count = kinds.most_common(1)[0] if kinds else ("", 0)
    form = r"[^\W\d]" if usual == "letter" else r"\d+".join(map(re.escape, usual.split("0")))
    unusual = filterfalse(is_number, filterfalse(re.compile(form).fullmatch, ends.non_digits))
    odd = set(islice(unusual, SAMPLE + 1))
    return odd if count > 1 and len(odd) <= SAMPLE else set()
