"""What a pasted dictionary means: each vertex's neighbours, or the named parts of a graph.

The parts may be node-link JSON, as networkx and D3 write it.
"""

import re
from typing import Any

from ....errors import InputError
from ..builder import VERTEX_ATTRIBUTES, WEIGHT_KEYS, DeclaredGraph, LoadedGraph, graph_of_lists
from ..headings import named_ends, plain
from ..names import kind_of, near_namesakes
from .json_text import Number, as_name
from .lists import Reading, graph_of_edges, matrix_of
from .syntax import Chain, name_of

_VERTEX_KEYS = {"v", "nodes", "vertices"}
_EDGE_KEYS = {"e", "edges", "links", "edge_list", "edgelist", "arcs"}
_PART_KEYS = (_VERTEX_KEYS | _EDGE_KEYS | {"adjacency", "children", "elements", "data"}) - {*"ve"}
_ORDER_KEY = re.compile(
    r"[nv]|order|(?:n|no|num|number)?(?:of)?(?:nodes?|vertices|vertex)(?:count)?"
)
_EXPECTED = (
    "expected a list of edges, a dictionary from each vertex to its neighbours, or node-link "
    "JSON: a list 'nodes', and a list 'links' or 'edges' of objects with a 'source' and a 'target'"
)


def graph_of_dictionary(members: dict[str, Any], reading: Reading) -> LoadedGraph:
    if is_node_link(members):
        return node_link_graph(members, reading.format)
    parts = _with_plain_columns(members)
    return graph_of_parts(parts, reading) or _graph_of_neighbours(members, reading)


def _with_plain_columns(members: dict[str, Any]) -> dict[str, Any]:
    """pandas writes each column as a dictionary from row numbers to values."""
    columns = [column for column in members.values() if isinstance(column, dict)]
    is_frame = len(columns) == len(members) and bool(named_ends(list(members)))
    if is_frame and all(list(c) == list(columns[0]) and "".join(c).isdigit() for c in columns):
        return {key: list(column.values()) for key, column in members.items()}
    return members


def graph_of_parts(parts: dict[str, Any], reading: Reading) -> LoadedGraph | None:
    """Vertices and edges under those names, or a column for each end. None if it is neither."""
    lists = {key: value for key, value in parts.items() if isinstance(value, list | tuple)}
    if any(isinstance(item, str) and item in parts for items in lists.values() for item in items):
        return None
    edge_lists = [lists[key] for key in lists if key.lower() in _EDGE_KEYS]
    if len(edge_lists) == 1 and all(_may_be_edge(edge, parts) for edge in edge_lists[0]):
        others = [key for key in lists if key.lower() not in _EDGE_KEYS]
        if len(others) > 1 or any(key.lower() not in _VERTEX_KEYS for key in others):
            return None
        vertices = [node_id(node) for node in lists[others[0]]] if others else None
        if not vertices and not edge_lists[0]:
            return None
        graph = _with_other_parts(parts, graph_of_edges(edge_lists[0], reading, vertices))
        if others and any(map(has_attributes, lists[others[0]])):
            graph.drop(VERTEX_ATTRIBUTES)
        return graph
    keys = list(lists)
    columns = [(0, 1)] if keys == ["s", "t"] else named_ends(keys)
    if len(columns) == 1 and len(set(map(len, lists.values()))) == 1:
        firsts, seconds = (lists[keys[column]] for column in columns[0])
        edges = list(zip(firsts, seconds, strict=True))
        return _with_other_parts(parts, graph_of_edges(edges, reading))
    return None


def _may_be_edge(item: Any, parts: dict[str, Any]) -> bool:
    return isinstance(item, dict | Chain) or (
        isinstance(item, list | tuple) and not (len(item) == 2 and name_of(item) in parts)
    )


def _with_other_parts(parts: dict[str, Any], graph: LoadedGraph) -> LoadedGraph:
    """Beside the edges may stand the number of vertices, or a value for each, such as a cost."""
    for key, value in parts.items():
        is_order = _ORDER_KEY.fullmatch(plain(key)) and isinstance(value, Number | dict)
        if is_order and value != str(graph.graph.order):
            raise InputError(
                f"{key!r} is not the {graph.graph.order} vertices that the edges name; "
                "give them all in a list 'vertices'"
            )
        if isinstance(value, dict) and value and value.keys() <= set(graph.graph.names):
            graph.drop(VERTEX_ATTRIBUTES)
    return graph


