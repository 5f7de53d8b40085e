"""What was found for one instance."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from ...definition import (
    DIM,
    IndexedGraph,
    Problem,
    Range,
    Status,
    Verdict,
    Verification,
    range_to_json,
)
from .instance import Instance, Triple
from .sources import source_of
from .sources.source import Solved

Interval = tuple[int | None, int | None]
"""The least and the greatest value claimed. None is no claim on that side."""


class ClaimStatus(StrEnum):
    HOLDS = "holds"
    FAILS = "fails"
    NOT_APPLICABLE = "not-applicable"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Claim:
    name: str
    statement: str
    status: ClaimStatus
    detail: str = ""
    vertices: tuple[str, ...] | None = None
    """The set that the claim is about, if any; for a false lemma, one that breaks it."""
    part: tuple[str, ...] | None = None
    """The vertices that a false lemma is about."""


def bounds_status(bounds: Interval, verification: Verification) -> tuple[ClaimStatus, str]:
    """Only a finished engine confirms bounds, but any valid set can refute a lower one."""
    low, high = bounds
    if verification.verdict is Verdict.INFEASIBLE:
        status = ClaimStatus.HOLDS if high is None else ClaimStatus.FAILS
        return status, f"no set is valid: {verification.message}"
    value = verification.size
    if value is not None:
        within = (low is None or low <= value) and (high is None or value <= high)
        return ClaimStatus.HOLDS if within else ClaimStatus.FAILS, f"it is {value}"
    smallest = min(result.size for result in verification.results)
    if low is not None and smallest < low:
        return ClaimStatus.FAILS, f"there is a valid set of {smallest}"
    return ClaimStatus.UNDECIDED, verification.message


@dataclass(frozen=True)
class Report:
    """Values that no engine proved are None. So are `graph` and `k` where a gadget built nothing.

    `shrunk` is set for a gadget's false claim: a report on a part of the instance on which the
    claim still fails, and from which nothing can be removed.
    """

    instance: Any
    solved: Solved
    hypothesis: bool | None
    claims: tuple[Claim, ...] = ()
    graph: IndexedGraph | None = field(default=None, repr=False)
    k: Range | None = None
    verifications: dict[str, Verification] = field(default_factory=dict, repr=False)
    shrunk: "Report | None" = None
    problems: dict[str, Problem] = field(default_factory=dict, repr=False)
    """For `f_k` and `dim_k`, what that value answers."""

    @property
    def answer(self) -> int | None:
        """The instance's `M`, `satisfiable` or `optimum`."""
        return self.solved.value

    @property
    def matching(self) -> tuple[Triple, ...] | None:
        positions = self.solved.witness if isinstance(self.instance, Instance) else None
        return None if positions is None else tuple(self.instance.triples[p] for p in positions)

    @property
    def M(self) -> int | None:
        return None if self.matching is None else len(self.matching)

    @property
    def f_k(self) -> int | None:
        return self.verifications["f_k"].size if "f_k" in self.verifications else None

    @property
    def dim_k(self) -> int | None:
        return self.verifications["dim_k"].size if "dim_k" in self.verifications else None

    @property
    def value_names(self) -> dict[str, str]:
        """What `f_k` and `dim_k` stand for."""
        return {name: problem.parameter.value_name("k") for name, problem in self.problems.items()}

    @property
    def finished(self) -> dict[str, list[str]]:
        """For the answer, f_k and dim_k, the engines that proved it."""
        return {source_of(self.instance).answer: list(self.solved.engines)} | {
            name: [r.engine for r in verification.results if r.status is Status.OPTIMAL]
            if verification.results
            else ["checker"]
            for name, verification in self.verifications.items()
        }

    @property
    def contradictions(self) -> list[str]:
        """Where our own engines disagree with each other."""
        among = [v.message for v in self.verifications.values() if v.verdict is Verdict.DISAGREE]
        return list(filter(None, [self.solved.contradiction, *among]))

    @property
    def failed(self) -> list[Claim]:
        return [claim for claim in self.claims if claim.status is ClaimStatus.FAILS]

    @property
    def is_complete(self) -> bool:
        return is_complete(self.to_json())

    def to_json(self) -> dict[str, Any]:
        source = source_of(self.instance)
        asked = self.problems["dim_k"].parameter if self.problems else DIM
        return {
            "source": source.name,
            **source.keys(self.instance, self.solved.witness),
            source.answer: self.answer,
            "k": None if self.k is None else range_to_json(self.k),
            "vertices": None if self.graph is None else self.graph.order,
            "f_k": self.f_k,
            "dim_k": self.dim_k,
            "parameter": asked.name,
            "times": asked.times,
            "value_names": self.value_names,
            "hypothesis": self.hypothesis,
            "claims": list(map(_claim_keys, self.claims)),
            "finished": self.finished,
            "contradictions": self.contradictions,
            "shrunk": self.shrunk and self.shrunk.to_json(),
        }


def _claim_keys(claim: Claim) -> dict[str, Any]:
    words = {"status": claim.status.value, "statement": claim.statement, "detail": claim.detail}
    return {"name": claim.name, **words, "set": claim.vertices, "part": claim.part}


def is_complete(record: dict[str, Any]) -> bool:
    """Of a report as JSON, which is all that a journal keeps."""
    is_open = any(claim["status"] == "undecided" for claim in record["claims"])
    return all(record["finished"].values()) and not is_open
