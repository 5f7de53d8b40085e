"""Time one side of a comparison, in a process of its own."""

import json
import os
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, ClassVar

import psutil

from truncdim_verify.definition import DIM, F, IndexedGraph, Problem, Progress, find_flaw
from truncdim_verify.proofs import prover
from truncdim_verify.proofs.checkers.one_graph import checker
from truncdim_verify.running.engines import ENGINES
from truncdim_verify.running.workers import Failure, Pool, Task, post, stop_idle_workers

from .inputs import graphs

REPEATS = 3
# Short runs are the noisiest and the cheapest, so pairs are added while there is time.
MOST_REPEATS = 15
TRUNCDIM = [sys.executable, "-m", "truncdim_verify"]
ROOT = Path(__file__).parent.parent
RELEASED_COMMIT = "9eded6c"


@dataclass(frozen=True)
class Sample:
    """A run that was `capped` took at least this long."""

    seconds: float
    megabytes: float
    value: Any = None
    capped: bool = False


def engine(
    name: str, graph: str, order: int, k: float, dominating: bool, cap: float | None = None
) -> Sample:
    """Solving and checking the set. Imports and making the graph are not counted."""
    with Pool(1) as pool:
        # Loading comes first and apart, so that the cap is on solving alone.
        pool.run(Task(_load, (name, graph, order, k, dominating), role="bench"))
        outcome = pool.run(Task(_solve, (name,), cap, role="bench"))
    stop_idle_workers("bench")
    if cap and outcome.failure is Failure.TIME and outcome.notes.get("started"):
        return Sample(cap, 0, capped=True)
    if outcome.failure:
        raise RuntimeError(f"{name} on {graph}: {outcome.message}")
    return Sample(*outcome.value)


_loaded: dict[str, Any] = {}


def _load(name: str, graph: str, order: int, k: float, dominating: bool) -> None:
    made = graphs(graph, order)
    problems = [Problem(IndexedGraph.from_networkx(g), k, F if dominating else DIM) for g in made]
    _loaded.update(graphs=made, problems=problems)
    if name == "checker":
        _loaded["text"] = prover.by_cores(problems[0], Progress()).proof.encode()
    else:
        ENGINES[name].load()


def _solve(name: str) -> tuple[float, float, int]:
    post("started", True)
    before, started = psutil.Process().memory_info().rss, time.perf_counter()
    total = 0
    for problem in _loaded["problems"]:
        if name == "checker":
            total += len(checker.check(_loaded["text"]).sensors)
            continue
        answer = ENGINES[name].load()(problem, Progress())
        if find_flaw(problem, answer.vertices) or answer.lower_bound != len(answer.vertices):
            raise RuntimeError("no optimal set")
        total += answer.lower_bound
    seconds = time.perf_counter() - started
    return seconds, (_peak_bytes() - before) / 2**20, total


def _peak_bytes() -> int:
    """On Linux, getrusage would report the parent's peak if that was higher."""
    if sys.platform != "linux":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    with open("/proc/self/status") as status:
        return next(int(line.split()[1]) for line in status if line.startswith("VmHWM")) * 1024


@cache
def _released_copy() -> tempfile.TemporaryDirectory[str]:
    copy = tempfile.TemporaryDirectory()
    archive = subprocess.check_output(["git", "archive", RELEASED_COMMIT], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", copy.name], input=archive, check=True)
    subprocess.run([sys.executable, "-m", "compileall", "-q", copy.name], check=True)
    return copy


def checkout(released: bool) -> Path:
    """Python finds the package in the directory that it starts in."""
    return Path(_released_copy().name) if released else ROOT


def script(setup: str, timed: str, released: bool = False, cores: int | None = None) -> Sample:
    """Some lines of Python, of which only the `timed` ones count."""
    code = f"import time\n{setup}\nstart = time.perf_counter()\n{timed}\n"
    code += "print(time.perf_counter() - start)"
    run = command(sys.executable, "-c", code, released=released, cores=cores)
    return Sample(run.value[0], run.megabytes)


def command(
    *arguments: object,
    cores: int | None = None,
    released: bool = False,
    codes: tuple[int, ...] = (0,),
) -> Sample:
    """A whole command. Memory is that of all its processes together; the value is its JSON."""

    def pin() -> None:
        if cores and sys.platform == "linux":
            os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:cores])

    with tempfile.TemporaryFile() as output:
        started, peak = time.perf_counter(), 0
        process = psutil.Popen(
            list(map(str, arguments)),
            stdout=output,
            stderr=subprocess.DEVNULL,
            preexec_fn=pin,
            cwd=checkout(released),
        )
        while True:
            try:
                code = process.wait(0.2)
                break
            except psutil.TimeoutExpired:
                peak = max(peak, _tree_bytes(process))
        seconds = time.perf_counter() - started
        if code not in codes:
            raise RuntimeError(f"{arguments} ended with code {code}")
        output.seek(0)
        return Sample(seconds, peak / 2**20, [json.loads(line) for line in output])


def _tree_bytes(process: psutil.Process) -> int:
    try:
        return sum(p.memory_info().rss for p in [process, *process.children(recursive=True)])
    except psutil.Error:
        return 0


@dataclass(frozen=True)
class Comparison:
    """Pairs of samples, the two of a pair taken one after the other."""

    pairs: list[tuple[Sample, Sample]]
    sampled_seconds: ClassVar[float] = 20

    @classmethod
    def of(
        cls, top: Callable[[], Sample], bottom: Callable[[], Sample], repeats: int = REPEATS
    ) -> "Comparison":
        pairs: list[tuple[Sample, Sample]] = []
        enough = time.monotonic() + cls.sampled_seconds
        while len(pairs) < (MOST_REPEATS if time.monotonic() < enough else repeats):
            # A capped run would only be capped again.
            pairs.append((pairs[0][0] if pairs and pairs[0][0].capped else top(), bottom()))
        return cls(pairs)

    def ratio(self, field: str = "seconds") -> float:
        return statistics.median(getattr(a, field) / getattr(b, field) for a, b in self.pairs)

    def medians(self, field: str = "seconds") -> list[float]:
        sides = zip(*self.pairs, strict=True)
        return [statistics.median(getattr(sample, field) for sample in side) for side in sides]
