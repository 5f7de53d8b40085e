"""The automaton of a parameter, made from its table alone.

A *place* is the distances of a vertex or an item to some terminals. Lengths are doubled, since the
edges of a hub are half as long. A state is a vector of counts, with a cell for each key of:

    "served", x, y   the sensors that tell an item at x from one at y; or reach x, if y is None
    "row", x, y      the sensors that some inside item at x still lacks, against one at y
    "first", x, y    the same, against an item at y that is still to come
    "second", x, y   the same, if it is the item at x that is still to come
"""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache, reduce
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from ...definition import Parameter
from ...definition.table import FAR
from ...graphs.grammars import HUB, Grammar, Step
from ..compiling import Array
from .machine import Machine, Moves, explored

SERVED, ROW, FIRST, SECOND = range(4)
Key = tuple[int, Any, Any]


class Place(NamedTuple):
    lengths: tuple[int, ...]
    is_edge: bool = False


def sensor_machine(
    grammar: Grammar,
    parameter: Parameter,
    k: int,
    note: Callable[[str], None] = lambda _: None,
    takes_all: bool = False,
    most_states: float = math.inf,
) -> Machine:
    """Its runs are the valid sets. With two terminals, k must be 1 and the items vertices.

    If it `takes_all` vertices, at no cost, it is the condition that some set is valid.
    """
    rule = _Rule(parameter, k, takes_all)
    sorts = {sort: _Sort(rule, terminals) for sort, terminals in grammar.terminals.items()}
    frames = {step: _Frame(rule, step, sorts) for step in grammar.steps}
    return explored(grammar, lambda step, *states: frames[step].row(*states), note, most_states)


