"""Find the title and the header of a table of edges, and the two columns that hold the ends."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import takewhile

from ....errors import InputError
from ..options import ReadOptions
from .cells import SPACE, Table, filled, is_number

SEARCHED_ROWS = 12
SETTLE_HEADER = "say which with --header or --no-header"

_THING = "(?:node|vertex|bus|station|airport|city)?(?:id|name|label)?"
PARENT = f"(?:parent{_THING}|pid)"
_END_NAMES = [
    (re.compile(first), re.compile(second))
    for first, second in (
        (f"(?:source|src){_THING}", f"(?:target|tgt|dst|dest|destination|sink){_THING}"),
        (f"from{_THING}", f"to{_THING}"),
        (f"(?:origin|start){_THING}", f"(?:destination|dest|end){_THING}"),
        ("(?:node|vertex|id|name)[1a]", "(?:node|vertex|id|name)[2b]"),
        ("tail", "head"),
        ("u", "v"),
        (f"child{_THING}", PARENT),
        (f"(?=.){_THING}", PARENT),
    )
]
WEIGHT_NAME = re.compile("w|weights?|length|dist(?:ance)?|cost|value|capacity|count")


class ColumnsError(InputError):
    """The rows have more cells than an edge needs, and nothing says which to take."""


@dataclass(frozen=True)
class Layout:
    columns: tuple[int, int]
    header: list[str] | None

    @property
    def is_parent_table(self) -> bool:
        header = self.header or []
        named = [plain(header[column]) for column in self.columns if column < len(header)]
        return len(named) == 2 and bool(re.fullmatch(PARENT, named[1]))


def take_layout(
    table: Table,
    options: ReadOptions,
    choose_ends: Callable[[Table, list[str], int], tuple[int, int]] | None = None,
) -> Layout:
    """Remove the title and the header from the table, and say where the ends are."""
    wanted = [str(column).strip() for column in options.columns or ()]
    by_position = all(re.fullmatch("[0-9]{1,6}", column) for column in wanted)
    columns = (int(wanted[0]) - 1, int(wanted[1]) - 1) if wanted and by_position else (0, 1)
    if min(columns) < 0 or columns[0] == columns[1]:
        raise InputError("--columns takes two different columns, counted from 1")
    if not by_position:
        return _take_named(table, wanted)
    if options.header is False:
        return Layout(columns, None)

    index = _recognised_header(table, forced=bool(options.header))
    if index is None:
        table.drop_first(_title_rows(table, columns, forced=bool(options.header)))
        if not options.header and not _starts_with_header(table, columns):
            _refuse_text_above_numbers(table, columns, 0)
            return Layout(columns, None)
        if not wanted:
            _refuse_text_above_numbers(table, columns, 1)
        index = 0
    header, line = table.rows[index], table.lines[index]
    table.drop_first(index + 1)
    if not wanted:
        columns = choose_ends(table, header, line) if choose_ends else end_columns(header, line)
    return Layout(columns, header)


def is_default_header(cells: list[str]) -> bool:
    """What pandas and R call columns that have no name."""
    forms = ("{}", 0), ("{}.0", 0), ("V{}", 1), ("X{}", 1)
    return len(cells) > 1 and any(
        cells == [form.format(first + at) for at in range(len(cells))] for form, first in forms
    )


def require_header(table: Table) -> None:
    """Markdown needs a header, so some tables have their first edge in its place."""
    first = filled(table.rows[0])
    are_names = not is_default_header(first) and len(first) == len(table.rows[0])
    if are_names and (_occurs_below(table, 0, (0, 1)) or all(map(is_number, first))):
        raise _header_or_row(table, 0, "its names look like the vertices'")


def drop_heading(table: Table, usual_names: tuple[str, ...], header: bool | None) -> bool:
    """Remove the title and the header from a table of other things. True if it had a header.

    If the header has the usual names, only their columns are kept, in that order.
    """
    columns = tuple(range(len(usual_names)))
    if header is False:
        return False
    for index, row in enumerate(table.rows[:SEARCHED_ROWS]):
        names = list(map(plain, row))
        is_usual = all(names.count(name) == 1 for name in usual_names)
        if is_usual and not any(_occurs_below(table, at, columns) for at in range(index + 1)):
            if header is None and _resembles_the_rest(table, index, columns):
                raise _header_or_row(table, index, "its names look like the others")
            table.drop_first(index + 1)
            _keep_columns(table, list(map(names.index, usual_names)), len(row))
            return True
    table.drop_first(_title_rows(table, columns, forced=bool(header)))
    found = header or _starts_with_header(table, columns)
    table.drop_first(found)
    _refuse_text_above_numbers(table, columns, 0)
    return found


def _keep_columns(table: Table, kept: list[int], width: int) -> None:
    if width > len(kept):
        table.remarks.append("dropped the other columns")
    for row, line in zip(table.rows, table.lines, strict=True):
        if len(row) <= max(kept) or any(row[width:]):
            raise InputError(f"expected a triple, not {len(filled(row))} values", line=line)
        row[:] = [row[at] for at in kept]


def plain(cell: str) -> str:
    return re.sub(r"[\W_]", "", cell.casefold())


def _take_named(table: Table, wanted: list[str]) -> Layout:
    for index, row in enumerate(table.rows[:SEARCHED_ROWS]):
        matches = [
            [at for at, cell in enumerate(row) if cell == name]
            or [at for at, cell in enumerate(row) if cell.casefold() == name.casefold()]
            or ([int(name) - 1] if re.fullmatch("[1-9][0-9]{0,5}", name) else [])
            for name in wanted
        ]
        if all(matches):
            if len({*matches[0], *matches[1]}) != 2 or matches[0] == matches[1]:
                cause = "these names do not pick two columns; give positions, as in --columns 1,2"
                raise InputError(cause, line=table.lines[index])
            table.drop_first(index + 1)
            return Layout((matches[0][0], matches[1][0]), row)
    widest = max(range(min(SEARCHED_ROWS, len(table.rows))), key=lambda i: len(table.rows[i]))
    raise InputError(
        f"no header has the columns {wanted[0]!r} and {wanted[1]!r}; "
        f"this row has {', '.join(filled(table.rows[widest])[:30])}",
        line=table.lines[widest],
    )


def named_ends(row: list[str]) -> list[tuple[int, int]]:
    """The pairs of columns that the first fitting kind of name picks out."""
    names = [plain(cell) for cell in row[:200]]
    for first, second in _END_NAMES:
        firsts = [at for at, name in enumerate(names) if first.fullmatch(name)]
        seconds = [at for at, name in enumerate(names) if second.fullmatch(name)]
        if firsts and seconds:
            by_id = [at for at in firsts if names[at].endswith("id")]
            same_kind = by_id if len(seconds) == 1 and names[seconds[0]].endswith("id") else []
            return [(a, b) for a in same_kind or firsts for b in seconds]
    return []


def _occurs_below(table: Table, index: int, columns: tuple[int, ...]) -> bool:
    """Does a name in these columns of a row occur in them again further down?"""
    names = {table.rows[index][at] for at in columns if at < len(table.rows[index])} - {""}
    return any(
        row[at] in names for row in table.rows[index + 1 :] for at in columns if at < len(row)
    )


def _recognised_header(table: Table, forced: bool) -> int | None:
    """The row that names the ends of an edge, such as `source,target`, below a title at most."""
    for index, row in enumerate(table.rows[:SEARCHED_ROWS]):
        ends = named_ends(row)
        if not ends:
            continue
        if forced:
            return index
        if _is_text_above_numbers(table, index, ends[0][0]):
            if any(all(map(is_number, filled(above))) for above in table.rows[:index]):
                raise _header_or_row(table, index, "there are rows of numbers above it")
        elif any(_occurs_below(table, above, ends[0]) for above in range(index)):
            return None
        # Names such as u and v, or node1 and node2, are as likely to be vertices.
        if _occurs_below(table, index, ends[0]):
            if not _resembles_the_rest(table, index, ends[0]):
                raise _header_or_row(table, index, "its names occur as vertices too")
            return None
        if _resembles_the_rest(table, index, ends[0]):
            if index or len(table.rows) == 1:
                return None
            raise _header_or_row(table, index, "its names look like the vertices'")
        for above in range(index):
            if len(filled(table.rows[above])) >= len(filled(row)):
                table.remarks.append(f"line {table.lines[above]} is read as a title")
        return index
    return None


def _resembles_the_rest(table: Table, index: int, columns: tuple[int, ...]) -> bool:
    """Are this row's names single letters, or numbered names, like others in the table?"""

    def shapes(row: list[str]) -> set[str]:
        cells = (row[at] for at in columns if at < len(row))
        return {"letter" if re.fullmatch(r"[^\W\d]", c) else re.sub(r"\d+", "0", c) for c in cells}

    own = shapes(table.rows[index])
    others = table.rows[:index] + table.rows[index + 1 : index + 200]
    if not others:
        return own == {"letter"}
    numbered = all(shape == "letter" or "0" in shape for shape in own)
    return numbered and own <= set().union(*map(shapes, others))


