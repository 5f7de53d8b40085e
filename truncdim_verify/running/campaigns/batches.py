"""Share a campaign's cases among workers, and take the results in the order of the cases."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Generic

from .executors import Executor
from .work import Case, Score, Work


@dataclass
class _Batch(Generic[Case, Score]):
    cases: list[Case]
    result: Callable[[], Score] | None = None


def scored_batches(
    executor: Executor, work: Work[Case, Score], cases: Iterable[Case]
) -> Iterator[tuple[list[Case], Score]]:
    """Each run of cases with its score. Where a run ends depends on timing; their sum does not."""
    # Work that is started ahead cannot be called back, and shrinking would wait behind it.
    ahead = 1 + (1 if work.is_last else 4) * executor.width()
    fresh = _batches(cases, work)
    waiting: deque[_Batch[Case, Score]] = deque()
    while True:
        waiting.extend(islice(fresh, max(0, ahead - len(waiting))))
        if not waiting:
            return
        for batch in islice(waiting, ahead):
            batch.result = batch.result or executor.start(work.judge, batch.cases)
        batch = waiting.popleft()
        assert batch.result
        score = batch.result()
        taken = score.taken
        yield batch.cases[:taken], score
        if work.is_last and work.is_last(score):
            return
        rest = range(taken, len(batch.cases), taken)
        waiting.extendleft(_Batch(batch.cases[at : at + taken]) for at in reversed(rest))


def _batches(cases: Iterable[Case], work: Work[Case, Score]) -> Iterator[_Batch[Case, Score]]:
    batch: list[Case] = []
    weight = 0.0
    for case in cases:
        batch.append(case)
        weight += work.weight(case)
        if weight >= 1:
            yield _Batch(batch)
            batch, weight = [], 0
    if batch:
        yield _Batch(batch)
