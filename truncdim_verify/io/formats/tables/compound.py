"""Names that hold a comma without quotes, as networkx writes the vertices of a grid: `(0, 1)`."""

import re

from ..source import COMMENT_STARTS, Source
from .cells import SPACE, Table

_GROUP = r"[(\[{](?:[^()\[\]{}]++|[(\[{](?:[^()\[\]{}]++|\([^()]*+\))*+[)\]}])*+[)\]}]"
_CELL = rf"(?:{_GROUP}|[^\s,;|()\[\]{{}}\"])++"
_BRACKETED_ROW = re.compile(
    rf"(?P<first>{_CELL})(?:(?P<gap>[ ]*[,;|\t]\s*|[ ]+)(?P<second>{_CELL})"
    r"(?:(?P=gap)(?P<data>[-+.\deE]+|\{(?:'.*)?\}))?)?"
)
_COORDINATES = r"-?\d+(?:,-?\d+)+"
_COORDINATE_ROW = re.compile(
    rf"(?P<first>{_COORDINATES})(?:(?P<gap>[ ]+)(?P<second>{_COORDINATES})"
    r"(?:[ ]+(?P<data>[-+.\deE]+|\{(?:'.*)?\}))?)?"
)


def has_bracketed_names(source: Source) -> bool:
    """Do the lines have two names each, some of them in brackets?"""
    rows = _opening_rows(source, _BRACKETED_ROW)
    # `(A,B) root` is Newick that lacks its end.
    if len(rows) == 1 and not rows[0]["data"] and not re.search(_GROUP, rows[0]["second"] or ""):
        return False
    return any(re.search(_GROUP, name) for row in rows for name in _names(row))


def split_compound(source: Source) -> Table | None:
    """The table, if splitting at each comma or space would tear its names apart."""
    for pattern in _COORDINATE_ROW, _BRACKETED_ROW:
        rows = _opening_rows(source, pattern)
        gaps = {row["gap"].strip(" ") for row in rows if row["gap"]}
        if gaps in ({""}, {","}) and any("," in name for row in rows for name in _names(row)):
            return _split(source, pattern, gaps.pop() or SPACE)
    return None


def _opening_rows(source: Source, pattern: re.Pattern[str]) -> list[re.Match[str]]:
    rows = list(filter(None, map(pattern.fullmatch, source.opening)))
    return rows if len(rows) == len(source.opening) and any(row["gap"] for row in rows) else []


def _names(row: re.Match[str]) -> list[str]:
    return list(filter(None, row.group("first", "second")))


def _split(source: Source, pattern: re.Pattern[str], delimiter: str) -> Table | None:
    table = Table([], [], delimiter, source.text.endswith("\n"))
    for number, line in source.lines():
        if line.startswith(COMMENT_STARTS):
            table.comments[number] = line
        elif row := pattern.fullmatch(line):
            table.rows.append(_names(row))
            table.lines.append(number)
            table.had_attributes |= row["data"] not in (None, "{}")
        else:
            return None
    return table
