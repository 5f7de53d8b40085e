"""What an audit, a claim or a reduction supplies to be run as a campaign."""

import time
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, Generic, Protocol, TypeVar

# After this a worker hands back the rest of its batch. So slow cases are spread over all workers,
# and their progress is shown and journalled as it goes.
BATCH_SECONDS = 0.5


class Scored(Protocol):
    """The result of a run of cases."""

    @property
    def taken(self) -> int:
        """How many cases that run has."""

    def to_json(self) -> dict[str, Any]: ...


Case = TypeVar("Case")
Score = TypeVar("Score", bound=Scored)


@dataclass(frozen=True)
class Work(Generic[Case, Score]):
    judge: Callable[[list[Case]], Score]
    """Runs in a worker, on the first case and as many more as `in_time` allows."""
    restore: Callable[[dict[str, Any]], Score]
    key: Callable[[Case], Any]
    """The case as JSON, by which a journal knows it."""
    weight: Callable[[Case], float]
    """The share of a batch that the case takes."""
    is_last: Callable[[Score], bool] | None = None
    """Whether the campaign is to end with this run."""
    is_outdated: Callable[[Score, list[Case]], bool] | None = None
    """Whether a run from an older journal must be judged again."""


def in_time(items: Iterable[Case]) -> Iterator[Case]:
    deadline = time.monotonic() + BATCH_SECONDS
    for item in items:
        yield item
        if time.monotonic() > deadline:
            return
