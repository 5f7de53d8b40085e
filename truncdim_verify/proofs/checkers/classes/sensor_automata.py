"""The automaton of a parameter, from its definition. Lengths are doubled, so a hub's are whole.

A *question* names one item, to be reached, or two, the first to be told from the second. A part
knows an item by its `Spot`. Its state has a bit for each question about spots and each c < times.
The bit is set if, for some items at those spots, at most c of the part's sensors answer. So the
questions about outside items alone are the manual's `served`, those about inside items alone its
`rows`, and the mixed ones its `pairs`. In a step, the answers of operands and new sensors add up.

Two terminals are for k = 1 alone, where no path of two edges matters.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from itertools import combinations, product
from math import inf
from typing import NamedTuple

from ..rule_reader import FAR, Rule
from .automata import Automaton, Outcomes, explore
from .grammars import HUB, Grammar, Step

INSIDE, OUTSIDE = -1, -2


class Spot(NamedTuple):
    owner: int | str  # INSIDE or OUTSIDE. In a step: OUTSIDE, an operand, or a new item's name.
    is_vertex: bool  # Recorded only if the pairs are the adjacent ones.
    distances: tuple[float, ...]  # To the terminals, or to all the vertices of a step.

    def distance(self, others: Iterable[float]) -> float:
        return min(map(sum, zip(self.distances, others, strict=True)), default=inf)


Question = tuple[Spot, ...]


class SensorStep:
    def __init__(self, step: Step, rule: Rule, k: int, times: int, is_forced: bool) -> None:
        self.step, self.rule, self.range, self.times = step, rule, 2 * k, times
        is_marked = rule.pairs == "adjacent" and rule.items != "edges"
        self.kinds = {is_marked, is_marked and rule.items == "vertices"}
        new = [v for v in step.finished if v != HUB]
        items = new * (rule.items != "edges") + step.edges * (rule.items != "vertices")
        spots = [self.placed(Spot(x, is_marked and x in new, (0,) * len(x)), x, x) for x in items]
        spots += [self.placed(x, OUTSIDE, step.terminals) for x in self.spots(step.terminals)]
        for at, (_, ends) in enumerate(step.operands):
            spots += [self.placed(x, at, ends) for x in self.spots(ends, INSIDE)]
        self.asked = self.questions(spots)
        self.pulls = [self.from_operand(at, ends) for at, (_, ends) in enumerate(step.operands)]
        self.push, self.hopeless = self.to_result(step.terminals)
        self.choices = [
            (self.unanswered(list(map(step.vertices.index, sensors))), 0 if is_forced else count)
            for count in ([len(new)] if is_forced else range(len(new) + 1))
            for sensors in combinations(new, count)
        ]

    def spots(self, terminals: str, owner: int = OUTSIDE, is_sensor: bool = False) -> list[Spot]:
        """No inside sensor is on a terminal, so an outside item at k is out of range."""
        start = 1 if terminals == HUB else 2 * (owner == INSIDE and self.rule.items == "vertices")
        near = range(start, self.range + (owner == INSIDE or is_sensor), 2)
        vectors = product([*near, inf], repeat=len(terminals))
        return [Spot(owner, kind, x) for x in vectors if x != (0, 0) for kind in self.kinds]

    def placed(self, spot: Spot, owner: int | str, terminals: str) -> Spot:
        """From the terminals of a part to the vertices of the step."""
        lengths = {frozenset(edge): 1 if HUB in edge else 2 for edge in self.step.edges}
        lengths |= {frozenset(v): 0 for v in self.step.vertices}
        ways = ([lengths.get(frozenset(t + v), inf) for t in terminals] for v in self.step.vertices)
        return Spot(owner, spot.is_vertex, tuple(map(spot.distance, ways)))

    def seen(self, spot: Spot, is_inside: bool, terminals: str) -> Spot:
        """From the vertices of the step to the terminals of a part."""
        distances = (spot.distances[self.step.vertices.index(t)] for t in terminals)
        capped = tuple(d if d < self.range + is_inside else inf for d in distances)
        return Spot(INSIDE if is_inside else OUTSIDE, spot.is_vertex, capped)

    def questions(self, spots: list[Spot]) -> list[Question]:
        asked: list[Question] = [(spot,) for spot in spots if self.rule.must_reach]
        for x, y in product(spots, repeat=2) if self.rule.pairs != "none" else ():
            is_adjacent = x.distance(y.distances) == 2 * (x.is_vertex and y.is_vertex)
            is_pair = is_adjacent or self.rule.pairs == "all"
            # A part's own pairs are sifted already, and a new item is no pair with itself.
            if isinstance(x.owner, int) if x.owner == y.owner else is_pair:
                asked.append((x, y))
        return asked

    def numbered(self, terminals: str) -> dict[Question, int]:
        spots = self.spots(terminals, INSIDE) + self.spots(terminals)
        return {question: at for at, question in enumerate(self.questions(spots))}

    def answers(self, distances: Iterable[float]) -> bool:
        """Whether a sensor at these distances from a question's items answers it."""
        read = [self.rule.reading(int(d) // 2) if d <= self.range else FAR for d in distances]
        return self.rule.reaches(*read) if len(read) == 1 else self.rule.tells(*read)

    def unanswered(self, sensors: list[int]) -> int:
        bits = 0
        for at, question in enumerate(self.asked):
            count = sum(self.answers(x.distances[s] for x in question) for s in sensors)
            bits += sum(1 << at * self.times + c for c in range(count, self.times))
        return bits

    def translation(self, links: Iterable[tuple[int, int]]) -> Callable[[int], int]:
        """From one numbering of questions to another: each link passes its set bits on."""
        sources: dict[int, int] = defaultdict(int)
        for (source, target), c in product(links, range(self.times)):
            sources[1 << target * self.times + c] |= 1 << source * self.times + c
        return cache(lambda bits: sum(bit for bit, mask in sources.items() if bits & mask))

    def from_operand(self, at: int, terminals: str) -> Callable[[int], int]:
        numbers = self.numbered(terminals)
        views = (tuple(self.seen(x, x.owner == at, terminals) for x in q) for q in self.asked)
        return self.translation((numbers[view], to) for to, view in enumerate(views))

    def helpers(self, question: Question, terminals: str) -> set[tuple[Spot, float]]:
        """The outside sensors that would answer, each with its distance to the outside item."""
        found = set()
        for sensor in self.spots(terminals, is_sensor=True):
            through = {x: x.distance(sensor.distances) for x in question}
            longest = min((through[x] for x in question if x.owner == OUTSIDE), default=0)
            for direct in [*range(0, self.range + 1, 2), inf]:
                distances = (direct if x.owner == OUTSIDE else through[x] for x in question)
                if direct <= longest and self.answers(distances):
                    found.add((sensor, direct))
        return found

    def to_result(self, terminals: str) -> tuple[Callable[[int], int], int]:
        """A question implies those with more helpers. Setting their bits makes more states equal.

        The second result has the bits of the rows that no outside sensor can answer.
        """
        numbers = self.numbered(terminals)
        helpers = {question: self.helpers(question, terminals) for question in numbers}
        outside = {q: [x if x.owner == OUTSIDE else None for x in q] for q in numbers}
        outside |= {q: [] for q in numbers if not any(outside[q])}
        links, hopeless = [], 0
        for at, question in enumerate(self.asked):
            view = tuple(self.seen(x, x.owner != OUTSIDE, terminals) for x in question)
            alike = (other for other in numbers if outside[other] == outside[view])
            links += [(at, numbers[other]) for other in alike if helpers[view] <= helpers[other]]
            hopeless |= (not outside[view] and not helpers[view]) << (at + 1) * self.times - 1
        return self.translation(links), hopeless

    def plus(self, one: int, other: int) -> int:
        """At most a answers and at most b more are at most a + b."""
        lowest = ((1 << len(self.asked) * self.times) - 1) // ((1 << self.times) - 1)
        total = 0
        for a in range(self.times):
            total |= ((one >> a & lowest) * ((1 << self.times - a) - 1) & other) << a
        return total

    def advance(self, *states: int) -> Outcomes:
        for bits, cost in self.choices:
            for pull, state in zip(self.pulls, states, strict=True):
                bits = bits & pull(state) if self.times == 1 else self.plus(bits, pull(state))
            if not bits & self.hopeless:
                yield self.push(bits), cost


@lru_cache
def parameter(grammar: Grammar, rule: Rule, k: int, times: int, is_forced: bool) -> Automaton:
    """If forced, each vertex is a sensor at no cost, so there is a run just if any set is valid."""
    steps = {step: SensorStep(step, rule, k, times, is_forced) for step in grammar}
    return explore(grammar, lambda step, *states: steps[step].advance(*states))
