"""From a square of numbers to its graph, whether it came as a table or as a pasted value."""

import math
from itertools import permutations

from ...errors import InputError
from .builder import Draft, LoadedGraph, edges_of_arcs, numbered

Values = list[list[float]]

READ_AS_EDGES = "the rows are read as edges; for a matrix, use --format matrix"
_PROBED_VERTICES = 40


def matrix_graph(
    names: list[str] | None, values: Values, lines: list[int], remarks: list[str], declared: bool
) -> LoadedGraph:
    for row, line in zip(values, lines, strict=True):
        if not all(map(math.isfinite, row)):
            raise InputError("inf and NaN may be edges or not; write 0 for no edge", line=line)
    margin = next((at for at in (-1, 0) if _has_totals(values, at)), None)
    if margin is not None and values[margin][margin]:
        remarks.append("a row and a column add up the others, and are read as totals")
        inner = slice(None, -1) if margin else slice(1, None)
        names, values = names and names[inner], [row[inner] for row in values[inner]]
    elif not declared and (margin is not None or _are_distances(values)):
        meaning = "distances" if margin is None else "entries with their totals"
        cause = f"these may be {meaning}, or weights; write 0 wherever there is no edge"
        raise InputError(
            f"{cause}, or if every entry is an edge, use --format matrix", line=lines[0]
        )
    edges, directed = edges_of_arcs(
        [(u, v) for u, row in enumerate(values) for v, value in enumerate(row) if value]
    )
    weighted = not is_binary(values)
    if weighted and sum(u != v for u, v in edges) >= math.comb(len(values), 2):
        remarks.append("every pair has an entry that is not 0, so the graph is complete")
    names = names or numbered(len(values), 0)
    return Draft("matrix", edges, directed, weighted, remarks=remarks).named(names)


def _has_totals(values: Values, at: int) -> bool:
    """Do this row and column add up the others? Where they meet is the sum of all, or a blank."""
    corner = values[at][at]
    # Weights that are all equal, or those of a triangle, can fit by chance.
    if len(values) < (3 if corner else 4) or len({v for row in values for v in row} - {0}) < 2:
        return False
    rows, columns = list(values), list(zip(*values, strict=True))
    if not corner:
        del rows[at], columns[at]
    return all(math.isclose(sum(line), 2 * line[at]) for line in [*rows, *columns])


def _are_distances(values: Values) -> bool:
    """The triangle inequality holds, and the entries count steps or join every pair."""
    if is_binary(values) or not is_hollow(values):
        return False
    probed = range(min(len(values), _PROBED_VERTICES))
    entries = [values[u][v] for u, v in permutations(probed, 2)]
    detours = [
        (values[u][w], values[u][v] + values[v][w])
        for u, v, w in permutations(probed, 3)
        if values[u][v] > 0 < values[v][w]
    ]
    is_metric = all(0 < direct <= way * 1.001 for direct, way in detours)
    # A few weights obey it by chance, but seldom as tightly as the lengths of paths do.
    is_telling = len(values) + any(direct == way for direct, way in detours) > 4
    is_complete = is_telling and min(entries) > 0 and len(set(entries)) > 1
    return is_metric and (is_complete or (2, 2) in detours)


def are_simple_edges(values: Values) -> bool:
    """Taken as edges, would the rows have no loop and no repeat?"""
    return len({frozenset(row[:2]) for row in values if len(set(row[:2])) == 2}) == len(values)


def is_hollow(values: Values) -> bool:
    return not any(row[at] for at, row in enumerate(values))


def is_symmetric(values: Values) -> bool:
    return all(row[v] == values[v][u] for u, row in enumerate(values) for v in range(u))


def is_binary(values: Values) -> bool:
    return all(value in (0, 1) for row in values for value in row)
