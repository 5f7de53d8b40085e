"""The automaton of a parameter, from its definition. Lengths are doubled, so a hub's are whole.

A *question* names one item, to be reached, or two, the first to be told from the second. A part
knows an item only by its `Spot`. For each question about spots, its state has `times` bits, which
count in unary how many answers its sensors lack, at worst, for items at those spots. The questions
about outside items alone are the manual's `served`, those about inside items alone its `rows`, and
the others its `pairs`. In a step, the answers of the operands and of a new sensor add up.
"""

from collections.abc import Iterable
from functools import cache, lru_cache, reduce
from itertools import product
from math import inf
from operator import or_
from typing import Any, NamedTuple

from ..rule_reader import FAR, Rule
from .automata import Automaton, Outcomes, explore
from .grammars import HUB, Grammar, Step

INSIDE, OUTSIDE = -1, -2
STRETCH = 32
Question = tuple["Spot", ...]


class Spot(NamedTuple):
    owner: int | str  # INSIDE or OUTSIDE. In a step: OUTSIDE, an operand, or a new item's name.
    is_vertex: bool  # Recorded only if the pairs are the adjacent ones.
    distances: tuple[float, ...]  # To the terminals, or to all the vertices of a step.

    def distance(self, others: Iterable[float]) -> float:
        return min(map(sum, zip(self.distances, others, strict=True)), default=inf)


