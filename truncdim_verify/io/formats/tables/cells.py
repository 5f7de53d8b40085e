"""Split text into rows of cells, whatever the delimiter. What they mean is decided elsewhere.

A name may hold a comma without quotes, as networkx writes the vertices of a grid: `(0, 1)`.
"""

import csv
import re
from collections.abc import Collection
from itertools import chain, islice

from ....errors import InputError
from ..names import CELL_ERROR, is_number
from ..source import COMMENT_STARTS, Source
from .table import SAMPLE, SPACE, Table, filled

_DELIMITERS = "\t;,|"
_QUOTED = re.compile(r'"[^"]*"')
_SPACED_CELL = re.compile(r'"((?:[^"]|"")*+)"(?!\S)|(\S+)')
_TRAILING_COMMENT = re.compile(r'((?:[^"#]|"[^"]*"|(?<!\s)#|#(?=\S))*+)#')
_COMMENT_AFTER_TWO_CELLS = re.compile(r"^(\s*+[^\s,;|#]++[\s,;|]++[^\s#][^#]*)\s#\s.*")
_NETWORKX_DATA = re.compile(r"\s\{(?:'.*)?\}$")
_GROUP = r"[(\[{](?:[^()\[\]{}]++|[(\[{](?:[^()\[\]{}]++|\([^()]*+\))*+[)\]}])*+[)\]}]"
_BRACKETED = rf"(?:{_GROUP}|[^\s,;|()\[\]{{}}\"])++"
_COORDINATES = r"-?\d+(?:,-?\d+)+"
_DATA = r"[-+.\deE]+|\{(?:'.*)?\}"
# The groups are the first name, the gap, the second name, and any data.
_COORDINATE_ROW, _BRACKETED_ROW = (
    re.compile(rf"({name})(?:({gap})({name})(?:(?:\2|[ ]+)({_DATA}))?)?")
    for name, gap in ((_COORDINATES, "[ ]+"), (_BRACKETED, r"[ ]*[,;|\t]\s*|[ ]+"))
)


def split_table(source: Source, delimiter: str | None = None) -> Table:
    text = source.text
    lines = text.split("\n")
    if declared := re.fullmatch(r'"?sep=([^"])"?[,;\t ]*', lines[0], re.IGNORECASE):
        delimiter, lines[0] = delimiter or declared[1], ""
    had_attributes = "{'" in text
    if had_attributes or "{}" in text:
        lines = [_NETWORKX_DATA.sub("", line.rstrip()) for line in lines]
    comments: dict[int, str] = {}
    if any(start in text for start in COMMENT_STARTS):
        for index, line in enumerate(lines):
            if line.lstrip().startswith(COMMENT_STARTS) and not CELL_ERROR.match(line.lstrip()):
                comments[index + 1], lines[index] = line, ""
    delimiter = delimiter or ("," if source.is_sheet else _choose_delimiter(lines, source.suffix))
    table = Table(source, delimiter, comments=comments, had_attributes=had_attributes)
    if "#" in text:
        _cut_trailing_comments(lines, table)

    rows = _split(lines, delimiter, quoted='"' in text)
    _restore_names_that_look_like_comments(rows, table)
    table.lines = [number for number, row in enumerate(rows, 1) if any(row)]
    table.rows = list(filter(any, rows))
    return table


def _split(lines: list[str], delimiter: str, quoted: bool) -> list[list[str]]:
    """One row for each line. A cell that spans lines leaves empty rows after its own."""
    if delimiter == SPACE and not quoted:
        return list(map(str.split, lines))
    if delimiter == SPACE:
        return [_split_at_spaces(line, number) for number, line in enumerate(lines, 1)]
    if not quoted:
        return [list(map(str.strip, line.split(delimiter))) for line in lines]
    rows: list[list[str]] = []
    # The csv module takes no space between a closing quote and the delimiter.
    padding = re.compile(rf'"[^\S\t]+(?={re.escape(delimiter)}|$)')
    tidy = (padding.sub('"', line) + "\n" for line in lines)
    reader = csv.reader(tidy, delimiter=delimiter, skipinitialspace=True, strict=True)
    try:
        for row in reader:
            rows.append([cell.strip() for cell in row])
            rows += [[]] * (reader.line_num - len(rows))
    except csv.Error as error:
        raise InputError(f"the quotes do not match up ({error})", line=len(rows) + 1) from None
    return rows


