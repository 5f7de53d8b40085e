"""Build an instance's graph, have the engines solve it bare, and only then compare the answers."""

from dataclasses import dataclass, replace
from typing import Any

from ...definition import Problem
from ...errors import InputError
from ...running.campaigns import shrink
from ...running.engines import Limits, find_engine, second_opinions, start_verifying
from ...running.workers import Failure, Pool, Task
from ...running.workers.user_code import UserFunction
from ..claims.cases.question import Filter
from .classes import is_kept, target_claim
from .gadget import Built, build
from .instance import Instance
from .lemmas import Proving
from .paper import paper_gadget
from .report import Claim, ClaimStatus, Report
from .sources import source_of
from .sources.source import Solved, Solving


@dataclass(frozen=True)
class Checker:
    """With no gadget, it is the paper's reduction that is checked."""

    gadget: UserFunction | None
    engines: tuple[str, ...]
    limits: Limits
    where: Filter | None = None

    def keeps(self, instance: Any) -> bool:
        return not self.where or is_kept(self.where, instance)

    def check(self, pool: Pool, instance: Any) -> Report:
        source = source_of(instance)
        solved = Solving(pool, source, instance, self.limits).result()
        built = self._build(pool, instance, solved)
        if isinstance(built, Report):
            return built
        graph, k = built.graph, built.k
        problems = {name: Problem(graph, k, asked) for name, asked in built.parameters.items()}
        shape = [target_claim(built.must_be, graph, k, self.limits)] if built.must_be else []
        others = second_opinions(problems["dim_k"], "sat")
        engines = self.engines or (["sat", others[0]] if others else ["brute"])
        wanted = problems if isinstance(instance, Instance) else built.claimed
        started = {n: start_verifying(pool, problems[n], self.limits, engines) for n in wanted}
        able = [name for name in engines if find_engine(name).takes_conditions] or ["sat"]
        # A group of many lemmas takes long enough with one engine.
        proving = [
            Proving(pool, graph, k, group, able[-1:] if len(group) > 1 else able, self.limits)
            for group in built.lemmas
        ]
        lemmas: list[Claim] = []
        for work in proving:
            lemmas += work.result(thins=all(c.status is not ClaimStatus.FAILS for c in lemmas))
        values = {name: work.verification() for name, work in started.items()}
        claims = built.claims(values, shape + lemmas)
        return Report(instance, solved, built.hypothesis, claims, graph, k, values, None, problems)

    def with_shrunk(self, pool: Pool, report: Report) -> Report:
        """Remove parts for as long as the same claim fails, and so the hypothesis is met."""
        name = report.failed[0].name

        def fails_alike(instance: Any) -> Report | None:
            try:
                if not self.keeps(instance):
                    return None
                found = self.check(pool, instance)
            except InputError:
                return None  # The gadget was never meant for this instance.
            return found if any(claim.name == name for claim in found.failed) else None

        return replace(report, shrunk=shrink(report, lambda r: r.instance.smaller(), fails_alike))

    def _build(self, pool: Pool, instance: Any, solved: Solved) -> Built | Report:
        """A report, if there is no graph."""
        source = source_of(instance)

        def unbuilt(status: ClaimStatus, hypothesis: bool | None, why: str) -> Report:
            claim = Claim("gadget", "the gadget's bounds", status, why)
            return Report(instance, solved, hypothesis, (claim,))

        if self.gadget is None:
            return paper_gadget(instance, solved.witness)
        if solved.value is None:
            return unbuilt(ClaimStatus.UNDECIDED, None, f"{source.answer} is not known")
        arguments = self.gadget, replace(instance, **{source.answer: solved.value}), self.limits
        outcome = pool.run(Task(build, arguments, self.limits.kill_after, self.gadget.role))
        if outcome.failure in (Failure.TIME, Failure.MEMORY):
            return unbuilt(ClaimStatus.UNDECIDED, None, f"building the graph: {outcome.message}")
        if outcome.failure:
            shown = ", ".join(source.describe(instance, None)[:2])
            raise InputError(f"on {shown}: {outcome.message}", source=self.gadget.name)
        return outcome.value or unbuilt(ClaimStatus.NOT_APPLICABLE, False, "")
