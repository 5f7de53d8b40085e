"""Classes of graphs as grammars. docs/all-trees.md has the terms, and why each makes its class."""

import re
from dataclasses import dataclass, field
from functools import cached_property
from graphlib import TopologicalSorter
from itertools import combinations, count
from typing import Any, NamedTuple

from .building import Graph, from_edges

GRAPH = "graph"
HUB = "h"
"""It stands for a clique and is no vertex. Its edges have half the length of others."""


@dataclass(frozen=True, eq=False)
class Step:
    """Each vertex is a letter. An operand is a sort with the letters of its terminals."""

    sort: str
    terminals: str
    operands: tuple[tuple[str, str], ...]
    edges: tuple[str, ...]
    letters: str

    @classmethod
    def of(cls, text: str) -> "Step":
        """Such as `branch(u) <- base(v); uv`."""
        result, *operands = re.findall(r"(\w+)\((\w*)\)", text)
        edges = text.partition(";")[2].split()
        letters = dict.fromkeys("".join([result[1], *(x for _, x in operands), *edges]))
        proper = tuple(edge for edge in edges if len(edge) == 2)
        return cls(result[0], result[1], tuple(operands), proper, "".join(letters))

    @cached_property
    def finished(self) -> str:
        return "".join(x for x in self.letters if x not in self.terminals)

    @property
    def ends_block(self) -> bool:
        return bool(self.edges) and len(self.terminals) < 2 and self.terminals != HUB

    @cached_property
    def order(self) -> int:
        """How many vertices it finishes."""
        return len(self.finished.replace(HUB, ""))


@dataclass(frozen=True, eq=False)
class Grammar:
    name: str
    steps: tuple[Step, ...] = field(repr=False)

    @classmethod
    def of(cls, name: str, *texts: str) -> "Grammar":
        return cls(name, tuple(map(Step.of, texts)))

    @cached_property
    def terminals(self) -> dict[str, str]:
        """For each sort."""
        return {step.sort: step.terminals for step in self.steps}

    @cached_property
    def sorts(self) -> list[str]:
        """Each comes after those from which it is made without finishing a vertex."""
        order = TopologicalSorter[str](dict.fromkeys(self.terminals, ()))
        for step in (step for step in self.steps if not step.order):
            order.add(step.sort, *(sort for sort, _ in step.operands if sort != step.sort))
        return list(order.static_order())

    @property
    def has_hubs(self) -> bool:
        return HUB in self.terminals.values()

    @property
    def takes_any_range(self) -> bool:
        """Between two terminals, a later step could make a shorter path."""
        return all(len(terminals) < 2 for terminals in self.terminals.values())


_BASES = "base(u) <-", "base(u) <- base(u) branch(u)"
_BRIDGE, _ROOT = "branch(u) <- base(v); uv", "graph() <- base(v)"

_ARCS = "arc(ux) <- base(w); uw wx", "arc(ux) <- arc(uw) base(w); wx"

TREES = Grammar.of("trees", *_BASES, _BRIDGE, _ROOT)
FORESTS = Grammar.of("forests", *_BASES, _BRIDGE, _ROOT, "graph() <- graph() graph()")
_OTHERS = (
    Grammar.of(
        "unicyclic",
        *(*_BASES, _BRIDGE, *_ARCS),
        "ring(u) <- arc(uw) base(w); wu",
        "graph() <- ring(v) base(v)",
    ),
    Grammar.of("cacti", *_BASES, _BRIDGE, _ROOT, *_ARCS, "branch(u) <- arc(uw) base(w); wu"),
    Grammar.of(
        "block_graphs",
        *(*_BASES, _BRIDGE, _ROOT),
        "one(h) <- base(v); vh",
        "many(h) <- one(h) one(h)",
        "many(h) <- many(h) one(h)",
        "branch(u) <- many(h); uh",
    ),
    Grammar.of(
        "outerplanar",
        *(*_BASES, _ROOT),
        "half(uw) <- base(w)",
        "half(uw) <- gap(uw) base(w)",
        "gap(uv) <- half(uw); uw wv",
        "gap(uv) <- half(uw) gap(wv); uw",
        "gap(uv) <- half(uw) gap(wv); uw wv",
        "branch(u) <- half(uw); uw",
    ),
    Grammar.of(
        "maximal_outerplanar",
        *(f"gap(uv) <- {gaps}; uw wv" for gaps in ("", "gap(uw)", "gap(wv)", "gap(uw) gap(wv)")),
        *("graph() <- gap(uv); uv", "graph() <- ; uv", "graph() <- ; v"),
    ),
)
GRAMMARS = {grammar.name: grammar for grammar in (TREES, *_OTHERS)}


class Derivation(NamedTuple):
    """The way in which a part is made. Anything with these two attributes will do as one."""

    step: Step
    operands: tuple[Any, ...]


class Piece(NamedTuple):
    """Terminals come first. A hub has a number too, and is joined to the members of its clique."""

    points: int
    edges: list[tuple[int, int]]
    hubs: list[int]
    at_hole: list[int]


def piece_of(derivation: Any, hole: Any = None) -> Piece:
    """The part `hole` is left out once, and just its terminals are kept."""
    numbers, edges, hubs, at_hole = count(), [], [], None

    def fresh(letter: str) -> int:
        number = next(numbers)
        hubs.extend([number] * (letter == HUB))
        return number

    waiting = [(derivation, list(map(fresh, derivation.step.terminals)))]
    while waiting:
        part, terminals = waiting.pop()
        if part is hole and at_hole is None:
            at_hole = terminals
            continue
        step = part.step
        at = dict(zip(step.terminals, terminals, strict=True))
        at |= {letter: fresh(letter) for letter in step.finished}
        edges += [(at[edge[0]], at[edge[1]]) for edge in step.edges]
        # A tree is thus numbered in preorder, and its children keep their order.
        for operand, (_, letters) in reversed([*zip(part.operands, step.operands, strict=True)]):
            waiting.append((operand, [at[letter] for letter in letters]))
    return Piece(next(numbers), edges, hubs, at_hole or [])


def graph_of(derivation: Any) -> Graph:
    piece = piece_of(derivation)
    with_hubs = from_edges(piece.points, piece.edges).adjacency
    number = {v: at for at, v in enumerate(sorted({*range(piece.points)} - {*piece.hubs}))}
    edges = piece.edges + [x for hub in piece.hubs for x in combinations(with_hubs[hub], 2)]
    kept = [(number[u], number[v]) for u, v in edges if u in number and v in number]
    return from_edges(len(number), kept)
