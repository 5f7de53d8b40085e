"""What a campaign has covered and found so far. Its size does not grow with the number of cases."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from ...definition import Parameter, Range, check_range, range_to_json
from .case import Case
from .subjects import DECLINED
from .trial import NO_ANSWER, ORACLE_FAILURE, TOLERATED, Mistake

# Shrinking can get stuck, so it starts from several of a group's mistakes.
KEPT_PER_GROUP = 3


@dataclass
class Coverage:
    """The cases of one family."""

    cases: int
    fewest_vertices: int
    most_vertices: int
    ranges: set[Range]
    declined: int = 0

    def to_json(self) -> dict[str, Any]:
        return vars(self) | {"ranges": [range_to_json(k) for k in sorted(self.ranges)]}


@dataclass
class Score:
    coverage: dict[str, Coverage] = field(default_factory=dict)
    counts: Counter[str] = field(default_factory=Counter)
    """The number of mistakes in each group."""
    smallest: dict[str, list[Mistake]] = field(default_factory=dict)
    oddities: dict[str, list[str]] = field(default_factory=dict)
    """For each group, what all its cases have that makes them degenerate."""
    left_out: int = 0
    """The cases that `--where` did not admit, or in which no set passes the parameter's test."""
    furthest: list[Mistake] = field(default_factory=list)
    """The case whose size is furthest off by difference, and that by ratio, if any is off."""
    wrong_ranges: set[Range] = field(default_factory=set)
    """The k of each case for which the subject is blamed."""

    @property
    def cases(self) -> int:
        return sum(family.cases for family in self.coverage.values())

    @property
    def taken(self) -> int:
        return self.cases + self.left_out

    @property
    def declined(self) -> int:
        return sum(family.declined for family in self.coverage.values())

    @property
    def blames_subject(self) -> bool:
        return any(group != ORACLE_FAILURE for group in self.counts)

    @property
    def has_ordinary_mistake(self) -> bool:
        """One that no convention can explain."""
        return any(
            group != ORACLE_FAILURE and not kept[0].degenerate
            for group, kept in self.smallest.items()
        )

    def record(self, case: Case, mistake: Mistake | None) -> None:
        if mistake and mistake.verdict == NO_ANSWER:
            self.left_out += 1
            return
        is_declined = mistake is not None and mistake.verdict == DECLINED
        self._cover(case.family, Coverage(1, case.order, case.order, {case.k}, int(is_declined)))
        if mistake and mistake.verdict in (TOLERATED, "too-small", "too-large"):
            self._compare([mistake])
        if mistake and mistake.verdict not in (DECLINED, TOLERATED):
            self.counts[mistake.group] += 1
            self._keep(mistake)
            self.wrong_ranges |= {case.k} if mistake.verdict != ORACLE_FAILURE else set()
            self._narrow(mistake.group, case.oddities())

    def add(self, other: Score) -> None:
        for family, coverage in other.coverage.items():
            self._cover(family, coverage)
        self.counts += other.counts
        self.left_out += other.left_out
        self._compare(other.furthest)
        self.wrong_ranges |= other.wrong_ranges
        for group, mistakes in other.smallest.items():
            self._narrow(group, other.oddities.get(group, []))
            for mistake in mistakes:
                self._keep(mistake)

    def _compare(self, more: list[Mistake]) -> None:
        sized = [x for x in self.furthest + more if None not in (x.got, x.expected)]
        sized.sort(key=lambda mistake: mistake.case.complexity)
        self.furthest = [max(sized, key=gap) for gap in (_difference, _ratio) if sized]

    def _narrow(self, group: str, oddities: list[str]) -> None:
        self.oddities[group] = [x for x in self.oddities.get(group, oddities) if x in oddities]

    def _cover(self, family: str, more: Coverage) -> None:
        so_far = self.coverage.get(family, Coverage(0, more.fewest_vertices, 0, set()))
        self.coverage[family] = Coverage(
            so_far.cases + more.cases,
            min(so_far.fewest_vertices, more.fewest_vertices),
            max(so_far.most_vertices, more.most_vertices),
            so_far.ranges | more.ranges,
            so_far.declined + more.declined,
        )

    def _keep(self, mistake: Mistake) -> None:
        kept = [*self.smallest.get(mistake.group, []), mistake]
        kept.sort(key=lambda kept_mistake: kept_mistake.case.complexity)
        self.smallest[mistake.group] = kept[:KEPT_PER_GROUP]

    def to_json(self) -> dict[str, Any]:
        return {
            "coverage": {family: covered.to_json() for family, covered in self.coverage.items()},
            "counts": self.counts,
            "smallest": [m.to_json() for mistakes in self.smallest.values() for m in mistakes],
            "oddities": self.oddities,
            "left_out": self.left_out,
            "wrong_ranges": list(map(range_to_json, sorted(self.wrong_ranges))),
            "furthest": [mistake.to_json() for mistake in self.furthest],
        }

    @classmethod
    def from_json(cls, record: dict[str, Any], known: Iterable[Parameter] = ()) -> Score:
        counts, oddities = Counter(record["counts"]), record.get("oddities", {})
        score = cls(counts=counts, oddities=oddities, left_out=record.get("left_out", 0))
        for family, covered in record["coverage"].items():
            ranges = set(map(check_range, covered["ranges"]))
            score._cover(family, Coverage(**covered | {"ranges": ranges}))
        score.wrong_ranges = set(map(check_range, record.get("wrong_ranges", [])))
        score.furthest = [Mistake.from_json(x, known) for x in record.get("furthest", [])]
        for mistake in record["smallest"]:
            score._keep(Mistake.from_json(mistake, known))
        return score


def _difference(mistake: Any) -> int:
    return int(abs(mistake.got - mistake.expected))


def _ratio(mistake: Any) -> float:
    low, high = sorted((mistake.got, mistake.expected))
    return float(high / low) if low > 0 else math.inf
