"""An automaton as tables of moves: how one is found, made smallest, and made from others."""

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from ...errors import UndecidedError
from ...graphs.grammars import GRAPH, Grammar, Step
from ..compiling import Array

Moves = tuple[tuple[Any, int], ...]
"""Each is a state and a cost."""
Rule = Callable[[Step, Any, Any], Iterable[tuple[Any, int]]]
"""The moves of a step from the states of its operands. One that it lacks is None."""


@dataclass(frozen=True, eq=False)
class Machine:
    """States are numbers, and each one of the sort `graph` accepts."""

    grammar: Grammar
    sizes: dict[str, int]
    outcomes: dict[Step, list[Moves]]
    cells: dict[Step, Array]
    """By the states of two operands, their outcome. A lacking operand has the state 0."""

    def moves(self, step: Step, left: int | None, right: int | None) -> Moves:
        return self._listed[step][left or 0][right or 0]

    @cached_property
    def _listed(self) -> dict[Step, list[list[Moves]]]:
        return {
            step: [list(map(self.outcomes[step].__getitem__, row)) for row in cells.tolist()]
            for step, cells in self.cells.items()
        }

    def times(self, factor: int) -> "Machine":
        """With each cost multiplied."""
        outcomes = {
            step: [tuple((state, cost * factor) for state, cost in moves) for moves in listed]
            for step, listed in self.outcomes.items()
        }
        return replace(self, outcomes=outcomes)

    @cached_property
    def served(self) -> dict[str, list[int]]:
        """By sort and state, a bit for each state whose moves it can always follow."""
        serves = {sort: np.ones((size, size), bool) for sort, size in self.sizes.items()}
        count = None
        while count != (count := sum(int(matrix.sum()) for matrix in serves.values())):
            for step, cells in self.cells.items():
                follows = _follows(self.outcomes[step], serves[step.sort])
                for (sort, _), rows in zip(step.operands, (cells, cells.T), strict=False):
                    for state, row in enumerate(rows):
                        others = np.flatnonzero(serves[sort][state])
                        serves[sort][state, others] = follows[row, rows[others]].all(axis=1)
        return {sort: list(map(_as_bits, matrix)) for sort, matrix in serves.items()}


def _as_bits(flags: Array) -> int:
    return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")


def _follows(outcomes: list[Moves], serves: Array) -> Array:
    """Whether one outcome has, for each move of another, one as good at the same cost."""
    listed = [(at, *move) for at, moves in enumerate(outcomes) for move in moves]
    owners, states, costs = np.array(listed, np.int64).reshape(-1, 3).T
    is_matched = np.zeros((len(outcomes), len(listed)), bool)
    np.logical_or.at(is_matched, owners, serves[np.ix_(states, states)] & (costs[:, None] == costs))
    follows = np.ones((len(outcomes), len(outcomes)), bool)
    np.logical_and.at(follows.T, owners, is_matched.T)
    return follows


def machine_of(grammar: Grammar, rule: Rule) -> Machine:
    """States may be any hashable values."""

    def row(step: Step, left: Any, rights: Sequence[Any]) -> list[Moves]:
        return [tuple(rule(step, left, right)) for right in rights]

    return explored(grammar, row)


def explored(
    grammar: Grammar,
    row: Callable[[Step, Any, Sequence[Any]], Iterable[Moves]],
    note: Callable[[str], None] = lambda _: None,
    most_states: float = math.inf,
) -> Machine:
    """The smallest automaton with these moves. `row` gives them for many right operands at once."""
    numbers: dict[str, dict[Hashable, int]] = {sort: {} for sort in grammar.terminals}
    outcomes: dict[Step, dict[Moves, int]] = {step: {} for step in grammar.steps}
    rows: dict[Step, list[list[int]]] = {step: [] for step in grammar.steps}
    count = None
    while count != (count := sum(map(len, numbers.values()))):
        for step in grammar.steps:
            if sum(map(len, numbers.values())) > most_states:
                raise UndecidedError(f"the automaton has over {most_states:,} states")
            states: list[list[Any]] = [list(numbers[sort]) for sort, _ in step.operands]
            lefts, rights = (states + [[None]] * 2)[:2]
            known, found = outcomes[step], numbers[step.sort]
            rows[step] += ([] for _ in lefts[len(rows[step]) :])
            for at, (left, cells) in enumerate(zip(lefts, rows[step], strict=True)):
                if new := rights[len(cells) :]:
                    cells += [known.setdefault(moves, len(known)) for moves in row(step, left, new)]
                if at % 256 == 255:
                    note(f"building the automaton: {count:,} states")
            for state, _ in (move for moves in known for move in moves):
                found.setdefault(state, len(found))
    sizes = {sort: len(states) for sort, states in numbers.items()}
    numbered = {
        step: [tuple((numbers[step.sort][x], cost) for x, cost in moves) for moves in listed]
        for step, listed in outcomes.items()
    }
    shapes = {step: [*(sizes[sort] for sort, _ in step.operands), 1, 1][:2] for step in rows}
    cells_of = {step: np.array(rows[step], np.int32).reshape(shapes[step]) for step in rows}
    return _smallest(Machine(grammar, sizes, numbered, cells_of))


