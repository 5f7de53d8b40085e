"""Functions to audit. Most go wrong in one way, on trees of 5 vertices or more."""

import os
import sys
import time

from tests.support import plain_problem
from truncdim_verify.definition import IndexedGraph, Progress
from truncdim_verify.running.campaigns.work import BATCH_SECONDS
from truncdim_verify.solvers.trees import midpoint


def right(graph, k, dominating=False):
    problem = plain_problem(IndexedGraph.from_networkx(graph).adjacency, k, dominating)
    return set(midpoint.solve(problem, Progress()).vertices)


def _from_five_vertices(misbehave):
    return lambda graph, k: (
        misbehave(graph, right(graph, k)) if len(graph) >= 5 else right(graph, k)
    )


too_small = _from_five_vertices(lambda graph, best: len(best) - 1)
too_large = _from_five_vertices(lambda graph, best: set(graph))
invalid = _from_five_vertices(lambda graph, best: [])
unknown_vertex = _from_five_vertices(lambda graph, best: {*best, -1})
repeats = _from_five_vertices(lambda graph, best: [*best, min(best)])
raises = _from_five_vertices(lambda graph, best: {}["\x1b<"])
exits = _from_five_vertices(lambda graph, best: sys.exit(0))
aborts = _from_five_vertices(lambda graph, best: os._exit(7))
hangs = _from_five_vertices(lambda graph, best: time.sleep(600))
junk = _from_five_vertices(lambda graph, best: "two")
mutates = _from_five_vertices(lambda graph, best: graph.remove_node(0) or best)


def chatters(graph, k):
    print("x" * 100_000)
    return right(graph, k)


def size_as_array(graph, k):
    import numpy as np

    return np.array(len(right(graph, k)))


def set_as_array(graph, k):
    import numpy as np

    return np.array(sorted(right(graph, k)), dtype=int)


def dawdles(graph, k):
    """Outlasts a batch's time on each case, and notes which process got the case."""
    time.sleep(BATCH_SECONDS)
    with open("calls.txt", "a") as calls:
        print(len(graph), k, os.getpid(), file=calls)
    return right(graph, k)


def convention_and_fault(graph, k):
    return max(1, len(right(graph, k))) + any(degree == 4 for _, degree in graph.degree)


def takes_paths_only(graph, k):
    from truncdim_verify.testing import Decline

    if any(degree > 2 for _, degree in graph.degree):
        raise Decline
    return right(graph, k)


def follows_the_hash_seed(graph, k):
    return len(right(graph, k)) + hash(str(sorted(graph.edges))) % 2


def several_faults(graph, k):
    time.sleep(0.002)
    degree = max((d for _, d in graph.degree), default=0)
    if degree == 5:
        raise ValueError(len(graph))
    return len(right(graph, k)) + (degree == 4 and k > 1) - (len(graph) == 9 and degree == 3)
