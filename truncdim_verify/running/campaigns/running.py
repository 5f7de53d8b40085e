"""Run a campaign, or resume one.

Results are taken in the order of the cases, wherever and whenever they were computed. So a report
does not depend on the number of processes, and a journal is always a prefix of the cases.
"""

import hashlib
import json
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, Generic

from ...errors import LostWorkError
from .executors import Executor, cluster_executor, local_executor
from .journal import Journal, open_journal
from .work import Case, Score, Work


@dataclass(frozen=True)
class Setting:
    """Where a campaign runs, where its journal is, and who hears its notes."""

    jobs: int | None = None
    scheduler: str | None = None
    journal: Path | None = None
    notify: Callable[[str], None] = lambda _: None
    journal_option: str = "--out"

    def executor(self) -> AbstractContextManager[Executor]:
        if self.scheduler:
            return cluster_executor(self.scheduler, self.notify)
        return local_executor(self.jobs)


@dataclass(frozen=True)
class Campaign:
    executor: Executor
    journal: Journal | None
    notify: Callable[[str], None]

    def scores(self, work: Work[Case, Score], cases: Iterable[Case]) -> Iterator[Score]:
        """The score of each run of cases, in order, starting with those in the journal."""
        cases, journal = iter(cases), self.journal
        if journal is None:
            yield from (score for _, score in scored_batches(self.executor, work, cases))
            return
        digest = hashlib.sha256()

        def digest_through(batch: list[Case]) -> str:
            for case in batch:
                digest.update(json.dumps(work.key(case)).encode())
            return digest.hexdigest()

        resumed = 0
        for recorded, expected in journal.batches(work.restore):
            batch = list(islice(cases, recorded.taken))
            if digest_through(batch) != expected:
                raise journal.foreign_error()
            resumed += len(batch)
            scores = [recorded]
            if work.is_outdated and work.is_outdated(recorded, batch):
                scores = [score for _, score in scored_batches(self.executor, work, batch)]
            yield from scores
            if work.is_last and work.is_last(scores[-1]):
                cases = iter(())
                break
        if resumed:
            self.notify(
                f"resumed from {journal.path}, which held the first {resumed:,} of the cases"
            )
        for batch, score in scored_batches(self.executor, work, cases):
            # What the caller does with a score, such as writing files, is then done too.
            yield score
            journal.record(score.to_json(), digest_through(batch))


@contextmanager
def open_campaign(
    executor: Executor, setting: Setting, identity: dict[str, Any]
) -> Iterator[Campaign]:
    """`identity` is what a resumed campaign must share with the killed one, besides its cases."""
    with ExitStack() as stack:
        journal = None
        if setting.journal:
            journal = stack.enter_context(open_journal(setting.journal, identity, setting.notify))
        try:
            yield Campaign(executor, journal, setting.notify)
        except (KeyboardInterrupt, LostWorkError):
            setting.notify(
                f"repeat the command to resume from {journal.path}"
                if journal
                else f"to be able to resume, run it with {setting.journal_option} DIR"
            )
            raise
        if journal:
            journal.finish()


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
