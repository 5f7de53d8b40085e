"""Node-link JSON, as networkx and D3 write it."""

from typing import Any

from ....errors import InputError
from ..builder import LoadedGraph
from ..graphs.declared import WEIGHT_KEYS, DeclaredGraph
from .json_text import Number, as_name


def is_node_link(document: Any) -> bool:
    """A list of nodes, and links that are objects and not pairs."""
    if not isinstance(document, dict) or not isinstance(document.get("nodes"), list):
        return False
    links = document.get("links") or document.get("edges", document.get("links"))
    return isinstance(links, list) and all(isinstance(link, dict) for link in links[:1])


def node_link_graph(document: Any, format_name: str, line: int) -> LoadedGraph:
    nodes, links = _lists(document, line)
    graph = DeclaredGraph(format_name)
    graph.directed = document.get("directed") is True
    ids = [_node_id(node) for node in nodes]
    ends = [link.get(end) for link in links for end in ("source", "target")]
    positions = [str(position) for position in range(len(nodes))]
    by_position = (
        not set(ids).issuperset(map(as_name, ends))
        and all(isinstance(end, Number) for end in ends)
        and set(positions).issuperset(ends)
    ) or not any(ids)
    if by_position and any(isinstance(n, dict) and isinstance(n.get("id"), Number) for n in nodes):
        graph.remarks.append("the ends of links are not node ids, so they are read as positions")
    for node_id in positions if by_position else ids:
        graph.add_node(node_id, line)
    for link in links:
        graph.add_edge(as_name(link.get("source")), as_name(link.get("target")), line)
        graph.weighted |= not WEIGHT_KEYS.isdisjoint(link)
    return graph.finish(ids if by_position else ())


def _lists(document: Any, line: int) -> tuple[list[Any], list[dict[str, Any]]]:
    if isinstance(document, dict) and isinstance(document.get("nodes"), list):
        if document.get("links") and document.get("edges"):
            raise InputError("there are both 'links' and 'edges'; remove one", line=line)
        links = document.get("links") or document.get("edges", document.get("links"))
        if isinstance(links, list) and all(isinstance(link, dict) for link in links):
            return document["nodes"], links
    raise InputError(
        "expected node-link JSON: a list 'nodes', and a list 'links' or 'edges' of objects "
        "with a 'source' and a 'target'",
        line=line,
    )


def _node_id(node: Any) -> str | None:
    return as_name(node.get("id", node.get("name")) if isinstance(node, dict) else node)
