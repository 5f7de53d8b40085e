"""Automata for invariants, each from what must be known of one terminal."""

from collections.abc import Callable, Iterable, Iterator
from itertools import product
from typing import Any

from ...definition import edges_of
from ...graphs.building import Graph
from ...graphs.grammars import HUB, Grammar, Step
from .machine import Machine, Rule, machine_of

Finishing = Callable[[Any, tuple[Any, ...]], Iterable[tuple[tuple[Any, ...], int]]]
"""From what is known of a vertex and of its new neighbours: what then is of those, and the cost."""


def _local(blank: Any, merge: Callable[[Any, Any], Any], finish: Finishing) -> Rule:
    """`merge` joins what two operands know of one terminal, or gives None if they conflict."""

    def finishing(known: dict[str, Any], edges: list[str], letters: str) -> Iterator[Any]:
        if not letters:
            yield known, 0
            return
        vertex = letters[0]
        near = [edge.replace(vertex, "") for edge in edges if vertex in edge]
        others = [edge for edge in edges if vertex not in edge]
        for after, cost in finish(known[vertex], tuple(known[x] for x in near)):
            changed = known | dict(zip(near, after, strict=True))
            yield from ((x, cost + more) for x, more in finishing(changed, others, letters[1:]))

    def rule(step: Step, *states: Any) -> Iterator[tuple[Any, int]]:
        known = dict.fromkeys(step.letters, blank)
        for (_, letters), state in zip(step.operands, states, strict=False):
            known |= {x: merge(known[x], value) for x, value in zip(letters, state, strict=True)}
        if None not in known.values():
            for after, cost in finishing(known, list(step.edges), step.finished):
                yield tuple(after[x] for x in step.terminals), cost

    return rule


def by_degrees(grammar: Grammar, cap: int, count: Callable[[int, int], int]) -> Machine:
    """The sum of `count(degree, leaves beside it)`. Degrees are cut off at `cap`, leaves at 2.

    A terminal also keeps what its one neighbour would count more, should it turn out a leaf.
    """

    def merge(one: Any, other: Any) -> Any:
        degree = min(cap, one[0] + other[0])
        return degree, min(2, one[1] + other[1]), one[2] + other[2] if degree == 1 else 0

    def finish(own: Any, near: tuple[Any, ...]) -> Any:
        degree, leaves = min(cap, own[0] + len(near)), own[1]
        cost = count(degree, leaves)
        edge = 1, int(degree == 1), count(degree, min(2, leaves + 1)) - cost
        return [(tuple(merge(x, edge) for x in near), cost + own[2] * (degree == 1))]

    off_cliques = _local((0, 0, 0), merge, finish)

    def rule(step: Step, left: Any, right: Any) -> Any:
        """A hub holds its members' guess of how many others each has, and how many have come."""
        if HUB not in step.letters:
            return off_cliques(step, left, right)
        if not step.edges:
            return [((left[0], min(cap, left[1] + right[1])), 0)] * (left[0] == right[0])
        if step.finished == HUB:
            return [(((left[0], 0, 0),), 0)] * (left[0] == left[1])
        guesses = range(2, cap + 1)
        return [
            ((x, 1), cost) for x in guesses for _, cost in finish(merge(left[0], (x, 0, 0)), ())
        ]

    return machine_of(grammar, rule)


def minus_matching(grammar: Grammar) -> Machine:
    """A terminal knows whether it is matched."""

    def finish(is_matched: bool, near: tuple[bool, ...]) -> Any:
        free = [at for at, is_taken in enumerate(near) if not (is_taken or is_matched)]
        return [(near, 0), *(((*near[:at], True, *near[at + 1 :]), -1) for at in free)]

    return machine_of(grammar, _local(False, lambda a, b: None if a and b else a or b, finish))


