"""Pajek. networkx is not used, since it loses unlisted vertices and the `*Edgeslist` sections."""

import re
from collections.abc import Iterator

from ....errors import InputError
from ..builder import Draft, LoadedGraph, edges_of_arcs, numbered
from ..limits import check_order, parse_count
from ..source import Source
from .dimacs import vertex_number

_LABEL = re.compile(r'\S+\s+(?:"(.*?)"(?!\S)|(\S+))')
_RELATION = re.compile(r"\d+\s*:")
_EDGE_SECTIONS = {"*edges", "*arcs", "*edgeslist", "*arcslist", "*matrix"}
# A project file has these beside its networks, each with a `*Vertices` of its own.
_OTHER_OBJECTS = {"*partition", "*vector", "*permutation", "*cluster", "*hierarchy"}


def read(source: Source) -> Iterator[LoadedGraph]:
    network: _Network | None = None
    skipping = has_objects_above = False
    for number, line in source.lines():
        if line[0] in "%#":
            continue
        words = line.split()
        keyword = words[0].lower()
        if keyword == "*network" or keyword in _OTHER_OBJECTS:
            skipping = keyword != "*network"
            if network:
                network.has_vertex_attributes |= skipping
            else:
                has_objects_above |= skipping
        elif skipping or keyword == "*description":
            continue
        elif keyword == "*vertices":
            if network:
                yield network.finish()
            network = _Network(words[1:], number)
            network.has_vertex_attributes, has_objects_above = has_objects_above, False
        elif network is None:
            raise InputError("expected a line such as '*Vertices 5' before this one", line=number)
        elif keyword.startswith("*"):
            network.start_section(keyword, number)
        else:
            network.add(line, words, number)
    if network:
        yield network.finish()


class _Network(Draft):
    def __init__(self, counts: list[str], line: int) -> None:
        super().__init__("pajek")
        order, first_mode = (
            parse_count(count, "the number of vertices", line)
            for count in [*(counts or [""]), "0"][:2]
        )
        self.order, self.first_mode, self.line = check_order(order, line), first_mode, line
        self.section = "*vertices"
        self.labels: dict[int, str | None] = {}
        self.entries: list[float] = []

    def start_section(self, keyword: str, line: int) -> None:
        if keyword not in _EDGE_SECTIONS:
            raise InputError(f"Pajek has no section {keyword[:40]!r}", line=line)
        self._close_matrix()
        self.section, self.line = keyword, line

    def add(self, text: str, words: list[str], line: int) -> None:
        if self.section == "*matrix":
            try:
                self.entries += map(float, words)
            except ValueError:
                raise InputError("an entry of the matrix is not a number", line=line) from None
            return
        # An edge may start with the number of its relation, which is a label like any other.
        if self.section != "*vertices" and (relation := _RELATION.match(text)):
            words, self.weighted = text[relation.end() :].split() or [""], True
        vertex = vertex_number(words[0], self.order, line)
        if self.section == "*vertices":
            if vertex in self.labels:
                raise InputError(f"vertex {vertex + 1} is listed twice", line=line)
            label = _LABEL.match(text)
            self.labels[vertex] = (label[1] or label[2]) if label else None
            self.has_vertex_attributes |= label is not None and label.end() < len(text)
            return
        is_list = self.section.endswith("list")
        if len(words) < 2 and not is_list:
            raise InputError("an edge has two vertices, not 1", line=line)
        ends = words[1:] if is_list else words[1:2]
        self.edges += [(vertex, vertex_number(end, self.order, line)) for end in ends]
        self.directed |= self.section.startswith("*arcs")
        self.weighted |= not is_list and words[2:] not in ([], ["1"], ["1.0"])

    def _close_matrix(self) -> None:
        if self.section != "*matrix":
            return
        # In a two-mode network the rows are the first mode, and the columns the second.
        rows, columns = self.first_mode or self.order, self.order - self.first_mode
        if len(self.entries) != rows * columns:
            cause = f"the matrix has {len(self.entries)} entries, not {rows} × {columns}"
            raise InputError(cause, line=self.line)
        places = (divmod(at, columns) for at, entry in enumerate(self.entries) if entry)
        edges, one_sided = edges_of_arcs([(u, v + self.first_mode) for u, v in places])
        self.edges += edges
        self.directed |= one_sided and not self.first_mode
        self.weighted |= not set(self.entries) <= {0, 1}
        self.entries = []

    def finish(self) -> LoadedGraph:
        if self.section == "*vertices":
            raise InputError("no *Edges or *Arcs follow; is the file cut off?", line=self.line)
        self._close_matrix()
        labels = [self.labels.get(vertex) for vertex in range(self.order)]
        return self.labelled(numbered(self.order, 1), labels)
