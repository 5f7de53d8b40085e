"""The engine `ilp`: an integer programme for each component of the tuned model."""

from collections.abc import Callable

from ...definition import Answer, Problem, Progress
from ..integer_program import fewest_meeting
from .model import Row
from .search import Search


def solve(problem: Problem, progress: Progress) -> Answer:
    def backend(rows: list[Row], known: set[int], _: Callable[[int], None]) -> tuple[set[int], int]:
        columns, bound = fewest_meeting(rows, progress)
        return known if columns is None else set(columns), bound

    return Search(problem, progress, backend).run()
