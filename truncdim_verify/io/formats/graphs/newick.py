"""Newick trees, inner nodes and root included. There is no recursion, so any depth is read."""

import re
from collections import Counter
from collections.abc import Iterator

from ..builder import Draft, LoadedGraph
from ..limits import check_order
from ..source import Source
from ..tokens import Tokens

# Lines that start with # are comments above a tree, and not inside one.
_TOKEN = re.compile(
    r"""(?:(?<![^;])(?:\s*+\#[^\n]*+)*+)?+\s*(?:
        (?P<mark>[(),;\[]) | (?P<quoted>'[^']*+(?:''[^']*+)*+'|"[^"]*")
        | (?P<length>:\s*[^\s(),;\[\]]*) | (?P<bare>[^\s(),:;\[\]'"][^\n(),:;\[\]]*) | (?P<stray>\S)
    )""",
    re.VERBOSE,
)
_LENGTH = re.compile(r":\s*(?:[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?|nan|inf)?", re.IGNORECASE)
_HYBRID = re.compile(r"#(?:H|R|LGT)\d+$")
_POSITIONAL = re.compile(r"@\d+")


def read(source: Source) -> Iterator[LoadedGraph]:
    tokens = Tokens(source, _TOKEN)
    trees = 0
    while tree := _next_tree(tokens):
        # MrBayes closes its list of trees with `end;`.
        if not trees or [str(name).lower() for name in tree.graph.names] != ["end"]:
            trees += 1
            yield tree


def _next_tree(tokens: Tokens) -> LoadedGraph | None:
    labels: list[str | None] = [None]
    parents, node = [-1], 0
    may_open = may_label = True
    started, tree = False, Draft("newick")
    while (kind := tokens.kind) != "end":
        text = tokens.text
        if not started and tokens.skip(";"):
            continue
        if text == "[":
            # NHX and BEAST keep a node's data in `[&...]`. Before the tree, it is the tree's.
            tree.has_vertex_attributes |= tokens.take_nested("]").startswith("&") and started
            continue
        if kind == "stray":
            raise tokens.error(f"{text!r} has no partner")
        if kind == "length":
            if not _LENGTH.fullmatch(text):
                raise tokens.error(f"{text[1:41]!r} is not a branch length")
            tree.weighted, may_open, may_label = True, False, False
        elif (kind != "mark" and not may_label) or (text == "(" and not may_open):
            raise tokens.error(f"a comma or semicolon is missing before {text[:40]!r}")
        elif kind != "mark":
            labels[node] = _label(text)
            may_open = may_label = False
        elif text == ";":
            if node != 0:
                raise tokens.error("the tree ends with a '(' still open")
            return _named(tree, labels, tokens)
        elif text != "(" and node == 0:
            raise tokens.error(f"{text!r} stands outside all parentheses")
        elif text == ")":
            node, may_open, may_label = parents[node], False, True
        else:
            parents.append(node if text == "(" else parents[node])
            tree.edges.append((parents[-1], len(labels)))
            labels.append(None)
            node, may_open, may_label = check_order(len(parents)) - 1, True, True
        started = True
        tokens.take()
    if started:
        raise tokens.error("the tree has no closing ';'; is the file cut off?")
    return None


def _label(token: str) -> str:
    if token[0] == "'":
        return token[1:-1].replace("''", "'")
    return (token[1:-1] if token[0] == '"' else token).strip()


def _named(tree: Draft, labels: list[str | None], tokens: Tokens) -> LoadedGraph:
    hybrids = Counter(tag[0] for label in labels if label and (tag := _HYBRID.search(label)))
    if max(hybrids.values(), default=0) > 1:
        raise tokens.error("this is extended Newick, a network with hybrid nodes, not a tree")
    uses = Counter(labels)
    # A label such as @3 is kept only on node 3, so that no name can occur twice.
    names = [
        label if label and uses[label] == 1 and not _POSITIONAL.fullmatch(label) else f"@{node}"
        for node, label in enumerate(labels)
    ]
    tree.has_vertex_attributes |= any(
        x and x != name for x, name in zip(labels, names, strict=True)
    )
    return tree.named(names)
