"""Fill the tables from the leaves up, then read the set off from the roots down."""

from ...definition import Answer, Problem, Progress
from ..rooting import root_forest
from .legs import diameter_at_most, metric_basis
from .states import Rules
from .tables import SENSOR, Step, Tables


def solve(problem: Problem, progress: Progress) -> Answer:
    """A smallest set of a forest. The bound is the tables' own count, not the set's size."""
    adjacency = problem.adjacency
    forest = root_forest(adjacency)
    passes = _Passes(problem, forest.parent)
    # The whole forest may leave one vertex unreached. It goes to the first tree that gains.
    spare_holes = 0 if problem.dominating else 1
    sensors: list[int] = []
    total = 0
    for tree in forest.trees:
        if len(tree) > 1 and diameter_at_most(adjacency, tree, problem.k):
            chosen = metric_basis(adjacency, tree)
            cost = len(chosen)
        else:
            cost, holes, chosen = passes.solve_tree(tree, spare_holes)
            spare_holes -= holes
        sensors += chosen
        total += cost
    return Answer(sensors, total)


class _Passes:
    def __init__(self, problem: Problem, parent: list[int]) -> None:
        self.rules = Rules(problem.k, max_holes=0 if problem.dominating else 1)
        self.tables = Tables(self.rules)
        self.parent = parent
        self.table_of = [Tables.ALONE] * problem.order
        self.position_of = [0] * problem.order

    def solve_tree(self, tree: list[int], spare_holes: int) -> tuple[int, int, list[int]]:
        """The optimum, the vertices that it leaves unreached, and its set."""
        steps = self._up(tree)
        cost, holes, position = min(
            (cost, holes, position)
            for position, (cost, state) in enumerate(self.tables.entries[self.table_of[tree[0]]])
            if (holes := self.rules.holes_at_root(state)) is not None and holes <= spare_holes
        )
        cost += sum(step.added_cost for step in steps)
        return cost, holes, self._down(tree, steps, position)

    def _up(self, tree: list[int]) -> list[Step]:
        parent, table_of = self.parent, self.table_of
        known, attach = self.tables.steps.get, self.tables.attach
        steps = []
        for vertex in tree[:0:-1]:
            above = parent[vertex]
            pair = table_of[above], table_of[vertex]
            step = known(pair) or attach(*pair)
            table_of[above] = step[0]
            steps.append(step)
        return steps

    def _down(self, tree: list[int], steps: list[Step], root_position: int) -> list[int]:
        """Undo the steps, last first, until each vertex is back in the table of a vertex alone."""
        parent, position_of = self.parent, self.position_of
        position_of[tree[0]] = root_position
        for vertex, step in zip(tree[1:], reversed(steps), strict=True):
            above = parent[vertex]
            position_of[above], position_of[vertex] = step.origins[position_of[above]]
        return [vertex for vertex in tree if position_of[vertex] == SENSOR]
