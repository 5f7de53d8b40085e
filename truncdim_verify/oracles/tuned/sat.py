"""The engine `sat`: core-guided search with CaDiCaL on the tuned model."""

from collections.abc import Callable

from ...definition import Answer, Problem, Progress
from .cores import CoreSearch
from .model import Row
from .search import Search


def solve(problem: Problem, progress: Progress) -> Answer:
    return Search(problem, progress, backend).run()


def backend(
    rows: list[Row], known: set[int], on_bound: Callable[[int], None]
) -> tuple[set[int], int]:
    search = CoreSearch(on_bound)
    columns = search.run(rows, known)
    return columns, search.lower_bound
