"""What a campaign's workers run. It is apart so that they start without importing networkx."""

import time

from ..definition import Range
from ..errors import InputError
from .case import Case
from .score import Score
from .shrink import shrink
from .trial import ORACLE_FAILURE, Mistake, Rules, open_court

# After this a worker hands back the rest of its batch. So a slow subject is spread over all
# workers, and its progress is shown and journalled as it goes.
BATCH_SECONDS = 0.5


def loading_problem(rules: Rules) -> str | None:
    with open_court(rules) as court:
        try:
            court.prepare()
        except InputError as error:
            return str(error)
    return None


def score_cases(rules: Rules, cases: list[Case], first: bool) -> Score:
    """Run the first case, and as many more as there is time for."""
    score = Score()
    deadline = time.monotonic() + BATCH_SECONDS
    with open_court(rules) as court:
        for case, mistake in zip(cases, court.try_cases(cases), strict=True):
            score.record(case, mistake)
            if (first and score.blames_subject) or time.monotonic() > deadline:
                break
    return score


def shrunk(rules: Rules, mistake: Mistake, ranges: tuple[Range, ...]) -> Mistake:
    if mistake.verdict == ORACLE_FAILURE:
        return mistake
    with open_court(rules) as court:
        return shrink(mistake, court.try_case, ranges)
