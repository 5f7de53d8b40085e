"""A claim over all connected graphs, against a loop over `solve`. It needs nauty's geng."""

import statistics
from collections.abc import Iterator

from truncdim_verify import InputError
from truncdim_verify.graphs.classes import find_geng

from .measure import TRUNCDIM, Sample, command, script
from .rows import Cell, Row

# The loop would take many minutes, so it gets an even sample of the graphs, and is scaled up.
EVERY = 40

LOOP_SETUP = """
import subprocess, networkx as nx
from itertools import combinations
from truncdim_verify import solve
listed = (subprocess.check_output([{geng!r}, "-cq", str(n)]).split() for n in range(2, 10))
codes = [code for codes in listed for code in codes][::{every}]
solve(nx.cycle_graph(5), 1)
"""
LOOP = """
for graph in map(nx.from_graph6_bytes, codes):
    if not {dominating}:
        assert solve(graph, float("inf")).size < len(graph)
    elif all(set(graph[u]) - {{v}} != set(graph[v]) - {{u}} for u, v in combinations(graph, 2)):
        assert solve(graph, 1, dominating=True).size <= len(graph) / 2
"""


def _sweep(dominating: bool, most_vertices: int) -> Sample:
    twin_free = "f(G, 1) <= order(G) / 2", "--where", "is_twin_free(G)"
    claim = twin_free if dominating else ("dim(G) < order(G)",)
    graphs = "--for", f"G=connected(2..{most_vertices})"
    return command(*TRUNCDIM, "claim", *claim, *graphs, "--json")


def claims() -> Iterator[Row]:
    def measure(dominating: bool) -> Cell:
        setup = LOOP_SETUP.format(geng=find_geng(), every=EVERY)
        loop = LOOP.format(dominating=dominating)
        before = script(setup, loop, released=True).seconds
        whole = _sweep(dominating, 9)
        after = script(setup, loop, released=True).seconds
        looping = EVERY * statistics.mean([before, after])
        ratio, smaller = looping / whole.seconds, _sweep(dominating, 8)
        text = f"{ratio:.1f} ({looping:.0f} s / {whole.seconds:.0f} s); "
        text += f"{whole.megabytes:.0f} MB, and {smaller.megabytes:.0f} MB up to 8"
        return text, ratio >= 5 and whole.megabytes <= 1.2 * smaller.megabytes

    try:
        find_geng()
    except InputError:
        return
    work = "a loop over version 0.1's `solve` / `claim`, all connected graphs up to 9"
    yield work, "≥ 5, in the same memory", measure
