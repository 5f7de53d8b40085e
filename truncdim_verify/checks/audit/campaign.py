"""Run a plan against a subject, and shrink what it gets wrong."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, Any

from ...definition import Form, Parameter, Range, range_to_json
from ...errors import InputError
from ...running.campaigns import Executor, Setting, Work, open_campaign
from ...running.workers.user_code import code_digest
from ...running.workers.user_parameters import definition_digest
from ..claims.cases.question import Filter
from ..claims.language.statement import Statement
from .case import JOINS, Case
from .plan import Plan
from .scope import NAMES, Scope
from .score import Score
from .tasks import score_cases, shrunk, takes_k
from .trial import Mistake, Rules

if TYPE_CHECKING:
    from .proof import Proof

BATCH_CASES = 100
BATCH_VERTICES = 1000
# The default ranges of a proof, and the trees on which each proof is compared with the oracle.
PROVED_RANGES, COMPARED_VERTICES = (1, 2, 3), 7
# The default campaign stops here if the oracle must try every set, or list all rows.
MOST_CODED_VERTICES = {Form.TEST: 10, Form.ROWS: 30}


@dataclass(frozen=True)
class Finding:
    """One group of mistakes: its smallest after shrinking, and the case that this came from."""

    shrunk: Mistake
    original: Mistake
    count: int
    oddities: Sequence[str] = ()
    """What all its cases have that makes them degenerate."""


@dataclass(frozen=True)
class Audit:
    score: Score
    findings: list[Finding]
    proofs: Sequence[Proof] = ()
    joins: dict[int, dict[str, Any]] = field(default_factory=dict)
    """For each k, the share of the automaton's joins that was covered."""


def run_campaign(
    rules: Rules,
    plan: Plan,
    setting: Setting,
    *,
    where: Sequence[str] = (),
    first: bool = False,
    on_progress: Callable[[Score], None] = lambda _: None,
    show: Callable[[str], None] = lambda _: None,
) -> Audit:
    """With `first`, it ends at the first mistake on a case that is not degenerate."""
    scope = _scope(plan, where, setting.notify)
    for engine in rules.engines:
        engine.require_parameter(plan.parameter)
    with setting.executor() as executor:
        if not executor.start(takes_k, rules)():
            if len(plan.ranges or ()) > 1:
                raise InputError("the function takes no k, so it is right for one k at most")
            plan = replace(plan, ranges=plan.ranges or (plan.parameter.default_range,))
            setting.notify(f"the function takes no range, and is audited at k = {plan.ks[0]}")
        proofs: list[Proof] = []
        if rules.proof_seconds:
            plan, proofs = _proving(rules, plan, scope, show)
        identity = _identity(rules, plan, first) | ({"where": list(where)} if where else {})
        with open_campaign(executor, setting, identity) as campaign:
            if campaign.journal and campaign.journal.version == 1:
                plan = replace(plan, draws_skipped=True)
            score = Score()
            for batch in campaign.scores(
                _work(rules, scope, first, plan.parameter), _suitable_cases(rules, plan)
            ):
                score.add(batch)
                on_progress(score)
            for k, reason in plan.without_joins.items() if plan.covers_all else ():
                setting.notify(f"no joins were run for k = {k}: {reason}")
            if not score.cases and not proofs:
                raise InputError("these options leave no case to run")
            findings = _shrink_all(executor, rules, scope, score, plan.ks)
    judged = score.coverage.get(JOINS)
    is_exact = sum(x.made for x in plan.joins.values()) == (
        judged.cases - judged.declined if judged else 0
    )
    joins = {k: x.to_json() | {"at_most": not is_exact} for k, x in plan.joins.items() if judged}
    return Audit(score, findings, [_borne_out(proof, score, first) for proof in proofs], joins)


def _proving(
    rules: Rules, plan: Plan, scope: Scope | None, show: Callable[[str], None]
) -> tuple[Plan, list[Proof]]:
    """With the plan that tests what is not decided, or else compares the proofs with the oracle."""
    from .proof import prove

    usual = plan.parameter.default_range
    if plan.ranges is None and plan.parameter.kind.form is Form.DISTANCES:
        plan = replace(plan, ranges=PROVED_RANGES if usual == math.inf else [usual])
    where = scope.where.where if scope and scope.where else ()
    proofs = [x for k in plan.ks if (x := prove(rules, plan, where, k, show))]
    if plan.is_default and not any(proof.reason for proof in proofs):
        plan = replace(plan, trees=COMPARED_VERTICES)
    return replace(plan, witnesses=[(x, proof.k) for proof in proofs for x in proof.trees]), proofs


