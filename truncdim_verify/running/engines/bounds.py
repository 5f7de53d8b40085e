"""Where the results of several engines on one problem meet."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...definition import Solution, Status, Verdict, Verification
from .catalogue import ENGINES


@dataclass(frozen=True)
class Bounds:
    """Checked sets are facts and lower bounds are claims, so a bound above any set is false."""

    results: Sequence[Solution]

    @property
    def smallest(self) -> Solution:
        return min(self.results, key=lambda result: result.size)

    @property
    def highest(self) -> Solution:
        return max(self.results, key=lambda result: (result.lower_bound, -result.size))

    @property
    def fault(self) -> str | None:
        """What an engine was caught in."""
        for result in self.results:
            if result.faulty:
                return f"{result.engine} failed: {result.message}"
        highest, smallest = self.highest, self.smallest
        if highest.lower_bound <= smallest.size:
            return None
        return (
            f"{highest.engine} says that at least {highest.lower_bound} vertices are needed, "
            f"but {smallest.engine} has a valid set of {smallest.size}"
        )

    def pooled(self, trivial_bound: int) -> Solution:
        """The best set and the best bound, in the name of the engine that has the bound."""
        if len(self.results) == 1:
            return self.results[0]
        if self.smallest.size == math.inf:
            return self.highest
        best = replace(
            Solution(**vars(self.highest)),
            vertices=self.smallest.vertices,
            seconds=max(result.seconds for result in self.results),
            message=self.fault or self.results[0].message,
            faulty=False,
            stats={name: x for r in reversed(self.results) for name, x in r.stats.items()},
        )
        if best.lower_bound > best.size:
            return replace(best, lower_bound=trivial_bound, faulty=True)
        return replace(best, message=None) if best.lower_bound == best.size else best

    def compared(self, claim: int | None = None) -> Verification:
        """Only an engine that proved the optimum by itself is a witness."""
        lower, upper = self.highest.lower_bound, self.smallest.size
        optimal = [r.engine for r in self.results if r.status is Status.OPTIMAL and r.size == upper]
        families = tuple(dict.fromkeys(ENGINES[name].family for name in optimal))
        size = upper if optimal and not self.fault else None
        known = f"is {upper}" if optimal else f"lies between {lower} and {upper}"

        def conclude(verdict: Verdict, message: str) -> Verification:
            return Verification(verdict, size, tuple(self.results), families, message)

        if self.fault:
            return conclude(Verdict.DISAGREE, self.fault)
        if claim is not None and not lower <= claim <= upper:
            proof = f", by {', '.join(optimal)}" if optimal else ""
            return conclude(
                Verdict.DISAGREE, f"the claim {claim} is false: the value {known}{proof}"
            )
        if not optimal:
            return conclude(Verdict.UNDECIDED, f"no engine finished; the value {known}")
        if len(optimal) == 1:
            return conclude(Verdict.UNDECIDED, f"only {optimal[0]} proved {upper}")
        message = (
            f"{len(optimal)} engines of {len(families)} families agree"
            if len(families) > 1
            else f"{' and '.join(optimal)} agree, but share a model"
        )
        return conclude(Verdict.AGREE, message + f"; the claim {claim} holds" * (claim is not None))
