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
