"""A claim whose range has no end: prove it, refute it at its smallest n, or say why not."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import count, islice
from typing import Any

from .... import clock
from ....errors import InputError
from ....proofs.theorems import certificate_text
from ....running.campaigns import Executor
from ....running.workers import Pool
from ....running.workers.stages import run_in_stages
from ..cases.asking import Claim, confirmation, confirmed, no_case, public_record
from ..cases.judging import judge_cases
from ..cases.listing import Cases, open_range
from ..cases.question import Question
from ..cases.score import Score
from ..finite.patterns import fit_and_pattern
from ..language.interpreter import Interpreter
from ..language.kinds import is_condition
from ..language.statement import COMMA_IS_NO_AND, Statement
from ..language.vocabulary import whole
from ..reporting.report import ClaimReport, Record
from .ranges import Decision, OpenRange, decide_range

# Unless the user sets another. A proof for P7 □ Cn takes about an eighth of it.
MEMORY_MEGABYTES = 4000
# Without a proof, so many of the first cases are tried, within so many seconds.
SAMPLED_CASES, SAMPLING_SECONDS = 50, 3


@dataclass
class _Findings:
    """Over all choices of the other names."""

    decisions: list[Decision] = field(default_factory=list)
    reasons: list[str] = field(default_factory=list)
    records: list[Record] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)
    sampled: Score = field(default_factory=Score)
    rows: list[Record] = field(default_factory=list)
    checked_to: list[int] = field(default_factory=list)
    sampled_failing: list[Record] | None = None
    """None until they have been confirmed, and so for good after Ctrl-C."""


def decide(
    claim: Claim, executor: Executor, notify: Callable[[str], None], show: Callable[[str], None]
) -> tuple[ClaimReport, str | None]:
    """The report, and the certificate of the theorems that were finished."""
    [(name, start_text, step_text), *others] = filter(None, map(open_range, claim.loops))
    if others:
        raise InputError("only one name may have a range with no end")
    loops = [f"{name}={start_text}" if open_range(loop) else loop for loop in claim.loops]
    limits = replace(claim.limits, megabytes=claim.limits.megabytes or MEMORY_MEGABYTES)
    question, cases = replace(claim, loops=loops, limits=limits).prepared(notify)
    question.filter.defined.release()
    cases.require_independent_of(name)
    cases.require_within_limit()
    columns = question.statement.columns
    if columns and all(map(is_condition, columns)):
        raise question.statement.error(COMMA_IS_NO_AND.partition(", or put")[0], columns[0])
    step = whole(Interpreter({}).evaluate(Statement(step_text, f"--for {name}").check(())))
    if step < 1:
        raise InputError(f"--for {name}: a step must be at least 1")
    found, starts = _Findings(), []
    try:
        with limits.pool(1) as pool:
            for case in cases:
                asked = OpenRange(dict(zip(cases.names, case, strict=True)), name, step)
                starts.append(asked.start)
                if not _prove(pool, question, asked, found, show):
                    _sample(executor, question, asked, found)
        found.sampled_failing = confirmed(executor, question, found.sampled.kept.get("fails", []))
    except KeyboardInterrupt:
        found.reasons.append("it was interrupted")
    if not (found.reasons or any(decision.has_cases for decision in found.decisions)):
        raise no_case(bool(starts))
    report = _report(question, cases, found, (name, min(starts, default=0)))
    return report, certificate_text(dict.fromkeys(found.lines)) if found.lines else None


def _prove(
    pool: Pool, question: Question, asked: OpenRange, found: _Findings, show: Callable[[str], None]
) -> bool:
    """A theorem that is finished is kept, whatever becomes of the rest."""
    earlier = len(found.records), len(found.lines)

    def on_news(notes: dict[str, Any], progress: str) -> None:
        finished = notes.get("theorems", ())
        found.records[earlier[0] :] = [record for record, _ in finished if record]
        found.lines[earlier[1] :] = [line for _, line in finished]
        show(progress)

    seconds = question.filter.limits.seconds
    outcome = run_in_stages(pool, decide_range, (question, asked), seconds, on_news)
    if isinstance(outcome.error, InputError):
        raise outcome.error
    if outcome.failure:
        found.reasons.append(asked.prefix + outcome.message)
        return False
    found.decisions.append(outcome.value)
    found.records += outcome.value.formulas
    return True


def _sample(executor: Executor, question: Question, asked: OpenRange, found: _Findings) -> None:
    """The first cases in order, until one fails or is not decided."""
    wanted = question.filter
    seconds = min(SAMPLING_SECONDS, (wanted.limits.seconds or math.inf) / 4)
    deadline = clock.now() + seconds
    found.checked_to.append(asked.start - 1)
    for n in islice(count(asked.start, asked.step), SAMPLED_CASES):
        limits = replace(wanted.limits, seconds=max(seconds / 2, deadline - clock.now()))
        hurried = replace(question, filter=replace(wanted, limits=limits))
        try:
            score = executor.start(judge_cases, hurried, [asked.case(n)])()
        except InputError as error:
            # A graph that is too large to build is no mistake of the user's.
            if "limit" not in error.cause:
                raise
            return
        if score.count("undecided"):
            return
        found.sampled.add(score)
        found.rows += score.rows
        found.checked_to[-1] = n
        if score.count("fails") or clock.now() > deadline:
            return


def _report(
    question: Question, cases: Cases, found: _Findings, open_name: tuple[str, int]
) -> ClaimReport:
    (name, start), decisions, sampled = open_name, found.decisions, found.sampled
    unconfirmed = [record | confirmation(None) for record in sampled.kept.get("fails", [])]
    failing = [record for decision in decisions for record in decision.failing]
    failing += found.sampled_failing or unconfirmed
    failing.sort(key=lambda record: record["where"][name])
    checked_to = min(found.checked_to, default=start - 1)
    pattern = "; ".join(filter(None, (decision.pattern for decision in decisions)))
    is_number = is_condition(question.statement.tree) is False or bool(found.rows)
    return ClaimReport(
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
        theorems=found.records,
        reason=found.reasons[0] if found.reasons else None,
        open_range=open_name,
        is_formula=is_number or any(decision.is_number for decision in decisions),
        values=[public_record(cases, row) for row in found.rows],
    )
