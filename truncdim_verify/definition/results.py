"""What the user is told, and how numbers and lists stand in its sentences."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any


class Status(StrEnum):
    OPTIMAL = "optimal"
    BOUNDED = "bounded"
    INFEASIBLE = "infeasible"


class Verdict(StrEnum):
    AGREE = "agree"
    DISAGREE = "disagree"
    UNDECIDED = "undecided"
    INFEASIBLE = "infeasible"


@dataclass(frozen=True, repr=False)
class Solution:
    """One engine's result: a set that passed the checker, and a lower bound on any valid set.

    `message` says why the engine stopped early. `faulty` marks an engine that was caught in a
    false statement, such as an invalid set; nothing that it said is kept.
    """

    engine: str
    vertices: tuple[Hashable, ...]
    lower_bound: int
    seconds: float
    message: str | None = None
    faulty: bool = False
    stats: dict[str, dict[str, float]] = field(default_factory=dict, compare=False)
    """For each engine that took part, what it did."""

    @property
    def size(self) -> int:
        return len(self.vertices)

    @property
    def status(self) -> Status:
        proved = self.lower_bound == self.size and not self.faulty
        return Status.OPTIMAL if proved else Status.BOUNDED

    def __repr__(self) -> str:
        first = {"status": self.status.value, "size": self.size}
        shown = (f"{k}={v!r}" for k, v in (first | vars(self)).items() if k != "stats")
        return f"Solution({', '.join(shown)})"

    def to_json(self) -> dict[str, Any]:
        return {
            "engine": self.engine,
            "status": self.status.value,
            "size": self.size,
            "lower_bound": self.lower_bound,
            "set": [str(vertex) for vertex in self.vertices],
            "seconds": round(self.seconds, 6),
            "message": self.message,
        }


class Infeasible(Solution):
    """No set is valid, and `message` says why."""

    @property
    def size(self) -> Any:
        return None

    @property
    def status(self) -> Status:
        return Status.INFEASIBLE

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"lower_bound": None, "set": None, "reason": self.message}


class Unsettled(Solution):
    """An engine was stopped before it knew whether any set is valid."""

    @property
    def size(self) -> Any:
        return math.inf

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"size": None, "set": None}


@dataclass(frozen=True)
class Verification:
    """Several engines' results for one problem, and what follows from them.

    `size` is the optimum, or None if no engine proved one or the engines contradict each other.
    `families` are the families of the engines that proved it.
    """

    verdict: Verdict
    size: int | None
    results: tuple[Solution, ...]
    families: tuple[str, ...]
    message: str

    def to_json(self) -> dict[str, Any]:
        is_infeasible = self.verdict is Verdict.INFEASIBLE
        return ({"status": "infeasible", "reason": self.message} if is_infeasible else {}) | {
            "verdict": self.verdict.value,
            "size": self.size,
            "results": [result.to_json() for result in self.results],
            "families": list(self.families),
            "message": self.message,
        }


def counted(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def shortened(items: Iterable[object], most: int = 40, separator: str = ", ") -> str:
    texts = list(map(str, items))
    return separator.join(texts[:most] + ["…"] * (len(texts) > most)) or "none"