def _smallest(machine: Machine) -> Machine:
    """States that nothing completes are dropped, and those that move alike are merged."""
    classes = {sort: np.where(useful, 0, -1).tolist() for sort, useful in _useful(machine).items()}
    count = None
    while True:
        marks = {sort: [[x] for x in listed] for sort, listed in classes.items()}
        outcomes, cells = {}, {}
        for step, old in machine.cells.items():
            class_of, names = classes[step.sort], dict[Moves, int]()
            merged = (
                tuple(sorted({(class_of[x], cost) for x, cost in moves if class_of[x] >= 0}))
                for moves in machine.outcomes[step]
            )
            cells[step] = np.array([names.setdefault(x, len(names)) for x in merged], np.int32)[old]
            outcomes[step] = list(names)
            for (sort, _), rows in zip(step.operands, (cells[step], cells[step].T), strict=False):
                for mark, row in zip(marks[sort], rows, strict=True):
                    mark.append(row.tobytes())
        sizes = {sort: max(listed, default=-1) + 1 for sort, listed in classes.items()}
        if count == (count := sum(sizes.values())):
            break
        for sort, listed in marks.items():
            seen: dict[object, int] = {}
            classes[sort] = [-1 if x[0] < 0 else seen.setdefault((*x,), len(seen)) for x in listed]
    for step in cells:
        for axis, (sort, _) in enumerate(step.operands):
            cells[step] = cells[step].take([*map(classes[sort].index, range(sizes[sort]))], axis)
    return Machine(machine.grammar, sizes, outcomes, cells)


def _useful(machine: Machine) -> dict[str, Array]:
    useful = {sort: np.full(size, sort == GRAPH) for sort, size in machine.sizes.items()}
    count = None
    while count != (count := sum(int(flags.sum()) for flags in useful.values())):
        for step, cells in machine.cells.items():
            flags = useful[step.sort].tolist()
            leads_on = [any(flags[x] for x, _ in moves) for moves in machine.outcomes[step]]
            for (sort, _), axis in zip(step.operands, (1, 0), strict=False):
                useful[sort] |= np.array(leads_on, bool)[cells].any(axis=axis)
    return useful


def counter(grammar: Grammar, cost: Callable[[Step], int] = lambda _: 0) -> Machine:
    """An automaton that needs no state."""
    return machine_of(grammar, lambda step, *_: [(0, cost(step))])


def added(one: Machine, other: Machine) -> Machine:
    """Its runs are the pairs of runs, so its value is the sum."""
    return machine_of(one.grammar, partial(_moves_of_both, one, other))


def _moves_of_both(one: Machine, other: Machine, step: Step, left: Any, right: Any) -> Moves:
    (a, b), (c, d) = left or (0, 0), right or (0, 0)
    seconds = other.moves(step, b, d)
    return tuple(((x, y), p + q) for x, p in one.moves(step, a, c) for y, q in seconds)


def with_total(
    machine: Machine,
    split: Callable[[int], tuple[int, int]],
    at_end: Callable[[int], int | None],
) -> Machine:
    """It keeps some of its total cost in its state, such as a remainder.

    `split` parts a total into what is paid now and what is kept. `at_end` gives the cost of what is
    kept at last, or None to reject the graph.
    """

    def rule(step: Step, left: Any, right: Any) -> Iterable[tuple[Any, int]]:
        (a, kept_left), (b, kept_right) = left or (0, 0), right or (0, 0)
        for state, cost in machine.moves(step, a, b):
            paid, kept = split(kept_left + kept_right + cost)
            if step.sort != GRAPH:
                yield (state, kept), paid
            elif (last := at_end(kept)) is not None:
                yield 0, paid + last

    return machine_of(machine.grammar, rule)