def _split_at_spaces(line: str, number: int) -> list[str]:
    cells = _SPACED_CELL.findall(line)
    if any(bare.startswith('"') for _, bare in cells):
        raise InputError("the quotes do not match up", line=number)
    return [bare or quoted.replace('""', '"').strip() for quoted, bare in cells]


def _choose_delimiter(lines: list[str], suffix: str) -> str:
    """The first delimiter that most lines have, or else white space."""
    sample = [_QUOTED.sub("q", line) for line in islice(filter(str.strip, lines), SAMPLE)]
    if suffix != ".csv":
        sample = [_COMMENT_AFTER_TWO_CELLS.sub(r"\1", line) for line in sample]
    for delimiter in _DELIMITERS:
        having = [line for line in sample if delimiter in line.strip(" ")]
        # A line with one word, such as an isolated vertex, speaks for no delimiter.
        lacking = [line for line in sample if delimiter not in line and len(line.split()) > 1]
        is_rare = not having or (len(lacking) >= len(having) and delimiter not in sample[-1])
        if is_rare or _is_outvoted(delimiter, sample):
            continue
        if delimiter == "\t" and _tabs_are_spacing(sample):
            continue
        if delimiter == "," and suffix != ".csv" and all(map(_has_decimal_comma, having)):
            return SPACE
        return delimiter
    return SPACE


def _is_outvoted(mark: str, sample: list[str]) -> bool:
    """Is it text in a cell, since a rival cuts the lines without it as it cuts those with it?"""
    having = [line for line in sample if mark in line]
    for rival in *_DELIMITERS, SPACE:
        # Names hold spaces and bars too, so one of those makes no row.
        rows = [line for line in sample if mark not in line and line.count(rival) > (rival in "| ")]
        is_alike = {line.count(rival) for line in having} <= {row.count(rival) for row in rows}
        # A line with a space in it may be a title, so it takes a majority of those.
        tight = sum(SPACE not in row.strip() for row in rows)
        is_usual = rival != "|" and tight > len(having)
        if is_usual or (is_alike and (tight or len(rows) > len(having))):
            return True
    return False


def _tabs_are_spacing(sample: list[str]) -> bool:
    """Tabs that pad another delimiter or line up columns, or that stand in for spaces."""
    if all(re.search(r"[,;]\t|\t[,;]", line) or "\t" not in line.strip() for line in sample):
        return any(re.search(r"\S[ ,;]+\s*\S", line) for line in sample)
    words = [line.split() for line in sample]
    if any(" " in line.strip() for line in sample) and all(map(is_number, chain(*words))):
        return True
    return len(set(map(len, words))) == 1 and len({line.count("\t") for line in sample}) > 1


def _has_decimal_comma(line: str) -> bool:
    words = line.split()
    return len(words) > 2 and line.count(",") == 1 and bool(re.fullmatch(r"-?\d+,\d+", words[-1]))


def _cut_trailing_comments(lines: list[str], table: Table) -> None:
    """A `#` with space on both sides starts a comment, unless names in the file hold one."""
    cuts = {
        index: match[1]
        for index, line in enumerate(lines)
        if "#" in line and (match := _TRAILING_COMMENT.match(line))
    }
    if table.delimiter != SPACE and cuts:
        if any(table.delimiter not in kept for kept in cuts.values()):
            return
        table.remarks.append(f"line {min(cuts) + 1}: what follows ' # ' is read as a comment")
    for index, kept in cuts.items():
        lines[index] = kept


def _restore_names_that_look_like_comments(rows: list[list[str]], table: Table) -> None:
    """`#1 b` is a row if other rows have names that start that way. If not, remark on it."""
    doubtful = {n: line for n, line in table.comments.items() if re.match(r"\s*[#%]\w", line)}
    if not doubtful:
        return
    widths = set(map(len, filter(any, rows)))
    marks = {cell[0] for row in rows for cell in row[:2] if cell}
    for number, line in doubtful.items():
        [cells] = _split([line], table.delimiter, quoted=False)
        if len(cells) in widths and cells[0][:1] in marks:
            rows[number - 1] = cells
        elif len(cells) in widths and not any("as a comment;" in r for r in table.remarks):
            remark = f"line {number} is read as a comment; quote {cells[0]!r} if it is a name"
            table.remarks.append(remark)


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
