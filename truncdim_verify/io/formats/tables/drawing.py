"""Take off what is drawn around a table: Markdown's bars and rules, boxes, and line-end marks."""

import re
from dataclasses import replace
from typing import NamedTuple

from ....errors import InputError
from ..source import COMMENT_STARTS, Source
from .cells import split_compound, split_table
from .table import SPACE, Table

_RULE = re.compile(r"(?=.*(?:[-=─═].*[-=─═].*[-=─═]|-:?\s*\||\|\s*:?-))[-=+|: \t─-╿]++")
_BARS = str.maketrans("│┃║", "|||")
_EMPHASIS = re.compile(r"(\*\*|`)(.+)\1")
_R_COLUMN = re.compile(r"\[,(\d+)\]")
_R_ROW = re.compile(r"\[(\d+),\]")
_LINE_END = {
    ";": re.compile(r"[^;]*[,\t][^;]*;?|(?:\S*\d\S*|\w)(?: +[^\s;]+)+ *;?"),
    ",": re.compile(r"\d+(?: +[\d.]+)+,?"),
}


class _Drawn(NamedTuple):
    """The text inside the drawing, whose lines keep their numbers, and what the drawing shows."""

    text: str
    has_header: bool = False
    delimiter: str | None = None
    remark: str = ""


def split_drawn(source: Source, delimiter: str | None, has_columns: bool) -> Table:
    """With no rule, a bar at the start of a line makes a column that the user may have counted."""
    if source.is_sheet or delimiter not in (None, SPACE, "|", ","):
        return split_table(source, delimiter)
    opening = source.opening
    is_barred = not has_columns and {line[0] + line[-1] for line in opening} == {"||"}
    drawn = _Drawn(source.text)
    if is_barred or any(map(_RULE.fullmatch, opening)):
        lines = {n: line.translate(_BARS) for n, line in source.content()}
        rules = [n for n, line in lines.items() if _RULE.fullmatch(line)]
        has_bars = any("|" in line for line in lines.values())
        drawn = (_without_bars if has_bars else _without_rules)(source, lines, rules)
    elif len(opening) > 1 and _R_COLUMN.match(opening[0]):
        # R prints `[,1]` and `[1,]` where a matrix has no names. They become V1 and 1.
        drawn = _Drawn(_R_COLUMN.sub(r"V\1", _R_ROW.sub(r"\1", source.text)))
    elif len(opening) > 1 and _R_ROW.match(opening[1]):
        drawn = _Drawn(_R_ROW.sub("", source.text), has_header=not _R_ROW.match(opening[0]))
    elif mark := next((mark for mark in _LINE_END if _ends_lines(mark, opening)), None):
        drawn = _Drawn(re.sub(rf"(?m){mark}[ \t]*$", "", source.text))
    plain = source if drawn.text == source.text else replace(source, text=drawn.text)
    table = split_compound(plain)
    if table is None or delimiter not in (None, table.delimiter):
        table = split_table(plain, delimiter or drawn.delimiter)
    table.was_drawn, table.has_ruled_header = plain is not source, drawn.has_header
    table.remarks += filter(None, [drawn.remark])
    return table


def _ends_lines(mark: str, lines: list[str]) -> bool:
    ended = sum(line.endswith(mark) and line.count(mark) == 1 for line in lines)
    rows = lines if ended == len(lines) else lines[1:]
    return 2 * ended >= len(lines) > 0 and all(map(_LINE_END[mark].fullmatch, rows))


def _without_bars(source: Source, lines: dict[int, str], rules: list[int]) -> _Drawn:
    ruled = set(rules)
    rows = {n: line for n, line in lines.items() if "|" in line and n not in ruled}
    if not rows:
        return _Drawn(source.text)
    first, last = min(rows), max(rows)
    inner = [number for number in rules if first < number < last]
    # A rule may stand below the first row, or below every row.
    allowed = ruled if len(inner) == len(rows) - 1 else ruled & {first + 1}
    if breaks := set(range(first, last)).difference(rows, allowed):
        raise InputError("the table breaks off here; keep one table in the file", line=min(breaks))
    # Where every row has a rule below it, only a rule of another kind marks a header.
    has_header = len(inner) == 1 or (len(inner) > 1 and lines[inner[0]] != lines[inner[1]])
    prose = [number for number in lines if number not in rows and number not in ruled]
    remark = f"line {prose[0]} is outside the table, and is not read" if prose else ""
    is_closed = any(line.startswith("|") for line in rows.values())
    cells = {number: _cells(line, is_closed) for number, line in rows.items()}
    has_header &= bool(cells[first].strip("|"))
    return _Drawn(_with_lines(source, cells), has_header, "|", remark)


def _cells(line: str, is_closed: bool) -> str:
    line = line.removeprefix("|").removesuffix("|") if is_closed else line
    cells = (cell.strip().replace("\\_", "_") for cell in line.split("|"))
    plain = (match[2] if (match := _EMPHASIS.fullmatch(cell)) else cell for cell in cells)
    return "|".join(f'"{cell}"' if cell.startswith(("#", "%")) else cell for cell in plain)


def _without_rules(source: Source, lines: dict[int, str], rules: list[int]) -> _Drawn:
    """Rules above and below, and one under the header. Any other is left, to be doubted."""
    ruled = set(rules)
    rows = {number: line for number, line in lines.items() if number not in ruled}
    numbers = list(rows)
    inner = [number for number in rules if numbers and numbers[0] < number < numbers[-1]]
    if not rows or (inner and inner[-1] > numbers[1]):
        return _Drawn(source.text)
    widths = {len(re.split(r"[\s,;]+", rows[number])) for number in numbers[:2]}
    if not inner or len(widths) == 1 or " " in lines[inner[0]]:
        return _Drawn(_with_lines(source, rows), has_header=bool(inner))
    del rows[numbers[0]]
    return _Drawn(_with_lines(source, rows), remark=f"line {numbers[0]} is read as a title")


def _with_lines(source: Source, lines: dict[int, str]) -> str:
    """Comments stay, since they may declare counts."""
    kept = {n: line for n, line in source.lines() if line.startswith(COMMENT_STARTS)} | lines
    return "".join(f"{kept.get(n + 1, '')}\n" for n in range(max(kept)))
