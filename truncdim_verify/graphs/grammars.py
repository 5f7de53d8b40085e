"""Classes of graphs as grammars. docs/all-trees.md has the terms, and why each makes its class."""

import re
from dataclasses import dataclass, field
from functools import cached_property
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

    @property
    def has_hubs(self) -> bool:
        return HUB in self.terminals.values()

    @property
    def takes_any_range(self) -> bool:
        """Between two terminals, a later step could make a shorter path."""
        return all(len(terminals) < 2 for terminals in self.terminals.values())


_BASES = "base(u) <-", "base(u) <- base(u) branch(u)"
_BRIDGE, _ROOT = "branch(u) <- base(v); uv", "graph() <- base(v)"

TREES = Grammar.of("trees", *_BASES, _BRIDGE, _ROOT)
FORESTS = Grammar.of("forests", *_BASES, _BRIDGE, _ROOT, "graph() <- graph() graph()")
GRAMMARS = {grammar.name: grammar for grammar in (TREES,)}


class Derivation(NamedTuple):
    """The way in which a part is made. Anything with these two attributes will do as one."""

    step: Step
    operands: tuple[Any, ...]


def graph_of(derivation: Any, hole: Any = None) -> tuple[Graph, list[int]]:
    """Terminals come first. The part `hole` is left out once, and its terminals are returned."""
    numbers, edges, at_hole = count(), [], None
    members: dict[int, list[int]] = {}
    hubs = count(-1, -1)

    def fresh(letter: str) -> int:
        return next(hubs if letter == HUB else numbers)

    waiting = [(derivation, list(map(fresh, derivation.step.terminals)))]
    while waiting:
        part, terminals = waiting.pop()
        if part is hole and at_hole is None:
            at_hole = terminals
            continue
        step = part.step
        at = dict(zip(step.terminals, terminals, strict=True)) | {
            x: fresh(x) for x in step.finished
        }
        for low, high in (sorted((at[a], at[b])) for a, b in step.edges):
            if low < 0:
                members.setdefault(low, []).append(high)
            else:
                edges.append((low, high))
        for operand, (_, letters) in zip(part.operands, step.operands, strict=True):
            waiting.append((operand, [at[letter] for letter in letters]))
    edges += (pair for clique in members.values() for pair in combinations(clique, 2))
    return from_edges(next(numbers), edges), at_hole or []
