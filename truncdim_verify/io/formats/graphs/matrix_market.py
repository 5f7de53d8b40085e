"""Matrix Market files of square matrices. A finite entry that is not zero is an edge."""

import math
from collections.abc import Iterator

from ....errors import InputError
from ..builder import Draft, LoadedGraph, edges_of_arcs, numbered
from ..limits import check_order, parse_count
from ..source import Source
from .dimacs import vertex_number

_VALUES_PER_ENTRY = {"pattern": 0, "integer": 1, "real": 1, "double": 1, "complex": 2}
_SYMMETRIES = ("general", "symmetric", "skew-symmetric", "hermitian")


def read(source: Source) -> Iterator[LoadedGraph]:
    lines = source.lines()
    dense, value_count, symmetry = _banner(*next(lines))
    rows = ((number, line.split()) for number, line in lines if line[0] not in "%#")
    size_line, size = next(rows, (1, []))
    order, declared = _size(size, dense, symmetry, size_line)

    positions = _dense_positions(order, symmetry)
    field_count = value_count + (0 if dense else 2)
    graph, listed = Draft("mtx"), 0
    for number, fields in rows:
        listed += 1
        if listed > declared:
            raise InputError(f"more entries than the {declared} declared", line=number)
        if len(fields) != field_count:
            raise InputError(f"expected {field_count} numbers, not {len(fields)}", line=number)
        if dense:
            u, v = next(positions)
        else:
            u, v = vertex_number(fields[0], order, number), vertex_number(fields[1], order, number)
        if not value_count:
            graph.edges.append((u, v))
            continue
        try:
            values = list(map(_value, fields[-value_count:]))
        except ValueError:
            raise InputError("the entry's value is not a number", line=number) from None
        if not all(map(math.isfinite, values)):
            if not graph.remarks:
                graph.remarks.append(f"inf and NaN, as on line {number}, are read as no edge")
        elif any(values):
            graph.edges.append((u, v))
            graph.weighted |= values != [1]
    if listed < declared:
        cause = f"{declared} entries are declared, but {listed} are listed; is the file cut off?"
        raise InputError(cause, line=size_line)
    if symmetry == "general":
        graph.edges, graph.directed = edges_of_arcs(graph.edges)
    yield graph.named(numbered(order, 1))


def _value(field: str) -> float:
    """Fortran writes the exponent of a double with a D."""
    try:
        return float(field)
    except ValueError:
        return float(field.lower().replace("d", "e"))


def _banner(line: int, text: str) -> tuple[bool, int, str]:
    match text.lower().lstrip("%").split():
        case ["matrixmarket", "matrix", "coordinate" | "array" as layout, field, symmetry] if (
            field in _VALUES_PER_ENTRY and symmetry in _SYMMETRIES
        ):
            return layout == "array", _VALUES_PER_ENTRY[field], symmetry
    raise InputError(
        "expected a banner such as '%%MatrixMarket matrix coordinate pattern symmetric'", line=line
    )


def _size(fields: list[str], dense: bool, symmetry: str, line: int) -> tuple[int, int]:
    if len(fields) != (2 if dense else 3):
        raise InputError("expected the size of the matrix", line=line)
    order, columns, *entries = (parse_count(field, "a size", line) for field in fields)
    if order != columns:
        raise InputError(f"an adjacency matrix is square, not {order} × {columns}", line=line)
    check_order(order, line)
    if not dense:
        return order, entries[0]
    if symmetry == "general":
        return order, order * order
    return order, order * (order + (-1 if symmetry == "skew-symmetric" else 1)) // 2


def _dense_positions(order: int, symmetry: str) -> Iterator[tuple[int, int]]:
    for column in range(order):
        first = 0 if symmetry == "general" else column + (symmetry == "skew-symmetric")
        for row in range(first, order):
            yield row, column
