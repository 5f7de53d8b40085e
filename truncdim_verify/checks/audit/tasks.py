"""What a campaign's workers run. It is apart so that they start without importing networkx."""

from __future__ import annotations

from typing import TYPE_CHECKING

from ...definition import Range
from ...running.campaigns.work import in_time
from .case import WITNESS, Case
from .score import Score
from .shrink import shrink
from .trial import ORACLE_FAILURE, Mistake, Rules, open_harness

if TYPE_CHECKING:
    from .scope import Scope


def takes_k(rules: Rules) -> bool:
    """Raises if the subject cannot be loaded."""
    with open_harness(rules) as harness:
        return harness.prepare()


def score_cases(rules: Rules, scope: Scope | None, first: bool, cases: list[Case]) -> Score:
    """Run the first case, and as many more as there is time for."""
    score = Score()
    admitted = [True] * len(cases) if scope is None else list(in_time(map(scope.admits, cases)))
    pairs = list(zip(cases, admitted, strict=False))
    with open_harness(rules) as harness:
        verdicts = harness.try_cases([case for case, is_admitted in pairs if is_admitted])
        for case, is_admitted in in_time(pairs):
            if not is_admitted:
                score.left_out += 1
                continue
            score.record(case, next(verdicts))
            if first and score.has_ordinary_mistake:
                break
    return score


def shrunk(
    rules: Rules, scope: Scope | None, mistake: Mistake, ranges: tuple[Range, ...]
) -> Mistake:
    if mistake.verdict == ORACLE_FAILURE or mistake.case.family == WITNESS:
        return mistake

    def admits(case: Case) -> bool:
        return rules.can_judge(case) and (scope is None or scope.admits(case))

    with open_harness(rules) as harness:
        return shrink(mistake, harness.try_case, ranges, admits)
