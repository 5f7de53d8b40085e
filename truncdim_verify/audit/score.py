"""What a campaign has covered and found so far. Its size does not grow with the number of cases."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field
from typing import Any

from ..definition import Range, check_range, range_to_json
from .case import Case
from .trial import ORACLE_FAILURE, Mistake

# Shrinking can get stuck, so it starts from several of a group's mistakes.
KEPT_PER_GROUP = 3


@dataclass
class Coverage:
    """The cases of one family."""

    cases: int
    fewest_vertices: int
    most_vertices: int
    ranges: set[Range]

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {"ranges": [range_to_json(k) for k in sorted(self.ranges)]}


@dataclass
class Score:
    coverage: dict[str, Coverage] = field(default_factory=dict)
    counts: Counter[str] = field(default_factory=Counter)
    """The number of mistakes in each group."""
    smallest: dict[str, list[Mistake]] = field(default_factory=dict)

    @property
    def cases(self) -> int:
        return sum(family.cases for family in self.coverage.values())

    @property
    def blames_subject(self) -> bool:
        return any(group != ORACLE_FAILURE for group in self.counts)

    def record(self, case: Case, mistake: Mistake | None) -> None:
        self._cover(case.family, Coverage(1, case.order, case.order, {case.k}))
        if mistake:
            self.counts[mistake.group] += 1
            self._keep(mistake)

    def add(self, other: Score) -> None:
        for family, coverage in other.coverage.items():
            self._cover(family, coverage)
        self.counts += other.counts
        for mistakes in other.smallest.values():
            for mistake in mistakes:
                self._keep(mistake)

    def _cover(self, family: str, more: Coverage) -> None:
        so_far = self.coverage.get(family, Coverage(0, more.fewest_vertices, 0, set()))
        self.coverage[family] = Coverage(
            so_far.cases + more.cases,
            min(so_far.fewest_vertices, more.fewest_vertices),
            max(so_far.most_vertices, more.most_vertices),
            so_far.ranges | more.ranges,
        )

    def _keep(self, mistake: Mistake) -> None:
        kept = [*self.smallest.get(mistake.group, []), mistake]
        self.smallest[mistake.group] = sorted(kept, key=lambda m: m.case.complexity)[
            :KEPT_PER_GROUP
        ]

    def to_json(self) -> dict[str, Any]:
        return {
            "coverage": {family: covered.to_json() for family, covered in self.coverage.items()},
            "counts": self.counts,
            "smallest": [m.to_json() for mistakes in self.smallest.values() for m in mistakes],
        }

    @classmethod
    def from_json(cls, record: dict[str, Any]) -> Score:
        score = cls(counts=Counter(record["counts"]))
        for family, covered in record["coverage"].items():
            ranges = set(map(check_range, covered["ranges"]))
            score._cover(family, Coverage(**covered | {"ranges": ranges}))
        for mistake in record["smallest"]:
            score._keep(Mistake.from_json(mistake))
        return score
