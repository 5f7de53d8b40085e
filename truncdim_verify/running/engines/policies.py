"""Which engines start, join and leave: in `solve`, in `verify`, and for a certificate."""

import math
import time
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from ...definition import Form, Problem, Status, Verdict
from ...errors import InputError
from ..workers import Pool
from . import catalogue, tuning
from .catalogue import ENGINES, Engine, Opening, find_engine
from .runner import Limits
from .scheduler import Bounds, Rule, Schedule


def start_solving(
    pool: Pool, problem: Problem, limits: Limits, names: Sequence[str] = ("auto",)
) -> Schedule:
    """The best set and the best bound count, whoever has them. Named engines run alone."""
    if list(names) != ["auto"]:
        engines = [_opened(find_engine(name), "set", problem, limits) for name in names]
        return Schedule(pool, problem, limits, engines, shares=True)
    if problem.parameter.kind.form is Form.TEST:
        return Schedule(pool, problem, limits, [ENGINES["brute"]], shares=True)
    is_long = problem.has_conditions and problem.k > tuning.CONDITIONED_DP_RANGE
    leader = ENGINES["dp" if ENGINES["dp"].supports(problem) and not is_long else "sat"]
    if leader.name == "sat" and problem.order >= tuning.AUTOMATON_VERTICES:
        leader = ENGINES["automaton"] if ENGINES["automaton"].suits(problem) else leader
    rules: list[Rule] = [_Latecomer(ENGINES["branch"]), _Latecomer(ENGINES["strip"])]
    if leader.name == "automaton" and problem.range * problem.parameter.times > 2:
        # A user's table may make far more states than any of ours.
        rules.append(_Latecomer(ENGINES["sat"]))
    if problem.parameter.times > 1:
        # It asks for a row several times over at no cost.
        rules.append(_Latecomer(ENGINES["ilp-plain"]))
    opening: Opening = "set and bound"
    if leader.name == "sat" and limits.cores > 1:
        size = problem.order + problem.graph.edge_count
        if size >= tuning.OPENING_APART_SIZE and problem.parameter.is_classical:
            opening = "nothing"
            rules.append(partial(_take_spare_core, catalogue.OPENING_ALONE, 0))
        due = tuning.SETS_AFTER_SECONDS + tuning.SETS_AFTER_SECONDS_EACH * size
        rules.append(partial(_take_spare_core, catalogue.SAT_FOR_SETS, due))
    return Schedule(pool, problem, limits, [_opened(leader, opening, problem, limits)], True, rules)


def start_certifying(pool: Pool, problem: Problem, limits: Limits) -> Schedule:
    """Counting cores has a head start. Then a search joins in, if it has a chance."""
    cores = replace(ENGINES["certificate"], keeps_proof=True)
    search = replace(catalogue.SEARCH_CERTIFICATE, keeps_proof=True)
    return Schedule(pool, problem, limits, [cores], True, [_Latecomer(search, ENGINES["branch"])])


def start_verifying(
    pool: Pool,
    problem: Problem,
    limits: Limits,
    names: Sequence[str] | None = None,
    is_brief: bool = False,
) -> Schedule:
    """Agreement means something because nothing is pooled. If it `is_brief`, none waits long."""
    wanted = default_engines(problem) if names is None else names
    engines = list(map(find_engine, dict.fromkeys(wanted)))
    if not engines:
        raise InputError("name at least one engine")
    limits = replace(limits, cores=max(1, limits.cores - len(engines) + 1))
    rules = [_Witnesses(is_brief)] if names is None else []
    return Schedule(pool, problem, limits, engines, False, rules)


def default_engines(problem: Problem) -> list[str]:
    """The engines that `verify` starts with. A certificate follows only if it is needed."""
    suited = [e.name for e in ENGINES.values() if e.family != "certificate" and e.suits(problem)]
    return suited or ["brute"]


