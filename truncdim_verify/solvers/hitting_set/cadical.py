"""CaDiCaL, for finding cores: sets of variables that cannot all be false; and their counters.

A counter is a totalizer: variables that count how many of some inputs are true.
A certificate names these variables by number, so the order in which they are made is part of
its format, and the checker repeats it.
"""

import os
from collections.abc import Container, Generator, Iterable, Iterator, Sequence
from enum import Enum
from itertools import chain
from typing import Protocol

from pysat.solvers import Cadical195

from .tuning import EASY_CONFLICTS, PAUSE_CONFLICTS, SHRINK_CONFLICTS, VARIABLES_TO_A_CONFLICT

# A block of the file system, so that writing it needs a new one.
PROBE_BYTES = 4096
Clause = list[int]


class ProofLog(Protocol):
    """Takes the steps of a run, for a certificate. Column c is variable c + 1."""

    fresh: Iterator[int]

    def lemma(self, clause: Clause) -> None: ...
    def forget(self, clause: Clause) -> None: ...
    def core(self, variables: list[int], counting: list[Clause]) -> None: ...


def proof_lines(native: Cadical195) -> list[str]:
    """CaDiCaL writes its proof to a temporary file, and says nothing when that fails.

    A file that cannot grow has lost its end, or soon will. Trying it raises the cause.
    """
    descriptor, probe = native.prfile.fileno(), bytes(PROBE_BYTES)
    try:
        return list(native.get_proof())
    finally:
        end = os.fstat(descriptor).st_size
        try:
            if (written := os.pwrite(descriptor, probe, end)) < PROBE_BYTES:
                os.pwrite(descriptor, probe, end + written)
        finally:
            os.ftruncate(descriptor, end)


class Verdict(Enum):
    SOLUTION, CORE, PAUSE = True, False, None


class Solver:
    """It renumbers variables from 1, since its cost grows with the largest.

    Where it is free to, it makes the `preferred` literals true.
    """

    def __init__(
        self, clauses: list[Clause], log: ProofLog | None, preferred: Container[int] | None = None
    ) -> None:
        # Certificates need lemmas that follow by unit propagation. Later versions of CaDiCaL may
        # invent variables; this one does not.
        self._native = Cadical195(with_proof=log is not None)
        if log:
            # These two set clauses aside and restore them without a word in the proof.
            self._native.configure({"elim": 0, "decompose": 0})
        self._log, self._preferred = log, preferred
        self._logged_lines = 0
        self._outer = [0]
        self._inner: dict[int, int] = {}
        self.add(clauses)

    def __enter__(self) -> "Solver":
        return self

    def __exit__(self, *_: object) -> None:
        self._native.delete()

    @property
    def variables(self) -> list[int]:
        return self._outer[1:]

    def add(self, clauses: list[Clause]) -> None:
        inner, outer, add_clause = self._inner, self._outer, self._native.add_clause
        known = len(outer)
        for variable in dict.fromkeys(map(abs, chain.from_iterable(clauses))):
            if variable not in inner:
                inner[variable], inner[-variable] = len(outer), -len(outer)
                outer.append(variable)
        renumbered = inner.__getitem__
        for clause in clauses:
            add_clause(map(renumbered, clause))
        if (preferred := self._preferred) is not None:
            self._native.set_phases([inner[v if v in preferred else -v] for v in outer[known:]])

    def try_without(self, costs: Iterable[int]) -> Verdict:
        """Can these all be false?"""
        return self._solve([self._inner[-variable] for variable in costs], PAUSE_CONFLICTS)

    def small_core(self) -> Generator[None, None, list[int]]:
        """The core just found, less the members that a short search shows to be spare."""
        needed: list[int] = []
        untried = self._native.get_core()
        easy = EASY_CONFLICTS + len(self._outer) // VARIABLES_TO_A_CONFLICT
        is_worthwhile = self._native.accum_stats()["conflicts"] > easy
        while is_worthwhile and untried and len(needed) + len(untried) > 1:
            literal = untried.pop()
            if self._solve(needed + untried, SHRINK_CONFLICTS) is Verdict.CORE:
                smaller = set(self._native.get_core())
                untried = [other for other in untried if other in smaller]
            else:
                needed.append(literal)
            yield
        self._log_lemmas()
        return sorted(self._outer[-literal] for literal in needed + untried)

    def solution(self) -> list[int]:
        """The true literals."""
        outer = self._outer
        return [outer[v] if v > 0 else -outer[-v] for v in self._native.get_model()]

    def _solve(self, assumed: list[int], conflicts: int) -> Verdict:
        self._native.conf_budget(conflicts)
        return Verdict(self._native.solve_limited(assumed))

    def _log_lemmas(self) -> None:
        if self._log is None:
            return
        lines = proof_lines(self._native)
        for line in lines[self._logged_lines :]:
            literals = map(int, line.removeprefix("d").split()[:-1])
            clause = [self._outer[v] if v > 0 else -self._outer[-v] for v in literals]
            (self._log.forget if line.startswith("d") else self._log.lemma)(clause)
        self._logged_lines = len(lines)


class Counter:
    """`outputs[j - 1]` is forced true when at least j inputs are. Outputs are made on demand."""

    __slots__ = ("halves", "outputs", "size")

    def __init__(self, inputs: Sequence[int]) -> None:
        self.size = len(inputs)
        middle = self.size // 2
        self.outputs = [] if middle else list(inputs)
        self.halves = (Counter(inputs[:middle]), Counter(inputs[middle:])) if middle else None

    def count_to(self, limit: int, fresh: Iterator[int], clauses: list[Clause]) -> None:
        """Make the outputs up to `limit` from `fresh` variables, and append their clauses."""
        if self.halves is None:
            return
        left, right = self.halves
        for half in left, right:
            if len(half.outputs) < half.size:
                half.count_to(limit, fresh, clauses)
        for total in range(len(self.outputs) + 1, min(limit, self.size) + 1):
            output = next(fresh)
            self.outputs.append(output)
            for from_left in range(max(0, total - right.size), min(total, left.size) + 1):
                clause = [output]
                if from_left:
                    clause.append(-left.outputs[from_left - 1])
                if total - from_left:
                    clause.append(-right.outputs[total - from_left - 1])
                clauses.append(clause)
