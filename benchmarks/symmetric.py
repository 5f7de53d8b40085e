"""`branch` on the symmetric graphs of the literature, and what the race costs elsewhere."""

import math
import statistics
import tempfile
from collections.abc import Iterator
from functools import partial

from truncdim_verify.running.workers import Pool, Task
from truncdim_verify.solvers.branch import warm_up

from .inputs import SYMMETRIC
from .measure import REPEATS, Comparison, Sample, engine, script
from .rows import Cell, Row, cell

RATIO = 100
# `sat` is cut off a little past the target, which makes the ratio a floor.
CUT_OFF, CUT_OFF_MARGIN_SECONDS = 1.2 * RATIO, 0.5
RANGES = {"hypercube Q6": 1}
SECONDS_ALLOWED = {"hypercube Q9": 120, "hypercube Q10": 120, "hypercube Q11": 3600}


def _branch(graph: str, dominating: bool) -> Sample:
    """On one core. `engine` takes over the worker in which the kernels have been loaded."""
    with Pool(1) as pool:
        pool.run(Task(warm_up, (), role="bench"))
    return engine("branch", graph, 0, RANGES.get(graph, math.inf), dominating)


def _against_sat(graph: str, dominating: bool) -> Cell:
    ours = [_branch(graph, dominating) for _ in range(REPEATS)]
    cap = CUT_OFF * statistics.median(run.seconds for run in ours) + CUT_OFF_MARGIN_SECONDS
    theirs = engine("sat", graph, 0, RANGES.get(graph, math.inf), dominating, cap)
    if not theirs.capped and theirs.value != ours[0].value:
        raise RuntimeError(f"sat and branch disagree on {graph}")
    return cell(Comparison([(theirs, run) for run in ours]), RATIO, at_least=True)


def _alone(graph: str, dominating: bool) -> Cell:
    run = _branch(graph, dominating)
    return f"{run.value}, in {run.seconds:.2g} s", run.seconds < SECONDS_ALLOWED[graph]


def _compiling(dominating: bool) -> Cell:
    """Both problems use the same kernels, so the two cells are two runs."""
    with tempfile.TemporaryDirectory() as cache:
        setup = f"import os; os.environ['NUMBA_CACHE_DIR'] = {cache!r}\n"
        setup += "from truncdim_verify.solvers.branch import warm_up"
        first, later = (script(setup, "warm_up()").seconds for _ in range(2))
    return f"{first:.1f} s; {later:.1f} s", True


def symmetric() -> Iterator[Row]:
    yield "`branch`, compiling once; loading from the cache", "", _compiling
    for graph in SYMMETRIC:
        k = f"k = {RANGES.get(graph, 'inf')}"
        if graph in SECONDS_ALLOWED:
            yield (
                f"`branch`, {graph}, {k}",
                f"< {SECONDS_ALLOWED[graph]:,} s",
                partial(_alone, graph),
            )
        else:
            yield f"`sat` / `branch`, {graph}, {k}", f"≥ {RATIO}", partial(_against_sat, graph)
