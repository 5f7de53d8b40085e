"""The engine `ilp-plain`."""

from ...definition import Answer, Problem, Progress
from ..hitting_set.integer_program import fewest_meeting
from .model import constraints


def solve(problem: Problem, progress: Progress) -> Answer:
    chosen, lower_bound = fewest_meeting(constraints(problem), progress)
    return Answer(problem.allowed if chosen is None else chosen, lower_bound)
