"""Files of triples, for 3-dimensional matching: one a line, or a JSON list."""

import os
import re
from dataclasses import dataclass

from ...errors import InputError
from .headings import plain
from .names import is_number, near_namesakes, refuse_cell_errors, refuse_lookalikes
from .pasted.json_text import flat_lists
from .source import Source, naming_errors, read_source
from .tables.cells import split_table
from .tables.header import find_header
from .tables.table import Table, filled

NamedTriple = tuple[str, str, str]


@dataclass(frozen=True)
class LoadedTriples:
    source: str
    triples: list[NamedTriple]
    lines: list[int]
    remarks: list[str]


def load_triples(
    path: str | os.PathLike[str], header: bool | None = None, sheet: str | None = None
) -> LoadedTriples:
    source = read_source(path, sheet)
    with naming_errors(source.name):
        is_json = source.suffix == ".json" or re.match(r"\s*\[\s*[\[\]]", source.text)
        loaded = _from_json(source) if is_json else _from_table(source, header)
        if not loaded.triples:
            raise InputError("there is no triple in it", line=1)
        for side in zip(*loaded.triples, strict=True):
            lines = dict(zip(side[::-1], loaded.lines[::-1], strict=True))
            refuse_cell_errors(lines, lines.__getitem__)
            refuse_lookalikes(lines, "element", lines.__getitem__)
            loaded.remarks.extend(near_namesakes(dict.fromkeys(side)))
        return loaded


def _from_table(source: Source, header: bool | None) -> LoadedTriples:
    table = split_table(source)
    table.columns = 0, 1, 2
    if table.rows:
        table.take_header(find_header(table, header, named=_named_sides))
    for sides in _named_sides(table.header):
        _keep_columns(table, sides)
    rows = [row[:3] + filled(row[3:]) for row in table.rows]
    weighted = len(rows) + bool(table.header) > 1
    weighted &= all(len(row) == 4 and is_number(row[3]) for row in rows)
    if weighted and len({row[0] for row in rows}) == len(rows):
        last = {row[3] for row in rows}
        if len(last) > 1 and all(map(str.isdigit, last)):
            cause = "of four columns, the first may be ids or the last weights; add a header"
            raise InputError(f"{cause} that names x, y and z", line=table.lines[0])
    for row, line in zip(rows, table.lines, strict=True):
        if len(row) != 3 + weighted or not all(row) or any("\n" in cell for cell in row):
            raise InputError(f"expected a triple, not {len(filled(row))} values", line=line)
    remarks = ["dropped weights"] * (weighted and bool(rows)) + table.remarks
    return LoadedTriples(source.name, [(r[0], r[1], r[2]) for r in rows], table.lines, remarks)


def _named_sides(row: list[str]) -> list[tuple[int, ...]]:
    names = list(map(plain, row))
    return [tuple(map(names.index, "xyz"))] if all(names.count(n) == 1 for n in "xyz") else []


def _keep_columns(table: Table, kept: tuple[int, ...]) -> None:
    if len(table.header) > len(kept):
        table.remarks.append("dropped the other columns")
    for index, row in enumerate(table.rows):
        if len(row) <= max(kept) or any(row[len(table.header) :]):
            raise table.error(index, f"expected a triple, not {len(filled(row))} values")
        row[:] = [row[at] for at in kept]


def _from_json(source: Source) -> LoadedTriples:
    rows = list(flat_lists(source, "triple"))
    for position, (line, row) in enumerate(rows, 1):
        if len(row) != 3:
            raise InputError(f"entry {position} is not a triple of names or numbers", line=line)
    return LoadedTriples(
        source.name, [(x, y, z) for _, (x, y, z) in rows], [n for n, _ in rows], []
    )
