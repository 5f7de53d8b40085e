"""Share a campaign's cases among workers, and take the results in the order of the cases."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from .case import Case
from .executors import Executor
from .score import Score
from .tasks import score_cases
from .trial import Rules

BATCH_CASES = 100
BATCH_VERTICES = 1000


@dataclass
class _Batch:
    cases: list[Case]
    result: Callable[[], Score] | None = None


def scored_batches(
    executor: Executor, rules: Rules, cases: Iterable[Case], first: bool
) -> Iterator[tuple[list[Case], Score]]:
    """Each run of cases with its score. Where one run ends depends on timing; their sum does not.

    With `first`, the last is the one that ends in a mistake of the subject.
    """
    # Work that is started ahead cannot be called back, and shrinking would wait behind it.
    ahead = 1 + (1 if first else 4) * executor.width()
    fresh = _batches(cases, BATCH_CASES)
    waiting: deque[_Batch] = deque()
    while True:
        waiting.extend(islice(fresh, max(0, ahead - len(waiting))))
        if not waiting:
            return
        for batch in islice(waiting, ahead):
            batch.result = batch.result or executor.start(score_cases, rules, batch.cases, first)
        batch = waiting.popleft()
        assert batch.result
        score = batch.result()
        yield batch.cases[: score.cases], score
        if first and score.blames_subject:
            return
        waiting.extendleft(reversed(list(_batches(batch.cases[score.cases :], score.cases))))


def _batches(cases: Iterable[Case], most_cases: int) -> Iterator[_Batch]:
    batch: list[Case] = []
    vertices = 0
    for case in cases:
        batch.append(case)
        vertices += case.order
        if len(batch) == most_cases or vertices >= BATCH_VERTICES:
            yield _Batch(batch)
            batch, vertices = [], 0
    if batch:
        yield _Batch(batch)