class _Rule:
    """The table, for places."""

    def __init__(self, parameter: Parameter, k: int, takes_all: bool) -> None:
        self.takes_all = takes_all
        self.table, self.kind, self.times = parameter.table(k), parameter.kind, parameter.times
        self.far = 2 * k + 2
        # Only here does it matter of which kind an item is.
        self.marks_edges = self.kind.outline.items == "both" and self.table.pairs == "adjacent"

    def cut(self, length: int, least_more: int = 0) -> int:
        return length if length + least_more < self.far - 1 else self.far

    def length(self, one: Place, other: Place) -> int:
        return min([self.far, *map(sum, zip(one.lengths, other.lengths, strict=True))])

    def serves(self, sensor: Place, x: Place, y: Place | None) -> bool:
        def reading(item: Place) -> int:
            length = self.cut(self.length(sensor, item))
            return FAR if length == self.far else self.table.readings[length // 2]

        if y is None:
            return reading(x) in (self.table.reaching or ())
        return self.table.tells(reading(x), reading(y))

    def is_pair(self, x: Place, y: Place) -> bool:
        if self.table.pairs != "adjacent":
            return self.table.pairs == "all"
        are_vertices = self.kind.has_vertices and not (x.is_edge or y.is_edge)
        return self.length(x, y) == (2 if are_vertices else 0)


class _Sort:
    """The places inside and outside a part, the cells of its state, and the states met so far."""

    def __init__(self, rule: _Rule, terminals: str) -> None:
        self._rule, is_hub = rule, terminals == HUB
        self._least = 1 if is_hub else 0 if rule.kind.has_edges else 2
        self.inside = self._places(range(self._least, rule.far + 2, 2), len(terminals), 0)
        outside = self._places(range(is_hub, rule.far + 2, 2), len(terminals), self._least)
        self.outside = [place for place in outside if place.lengths.count(0) < 2]
        self.serving = cache(self._serving)
        pairs = list(product(self.inside, [*self.inside, None]))
        rows = {self.serving(x, y): (ROW, x, y) for x, y in pairs}
        self.keys: list[Key] = [
            *rows.values(),
            *((SERVED, x, y) for x in self.outside for y in [*self.outside, None]),
            *((FIRST, x, y) for x in self.inside for y in self.outside),
            *((SECOND, x, y) for x in self.outside for y in self.inside),
        ]
        self.hopeless = [at for at, servers in enumerate(rows) if not servers]
        self.numbers: dict[bytes, int] = {}
        self.vectors: list[Array] = []

    def _places(self, lengths: range, count: int, least_more: int) -> list[Place]:
        cut = dict.fromkeys(self._rule.cut(length, least_more) for length in lengths)
        marks = (False, True) if self._rule.marks_edges else (False,)
        return [Place(each, mark) for each in product(cut, repeat=count) for mark in marks]

    def seen_outside(self, place: Place) -> Place:
        return place._replace(lengths=tuple(self._rule.cut(x, self._least) for x in place.lengths))

    def _serving(self, x: Place, y: Place | None) -> frozenset[Place]:
        return frozenset(sensor for sensor in self.outside if self._rule.serves(sensor, x, y))

    def number(self, vector: Array) -> int:
        if self.numbers.setdefault(vector.tobytes(), len(self.numbers)) == len(self.vectors):
            self.vectors.append(vector)
        return self.numbers[vector.tobytes()]


class _Frame:
    """One step. Its operands and what it adds are put on common places, to be joined there."""

    def __init__(self, rule: _Rule, step: Step, sorts: dict[str, _Sort]) -> None:
        self._rule, self._step, self._result = rule, step, sorts[step.sort]
        self._between = _lengths(step, rule.far)
        operands = [(sorts[sort], letters) for sort, letters in step.operands]
        vertices = [self._spread(Place((0,)), letter) for letter in step.finished if letter != HUB]
        edges = [self._spread(Place((0, 0), rule.marks_edges), edge) for edge in step.edges]
        items = vertices * rule.kind.has_vertices + edges * rule.kind.has_edges
        inner = [self._spread(x, letters) for sort, letters in operands for x in sort.inside]
        self._inner = list(dict.fromkeys(inner + items))
        outer = [self._spread(x, step.terminals) for x in self._result.outside]
        self._places = list(dict.fromkeys(self._inner + outer))
        self._pairs = list(product(self._places, [*self._places, None]))
        self._cells: dict[Any, int] = {
            key: at for at, key in enumerate(product(range(4), self._pairs))
        }
        self._operands = [(sort, self._loading(sort, letters)) for sort, letters in operands]
        self._loaded = [np.empty((0, 4, len(self._pairs)), np.int8) for _ in operands]
        self._storing = _padded([self._sources(key) for key in self._result.keys], len(self._cells))
        nothing = np.zeros((4, len(self._pairs)), np.int8)
        self._additions = [(reduce(self._joined, map(self._item, items), nothing), 0)]
        for sensor in map(self._sensor, vertices):
            self._additions += [(self._joined(x, sensor), cost + 1) for x, cost in self._additions]
        if rule.takes_all:
            self._additions = [(self._additions[-1][0], 0)]
        self._outcomes: dict[bytes, Moves] = {}

    def row(self, left: Any, rights: Sequence[Any]) -> Iterable[Moves]:
        joined = np.zeros((1, 4, len(self._pairs)), np.int8)
        if self._operands:
            joined = self._load(0)[[left]]
        if self._operands[1:]:
            joined = self._joined(joined, self._load(1)[rights])
        keys = list(map(np.ndarray.tobytes, joined))
        if new := {key: at for at, key in enumerate(keys) if key not in self._outcomes}:
            fresh = joined[list(new.values())]
            choices = [self._stored(self._joined(fresh, x), cost) for x, cost in self._additions]
            outcomes = (tuple(filter(None, moves)) for moves in zip(*choices, strict=True))
            self._outcomes.update(zip(new, outcomes, strict=True))
        return map(self._outcomes.__getitem__, keys)

    def _joined(self, one: Array, other: Array) -> Array:
        """Lemma 2 of the manual. Either may be a stack of pieces."""
        times = self._rule.times
        lacks = np.maximum(one - other[..., :1, :], other - one[..., :1, :])
        for a, b in (one, other), (other, one):
            new_rows = a[..., FIRST, :] + b[..., SECOND, :] - times
            np.maximum(lacks[..., ROW, :], new_rows, out=lacks[..., ROW, :])
        lacks[..., SERVED, :] = np.minimum(one[..., SERVED, :] + other[..., SERVED, :], times)
        joined: Array = np.maximum(lacks, 0)
        return joined

    def _item(self, place: Place) -> Array:
        rule, piece = self._rule, np.zeros((4, len(self._pairs)), np.int8)
        for at, (x, y) in enumerate(self._pairs):
            if y is None:
                piece[ROW, at] = x == place and rule.table.reaching is not None
            elif rule.is_pair(x, y):
                piece[FIRST, at], piece[SECOND, at] = x == place, y == place
        return piece * np.int8(rule.times)

    def _sensor(self, place: Place) -> Array:
        piece = np.zeros((4, len(self._pairs)), np.int8)
        piece[SERVED] = [self._rule.serves(place, x, y) for x, y in self._pairs]
        return piece

    def _spread(self, place: Place, letters: str) -> Place:
        """From its distances to some of the step's letters, those to all of them."""
        known = list(zip(letters, place.lengths, strict=True))
        to_all = (
            min([self._rule.far, *(length + self._between[a, b] for a, length in known)])
            for b in self._step.letters
        )
        return place._replace(lengths=tuple(map(self._rule.cut, to_all)))

    def _seen_from(self, letters: str, place: Place) -> Place:
        lengths = (place.lengths[self._step.letters.index(letter)] for letter in letters)
        return place._replace(lengths=tuple(lengths))

    def _loading(self, sort: _Sort, letters: str) -> Array:
        """For each cell here, the cells of an operand's state of which it takes the greatest."""
        sources: list[list[int]] = [[] for _ in self._cells]
        seen_as: dict[Place | None, list[Place | None]] = {None: [None]}
        for place in self._places:
            seen_as.setdefault(sort.seen_outside(self._seen_from(letters, place)), []).append(place)

        def places(place: Place | None, is_inside: bool) -> list[Place | None]:
            return [self._spread(place, letters)] if place and is_inside else seen_as.get(place, [])

        for at, (field, x, y) in enumerate(sort.keys):
            for pair in product(
                places(x, field in (ROW, FIRST)), places(y, field in (ROW, SECOND))
            ):
                sources[self._cells[field, pair]].append(at)
        return _padded(sources, len(sort.keys))

    def _sources(self, key: Key) -> list[int]:
        """The cells here of which a cell of the result takes the greatest."""
        (field, x, y), result, terminals = key, self._result, self._step.terminals
        inside: dict[Any, Any] = {place: self._seen_from(terminals, place) for place in self._inner}
        if field == ROW:
            # A row also counts as each that more sensors serve, so that a state has one form.
            inside[None] = None
            pairs = [
                (a, b)
                for a, b in product(self._inner, inside)
                if result.serving(inside[a], inside[b]) <= result.serving(x, y)
            ]
        else:
            firsts, seconds = (
                [here for here, there in inside.items() if there == place]
                if field == side
                else [place and self._spread(place, terminals)]
                for place, side in ((x, FIRST), (y, SECOND))
            )
            pairs = list(product(firsts, seconds))
        return [self._cells[field, pair] for pair in pairs]

    def _load(self, slot: int) -> Array:
        (sort, sources), loaded = self._operands[slot], self._loaded[slot]
        if new := sort.vectors[len(loaded) :]:
            more = _greatest(np.array(new), sources).reshape(len(new), 4, -1)
            self._loaded[slot] = np.concatenate([loaded, more])
        return self._loaded[slot]

    def _stored(self, pieces: Array, cost: int) -> list[tuple[int, int] | None]:
        """The move to each piece's state, unless it has a row that nothing can serve."""
        vectors = _greatest(pieces.reshape(len(pieces), -1), self._storing)
        are_dead: Any = vectors[:, self._result.hopeless].any(axis=1).tolist()
        states = zip(vectors, are_dead, strict=True)
        return [None if is_dead else (self._result.number(x), cost) for x, is_dead in states]


def _lengths(step: Step, far: int) -> dict[tuple[str, str], int]:
    """Between its letters, along its own edges."""
    lengths = {(a, b): 0 if a == b else far for a, b in product(step.letters, repeat=2)}
    for a, b in map(tuple, step.edges):
        lengths[a, b] = lengths[b, a] = 1 if HUB in (a, b) else 2
    for via, a, b in product(step.letters, repeat=3):
        lengths[a, b] = min(lengths[a, b], lengths[a, via] + lengths[via, b])
    return lengths


def _padded(lists: list[list[int]], filler: int) -> Array:
    """A column for each list."""
    width = max([1, *map(len, lists)])
    return np.array([[*one, *[filler] * (width - len(one))] for one in lists]).T


def _greatest(vectors: Array, sources: Array) -> Array:
    """The filler of `sources` is one past the last cell, and reads 0."""
    by_cell = np.vstack([vectors.T, np.zeros(len(vectors), np.int8)])
    return np.ascontiguousarray(by_cell[sources].max(axis=0).T)
