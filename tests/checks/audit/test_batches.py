"""Where batches end depends on timing, so nothing in a report may depend on it."""

import random

import pytest

from truncdim_verify.checks.audit.plan import Plan
from truncdim_verify.checks.audit.score import Score
from truncdim_verify.checks.audit.trial import Mistake
from truncdim_verify.running.campaigns import Executor, Work
from truncdim_verify.running.campaigns.running import scored_batches

CASES = list(Plan(trees=9, one_root=True).cases())


def score_of(cases, first):
    score = Score()
    for case in cases:
        verdict = {7: "too-small", 8: "too-large"}.get(case.order if case.k > 2 else None)
        score.record(case, verdict and Mistake(case, verdict, "", 1, 2))
        if first and verdict:
            break
    return score


@pytest.mark.parametrize("first", [False, True])
@pytest.mark.parametrize("seed", range(10))
def test_batches_cut_anywhere_sum_to_one_pass(seed, first):
    rng = random.Random(seed)

    def start(_judge, cases):
        return lambda: score_of(cases[: rng.choice([1, 2, 7, 40, 100])], first)

    is_last = (lambda score: score.blames_subject) if first else None
    work = Work(None, None, None, lambda _: 0.01, is_last)
    total, seen = Score(), []
    for cases, score in scored_batches(Executor(lambda: 1 + seed % 3, start), work, CASES):
        seen += cases
        total.add(score)
    expected = score_of(CASES, first)
    assert total == expected and list(total.counts) == list(expected.counts)
    assert seen == CASES[: expected.cases]
