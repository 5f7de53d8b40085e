"""Graphviz's DOT. Node ids are the names.

pydot is not used: it leaves ports and quotes in names, and gives no line for an error.
"""

import re
from collections.abc import Iterator

from ..builder import WEIGHT_KEYS, Draft, LoadedGraph
from ..limits import MAX_CELLS, check_nesting
from ..source import Source
from ..tokens import Tokens

_TOKEN = re.compile(
    r"""(?:\s+|//[^\n]*|\#[^\n]*|```[^\n]*|/\*.*?\*/)*+(?:
        (?P<quoted>"(?:[^"\\]|\\.)*+")
        | (?P<word>(?:-?\.?[0-9]|[A-Za-z_\x80-\U0010ffff])[\w.\x80-\U0010ffff]*)
        | (?P<mark>--|->|\S)
    )""",
    re.VERBOSE | re.DOTALL,
)
_BARE_ID = re.compile(r"-?(?:\.[0-9]+|[0-9]+\.?[0-9]*)|[^-.0-9][^.]*")


def read(source: Source) -> Iterator[LoadedGraph]:
    tokens = Tokens(source, _TOKEN)
    while tokens.text:
        yield _Graph(tokens).parse()
        tokens.skip(";")


class _Graph(Draft):
    def __init__(self, tokens: Tokens) -> None:
        super().__init__("dot")
        self.tokens = tokens
        self.index: dict[str, int] = {}
        self.subgraphs: dict[str, dict[int, None]] = {}

    def parse(self) -> LoadedGraph:
        self._keyword("strict")
        self.directed = self._keyword("digraph")
        if not self.directed and not self._keyword("graph"):
            raise self.tokens.unexpected("'graph' or 'digraph'")
        if self.tokens.text != "{":
            self._id()
        self._block(1)
        return self.named(list(self.index))

    def _block(self, depth: int) -> dict[int, None]:
        """The nodes named between a pair of braces."""
        tokens = self.tokens
        check_nesting(depth, tokens.line)
        tokens.expect("{")
        members: dict[int, None] = {}
        while not tokens.skip("}"):
            if tokens.skip(";"):
                continue
            owner = tokens.text.lower()
            if self._keyword("graph", "node", "edge"):
                self._attributes(owner)
                continue
            owner = "node"
            tails = self._nodes(depth)
            members |= dict.fromkeys(tails)
            while tokens.skip("--", "->"):
                heads = self._nodes(depth)
                if len(self.edges) + len(tails) * len(heads) > MAX_CELLS:
                    raise tokens.error(f"more edges than the limit of {MAX_CELLS:,}")
                self.edges += [(u, v) for u in tails for v in heads]
                members |= dict.fromkeys(heads)
                tails, owner = heads, "edge"
            self._attributes(owner)
        return members

    def _nodes(self, depth: int) -> list[int]:
        """One end of an edge: a subgraph or a list of nodes. A setting `a = b` has none."""
        tokens = self.tokens
        if self._keyword("subgraph") and tokens.text != "{":
            members = self.subgraphs.setdefault(self._id(), {})
            if tokens.text == "{":
                members |= self._block(depth + 1)
            return list(members)
        if tokens.text == "{":
            return list(self._block(depth + 1))
        nodes: list[int] = []
        while not nodes or tokens.skip(","):
            name = self._id()
            if tokens.skip("="):
                self._id()
                break
            while tokens.skip(":"):
                self._id()
            nodes.append(self.index.setdefault(name, len(self.index)))
        return nodes

    def _attributes(self, owner: str) -> None:
        keys = []
        while self.tokens.skip("["):
            while not self.tokens.skip("]"):
                keys.append(self._id())
                if self.tokens.skip("="):
                    self._id()
                self.tokens.skip(",", ";")
        self.weighted |= owner == "edge" and not WEIGHT_KEYS.isdisjoint(keys)
        self.has_vertex_attributes |= owner == "node" and bool(keys)

    def _keyword(self, *words: str) -> bool:
        return self.tokens.text.lower() in words and bool(self.tokens.take())

    def _id(self) -> str:
        tokens = self.tokens
        if tokens.text == "<":
            return tokens.take_nested(">")
        if tokens.kind == "word" and _BARE_ID.fullmatch(tokens.text):
            return tokens.take()
        pieces: list[str] = []
        while not pieces or tokens.skip("+"):
            if tokens.kind != "quoted":
                raise tokens.unexpected("a name, in quotes unless it is a word or a number")
            pieces.append(tokens.take()[1:-1].replace("\\\n", "").replace('\\"', '"'))
        return "".join(pieces)
