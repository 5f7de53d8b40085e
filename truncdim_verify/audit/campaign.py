"""Run a plan against a subject.

Results are taken in the plan's order, wherever and whenever they were computed. So the report does
not depend on the number of processes, and a journal is always a prefix of the plan.
"""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from ..definition import Range, range_to_json
from ..engines import is_quick
from ..errors import InputError
from .batches import scored_batches
from .case import Case
from .executors import Executor, cluster_executor, local_executor
from .journal import Journal, open_journal
from .plan import Plan
from .score import Score
from .subjects import EngineSubject, code_digest
from .tasks import loading_problem, score_cases, shrunk
from .trial import Mistake, Rules


@dataclass(frozen=True)
class Finding:
    """One group of mistakes: its smallest after shrinking, and the case that this came from."""

    shrunk: Mistake
    original: Mistake
    count: int


@dataclass(frozen=True)
class Audit:
    score: Score
    findings: list[Finding]


def run_campaign(
    rules: Rules,
    plan: Plan,
    *,
    first: bool = False,
    jobs: int | None = None,
    scheduler: str | None = None,
    journal_path: Path | None = None,
    on_progress: Callable[[Score], None] = lambda _: None,
    notify: Callable[[str], None] = lambda _: None,
) -> Audit:
    with ExitStack() as stack:
        role = rules.subject.role
        executor = stack.enter_context(
            cluster_executor(scheduler, role, notify) if scheduler else local_executor(jobs, role)
        )
        _require_loadable(executor, rules)
        journal = None
        if journal_path:
            identity = _identity(rules, plan, first)
            journal = stack.enter_context(open_journal(journal_path, identity, notify))
        score = _run_cases(
            executor, rules, _suitable_cases(rules, plan), first, journal, on_progress
        )
        if not score.cases:
            raise InputError("these options leave no case to run")
        findings = _shrink_all(executor, rules, score, plan.ks)
        if journal:
            journal.finish()
        return Audit(score, findings)


def replay(rules: Rules, case: Case) -> Audit:
    """Run one case as it is."""
    with local_executor(1, rules.subject.role) as executor:
        _require_loadable(executor, rules)
        score: Score = executor.start(score_cases, rules, [case], False)()
    return Audit(score, [Finding(kept[0], kept[0], 1) for kept in score.smallest.values()])


def _require_loadable(executor: Executor, rules: Rules) -> None:
    if problem := executor.start(loading_problem, rules)():
        raise InputError(problem)


def _identity(rules: Rules, plan: Plan, first: bool) -> dict[str, Any]:
    """What a resumed campaign must have in common with the killed one, besides its cases."""
    return {
        "subject": rules.subject.arguments(),
        "code": code_digest(rules.subject),
        "oracle": rules.oracle and rules.oracle.name,
        "time_limit": rules.time_limit,
        "tolerance": rules.tolerance,
        "first": first,
        "seed": plan.seed,
        "k": [range_to_json(k) for k in plan.ks],
    }


def _suitable_cases(rules: Rules, plan: Plan) -> Iterator[Case]:
    """Our own engines are spared what they are known not to take."""
    engines = [rules.oracle.name] if rules.oracle else []
    if isinstance(rules.subject, EngineSubject):
        engines.append(rules.subject.engine.name)
    for case in plan.cases():
        if plan.is_default and not all(is_quick(name, case.order, case.k) for name in engines):
            continue
        if not rules.takes_forests_only or case.graph().is_forest:
            yield case


def _run_cases(
    executor: Executor,
    rules: Rules,
    cases: Iterator[Case],
    first: bool,
    journal: Journal | None,
    on_progress: Callable[[Score], None],
) -> Score:
    digest = hashlib.sha256()

    def digest_through(more: Iterable[Case]) -> str:
        for case in more:
            digest.update(json.dumps(case.to_json()).encode())
        return digest.hexdigest()

    score = journal.score if journal else Score()
    if journal and score.cases and digest_through(islice(cases, score.cases)) != journal.digest:
        raise journal.foreign_error()
    if first and score.blames_subject:
        return score
    for batch, batch_score in scored_batches(executor, rules, cases, first):
        score.add(batch_score)
        if journal:
            journal.record(batch_score, digest_through(batch))
        on_progress(score)
    return score


def _shrink_all(
    executor: Executor, rules: Rules, score: Score, ranges: tuple[Range, ...]
) -> list[Finding]:
    started = {
        group: [(mistake, executor.start(shrunk, rules, mistake, ranges)) for mistake in mistakes]
        for group, mistakes in score.smallest.items()
    }
    findings = [
        min(
            (Finding(result(), original, score.counts[group]) for original, result in attempts),
            key=lambda finding: finding.shrunk.case.complexity,
        )
        for group, attempts in started.items()
    ]
    return sorted(findings, key=lambda f: (f.shrunk.case.complexity, f.shrunk.group))
