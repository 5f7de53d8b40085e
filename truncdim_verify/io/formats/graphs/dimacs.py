"""DIMACS (`p edge n m`, then `e u v`) and PACE (`p tw n m`, then `u v`). Vertices start at 1."""

from collections.abc import Iterator

from ....errors import InputError
from ..builder import Draft, LoadedGraph, numbered
from ..limits import check_order, parse_count
from ..source import Source

_DIMACS_KINDS = {"edge", "edges", "col", "sp", "max", "min"}
# A vertex's weight, its allowed colours and its coordinates.
_VERTEX_ATTRIBUTES = {"n", "f", "v"}
# A dimension, and a generator's parameter.
_PARAMETERS = {"d", "x"}
_NOT_GRAPHS = {"cnf", "wcnf", "hs"}


def read(source: Source) -> Iterator[LoadedGraph]:
    """Each `p` line starts a graph."""
    block: _Block | None = None
    for number, line in source.lines():
        if line[0] in "cC#%":
            continue
        words = line.lower().split()
        if words[0] == "p":
            if block:
                yield block.finish()
            block = _Block(words, number)
        elif block is None:
            raise InputError("expected a line such as 'p edge 5 4' before this one", line=number)
        else:
            block.add(words, number)
    if block:
        yield block.finish()


def vertex_number(text: str, order: int, line: int) -> int:
    """The index of a vertex that is written as a number from 1."""
    vertex = parse_count(text, "a vertex", line)
    if not 1 <= vertex <= order:
        raise InputError(f"vertex {vertex} is outside the declared 1..{order}", line=line)
    return vertex - 1


class _Block(Draft):
    def __init__(self, words: list[str], line: int) -> None:
        if len(words) != 4 or words[1] in _NOT_GRAPHS:
            raise InputError("expected 'p edge VERTICES EDGES' or 'p tw VERTICES EDGES'", line=line)
        self.line = line
        super().__init__("dimacs" if words[1] in _DIMACS_KINDS else "pace")
        self.order = check_order(parse_count(words[2], "the number of vertices", line), line)
        self.declared_edges = parse_count(words[3], "the number of edges", line)

    def add(self, words: list[str], line: int) -> None:
        if words[0] in _VERTEX_ATTRIBUTES or words[0] in _PARAMETERS:
            self.has_vertex_attributes |= words[0] in _VERTEX_ATTRIBUTES
            return
        marked = words[0] in ("e", "a")
        self.directed |= words[0] == "a"
        fields = words[marked:]
        if len(fields) < 2 or (len(fields) > 3 and not marked):
            raise InputError(f"an edge has two vertices, not {len(fields)}", line=line)
        self.weighted |= len(fields) > 2
        u, v = (vertex_number(field, self.order, line) for field in fields[:2])
        self.edges.append((u, v))

    def finish(self) -> LoadedGraph:
        listed = len(self.edges)
        if listed != self.declared_edges and not self._lists_both_directions():
            raise InputError(
                f"the header declares {self.declared_edges} edges, but {listed} are listed"
                + ("; is the file cut off?" if listed < self.declared_edges else ""),
                line=self.line,
            )
        return self.named(numbered(self.order, 1))

    def _lists_both_directions(self) -> bool:
        arcs = set(self.edges)
        forward = sum(u <= v for u, v in arcs)
        return forward == self.declared_edges and all((v, u) in arcs for u, v in arcs)
