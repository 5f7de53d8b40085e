"""Take off what is drawn around a table: Markdown's bars and rules, boxes, and line-end marks."""

import re
from dataclasses import dataclass, replace

from ....errors import InputError
from ..source import COMMENT_STARTS, Source

_RULE = re.compile(r"(?=.*(?:[-=─═].*[-=─═].*[-=─═]|-:?\s*\||\|\s*:?-))[-=+|: \t─-╿]++")
_BARS = str.maketrans("│┃║", "|||")
_EMPHASIS = re.compile(r"(\*\*|`)(.+)\1")
_R_COLUMN = re.compile(r"\[,(\d+)\]")
_R_ROW = re.compile(r"\[(\d+),\]")
_LINE_END = {
    ";": re.compile(r"[^;]*[,\t][^;]*;?|(?:\S*\d\S*|\w)(?: +[^\s;]+)+ *;?"),
    ",": re.compile(r"\d+(?: +[\d.]+)+,?"),
}


@dataclass(frozen=True)
class Unframed:
    """The lines keep their numbers."""

    source: Source
    header_line: int | None = None
    delimiter: str | None = None
    remarks: tuple[str, ...] = ()


def unframe(source: Source, has_columns: bool) -> Unframed:
    """With no rule, a bar at the start of a line makes a column that the user may have counted."""
    is_barred = not has_columns and {line[0] + line[-1] for line in source.opening} == {"||"}
    if (is_barred or any(map(_RULE.fullmatch, source.opening))) and not source.is_sheet:
        lines = {n: line.translate(_BARS) for n, line in source.lines()}
        lines = {n: line for n, line in lines.items() if not line.startswith(COMMENT_STARTS)}
        rules = [n for n, line in lines.items() if _RULE.fullmatch(line)]
        has_bars = any("|" in line for line in lines.values())
        return (_without_bars if has_bars else _without_rules)(source, lines, rules)
    opening = source.opening
    if len(opening) > 1 and (_R_COLUMN.match(opening[0]) or _R_ROW.match(opening[1])):
        return _without_r_labels(source)
    for mark, row in _LINE_END.items():
        ended = sum(line.endswith(mark) and line.count(mark) == 1 for line in opening)
        rows = opening if ended == len(opening) else opening[1:]
        if 2 * ended >= len(opening) > 0 and all(map(row.fullmatch, rows)):
            return Unframed(replace(source, text=re.sub(rf"(?m){mark}[ \t]*$", "", source.text)))
    return Unframed(source)


def _without_r_labels(source: Source) -> Unframed:
    """R prints `[,1]` and `[1,]` where a matrix has no names. They become V1 and 1."""
    if _R_COLUMN.match(source.opening[0]):
        return Unframed(replace(source, text=_R_COLUMN.sub(r"V\1", _R_ROW.sub(r"\1", source.text))))
    first = next(number for number, line in source.lines() if line == source.opening[0])
    header_line = None if _R_ROW.match(source.opening[0]) else first
    return Unframed(replace(source, text=_R_ROW.sub("", source.text)), header_line)


def _without_bars(source: Source, lines: dict[int, str], rules: list[int]) -> Unframed:
    ruled = set(rules)
    rows = {n: line for n, line in lines.items() if "|" in line and n not in ruled}
    if not rows:
        return Unframed(source)
    first, last = min(rows), max(rows)
    for number in range(first, last):
        if number not in rows and number not in ruled:
            cause = "the table breaks off here, and goes on below; keep one table in the file"
            raise InputError(cause, line=number)
    inner = [number for number in rules if first < number < last]
    between_all = len(inner) == len(rows) - 1
    if not between_all and (stray := [number for number in inner if number != first + 1]):
        raise InputError("a rule parts the rows here; keep one table in the file", line=stray[0])
    # Where every row has a rule below it, only a rule of another kind marks a header.
    has_header = len(inner) == 1 or (len(inner) > 1 and lines[inner[0]] != lines[inner[1]])
    prose = [number for number in lines if number not in rows and number not in ruled]
    remarks = (f"line {prose[0]} is outside the table, and is not read",) if prose else ()
    is_closed = any(line.startswith("|") for line in rows.values())
    cells = {number: _cells(line, is_closed) for number, line in rows.items()}
    header_line = first if has_header and cells[first].strip("|") else None
    return Unframed(_with_lines(source, cells), header_line, "|", remarks)


def _cells(line: str, is_closed: bool) -> str:
    line = line.removeprefix("|").removesuffix("|") if is_closed else line
    cells = (cell.strip().replace("\\_", "_") for cell in line.split("|"))
    plain = (match[2] if (match := _EMPHASIS.fullmatch(cell)) else cell for cell in cells)
    return "|".join(f'"{cell}"' if cell.startswith(("#", "%")) else cell for cell in plain)


def _without_rules(source: Source, lines: dict[int, str], rules: list[int]) -> Unframed:
    """Rules above and below, and one under the header. Any other is left, to be doubted."""
    ruled = set(rules)
    rows = {number: line for number, line in lines.items() if number not in ruled}
    numbers = list(rows)
    inner = [number for number in rules if numbers and numbers[0] < number < numbers[-1]]
    if not rows or (inner and inner[-1] > numbers[1]):
        return Unframed(source)
    if not inner:
        return Unframed(_with_lines(source, rows))
    heading, below = (re.split(r"[\s,;]+", rows[number]) for number in numbers[:2])
    if len(heading) == len(below) or " " in lines[inner[0]]:
        return Unframed(_with_lines(source, rows), numbers[0])
    del rows[numbers[0]]
    return Unframed(_with_lines(source, rows), remarks=(f"line {numbers[0]} is read as a title",))


def _with_lines(source: Source, lines: dict[int, str]) -> Source:
    """Comments stay, since they may declare counts."""
    kept = {n: line for n, line in source.lines() if line.startswith(COMMENT_STARTS)} | lines
    return replace(source, text="".join(f"{kept.get(n + 1, '')}\n" for n in range(max(kept))))
