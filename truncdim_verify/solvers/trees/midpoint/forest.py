"""Fill the tables from the leaves up, then read the set off from the roots down."""

import math
from itertools import chain

from ....definition import Answer, Problem, Progress
from ..rooting import root_forest
from .legs import diameter_at_most, metric_basis
from .states import Rules
from .tables import SENSOR, Step, Tables

SMALL_VERTICES = 50
MOST_KEPT_TABLES = 2000

_kept: dict[tuple[int, int], Tables] = {}


def solve(problem: Problem, progress: Progress) -> Answer:
    """A smallest set of a forest. The bound is the tables' own count, not the set's size."""
    adjacency = problem.adjacency
    forest = root_forest(adjacency)
    passes = _Passes(problem, forest.parent)
    # The whole forest may leave one vertex unreached. With no conditions that saves one sensor at
    # most, so it goes to the first tree that gains.
    spare_holes = problem.holes
    trees = forest.trees
    if spare_holes and problem.forbidden and len(trees) > 1:
        trees = sorted(trees, key=passes.gain_from_hole, reverse=True)
    sensors: list[int] = []
    total = 0
    for tree in trees:
        is_free = not passes.start_table or passes.start_table.keys().isdisjoint(tree)
        if is_free and len(tree) > 1 and diameter_at_most(adjacency, tree, problem.k):
            chosen = metric_basis(adjacency, tree)
            cost = len(chosen)
        else:
            cost, holes, chosen = passes.solve_tree(tree, spare_holes)
            spare_holes -= holes
        sensors += chosen
        total += cost
    return Answer(sensors, total)


def _kept_tables(rules: Rules) -> Tables:
    """Small trees come by the thousand and share most steps, which depend on the rules alone."""
    key = rules.k, rules.max_holes
    if key not in _kept or len(_kept[key].entries) > MOST_KEPT_TABLES:
        _kept[key] = Tables(rules)
    return _kept[key]


class _Passes:
    def __init__(self, problem: Problem, parent: list[int]) -> None:
        self.rules = Rules(problem.k, max_holes=problem.holes)
        is_small = problem.order <= SMALL_VERTICES
        self.tables = _kept_tables(self.rules) if is_small else Tables(self.rules)
        self.parent = parent
        self.place_of = [0] * problem.order
        self.start_table = dict.fromkeys(problem.required, Tables.REQUIRED)
        self.start_table |= dict.fromkeys(problem.forbidden, Tables.FORBIDDEN)

    def gain_from_hole(self, tree: list[int]) -> float:
        """Infinite if the tree cannot do without one."""
        entries = self.tables.entries[self._up(tree)[1]]
        endings = [(cost, self.rules.holes_at_root(state)) for cost, state in entries]
        without = min((cost for cost, holes in endings if holes == 0), default=math.inf)
        return without - min(cost for cost, holes in endings if holes in (0, 1))

    def solve_tree(self, tree: list[int], spare_holes: int) -> tuple[int, int, list[int]]:
        """The optimum, the vertices that it leaves unreached, and its set."""
        above, root_table, lifts, merges = self._up(tree)
        cost, holes, position = min(
            (cost, holes, position)
            for position, (cost, state) in enumerate(self.tables.entries[root_table])
            if (holes := self.rules.holes_at_root(state)) is not None and holes <= spare_holes
        )
        cost += sum(step.added_cost for step in chain(lifts, merges))
        positions = _down(above, lifts, merges, position)
        chosen = [v for v, at in zip(tree, positions, strict=True) if at == SENSOR]
        if self.start_table:
            chosen += (v for v in tree if self.start_table.get(v) == Tables.REQUIRED)
        return cost, holes, chosen

    def _up(self, tree: list[int]) -> tuple[list[int], int, list[Step], list[Step]]:
        # Vertices go by their places in `tree`, so that both passes sweep memory in order.
        for place, vertex in enumerate(tree):
            self.place_of[vertex] = place
        above = [self.place_of[self.parent[vertex]] for vertex in tree]
        lift, merge = self.tables.lift, self.tables.merge
        table_at = [Tables.ALONE] * len(above)
        if self.start_table:
            table_at = [self.start_table.get(vertex, Tables.ALONE) for vertex in tree]
        lifts, merges = [], []
        for place in range(len(above) - 1, 0, -1):
            lifted = lift(table_at[place])
            merged = merge(table_at[above[place]], lifted.table)
            table_at[above[place]] = merged.table
            lifts.append(lifted)
            merges.append(merged)
        return above, table_at[0], lifts, merges


def _down(above: list[int], lifts: list[Step], merges: list[Step], root_position: int) -> list[int]:
    """Undo the steps, last first, until each vertex is back in the table of a vertex alone."""
    positions = [root_position]
    for part, lifted, merged in zip(above[1:], reversed(lifts), reversed(merges), strict=True):
        positions[part], below = merged.origins[positions[part]]
        positions.append(lifted.origins[below][0])
    return positions