def sensor_step(step: Step, rule: Rule, k: int, times: int, is_forced: bool) -> Any:
    """The function from the operands' states to the moves."""
    is_marked = rule.pairs == "adjacent" and rule.items != "edges"
    kinds = {is_marked, is_marked and rule.items == "vertices"}
    # Single edges are enough, since a step has three vertices only if k = 1.
    lengths = {frozenset(x): 1 if HUB in x else 2 for x in step.edges}
    lengths |= {frozenset(v): 0 for v in step.vertices}

    def spots(terminals: str, owner: int, limit: int = 2 * k) -> list[Spot]:
        """No inside sensor is on a terminal, so an outside item at k is out of range."""
        near = [*range(terminals == HUB, limit + (owner == INSIDE), 2), inf]
        found = [Spot(owner, x, y) for x in kinds for y in product(near, repeat=len(terminals))]
        # An edge may lie at a terminal. A vertex there is that terminal, and so is outside.
        most = [owner == OUTSIDE or not (x.is_vertex or rule.items == "vertices") for x in found]
        return [x for x, zeros in zip(found, most, strict=True) if x.distances.count(0) <= zeros]

    def placed(spot: Spot, owner: int | str, terminals: str) -> Spot:
        """From the terminals of a part to the vertices of the step. `seen` goes back."""
        ways = ([lengths.get(frozenset(t + v), inf) for t in terminals] for v in step.vertices)
        return Spot(owner, spot.is_vertex, tuple(map(spot.distance, ways)))

    def seen(spot: Spot, is_inside: bool, terminals: str) -> Spot:
        distances = (spot.distances[step.vertices.index(t)] for t in terminals)
        capped = tuple(d if d < 2 * k + is_inside else inf for d in distances)
        return Spot(INSIDE if is_inside else OUTSIDE, spot.is_vertex, capped)

    def questions(spots: list[Spot]) -> list[Question]:
        asked: list[Question] = [(spot,) for spot in spots if rule.must_reach]
        for x, y in product(spots, repeat=2) if rule.pairs != "none" else ():
            is_adjacent = x.distance(y.distances) == 2 * (x.is_vertex and y.is_vertex)
            # A part's own pairs are sifted already, and a new item is no pair with itself.
            if type(x.owner) is int if x.owner == y.owner else is_adjacent or rule.pairs == "all":
                asked.append((x, y))
        return asked

    def answers(distances: Iterable[float]) -> bool:
        read = [rule.reading(int(d) // 2) if d <= 2 * k else FAR for d in distances]
        return rule.reaches(*read) if len(read) == 1 else rule.tells(*read)

    @cache
    def helpers(question: Question) -> set[tuple[Spot, float]]:
        """The outside sensors that would answer, each with its distance to the outside item."""
        sensors, found = spots(step.terminals, OUTSIDE, 2 * k + 1), set()
        for sensor, direct in product(sensors, [*range(0, 2 * k + 1, 2), inf]):
            through = {x: x.distance(sensor.distances) for x in question}
            is_possible = all(direct <= through[x] for x in question if x.owner == OUTSIDE)
            distances = (direct if x.owner == OUTSIDE else through[x] for x in question)
            if is_possible and answers(distances):
                found.add((sensor, direct))
        return found

    def implies(one: Question, other: Question) -> bool:
        """Adding an implied row changes nothing, but makes many more states equal.

        No other question may be added: two that no real items ask could join into a false row.
        """
        are_rows = all(x.owner == INSIDE for x in one + other)
        return one == other or (are_rows and helpers(one) <= helpers(other))

    new = [v for v in step.finished if v != HUB]
    items = new * (rule.items != "edges") + step.edges * (rule.items != "vertices")
    here = [placed(Spot(x, is_marked and x in new, (0,) * len(x)), x, x) for x in items]
    here += [placed(x, OUTSIDE, step.terminals) for x in spots(step.terminals, OUTSIDE)]
    for at, (_, ends) in enumerate(step.operands):
        here += [placed(x, at, ends) for x in spots(ends, INSIDE)]
    asked = questions(here)
    pulls = []  # For each operand: where its state has the lack of each question of the step.
    for at, (_, ends) in enumerate(step.operands):
        own = questions(spots(ends, INSIDE) + spots(ends, OUTSIDE))
        pulls.append([own.index(tuple(seen(x, x.owner == at, ends) for x in q)) for q in asked])
    own = questions(spots(step.terminals, INSIDE) + spots(step.terminals, OUTSIDE))
    bits, field = {q: 1 << at * times for at, q in enumerate(own)}, (1 << times) - 1
    views = [tuple(seen(x, x.owner != OUTSIDE, step.terminals) for x in q) for q in asked]
    implied = [sum(bits[q] for q in own if implies(view, q)) for view in views]
    hopeless = sum(bits[q] for q in own if all(x.owner == INSIDE for x in q) and not helpers(q))
    enough = bytes(min(count, times) for count in range(256))
    choices = [] if is_forced and new else [(0, 0)]
    for at in map(step.vertices.index, new):
        counts = (answers(x.distances[at] for x in q) for q in asked)
        choices.append((int.from_bytes(counts), 0 if is_forced else 1))

    @cache
    def pulled(at: int, state: int) -> int:
        """Answers are added as the bytes of one integer. No sum passes 2·times + 1 < 256."""
        return int.from_bytes(times - (state >> x * times & field).bit_count() for x in pulls[at])

    @cache
    def lacks(first: int, counts: bytes) -> int:
        each = (implied[at] * (field >> x) for at, x in enumerate(counts, first) if x < times)
        return reduce(or_, each, 0)

    @cache
    def pushed(counts: bytes) -> int:
        """Stretches of the counts recur far more often than the whole."""
        firsts = range(0, len(asked), STRETCH)
        return reduce(or_, [lacks(at, counts[at : at + STRETCH]) for at in firsts], 0)

    def advance(*states: int) -> Outcomes:
        total = sum(map(pulled, range(2), states))
        each = (((total + more).to_bytes(len(asked)), cost) for more, cost in choices)
        moves = ((pushed(counts.translate(enough)), cost) for counts, cost in each)
        return [(state, cost) for state, cost in moves if not state & hopeless]

    return advance


@lru_cache
def parameter(grammar: Grammar, rule: Rule, k: int, times: int, is_forced: bool) -> Automaton:
    """If forced, each vertex is a sensor at no cost, so there is a run just if any set is valid."""
    advances = {step: sensor_step(step, rule, k, times, is_forced) for step in grammar}
    return explore(grammar, lambda step, *states: advances[step](*states), is_forced)
