"""Compare engines' results."""

from collections.abc import Sequence

from ...definition import Solution, Status, Verdict, Verification
from .catalogue import ENGINES


def judge(results: Sequence[Solution], claim: int | None = None) -> Verification:
    """Checked sets are facts and lower bounds are claims, so a bound above any set is false."""
    smallest = min(results, key=lambda result: result.size)
    highest = max(results, key=lambda result: result.lower_bound)
    lower, upper = highest.lower_bound, smallest.size
    optimal = [r for r in results if r.status is Status.OPTIMAL and r.size == upper]
    families = tuple(dict.fromkeys(ENGINES[result.engine].family for result in optimal))

    def conclude(verdict: Verdict, size: int | None, message: str) -> Verification:
        return Verification(verdict, size, tuple(results), families, message)

    for result in results:
        if result.faulty:
            return conclude(Verdict.DISAGREE, None, f"{result.engine} failed: {result.message}")
    if lower > upper:
        message = (
            f"{highest.engine} says that at least {lower} vertices are needed, "
            f"but {smallest.engine} has a valid set of {upper}"
        )
        return conclude(Verdict.DISAGREE, None, message)

    size = upper if optimal else None
    known = f"is {upper}" if optimal else f"lies between {lower} and {upper}"
    if claim is not None and not lower <= claim <= upper:
        proof = f", by {', '.join(result.engine for result in optimal)}" if optimal else ""
        message = f"the claim {claim} is false: the value {known}{proof}"
        return conclude(Verdict.DISAGREE, size, message)
    if not optimal:
        return conclude(Verdict.UNDECIDED, size, f"no engine finished; the value {known}")
    if len(optimal) == 1:
        return conclude(Verdict.UNDECIDED, size, f"only {optimal[0].engine} proved {upper}")
    message = (
        f"{len(optimal)} engines of {len(families)} families agree"
        if len(families) > 1
        else f"{' and '.join(result.engine for result in optimal)} agree, but share a model"
    )
    if claim is not None:
        message += f"; the claim {claim} holds"
    return conclude(Verdict.AGREE, size, message)
