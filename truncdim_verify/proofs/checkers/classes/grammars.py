"""Each class as the steps that build its graphs. A step finishes at most one vertex."""

import re

HUB = "h"  # No vertex, but the centre of a clique of three or more. Its edges have length 1/2.


class Step:
    """Read from `result <- operands; new edges`. A part is a sort with letters for terminals."""

    def __init__(self, text: str) -> None:
        (self.sort, self.terminals), *self.operands = re.findall(r"(\w+)\((\w*)\)", text)
        self.edges = text.partition(";")[2].split()
        self.vertices = sorted(set(re.findall(r"[uvwxh]", re.sub(r"\w+\(", "", text))))
        self.finished = [v for v in self.vertices if v not in self.terminals]


Grammar = tuple[Step, ...]
BASES, ROOT = "base(u) <- | base(u) <- base(u) branch(u)", "graph() <- base(v)"
BRIDGES = f"{BASES} | branch(u) <- base(v); uv"
ARCS = f"{BRIDGES} | arc(ux) <- base(w); uw wx | arc(ux) <- arc(uw) base(w); wx"
STEPS = {
    "trees": f"{BRIDGES} | {ROOT}",
    "unicyclic": f"{ARCS} | ring(u) <- arc(uw) base(w); wu | graph() <- ring(v) base(v)",
    "cacti": f"{ARCS} | {ROOT} | branch(u) <- arc(uw) base(w); wu",
    "outerplanar": f"""{BASES} | {ROOT} | half(uw) <- base(w) | half(uw) <- gap(uw) base(w)
        | gap(uv) <- half(uw); uw wv | gap(uv) <- half(uw) gap(wv); uw
        | gap(uv) <- half(uw) gap(wv); uw wv | branch(u) <- half(uw); uw""",
    "maximal_outerplanar": f"""gap(uv) <- ; uw wv | gap(uv) <- gap(uw) gap(wv); uw wv
        | gap(uv) <- gap(uw); uw wv | gap(uv) <- gap(wv); uw wv
        | base(u) <- | base(u) <- ; uv | base(u) <- gap(uv); uv | {ROOT}""",
    "block_graphs": f"""{BRIDGES} | {ROOT} | one(h) <- base(v); vh | many(h) <- one(h) one(h)
        | many(h) <- many(h) one(h) | branch(u) <- many(h); uh""",
}
GRAMMARS = {name: tuple(map(Step, steps.split("|"))) for name, steps in STEPS.items()}
