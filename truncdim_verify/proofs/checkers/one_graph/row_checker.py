"""Check a search for a parameter that is no partition, such as local, or any with times > 1.

Nodes, "symmetry" and "end" are as in search_checker.py, but a node holds the rows that the chosen
vertices do not meet often enough, each with its *lack*. A row is named by two items, or by an item
and the ghost.
    ["take", v]     As before, but no other vertex stands for v, since both may be needed.
    ["pair", a, b]  This row lacks more than the budget, or than it has free vertices.
    ["last", a, b]  The budget is 1, and no free vertex is in all the rows.
"""

from functools import cache
from itertools import combinations, permutations
from typing import Any

from .search_checker import Node, Search, as_set, demand


class RowSearch(Search):
    def __init__(self, graph: Any, theorem: Any) -> None:
        self.graph, self.order, self.neighbours = graph, graph.order, graph.neighbours
        ghost, chosen = len(graph.items), as_set(theorem.required)
        graph.readings = cache(graph.readings)
        is_mutual = all((b, a) in graph.rule.told for a, b in graph.rule.told or ())
        every = (combinations if is_mutual else permutations)(range(ghost), 2)
        pairs = (pair for pair in every if graph.is_pair(*pair))
        self.rows = {pair: as_set(graph.pair_row(*pair)) for pair in pairs}
        for item in range(ghost if graph.must_reach else 0):
            self.rows[item, ghost] = as_set(graph.reach_row(item))
        free = (1 << self.order) - 1 & ~chosen & ~as_set(theorem.forbidden)
        budget = len(theorem.sensors) - 1 - len(theorem.required)
        rows = sorted(set(self.rows.values()), key=int.bit_count)
        self.open = [self.node(rows, chosen, free, budget)] if budget >= 0 else []

    def node(self, rows: list[int], chosen: int, free: int, budget: int) -> Node:
        return Node([row for row in rows if self.lack(row, chosen) > 0], chosen, free, budget)

    def lack(self, row: int, chosen: int) -> int:
        return int(self.graph.times) - (row & chosen).bit_count()

    def child(self, node: Node, vertex: int) -> Node:
        bit = 1 << vertex
        return self.node(node.classes, node.chosen | bit, node.free ^ bit, node.budget - 1)

    def closes(self, node: Node, step: Any) -> bool:
        match step:
            case ["pair", int(a), int(b)] if (a, b) in self.rows or (b, a) in self.rows:
                row = self.rows[(a, b) if (a, b) in self.rows else (b, a)]
                most = min(node.budget, (row & node.free).bit_count())
                demand(self.lack(row, node.chosen) > most, "a branch is missing")
            case ["last", _, _]:
                common = node.free
                for row in node.classes:
                    common &= row
                demand(
                    node.budget == 1 and node.classes and not common, "there may be a smaller set"
                )
            case _:
                raise ValueError("this step is unknown")
        return True


def search_for(graph: Any, theorem: Any) -> Search:
    return Search(graph, theorem) if graph.is_partition else RowSearch(graph, theorem)
