"""A graph as igraph prints it in R or Python: a line with its counts, then edges such as `1--2`."""

import re
from collections.abc import Iterator

from ....errors import InputError
from ..builder import Draft, LoadedGraph, numbered
from ..limits import check_order
from ..source import Source

_SUMMARY = re.compile(r"IGRAPH (\w+ )?([UD])([N-])([W-])[B-] ([0-9]{1,12}) ([0-9]{1,12})\b")
_VERTEX_ATTRIBUTE = re.compile(r"([^\s,|]+)[\s|]+\(v(?:/\w)?\)")
_EDGE = re.compile(r"([^\s,]+?) *-[->] *([^\s,]+),?\s*")


def recognises(source: Source) -> bool:
    return any(map(_SUMMARY.match, source.opening[:5]))


def read(source: Source) -> Iterator[LoadedGraph]:
    lines = source.content()
    start, summary = next(((n, m) for n, line in lines if (m := _SUMMARY.match(line))), (1, None))
    if summary is None:
        raise InputError("expected a line such as 'IGRAPH U--- 5 4 --'", line=start)
    order, size = check_order(int(summary[5]), start), int(summary[6])
    pairs: list[tuple[str, str]] = []
    among_edges = is_from_r = False
    for number, line in lines:
        if line.startswith("+"):
            among_edges = line.startswith("+ edges")
        elif among_edges and not line.startswith(">"):
            edges = re.sub(r"^\[\d+\] +", "", line)
            is_from_r |= edges != line
            if _EDGE.sub("", edges):
                cause = "expected edges such as 1--2, with no space in a name"
                raise InputError(f"{cause}; save the graph with write_graph", line=number)
            pairs += _EDGE.findall(edges)
    if len(pairs) != size:
        cause = f"{size} edges are declared, but {len(pairs)} are printed"
        raise InputError(f"{cause}; save the graph with write_graph", line=start)
    named = dict.fromkeys(name for pair in pairs for name in pair)
    # R numbers the vertices from 1, and Python from 0.
    first = int(is_from_r or bool(summary[1]))
    names = list(named) if summary[3] == "N" else numbered(order, first)
    index = {name: at for at, name in enumerate(names)}
    if len(names) != order or not named.keys() <= index.keys():
        cause = f"the edges do not name the {order} vertices that are declared"
        raise InputError(f"{cause}; save the graph with write_graph", line=start)
    graph = Draft("igraph", [(index[u], index[v]) for u, v in pairs])
    graph.directed, graph.weighted = summary[2] == "D", summary[4] == "W"
    attributes = _VERTEX_ATTRIBUTE.findall(source.text.partition("+ edges")[0])
    graph.has_vertex_attributes = any(name != "name" for name in attributes)
    yield graph.named(names)
