"""The two columns of a table that hold the ends of its edges."""

from dataclasses import dataclass
from functools import cached_property
from itertools import filterfalse

from ....errors import InputError
from ..options import ReadOptions
from .cells import Table
from .header import Layout


@dataclass
class Ends:
    """Row i joins `firsts[i]` and `seconds[i]`, or `edges[i]` in numbers. No vertex is -1."""

    table: Table
    layout: Layout
    options: ReadOptions
    firsts: list[str]
    seconds: list[str]
    names: dict[str, int]
    edges: list[tuple[int, int]]

    @classmethod
    def of(cls, table: Table, layout: Layout, options: ReadOptions, two_mode: bool) -> "Ends":
        firsts, seconds = (
            [row[column] if column < len(row) else "" for row in table.rows]
            for column in layout.columns
        )
        if two_mode:
            firsts = [name and f"L{name}" for name in firsts]
            seconds = [name and f"R{name}" for name in seconds]
        blanks = {"", (options.null or "").strip()}
        names = dict.fromkeys(blanks, -1)
        number, offset = names.setdefault, len(blanks)
        edges = [
            (number(first, len(names) - offset), number(second, len(names) - offset))
            for first, second in zip(firsts, seconds, strict=True)
        ]
        for blank in blanks:
            del names[blank]
        return cls(table, layout, options, firsts, seconds, names, edges)

    @property
    def is_parent_table(self) -> bool:
        options = self.options
        return self.layout.is_parent_table or options.format == "parents" or bool(options.null)

    @cached_property
    def non_digits(self) -> list[str]:
        """Most doubts concern these names alone, and most large files have none."""
        return list(filterfalse(str.isdigit, self.names))

    @cached_property
    def non_words(self) -> list[str]:
        return list(filterfalse(str.isalnum, self.non_digits))

    def heading(self, side: int) -> str:
        header, column = self.layout.header or [], self.layout.columns[side]
        return header[column] if column < len(header) else ""

    def line_of(self, name: str) -> int:
        rows = zip(self.firsts, self.seconds, self.table.lines, strict=True)
        return next(line for first, second, line in rows if name in (first, second))

    def error(self, name: str, cause: str) -> InputError:
        return InputError(cause, line=self.line_of(name))

    def remark(self, text: str) -> None:
        self.table.remarks.append(text)
