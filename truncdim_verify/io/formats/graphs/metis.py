"""METIS: a line `n m [fmt [ncon]]`, then a line of neighbours for each vertex, from 1."""

import re
from collections.abc import Iterator

from ....errors import InputError
from ..builder import Draft, LoadedGraph, numbered
from ..limits import check_order, parse_count
from ..source import Source
from .dimacs import vertex_number

_HEADER = re.compile(r"([0-9]{1,9})\s+([0-9]{1,12})(?:\s+([01]{1,3})(?:\s+([0-9]{1,4}))?)?")
_PROBED_ROWS = 20


def recognises(source: Source) -> bool:
    """Only the fit of the whole tells METIS from an edge list: its counts, and mutual lists."""
    header = _HEADER.fullmatch(source.opening[0]) if source.opening else None
    if not header:
        return False
    is_named = source.suffix == ".graph"
    order, size = int(header[1]), int(header[2])
    if size == 0:
        return is_named and len(source.opening) == 1 and source.text.count("\n") > order > 0
    first = 1 if header[3] else _first_vertex(source.text)
    if first is None:
        return False
    try:
        lists = _Lists(source, first)
    except InputError:
        return False
    # A file that is cut off, or miscounts, is still mutual as far as it goes.
    listed = {(u, v) for u, v in lists.arcs if v < lists.rows}
    if not listed or not all(u != v and (v, u) in listed for u, v in listed):
        return False
    if len(listed) == len(lists.arcs) and size in (len(listed) // 2, len(listed)):
        return True
    is_possible = len(lists.arcs) <= 2 * size and (is_named or 2 * size <= order * (order - 1))
    return first == 1 and is_possible and len(listed) >= (2 if is_named else 6)


def _first_vertex(text: str) -> int | None:
    """1, or 0 as some programs write it, if the first lists are mutual when so numbered.

    This quick test also spares a long edge list from being parsed twice.
    """
    lines = re.sub(r"(?m)^[ \t]*[%#].*\n", "", text) if "%" in text or "#" in text else text
    rows = lines.lstrip().split("\n")[1:]
    arcs = [
        (position, int(field))
        for position, row in enumerate(rows[:_PROBED_ROWS])
        for field in row.split()
        if re.fullmatch("[0-9]{1,9}", field)
    ]
    for first in 1, 0:
        if all(
            v >= first and str(u + first) in rows[v - first].split()
            for u, v in arcs
            if v < first or (v - first < len(rows) and rows[v - first])
        ):
            return first
    return None


def read(source: Source) -> Iterator[LoadedGraph]:
    has_format = bool(source.opening) and len(source.opening[0].split()) > 2
    first = 0 if not has_format and _first_vertex(source.text) == 0 else 1
    lists = _Lists(source, first)
    arcs = set(lists.arcs)
    if len(lists.arcs) != 2 * lists.size:
        cause = f"the METIS header declares {lists.size} edges, so {2 * lists.size} neighbours"
        advice = "; is the file cut off?" * (len(arcs) < 2 * lists.size)
        raise InputError(f"{cause}, but {len(lists.arcs)} are listed{advice}", line=lists.line)
    for u, v in lists.arcs:
        if (v, u) not in arcs:
            cause = f"vertex {u + first} lists {v + first}, which does not list it in turn"
            raise InputError(cause, line=lists.lines[u])
    lists.edges = [(u, v) for u, v in lists.arcs if u <= v]
    yield lists.named(numbered(lists.order, first))


class _Lists(Draft):
    """A blank line is a vertex with no neighbour. Those at the end may have been trimmed."""

    def __init__(self, source: Source, first: int) -> None:
        super().__init__("metis")
        lines = _lines(source.text)
        self.line, text = next(((n, line) for n, line in lines if line), (1, ""))
        header = _HEADER.fullmatch(text)
        if not header:
            raise InputError("expected a METIS header, 'VERTICES EDGES [FORMAT]'", line=self.line)
        self.order, self.size = check_order(int(header[1]), self.line), int(header[2])
        has_size, has_weights, has_edge_weights = map(int, (header[3] or "").zfill(3))
        skipped = has_size + has_weights * int(header[4] or 1)
        self.weighted, self.has_vertex_attributes = bool(has_edge_weights), bool(skipped)
        self.arcs: list[tuple[int, int]] = []
        self.lines: list[int] = []
        for vertex, (number, line) in enumerate(lines):
            fields = line.split()
            if fields and vertex >= self.order:
                raise InputError(f"more lines than the {self.order} vertices", line=number)
            for field in fields[:skipped]:
                parse_count(field, "a vertex's weight", number)
            if has_edge_weights and len(fields[skipped:]) % 2:
                raise InputError("a neighbour has no weight after it", line=number)
            neighbours = fields[skipped :: 1 + has_edge_weights]
            if not first:
                neighbours = [str(parse_count(f, "a vertex", number) + 1) for f in neighbours]
            self.arcs += [(vertex, vertex_number(f, self.order, number)) for f in neighbours]
            self.lines.append(number)
            if len(self.arcs) > 4 * self.size:
                raise InputError(f"far more edges than the {self.size} declared", line=number)
        self.rows = len(self.lines)


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, match in enumerate(re.finditer(r"[^\n]*\n|[^\n]+", text), 1):
        if not (line := match[0].strip()).startswith(("%", "#")):
            yield number, line
