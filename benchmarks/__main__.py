"""Prints a Markdown table with a row for each target."""

import math
import platform
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import networkx as nx

from truncdim_verify import Status, verify
from truncdim_verify.running.engines import VERIFY_SECONDS
from truncdim_verify.running.workers import available_cores

from .audits import audits
from .claims import own, parameters, proofs, sweeps
from .classes import automaton, listings, trees
from .inputs import DATA_VARIABLE, FORESTS, data_file, graphs
from .measure import REPEATS, TRUNCDIM, Comparison, Sample, command, engine
from .networks import bounds, collaboration, large_trees, openings, sets
from .release import reading, release
from .rows import Cell, Row, cell, engines
from .symmetric import symmetric

PLAIN_CAP_SECONDS = 90
QUICK_SAMPLED_SECONDS = 3


def plain() -> Iterator[Row]:
    for name in "sat", "ilp":
        sides = (f"{name}-plain", "tree", 1000, 2), (name, "tree", 1000, 2)
        measure = engines(*sides, 100, PLAIN_CAP_SECONDS, at_least=True)
        yield f"`{name}-plain` / `{name}`, random tree of 1,000", "≥ 100", measure


def small() -> Iterator[Row]:
    for graph, k in (
        ("8×8 grid", 2),
        ("Q6", math.inf),
        ("Les Misérables", 2),
        ("all graphs on 7 vertices", 2),
    ):
        measure = engines(("sat", graph, 0, k), ("sat-plain", graph, 0, k), 1.2)
        yield f"`sat` / `sat-plain`, {graph}{', k = inf' * (k != 2)}", "≤ 1.2", measure


def growth() -> Iterator[Row]:
    for name, order in ("sat", 1000), ("ilp", 1000), ("sat", 10_000), ("ilp", 10_000):
        measure = engines((name, "tree", 10 * order, 2), (name, "tree", order, 2), 15, memory=True)
        yield (
            f"`{name}`, random tree of {10 * order:,} / {order:,}",
            "≤ 15, time and memory",
            measure,
        )


def forests() -> Iterator[Row]:
    def measure(dominating: bool) -> Cell:
        runs = [
            verify(graphs(name)[0], k, dominating=dominating)
            for name in FORESTS
            for k in range(1, 5)
        ]
        by_sat = [r for run in runs for r in run.results if r.engine == "sat"]
        proved = sum(result.status is Status.OPTIMAL for result in by_sat)
        agreed = sum(run.verdict == "agree" for run in runs)
        slowest = max(result.seconds for result in by_sat)
        return (
            f"{proved} proved, in at most {slowest:.2g} s; {agreed} agree",
            proved == agreed == 24,
        )

    work = "`sat` and `verify`, six real forests, k = 1..4"
    yield work, "24 of 24", measure if all(map(data_file, FORESTS)) else None


def reduction() -> Iterator[Row]:
    def measure(name: str, dominating: bool) -> Cell:
        runs = (
            engine(name, "reduction", 0, 32, dominating, VERIFY_SECONDS) for _ in range(REPEATS)
        )
        seconds = statistics.median(run.seconds for run in runs)
        return f"{seconds:.2g} s", seconds < VERIFY_SECONDS

    for name in "sat", "ilp":
        work = f"`{name}`, reduction tree of {len(graphs('reduction')[0]):,} vertices, k = 32"
        yield work, f"< {VERIFY_SECONDS} s", partial(measure, name)


def solve_command(path: Path, k: int, dominating: bool) -> Callable[[], Sample]:
    return partial(
        command, *TRUNCDIM, "solve", path, "-k", k, "--json", *["--dominating"] * dominating
    )


