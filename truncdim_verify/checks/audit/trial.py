"""Put one case to the subject and to the oracle, and give a verdict."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from ...definition import Explanation, Form, Parameter, Solution, Status, find_flaw
from ...errors import InputError
from ...running.engines import ENGINES, VERIFY_SECONDS, Engine, Limits, find_engine, second_opinions
from ...running.workers import Failure, Pool, Task
from ...running.workers.user_code import LOAD_SECONDS, value_of_loading
from .case import DISCONNECTED, JOINS, Case
from .optima import oracle_answers
from .subjects import (
    DECLINED,
    SHOWN_CHARACTERS,
    EngineSubject,
    Reply,
    RulesSubject,
    Subject,
    describe,
)

ORACLE_FAILURE, NO_ANSWER, TOLERATED = "oracle-failure", "no-answer", "tolerated"
NO_VALID_SET = "a run is accepted, though no set is valid"
CASE_SECONDS, PROOF_SECONDS = 10, 120
_RATIO = re.compile(r"[1-9][0-9]{0,8}(/[1-9][0-9]{0,8}|\.[0-9]{1,18})?")


@dataclass(frozen=True)
class Rules:
    subject: Subject
    oracle: Engine | None = None
    time_limit: float = CASE_SECONDS
    tolerance: int = 0
    ratio: Fraction = Fraction(1)
    proof_seconds: float | None = None
    """For each stage of a proof. None if no proof is asked for."""

    def __post_init__(self) -> None:
        Limits(self.time_limit)
        if isinstance(self.subject, EngineSubject) and self.subject.engine == self.oracle:
            raise InputError("an engine cannot be its own judge; name another --oracle")

    @classmethod
    def of(
        cls,
        subject: Subject,
        oracle: str | None,
        time_limit: float | None,
        tolerance: int,
        ratio: object,
        prove: bool,
    ) -> Rules:
        """From what a user gives. A recurrence of theirs is proved unasked."""
        is_ours = isinstance(subject, EngineSubject) and subject.engine.name in ("dp", "paper-dp")
        is_proved = isinstance(subject, RulesSubject) or (prove and is_ours)
        if prove and not is_proved:
            raise InputError("a proof is for rules, or for the engines dp and paper-dp")
        judge = find_engine(oracle) if oracle else None
        seconds = CASE_SECONDS if time_limit is None else time_limit
        proof_seconds = (time_limit or PROOF_SECONDS) if is_proved else None
        return cls(subject, judge, seconds, tolerance, _ratio(ratio), proof_seconds)

    @property
    def is_exact(self) -> bool:
        return self.tolerance == 0 and self.ratio == 1

    def can_judge(self, case: Case) -> bool:
        """Only a recurrence has a way to say that no set is valid."""
        return case.has_answer or (isinstance(self.subject, RulesSubject) and case.is_tree)

    def first_oracle_for(self, case: Case) -> Engine:
        """The automaton is far quicker on the many joins. Only its agreement is final."""
        is_screened = case.family == JOINS and ENGINES["automaton"] not in self.engines
        return ENGINES["automaton"] if is_screened and not self.oracle else self.oracle_for(case)

    def oracle_for(self, case: Case) -> Engine:
        is_tested = case.parameter.kind.form is Form.TEST
        if self.oracle or not isinstance(self.subject, EngineSubject):
            return self.oracle or ENGINES["brute" if is_tested else "sat"]
        if is_tested:
            raise InputError(f"only brute takes {case.parameter.name}, so no engine can judge it")
        return ENGINES[second_opinions(case.problem(), self.subject.engine.name)[0]]

    @property
    def engines(self) -> list[Engine]:
        """Those that the user has named."""
        own = self.subject.engine if isinstance(self.subject, EngineSubject) else None
        return list(filter(None, [own, self.oracle]))


def _ratio(given: object) -> Fraction:
    """A float is taken as it is printed."""
    if _RATIO.fullmatch(text := str(given)) and Fraction(text) >= 1:
        return Fraction(text)
    raise InputError(f"the ratio must be at least 1, such as 3/2 or 1.5, not {text:.40}")


@dataclass(frozen=True)
class Mistake:
    """A case with a verdict. `smallest_set` is the oracle's; `given_set` is the subject's."""

    case: Case
    verdict: str
    detail: str
    expected: int | None
    got: int | None
    smallest_set: tuple[int, ...] | None = None
    given_set: tuple[int, ...] | None = None
    collision: tuple[int, ...] | None = None
    unreached: int | None = None
    traceback: str | None = None
    run: tuple[str, ...] | None = None

    @property
    def degenerate(self) -> str | None:
        """On these cases, papers and programs differ by convention as often as by mistake."""
        oddities = self.case.oddities()
        if not oddities or self.verdict in (ORACLE_FAILURE, DECLINED):
            return None
        return "disconnected" if DISCONNECTED in oddities else "tiny"

    @property
    def group(self) -> str:
        """Mistakes of one group are taken for one bug. Crashes differ by exception or exit."""
        kind = self.verdict
        if kind == "crash":
            kind += f": {self.detail.partition(':')[0]}"
        return f"{kind} ({self.degenerate})" if self.degenerate else kind

    def to_json(self) -> dict[str, Any]:
        own = {name: value for name, value in vars(self).items() if name != "case"}
        position = {"position": self.case.position}
        return {"verdict": self.verdict} | self.case.to_json() | position | own

    @classmethod
    def from_json(cls, record: dict[str, Any], known: Iterable[Parameter] = ()) -> Mistake:
        record = {"traceback": None, "run": None} | record
        own = {name: record[name] for name in cls.__dataclass_fields__ if name != "case"}
        tuples: dict[str, Any] = {
            name: tuple(value) for name, value in own.items() if isinstance(value, list)
        }
        return cls(Case.from_json(record, known), **own | tuples)


@contextmanager
def open_harness(rules: Rules) -> Iterator[Harness]:
    with (
        tempfile.TemporaryDirectory(prefix="truncdim-", ignore_cleanup_errors=True) as scratch,
        Pool(1) as pool,
    ):
        yield Harness(rules, pool, scratch)


class Harness:
    """The subject and the oracle each run in a process of their own, one at a time."""

    def __init__(self, rules: Rules, pool: Pool, scratch: str) -> None:
        self._rules, self._pool, self._scratch = rules, pool, scratch
        self._is_prepared = False

    def prepare(self) -> bool:
        """False if the subject takes no k."""
        subject = self._rules.subject
        outcome = self._pool.run(Task(subject.prepare, (), LOAD_SECONDS, subject.role))
        takes_k: bool = value_of_loading(outcome, describe(subject))
        self._is_prepared = True
        return takes_k

    def try_case(self, case: Case) -> Mistake | None:
        """None if the subject is right. A case that it declines has that as its verdict."""
        return next(self.try_cases([case]))

    def try_cases(self, cases: Sequence[Case]) -> Iterator[Mistake | None]:
        """The subject gets a case only when its result is drawn; the oracle may be a few ahead."""
        rules, limits = self._rules, Limits(max(VERIFY_SECONDS, self._rules.time_limit))
        answers = oracle_answers(self._pool, rules.first_oracle_for, cases, limits)
        for case, oracle in zip(cases, answers, strict=True):
            # Under a test, only the oracle finds out that a case has no answer to ask for.
            is_asked = oracle.size is not None or isinstance(rules.subject, RulesSubject)
            reply = self._ask(case) if is_asked else Reply(verdict=NO_ANSWER)
            mistake = _compare(case, reply, oracle, rules)
            if mistake and rules.first_oracle_for(case) != rules.oracle_for(case):
                [oracle] = oracle_answers(self._pool, rules.oracle_for, [case], limits)
                mistake = _compare(case, reply, oracle, rules)
            yield mistake

    def _ask(self, case: Case) -> Reply:
        if not self._is_prepared:
            self.prepare()
        subject, seconds = self._rules.subject, self._rules.time_limit
        outcome = self._pool.run(Task(subject.answer, (case, self._scratch), seconds, subject.role))
        self._is_prepared = outcome.failure in (None, Failure.ERROR)
        if outcome.failure is Failure.TIME:
            return Reply(verdict="timeout", detail=f"it gave no answer within {seconds:g} s")
        if outcome.failure:
            return Reply(verdict="crash", detail=outcome.message[: 2 * SHOWN_CHARACTERS])
        reply: Reply = outcome.value
        return reply


def _compare(case: Case, reply: Reply, oracle: Solution, rules: Rules) -> Mistake | None:
    """What is wrong with a reply by itself comes first, since that needs no trust in the oracle."""
    is_proved = oracle.status is Status.OPTIMAL and case.recorded in (None, oracle.size)
    expected = oracle.size if is_proved else None
    smallest = tuple(v for v in oracle.vertices if isinstance(v, int)) if is_proved else None
    size, given = reply.size, reply.vertices

    def mistake(verdict: str, detail: str, **flaw: Any) -> Mistake:
        return Mistake(
            case, verdict, detail, expected, size, smallest, given, **flaw, run=reply.run
        )

    if reply.run is not None and oracle.status is Status.INFEASIBLE:
        return mistake("too-small", NO_VALID_SET) if reply.run else None
    if reply.run == () and oracle.size is not None:
        return mistake("too-large", "no run is accepted, though a set is valid")
    if reply.verdict or size is None:
        verdict = reply.verdict or "unreadable-output"
        return mistake(verdict, reply.detail, traceback=reply.traceback)
    if given is not None:
        if not all(0 <= vertex < case.order for vertex in given):
            return mistake("invalid-set", "its set holds a number that is not a vertex")
        if flaw := find_flaw(case.problem(), given):
            failing = "tell all vertices apart" if flaw.collision else "reach every vertex"
            where = {"collision": flaw.collision, "unreached": flaw.unreached}
            if case.parameter.is_classical:
                return mistake("invalid-set", f"its set does not {failing}", **where)
            why = Explanation(case.problem(rules.subject.first_vertex), given, flaw)
            return mistake("invalid-set", f"in its set, {why}")
        if len(set(given)) < oracle.lower_bound:
            return mistake(ORACLE_FAILURE, f"its valid set is below the bound of {oracle.engine}")
        if len(set(given)) != size:
            return mistake("size-mismatch", f"its set has {len(set(given))} different vertices")
    if expected is None:
        cause = oracle.message or f"it finds {oracle.size}, and the corpus records {case.recorded}"
        return mistake(ORACLE_FAILURE, f"{oracle.engine} gave no value to judge by: {cause}")
    if expected > rules.ratio * size + rules.tolerance:
        return mistake("too-small", "no valid set is that small")
    if size > rules.ratio * expected + rules.tolerance:
        return mistake("too-large", "a smaller set is valid")
    return None if size == expected else mistake(TOLERATED, "it is near enough")
