"""Build an instance's graph, have the engines solve it bare, and only then compare the answers."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from ...definition import IndexedGraph, Range, Verification
from ...errors import InputError
from ...running.campaigns import shrink
from ...running.engines import Limits, Verifying, find_engine
from ...running.workers import Failure, Pool, Task
from ...running.workers.user_code import UserFunction
from .claims import meets_hypothesis, paper_claims, paper_lemmas
from .gadget import Built, build
from .instance import Instance
from .lemmas import Lemma, Proving
from .report import Claim, ClaimStatus, Report
from .sources import source_of
from .sources.source import Solving
from .tree import indexed_tree, paper_range

# Up to here the second engine on a graph with cycles can be one that shares no model with `sat`.
PLAIN_VERTICES = 150
VALUES = "f_k", "dim_k"


@dataclass(frozen=True)
class Checker:
    """With no gadget, it is the paper's reduction that is checked."""

    gadget: UserFunction | None
    engines: tuple[str, ...]
    limits: Limits

    def check(self, pool: Pool, instance: Any) -> Report:
        if self.gadget:
            return self._check_gadget(pool, self.gadget, instance)
        if not isinstance(instance, Instance):
            raise InputError("only 3-dimensional matching has a built-in reduction; give a gadget")
        return self._check_paper(pool, instance)

    def with_shrunk(self, pool: Pool, report: Report) -> Report:
        """Remove parts for as long as the same claim fails, and so the hypothesis is met."""
        name = report.failed[0].name

        def fails_alike(instance: Any) -> Report | None:
            try:
                found = self.check(pool, instance)
            except InputError:
                return None  # The gadget was never meant for this instance.
            return found if any(claim.name == name for claim in found.failed) else None

        return replace(report, shrunk=shrink(report, lambda r: r.instance.smaller(), fails_alike))

    def _check_paper(self, pool: Pool, instance: Instance) -> Report:
        tree, k = indexed_tree(instance), paper_range(instance)
        solving = Solving(pool, source_of(instance), instance, self.limits)
        started = self._start_values(pool, tree, k, VALUES, self._engines(instance, tree))
        solved = solving.result()
        hypothesis = None if solved.value is None else meets_hypothesis(instance.r, solved.value)
        # There is a lemma for each pair of triples, so they get one engine.
        lemmas = paper_lemmas(instance, tree) if hypothesis else []
        proved = self._prove(
            pool, tree, k, [lemmas] if lemmas else [], self._engines(instance, tree)[-1:]
        )
        values = started()
        claims = paper_claims(instance, tree, solved.witness, values, proved)
        return Report(instance, solved, hypothesis, claims, tree, k, values)

    def _check_gadget(self, pool: Pool, gadget: UserFunction, instance: Any) -> Report:
        source = source_of(instance)
        solved = Solving(pool, source, instance, self.limits).result()

        def unbuilt(status: ClaimStatus, hypothesis: bool | None, why: str) -> Report:
            claim = Claim("gadget", "the gadget's bounds", status, why)
            return Report(instance, solved, hypothesis, (claim,))

        if solved.value is None:
            return unbuilt(ClaimStatus.UNDECIDED, None, f"{source.answer} is not known")
        known = replace(instance, **{source.answer: solved.value})
        outcome = pool.run(Task(build, (gadget, known), self.limits.kill_after, gadget.role))
        if outcome.failure in (Failure.TIME, Failure.MEMORY):
            return unbuilt(ClaimStatus.UNDECIDED, None, f"building the graph: {outcome.message}")
        if outcome.failure:
            shown = ", ".join(source.describe(instance, None)[:2])
            raise InputError(f"on {shown}: {outcome.message}", source=gadget.name)
        built: Built | None = outcome.value
        if built is None:
            return unbuilt(ClaimStatus.NOT_APPLICABLE, False, "")
        graph, engines = built.graph, self._engines(instance, built.graph)
        wanted = VALUES if isinstance(instance, Instance) else built.claimed
        started = self._start_values(pool, graph, built.k, wanted, engines)
        proved = self._prove(pool, graph, built.k, [[lemma] for lemma in built.lemmas], engines)
        values = started()
        return Report(
            instance, solved, True, (*built.claims(values), *proved), graph, built.k, values
        )

    def _engines(self, instance: Any, graph: IndexedGraph) -> Sequence[str]:
        is_plain = graph.order <= PLAIN_VERTICES and not isinstance(instance, Instance)
        return self.engines or [
            "sat",
            "dp" if graph.is_forest else "sat-plain" if is_plain else "ilp",
        ]

    def _start_values(
        self,
        pool: Pool,
        graph: IndexedGraph,
        k: Range,
        names: Iterable[str],
        engines: Sequence[str],
    ) -> Callable[[], dict[str, Verification]]:
        started = {n: Verifying(pool, graph, k, n == "f_k", self.limits, engines) for n in names}
        return lambda: {name: work.result() for name, work in started.items()}

    def _prove(
        self,
        pool: Pool,
        graph: IndexedGraph,
        k: Range,
        groups: Sequence[Sequence[Lemma]],
        engines: Sequence[str],
    ) -> list[Claim]:
        able = [name for name in engines if find_engine(name).takes_conditions] or ["sat"]
        started = [Proving(pool, graph, k, group, able, self.limits) for group in groups]
        claims: list[Claim] = []
        for work in started:
            claims += work.result(thins=all(c.status is not ClaimStatus.FAILS for c in claims))
        return claims
