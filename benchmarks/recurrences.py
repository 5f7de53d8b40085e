"""Right recurrences for k = 1, as a textbook would write them, and wrong ones made from any."""

import random
from dataclasses import replace
from functools import cache

from truncdim_verify.checks.audit.recurrences import Tabulated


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


class Answers:
    """Of a recurrence on many trees. Tables recur, so each pair of them is joined once."""

    def __init__(self, rules: Tabulated):
        self._rules, self._joined = rules, cache(self._join)
        self._alone = self._table(rules.start())

    @staticmethod
    def _table(moves):
        best = dict(sorted(moves, key=lambda move: -move[1]))
        least = min(best.values(), default=0)
        return frozenset((state, cost - least) for state, cost in best.items()), least

    def _join(self, part, child):
        pairs = ((a, b, x + y) for a, x in part for b, y in child)
        return self._table([(s, c + x) for a, b, x in pairs for s, c in self._rules.attach(a, b)])

    def __call__(self, tree):
        table, total = self._of(tree)
        return min((total + x for state, x in table if self._rules.accepts(state)), default=None)

    def _of(self, tree):
        table, total = self._alone
        for child, below in map(self._of, tree):
            table, more = self._joined(table, child)
            total += below + more
        return table, total
