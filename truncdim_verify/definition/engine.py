"""What an engine is: a function `(Problem, Progress) -> Answer`."""

import math
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from .. import clock


@dataclass(frozen=True)
class Answer:
    """A set, and a proved lower bound on any valid set. It is optimal when the two meet."""

    vertices: Collection[int]
    lower_bound: int
    proof: str | None = None
    """A certificate that has passed its check."""


class Progress:
    """An engine's link to its caller, who may stop it at any moment.

    What was reported by then is what the user gets. This base class discards the reports.
    `cores` is the number of threads that the engine may keep busy.
    """

    def __init__(
        self, time_limit: float | None = None, ilp_solver: str | None = None, cores: int = 1
    ) -> None:
        self.ilp_solver = ilp_solver
        self.cores = cores
        self.stats: dict[str, float] = defaultdict(int)
        """What the engine has done: counts, and the seconds of each phase."""
        self._deadline = math.inf if time_limit is None else clock.now() + time_limit

    def seconds_left(self) -> float:
        return self._deadline - clock.now()

    @contextmanager
    def phase(self, name: str) -> Iterator[None]:
        started = clock.now()
        yield
        self.stats[f"{name} seconds"] += clock.now() - started

    def relayed(
        self,
        on_bound: Callable[[int], None] = lambda _: None,
        on_set: Callable[[Collection[int]], None] = lambda _: None,
    ) -> "Progress":
        """With the same limits and statistics, for work whose reports go elsewhere, or nowhere."""
        other = Progress(self.seconds_left(), self.ilp_solver, self.cores)
        vars(other).update(stats=self.stats, report_bound=on_bound, report_set=on_set)
        return other

    def report_bound(self, lower_bound: int) -> None:
        """No valid set is smaller than this."""

    def report_set(self, vertices: Collection[int]) -> None:
        """This set is valid."""
