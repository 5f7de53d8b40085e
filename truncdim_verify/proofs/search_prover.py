"""Write down a run of `branch`. Nothing here is trusted: each certificate is checked."""

from collections.abc import Sequence

from ..definition import Answer, Problem, Progress, Range
from ..errors import UndecidedError
from ..solvers.branch import Optimum
from . import checker
from .text import checked_answer, checked_text

BYTES_A_STEP = 10


def solve(problem: Problem, progress: Progress) -> Answer:
    """The second witness where `branch` alone finishes. Its answer is the checker's."""
    return checked_answer(certificate, problem, progress)


def certificate(
    problem: Problem, names: Sequence[str], k: Range, progress: Progress
) -> tuple[str, checker.Theorem]:
    """The text of a certificate, and what the checker found it to prove."""
    silent = Progress(progress.seconds_left(), cores=progress.cores)
    optimum = Optimum(problem, silent, most_steps=checker.MAX_BYTES // BYTES_A_STEP)
    answer = optimum.find()
    if answer.lower_bound < len(answer.vertices):
        raise UndecidedError("time limit reached")
    kind = {"version": checker.SEARCH_VERSION, "proof": "search"}
    return checked_text(kind, problem, names, k, answer.vertices, optimum.steps())
