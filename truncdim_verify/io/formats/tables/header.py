"""The title and the header: rows at the top that have not the shape or the kinds of the rest."""

import re
from collections.abc import Callable, Sequence
from itertools import islice, takewhile

from ....errors import InputError
from ..headings import is_default_header, named_ends, plain
from ..names import is_number, kind_of
from ..sizes import Counts
from ..source import Wanted
from .counts import SETTLE_HEADER
from .table import SAMPLE, SPACE, TOP_ROWS, Table, filled, has_row_numbers

NamedColumns = Callable[[list[str]], Sequence[tuple[int, ...]]]


def settle_header(table: Table, said: bool | None, counts: Counts | None) -> bool | None:
    """Is there a header, by the user's word or by a sure sign? None leaves it to `find_header`."""
    first, rest = table.rows[0], table.rows[1:4]
    if table.above or (counts and counts.is_konect):
        # Where there was a row of counts, the user's word was about that.
        return (said and not table.above) or (None if named_ends(first) else False)
    if said is False:
        return False
    # A printed data frame has nothing above its row numbers.
    is_short = table.delimiter == SPACE and {len(row) for row in rest} == {len(first) + 1}
    if is_short and is_default_header(first) and has_row_numbers(table.rows[1:]):
        first.insert(0, "")
    _drop_repeats(table, bool(said or table.has_ruled_header))
    if said or (not first[0] and is_default_header(first[1:])):
        return True
    if table.has_ruled_header:
        # Markdown needs a header, so some tables have their first edge in its place.
        are_names = all(first) and not is_default_header(first)
        if are_names and (_recurs(table, 0, (0, 1)) or all(map(is_number, first))):
            raise _header_or_row(table, 0, "its names look like the vertices'")
        return True
    # pandas writes `0,1` above columns that have no name. Above numbers, it may be an edge.
    if rest and first[0] == "0" and is_default_header(first):
        if not any(is_number(cell) for row in table.rows[1:] for cell in row[:2]):
            table.remark(0, "is read as a header; if not, use --no-header")
            return True
        if table.delimiter == ",":
            table.remark(0, "is read as an edge; if not, use --header")
    return None


def _drop_repeats(table: Table, has_header: bool) -> None:
    """Files joined end to end, and printed pages, have their header again further down."""
    rows = table.rows
    header = next(filter(named_ends, rows[:TOP_ROWS]), rows[0])
    is_text = not any(map(is_number, header))
    if not (is_text or is_default_header(header)) or len(filled(header)) < 2:
        return
    repeats = {at for at, row in enumerate(rows) if row == header} - {rows.index(header)}
    others = (row if is_text else row[:2] for row in rows if row != header)
    names = {cell for row in others for cell in row} - {""} if repeats else set()
    kinds = set(map(kind_of, filled(header)))
    is_unlike = kinds.isdisjoint(map(kind_of, islice(names, SAMPLE)))
    is_header = has_header or is_unlike or (named_ends(header) and "word" in kinds)
    if is_header and names and names.isdisjoint(header):
        table.remark(min(repeats), "repeats the header")
        table.rows = [row for at, row in enumerate(rows) if at not in repeats]
        table.lines = [line for at, line in enumerate(table.lines) if at not in repeats]


def find_header(
    table: Table, has_header: bool | None, wanted: Wanted = None, named: NamedColumns = named_ends
) -> int | None:
    """Its index, once any title is off. `named` gives the columns that a row names as a header."""
    given = [str(column).strip() for column in wanted or ()]
    if not all(re.fullmatch("[0-9]{1,6}", column) for column in given):
        return _find_wanted(table, given)
    table.columns = tuple(int(column) - 1 for column in given) or table.columns
    if min(table.columns) < 0 or table.columns[0] == table.columns[1]:
        raise InputError("--columns takes two different columns, counted from 1")
    if has_header is False:
        return None
    if (index := _find_by_names(table, bool(has_header), named)) is not None:
        return index
    _drop_title(table, bool(has_header))
    has_header = has_header or _is_header_by_kinds(table)
    if not (has_header and given):
        _refuse_text_above_numbers(table, int(has_header))
    return 0 if has_header else None


def _find_wanted(table: Table, wanted: list[str]) -> int:
    top = table.rows[:TOP_ROWS]
    for index, row in enumerate(top):
        firsts, seconds = (
            [at for at, cell in enumerate(row) if cell == name]
            or [at for at, cell in enumerate(row) if cell.casefold() == name.casefold()]
            or ([int(name) - 1] if re.fullmatch("[1-9][0-9]{0,5}", name) else [])
            for name in wanted
        )
        if firsts and seconds:
            if len({*firsts, *seconds}) != 2 or firsts == seconds:
                cause = "these names do not pick two columns; give positions, as in --columns 1,2"
                raise table.error(index, cause)
            table.columns = firsts[0], seconds[0]
            return index
    widest = max(top, key=len)
    cause = f"no header has the columns {wanted[0]!r} and {wanted[1]!r}"
    raise table.error(top.index(widest), f"{cause}; this row has {', '.join(filled(widest)[:30])}")


