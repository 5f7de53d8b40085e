"""The same work on this checkout and on the released one, through the calls that both have."""

import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from .inputs import graphs
from .measure import Comparison, script
from .rows import Cell, Row, cell, once

BOUND, EDGES = 1.1, 10**6
IMPORTS = """
import math, networkx as nx
from truncdim_verify import *
from truncdim_verify.reduction import check_reduction, random_instances
solve(nx.cycle_graph(5), 1)
"""
EACH = "for g in given: solve(g, 2)"
WORK = {
    "500 calls of `solve`, trees of 10": (
        "[nx.random_labeled_tree(10, seed=s) for s in range(500)]",
        EACH,
    ),
    "500 calls of `solve`, graphs of 10": (
        "[nx.gnm_random_graph(10, 15, seed=s) for s in range(500)]",
        EACH,
    ),
    "`sat`, 8×8 grid": ("nx.grid_2d_graph(8, 8)", "solve(given, 2, engine='sat')"),
    "`ilp`, tree of 3,000": (
        "nx.random_labeled_tree(3000, seed=1)",
        "solve(given, 2, engine='ilp')",
    ),
    "`sat`, tree of 100,000": (
        "nx.random_labeled_tree(10**5, seed=1)",
        "solve(given, 2, engine='sat')",
    ),
    "`dp`, tree of 100,000": ("nx.random_labeled_tree(10**5, seed=1)", "solve(given, 3)"),
    "`branch`, Q11": ("nx.hypercube_graph(11)", "solve(given, math.inf, engine='branch', jobs=1)"),
    "`solve`, sparse network of 20,000": (
        "nx.compose(nx.random_labeled_tree(20000, seed=1), nx.gnm_random_graph(20000, 200, 1))",
        "solve(given, 2, dominating=True, jobs=1)",
    ),
    "`certify`, tree of 3,000": ("nx.random_labeled_tree(3000, seed=1)", "certify(given, 2, path)"),
    "`claim`, connected graphs up to 7": ("'G=connected(2..7)'", "claim('f(G, 1) < 7', given)"),
    "`reduce`, 20 triples": (
        "random_instances(1, 5, 20, min_triples=20, planted=True)",
        "check_reduction(*given)",
    ),
}
LAYOUTS = {
    "an edge list of numbers": ("", "{} {}\n"),
    "CSV with names and weights": ("source,target,weight\n", "Bus {},Bus {},1.5\n"),
}


def _against_release(given: str, timed: str, text: str = "") -> Cell:
    with tempfile.TemporaryDirectory() as scratch:
        (path := Path(scratch, "file")).write_text(text)
        setup = f"{IMPORTS}path, given = {str(path)!r}, {given}"
        sides = [partial(script, setup, timed, released) for released in (False, True)]
        # The first run of each may have to compile.
        for side in sides:
            side()
        return cell(Comparison.of(*sides), BOUND)


def _reading(header: str, row: str) -> Cell:
    text = header + "".join(row.format(*edge) for edge in graphs("tree", EDGES + 1)[0].edges)
    return _against_release("None", "read_graph(path)", text)


def release() -> Iterator[Row]:
    for name, work in WORK.items():
        yield f"{name} / released", f"≤ {BOUND}", once(_against_release, *work)


def reading() -> Iterator[Row]:
    for name, layout in LAYOUTS.items():
        yield f"reading a million edges, {name} / released", f"≤ {BOUND}", once(_reading, *layout)
