"""What a source problem is: a way to read, enumerate, sample, solve twice and shrink."""

import random
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from ....definition import Progress
from ....io.formats import ReadOptions
from ....running.engines import Limits
from ....running.workers import Pool, Task

Witness = tuple[int, ...]
"""The triples, literals, vertices or sets that show an answer."""
Method = Callable[[Any, str | None], Witness | None]
"""From an instance and the name of an ILP solver to a best witness; None if none was proved."""


@dataclass(frozen=True)
class Source:
    """`kind` is a frozen dataclass, with a field called `answer` that is filled in for a gadget.

    It has `to_text`, which `read` takes back, and `smaller`, the instances one step smaller.
    """

    name: str
    kind: type
    answer: str
    parts: str
    """What shrinking removes."""
    suffix: str
    read: Callable[[str, ReadOptions], Iterable[Any]]
    """Where the rest of a file can still be read, an error stands in place of an instance."""
    every: Callable[[int, int | None], Iterator[Any]]
    """From the N of `--all N`, and the most clauses or sets."""
    sample: Callable[[int | None, int | None, random.Random], Iterator[Any]]
    """The same, without end."""
    methods: Mapping[str, Method]
    value_of: Callable[[Any, Witness], int | None]
    """The answer that a witness shows, by the definition. None if it is no witness."""
    keys: Callable[[Any, Witness | None], dict[str, Any]]
    describe: Callable[[Any, Witness | None], list[str]]
    """Its size, and then lines that show it."""


@dataclass(frozen=True)
class Solved:
    """`witness` and `value` are None if nothing was proved."""

    witness: Witness | None
    value: int | None
    engines: tuple[str, ...]
    contradiction: str | None = None


class Solving:
    """Both methods at work on one instance."""

    def __init__(self, pool: Pool, source: Source, instance: Any, limits: Limits) -> None:
        self._pool, self._source, self._instance = pool, source, instance
        self._jobs = {
            name: pool.submit(Task(method, (instance, limits.ilp_solver), limits.kill_after))
            for name, method in source.methods.items()
        }

    def result(self) -> Solved:
        outcomes = {name: self._pool.wait(job) for name, job in self._jobs.items()}
        found = {name: o.value for name, o in outcomes.items() if o.value is not None}
        values = {name: self._source.value_of(self._instance, x) for name, x in found.items()}
        for name, value in values.items():
            if value is None:
                return Solved(None, None, (), f"the solution of {name} to the instance is not one")
        if len(set(values.values())) > 1:
            said = " and ".join(f"{value} by {name}" for name, value in values.items())
            return Solved(None, None, (), f"{self._source.answer} is {said}")
        first = next(iter(found), "")
        return Solved(found.get(first), values.get(first), tuple(found))


def meet_by_ilp(rows: Iterable[Collection[int]], ilp_solver: str | None) -> Witness | None:
    """The fewest numbers that include one of each row."""
    from ....solvers.hitting_set.integer_program import fewest_meeting

    chosen, bound = fewest_meeting(rows, Progress(ilp_solver=ilp_solver))
    return tuple(sorted(chosen)) if chosen is not None and len(chosen) == bound else None


def meet_by_sat(rows: Iterable[Collection[int]]) -> Witness:
    from pysat.examples.rc2 import RC2
    from pysat.formula import WCNF

    formula, columns = WCNF(), set[int]()
    for row in rows:
        formula.append([column + 1 for column in row])
        columns.update(row)
    for column in sorted(columns):
        formula.append([-column - 1], weight=1)
    with RC2(formula) as solver:
        return tuple(sorted(columns.intersection(literal - 1 for literal in solver.compute())))
