"""Graphs for tests, and a judge that shares no code with the package."""

import json
import random
import signal
import subprocess
import sys
from itertools import combinations
from pathlib import Path

import networkx as nx
import pytest
from click.testing import CliRunner

from truncdim_verify.cli import truncdim
from truncdim_verify.definition import IndexedGraph, Parameter, Problem, Progress
from truncdim_verify.errors import InputError
from truncdim_verify.graphs.classes import find_geng
from truncdim_verify.running.engines import ENGINES

ROOT = Path(__file__).parent.parent
FEEDER = ROOT / "instances" / "ieee33.csv"
COMMAND = [sys.executable, "-m", "truncdim_verify"]


def _lacks_geng():
    try:
        return not find_geng()
    except InputError:
        return True


needs_geng = pytest.mark.skipif(_lacks_geng(), reason="nauty is not installed")


def vectors(graph, k, sensors):
    """Each vertex's distances to the sensors, with None beyond their range."""
    seen = [nx.single_source_shortest_path_length(graph, s, cutoff=k) for s in sensors]
    return {v: tuple(distances.get(v) for distances in seen) for v in graph}


def is_valid(graph, k, sensors, dominating):
    found = list(vectors(graph, k, sensors).values())
    unreached = (None,) * len(sensors)
    return len(set(found)) == len(found) and not (dominating and unreached in found)


def true_value(graph, k, dominating):
    return next(
        size
        for size in range(len(graph) + 1)
        if any(is_valid(graph, k, sensors, dominating) for sensors in combinations(graph, size))
    )


def plain_problem(adjacency, k, dominating, required=(), forbidden=()):
    graph = IndexedGraph(range(len(adjacency)), adjacency)
    return Problem.of(graph, k, Parameter(dominating=dominating), required, forbidden)


def problem_of(graph, k, dominating):
    return plain_problem(IndexedGraph.from_networkx(graph).adjacency, k, dominating)


def value(engine, graph, k, dominating):
    """An engine's optimum, computed in this process, once the judge has passed its set."""
    answer = ENGINES[engine].load()(problem_of(graph, k, dominating), Progress())
    names = list(graph)
    assert is_valid(graph, k, [names[v] for v in answer.vertices], dominating)
    assert len(set(answer.vertices)) == answer.lower_bound
    return answer.lower_bound


def trees(order):
    return [nx.empty_graph(order)] if order < 2 else list(nx.nonisomorphic_trees(order))


def small_graphs(order):
    return [graph for graph in nx.graph_atlas_g() if len(graph) == order]


def shuffled(graph, rng):
    """The same graph on 0..n-1, with the vertices and the edges in a random order."""
    label = dict(zip(graph, rng.sample(range(len(graph)), len(graph)), strict=True))
    copy = nx.empty_graph(len(graph))
    copy.add_edges_from((label[u], label[v]) for u, v in rng.sample([*graph.edges], graph.size()))
    return copy


def random_tree(order, rng):
    """From nearly a path to nearly a star."""
    reach = rng.choice([2, 4, order])
    tree = nx.empty_graph(order)
    tree.add_edges_from((v, rng.randrange(max(0, v - reach), v)) for v in range(1, order))
    return shuffled(tree, rng)


def random_graph(order, rng):
    """Sparse or dense, often disconnected, often with twins."""
    graph = random_tree(order, rng)
    graph.remove_edges_from(rng.sample([*graph.edges], min(graph.size(), rng.randrange(3))))
    for _ in range(rng.choice([0, 2, order // 2, 2 * order]) if order > 1 else 0):
        graph.add_edge(*rng.sample(range(order), 2))
    return graph


def hard_graph():
    """No solver proves its dim_2 in minutes."""
    return nx.random_regular_graph(3, 400, seed=random.Random(1))


def run(*arguments, stdin=None):
    return CliRunner().invoke(truncdim, list(map(str, arguments)), stdin, catch_exceptions=False)


def run_json(*arguments, code=0, stdin=None):
    result = run(*arguments, "--json", stdin=stdin)
    assert result.exit_code == code, result.output
    return [json.loads(line) for line in result.stdout.splitlines()]


def run_process(*arguments, **options):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=120, **options)


def hear_interrupts():
    """For `preexec_fn`. A shell starts background jobs with interrupts ignored."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


def write_edges(path, graph):
    path.write_text("".join(f"{u} {v}\n" for u, v in graph.edges))
    return path


def spelled(graph):
    """The edges as `a-b`, and the vertices with no edge, in order."""
    parts = ["-".join(sorted(edge)) for edge in graph.edges] + [v for v in graph if not graph[v]]
    return " ".join(sorted(parts))
