"""Right recurrences for k = 1, as a textbook would write them, and wrong ones made from any."""

import random
from dataclasses import replace

import numpy as np
from numba import njit

from truncdim_verify.checks.audit.recurrences import Tabulated
from truncdim_verify.checks.audit.rooted import shape, tree_of


class Codes:
    """A state is: in the code; children in the code, up to 2; crowded; doubtful.

    A vertex of the code is *crowded* if it alone covers a child. A vertex is *doubtful* if it has a
    child in the code from which it is not told unless it gets another neighbour in the code.
    """

    def start(self):
        return [((True, 0, False, False), 1), ((False, 0, False, False), 0)]

    def attach(self, parent, child):
        chosen, count, crowded, doubtful = parent
        if not self.is_told(child, chosen):
            return []
        if chosen and child[1] == 0 and self.leans_on_parent(child):
            if crowded:
                return []
            crowded = True
        if child[0]:
            count, doubtful = min(2, count + 1), doubtful or self.casts_doubt(child, chosen)
        return [((chosen, count, crowded, doubtful), 0)]

    def accepts(self, state):
        return self.is_told(state, False)


class Identifying(Codes):
    def leans_on_parent(self, child):
        return not child[0]

    def casts_doubt(self, child, is_parent_chosen):
        return child[1] == 0 or (child[2] and not is_parent_chosen)

    def is_told(self, state, is_parent_chosen):
        chosen, count, crowded, doubtful = state
        if count + is_parent_chosen == 0:
            return chosen and not crowded
        return not (doubtful and count + is_parent_chosen == 1)


class OpenLocating(Codes):
    def leans_on_parent(self, child):
        return True

    def casts_doubt(self, child, is_parent_chosen):
        return child[2]

    def is_told(self, state, is_parent_chosen):
        _, count, _, doubtful = state
        return count + is_parent_chosen > doubtful


class LocatingTotal(Codes):
    def leans_on_parent(self, child):
        return not child[0]

    def casts_doubt(self, child, is_parent_chosen):
        return child[2] and not is_parent_chosen

    is_told = OpenLocating.is_told


def mutated(table: Tabulated, rng: random.Random) -> Tabulated:
    """One rule is dropped, added, sent to another state or priced otherwise, or one ending is."""
    states = sorted({state for moves in [table.first, *table.moves.values()] for state, _ in moves})
    pair, kind = rng.choice(list(table.moves)), rng.randrange(20)
    (state, cost), *others = table.moves[pair]
    if kind == 0:
        return replace(table, accepted=table.accepted ^ {rng.choice(states)})
    if kind < 5:
        pair = rng.choice(states), rng.choice(states)
        moves = [*table.attach(*pair), (rng.choice(states), 0)]
    elif kind < 9:
        moves = others
    elif kind < 12:
        moves = [(state, cost + rng.choice([-1, 1])), *others]
    else:
        moves = [(rng.choice(states), cost), *others]
    return replace(table, moves=table.moves | {pair: moves})


NO_RUN = 10**6


def flattened(cases):
    """The parent of each vertex, or -1 for a root. Each tree is in preorder."""
    parents = []
    for case in cases:
        _, edges = shape(tree_of([sorted(near) for near in case.graph().adjacency]))
        parents += [-1, *(len(parents) + parent for parent, _ in edges)]
    return np.array(parents)


def answers(table: Tabulated, parents):
    """The recurrence's answer on each tree. It is compiled, as there are millions of pairs."""
    count = 1 + max(max(pair) for pair in table.moves)
    count = max(
        count, 1 + max(state for moves in table.moves.values() for state, _ in moves or [(0, 0)])
    )
    moves = np.full((count, count, 2, 2), NO_RUN)
    for pair, listed in table.moves.items():
        moves[pair][: len(listed)] = np.reshape(listed, (-1, 2))
    start = np.full(count, NO_RUN)
    for state, cost in table.first:
        start[state] = cost
    return _answers(start, moves, np.array([x in table.accepted for x in range(count)]), parents)


@njit
def _answers(start, moves, accepted, parents):
    found, path, tables = [], [0], [start]
    for vertex in range(1, len(parents) + 1):
        parent = parents[vertex] if vertex < len(parents) else -1
        while len(path) > 1 and path[-1] != parent:
            path.pop()
            child, part, joined = tables.pop(), tables.pop(), np.full_like(start, NO_RUN)
            live = np.flatnonzero(child < NO_RUN)
            for a in np.flatnonzero(part < NO_RUN):
                for b in live:
                    for state, cost in moves[a, b]:
                        if state < NO_RUN:
                            joined[state] = min(joined[state], part[a] + child[b] + cost)
            tables.append(joined)
        if parent < 0:
            path.pop()
            found.append(np.where(accepted, tables.pop(), NO_RUN).min())
        path.append(vertex)
        tables.append(start)
    return np.array(found)
