"""A graph as one word, which is how a case is sent, stored and shown."""

from ..definition import edges_of
from ..errors import InputError
from ..io.formats import graph_text, parse_graph6
from .building import Graph, require_room

# graph6 grows with the square of the order.
GRAPH6_VERTICES = 1024


def to_code(graph: Graph) -> str:
    """graph6 is written here, since a sweep has no time to go through networkx for each case."""
    order = graph.order
    if order > GRAPH6_VERTICES:
        return graph_text(Graph(range(order), graph.adjacency), "sparse6").strip()
    sixes = [0] * ((order * (order - 1) // 2 + 5) // 6)
    for u, v in edges_of(graph.adjacency):
        at, bit = divmod(v * (v - 1) // 2 + u, 6)
        sixes[at] |= 32 >> bit
    count = [order] if order < 63 else [63, order >> 12, order >> 6 & 63, order & 63]
    return bytes([63 + six for six in count + sixes]).decode()


def from_code(code: str) -> Graph:
    adjacency = parse_graph6(code).graph.adjacency
    return Graph(range(len(adjacency)), adjacency)


def graph6(text: str) -> Graph:
    if not text.strip():
        raise InputError("the text is empty")
    graph = from_code(text.strip())
    require_room(graph.order, graph.edge_count)
    return graph
