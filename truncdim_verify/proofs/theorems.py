"""Write down a value for all lengths of a cell. Nothing here is trusted: it is checked."""

import json
import math
from collections.abc import Collection
from dataclasses import dataclass
from itertools import count
from typing import Any

from ..definition import Parameter, Problem, Progress, Range, infeasibility
from ..errors import UndecidedError
from ..graphs.cells import Cell
from ..running.workers.stages import note_progress
from ..solvers.strips.periodic import UNDEFINED, Construction, Periodic, Settled, Word
from ..solvers.strips.stretching import Stretching
from ..solvers.strips.tuning import MOST_SENSORS, SEARCHED_VERTICES
from .stating import definition_keys

FORMAT = "truncdim-theorem"
KEYS_OF_VERSION_2 = {"every", "table", "statement"}


@dataclass(frozen=True)
class Proof:
    """`line` goes into a certificate. Lengths from `derived` on were not solved one by one."""

    settled: Settled
    derived: int
    line: str


def certificate_text(lines: Collection[str]) -> str:
    """It has the lowest version that can say it, so that earlier checkers take what they can."""
    records = {line: json.loads(line) for line in lines}
    theorems = [line for line, record in records.items() if "statement" not in record]
    statements = [_numbered(x, theorems) for x in records.values() if "statement" in x]
    version = 1 if all(map(KEYS_OF_VERSION_2.isdisjoint, records.values())) else 2
    heading = json.dumps({"format": FORMAT, "version": version})
    return "\n".join([heading, *theorems, *map(json.dumps, statements), '["end"]\n'])


def _numbered(statement: dict[str, Any], theorems: list[str]) -> dict[str, Any]:
    """Until the certificate is put together, a statement knows a theorem by its whole line."""
    values = statement["values"].items()
    return statement | {"values": {x: [theorems.index(line) + 1, n] for x, (line, n) in values}}


def statement_lines(statement: dict[str, Any]) -> list[str]:
    """Its line, unless it is beyond the checker's arithmetic."""
    from .checkers.all_n.cell_checker import Family
    from .checkers.all_n.statement_checker import UnreadError, check_statement
    from .checkers.rule_reader import RejectedError

    theorems = [line for line, _ in statement["values"].values()]
    try:
        check_statement(_numbered(statement, theorems), [Family(json.loads(x)) for x in theorems])
    except UnreadError:
        return []
    except RejectedError as error:
        raise UndecidedError(f"the checker finds that {error}, which is our fault") from None
    return [json.dumps(statement)]


def prove(
    cell: Cell, k: Range, parameter: Parameter, first: int, wanted: tuple[int, int] = (0, 1)
) -> Proof:
    """`wanted` is a residue and its modulus. The other lengths may be left undefined."""
    if not parameter.kind.has_table:
        raise UndecidedError(f"{parameter.name} is not given by distances, so no proof covers it")
    if cell.has_seam:
        raise UndecidedError("the twist does not keep the cell's edges, so the ring has a seam")
    small = _OneByOne(cell, k, parameter)
    if k == math.inf:
        settled, derived, more = _by_stretching(small, first, *wanted)
    else:
        settled, derived, more = _by_automaton(small, first)
    values = settled.values
    theorem = {
        **cell.to_json(),
        **Problem(cell.graph(1), k, parameter).to_json(),
        "first": values.first,
        "values": [None if value in (math.inf, UNDEFINED) else value for value in values.values],
        "period": values.period,
        "increase": values.increase,
        "small": small.certificates,
        "constructions": [made.words for made in settled.constructions],
        **more,
        **({} if k == math.inf else definition_keys(parameter, lambda: parameter.entries(k))),
    }
    singles = [Construction([word]) for word in small.words.values()]
    line = json.dumps(theorem, separators=(",", ":"))
    return Proof(Settled(values, settled.constructions + singles), derived, line)


def check(line: str) -> None:
    """The small certificates were checked as they were made."""
    from .checkers.all_n.theorem_checker import check_theorems
    from .checkers.one_graph.heading_reader import read_theorem
    from .checkers.rule_reader import RejectedError

    note_progress("checking the theorem")
    try:
        text = certificate_text([line]).encode()
        check_theorems(text, lambda data: read_theorem(json.loads(data.partition(b"\n")[0])))
    except RejectedError as error:
        cause = f"the checker rejects our theorem, which is our fault: {error}"
        raise UndecidedError(cause) from None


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
        is_small = problem.order <= SEARCHED_VERTICES and problem.is_partition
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
    settled = settle(cell, k, small.parameter, derived, note_progress)
    late = settled.values
    if not settled.constructions:
        # Only a strip that is too short for the cause can still have a valid set.
        derived = max(first, 3 * cell.span(k) + max(cell.short) + 1)
    early = {}
    for n in range(first, derived):
        note_progress(f"solving {n} cells by themselves")
        early[n] = small.value(n)
    start = max(late.start, derived)
    values = Periodic.sampled(
        lambda n: early[n] if n < derived else late(n), first, start, late.period, late.slope
    )
    return Settled(values, settled.constructions), derived, {}


def _by_stretching(
    small: _OneByOne, first: int, residue: int, modulus: int
) -> tuple[Settled, int, dict[str, Any]]:
    """A stretch keeps the length's residue, so each class of residues is a proof by itself."""
    stretching = Stretching.of(small.cell, small.parameter)
    period, values = stretching.period, {}
    every, first = math.gcd(modulus, period), min(first, stretching.threshold(2))
    first += (residue - first) % every
    # For each residue, the shortest set that can be stretched and has been smallest ever since.
    made: dict[int, Construction | None] = {}
    for n in count(first, every):
        value = values[n] = small.value(n)
        if value > MOST_SENSORS:
            raise UndecidedError(
                f"the proof goes through the lengths {first}, {first + every}, …, and {n} cells "
                f"need {value} sensors; for k = inf the value must stay at {MOST_SENSORS} or below"
            )
        if value != values.get(n - period) or not made[n % period]:
            made[n % period] = stretching.construction(small.words[n])
        last = range(n, n - period, -every)
        goal = stretching.threshold(max(values.get(at, 0) for at in last) - 1)
        note_progress(f"solving {n} cells, on the way to about {goal}")
        if all(
            made.get(at % period) and at + period >= stretching.threshold(values[at] - 1)
            for at in last
        ):
            break
    more: dict[str, Any] = {"distances": [stretching.P, stretching.c, stretching.R]}
    more |= {"every": every} if every > 1 else {}
    listed = [values.get(at, UNDEFINED) for at in range(first, n + every)]
    constructions = sorted(filter(None, made.values()), key=lambda one: one.cells)
    return Settled(Periodic(first, listed, period, 0), constructions), n + 1, more
