"""Where T is even and items need not be reached, two far ones still need T sensors between them.

Row by row, that could take all pairs of a large graph. But there are only two cases. Either each
item is reached T/2 times, which is enough. Or one is not, and then all others are reached T/2 + 1
times, which mostly takes far more sensors.
"""

from ...definition import Answer, Form, Problem, Progress
from ..hitting_set.parts import Backend
from ..hitting_set.tuning import DIRECT_VERTICES
from .model import Model
from .search import Search


def solve(problem: Problem, progress: Progress, backend: Backend) -> Answer:
    """Any other problem goes straight to the search."""
    parameter = problem.parameter
    half, is_odd = divmod(parameter.times, 2)
    is_split = not is_odd and not parameter.must_reach and parameter.kind.form is Form.DISTANCES
    is_split = is_split and problem.table.reads_distance and problem.table.pairs == "all"
    if is_split and problem.order > DIRECT_VERTICES and not problem.forbidden:
        # So many more sensors take any valid set into the first case.
        lowered = progress.relayed(lambda n: progress.report_bound(n - half), progress.report_set)
        first = Search(problem, lowered, backend, Model(problem, reach=half)).run()
        second = Search(problem, progress.relayed(), backend, Model(problem, reach=half + 1))
        # It may stop at the bound that rules its case out. Some more sensors serve the one item.
        second.incumbent.best = set(range(first.lower_bound + half + 1))
        if second.run().lower_bound - half - 1 >= first.lower_bound:
            return first
        if progress.seconds_left() <= 0:
            return Answer(first.vertices, first.lower_bound - half)
    return Search(problem, progress, backend).run()
