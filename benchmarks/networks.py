"""Sets and bounds on large networks under a time limit. Each run is made once, and remembered."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import chain
from pathlib import Path

import networkx as nx

from truncdim_verify.definition import DIM, F, Problem, Progress
from truncdim_verify.io.formats import load_graph
from truncdim_verify.solvers.tuned import sat
from truncdim_verify.solvers.tuned.search import Search

from .inputs import data_file
from .measure import TRUNCDIM, Comparison, Sample, command, script
from .rows import Cell, Row, cell

SECONDS = 30
# A Python that has OR-Tools, if this one has not.
CP_SAT_PYTHON = os.environ.get("TRUNCDIM_CP_SAT_PYTHON", sys.executable)
# The time in which a model that is too large to write out gains the rows that good sets miss.
GROWING_SECONDS = 8
GRID, SCALE_FREE, PATH = "12×12 grid", "Barabási–Albert graph of 20,000", "path of 2,000"
MADE = {
    GRID: lambda: nx.convert_node_labels_to_integers(nx.grid_2d_graph(12, 12)),
    SCALE_FREE: lambda: nx.barabasi_albert_graph(20_000, 2, seed=1),
    PATH: lambda: nx.path_graph(2000),
}
EPA, AMHERST, DBLP = "web-EPA.edges.gz", "socfb-Amherst41.mtx.gz", "ca-dblp-2010.mtx.gz"
# With k, whether f_k is meant, and the set that the best heuristic of PACE 2025 finds in 20 s.
NETWORKS = {
    "road-luxembourg-osm.mtx.gz": (1, True, 45_899),
    EPA: (1, True, 2696),
    "socfb-Reed98.mtx.gz": (1, True, 113),
    AMHERST: (1, True, None),
    "power-685-bus.mtx.gz": (2, True, 111),
    "football.gml": (1, True, 22),
    GRID: (1, True, 48),
    DBLP: (1, True, None),
    SCALE_FREE: (2, False, None),
}
PROBLEMS = {name: facts[:2] for name, facts in NETWORKS.items()} | {PATH: (500, False)}
TREE = """
import networkx
from truncdim_verify.definition import DIM, F, IndexedGraph, Problem, Progress, find_flaw
from truncdim_verify.solvers.tuned import sat
from truncdim_verify.running.workers.child import relax_garbage_collector
relax_garbage_collector()
graph = IndexedGraph.from_networkx(networkx.random_labeled_tree({}, seed=1))
problem = Problem(graph, 2, F if {} else DIM)
"""
SOLVE_TREE = "assert not find_flaw(problem, sat.solve(problem, Progress()).vertices)"


@cache
def _scratch() -> tempfile.TemporaryDirectory[str]:
    return tempfile.TemporaryDirectory()


@cache
def _file(name: str) -> Path | None:
    if name not in MADE:
        return data_file(name)
    path = Path(_scratch().name, f"{list(MADE).index(name)}.edges")
    nx.write_edgelist(MADE[name](), path, data=False)
    return path


@cache
def _solve(name: str, seconds: float) -> Sample:
    """The whole command. Its value is the bound and the size of the set."""
    k, dominating = PROBLEMS[name]
    arguments = ["solve", _file(name), "-k", k, "--time-limit", seconds, "--json"]
    arguments += ["--dominating"] * dominating
    run = command(*TRUNCDIM, *arguments, codes=(0, 3))
    return Sample(run.seconds, run.megabytes, (run.value[0]["lower_bound"], run.value[0]["size"]))


def _row(name: str, work: str, target: str, measure: Callable[[], Cell]) -> Row:
    k, is_f = PROBLEMS[name]

    def in_its_column(dominating: bool) -> Cell:
        return measure() if dominating == is_f else ("", True)

    return f"{work}, {name}, k = {k}", target, in_its_column if _file(name) else None


def _bounds(name: str, seconds: float, is_met: Callable[[int, int], bool]) -> Cell:
    bound, size = _solve(name, seconds).value
    return f"{bound:,}..{size:,}", is_met(bound, size)


def sets() -> Iterator[Row]:
    for name, (_, _, best) in NETWORKS.items():
        if best:
            most = best if best < 200 else best * 101 // 100
            measure = partial(_bounds, name, SECONDS, lambda _, size, most=most: size <= most)
            yield _row(name, f"`solve` in {SECONDS} s", f"set ≤ {most:,}", measure)


def _peer_bounds(name: str) -> dict[str, int]:
    k, dominating = PROBLEMS[name]
    problem = Problem(load_graph(_file(name)).graph, k, F if dominating else DIM)
    search = Search(problem, Progress(GROWING_SECONDS), sat.backend, sets_only=True)
    if not search.model.complete:
        search.run()
    kernel = search.model.kernel(slack=False)
    settled = len(search.model.fixed) + len(kernel.forced) - (not dominating)
    path = Path(_scratch().name, "rows.json")
    path.write_text(json.dumps(list(map(sorted, chain(*kernel.groups)))))
    pythons = {"highs": sys.executable}
    if not subprocess.run([CP_SAT_PYTHON, "-c", "import ortools"], capture_output=True).returncode:
        pythons["cp-sat"] = CP_SAT_PYTHON
    peers = Path(__file__).with_name("peers.py")
    return {
        peer: settled + command(python, "-P", peers, peer, path, SECONDS).value[0]
        for peer, python in pythons.items()
    }


def bounds() -> Iterator[Row]:
    def against_peers(name: str) -> Cell:
        ours, theirs = _solve(name, SECONDS).value[0], _peer_bounds(name)
        listed = ", ".join(f"{peer} {bound:,}" for peer, bound in theirs.items())
        return f"{ours:,} ({listed})", ours >= max(theirs.values())

    for name in NETWORKS:
        yield _row(name, f"bound in {SECONDS} s", "≥ each peer's", partial(against_peers, name))
    close = partial(_bounds, EPA, SECONDS, lambda bound, size: size <= 1.005 * bound)
    yield _row(EPA, f"`solve` in {SECONDS} s", "within 0.5%", close)


def collaboration() -> Iterator[Row]:
    proving = partial(_bounds, DBLP, 120, lambda bound, size: size == bound)
    yield _row(DBLP, "`solve` in 120 s", "the optimum", proving)
    close = partial(_bounds, DBLP, 10, lambda bound, size: size <= 1.2 * bound)
    yield _row(DBLP, "`solve` in 10 s", "within 20%", close)


def openings() -> Iterator[Row]:
    high = partial(_bounds, SCALE_FREE, 3, lambda bound, _: bound >= 450)
    yield _row(SCALE_FREE, "`solve` in 3 s", "bound ≥ 450", high)
    yield _row(PATH, "`solve` in 3 s", "set ≤ 4", partial(_bounds, PATH, 3, lambda _, n: n <= 4))


def large_trees() -> Iterator[Row]:
    def growth(dominating: bool) -> Cell:
        """Loading numba is part of the time."""
        large, tenth = (script(TREE.format(n, dominating), SOLVE_TREE) for n in (10**5, 10**4))
        return cell(Comparison([(large, tenth)]), 12)

    yield "`sat`, random tree of 100,000 / 10,000", "≤ 12", growth
