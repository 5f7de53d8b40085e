"""Rows of cells, and what the phases have found out about them. The user's options stay apart."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import filterfalse

from ....errors import InputError
from ..headings import PARENT, plain
from ..source import ReadOptions, Source

SPACE = " "
TOP_ROWS = 12
"""How far down a title and a header may reach."""
SAMPLE = 200
"""How many rows or names show what is usual."""


@dataclass
class Table:
    """Row i stands on line `lines[i]`. Blank rows and comments are gone, and cells are stripped."""

    source: Source
    delimiter: str
    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    comments: dict[int, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    had_attributes: bool = False
    was_drawn: bool = False
    """Rules or marks were taken off, so the rows cannot be read as they stand."""
    has_ruled_header: bool = False
    header: list[str] = field(default_factory=list)
    above: dict[int, list[str]] = field(default_factory=dict)
    """The rows that were taken off the top, by their lines."""
    columns: tuple[int, ...] = (0, 1)
    """Those that hold names."""

    def drop_first(self, count: int) -> None:
        self.above.update(zip(self.lines[:count], self.rows[:count], strict=True))
        del self.rows[:count], self.lines[:count]

    def take_header(self, index: int | None) -> None:
        if index is not None:
            self.header = self.rows[index]
            self.drop_first(index + 1)

    def column(self, at: int) -> list[str]:
        return [row[at] if at < len(row) else "" for row in self.rows]

    def names(self, row: list[str]) -> list[str]:
        return [row[at] for at in self.columns if at < len(row) and row[at]]

    def text(self, index: int) -> str:
        return self.delimiter.join(filled(self.rows[index]))[:40]

    def remark(self, index: int, text: str) -> None:
        self.remarks.append(f"line {self.lines[index]} {text}")

    def error(self, index: int, cause: str) -> InputError:
        return InputError(cause, line=self.lines[index])


def filled(row: Iterable[str]) -> list[str]:
    return [cell for cell in row if cell]


def has_row_numbers(rows: list[list[str]]) -> bool:
    """Does the first column count the rows, from 0 or from 1?"""
    first = int(bool(rows) and rows[0][0] == "1")
    return bool(rows) and all(row[0] == str(number) for number, row in enumerate(rows, first))


class Ends:
    """Row i joins `firsts[i]` and `seconds[i]`, or `edges[i]` in numbers. No vertex is -1."""

    def __init__(self, table: Table, options: ReadOptions, weighted: bool, two_mode: bool) -> None:
        self.table, self.options, self.weighted = table, options, weighted
        self.firsts, self.seconds = map(table.column, table.columns)
        if two_mode:
            self.firsts = [name and f"L{name}" for name in self.firsts]
            self.seconds = [name and f"R{name}" for name in self.seconds]
        blanks = {"", (options.null or "").strip()}
        self.names = names = dict.fromkeys(blanks, -1)
        number, offset = names.setdefault, len(blanks)
        self.edges = [
            (number(first, len(names) - offset), number(second, len(names) - offset))
            for first, second in zip(self.firsts, self.seconds, strict=True)
        ]
        for blank in blanks:
            del names[blank]
        # Most doubts concern these names alone, and most large files have none.
        self.non_digits = list(filterfalse(str.isdigit, names))
        self.non_words = list(filterfalse(str.isalnum, self.non_digits))
        self.headings = [plain("".join(table.header[at : at + 1])) for at in table.columns]
        is_said = options.format == "parents" or options.null
        self.is_parent_table = bool(is_said or PARENT.fullmatch(self.headings[1]))

    def line_of(self, name: str) -> int:
        rows = zip(self.firsts, self.seconds, self.table.lines, strict=True)
        return next(line for first, second, line in rows if name in (first, second))

    def doubt(self, line: int, cause: str) -> InputError:
        """A refusal that says how to overrule it, where that reads the table rightly."""
        way_out = ", or to read the rows as they stand, use --format edgelist"
        return InputError(cause + way_out * (not self.table.was_drawn), line=line)
