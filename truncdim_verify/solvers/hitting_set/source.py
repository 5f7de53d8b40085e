"""Where rows come from. There may be too many to list, so a source adds them as they are missed."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

Row = frozenset[int]
Origin = tuple[int, ...]
"""Why a row is there. Only its source reads this."""


@dataclass(frozen=True)
class Window:
    """A search among some columns only, with the chosen ones elsewhere left where they are."""

    columns: frozenset[int]
    kept: frozenset[int]


class Kernel(NamedTuple):
    """What presolve leaves: rows of one column, as that column, and the others in components."""

    forced: list[int]
    groups: list[list[Row]]
    origins: Iterable[Origin]
    """Of both, in any order."""


class RowSource(ABC):
    """If it `has_slack`, it has a second form, whose rows have some more columns."""

    width: int
    complete: bool
    """Whether all rows are listed."""
    has_slack: bool
    everything: Sequence[int]
    """A solution that takes no search."""
    offset: int
    """What turns a bound on the columns of either form into a bound on a solution."""

    @abstractmethod
    def kernel(self, slack: bool, window: Window | None = None) -> Kernel:
        """One form of the rows so far, presolved."""

    @abstractmethod
    def add_missed_rows(self, columns: set[int]) -> list[Row]:
        """Add and return some rows that these columns miss, unless they give a solution."""

    @abstractmethod
    def solution(self, columns: Iterable[int]) -> set[int]:
        """What some columns stand for."""

    @abstractmethod
    def nearby(self, column: int, share: float) -> set[int]:
        """About this share of all columns, those most closely tied to the given one."""

    def quick_columns(self, part: list[Row] | None = None) -> set[int] | None:
        """Columns for a part, or for all rows so far, if there is a quicker way than the usual."""
        return None
