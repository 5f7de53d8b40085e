"""Run engines side by side on one problem. Nothing passes between them."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace

from ...definition import (
    NO_CONDITIONS,
    Conditions,
    IndexedGraph,
    Range,
    Solution,
    Verdict,
    Verification,
    infeasibility,
)
from ...errors import InputError
from ..workers import Pool
from .catalogue import (
    BRANCH,
    CERTIFICATE,
    ENGINES,
    SEARCH_CERTIFICATE,
    Engine,
    default_engines,
    find_engine,
)
from .runner import TICK_SECONDS, Limits, Run, start_engine
from .verdict import judge

VERIFY_SECONDS = 60
# Once two families agree, each other engine has this long, from then or from its own start.
AGREED_GRACE_SECONDS = 5
# How long `branch` or a certificate waits for a core, and one family for a second.
PATIENCE_SECONDS = 1


class Verifying:
    """Several engines at work on one problem. If it `is_brief`, slow ones only get a grace."""

    def __init__(
        self,
        pool: Pool,
        graph: IndexedGraph,
        k: Range,
        dominating: bool,
        limits: Limits,
        engines: Sequence[str] | None = None,
        is_brief: bool = False,
        conditions: Conditions = NO_CONDITIONS,
    ) -> None:
        problem = conditions.problem(graph, k, dominating)
        listed = default_engines(graph, problem, k) if engines is None else engines
        names = list(dict.fromkeys(listed))
        if not names:
            raise InputError("name at least one engine")
        for name in names:
            find_engine(name).require_suitable(graph, problem)
        self._pool, self._graph, self._problem = pool, graph, problem
        self._limits = replace(limits, cores=max(1, limits.cores - len(names) + 1))
        self._is_default, self._is_brief = engines is None, is_brief
        self._runs: dict[str, Run] = {}
        self._results: dict[str, Solution] = {}
        self._proved_at = self._agreed_at = math.inf
        self._infeasible = infeasibility(graph, problem)
        for name in () if self._infeasible else names:
            self._start(ENGINES[name])

    @property
    def has_started(self) -> bool:
        return not self._runs or any(run.has_started for run in self._runs.values())

    def result(self, claim: int | None = None) -> Verification:
        if self._infeasible:
            return Verification(Verdict.INFEASIBLE, None, (), (), str(self._infeasible.message))
        while len(self._results) < len(self._runs):
            awaited = [run.job for name, run in self._runs.items() if name not in self._results]
            self._pool.wait_any(awaited, TICK_SECONDS)
            self._collect()
            if self._is_default and not self._pool.stopped:
                self._seek_second_witness()
                self._skip_queue()
            if self._is_brief:
                self._end_grace()
        return judge([self._results[name] for name in self._runs], claim)

    def _start(self, engine: Engine) -> None:
        run = start_engine(self._pool, engine, self._graph, self._problem, self._limits)
        self._runs[engine.name] = run

    def _collect(self) -> None:
        for name, run in self._runs.items():
            if run.job.done and name not in self._results:
                self._results[name] = run.result()
                so_far, now = judge(list(self._results.values())), time.monotonic()
                if so_far.size is not None:
                    self._proved_at = min(self._proved_at, now)
                if so_far.verdict is Verdict.AGREE and len(so_far.families) > 1:
                    self._agreed_at = min(self._agreed_at, now)

    def _seek_second_witness(self) -> None:
        """One family could be misled by a fault of its own. Its checked certificate cannot."""
        if CERTIFICATE in self._runs or not self._proved_at < self._agreed_at == math.inf:
            return
        awaited = {ENGINES[name].family for name in self._runs if name not in self._results}
        if awaited and time.monotonic() < self._proved_at + PATIENCE_SECONDS:
            return
        so_far = judge(list(self._results.values()))
        if so_far.size is None:
            return
        if so_far.families == ("branch",):
            self._start(SEARCH_CERTIFICATE)
        elif so_far.families == ("tuned",) and awaited <= {"tuned", "branch"}:
            self._start(ENGINES[CERTIFICATE])

    def _skip_queue(self) -> None:
        """The engines that hold the cores may be the ones with no chance."""
        begun = min(run.job.started for run in self._runs.values())
        if time.monotonic() < begun + PATIENCE_SECONDS:
            return
        for name in self._runs.keys() & {BRANCH, CERTIFICATE}:
            self._pool.hurry(self._runs[name].job)

    def _end_grace(self) -> None:
        for run in self._runs.values():
            if min(time.monotonic() - self._agreed_at, run.job.seconds) > AGREED_GRACE_SECONDS:
                run.pool.cancel(run.job, "stopped, since two families agree")
