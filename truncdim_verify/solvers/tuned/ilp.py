"""The engine `ilp`: an integer programme for each component of the tuned model."""

from collections.abc import Iterator

from ...definition import Answer, Problem, Progress
from ..hitting_set.integer_program import fewest_meeting
from ..hitting_set.parts import Part
from ..hitting_set.tuning import LARGE_PART_ROWS
from . import losses


def solve(problem: Problem, progress: Progress) -> Answer:
    return losses.solve(problem, progress, backend)


def backend(part: Part, progress: Progress) -> Iterator[bool]:
    yield len(part.rows) > LARGE_PART_ROWS
    columns, bound = fewest_meeting(part.rows, progress)
    part.learn(None if columns is None else set(columns), bound)