def _graph_of_neighbours(members: dict[str, Any], reading: Reading) -> LoadedGraph:
    if not members or not all(isinstance(v, list | tuple | dict) for v in members.values()):
        raise InputError(_EXPECTED)
    lists = {vertex: list(map(name_of, value)) for vertex, value in members.items()}
    named = {name for neighbours in lists.values() for name in neighbours}
    strangers = named - members.keys()
    if any(key.lower() in _PART_KEYS for key in members.keys() - named):
        raise InputError(_EXPECTED)
    if len({name.startswith("(") for name in [*members, *strangers]}) > 1 and strangers:
        raise InputError(
            f"{min(strangers)!r} may be a vertex, or a neighbour with its weight; "
            "list the neighbours alone, or give each vertex a key"
        )
    data = [datum for v in members.values() if isinstance(v, dict) for datum in v.values()]
    if data and all(list(value) == list(members) for value in members.values()):
        rows = [list(row.values()) if isinstance(row, dict) else row for row in members.values()]
        if all(isinstance(datum, Number) for datum in data):
            return matrix_of(rows, reading, list(members))
    if not all(map(_is_edge_data, data)):
        raise InputError("a dictionary of neighbours may hold weights other than 0, or attributes")
    if strangers == named and _has_columns(members, lists, data):
        raise InputError(f"no key is any vertex's neighbour; {_EXPECTED}")
    has_same_rows = len(lists) > 1 and len(set(map(tuple, lists.values()))) == 1
    if has_same_rows and data and all(isinstance(datum, Number) for datum in data):
        raise InputError(f"these look like columns with row numbers; {_EXPECTED}")
    graph = graph_of_lists(reading.format, lists, any(datum not in (None, {}) for datum in data))
    graph.remarks += near_namesakes(dict.fromkeys([*members, *sorted(strangers)]))
    return graph


def _is_edge_data(datum: Any) -> bool:
    """A deeper dictionary is a nested tree, and a weight of 0 may mean no edge."""
    if isinstance(datum, dict):
        return not any(isinstance(value, dict) for value in datum.values())
    return datum is None or (isinstance(datum, Number) and float(datum) != 0)


def _has_columns(members: dict[str, Any], lists: dict[str, list[str]], data: list[Any]) -> bool:
    """Are the keys headings, or the values coordinates and attributes, and not neighbours?"""
    lengths = set(map(len, lists.values()))
    if len(lists) < 2 or len(lengths) > 1 or lengths == {0}:
        return False
    if data:
        return not any(isinstance(datum, dict) for datum in data)
    are_numbers = all(isinstance(item, Number) for value in members.values() for item in value)
    repeats = any(len(set(names)) < len(names) for names in lists.values())
    # Two columns of ends, or edges that have names.
    key_kinds = set(map(kind_of, members))
    is_unlike = key_kinds.isdisjoint(kind_of(name) for names in lists.values() for name in names)
    are_two_columns = len(lists) == 2 <= min(lengths) and (is_unlike or "word" in key_kinds)
    return (
        repeats
        or are_two_columns
        or (lengths == {2} and is_unlike)
        or (are_numbers and not all(map(str.isdigit, members)))
        or any(are_numbers and not name.isdigit() for names in lists.values() for name in names)
    )


def is_node_link(document: Any) -> bool:
    """A list of nodes, and links that are objects and not pairs."""
    if not isinstance(document, dict) or not isinstance(document.get("nodes"), list):
        return False
    links = _links(document)
    return isinstance(links, list) and all(isinstance(link, dict) for link in links[:1])


def node_link_graph(document: dict[str, Any], format_name: str) -> LoadedGraph:
    nodes, links = document["nodes"], _links(document)
    if document.get("links") and document.get("edges"):
        raise InputError("there are both 'links' and 'edges'; remove one")
    if not all(isinstance(link, dict) for link in links):
        raise InputError("each link must be an object with a 'source' and a 'target'")
    graph = DeclaredGraph(format_name)
    graph.directed = document.get("directed") is True
    graph.has_vertex_attributes = any(map(has_attributes, nodes))
    ids = [as_name(node_id(node)) for node in nodes]
    ends = [link.get(end) for link in links for end in ("source", "target")]
    positions = [str(position) for position in range(len(nodes))]
    by_position = (
        not set(ids).issuperset(map(as_name, ends))
        and all(isinstance(end, Number) for end in ends)
        and set(positions).issuperset(ends)
    ) or not any(ids)
    if by_position and any(isinstance(n, dict) and isinstance(n.get("id"), Number) for n in nodes):
        graph.remarks.append("the ends of links are not node ids, so they are read as positions")
    for name in positions if by_position else ids:
        graph.add_node(name, None)
    for link in links:
        graph.add_edge(as_name(link.get("source")), as_name(link.get("target")), None)
        graph.weighted |= not WEIGHT_KEYS.isdisjoint(link)
    return graph.finish(ids if by_position else ())


def node_id(node: Any) -> Any:
    return node.get("id", node.get("name")) if isinstance(node, dict) else node


def has_attributes(node: Any) -> bool:
    """Anything besides the one key that names it."""
    return isinstance(node, dict) and len(node) > ("id" in node or "name" in node)


def _links(document: dict[str, Any]) -> Any:
    return document.get("links") or document.get("edges", document.get("links"))
