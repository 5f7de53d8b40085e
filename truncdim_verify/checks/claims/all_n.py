"""A claim whose range has no end: prove it, refute it at its smallest n, or say why not."""

import ast
import heapq
import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import count, islice
from typing import Any

from ... import clock
from ...errors import FalseStatementError, InputError, UndecidedError
from ...running.campaigns import Executor
from ...running.workers import Pool
from .arithmetic import Between, NotKnownError, truth
from .cases import Case, Cases, open_range, restored
from .checking import Claim, confirmation, confirmed, no_case, public_record
from .formulas import UNDEFINED, construction_record, formula, periodic, set_text
from .interpreter import Interpreter
from .judging import case_record, judge_cases, require_number
from .pieces import Piece, on_pieces
from .question import Question
from .report import MIXED, ClaimReport, Record
from .score import Score
from .statement import Statement, is_condition
from .symbolic import Knowledge, SymbolicInterpreter
from .theorems import Theorem
from .vocabulary import number, whole

# Unless the user sets another. A proof for P7 □ Cn takes about an eighth of it.
MEMORY_MEGABYTES = 4000
# Without a proof, so many of the first cases are tried, within so many seconds.
SAMPLED_CASES, SAMPLING_SECONDS = 50, 3
KEPT_COUNTEREXAMPLES = 10
LEFT_OUT = "left out"


@dataclass
class Findings:
    """Over all choices of the other names."""

    failing: list[Record] = field(default_factory=list)
    failed: int = 0
    patterns: list[str] = field(default_factory=list)
    reasons: list[str] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    theorems: list[Theorem] = field(default_factory=list)
    sampled: Score = field(default_factory=Score)
    checked_to: list[int] = field(default_factory=list)
    admitted: bool = False
    is_number: bool = False


def decide(
    claim: Claim, executor: Executor, notify: Callable[[str], None], show: Callable[[str], None]
) -> tuple[ClaimReport, list[Theorem]]:
    [(name, start_text, step_text), *others] = filter(None, map(open_range, claim.loops))
    if others:
        raise InputError("only one name may have a range with no end")
    loops = [f"{name}={start_text}" if open_range(loop) else loop for loop in claim.loops]
    limits = replace(claim.limits, megabytes=claim.limits.megabytes or MEMORY_MEGABYTES)
    question, cases = replace(claim, loops=loops, limits=limits).prepared(notify)
    cases.require_independent_of(name)
    step = whole(Interpreter({}).evaluate(Statement(step_text, f"--for {name}").check(())))
    if step < 1:
        raise InputError(f"--for {name}: a step must be at least 1")
    found, starts = Findings(is_number=is_condition(question.statement.tree) is False), []
    try:
        with limits.pool() as pool:
            for case in cases:
                one = _Range(pool, question, case, name, step, show)
                starts.append(one.start)
                try:
                    one.prove(found)
                except (FalseStatementError, NotKnownError, UndecidedError) as error:
                    reason = str(error) or "a value is known only roughly"
                    found.reasons.append(one.where_text + reason)
                    one.sample(executor, found)
    finally:
        question.filter.defined.release()
    if not (found.admitted or found.reasons):
        raise no_case(bool(starts))
    return _report(executor, question, cases, found, (name, min(starts))), found.theorems


def _report(
    executor: Executor,
    question: Question,
    cases: Cases,
    found: Findings,
    open_name: tuple[str, int],
) -> ClaimReport:
    name, start = open_name
    failing = found.failing + confirmed(executor, question, found.sampled.kept.get("fails", []))
    failing.sort(key=lambda record: record["where"][name])
    checked_to = min(found.checked_to, default=start - 1)
    return ClaimReport(
        statement=question.statement.text,
        verdict="fails" if failing else "undecided" if found.reasons else "proved",
        cases=found.sampled.cases,
        failed=found.failed + found.sampled.count("fails"),
        counterexamples=[public_record(cases, record) for record in failing],
        pattern=None if found.reasons else "; ".join(found.patterns) or None,
        undecided_count=len(found.reasons),
        covered={name: [start, checked_to]} if checked_to >= start else {},
        theorems=found.records,
        reason=found.reasons[0] if found.reasons else None,
        open_range=open_name,
        is_formula=found.is_number,
    )


