"""Decide a statement on one endless range, from theorems. All of this runs in a worker."""

import ast
import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import count, islice
from typing import Any

from ....errors import InputError, UndecidedError
from ....proofs.theorems import certificate_text, statement_lines
from ....running.workers import Pool
from ....running.workers.stages import begin_stage
from ....solvers.strips.periodic import UNDEFINED
from ..cases.asking import confirmation
from ..cases.judging import case_record, require_kinds
from ..cases.listing import Stored, open_range, restored
from ..cases.question import Question
from ..language.arithmetic import Between, NotKnownError, truth
from ..language.interpreter import Interpreter
from ..language.kinds import is_condition
from ..language.statement import Statement
from ..language.vocabulary import number, whole
from ..proving import Decision, Endless
from ..reporting.printing import formula
from ..reporting.report import MIXED, Record
from .formulas import construction_record, periodic, set_text
from .pieces import Piece, on_pieces
from .symbolic import DECIDING, Knowledge, SymbolicInterpreter

KEPT_COUNTEREXAMPLES = 10
LEFT_OUT = "left out"
_CHECKERS_WORDS = "floor", "ceil", "min", "max"


@dataclass(frozen=True)
class OpenRange(Endless):
    certificate_text = staticmethod(certificate_text)

    @classmethod
    def first_loop(cls, loop: str) -> str:
        name, start, _ = open_range(loop) or ("", "", "")
        return f"{name}={start}"

    @cached_property
    def step(self) -> int:
        _, _, text = open_range(self.loop) or ("", "", "")
        step = whole(Interpreter({}).evaluate(Statement(text, f"--for {self.name}").check(())))
        if step < 1:
            raise InputError(f"--for {self.name}: a step must be at least 1")
        return step

    def values(self) -> Iterator[Stored]:
        return count(self.start, self.step)

    def decide(self, question: Question, pool: Pool, found: Decision) -> None:
        begin_stage(DECIDING)
        _Decider(pool, question, self, found).decide()


