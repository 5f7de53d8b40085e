"""Engines that are wrong on purpose."""

import os
import signal
import time
from functools import partial
from unittest import mock

from truncdim_verify.definition import Answer, Progress
from truncdim_verify.proofs import prover
from truncdim_verify.solvers.hitting_set import presolve
from truncdim_verify.solvers.trees import midpoint
from truncdim_verify.solvers.tuned import ilp, sat


def one_too_many(problem, progress):
    sensors = set(midpoint.solve(problem, progress).vertices)
    sensors.add(min(set(range(problem.order)) - sensors))
    return Answer(sensors, len(sensors))


def one_too_few(problem, progress):
    sensors = list(midpoint.solve(problem, progress).vertices)[1:]
    return Answer(sensors, len(sensors))


def bound_above_its_set(problem, progress):
    answer = midpoint.solve(problem, progress)
    return Answer(answer.vertices, answer.lower_bound + 1)


def reports_a_bad_set(problem, progress):
    progress.report_set([0])
    return midpoint.solve(problem, progress)


def changes_its_graph(problem, progress):
    problem.adjacency[:] = [[] for _ in range(3)]
    return Answer([0, 1], 2)


def dies(problem, progress):
    progress.report_bound(4)
    os.kill(os.getpid(), signal.SIGKILL)


def raises(problem, progress):
    raise ZeroDivisionError("on purpose")


def stalls(problem, progress):
    time.sleep(60)


def hoards_memory(problem, progress):
    hoard = [b"x" * 2**20 for _ in range(600)]
    time.sleep(60)
    return hoard


def _with_unsound_presolve(solve):
    """A column is dropped for one that lies in its longer rows; rows of two are overlooked."""

    sound = presolve.is_dominated

    def careless(column, its_rows):
        longer = [row for row in its_rows if len(row) > 2]
        return min(map(len, its_rows)) > 1 and bool(longer) and sound(column, longer)

    def unsound(problem, progress):
        with mock.patch.object(presolve, "is_dominated", careless):
            return solve(problem, progress)

    return unsound


unsound_ilp = _with_unsound_presolve(ilp.solve)
unsound_sat = _with_unsound_presolve(sat.solve)
unsound_certificate = _with_unsound_presolve(prover.by_cores)


def _feeble(problem, progress, *, bound=0, sensors=False):
    """Reports the set of `sat`, or its bound plus `bound` - 1, and never finishes."""
    answer = sat.solve(problem, Progress())
    if bound:
        progress.report_bound(answer.lower_bound + bound - 1)
    if sensors:
        progress.report_set(answer.vertices)
    stalls(problem, progress)


only_the_set = partial(_feeble, sensors=True)
only_the_bound = partial(_feeble, bound=1)
only_a_false_bound = partial(_feeble, bound=2)


def dawdles(problem, progress):
    time.sleep(0.6)
    return sat.solve(problem, progress)


def tells_its_cores(problem, progress):
    raise RuntimeError(f"{progress.cores} cores")
