"""What a pasted list means: edges, a matrix, or each vertex's neighbours."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from ....errors import InputError
from ..builder import Draft, LoadedGraph, are_mutual, graph_of_lists
from ..headings import named_ends
from ..matrices import READ_AS_EDGES, are_simple_edges, is_hollow, is_symmetric, matrix_graph
from ..names import kind_of, near_namesakes
from .json_text import Number
from .syntax import Braces, Chain, MatrixRows, name_of

_SETTLE = "say which with --format matrix or --format pairs"


@dataclass(frozen=True)
class Reading:
    format: str
    line: int
    asked_for: str | None
    """The user's `--format`, which may settle whether rows are a matrix or pairs."""


def graph_of_list(items: Sequence[Any], reading: Reading) -> LoadedGraph:
    if not items:
        raise InputError("the list is empty")
    if reading.asked_for == "matrix" or isinstance(items, MatrixRows):
        return matrix_of(items, reading)
    if not all(isinstance(item, list | tuple) for item in items):
        return graph_of_edges(items, reading)
    if _is_vertices_and_edges(items):
        return graph_of_edges(items[1], reading, vertices=items[0])
    if reading.asked_for == "pairs" or not all(_is_entry(cell) for row in items for cell in row):
        return graph_of_edges(items, reading)
    return _graph_of_numbers(items, reading)


def _graph_of_numbers(rows: Sequence[Sequence[Any]], reading: Reading) -> LoadedGraph:
    widths = set(map(len, rows))
    are_tuples = all(isinstance(row, tuple) for row in rows)
    only_bits = all(float(cell) in (0, 1) for row in rows for cell in row)
    if widths == {len(rows)} and _is_matrix(rows, only_bits, are_tuples):
        return matrix_of(rows, reading)
    if only_bits and min(widths) > 2 and not (are_tuples and widths == {3}):
        raise InputError("an adjacency matrix needs as many rows as columns; is it cut off?")
    if any(isinstance(cell, bool) for row in rows for cell in row[:2]):
        return matrix_of(rows, reading)
    if not are_tuples and (lists := _lists_by_position(rows)):
        if widths not in ({2}, {3}):
            return graph_of_lists(reading.format, lists)
        if len(rows) > 3:
            raise InputError(
                "these may be edges, or each vertex's neighbours; use --format pairs for the "
                "former, and write a dictionary for the latter"
            )
    if len(rows) == 2 and len(widths) == 1 and min(widths) > 2 and not are_tuples:
        if widths == {3}:
            raise InputError(
                "these may be two edges with weights, or three with one in each column; "
                "write each edge as a pair"
            )
        graph = graph_of_edges(list(zip(*rows, strict=True)), reading)
        graph.remarks.append("each column of the two rows is read as an edge")
        return graph
    graph = graph_of_edges(rows, reading)
    if widths == {len(rows)} and not are_tuples:
        graph.remarks.append(READ_AS_EDGES)
    return graph


def _is_matrix(rows: Sequence[Sequence[Any]], only_bits: bool, are_tuples: bool) -> bool:
    """Two pairs are square, and so are three edges with weights."""
    order = len(rows)
    values = [list(map(float, row)) for row in rows]
    if order == 1 or (order > 2 and only_bits) or values == [[0, 1], [1, 0]]:
        return True
    hollow, symmetric = is_hollow(values), is_symmetric(values)
    if order > 3:
        if hollow or symmetric:
            return True
        raise InputError(
            "this may be a matrix, or edges with further figures; use --format matrix for the "
            "former, and keep only the ends for the latter"
        )
    if are_tuples or (are_simple_edges(values) and not (symmetric and order == 3)):
        return False
    if hollow and symmetric and order == 3:
        return True
    if hollow or symmetric or only_bits:
        raise InputError(f"this may be a matrix or a list of edges; {_SETTLE}")
    return False


def _lists_by_position(rows: Sequence[Sequence[Any]]) -> dict[str, list[str]] | None:
    if not any(isinstance(cell, bool) for row in rows for cell in row):
        for first in 0, 1:
            lists = {str(vertex): list(map(name_of, row)) for vertex, row in enumerate(rows, first)}
            if are_mutual(lists):
                return lists
    return None


def _is_entry(value: Any) -> bool:
    return isinstance(value, Number | bool | float) or value in ("inf", "Inf", "nan", "NaN")


def _is_vertices_and_edges(items: Sequence[Any]) -> bool:
    """Sage's `[V, E]`."""
    if len(items) != 2 or not all(isinstance(item, list) for item in items) or not items[1]:
        return False
    are_names = all(isinstance(vertex, str) for vertex in items[0])
    return are_names and all(isinstance(edge, list | tuple | Chain) for edge in items[1])


def matrix_of(rows: Any, reading: Reading, names: list[str] | None = None) -> LoadedGraph:
    if not isinstance(rows, list | tuple) or not all(
        isinstance(row, list | tuple) and len(row) == len(rows) and all(map(_is_entry, row))
        for row in rows
    ):
        raise InputError("an adjacency matrix needs as many rows of numbers as columns")
    values = [list(map(float, row)) for row in rows]
    return matrix_graph(
        names, values, [reading.line] * len(rows), [], reading.asked_for == "matrix"
    )


