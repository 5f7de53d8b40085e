"""A claim whose cases have no end: have a prover decide it, or say why not and try the first."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Any

from ... import clock
from ...errors import InputError, UndecidedError
from ...running.campaigns import Executor
from ...running.workers import Pool, post
from ...running.workers.stages import run_in_stages
from .cases.asking import Claim, confirmation, confirmed, no_case, public_record
from .cases.judging import judge_cases
from .cases.listing import Case, Cases, Stored, is_endless, restored
from .cases.question import Question
from .cases.score import Score
from .finite.patterns import fit_and_pattern
from .language.arithmetic import NotKnownError
from .language.kinds import is_condition
from .language.statement import COMMA_IS_NO_AND
from .language.vocabulary import whole
from .reporting.report import ClaimReport, Record

# Unless the user sets another. A proof for P7 □ Cn takes about an eighth of it.
MEMORY_MEGABYTES = 4000
# Without a proof, so many of the first cases are tried, within so many seconds.
SAMPLED_CASES, SAMPLING_SECONDS = 50, 3


@dataclass
class Decision:
    """What a prover has found so far. What it has posted outlives a time limit, or Ctrl-C."""

    has_cases: bool = False
    is_number: bool = False
    is_decided: bool = False
    """Whether the verdict stands, whatever becomes of the rest."""
    theorems: list[Record] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)
    failing: list[Record] = field(default_factory=list)
    failed: int = 0
    pattern: str | None = None
    tight: list[Record] = field(default_factory=list)
    exceptions: list[str] | None = None
    bounds: Record | None = None

    def add_theorem(self, record: Record | None, line: str) -> None:
        self.theorems += [record] if record else []
        self.lines.append(line)
        self.post()

    def post(self) -> None:
        post("decision", self)


@dataclass(frozen=True)
class Endless(ABC):
    """A prover: the `--for` with no end, and its `first` case, which fixes each other name."""

    loop: str
    first: dict[str, Stored]

    @classmethod
    @abstractmethod
    def first_loop(cls, loop: str) -> str:
        """The `--for` that gives its name just the number at which it starts."""

    @staticmethod
    @abstractmethod
    def certificate_text(lines: Collection[str]) -> str: ...

    @abstractmethod
    def values(self) -> Iterator[Stored]:
        """Those of its name, in order."""

    @abstractmethod
    def decide(self, question: Question, pool: Pool, found: Decision) -> None:
        """This runs in a worker, in stages."""

    @property
    def name(self) -> str:
        return self.loop.partition("=")[0].strip()

    @property
    def start(self) -> int:
        return whole(restored(self.first[self.name]))

    @property
    def where(self) -> dict[str, Stored]:
        return {other: value for other, value in self.first.items() if other != self.name}

    @property
    def prefix(self) -> str:
        return "".join(f"{other} = {value}: " for other, value in self.where.items())

    def case(self, value: Stored) -> Case:
        return tuple((self.first | {self.name: value}).values())


@dataclass
class _Findings:
    """Over all choices of the other names."""

    decisions: list[Decision] = field(default_factory=list)
    reasons: list[str] = field(default_factory=list)
    sampled: Score = field(default_factory=Score)
    rows: list[Record] = field(default_factory=list)
    checked_to: list[int] = field(default_factory=list)
    sampled_failing: list[Record] | None = None
    """None until they have been confirmed, and so for good after Ctrl-C."""


def prove(
    prover: type[Endless],
    claim: Claim,
    executor: Executor,
    notify: Callable[[str], None],
    show: Callable[[str], None],
) -> tuple[ClaimReport, str | None]:
    """The report, and the certificate of the theorems that were finished."""
    loop, *others = filter(is_endless, claim.loops)
    if others:
        raise InputError("only one name may have a range with no end")
    loops = [prover.first_loop(x) if is_endless(x) else x for x in claim.loops]
    limits = replace(claim.limits, megabytes=claim.limits.megabytes or MEMORY_MEGABYTES)
    question, cases = replace(claim, loops=loops, limits=limits).prepared(notify)
    question.filter.defined.release()
    cases.require_independent_of(name := loop.partition("=")[0].strip())
    cases.require_within_limit()
    columns = question.statement.columns
    if columns and all(map(is_condition, columns)):
        raise question.statement.error(COMMA_IS_NO_AND.partition(", or put")[0], columns[0])
    found, starts = _Findings(), []
    try:
        with limits.pool(1) as pool:
            for case in cases:
                asked = prover(loop, dict(zip(cases.names, case, strict=True)))
                starts.append(asked.start)
                if not _attempt(pool, question, asked, found, show):
                    _sample(executor, question, asked, found)
        found.sampled_failing = confirmed(executor, question, found.sampled.kept.get("fails", []))
    except KeyboardInterrupt:
        found.reasons.append("it was interrupted")
    if not (found.reasons or any(decision.has_cases for decision in found.decisions)):
        raise no_case(bool(starts))
    lines = dict.fromkeys(line for decision in found.decisions for line in decision.lines)
    report = _report(question, cases, found, (name, min(starts, default=0)))
    return replace(report, open_loop=loop), prover.certificate_text(lines) if lines else None


def _attempt(
    pool: Pool, question: Question, asked: Endless, found: _Findings, show: Callable[[str], None]
) -> bool:
    """Whether it has a verdict."""

    def on_news(notes: dict[str, Any], progress: str) -> None:
        found.decisions[-1] = notes.get("decision", found.decisions[-1])
        show(progress)

    found.decisions.append(Decision())
    seconds = question.filter.limits.seconds
    outcome = run_in_stages(pool, _decide, (question, asked), seconds, on_news)
    if isinstance(outcome.error, InputError):
        raise outcome.error
    decision = found.decisions[-1]
    if outcome.failure and not (decision.is_decided or decision.failing):
        found.reasons.append(asked.prefix + outcome.message)
    return not outcome.failure or bool(decision.is_decided or decision.failing or decision.bounds)


def _decide(question: Question, asked: Endless) -> None:
    found = Decision()
    try:
        with question.filter.pool() as pool:
            asked.decide(question, pool, found)
    except NotKnownError as error:
        raise UndecidedError(str(error) or "a value is known only roughly") from None
    finally:
        found.post()
        question.filter.defined.release()


def _sample(executor: Executor, question: Question, asked: Endless, found: _Findings) -> None:
    """The first cases in order, until one fails or is not decided."""
    wanted = question.filter
    seconds = min(SAMPLING_SECONDS, (wanted.limits.seconds or math.inf) / 4)
    deadline = clock.now() + seconds
    found.checked_to.append(asked.start - 1)
    for value in islice(asked.values(), SAMPLED_CASES):
        limits = replace(wanted.limits, seconds=max(seconds / 2, deadline - clock.now()))
        hurried = replace(question, filter=replace(wanted, limits=limits))
        try:
            score = executor.start(judge_cases, hurried, [asked.case(value)])()
        except InputError as error:
            # A graph that is too large to build is no mistake of the user's.
            if "limit" not in error.cause:
                raise
            return
        if score.count("undecided"):
            return
        found.sampled.add(score)
        found.rows += score.rows
        found.checked_to[-1] = value if isinstance(value, int) else restored(value).order - 1
        if score.count("fails") or clock.now() > deadline:
            return


def _report(
    question: Question, cases: Cases, found: _Findings, open_name: tuple[str, int]
) -> ClaimReport:
    (name, start), decisions, sampled = open_name, found.decisions, found.sampled
    unconfirmed = [record | confirmation(None) for record in sampled.kept.get("fails", [])]
    failing = [record for decision in decisions for record in decision.failing]
    failing += found.sampled_failing or unconfirmed
    failing.sort(key=lambda record: getattr(x := restored(record["where"][name]), "order", x))
    checked_to = min(found.checked_to, default=start - 1)
    pattern = "; ".join(filter(None, (decision.pattern for decision in decisions)))
    is_number = is_condition(question.statement.tree) is False or bool(found.rows)
    theorems = [theorem for decision in decisions for theorem in decision.theorems]
    tight = [public_record(cases, record) for decision in decisions for record in decision.tight]
    # With other names, each theorem has these for itself.
    only = decisions[0] if len(decisions) == 1 else Decision()
    return ClaimReport(
        exceptions=None if only.is_number else only.exceptions,
        bounds=only.bounds,
        sharp=only.theorems[0].get("sharp") if only.theorems and not only.is_number else None,
        tight=tight,
        tight_count=len(tight),
        statement=question.statement.text,
        verdict="fails" if failing else "undecided" if found.reasons else "proved",
        cases=sampled.cases,
        failed=sum(decision.failed for decision in decisions) + sampled.count("fails"),
        counterexamples=[public_record(cases, record) for record in failing],
        fit=fit_and_pattern(question, sampled)[0] if found.rows else None,
        pattern=None if found.reasons else pattern or None,
        undecided_count=len(found.reasons),
        covered={name: [start, checked_to]} if checked_to >= start else {},
        interrupted=found.sampled_failing is None,
        theorems=theorems,
        reason=found.reasons[0] if found.reasons else None,
        open_range=open_name,
        is_formula=is_number or any(decision.is_number for decision in decisions),
        values=[public_record(cases, row) for row in found.rows],
    )
