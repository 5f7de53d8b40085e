"""Get the oracle's answers to a run of cases.

A small case takes little more time than handing it to another process and back, so neighbouring
ones are handed over together.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile

from ...definition import Solution
from ...running.engines import Engine, Limits, Schedule, prove_together
from ...running.workers import Pool
from .case import Case

SMALL_VERTICES = 50
MOST_TOGETHER = 40


def oracle_answers(
    pool: Pool, oracle_for: Callable[[Case], Engine], cases: Sequence[Case], limits: Limits
) -> Iterator[Solution]:
    """An answer for each case, in order. Only a case that ran alone can lack a proved one."""
    done, is_worth_trying = 0, True
    while done < len(cases):
        coming = cases[done : done + MOST_TOGETHER]
        small = list(takewhile(lambda case: case.order <= SMALL_VERTICES, coming))
        if is_worth_trying and len(small) > 1:
            questions = [(oracle_for(case), case.problem()) for case in small]
            answers = prove_together(pool, questions, limits)
            is_worth_trying = bool(answers)
        else:
            case = cases[done]
            answers = [Schedule(pool, case.problem(), limits, [oracle_for(case)]).solution()]
        done += len(answers)
        yield from answers