class _Range:
    """The open range, with one value for each other name."""

    def __init__(
        self,
        pool: Pool,
        question: Question,
        case: Case,
        name: str,
        step: int,
        show: Callable[[str], None],
    ) -> None:
        self._question, self._name, self._step = question, name, step
        self._stored = dict(zip(question.filter.names, case, strict=True))
        self._where = {other: value for other, value in self._stored.items() if other != name}
        self.where_text = "".join(f"{other} = {value}: " for other, value in self._where.items())
        self.start = whole(restored(self._stored[name]))
        self._whole = Piece(self.start, (step,), (math.inf,))
        self._known = Knowledge(pool, question.filter, name, self.start, show)

    def prove(self, found: Findings) -> None:
        statement = self._question.statement
        pairs = on_pieces(self._whole, self._outcome)
        outcomes = [(piece, value) for piece, value in pairs if value is not LEFT_OUT]
        is_number = any(type(value) is not bool for _, value in outcomes)
        if is_number and any(type(value) is bool for _, value in outcomes):
            raise InputError(MIXED)
        failing = [piece for piece, value in outcomes if value is False and not is_number]
        parts: list[tuple[Statement, ast.expr]]
        parts = [(own, node) for own, node, _ in self._known.theorems.values()]
        for part in statement.columns or [statement.tree]:
            if is_number and statement.source(part) not in self._known.theorems:
                parts.append((statement, part))
        records = [self._record(*part) for part in parts]
        if is_number and None in records:
            raise UndecidedError("it has no one slope for all large n, or repeats too slowly")
        found.records += filter(None, records)
        found.theorems += (theorem for _, _, theorem in self._known.theorems.values())
        found.admitted, found.is_number = found.admitted or bool(outcomes), is_number
        if failing:
            smallest = list(islice(heapq.merge(*map(_rising, failing)), KEPT_COUNTEREXAMPLES))
            found.failing += map(self._counterexample, smallest)
            found.patterns.append(self.where_text + set_text(self._name, failing))
            finite = [math.prod(piece.counts) for piece in failing if not piece.period]
            found.failed += sum(finite) if len(finite) == len(failing) else len(smallest)

    def sample(self, executor: Executor, found: Findings) -> None:
        """The first cases in order, until one fails or is not decided."""
        wanted = self._question.filter
        seconds = min(SAMPLING_SECONDS, (wanted.limits.seconds or math.inf) / 4)
        deadline, last = clock.now() + seconds, self.start - 1
        for n in islice(count(self.start, self._step), SAMPLED_CASES):
            limits = replace(wanted.limits, seconds=max(seconds / 2, deadline - clock.now()))
            question = replace(self._question, filter=replace(wanted, limits=limits))
            try:
                score = executor.start(judge_cases, question, [self._case(n)])()
            except InputError as error:
                # A graph that has grown too large is no mistake of the user's.
                if "limit" not in error.cause or n == self.start:
                    raise
                break
            if score.count("undecided"):
                break
            found.sampled.add(score)
            last = n
            if score.count("fails") or clock.now() > deadline:
                break
        found.checked_to.append(last)

    def _case(self, n: int) -> Case:
        return tuple((self._stored | {self._name: n}).values())

    def _interpreter(self, n: Any, describes: bool = False) -> SymbolicInterpreter:
        variables = {name: restored(value) for name, value in self._where.items()}
        return SymbolicInterpreter(self._known, variables | {self._name: n}, describes)

    def _outcome(self, piece: Piece) -> Any:
        interpreter, statement = self._interpreter(piece.number), self._question.statement
        for condition in self._question.filter.where:
            if not _definite(truth(number(interpreter.evaluate(condition)))):
                return LEFT_OUT
        value = interpreter.evaluate(statement)
        for column in value if isinstance(statement.tree, ast.Tuple) else [value]:
            require_number(statement, _definite(column))
        return value

    def _counterexample(self, n: int) -> Record:
        interpreter = self._interpreter(n, describes=True)
        if interpreter.evaluate(self._question.statement) is not False:
            raise UndecidedError(f"it does not fail at {n} after all, which is our fault")
        values = [x for text, x in interpreter.values.items() if text not in interpreter.incidental]
        record = case_record(self._question, self._case(n), interpreter, values)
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
        at = cache(lambda n: UNDEFINED if (n - self.start) % self._step else value(n))
        if (values := periodic(at, self.start, pieces)) is None:
            return None
        text = statement.source(node)
        listed = {n: at(n) for n in range(self.start, values.end) if at(n) is not UNDEFINED}
        record: Record = {"value": text, "start": values.start}
        record |= {"period": values.period, "increase": values.increase}
        record["values"] = {str(n): x if type(x) is int else str(x) for n, x in listed.items()}
        left = f"({text})" if isinstance(node, ast.IfExp) or is_condition(node) else text
        record["formula"] = f"{left} == {formula(self._name, values)}"
        if text in self._known.theorems:
            theorem = self._known.theorems[text][2]
            cell, made = theorem.family.cell, theorem.proof.settled.constructions
            record["cell"] = cell.to_json()
            record["constructions"] = [construction_record(m, cell.width) for m in made if m.growth]
        return record | ({"where": self._where} if self._where else {})


def _definite(value: Any) -> Any:
    if isinstance(value, Between):
        raise NotKnownError
    return value


def _rising(piece: Piece) -> Iterator[int]:
    """Its first few numbers, in order."""
    few = replace(piece, counts=tuple(min(count, KEPT_COUNTEREXAMPLES) for count in piece.counts))
    return iter(sorted(few.members(few.first_end)))
