"""Write down a value for all lengths of a cell. Nothing here is trusted: it is checked."""

import json
import math
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import count
from typing import Any

from ..definition import Parameter, Problem, Progress, Range, infeasibility
from ..errors import UndecidedError
from ..graphs.cells import Cell
from ..running.workers import post
from ..solvers.strips.periodic import Construction, Periodic, Settled, Word
from ..solvers.strips.stretching import Stretching
from ..solvers.strips.tuning import MOST_SENSORS, SEARCHED_VERTICES

FORMAT, VERSION = "truncdim-theorem", 1


@dataclass(frozen=True)
class Proof:
    """`line` goes into a certificate. Lengths from `derived` on were not solved one by one."""

    settled: Settled
    derived: int
    line: str


def certificate_text(lines: Iterable[str]) -> str:
    return "\n".join([json.dumps({"format": FORMAT, "version": VERSION}), *lines, '["end"]\n'])


def prove(cell: Cell, k: Range, parameter: Parameter, first: int) -> Proof:
    """This runs in a worker, and posts its progress."""
    if cell.has_seam:
        raise UndecidedError("the twist does not keep the cell's edges, so the ring has a seam")
    small = _OneByOne(cell, k, parameter)
    settle = _by_stretching if k == math.inf else _by_automaton
    settled, derived, more = settle(small, first)
    values = settled.values
    theorem = {
        **cell.to_json(),
        **Problem(cell.graph(1), k, parameter).to_json(),
        "first": values.first,
        "values": [None if value == math.inf else value for value in values.values],
        "period": values.period,
        "increase": values.increase,
        "small": small.certificates,
        "constructions": [made.words for made in settled.constructions],
        **more,
    }
    singles = [Construction([word]) for word in small.words.values()]
    line = json.dumps(theorem, separators=(",", ":"))
    return Proof(Settled(values, settled.constructions + singles), derived, line)


def check(line: str) -> None:
    """This runs in a worker too. The small certificates were checked as they were made."""
    from .checkers.set_checker import RejectedError, read_theorem
    from .checkers.theorem_checker import check_theorems

    _note("checking the theorem")
    try:
        text = certificate_text([line]).encode()
        check_theorems(text, lambda data: read_theorem(json.loads(data.partition(b"\n")[0])))
    except RejectedError as error:
        cause = f"the checker rejects our theorem, which is our fault: {error}"
        raise UndecidedError(cause) from None


def _note(text: str) -> None:
    post("progress", text)


class _OneByOne:
    """The lengths that have been solved, each with a certificate."""

    def __init__(self, cell: Cell, k: Range, parameter: Parameter) -> None:
        self.cell, self.k, self.parameter = cell, k, parameter
        self.certificates: dict[int, str] = {}
        self.words: dict[int, Word] = {}

    def value(self, n: int) -> Any:
        from . import prover

        problem, places = Problem(self.cell.graph(n), self.k, self.parameter), self.cell.places(n)
        if infeasibility(problem):
            return math.inf
        is_small = problem.order <= SEARCHED_VERTICES and self.parameter.is_partition
        certify = prover.by_search if is_small or self.k == math.inf else prover.by_cores
        answer = certify(problem, Progress())
        self.certificates[n], self.words[n] = answer.proof or "", [0] * n
        for t, a in map(places.__getitem__, answer.vertices):
            self.words[n][t] |= 1 << a
        return answer.lower_bound


def _by_automaton(small: _OneByOne, first: int) -> tuple[Settled, int, dict[str, Any]]:
    from ..solvers.strips.finite import settle

    cell, k = small.cell, int(small.k)
    derived = max(first, cell.span(k) + 1) if cell.is_ring else first
    settled = settle(cell, k, small.parameter, derived, _note)
    late = settled.values
    if not settled.constructions:
        # Only a strip that is too short for the cause can still have a valid set.
        derived = max(first, 3 * cell.span(k) + max(cell.short) + 1)
    early = {}
    for n in range(first, derived):
        _note(f"solving {n} cells by themselves")
        early[n] = small.value(n)
    start = max(late.start, derived)
    values = Periodic.sampled(
        lambda n: early[n] if n < derived else late(n), first, start, late.period, late.slope
    )
    return Settled(values, settled.constructions), derived, {}


def _by_stretching(small: _OneByOne, first: int) -> tuple[Settled, int, dict[str, Any]]:
    stretching = Stretching.of(small.cell, small.parameter)
    period, values = stretching.period, []
    first = min(first, stretching.threshold(2))
    # For each residue and size, the shortest set that can be stretched.
    made: dict[tuple[int, int], Construction | None] = {}
    for n in count(first):
        values.append(value := small.value(n))
        if value > MOST_SENSORS:
            raise UndecidedError(
                f"{n} cells need {value} sensors; for k = inf the proof needs a value that "
                f"stays at {MOST_SENSORS} or below"
            )
        if not made.get((n % period, value)):
            made[n % period, value] = stretching.construction(small.words[n])
        last = list(enumerate(values[-period:], n - period + 1))
        goal = stretching.threshold(max(values[-period:]) - 1)
        _note(f"solving {n} cells, on the way to about {goal}")
        ready = [
            made[at % period, x]
            for at, x in last
            if len(values) >= period and at + period >= stretching.threshold(x - 1)
        ]
        if len(constructions := list(filter(None, ready))) == period:
            break
    distances = {"distances": [stretching.P, stretching.c, stretching.R]}
    constructions.sort(key=lambda construction: construction.cells)
    return Settled(Periodic(first, values, period, 0), constructions), n + 1, distances