def _borne_out(proof: Proof, score: Score, first: bool) -> Proof:
    """Neither a proof nor a refutation stands unless the oracle's cases agree with it."""
    is_unheard = first and score.has_ordinary_mistake and not proof.line
    if proof.reason or is_unheard or bool(proof.line) != (proof.k in score.wrong_ranges):
        return proof
    doubt = "it is proved, yet a case fails" if proof.line else "our counterexample does not fail"
    return replace(proof, line=None, reason=doubt)


def replay(rules: Rules, case: Case) -> Audit:
    """Run one case as it is."""
    for engine in rules.engines:
        engine.require_parameter(case.parameter)
    if not rules.can_judge(case):
        raise InputError("no set is valid in this case")
    with Setting(jobs=1).executor() as executor:
        score: Score = executor.start(score_cases, rules, None, False, [case])()
    mistakes = (kept[0] for kept in score.smallest.values())
    return Audit(score, [Finding(m, m, 1, score.oddities[m.group]) for m in mistakes])


def _scope(plan: Plan, where: Sequence[str], notify: Callable[[str], None]) -> Scope | None:
    conditions = tuple(Statement.read(text, "--where", NAMES, notify=notify) for text in where)
    scope = Scope(plan.min_vertices, plan.classes, Filter(NAMES, conditions) if where else None)
    return None if scope == Scope() else scope


def _work(rules: Rules, scope: Scope | None, first: bool, asked: Parameter) -> Work[Case, Score]:
    def is_outdated(score: Score, cases: list[Case]) -> bool:
        """Version 1 of the journal counts degenerate cases with the others."""
        return bool(score.counts) and not score.oddities and any(map(Case.oddities, cases))

    return Work(
        partial(score_cases, rules, scope, first),
        partial(Score.from_json, known=[asked]),
        partial(Case.to_json, briefly=True),
        lambda case: max(1 / BATCH_CASES, case.order / BATCH_VERTICES),
        (lambda score: score.has_ordinary_mistake) if first else None,
        is_outdated,
    )


def _identity(rules: Rules, plan: Plan, first: bool) -> dict[str, Any]:
    """What a resumed campaign must have in common with the killed one, besides its cases."""
    return (
        {
            "subject": rules.subject.arguments(),
            "code": code_digest(rules.subject.files()),
            "oracle": rules.oracle and rules.oracle.name,
            "time_limit": rules.time_limit,
            "tolerance": rules.tolerance,
            "first": first,
            "seed": plan.seed,
            "k": [range_to_json(k) for k in plan.ks],
        }
        | ({} if plan.parameter.is_classical else plan.parameter.to_json())
        | ({} if rules.ratio == 1 else {"ratio": str(rules.ratio)})
        | definition_digest(plan.parameter)
    )


def _suitable_cases(rules: Rules, plan: Plan) -> Iterator[Case]:
    """Our own engines are spared what they are known not to take."""
    engines = rules.engines
    most = (
        MOST_CODED_VERTICES.get(plan.parameter.kind.form, math.inf) if plan.is_default else math.inf
    )
    for case in plan.cases():
        if case.order > most:
            continue
        if plan.is_default and not all(e.is_quick(case.order, case.k) for e in engines):
            continue
        if rules.can_judge(case) and all(engine.supports(case.problem()) for engine in engines):
            yield case


def _shrink_all(
    executor: Executor, rules: Rules, scope: Scope | None, score: Score, ranges: tuple[Range, ...]
) -> list[Finding]:
    """Findings on ordinary cases come first."""
    started = {
        group: [(m, executor.start(shrunk, rules, scope, m, ranges)) for m in mistakes]
        for group, mistakes in score.smallest.items()
    }
    findings = []
    for group, attempts in started.items():
        shared = score.counts[group], score.oddities[group]
        each = (Finding(result(), original, *shared) for original, result in attempts)
        findings.append(min(each, key=lambda finding: finding.shrunk.case.complexity))
    return sorted(
        findings,
        key=lambda f: (bool(f.shrunk.degenerate), f.shrunk.case.complexity, f.shrunk.group),
    )
