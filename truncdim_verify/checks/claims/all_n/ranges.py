"""Decide a statement on one endless range, from theorems. All of this runs in a worker."""

import ast
import heapq
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import islice
from typing import Any

from ....errors import InputError, UndecidedError
from ....running.workers import Pool, post
from ....running.workers.stages import begin_stage
from ....solvers.strips.periodic import UNDEFINED
from ..cases.asking import confirmation
from ..cases.judging import case_record, require_kinds
from ..cases.listing import Case, Stored, restored
from ..cases.question import Question
from ..language.arithmetic import Between, NotKnownError, truth
from ..language.kinds import is_condition
from ..language.statement import Statement
from ..language.vocabulary import number, whole
from ..reporting.printing import formula
from ..reporting.report import MIXED, Record
from .formulas import construction_record, periodic, set_text
from .pieces import Piece, on_pieces
from .symbolic import DECIDING, Knowledge, SymbolicInterpreter

KEPT_COUNTEREXAMPLES = 10
LEFT_OUT = "left out"


@dataclass(frozen=True)
class OpenRange:
    """The range of `name`, with one value for each other name. `first` is its first case."""

    first: dict[str, Stored]
    name: str
    step: int

    @property
    def start(self) -> int:
        return whole(restored(self.first[self.name]))

    @property
    def where(self) -> dict[str, Stored]:
        return {other: value for other, value in self.first.items() if other != self.name}

    @property
    def prefix(self) -> str:
        return "".join(f"{other} = {value}: " for other, value in self.where.items())

    def case(self, n: int) -> Case:
        return tuple((self.first | {self.name: n}).values())


@dataclass
class Decision:
    has_cases: bool
    is_number: bool
    formulas: list[Record]
    """Of the statement's own columns. Those of its theorems are posted as they are finished."""
    failing: list[Record] = field(default_factory=list)
    failed: int = 0
    pattern: str | None = None


def decide_range(question: Question, asked: OpenRange) -> Decision:
    """It posts "theorems": each finished one's record, with its line of the certificate."""
    begin_stage(DECIDING)
    try:
        with question.filter.limits.pool() as pool:
            return _Decider(pool, question, asked).decision()
    except NotKnownError as error:
        raise UndecidedError(str(error) or "a value is known only roughly") from None
    finally:
        question.filter.defined.release()


class _Decider:
    def __init__(self, pool: Pool, question: Question, asked: OpenRange) -> None:
        self._question, self._range = question, asked
        self._whole = Piece(asked.start, (asked.step,), (math.inf,))
        self._finished: list[tuple[Record | None, str]] = []
        self._known = Knowledge(
            pool, question.filter, asked.name, asked.start, asked.step, self._post_theorem
        )

    def decision(self) -> Decision:
        statement = self._question.statement
        pairs = on_pieces(self._whole, self._outcome)
        outcomes = [(piece, value) for piece, value in pairs if value is not LEFT_OUT]
        is_number = any(type(value) is not bool for _, value in outcomes)
        if is_number and any(type(value) is bool for _, value in outcomes):
            raise InputError(MIXED)
        if is_number:
            return Decision(True, True, self._formulas(statement))
        found = Decision(bool(outcomes), False, [])
        if failing := [piece for piece, value in outcomes if value is False]:
            smallest = list(islice(heapq.merge(*map(_rising, failing)), KEPT_COUNTEREXAMPLES))
            found.failing = list(map(self._counterexample, smallest))
            found.pattern = self._range.prefix + set_text(self._range.name, failing)
            finite = [math.prod(piece.counts) for piece in failing if not piece.period]
            found.failed = sum(finite) if len(finite) == len(failing) else len(smallest)
        return found

    def _post_theorem(self, statement: Statement, node: ast.Call) -> None:
        theorem = self._known.theorems[statement.source(node)][2]
        self._finished.append((self._record(statement, node), theorem.proof.line))
        post("theorems", self._finished)

    def _formulas(self, statement: Statement) -> list[Record]:
        parts = statement.columns or [statement.tree]
        own = [part for part in parts if statement.source(part) not in self._known.theorems]
        records = [self._record(statement, part) for part in own]
        if None in records or any(record is None for record, _ in self._finished):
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
    few = replace(piece, counts=tuple(min(count, KEPT_COUNTEREXAMPLES) for count in piece.counts))
    return iter(sorted(few.members(few.first_end)))
