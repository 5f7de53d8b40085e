"""nauty's graph6 and sparse6: one graph a line.

networkx is not used, since it accepts lines that are not graph6 and makes any number of vertices.
"""

import re
from collections.abc import Iterator
from itertools import islice

from ....errors import InputError
from ..builder import Draft, LoadedGraph, numbered
from ..limits import check_order
from ..source import Source

_HEADER = re.compile(r">>(graph6|sparse6)<<")
_FOREIGN = re.compile(r"[^?-~]")
_WITH_VALUE = re.compile(
    r'"?(:?[?-~]{2,})"?(?:[\s,;:]+(?:\w+=)?(?:-?\d[\d.]*|inf|True|False))+|\d+[\s,;:]+(:?[?-~]{3,})'
)
_BITS = {code: format(code - 63, "06b") for code in range(63, 127)}


def read(source: Source) -> Iterator[LoadedGraph | InputError]:
    """A bad line is handed on as an error, so that the lines after it are not lost."""
    for number, line in source.lines():
        line = _HEADER.sub("", line, count=1) if line.startswith(">>") else line
        if not line or line.startswith("#"):
            continue
        try:
            yield parse_line(line)
        except InputError as error:
            yield InputError(error.cause, line=number)


def recognises(source: Source) -> bool:
    opening = list(islice((line for _, line in source.lines() if not line.startswith("#")), 20))
    if not opening or any(re.search(r"[\s,]", line) for line in opening):
        return False
    first_line = opening[0]
    if _HEADER.match(first_line):
        return True
    if _FOREIGN.search(first_line.removeprefix(":")):
        return False
    try:
        order, data = _split_order(first_line.removeprefix(":"))
    except InputError:
        return False
    return first_line.startswith(":") or len(data) == _graph6_length(order)


def has_values(source: Source) -> bool:
    """Is each line a different code beside figures, below a header at most?"""
    lines = [_WITH_VALUE.fullmatch(line) for line in source.opening]
    codes = [line and (line[1] or line[2]) for line in lines[len(lines) > 1 and not lines[0] :]]
    try:
        are_codes = all(code and parse_line(code).graph.order > 2 for code in codes)
    except InputError:
        return False
    # A first line that is no code must be a header, which has no vertex of the rows below.
    top = set() if lines[0] else set(re.split(r"[\s,;]+", source.opening[0]))
    is_header = top.isdisjoint(codes) and not any(map(str.isdigit, top))
    is_word = len(codes) == 1 and bool(top) and str(codes[0]).istitle()
    return are_codes and len(set(codes)) == len(codes) and is_header and not is_word


def parse_line(line: str) -> LoadedGraph:
    if line.startswith(("&", ";")):
        raise InputError("digraph6 and incremental sparse6 are not read; convert with nauty")
    sparse = line.startswith(":")
    format_name = "sparse6" if sparse else "graph6"
    if foreign := _FOREIGN.search(line, sparse):
        raise InputError(f"{foreign[0]!r} cannot occur in {format_name}")
    order, data = _split_order(line[sparse:])
    check_order(order)
    edges = _sparse6_edges(order, data) if sparse else _graph6_edges(order, data)
    return Draft(format_name, edges).named(numbered(order, 0))


def _split_order(line: str) -> tuple[int, str]:
    start, end = (2, 8) if line.startswith("~~") else (1, 4) if line.startswith("~") else (0, 1)
    if len(line) < end:
        raise InputError("the line is cut off before the number of vertices")
    return int(line[start:end].translate(_BITS), 2), line[end:]


def _graph6_length(order: int) -> int:
    return (order * (order - 1) // 2 + 5) // 6


def _graph6_edges(order: int, data: str) -> list[tuple[int, int]]:
    if len(data) != _graph6_length(order):
        raise InputError(
            f"a graph6 line for {order} vertices has {_graph6_length(order)} characters after "
            f"the count, and this one has {len(data)}"
        )
    bits = data.translate(_BITS)
    edges = []
    column, column_start = 0, 0
    position = bits.find("1")
    while position >= 0:
        while position >= column_start + column:
            column_start += column
            column += 1
        if column >= order:
            raise InputError("the padding at the end of the line is not zero")
        edges.append((position - column_start, column))
        position = bits.find("1", position + 1)
    return edges


def _sparse6_edges(order: int, data: str) -> list[tuple[int, int]]:
    bits = data.translate(_BITS)
    # The format gives a single vertex no bits, but networkx writes one.
    width = max(1, (order - 1).bit_length())
    edges = []
    current = position = 0
    while position + width < len(bits):
        current += bits[position] == "1"
        other = int(bits[position + 1 : position + 1 + width], 2)
        if max(current, other) >= order:
            break
        if other > current:
            current = other
        else:
            edges.append((other, current))
        position += width + 1
    padding = bits[position:]
    # Some writers pad with more ones than the last character needs.
    if "0" in padding[1:]:
        raise InputError("the sparse6 line is cut off, or names a vertex beyond its count")
    return edges
