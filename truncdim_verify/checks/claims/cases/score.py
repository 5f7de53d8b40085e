"""What the cases of a claim have shown so far. Its size does not grow with their number."""

from dataclasses import dataclass, field
from typing import Any

from ....definition import counted
from ..reporting.report import Record

KEPT_CASES = 100
MOST_POINTS = 20_000


@dataclass
class Score:
    taken: int = 0
    cases: int = 0
    """Those that passed `--where`."""
    counts: dict[str, int] = field(default_factory=dict)
    """How many are `fails`, `undecided` and `tight`; in a table, `rows` and `undecided`."""
    kept: dict[str, list[Record]] = field(default_factory=dict)
    """The smallest of each kind, by the `size` of its largest graph."""
    spans: dict[str, list[Any]] = field(default_factory=dict)
    """For each name, its least and greatest finite value, or order."""
    points: list[list[Any]] = field(default_factory=list)
    """A case, whether it fails, and its measured value. Either may be None."""
    rows: list[Record] = field(default_factory=list)
    """A table's cases. They are passed on and not summed."""

    def count(self, kind: str) -> int:
        return self.counts.get(kind, 0)

    def summary(self) -> str:
        return f"{counted(self.cases, 'case')}, {self.count('fails'):,} failing"

    def tally(self, kind: str, number: int = 1) -> None:
        self.counts[kind] = self.count(kind) + number

    def has_room(self, kind: str, size: list[int]) -> bool:
        kept = self.kept.get(kind, [])
        return len(kept) < KEPT_CASES or size < kept[-1]["size"]

    def keep(self, kind: str, records: list[Record]) -> None:
        merged = sorted([*self.kept.get(kind, []), *records], key=lambda record: record["size"])
        self.kept[kind] = merged[:KEPT_CASES]

    def cover(self, name: str, low: int, high: int) -> None:
        span = self.spans.setdefault(name, [low, high])
        span[:] = min(span[0], low), max(span[1], high)

    def add(self, other: "Score") -> None:
        self.taken += other.taken
        self.cases += other.cases
        for kind, number in other.counts.items():
            self.tally(kind, number)
        for kind, records in other.kept.items():
            self.keep(kind, records)
        for name, span in other.spans.items():
            self.cover(name, *span)
        self.points = self.points + other.points if self.cases <= MOST_POINTS else []

    def to_json(self) -> dict[str, Any]:
        return dict(vars(self))

    @classmethod
    def from_json(cls, record: dict[str, Any]) -> "Score":
        return cls(**{name: record[name] for name in cls.__dataclass_fields__})
