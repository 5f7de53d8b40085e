"""Build each instance's graph, have the engines solve it bare, and only then compare with M."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from ..definition import IndexedGraph, Range, Verification
from ..engines import VERIFY_SECONDS, Limits, Verifying
from ..errors import InputError
from ..processes import Failure, Pool, Task, look_ahead, stop_idle_workers
from ..processes.user_code import UserFunction
from .claims import meets_hypothesis, paper_claims
from .gadget import Built, build
from .instance import Instance
from .matching import FindingMatching
from .report import Claim, ClaimStatus, Report
from .tree import indexed_tree, paper_range

Gadget = str | Callable[[Instance], object]
Pending = Callable[[], Report]


def check_reduction(
    instance: Instance,
    *,
    gadget: Gadget | None = None,
    engines: Sequence[str] | None = None,
    time_limit: float | None = VERIFY_SECONDS,
) -> Report:
    """Test the paper's claims on one instance, or those of a `gadget` of your own."""
    [report] = sweep([instance], gadget=gadget, engines=engines, time_limit=time_limit)
    return report


def sweep(
    instances: Iterable[Instance],
    *,
    gadget: Gadget | None = None,
    engines: Sequence[str] | None = None,
    time_limit: float | None = VERIFY_SECONDS,
    jobs: int | None = None,
) -> Iterator[Report]:
    """A report on each instance, in order. A gadget's first counterexample is shrunk."""
    return reports(instances, gadget, engines, Limits(time_limit), jobs)


def reports(
    instances: Iterable[Instance],
    gadget: Gadget | None,
    engines: Sequence[str] | None,
    limits: Limits,
    jobs: int | None,
) -> Iterator[Report]:
    with limits.pool(jobs) as pool:
        checker = _Checker(pool, limits, engines)
        if gadget is None:
            yield from (p() for p in look_ahead(map(checker.start_paper, instances), pool.size))
            return
        function = UserFunction.of(gadget)
        try:
            function.require_loadable(pool)
            shrunk_one = False
            started = (checker.start_gadget(function, instance) for instance in instances)
            for pending in look_ahead(started, pool.size):
                report = pending()
                if report.failed and not shrunk_one:
                    report, shrunk_one = (
                        replace(report, shrunk=checker.shrink(function, report)),
                        True,
                    )
                yield report
        finally:
            stop_idle_workers(function.role)


class _Checker:
    def __init__(self, pool: Pool, limits: Limits, engines: Sequence[str] | None) -> None:
        self.pool, self.limits, self.engines = pool, limits, engines

    def start_paper(self, instance: Instance) -> Pending:
        tree, k = indexed_tree(instance), paper_range(instance)
        finding = FindingMatching(self.pool, instance, self.limits)
        solving = self._start_values(tree, k)

        def finish() -> Report:
            matching, values = finding.result(), solving()
            matched = matching.positions
            hypothesis = None if matched is None else meets_hypothesis(instance.r, len(matched))
            claims = paper_claims(instance, tree, matched, values)
            return Report(instance, matching, hypothesis, claims, tree, k, values)

        return finish

    def start_gadget(self, gadget: UserFunction, instance: Instance) -> Pending:
        matching = FindingMatching(self.pool, instance, self.limits).result()

        def unbuilt(status: ClaimStatus, hypothesis: bool | None, why: str) -> Pending:
            claim = Claim("gadget", "the gadget's bounds", status, why)
            return lambda: Report(instance, matching, hypothesis, (claim,))

        if matching.positions is None:
            return unbuilt(ClaimStatus.UNDECIDED, None, "M is not known")
        known = replace(instance, M=len(matching.positions))
        outcome = self.pool.run(Task(build, (gadget, known), self.limits.kill_after, gadget.role))
        if outcome.failure in (Failure.TIME, Failure.MEMORY):
            return unbuilt(ClaimStatus.UNDECIDED, None, f"building the graph: {outcome.message}")
        if outcome.failure:
            raise InputError(f"on {list(instance.triples)}: {outcome.message}", source=gadget.name)
        built: Built | None = outcome.value
        if built is None:
            return unbuilt(ClaimStatus.NOT_APPLICABLE, False, "")
        solving = self._start_values(built.graph, built.k)

        def finish() -> Report:
            values = solving()
            claims = built.claims(values)
            return Report(instance, matching, True, claims, built.graph, built.k, values)

        return finish

    def shrink(self, gadget: UserFunction, report: Report) -> Report:
        """Remove triples for as long as the same claim fails, and so the hypothesis is met."""
        name = report.failed[0].name
        while smaller := self._smaller_failure(gadget, report.instance, name):
            report = smaller
        return report

    def _smaller_failure(
        self, gadget: UserFunction, instance: Instance, name: str
    ) -> Report | None:
        for position in range(instance.r if instance.r > 1 else 0):
            try:
                report = self.start_gadget(gadget, instance.without(position))()
            except InputError:
                continue  # The gadget was never meant for this instance.
            if any(claim.name == name for claim in report.failed):
                return report
        return None

    def _start_values(self, graph: IndexedGraph, k: Range) -> Callable[[], dict[str, Verification]]:
        engines = self.engines or ["sat", "dp" if graph.is_forest else "ilp"]
        started = {
            name: Verifying(self.pool, graph, k, name == "f_k", self.limits, engines)
            for name in ("f_k", "dim_k")
        }
        return lambda: {name: work.result() for name, work in started.items()}
