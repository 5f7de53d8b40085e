"""Check a reduction on one instance, or on many as a campaign."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from random import Random
from typing import Any

from ...errors import InputError
from ...io.formats import ReadOptions
from ...running.campaigns import Setting, Work, open_campaign
from ...running.campaigns.work import in_time
from ...running.engines import VERIFY_SECONDS, Limits
from ...running.workers import stop_idle_workers
from ...running.workers.user_code import UserFunction, code_digest
from .checking import Checker
from .classes import source_filter
from .report import Report
from .sources import find_source, source_of

Gadget = str | Callable[[Any], object]
Record = dict[str, Any]

BATCH_INSTANCES = 16


def check_reduction(
    instance: Any,
    *,
    gadget: Gadget | None = None,
    engines: Sequence[str] | None = None,
    time_limit: float | None = VERIFY_SECONDS,
) -> Report:
    """Test the paper's claims on one instance, or those of a `gadget` of your own."""
    return check_one(checker_for(gadget, engines, Limits(time_limit)), instance, None)


def sweep(
    instances: Iterable[Any],
    *,
    gadget: Gadget | None = None,
    engines: Sequence[str] | None = None,
    time_limit: float | None = VERIFY_SECONDS,
    jobs: int | None = None,
    scheduler: str | None = None,
    where: str | Sequence[str] = (),
) -> Iterator[Report]:
    """A report on each instance, in order. A gadget's first counterexample is shrunk."""
    conditions = [where] if isinstance(where, str) else where
    checker = checker_for(gadget, engines, Limits(time_limit), conditions)
    return (r for _, r in check_many(checker, instances, Setting(jobs, scheduler)) if r)


def source_instances(
    source: str,
    path: str | os.PathLike[str] | None = None,
    *,
    all: int | None = None,
    random: int | None = None,
    side: int | None = None,
    max_size: int | None = None,
    seed: int = 0,
) -> Iterator[Any]:
    """The instances that `reduce --source` takes from a file, `--all N` or `--random COUNT`."""
    found = find_source(source)
    if [path, all, random].count(None) != 2:
        raise InputError("give one of a path, all and random")
    if path is not None:
        return map(_raising, found.read(os.fspath(path), ReadOptions()))
    if all is not None:
        return found.every(all, max_size)
    return islice(found.sample(side, max_size, Random(seed)), random)


def _raising(instance: Any) -> Any:
    if isinstance(instance, InputError):
        raise instance
    return instance


def checker_for(
    gadget: Gadget | None,
    engines: Sequence[str] | None,
    limits: Limits,
    where: Sequence[str] = (),
    notify: Callable[[str], None] = lambda _: None,
) -> Checker:
    function = None if gadget is None else UserFunction.of(gadget)
    kept = source_filter(where, limits, notify) if where else None
    return Checker(function, tuple(engines or ()), limits, kept)


def check_one(checker: Checker, instance: Any, jobs: int | None) -> Report:
    """Its engines run side by side."""
    try:
        with checker.limits.pool(jobs) as pool:
            if checker.gadget:
                checker.gadget.require_loadable(pool)
            report = checker.check(pool, instance)
            return checker.with_shrunk(pool, report) if checker.gadget and report.failed else report
    finally:
        if checker.gadget:
            stop_idle_workers(checker.gadget.role)


@dataclass(frozen=True)
class _Batch:
    records: list[Record]
    reports: list[Report] = field(default_factory=list)
    """A journal keeps the records alone."""

    @property
    def taken(self) -> int:
        return len(self.records)

    def to_json(self) -> Record:
        return {"records": self.records}


def check_many(
    checker: Checker, instances: Iterable[Any], setting: Setting, options: Record | None = None
) -> Iterator[tuple[Record, Report | None]]:
    """Each instance's record, and its report unless it comes from the journal.

    The first that is refuted always has its report. `options` go into the journal's heading.
    """
    gadget, has_failed = checker.gadget, False

    def is_outdated(batch: _Batch, _: list[Any]) -> bool:
        return not has_failed and any(map(is_refuted, batch.records))

    work = Work(
        partial(_check_batch, checker),
        lambda record: _Batch(list(record["records"])),
        lambda instance: [source_of(instance).name, instance.to_text()],
        lambda _: 1 / BATCH_INSTANCES,
        is_outdated=is_outdated,
    )
    identity = {
        "reduction": gadget.name if gadget else "paper",
        "code": code_digest(gadget.files() if gadget else []),
        "engines": checker.engines,
        "time_limit": checker.limits.seconds,
    } | (options or {})
    identity |= {"where": [x.text for x in checker.where.where]} if checker.where else {}
    with setting.executor() as executor:
        if gadget:
            executor.start(_require_loadable, checker)()
        with open_campaign(executor, setting, identity) as campaign:
            for batch in campaign.scores(work, filter(checker.keeps, instances)):
                for at, record in enumerate(batch.records):
                    report = batch.reports[at] if batch.reports else None
                    if report and report.failed and gadget and not has_failed:
                        report = executor.start(_shrunk, checker, report)()
                        record = report.to_json()
                    has_failed |= bool(report and report.failed)
                    yield record, report


def is_refuted(record: Record) -> bool:
    return bool(record["contradictions"]) or any(c["status"] == "fails" for c in record["claims"])


def _require_loadable(checker: Checker) -> None:
    assert checker.gadget
    with checker.limits.pool(1) as pool:
        checker.gadget.require_loadable(pool)


def _check_batch(checker: Checker, instances: list[Any]) -> _Batch:
    reports: list[Report] = []
    with checker.limits.pool(1) as pool:
        for instance in in_time(instances):
            try:
                reports.append(checker.check(pool, instance))
            except InputError:
                # The reports so far are handed in. This instance then leads a batch, and raises.
                if not reports:
                    raise
                break
    return _Batch([report.to_json() for report in reports], reports)


def _shrunk(checker: Checker, report: Report) -> Report:
    with checker.limits.pool(1) as pool:
        return checker.with_shrunk(pool, report)
