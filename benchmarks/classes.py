"""Bounds over all trees, the automaton as an engine, and the listing of classes."""

import tempfile
import tomllib
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import networkx as nx

from .inputs import graphs
from .measure import ROOT, TRUNCDIM, Comparison, Sample, command, script
from .rows import Cell, Row, cell, once

LISTED = tomllib.loads((ROOT / "instances" / "claims.toml").read_text())["claim"]
# The release knows none of these classes, so networkx tests each graph that it lists.
IS_MEMBER = {
    "cacti(13)": "all(G.subgraph(b).size() <= len(b) for b in nx.biconnected_components(G))",
    "block_graphs(13)": (
        "all(2 * G.subgraph(b).size() == len(b) * (len(b) - 1) "
        "for b in nx.biconnected_components(G))"
    ),
    "outerplanar(11)": (
        "G.size() <= 15 and nx.is_planar(nx.Graph([*G.edges, *((9, v) for v in G)]))"
    ),
}
IMPORTS = "import networkx as nx; from truncdim_verify import *"


def _claim(entry: dict, over: str, released: bool = False) -> Sample:
    conditions = entry.get("where", [])
    conditions = [conditions] if isinstance(conditions, str) else conditions
    where = [word for condition in conditions for word in ("--where", condition)]
    arguments = "claim", entry["statement"], "--for", over, *where, "--json"
    return command(*TRUNCDIM, *arguments, released=released, codes=(0, 1, 2))


def _against_sweeps() -> Cell:
    """The slowest proof against its sweep, of the rows that the released language can say."""
    pairs = []
    for entry in LISTED:
        over = str(entry.get("for"))
        is_small = not any(f"(T, {k})" in entry["statement"] for k in (3, 4))
        if over.startswith("T=trees(") and over.endswith("..)") and is_small:
            swept = _claim(entry, f"{over[:-1]}16)", released=True)
            pairs += [(_claim(entry, over), swept)] if swept.value else []
    ranked = sorted((Comparison([pair]) for pair in pairs), key=Comparison.ratio)
    (worst, is_met), (middle, _) = cell(ranked[-1], 1), cell(ranked[len(ranked) // 2], 1)
    return f"at most {worst}, median {middle}, in {len(pairs)} rows", is_met


def _reach(statement: str, over: str, *where: str) -> Cell:
    run = command(*TRUNCDIM, "claim", statement, "--for", over, *where, "--json", codes=(0, 3))
    verdict = run.value[0]["reason"] or run.value[0]["verdict"]
    return f"{verdict}; {run.seconds:.0f} s, {run.megabytes:,.0f} MB", verdict == "proved"


def _against_reading(options: str) -> Cell:
    with tempfile.TemporaryDirectory() as scratch:
        nx.write_edgelist(graphs("tree", 10**6)[0], path := Path(scratch, "t.edges"), data=False)
        solving = partial(command, *TRUNCDIM, "solve", path, *options.split(), "--json")
        return cell(Comparison.of(solving, partial(command, *TRUNCDIM, "info", path, "--json")), 3)


def trees() -> Iterator[Row]:
    work = "published bounds with k ≤ 2, proved / swept over trees(3..16) by the release"
    yield work, "≤ 1", once(_against_sweeps)
    bound = "f(T, 4) >= (order(T) + 7) / 12"
    yield "the lower bound on `f_4`", "default limits", once(_reach, bound, "T=trees(3..)")
    twin_free = "gamma_ld(G) <= order(G) / 2", "G=outerplanar(2..)", "--where", "is_twin_free(G)"
    yield "the twin-free conjecture, outerplanar", "default limits", once(_reach, *twin_free)


def automaton() -> Iterator[Row]:
    for options in (
        "--parameter identifying",
        "--parameter edge",
        "--parameter mixed -k 2",
        "-k 2 --times 2",
    ):
        work = f"`solve {options}` / `info`, random tree of 1,000,000"
        yield work, "≤ 3", once(_against_reading, options)


def _against_filter(name: str) -> Cell:
    listing = partial(script, IMPORTS, f"sum(1 for G in generate({name!r}))")
    filtering = f"sum({IS_MEMBER[name]} for G in generate('connected(9)'))"
    return cell(Comparison([(listing(), script(IMPORTS, filtering, released=True))]), 1)


def listings() -> Iterator[Row]:
    for name in IS_MEMBER:
        yield f"{name} / the release's filter of connected(9)", "≤ 1", once(_against_filter, name)
