"""Names that hold a comma without quotes, as networkx writes the vertices of a grid: `(0, 1)`."""

import re
from collections.abc import Collection

from ..source import Source
from .table import SPACE, Table, filled

_GROUP = r"[(\[{](?:[^()\[\]{}]++|[(\[{](?:[^()\[\]{}]++|\([^()]*+\))*+[)\]}])*+[)\]}]"
_BRACKETED = rf"(?:{_GROUP}|[^\s,;|()\[\]{{}}\"])++"
_COORDINATES = r"-?\d+(?:,-?\d+)+"
_DATA = r"[-+.\deE]+|\{(?:'.*)?\}"
# The groups are the first name, the gap, the second name, and any data.
_COORDINATE_ROW, _BRACKETED_ROW = (
    re.compile(rf"({name})(?:({gap})({name})(?:(?:\2|[ ]+)({_DATA}))?)?")
    for name, gap in ((_COORDINATES, "[ ]+"), (_BRACKETED, r"[ ]*[,;|\t]\s*|[ ]+"))
)


def has_bracketed_names(source: Source) -> bool:
    """Do the lines have two names each, some of them in brackets?"""
    rows = _rows(source.opening, _BRACKETED_ROW)
    # `(A,B) root` is Newick that lacks its end.
    if len(rows) == 1 and not rows[0][3] and not re.search(_GROUP, rows[0][2]):
        return False
    return any(re.search(_GROUP, first + second) for first, _, second, _ in rows)


def split_compound(source: Source) -> Table | None:
    """The table, if splitting at each comma or space would tear its names apart."""
    for pattern in _COORDINATE_ROW, _BRACKETED_ROW:
        rows = _rows(source.opening, pattern)
        gaps = {gap.strip(" ") for _, gap, _, _ in rows if gap}
        is_torn = gaps in ({""}, {","}) and any("," in row[0] + row[2] for row in rows)
        if is_torn and (rows := _rows((lines := dict(source.content())).values(), pattern)):
            names = [filled([first, second]) for first, _, second, _ in rows]
            comments = {number: line for number, line in source.lines() if number not in lines}
            has_data = any(row[3] not in ("", "{}") for row in rows)
            return Table(source, gaps.pop() or SPACE, names, list(lines), comments, [], has_data)
    return None


def _rows(lines: Collection[str], pattern: re.Pattern[str]) -> list[tuple[str, ...]]:
    rows = [match.groups("") for match in map(pattern.fullmatch, lines) if match]
    return rows if len(rows) == len(lines) and any(row[1] for row in rows) else []