def million() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as scratch:
        large, tenth = Path(scratch, "large.edges"), Path(scratch, "tenth.edges")
        for path, order in (large, 10**6), (tenth, 10**5):
            nx.write_edgelist(graphs("tree", order)[0], path, data=False)
        script = "import sys, networkx; networkx.read_edgelist(sys.argv[1])"

        def against_reading(dominating: bool) -> Cell:
            reading = partial(command, sys.executable, "-c", script, large)
            comparison = Comparison.of(solve_command(large, 3, dominating), reading)
            (text, met), megabytes = cell(comparison, 3), comparison.medians("megabytes")[0]
            return f"{text}; {megabytes:,.0f} MB", met and megabytes < 2000

        def against_tenth(dominating: bool) -> Cell:
            return cell(
                Comparison.of(*(solve_command(p, 3, dominating) for p in (large, tenth))), 12
            )

        yield (
            "`solve`, random tree of 1,000,000, k = 3 / `read_edgelist`",
            "≤ 3, under 2 GB",
            against_reading,
        )
        yield "the same / 100,000", "≤ 12", against_tenth


def shapes() -> Iterator[Row]:
    for graph in "path", "star", "caterpillar":
        measure = engines(("dp", graph, 10**5, 2), ("dp", "tree", 10**5, 2), 2)
        yield f"`dp`, {graph} / random tree, of 100,000", "≤ 2", measure


def star() -> Iterator[Row]:
    for name in "sat", "ilp":
        yield (
            f"`{name}`, star of 5,000 / 500",
            "≤ 15",
            engines((name, "star", 5000, 2), (name, "star", 500, 2), 15),
        )


def stream() -> Iterator[Row]:
    path = data_file("n8.mALL.g6")

    def measure(dominating: bool) -> Cell:
        pairs = []
        for run in (solve_command(path or Path(), 1, dominating)() for _ in range(REPEATS)):
            pairs.append((run, Sample(sum(record["seconds"] for record in run.value), 0)))
        return cell(Comparison(pairs), 2)

    yield (
        "`solve`, all graphs on 8 vertices, k = 1 / time in engines",
        "≤ 2",
        measure if path else None,
    )


def certificates() -> Iterator[Row]:
    for name, work in ("certificate", "certifying"), ("checker", "checking"):
        measure = engines((name, "tree", 1000, 2), ("sat", "tree", 1000, 2), 10)
        yield f"{work} / `sat`, random tree of 1,000", "≤ 10", measure


def cores() -> Iterator[Row]:
    def measure(dominating: bool) -> Cell:
        audit = [*TRUNCDIM, "audit", "--engine", "dp", "--trees", 14, "-k", "1..5", "--json"]
        audit += ["--dominating"] * dominating
        # Unpinned, one job hops between cores and is slower, which would flatter the ratio.
        one, two = (partial(command, *audit, "--jobs", n, cores=n) for n in (1, 2))
        # Work on both cores suffers most from the host's other guests, so it takes more pairs.
        return cell(Comparison.of(one, two, repeats=7), 1.7, at_least=True)

    yield "`audit`, all trees up to 14, k = 1..5, one core / two", "≥ 1.7", measure


GROUPS = (
    plain,
    small,
    growth,
    forests,
    reduction,
    million,
    shapes,
    star,
    stream,
    certificates,
    release,
    reading,
    sweeps,
    proofs,
    parameters,
    own,
    trees,
    automaton,
    listings,
    audits,
    symmetric,
    sets,
    bounds,
    collaboration,
    openings,
    large_trees,
    cores,
)
QUICK = (small, reduction, star, certificates, openings, large_trees)


def main(wanted: list[str]) -> None:
    names = [group.__name__ for group in GROUPS]
    if "quick" in wanted:
        Comparison.sampled_seconds = QUICK_SAMPLED_SECONDS
        wanted = [name for name in wanted if name != "quick"] or [g.__name__ for g in QUICK]
    if not set(wanted) <= set(names):
        sys.exit(f"choose rows from: quick {' '.join(names)}")
    print(f"Python {platform.python_version()}, {available_cores()} cores, {platform.machine()}\n")
    print("| work | target | `dim_k` | `f_k` |\n|---|---|---|---|", flush=True)
    for group in (group for group in GROUPS if not wanted or group.__name__ in wanted):
        for work, target, measure in group():
            cells = map(measure, (False, True)) if measure else [(f"set {DATA_VARIABLE}", True)] * 2
            figures = " | ".join(text if met else f"**missed:** {text}" for text, met in cells)
            print(f"| {work} | {target} | {figures} |", flush=True)


main(sys.argv[1:])