def _find_by_names(table: Table, is_sure: bool, named: NamedColumns) -> int | None:
    """The first row with names such as `source,target`, unless it is one of the edges."""
    index = next((at for at, row in enumerate(table.rows[:TOP_ROWS]) if named(row)), None)
    if index is None:
        return None
    row = table.rows[index]
    columns = named(row)[0]
    # The rows above it that are wide enough to be data.
    rivals = [at for at in range(index) if len(filled(table.rows[at])) >= len(filled(row))]
    if _is_text_above_numbers(table, index, columns[0]):
        if not is_sure and any(all(map(is_number, filled(r))) for r in table.rows[:index]):
            raise _header_or_row(table, index, "there are rows of numbers above it")
    elif any(_recurs(table, at, columns) for at in (rivals if is_sure else range(index))):
        return None
    # Names such as u and v, or source and sink, are as likely to be vertices.
    recurs = _recurs(table, index, columns)
    is_alike = not is_sure and _is_alike(table, index, columns)
    # A pair may be an edge below a title, or the only edge. Three such names are no accident.
    may_be_edge = len(columns) == 2 and (index == len(table.rows) - 1 or (is_alike and index))
    is_from_to = list(map(plain, row[:2])) == ["from", "to"]
    is_among_rows = not is_from_to and any(len(table.rows[at]) == len(row) for at in rivals)
    if (is_alike or is_among_rows) and (recurs or may_be_edge):
        return None
    if recurs and not is_sure and is_from_to:
        table.remark(index, "is read as a header; if it is an edge, use --no-header")
    elif is_alike or (recurs and not is_sure):
        reason = "occur as vertices too" if recurs else "look like the others"
        raise _header_or_row(table, index, f"its names {reason}")
    for at in rivals:
        table.remark(at, "is read as a title")
    return index


def _drop_title(table: Table, has_header: bool) -> None:
    """A title is text with too few cells or too many, whose words are not used below."""
    rows = table.rows
    width = max(len(filled(row)) for row in rows[-3:])
    for _ in range(min(TOP_ROWS, len(rows) - 1) if width > 1 else 0):
        cells, is_above_numbers = filled(rows[0]), _is_text_above_numbers(table, 0, 0)
        fits = len(table.columns) <= len(cells) <= max(width, len(rows[-1]), 3 - is_above_numbers)
        if fits or all(map(is_number, cells)) or _recurs(table, 0, table.columns):
            return
        is_prose = len(cells) > len(table.columns) or " " in cells[0]
        is_above_header = has_header or _is_text_above_numbers(table, 1, table.columns[0])
        if not (is_prose or is_above_header or is_above_numbers):
            return
        table.remark(0, "is read as a title")
        table.drop_first(1)


def _is_header_by_kinds(table: Table) -> bool:
    """Is the first row a header whose names we do not know?"""
    first, names = table.rows[0], table.names(table.rows[0])
    # pandas and R leave the name of their column of row numbers empty.
    if len(first) > 2 and not first[0] and len(table.rows) > 2 and has_row_numbers(table.rows[1:4]):
        return True
    are_words = len(names) > 1 and not any(map(is_number, names))
    if not are_words or len(table.rows) == 1 or _recurs(table, 0, table.columns):
        return False
    if any(_is_text_above_numbers(table, 0, at) for at in range(min(len(first), SAMPLE))):
        table.remark(0, "is read as a header")
        return True
    # Plain edge lists seldom have a header, unless something sets its names apart.
    is_plain = table.delimiter == SPACE and not _is_alike(table, 1, table.columns)
    if not (is_plain or _is_alike(table, 0, table.columns)):
        raise _header_or_row(table, 0, "its names occur nowhere else")
    table.remark(0, "is read as data; if not, use --header")
    return False


def _refuse_text_above_numbers(table: Table, first: int) -> None:
    """A line such as `Table 1` has the shape of a row, but is the only one of its kind."""

    def words(row: list[str]) -> list[str]:
        return [name for name in table.names(row) if not is_number(name)]

    opening = list(takewhile(bool, map(words, table.rows[first : first + TOP_ROWS])))
    # Below a header, only another header is in doubt.
    if not opening or len(opening[0]) <= first or sum(opening[0][0] in w for w in opening) > 1:
        return
    rest = table.rows[first + len(opening) :]
    if len(rest) > 1 and not any(map(words, rest)):
        cause = f"{opening[0][0]!r} stands above rows of numbers, so this may be a title or data"
        raise table.error(first, f"{cause}; start the line with #, or use --no-header")


def _recurs(table: Table, index: int, columns: tuple[int, ...]) -> bool:
    """Does a name in these columns of a row occur in them again further down?"""
    names = {table.rows[index][at] for at in columns if at < len(table.rows[index])} - {""}
    below = islice(table.rows, index + 1, None)
    return any(row[at] in names for row in below for at in columns if at < len(row))


def _is_alike(table: Table, index: int, columns: tuple[int, ...]) -> bool:
    """Are this row's names single letters, or numbered names, like others in the table?"""
    rows = table.rows[: index + SAMPLE]
    kinds = [{kind_of(row[at]) for at in columns if at < len(row)} for row in rows]
    own = kinds.pop(index)
    return "word" not in own and own <= (set().union(*kinds) or {"letter"})


def _is_text_above_numbers(table: Table, index: int, column: int) -> bool:
    cells = (row[column] if column < len(row) else "" for row in islice(table.rows, index, None))
    text, below = next(cells), filter(None, cells)
    is_text = bool(text) and not is_number(text)
    return is_text and is_number(next(below, "")) and all(map(is_number, below))


def _header_or_row(table: Table, index: int, reason: str) -> InputError:
    return table.error(index, f"this may be a header or data, since {reason}; {SETTLE_HEADER}")