def _is_text_above_numbers(table: Table, index: int, column: int) -> bool:
    row = table.rows[index]
    if column >= len(row) or not row[column] or is_number(row[column]):
        return False
    below = [r[column] for r in table.rows[index + 1 :] if column < len(r) and r[column]]
    return bool(below) and all(map(is_number, below))


def _refuse_text_above_numbers(table: Table, columns: tuple[int, ...], first: int) -> None:
    """A line such as `Table 1` has the shape of a row, but is the only one of its kind."""

    def words(row: list[str]) -> list[str]:
        return [row[at] for at in columns if at < len(row) and row[at] and not is_number(row[at])]

    opening = list(takewhile(bool, map(words, table.rows[first : first + SEARCHED_ROWS])))
    if not opening:
        return
    rest = table.rows[first + len(opening) :]
    is_unique = sum(opening[0][0] in row for row in opening) == 1
    if is_unique and len(rest) > 1 and not any(map(words, rest)):
        raise InputError(
            f"{opening[0][0]!r} stands above rows of numbers, so this may be a title; "
            "start the line with # if so, and otherwise use --no-header",
            line=table.lines[first],
        )


def _title_rows(table: Table, columns: tuple[int, ...], forced: bool) -> int:
    """How many rows at the top are a title: text that has not the shape of the table."""
    rows = table.rows
    width = max(len(filled(row)) for row in rows[-3:])
    count = 0
    while count < min(SEARCHED_ROWS, len(rows) - 1) and width > 1:
        cells = filled(rows[count])
        widest = max(width, len(rows[-1]), 0 if _is_text_above_numbers(table, count, 0) else 3)
        misfit = len(cells) < len(columns) or len(cells) > widest
        if not misfit or all(map(is_number, cells)) or _occurs_below(table, count, columns):
            break
        is_prose = len(cells) > len(columns) or " " in cells[0]
        next_is_header = _is_text_above_numbers(table, count + 1, columns[0])
        if not (forced or is_prose or next_is_header or _is_text_above_numbers(table, count, 0)):
            break
        table.remarks.append(f"line {table.lines[count]} is read as a title")
        count += 1
    return count


