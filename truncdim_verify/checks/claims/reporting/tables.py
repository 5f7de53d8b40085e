"""A number for each case: as cells for the terminal or LaTeX, as CSV, and as a plot."""

import csv
import io
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction

from ....errors import InputError
from ..cases.listing import Stored, is_graph, restored
from .report import Record
from .text import number_texts

Cells = list[list[str]]

MOST_LISTED_GRAPHS = 50
MOST_COLUMNS = 16
MOST_PLOTTED_DIGITS = 300
_LATEX = {"\\": r"\textbackslash{}", "^": r"\^{}", "~": r"\~{}", "|": r"\textbar{}"}
_LATEX |= {sign: f"{{{sign}}}" for sign in "[]`"}


@dataclass
class ValueTable:
    expression: str = ""
    columns: Sequence[str] = ()
    """The parts of a tuple. Its values are kept as one text, with commas between."""
    names: Sequence[str] = ()
    rows: list[tuple[tuple[Stored, ...], str]] = field(default_factory=list)
    counts: Counter[tuple[tuple[Stored, ...], str]] = field(default_factory=Counter)
    """The rows again, with each graph replaced by its order."""
    has_graphs: bool = False
    keeps_all: bool = False
    """Or else only as many rows of graphs are kept as would be shown."""

    def add(self, record: Record) -> None:
        self.names, case = list(record["where"]), tuple(record["where"].values())
        self.has_graphs |= any(map(is_graph, case))
        if self.keeps_all or not self.has_graphs or len(self.rows) <= MOST_LISTED_GRAPHS:
            self.rows.append((case, ", ".join(number_texts(record))))
        orders = tuple(restored(x).order if is_graph(x) else x for x in case)
        self.counts[orders, ", ".join(number_texts(record))] += record.get("count", 1)

    def cells(self) -> Cells:
        """Many graphs are counted by value. A second parameter with few values runs across."""
        if self.has_graphs and len(self.rows) > MOST_LISTED_GRAPHS:
            values = sorted({value for _, value in self.counts}, key=lambda v: (len(v), v))
            counts = {(case, value): str(count) for (case, value), count in self.counts.items()}
            return _across(self._axes(), self.expression, values, counts, missing="0")
        lasts = list(dict.fromkeys(str(case[-1]) for case, _ in self.rows if case))
        if len(self.names) > 1 and not self.columns and len(lasts) <= MOST_COLUMNS:
            found = {(case[:-1], str(case[-1])): value for case, value in self.rows}
            return _across(self.names[:-1], self.names[-1], lasts, found, missing="")
        return self._long()

    def _long(self) -> Cells:
        rows = ([*map(str, case), *self._cells_of(value)] for case, value in self.rows)
        return [[*self.names, *(self.columns or [self.expression])], *rows]

    def _cells_of(self, value: str) -> list[str]:
        return value.split(", ") if value != "?" else [value] * (len(self.columns) or 1)

    def csv_text(self) -> str:
        """No cell looks like a formula to a spreadsheet, and each still means what it did."""
        text = io.StringIO()
        heading, *rows = self._long()
        heading = [f"({cell})" if cell.startswith(("+", "-")) else cell for cell in heading]
        writer = csv.writer(text, lineterminator="\n")
        writer.writerows([heading, *(map(_inert, row) for row in rows)])
        return text.getvalue()

    def latex_text(self) -> str:
        heading, *rows = (" & ".join(map(_latex, row)) + r" \\" for row in self.cells())
        columns = "r" * len(self.cells()[0])
        lines = rf"\begin{{tabular}}{{{columns}}}", heading, r"\hline", *rows, r"\end{tabular}"
        return "\n".join(lines) + "\n"

    def series(self) -> tuple[str, dict[str, list[tuple[float, float, float]]]]:
        """The name along the axis, and for each line its points, each with its two bounds."""
        lines: dict[str, list[tuple[float, float, float]]] = {}
        for case, values in self.counts:
            others = [f"{n} = {x}" for n, x in zip(self.names[1:], case[1:], strict=True)]
            for heading, value in zip(self.columns or [""], self._cells_of(values), strict=True):
                if case and not any(word in f"{case[0]} {value}" for word in ("inf", "?")):
                    value = {"True": "1", "False": "0"}.get(value, value)
                    if len(f"{case[0]}{value}") > MOST_PLOTTED_DIGITS:
                        raise InputError("these numbers are too large to plot")
                    ends = [float(Fraction(end)) for end in value.split("..")]
                    label = ", ".join(filter(None, [heading, *others]))
                    lines.setdefault(label, []).append((float(case[0]), ends[0], ends[-1]))
        return "".join(self._axes()[:1]), lines

    def _axes(self) -> list[str]:
        """The names as `counts` has them."""
        first = zip(self.names, self.rows[0][0], strict=True)
        return [f"order({name})" if is_graph(x) else name for name, x in first]


def _across(
    names: Sequence[str],
    title: str,
    columns: list[str],
    found: dict[tuple[tuple[Stored, ...], str], str],
    missing: str,
) -> Cells:
    headings = [*names, f"{title} = {columns[0]}", *columns[1:]]
    cases = dict.fromkeys(case for case, _ in found)
    rows = ([*map(str, case), *(found.get((case, x), missing) for x in columns)] for case in cases)
    return [headings, *rows]


def _inert(cell: str) -> str:
    if cell.startswith("@"):
        return f">>graph6<<{cell}"
    return f" {cell}" if cell.startswith("-") and not cell[1:].isdigit() else cell


def _latex(cell: str) -> str:
    escaped = re.sub(r"[\\^~|\[\]`&%$#_{}]", lambda m: _LATEX.get(m[0], f"\\{m[0]}"), cell)
    return re.sub(r"\binf\b", r"$\\infty$", re.sub(r"[<>]", r"$\g<0>$", escaped))
