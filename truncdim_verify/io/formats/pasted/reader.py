"""Tell pasted values and typed edges from tables, and hand each value to its meaning."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import Any

from ....errors import InputError
from ..builder import LoadedGraph
from ..limits import MAX_NESTING, check_nesting
from ..source import COMMENT_STARTS, Source, naming_errors
from ..tables.cells import has_bracketed_names
from .dictionaries import graph_of_dictionary, graph_of_parts, is_node_link
from .json_text import documents
from .lists import Reading, graph_of_list
from .syntax import BLANK, CALLS, LINK, Annotated, Chain, Setting, parse

_START = re.compile(
    BLANK + rf"(?:(?P<setting>[\w.]+\s*(?:=|:=|<-)\s*(?:[\[({{]|[\w.]+(?::-\w+)?[\[(]))"
    rf"|(?P<call>{CALLS}[\[(])|(?P<round>\()|[\[{{]|<\|)",
    re.VERBOSE,
)
_NAME = r"""(?:\w[\w.]*+'*+|"[^"]++")"""
_TYPED_EDGE = rf"{_NAME}(?:(?:\s*(?:{LINK})\s*|-|\s+-\s+){_NAME})++"
_TYPED_LINE = re.compile(rf"(?:{_TYPED_EDGE}(?:\s*[,;]\s*|\s+|$))++|{_NAME}[,;]?")
_TWO_CELLS = re.compile(r"[^\s,;]+(?:\s*[,;]\s*|\s+)[^\s,;]+")
_HAS_ARROW = re.compile(" (?:->|<-)").search
_HYPHENATED = re.compile(r"\w+(?:-\w+){2,}")
_PATH = re.compile(r"(?:0|[1-9]\d*)(?:-(?:0|[1-9]\d*))+|[^\W\d](?:-[^\W\d])+")


def recognises_value(source: Source) -> bool:
    start = _START.match(source.text)
    if not start or not source.opening:
        return False
    if start["setting"] or re.match(r"\s*(?:>>> |sage: |In ?\[\d|Out\[\d)", start[0]):
        return True
    if start["round"]:
        # One bracket is Newick that lacks its end, and so is anything with a semicolon.
        is_series = re.match(r"[^()]*(?:\((?:[^()]|\([^()]*\))*+\)[\s,]*){2}", source.text)
        if ";" in source.text or not is_series:
            return False
    if has_bracketed_names(source):
        return False
    text = source.text
    is_open = sum(map(text.count, "([{")) != sum(map(text.count, ")]}"))
    lines = (line for line in reversed(text[-(2**12) :].split("\n")) if line.strip())
    last = next((line for line in lines if not line.lstrip().startswith(COMMENT_STARTS)), "")
    last = last.rstrip(": ") if start["call"] else last
    return is_open or bool(re.search(r"[\])}>][\s,;]*(?:[#%].*)?$", last))


def recognises_typed_edges(source: Source) -> bool:
    """Lines such as `1-2` or `a -> b, b -> c`. Two to a line may be an edge between two names."""
    if not all(map(_TYPED_LINE.fullmatch, source.opening)):
        return False
    lines = [line for _, line in source.content()]
    typed = [line for line in lines if not re.fullmatch(_NAME + "[,;]?", line)]
    if not typed or not all(map(_TYPED_LINE.fullmatch, typed)):
        return False
    # A hyphen may be a part of a name or a date, so only plain paths have several.
    if not all(_PATH.fullmatch(word) for line in typed for word in _HYPHENATED.findall(line)):
        return False
    wide = [line for line in typed if not re.fullmatch(r"[^\s,;]+", line)]
    return not wide or not all(map(_TWO_CELLS.fullmatch, wide)) or any(map(_HAS_ARROW, wide))


def read(source: Source) -> Iterator[LoadedGraph]:
    with naming_errors(source.name, 1):
        values = parse(source)
    asked_for = source.options.format
    are_typed = asked_for == "pairs" or any(isinstance(value, Chain) for _, value in values)
    yield from _graphs(values, "pairs" if are_typed else "pasted", asked_for)


def read_json(source: Source) -> Iterator[LoadedGraph]:
    """Python and numpy print values that start as JSON does, and are not."""
    values = documents(source)
    found: list[tuple[int, Any]] = []
    try:
        found += islice(values, 1)
        is_node_links = bool(found) and is_node_link(found[0][1])
        found += () if is_node_links else values
    except InputError as not_json:
        try:
            yield from read(source)
        except InputError as not_pasted:
            is_meant_as_json = not found and (source.suffix == ".json" or '"' in source.text)
            raise (not_json if is_meant_as_json else not_pasted) from None
        return
    if is_node_links:
        yield from (_graph(v, Reading("json", line, None)) for line, v in chain(found, values))
        return
    for line, value in found:
        check_nesting(_depth(value), line)
    yield from _graphs(found, "json", None)


def _depth(value: Any) -> int:
    depth, level = 0, [value]
    while depth <= MAX_NESTING and (level := [v for v in level if isinstance(v, list | dict)]):
        depth += 1
        level = [part for v in level for part in (v.values() if isinstance(v, dict) else v)]
    return depth


def _graphs(
    values: list[tuple[int, Any]], format_name: str, asked_for: str | None
) -> Iterable[LoadedGraph]:
    """Several values are the named parts of one graph, its rows or edges, or a graph each."""
    if not values:
        return []
    reading, items = Reading(format_name, values[0][0], asked_for), [value for _, value in values]
    if parts := {item.name: item.value for item in items if isinstance(item, Setting)}:
        if len(items) == 1:
            return [_graph(items[0].value, reading)]
        with naming_errors("", reading.line):
            if len(parts) < len(items) or not (graph := graph_of_parts(parts, reading)):
                raise InputError("there are several values; keep only the one that is the graph")
        return [graph]
    are_rows = all(map(_is_row, items)) and (len(items) > 1 or not isinstance(items[0], dict))
    # Edges between tuples, one after another, would each pass for a list of two edges.
    if are_rows or (len(items) > 1 and all(isinstance(item, tuple) for item in items)):
        return [_graph(items, reading)]
    return (_graph(value, Reading(format_name, line, asked_for)) for line, value in values)


def _is_row(value: Any) -> bool:
    """Is this an edge or a matrix's row, and not a whole graph?"""
    if isinstance(value, list | tuple):
        return not any(isinstance(part, list | tuple | dict | Chain) for part in value[:2])
    if isinstance(value, dict):
        kinds = set(map(type, value.values()))
        return not kinds <= {tuple, dict} and not any(issubclass(kind, list) for kind in kinds)
    return not isinstance(value, Annotated)


def _graph(value: Any, reading: Reading) -> LoadedGraph:
    if isinstance(value, Annotated):
        graph = _graph(value.value, reading)
        graph.drop(*value.dropped)
        return graph
    with naming_errors("", reading.line):
        if isinstance(value, dict):
            return graph_of_dictionary(value, reading)
        if not isinstance(value, list | tuple):
            raise InputError("expected a list or a dictionary")
        return graph_of_list(value, reading)
