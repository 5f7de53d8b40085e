"""Engines that are wrong on purpose."""

import os
import signal
import time

from truncdim_verify.definition import Answer
from truncdim_verify.dp import midpoint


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


def dies(problem, progress):
    progress.report_bound(4)
    os.kill(os.getpid(), signal.SIGKILL)


def raises(problem, progress):
    raise ZeroDivisionError("on purpose")


def hoards_memory(problem, progress):
    hoard = [b"x" * 2**20 for _ in range(600)]
    time.sleep(60)
    return hoard