def minus_diameter(trees: Grammar) -> Machine:
    """A terminal knows how many ends of the chosen path it has. Two stand for a finished path."""

    def merge(one: int, other: int) -> int | None:
        return one + other if one + other <= 2 else None

    def finish(ends: int, near: tuple[int, ...]) -> Any:
        stops = (tuple(2 if ends else 0 for _ in near), 0)
        return [stops, ((1,), -1)] if near and ends < 2 else [stops]

    return machine_of(trees, _local(0, merge, finish))


def exterior(trees: Grammar) -> Machine:
    """A terminal knows its degree, and whether a bare path leads from it to a leaf.

    It also knows whether one leads to a major vertex with no leg, which the root may yet give one.
    """

    def merge(one: Any, other: Any) -> Any:
        return min(3, one[0] + other[0]), one[1] or other[1], one[2] or other[2]

    def finish(own: Any, near: tuple[Any, ...]) -> Any:
        degree, has_leg, sees_legless = own[0] + len(near), own[1], own[2]
        if degree >= 3:
            return [(((1, False, not has_leg),) * len(near), int(has_leg))]
        if near:
            return [(((1, has_leg or degree == 1, sees_legless),), 0)]
        return [((), int(sees_legless and (has_leg or degree == 1)))]

    return machine_of(trees, _local((0, False, False), merge, finish))


def other_than(grammar: Grammar, graph: Graph) -> Machine:
    """It accepts all graphs but this one. A state holds each way to lay the part on the graph.

    A way is the vertices of the terminals, and the edges that are covered, each as a set.
    """
    at_vertex = _edges_at(graph, grammar.has_hubs)
    hubs = [x for x in at_vertex if isinstance(x, frozenset)]

    def ways(step: Step, *operands: Any) -> Iterator[Any]:
        at: dict[str, Any] = {}
        covered = [edge for _, edges in operands for edge in edges]
        for (_, letters), (images, _) in zip(step.operands, operands, strict=True):
            if any(at.setdefault(x, v) != v for x, v in zip(letters, images, strict=True)):
                return
        new = [letter for letter in step.letters if letter not in at]
        for images in product(*(hubs if x == HUB else range(graph.order) for x in new)):
            at |= zip(new, images, strict=True)
            edges = [frozenset(at[x] for x in edge) for edge in step.edges]
            if all(edge in at_vertex[next(iter(edge))] for edge in edges):
                all_edges = frozenset(covered + edges)
                is_exact = len(all_edges) == len(covered + edges) and len({*at.values()}) == len(at)
                if is_exact and all(at_vertex[at[x]] <= all_edges for x in step.finished):
                    yield tuple(at[x] for x in step.terminals), all_edges

    def rule(step: Step, *states: Any) -> Any:
        choices = product(*states[: len(step.operands)])
        found = frozenset(way for operands in choices for way in ways(step, *operands))
        return [] if found and not step.terminals else [(found, 0)]

    return machine_of(grammar, rule)


def _edges_at(graph: Graph, has_hubs: bool) -> dict[Any, set[Any]]:
    """For each vertex, and for each hub, which is named by its clique."""
    at: dict[Any, set[Any]] = {v: set() for v in range(graph.order)}
    for u, v in edges_of(graph.adjacency):
        clique = frozenset({u, v} | set(graph.adjacency[u]) & set(graph.adjacency[v]))
        for ends in [(u, clique), (v, clique)] if has_hubs and len(clique) > 2 else [(u, v)]:
            for end in ends:
                at.setdefault(end, set()).add(frozenset(ends))
    return at


def of_recurrence(trees: Grammar, rules: Any) -> Machine:
    """Its runs are those of a tree algorithm, under every root and order of children.

    The cost of a vertex's start is paid when the vertex is finished, as that of a sensor is.
    """
    alone, attach, _, root = trees.steps

    def rule(step: Step, part: Any, child: Any) -> Any:
        if step is alone:
            return [(start, 0) for start in rules.start()]
        state, owed = part
        if step is attach:
            return [((after, owed), cost) for after, cost in rules.attach(state, child)]
        return [(state, owed)] if step is not root or rules.accepts(state) else []

    return machine_of(trees, rule)
