"""The sum of a sweep."""

from collections import Counter
from dataclasses import dataclass, field

from .report import ClaimStatus, Report

Offsets = tuple[int | None, int | None, int | None]
"""r − M, then f_k − (2r − M) and dim_k − (2r − M). None is not known."""


@dataclass
class Tally:
    instances: int = 0
    within_hypothesis: int = 0
    offsets: Counter[Offsets] = field(default_factory=Counter)
    claims: dict[str, Counter[ClaimStatus]] = field(default_factory=dict)
    finished: Counter[str] = field(default_factory=Counter)
    """For each engine, on how many instances it proved both values."""

    def add(self, report: Report) -> None:
        self.instances += 1
        self.within_hypothesis += bool(report.hypothesis)
        for claim in report.claims:
            self.claims.setdefault(claim.name, Counter())[claim.status] += 1
        if report.graph is None or report.M is None:
            return
        finished = report.finished
        self.finished.update(engine for engine in finished["f_k"] if engine in finished["dim_k"])
        r = report.instance.r
        f_k, dim_k = (
            None if value is None else value - (2 * r - report.M)
            for value in (report.f_k, report.dim_k)
        )
        self.offsets[r - report.M, f_k, dim_k] += 1
