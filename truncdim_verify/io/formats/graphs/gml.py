"""GML. networkx is not used, since it refuses repeated edges and any character beyond ASCII."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ....errors import InputError
from ..builder import WEIGHT_KEYS, DeclaredGraph, LoadedGraph
from ..limits import check_nesting
from ..source import Source

_TOKEN = re.compile(r'#[^\n]*|"[^"]*"?|[\[\]]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.-]*")
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#x[0-9a-fA-F]{1,6}|\w{1,30});")


@dataclass
class _List:
    key: str
    line: int
    spelled: dict[str, str] = field(default_factory=dict)
    has_lists: bool = False

    @property
    def values(self) -> dict[str, str]:
        """Keys are case-sensitive. `Label` stands in for `label` only where that is missing."""
        return {key.lower(): value for key, value in self.spelled.items()} | self.spelled


def read(source: Source) -> Iterator[LoadedGraph]:
    graph = DeclaredGraph("gml")
    labels: list[str | None] = []
    for path, closed in _lists(source):
        values = closed.values
        if path == ("graph", "node"):
            graph.add_node(values.get("id"), closed.line)
            labels.append(values.get("label"))
            has_values = any(key.lower() not in ("id", "label") for key in values)
            graph.has_vertex_attributes |= has_values or closed.has_lists
        elif path == ("graph", "edge"):
            graph.add_edge(values.get("source"), values.get("target"), closed.line)
            graph.weighted |= not WEIGHT_KEYS.isdisjoint(values)
        elif path == ("graph",):
            graph.directed = values.get("directed") == "1"
            yield graph.finish(labels)
            graph, labels = DeclaredGraph("gml"), []
        elif _is_misplaced(path, closed):
            raise InputError(f"this {closed.key} is not directly inside a graph", line=closed.line)


def _is_misplaced(path: tuple[str, ...], closed: _List) -> bool:
    is_attribute = closed.key != path[-1] and {"id", "source"}.isdisjoint(closed.values)
    return path[-1] in ("node", "edge") and "graphics" not in path and not is_attribute


def _lists(source: Source) -> Iterator[tuple[tuple[str, ...], _List]]:
    """Each `key [ ... ]` as it closes, with the keys that lead to it."""
    stack = [_List("", 1)]
    key: str | None = None
    line, position = 1, 0
    for match in _TOKEN.finditer(source.text):
        token = match[0]
        line += source.text.count("\n", position, match.start())
        position = match.start()
        if token[0] == "#":
            continue
        if key is None and token == "]" and len(stack) > 1:
            yield tuple(entry.key.lower() for entry in stack[1:]), stack.pop()
        elif key is None:
            if not _KEY.fullmatch(token):
                raise InputError(f"expected a key, not {token[:40]!r}", line=line)
            key = token
        elif token == "[":
            check_nesting(len(stack), line)
            stack[-1].has_lists = True
            stack.append(_List(key, line))
            key = None
        else:
            if token == "]" or token.count('"') == 1:
                raise InputError(f"{key!r} has no value, or its quote is not closed", line=line)
            if key in ("id", "source", "target") and key in stack[-1].spelled:
                raise InputError(f"{key!r} is given twice", line=line)
            stack[-1].spelled[key] = _ENTITY.sub(lambda m: html.unescape(m[0]), token.strip('"'))
            key = None
    if key is not None or len(stack) > 1:
        raise InputError("a list or a key is left open; is the file cut off?", line=line)