def graph_of_edges(
    items: Sequence[Any], reading: Reading, vertices: Sequence[Any] | None = None
) -> LoadedGraph:
    """Each item is an edge in some spelling. Among typed edges, a bare name is a vertex."""
    if vertices is None and len(items) > 1 and _is_header(items[0], items[1:]):
        graph = graph_of_edges(items[1:], reading)
        graph.remarks.append("the first entry is read as a header")
        return graph
    ends: list[Any] = []
    lone = list(vertices or ())
    labels: list[Any] = []
    directed = False
    has_chains = any(isinstance(item, Chain) for item in items)
    widths = {len(item) for item in items if isinstance(item, list | tuple)}
    for position, item in enumerate(items, 1):
        if isinstance(item, Chain):
            ends += [end for pair in pairwise(item.ends) for end in pair]
            directed |= item.directed
        elif isinstance(item, dict) and len(columns := named_ends(list(item))) == 1:
            values = list(item.values())
            pair = [values[column] for column in columns[0]]
            if pair[1] is None:
                lone.append(pair[0])
            else:
                ends += pair
            labels += [Number(1)] * (len(item) > 2)
        elif isinstance(item, list | tuple) and _is_edge(item, widths) and not has_chains:
            ends += item[:2]
            labels += [label for label in item[2:] if label not in (None, {})]
        elif isinstance(item, str) and has_chains:
            lone.append(item)
        else:
            raise InputError(f"entry {position} is not an edge, which is a pair such as (1, 2)")
    names = list(map(name_of, ends))
    index = {name: at for at, name in enumerate(dict.fromkeys([*map(name_of, lone), *names]))}
    if vertices is not None and len(index) > len(set(map(name_of, lone))):
        raise InputError(f"an edge ends at {list(index)[-1]!r}, which is not among the vertices")
    if has_chains:
        doubt_typed_edges(items, set(names), lone if vertices is None else [])
    if any(type(label) is str and label in index for label in labels):
        raise InputError("an entry names three vertices, and an edge has two")
    _refuse_text_beside_number(ends)
    numbers = [index[name] for name in names]
    edges = list(zip(numbers[::2], numbers[1::2], strict=True))
    draft = Draft(reading.format, edges, directed, bool(labels), remarks=near_namesakes(index))
    return draft.named(list(index))


def _is_edge(item: Sequence[Any], widths: set[int]) -> bool:
    """Two ends, and perhaps a label. Lists of uneven length are more likely neighbours."""
    if isinstance(item, Braces):
        return len(item) == 2
    if not 2 <= len(item) <= 4 or (
        isinstance(item[0], str) != isinstance(item[1], str)
        and any(isinstance(end, list) for end in item[:2])
    ):
        return False
    is_even = len(widths) == 1 or isinstance(item, tuple)
    return len(item) == 2 or isinstance(item[-1], dict) or (len(item) == 3 and is_even)


def _is_header(first: Any, rest: Sequence[Any]) -> bool:
    """`["source", "target"]`, or other words above pairs of numbers, that occur nowhere else."""

    def cells(item: Any) -> Sequence[Any]:
        if isinstance(item, Chain):
            return item.ends
        return item if isinstance(item, list | tuple) else ()

    words = cells(first)
    if len(words) < 2 or not all(type(word) is str for word in words):
        return False
    others = [cell for item in rest for cell in cells(item)[:2]]
    are_above_numbers = all(isinstance(cell, Number) for cell in others)
    named = named_ends(list(words))
    if any(word in others for word in words[:2]) or not others:
        return False
    if named in ([(0, 1)], [(1, 0)]) and (are_above_numbers or kind_of(words[0]) == "word"):
        return True
    if (len(words) > 2 and named) or (are_above_numbers and kind_of(words[0]) == "word"):
        raise InputError("the first entry may be a header; keep only the two ends of each edge")
    return False


def _refuse_text_beside_number(ends: list[Any]) -> None:
    numbers = {end for end in ends if isinstance(end, Number)}
    if both := numbers.intersection(end for end in ends if type(end) is str):
        name = min(both)
        raise InputError(f"{name} and '{name}' may be one vertex or two; respell one of them")


def doubt_typed_edges(items: Sequence[Any], names: set[str], lone: list[str]) -> None:
    """Are they paths? `names` are the ends of edges, and `lone` those that stand by themselves."""
    chains = [item for item in items if isinstance(item, Chain)]
    if any(len({isinstance(end, list) for end in chain.ends}) > 1 for chain in chains):
        raise InputError("an arrow leads to a list; write each edge by itself, as in 1 -> 2")
    kinds = set(map(kind_of, names))
    if titles := [name for name in lone if kind_of(name) == "word" and "word" not in kinds]:
        raise InputError(f"{titles[0]!r} looks like a title, not a vertex; remove it")
    if isinstance(items[0], Number) and isinstance(items[1], Chain) and items[0] not in names:
        raise InputError(f"{items[0]} may be a count; remove it, or put a vertex below the edges")
    paths = [list(map(name_of, chain.ends)) for chain in chains]
    lists = {path[0]: path[1:] for path in paths}
    are_lists = len(lists) == len(paths) and max(map(len, paths)) > 2 and are_mutual(lists)
    if are_lists or all(path[-1].lower() in ("null", "nil") for path in paths):
        raise InputError("these may be paths or linked lists; write neighbours as 'a: b c'")
    tight = [path for path, chain in zip(paths, chains, strict=True) if chain.is_tight]
    is_mixed = len(tight) < len(paths) and any("-" in name[1:] for name in names)
    if tight and is_mixed:
        name = "-".join(tight[0])[:40]
        raise InputError(f"{name!r} may be an edge or a name; put a name in double quotes")