def _opened(engine: Engine, opening: Opening, problem: Problem, limits: Limits) -> Engine:
    if problem.order <= tuning.OPENED_VERTICES or not problem.parameter.is_classical:
        return engine
    is_linear = engine.name == "dp" and problem.k <= tuning.LINEAR_DP_RANGE
    return engine if is_linear and limits.seconds is None else replace(engine, opening=opening)


class _Latecomer:
    """Joins after the leader's head start if it suits, or if the engine that it is `like` does."""

    def __init__(self, engine: Engine, like: Engine | None = None) -> None:
        self._engine, self._like, self._was_asked = engine, like or engine, False

    def __call__(self, race: Schedule) -> None:
        leader, own = race.runs[0].job, race.run_of(self._engine)
        head_start = min(tuning.HEAD_START_SECONDS, (race.limits.seconds or math.inf) / 4)
        if not self._was_asked and (leader.done or leader.seconds > head_start):
            self._was_asked = True
            if not self._is_hopeless(race) and self._like.suits(race.problem):
                race.join(self._engine, race.limits.cores - (not leader.done))
        elif own and self._is_hopeless(race):
            race.pool.cancel(own.job, "too many sensors")

    def _is_hopeless(self, race: Schedule) -> bool:
        others = [run for run in race.runs if run.engine != self._engine]
        if self._like.family != "branch" or all(run.job.done for run in others):
            return False
        return race.hint(others)[0] - len(race.problem.required) > tuning.BRANCH_MOST_SENSORS


def _take_spare_core(engine: Engine, due: float, race: Schedule) -> None:
    leader = race.runs[0].job
    is_spare = not leader.done and len(race.running) < race.limits.cores
    if is_spare and leader.seconds >= due and not race.run_of(engine):
        race.join(engine)


class _Witnesses:
    """Sees to it that two families finish if they can, and that no time is wasted after that."""

    def __init__(self, is_brief: bool) -> None:
        self._is_brief, self._finished = is_brief, 0
        self._families: tuple[str, ...] = ()
        self._proved_at = self._agreed_at = math.inf

    def __call__(self, schedule: Schedule) -> None:
        now, done = time.monotonic(), [run for run in schedule.runs if run.job.done]
        if len(done) > self._finished:
            self._finished, results = len(done), [run.so_far() for run in done]
            if any(result.status is Status.INFEASIBLE for result in results):
                schedule.cancel("no set is valid")
                return
            so_far = Bounds(results).compared()
            self._families = () if so_far.size is None else so_far.families
            if self._families:
                self._proved_at = min(self._proved_at, now)
            if so_far.verdict is Verdict.AGREE and len(self._families) > 1:
                self._agreed_at = min(self._agreed_at, now)
        self._seek_certificate(schedule, now)
        is_impatient = now > min(r.job.started for r in schedule.runs) + tuning.PATIENCE_SECONDS
        for run in schedule.running:
            # The engines that hold the cores may be the ones with no chance.
            if is_impatient and run.engine.family in ("branch", "strip"):
                schedule.pool.hurry(run.job)
            overtime = min(now - self._agreed_at, run.job.seconds) - tuning.AGREED_GRACE_SECONDS
            if self._is_brief and overtime > 0:
                schedule.pool.cancel(run.job, "stopped, since two families agree")

    def _seek_certificate(self, schedule: Schedule, now: float) -> None:
        """One family could be misled by a fault of its own. Its checked certificate cannot."""
        awaited = {run.engine.family for run in schedule.running}
        if schedule.runs[-1].engine.family == "certificate":
            return
        if awaited and now < self._proved_at + tuning.PATIENCE_SECONDS:
            return
        if self._families == ("branch",):
            schedule.join(catalogue.SEARCH_CERTIFICATE, schedule.limits.cores)
        elif self._families == ("tuned",) and awaited <= {"tuned", "branch"}:
            schedule.join(ENGINES["certificate"])
