"""Newick trees, inner nodes and root included. There is no recursion, so any depth is read."""

import re
from collections import Counter
from collections.abc import Iterator

from ....errors import InputError
from ..builder import LoadedGraph, build_graph
from ..limits import check_order
from ..options import ReadOptions
from ..source import Source

_TOKEN = re.compile(
    r"""\s*(?:
        (?P<mark>[(),;\[]) | '(?P<quoted>[^']*+(?:''[^']*+)*+)' | "(?P<double>[^"]*)"
        | :\s*(?P<length>[^\s(),;\[\]]*) | (?P<bare>[^\s(),:;\[\]'"][^\n(),:;\[\]]*) | (?P<stray>\S)
    )""",
    re.VERBOSE,
)
_BRACKET = re.compile(r"[\[\]]")
_COMMENT_LINES = re.compile(r"(?:\s*+#[^\n]*+)*+")
_LENGTH = re.compile(r"(?:[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|nan|inf)?", re.IGNORECASE)
_HYBRID = re.compile(r"#(?:H|R|LGT)\d+$")
_POSITIONAL = re.compile(r"@\d+")


def read(source: Source, _: ReadOptions) -> Iterator[LoadedGraph]:
    parser = _Parser(source)
    trees = 0
    while tree := parser.next_tree():
        # MrBayes closes its list of trees with `end;`.
        if trees and [str(name).lower() for name in tree.graph.names] == ["end"]:
            continue
        trees += 1
        yield tree


class _Parser:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.position = 0

    def next_tree(self) -> LoadedGraph | None:
        if comments := _COMMENT_LINES.match(self.source.text, self.position):
            self.position = comments.end()
        labels: list[str | None] = [None]
        parents = [-1]
        node = 0
        may_open = may_label = True
        started = weighted = False
        for kind, text in self._tokens():
            if kind == "length":
                if not _LENGTH.fullmatch(text):
                    raise self._error(f"{text[:40]!r} is not a branch length")
                weighted, may_open, may_label = True, False, False
            elif kind != "mark":
                if not may_label:
                    raise self._error(f"a comma or semicolon is missing before {text[:40]!r}")
                labels[node] = text.replace("''", "'") if kind == "quoted" else text.strip()
                may_open = may_label = False
            elif text == ";":
                if node != 0:
                    raise self._error("the tree ends with a '(' still open")
                if started:
                    return self._tree(labels, parents, weighted)
                continue
            elif text == "(" and not may_open:
                raise self._error("a comma or semicolon is missing before '('")
            elif text != "(" and node == 0:
                raise self._error(f"{text!r} stands outside all parentheses")
            elif text == ")":
                node, may_open, may_label = parents[node], False, True
            else:
                parents.append(node if text == "(" else parents[node])
                labels.append(None)
                node, may_open, may_label = check_order(len(parents)) - 1, True, True
            started = True
        if started:
            raise self._error("the tree has no closing ';'; is the file cut off?")
        return None

    def _tokens(self) -> Iterator[tuple[str, str]]:
        while match := _TOKEN.match(self.source.text, self.position):
            self.position = match.end()
            kind = match.lastgroup or ""
            if kind == "stray":
                raise self._error(f"{match[kind]!r} has no partner")
            if kind == "mark" and match[kind] == "[":
                self._skip_comment()
            else:
                yield kind, match[kind]

    def _skip_comment(self) -> None:
        depth = 1
        for bracket in _BRACKET.finditer(self.source.text, self.position):
            depth += 1 if bracket[0] == "[" else -1
            if depth == 0:
                self.position = bracket.end()
                return
        raise self._error("the comment is never closed; is the file cut off?")

    def _tree(self, labels: list[str | None], parents: list[int], weighted: bool) -> LoadedGraph:
        hybrids = Counter(tag[0] for label in labels if label and (tag := _HYBRID.search(label)))
        if max(hybrids.values(), default=0) > 1:
            raise self._error("this is extended Newick, a network with hybrid nodes, not a tree")
        uses = Counter(labels)
        # A label such as @3 is kept only on node 3, so that no name can occur twice.
        names = [
            label if label and uses[label] == 1 and not _POSITIONAL.fullmatch(label) else f"@{node}"
            for node, label in enumerate(labels)
        ]
        edges = ((parents[node], node) for node in range(1, len(parents)))
        return build_graph("newick", names, edges, weighted=weighted)

    def _error(self, cause: str) -> InputError:
        return InputError(cause, line=self.source.line_at(self.position))
