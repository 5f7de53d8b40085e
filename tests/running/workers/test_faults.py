"""Whatever happens to replies on their way, no case gets another's answer."""

import os
import random
import signal
from collections import Counter
from dataclasses import replace

import networkx as nx
import pytest

from tests.support import is_valid, problem_of
from truncdim_verify import InputError, solve
from truncdim_verify.definition import IndexedGraph, Parameter, Problem, check_range
from truncdim_verify.running.engines import ENGINES, Limits, Schedule
from truncdim_verify.running.workers import Failure, Pool, Task, pool, stop_idle_workers
from truncdim_verify.running.workers.worker import Worker

FAULTS = "delay", "drop", "repeat", "replay", "cut", "flip", "kill"
# Dealt and not drawn, so that the rare faults come up however the bytes arrive.
DECK = [None] * 40 + ["delay", "repeat", "replay"] * 5 + list(FAULTS)


class Saboteur:
    """Stands between the caller and the bytes that its workers send."""

    def __init__(self, rng, read):
        self.rng, self.read, self.deck = rng, read, []
        self.done, self.earlier, self.held = Counter(), [], {}

    def __call__(self, worker):
        rng, chunk = self.rng, self.held.pop(worker, b"") + self.read(worker)
        if not chunk:
            return chunk
        self.earlier.append(chunk)
        self.deck = self.deck or rng.sample(DECK, len(DECK))
        fault = self.deck.pop()
        self.done[fault] += 1
        at = rng.randrange(len(chunk))
        if fault == "delay":
            self.held[worker] = chunk[at:]
        if fault == "kill":
            os.kill(worker._process.pid, signal.SIGKILL)
        return {
            None: chunk,
            "drop": b"",
            "repeat": chunk + chunk,
            "replay": rng.choice(self.earlier) + chunk,
            "flip": chunk[:at] + bytes([chunk[at] ^ 1 << rng.randrange(8)]) + chunk[at + 1 :],
        }.get(fault, chunk[:at])


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.slow
def test_sabotaged_replies_never_give_a_wrong_optimum(monkeypatch, seed):
    rng = random.Random(seed)
    saboteur = Saboteur(rng, Worker._read)
    monkeypatch.setattr(Worker, "_read", lambda worker: saboteur(worker))
    monkeypatch.setattr(pool, "FIRST_PING_SECONDS", 0.005)
    monkeypatch.setattr(pool, "MEMORY_CHECK_SECONDS", 0.005)
    statuses = Counter()
    try:
        for _ in range(200):
            # Stars of 4 to 13 vertices, whose values all differ.
            leaves = rng.randint(3, 12)
            graph = nx.star_graph(leaves)
            value = leaves - 1
            found = solve(graph, 2, engine=rng.choice(["dp", "dp", "dp", "brute"]))
            statuses[found.status] += 1
            assert is_valid(graph, 2, found.vertices, False) and not found.faulty
            assert found.lower_bound <= value <= found.size
    finally:
        stop_idle_workers()
    assert set(FAULTS) <= set(saboteur.done) and min(statuses.values()) > 5 and len(statuses) == 2


def test_an_answer_that_reaches_the_wrong_case_is_not_believed():
    graphs = nx.path_graph(10), nx.star_graph(9)
    with Pool(1) as workers:
        path, star = (
            Schedule(workers, problem_of(g, 2, False), Limits(), [ENGINES["dp"]]) for g in graphs
        )
        assert (path.solution().size, star.solution().size) == (3, 8)
        star.runs[0].job.outcome = path.runs[0].job.outcome
        assert (star.solution().status, star.solution().size) == ("bounded", 10)


def forks_and_returns_twice():
    child = os.fork()
    if child:
        os.waitpid(child, 0)
    return "worker" if child else "copy"


def test_a_copy_of_a_worker_cannot_answer():
    with Pool(1) as workers:
        assert workers.run(Task(forks_and_returns_twice, ())).value == "worker"


def test_a_stopped_worker_cannot_hold_the_caller_past_the_limit():
    with Pool(1) as workers:
        os.kill(workers.run(Task(os.getpid, ())).value, signal.SIGSTOP)
        assert workers.run(Task(len, (b"x" * 2**24,), 0.3)).failure is Failure.TIME


@pytest.mark.parametrize(
    "change",
    [
        {"graph": IndexedGraph(range(3), [[1, 2], [0], [0]])},
        {"range": 1},
        {"parameter": Parameter("local")},
        {"parameter": Parameter(dominating=True)},
        {"parameter": Parameter(times=2)},
        {"required": (0,)},
        {"forbidden": (0,)},
    ],
)
def test_each_part_of_a_problem_reaches_the_worker_and_its_seal(change):
    problem = Problem(IndexedGraph(range(3), [[1], [0, 2], [1]]), 2)
    other = replace(problem, **change)
    assert Problem.from_plain(other.plain()) == other
    assert other.digest() != problem.digest() == problem.renamed("abc").digest()


def test_only_our_own_errors_come_back_from_a_worker():
    with Pool(1) as workers:
        ours = workers.run(Task(check_range, (0,)))
        assert type(ours.error) is InputError and "positive integer" in ours.error.cause
        script = "from truncdim_verify import InputError as E; raise type('Own', (E,), {})('no')"
        theirs = workers.run(Task(exec, (script, {"__name__": "theirs"})))
        assert (theirs.failure, theirs.error, theirs.message) == (Failure.ERROR, None, "Own: no")
