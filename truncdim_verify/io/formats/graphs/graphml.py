"""GraphML, through expat. A file that declares entities is refused, so none is ever expanded."""

from collections.abc import Iterator
from xml.parsers import expat

from ....errors import InputError
from ..builder import WEIGHT_KEYS, DeclaredGraph, LoadedGraph
from ..limits import check_nesting
from ..source import Source


def read(source: Source) -> Iterator[LoadedGraph]:
    text = source.text.lstrip()
    reader = _Reader(source.line_at(len(source.text) - len(text)) - 1)
    try:
        reader.parser.Parse(text, True)
    except expat.ExpatError as error:
        cause = f"the XML is malformed or cut off: {expat.ErrorString(error.code)}"
        raise InputError(cause, line=error.lineno + reader.skipped_lines) from None
    yield from (graph.finish() for graph in reader.graphs)


class _Reader:
    """The nodes and edges of a graph inside a node belong to the graph around it."""

    def __init__(self, skipped_lines: int) -> None:
        self.skipped_lines = skipped_lines
        self.graphs: list[DeclaredGraph] = []
        self.path: list[str] = []
        self.weight_keys: set[str | None] = set()
        self.is_node_key = self.has_node_defaults = False
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = lambda _: self.path.pop()
        self.parser.EntityDeclHandler = self._refuse_entities
        self.parser.SkippedEntityHandler = self._refuse_entities

    @property
    def _line(self) -> int:
        return self.parser.CurrentLineNumber + self.skipped_lines

    def _refuse_entities(self, *_: object) -> None:
        raise InputError("XML entities are not expanded; write the text out", line=self._line)

    def _start(self, name: str, attributes: dict[str, str]) -> None:
        tag, get = name.rpartition(":")[2], attributes.get
        is_annotation = "data" in self.path or "key" in self.path
        self.path.append(tag)
        check_nesting(len(self.path), self._line)
        if self.path[0] != "graphml":
            raise InputError(f"the XML document is <{tag}>, not <graphml>", line=self._line)
        self.has_node_defaults |= self.is_node_key and self.path[-2:] == ["key", "default"]
        if is_annotation:
            return
        if tag == "key":
            self.is_node_key = get("for", "all") in ("node", "all")
            if get("attr.name", "").lower() in WEIGHT_KEYS:
                self.weight_keys.add(get("id"))
        elif tag == "graph":
            if len(self.path) == 2 or not self.graphs:
                self.graphs.append(DeclaredGraph("graphml"))
            self.graphs[-1].directed |= get("edgedefault") == "directed"
        elif tag in ("hyperedge", "locator"):
            raise InputError(f"<{tag}> has no meaning in a simple graph", line=self._line)
        elif tag in ("node", "edge") and "graph" not in self.path:
            raise InputError(f"<{tag}> stands outside a <graph>", line=self._line)
        elif tag == "node":
            self.graphs[-1].add_node(get("id"), self._line)
            self.graphs[-1].has_vertex_attributes |= self.has_node_defaults or len(attributes) > 1
        elif tag == "edge":
            self.graphs[-1].add_edge(get("source"), get("target"), self._line)
            self.graphs[-1].directed |= get("directed") in ("true", "1")
        elif self.path[-2:] == ["edge", "data"]:
            self.graphs[-1].weighted |= get("key") in self.weight_keys
        elif self.path[-2:] == ["node", "data"]:
            self.graphs[-1].has_vertex_attributes = True