class _Decider:
    def __init__(self, pool: Pool, question: Question, asked: OpenRange, found: Decision) -> None:
        self._question, self._range, self._found = question, asked, found
        self._whole = Piece(asked.start, (asked.step,), (math.inf,))
        self._known = Knowledge(
            pool, question.filter, asked.name, asked.start, asked.step, self._add_theorem
        )

    def decide(self) -> None:
        statement, found = self._question.statement, self._found
        pairs = on_pieces(self._whole, self._outcome)
        outcomes = [(piece, value) for piece, value in pairs if value is not LEFT_OUT]
        found.has_cases = bool(outcomes)
        found.is_number = any(type(value) is not bool for _, value in outcomes)
        if found.is_number and any(type(value) is bool for _, value in outcomes):
            raise InputError(MIXED)
        if found.is_number:
            found.theorems += self._formulas(statement)
        elif failing := [piece for piece, value in outcomes if value is False]:
            smallest = list(islice(heapq.merge(*map(_rising, failing)), KEPT_COUNTEREXAMPLES))
            found.pattern = self._range.prefix + set_text(self._range.name, failing)
            found.failing = list(map(self._counterexample, smallest))
            finite = [math.prod(piece.counts) for piece in failing if not piece.period]
            found.failed = sum(finite) if len(finite) == len(failing) else len(smallest)

        is_true = not (found.is_number or found.failing)
        for text in [statement.text] if is_true else [x["formula"] for x in found.theorems]:
            found.lines += self._statement_lines(text)

    def _statement_lines(self, text: str) -> list[str]:
        """For the certificate, so that nobody need compare a formula with values by eye."""
        asked, values, where = self._range, {}, self._question.filter.where
        for call, (statement, _, theorem) in self._known.theorems.items():
            cells, per_copy = statement.source(theorem.family.length), theorem.family.per_copy
            values[call] = theorem.proof.line, f"({cells})/{per_copy}" if per_copy > 1 else cells
        names = {name: value for name, value in asked.where.items() if isinstance(value, int)}
        scope = {"name": asked.name, "start": asked.start, "step": asked.step, "names": names}
        stated = {"statement": text, "where": [condition.text for condition in where]}
        # A user's function might have the name of one that the checker knows.
        is_plain = values and self._question.filter.defined.names.isdisjoint(_CHECKERS_WORDS)
        return statement_lines(stated | scope | {"values": values}) if is_plain else []

    def _add_theorem(self, statement: Statement, node: ast.Call) -> None:
        theorem = self._known.theorems[statement.source(node)][2]
        self._found.add_theorem(self._record(statement, node), theorem.proof.line)

    def _formulas(self, statement: Statement) -> list[Record]:
        parts = statement.columns or [statement.tree]
        own = [part for part in parts if statement.source(part) not in self._known.theorems]
        records = [self._record(statement, part) for part in own]
        if None in records or len(self._found.theorems) < len(self._found.lines):
            raise UndecidedError("it has no one slope for all large n, or repeats too slowly")
        return list(filter(None, records))

    def _interpreter(self, n: Any, describes: bool = False) -> SymbolicInterpreter:
        variables = {name: restored(value) for name, value in self._range.where.items()}
        return SymbolicInterpreter(self._known, variables | {self._range.name: n}, describes)

    def _outcome(self, piece: Piece) -> Any:
        interpreter, statement = self._interpreter(piece.number), self._question.statement
        for condition in self._question.filter.where:
            if not _definite(truth(number(interpreter.evaluate(condition)))):
                return LEFT_OUT
        value = interpreter.evaluate(statement)
        for column in value if isinstance(statement.tree, ast.Tuple) else [value]:
            _definite(column)
        require_kinds(statement, value)
        return value

    def _counterexample(self, n: int) -> Record:
        interpreter = self._interpreter(n, describes=True)
        if interpreter.evaluate(self._question.statement) is not False:
            raise UndecidedError(f"it does not fail at {n} after all, which is our fault")
        values = [x for text, x in interpreter.values.items() if text not in interpreter.incidental]
        record = case_record(self._question, self._range.case(n), interpreter, values)
        is_checked = all(value["engine"] == "theorem" for value in values)
        return record | confirmation(["certificate"] * bool(values) if is_checked else None)

    def _record(self, statement: Statement, node: ast.expr) -> Record | None:
        """A number as a function of n, wherever in the range its graph exists."""

        def value(n: Any) -> Any:
            try:
                found = self._interpreter(n).evaluate(statement, node)
            except InputError:
                return UNDEFINED
            return UNDEFINED if isinstance(found, Between) else found

        pieces = [piece for piece, _ in on_pieces(self._whole, lambda piece: value(piece.number))]
        at = cache(lambda n: UNDEFINED if (n - self._range.start) % self._range.step else value(n))
        if (values := periodic(at, self._range.start, pieces)) is None:
            return None
        text = statement.source(node)
        listed = {n: at(n) for n in range(self._range.start, values.end) if at(n) is not UNDEFINED}
        record: Record = {"value": text, "start": values.start}
        record |= {"period": values.period, "increase": values.increase}
        record["values"] = {str(n): x if type(x) is int else str(x) for n, x in listed.items()}
        left = f"({text})" if isinstance(node, ast.IfExp) or is_condition(node) else text
        record["formula"] = f"{left} == {formula(self._range.name, values)}"
        if text in self._known.theorems:
            theorem = self._known.theorems[text][2]
            cell, made = theorem.family.cell, theorem.proof.settled.constructions
            record["cell"] = cell.to_json()
            record["constructions"] = [construction_record(m, cell.width) for m in made if m.growth]
        return record | ({"where": self._range.where} if self._range.where else {})


def _definite(value: Any) -> Any:
    if isinstance(value, Between):
        raise NotKnownError
    return value


def _rising(piece: Piece) -> Iterator[int]:
    """Its first few numbers, in order."""
    few = replace(piece, counts=tuple(min(n, KEPT_COUNTEREXAMPLES) for n in piece.counts))
    return iter(sorted(few.members(few.first_end)))