def _starts_with_header(table: Table, columns: tuple[int, ...]) -> bool:
    """Is the first row a header whose names we do not know?"""
    first = table.rows[0]
    ends = [first[at] for at in columns if at < len(first) and first[at]]
    # pandas and R leave the name of their column of row numbers empty.
    row_numbers = [row[0] for row in table.rows[1:4]]
    if len(first) > 2 and not first[0] and "".join(row_numbers) in ("01", "012", "12", "123"):
        return True
    if all(map(is_number, filled(first))):
        _refuse_counts(table)
        return False
    if len(ends) < 2 or len(table.rows) == 1 or _occurs_below(table, 0, columns):
        return False
    if not any(map(is_number, ends)) and any(
        _is_text_above_numbers(table, 0, column) for column in range(min(len(first), 200))
    ):
        table.remarks.append(f"line {table.lines[0]} is read as a header")
        return True
    if any(map(is_number, ends)):
        return False
    # Plain edge lists seldom have a header, unless something sets its names apart.
    is_plain = table.delimiter == SPACE and not _resembles_the_rest(table, 1, columns)
    if is_plain or _resembles_the_rest(table, 0, columns):
        table.remarks.append(f"line {table.lines[0]} is read as data; if not, use --header")
        return False
    raise _header_or_row(table, 0, "its names occur nowhere else")


def _refuse_counts(table: Table) -> None:
    """Some edge lists start with the number of vertices, or with that and the number of edges."""
    first, following = filled(table.rows[0]), len(table.rows) - 1
    if following < 2 or len(first) > 2 or not all(re.fullmatch("[0-9]{1,9}", c) for c in first):
        return
    if len(first) == 2 and int(first[1]) != following:
        return
    names = {cell for row in table.rows[1:] for cell in row[:2]}
    numbers = [int(name) for name in names if re.fullmatch("[0-9]{1,9}", name)]
    order = int(first[0])
    fits = len(names) <= order and max(numbers, default=0) <= order
    if fits or (len(first) == 1 and order == following and first[0] not in names):
        raise InputError(
            f"{' '.join(first)!r} may be the size of the graph or a part of it; {SETTLE_HEADER}",
            line=table.lines[0],
        )


def _header_or_row(table: Table, index: int, reason: str) -> InputError:
    cause = f"this may be a header or data, since {reason}; {SETTLE_HEADER}"
    return InputError(cause, line=table.lines[index])


def end_columns(header: list[str], line: int) -> tuple[int, int]:
    ends = named_ends(header)
    if len(ends) == 1:
        return ends[0]
    names = filled(header)
    weighted = len(names) == 3 and WEIGHT_NAME.fullmatch(plain(names[2]))
    ends_in_weight = len(names) == 2 and plain(names[1]) == "weight"
    if header[0] and (len(names) <= 2 or weighted) and not ends_in_weight:
        return 0, 1
    raise ColumnsError(
        f"the header does not say which two columns are the ends of an edge; name them with "
        f"--columns A,B from {', '.join(names[:30])}",
        line=line,
    )
