"""The two columns of a table that hold the ends of its edges."""

from itertools import filterfalse

from ....errors import InputError
from ..headings import PARENT, plain
from ..options import ReadOptions
from .table import Table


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
