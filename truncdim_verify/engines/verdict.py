"""Compare engines."""

from collections.abc import Sequence
from functools import partial

from ..definition import IndexedGraph, Problem, Range, Solution, Status, Verdict, Verification
from ..errors import InputError
from ..processes import Pool
from .catalogue import CERTIFICATE, ENGINES, default_engines, find_engine
from .runner import Limits, start_engine

VERIFY_SECONDS = 60


class Verifying:
    """Several engines at work on one problem."""

    def __init__(
        self,
        pool: Pool,
        graph: IndexedGraph,
        k: Range,
        dominating: bool,
        limits: Limits,
        engines: Sequence[str] | None = None,
    ) -> None:
        problem = Problem.of(graph.adjacency, k, dominating)
        names = list(dict.fromkeys(default_engines(graph, k) if engines is None else engines))
        if not names:
            raise InputError("name at least one engine")
        for name in names:
            find_engine(name).require_suitable(graph)
        self._start = partial(start_engine, pool, graph=graph, problem=problem, limits=limits)
        self._runs = [self._start(ENGINES[name]) for name in names]
        self._may_certify = engines is None

    @property
    def has_started(self) -> bool:
        return any(run.has_started for run in self._runs)

    def result(self, claim: int | None = None) -> Verification:
        results = [run.result() for run in self._runs]
        so_far = judge(results)
        # The tuned oracles alone could share a fault in their model; a certificate cannot.
        if self._may_certify and so_far.size is not None and so_far.families == ("tuned",):
            self._may_certify = False
            self._runs.append(self._start(ENGINES[CERTIFICATE]))
            results.append(self._runs[-1].result())
        return judge(results, claim)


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
        return conclude(Verdict.DISAGREE, size, f"the claim {claim} is false: the value {known}")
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
