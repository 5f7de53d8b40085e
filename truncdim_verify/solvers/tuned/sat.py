"""The engine `sat`: core-guided search with CaDiCaL on the tuned model."""

from collections.abc import Iterator

from ...definition import Answer, Problem, Progress
from ..hitting_set.cores import CoreSearch
from ..hitting_set.parts import Part
from . import losses
from .search import Search


def solve(problem: Problem, progress: Progress) -> Answer:
    return losses.solve(problem, progress, backend)


def find_sets(problem: Problem, progress: Progress) -> Answer:
    """For a core to spare: what is not settled at once gets local search alone."""
    return Search(problem, progress, backend, sets_only=True).run()


def backend(part: Part, progress: Progress) -> Iterator[bool]:
    search, counted = CoreSearch(), 0
    for _ in search.steps(part.rows, lambda: len(part.columns)):
        part.learn(bound=search.lower_bound)
        progress.stats["cores"] += search.lower_bound - counted
        counted = search.lower_bound
        yield False
    part.learn(search.columns, search.lower_bound)
