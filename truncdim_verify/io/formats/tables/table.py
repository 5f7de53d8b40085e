"""Rows of cells, and what the phases have found out about them. The user's options stay apart."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ....errors import InputError
from ..source import Source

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
