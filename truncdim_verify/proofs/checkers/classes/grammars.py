"""Each class as the steps that build its graphs. A vertex is named by a letter."""

import re

HUB = "h"  # No vertex, but the centre of a clique of three or more. Its edges have length 1/2.


class Step:
    """Read from `result <- operands; new edges`. A part is its sort and its terminals."""

    def __init__(self, text: str) -> None:
        parts, _, edges = text.partition(";")
        self.result: tuple[str, str]
        self.operands: list[tuple[str, str]]
        self.result, *self.operands = re.findall(r"(\w+)\((\w*)\)", parts)
        self.sort, self.terminals = self.result
        self.edges = edges.split()
        named = [terminals for _, terminals in self.operands] + self.edges
        self.vertices = sorted(set(self.terminals).union(*named))
        self.finished = [v for v in self.vertices if v not in self.terminals]


Grammar = tuple[Step, ...]

BASES = "base(u) <-", "base(u) <- base(u) branch(u)"
ROOT, BRIDGE = "graph() <- base(v)", "branch(u) <- base(v); uv"
ARCS = "arc(ux) <- base(w); uw wx", "arc(ux) <- arc(uw) base(w); wx"
STEPS = {
    "trees": (*BASES, BRIDGE, ROOT),
    "unicyclic": (
        *(*BASES, BRIDGE, *ARCS),
        "ring(u) <- arc(uw) base(w); wu",
        "graph() <- ring(v) base(v)",
    ),
    "cacti": (*BASES, BRIDGE, ROOT, *ARCS, "branch(u) <- arc(uw) base(w); wu"),
    "outerplanar": (
        *(*BASES, ROOT, "half(uw) <- base(w)", "half(uw) <- gap(uw) base(w)"),
        "gap(uv) <- half(uw); uw wv",
        "gap(uv) <- half(uw) gap(wv); uw",
        "gap(uv) <- half(uw) gap(wv); uw wv",
        "branch(u) <- half(uw); uw",
    ),
    "maximal_outerplanar": (
        *(f"gap(uv) <- {gaps}; uw wv" for gaps in ("", "gap(uw)", "gap(wv)", "gap(uw) gap(wv)")),
        *("graph() <- gap(uv); uv", "graph() <- ; uv", "lone(v) <-", "graph() <- lone(v)"),
    ),
    "block_graphs": (
        *(*BASES, BRIDGE, ROOT, "one(h) <- base(v); vh"),
        *("many(h) <- one(h) one(h)", "many(h) <- many(h) one(h)", "branch(u) <- many(h); uh"),
    ),
}
GRAMMARS = {name: tuple(map(Step, steps)) for name, steps in STEPS.items()}
