"""The presolved model in components, and what an exact solver does to one."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from ...definition.engine import Progress
from .estimates import greedy_columns, packing_bound
from .source import Row, RowSource, Window


@dataclass
class Part:
    """Rows that share no column with others, with the best set and bound known for them."""

    rows: list[Row]
    columns: set[int]
    bound: int

    @property
    def is_open(self) -> bool:
        return self.bound < len(self.columns)

    def learn(self, columns: set[int] | None = None, bound: int = 0) -> None:
        if columns is not None and len(columns) < len(self.columns):
            self.columns = columns
        self.bound = max(self.bound, bound)


Steps = Iterator[bool]
Backend = Callable[[Part, Progress], Steps]
"""Closes a part's gap step by step. It yields True if its next step may take any time."""


class Form:
    """The model as it is now, in one of its forms. Parts that are `solved` are taken over."""

    def __init__(
        self,
        model: RowSource,
        slack: bool,
        window: Window | None = None,
        solved: Mapping[frozenset[Row], Part] | None = None,
    ) -> None:
        self.slack, self.window = slack, window
        self.kernel = model.kernel(slack, window)
        self.parts = [
            (solved.get(frozenset(rows)) if solved else None)
            or Part(rows, model.quick_columns(rows) or greedy_columns(rows), packing_bound(rows))
            for rows in self.kernel.groups
        ]
        self.height = sum(map(len, self.kernel.groups))
        self.bound = len(self.kernel.forced) + sum(part.bound for part in self.parts)

    def columns(self) -> set[int]:
        kept = self.window.kept if self.window else ()
        return set(self.kernel.forced).union(kept, *(part.columns for part in self.parts))
