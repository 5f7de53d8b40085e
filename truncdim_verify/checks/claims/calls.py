"""The Python calls behind `truncdim claim` and `truncdim generate`."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from ...definition.defining import Definition
from ...errors import InputError, UndecidedError
from ...graphs.building import Graph
from ...io.formats.files import FilePath, make_directory
from ...running.campaigns import Executor, Setting
from ...running.engines import VERIFY_SECONDS, Limits
from .cases.asking import Claim, Interrupted
from .cases.listing import case_text, open_class, open_range, parse_class
from .finite.checking import check_claim
from .language.defined import Defined
from .language.vocabulary import describe
from .reporting.report import ClaimReport, Record
from .reporting.saving import save_counterexample, save_theorems

if TYPE_CHECKING:
    import networkx as nx

Loops = str | Sequence[str] | Mapping[str, str | int | float | Iterable[int | float]]


PROVERS = {open_range: "all_n.ranges:OpenRange", open_class: "classes.deciding:OpenClass"}
"""For each test of a `--for` with no end, the prover whose own it is. It is loaded late."""


def claim(
    statement: str,
    over: Loops = (),
    *,
    where: str | Sequence[str] = (),
    graphs: Iterable[nx.Graph[Any]] | None = None,
    define: FilePath | Sequence[FilePath] | Mapping[str, Definition] = (),
    engine: str = "auto",
    time_limit: float | None = VERIFY_SECONDS,
    memory_limit: int | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    out: FilePath | None = None,
    extremal: int | None = None,
) -> ClaimReport:
    """Check a statement in every case, or tabulate a number. `over` is `--for`; `graphs` are `G`.

    >>> claim("f(cycle(n), 1) == ceil(2 * n / 5)", {"n": range(4, 13)}).verdict
    'holds'
    """
    given = None if graphs is None else map(Graph.from_networkx, graphs)
    limits = Limits(time_limit, memory_limit)
    defines: Any = list(define.items()) if isinstance(define, Mapping) else _texts(define)
    asked = Claim(statement, _loops(over), _texts(where), given, defines, limits, engine)
    asked = replace(asked, extremal=extremal)
    setting = Setting(jobs, scheduler, make_directory(out) / "journal.jsonl" if out else None)
    rows: list[Record] = []
    with setting.executor() as executor:
        return replace(check_and_save(asked, executor, setting, rows.append), rows=rows)


def generate(
    expression: str,
    over: Loops = (),
    *,
    where: str | Sequence[str] = (),
    define: FilePath | Sequence[FilePath] = (),
) -> Iterator[nx.Graph[int]]:
    """A family's graph for each case, or each graph of a class, on 0..n-1.

    >>> [len(graph) for graph in generate("hypercube(d)", "d=1..3")]
    [2, 4, 8]
    """
    graphs = generated(expression, _loops(over), _texts(where), _texts(define))
    return (graph.to_networkx() for graph in graphs)


def check_and_save(
    asked: Claim,
    executor: Executor,
    setting: Setting,
    on_row: Callable[[Record], None] = lambda _: None,
    show: Callable[[str], None] = lambda _: None,
) -> ClaimReport:
    """Theorems and the smallest counterexample are saved beside the journal, if there is one."""
    directory = setting.journal and setting.journal.parent
    provers = [name for owns, name in PROVERS.items() if any(map(owns, asked.loops))]
    if asked.extremal is not None and not any(map(open_class, asked.loops)):
        raise InputError("--extremal is for a class with no largest order, such as T=trees(3..)")
    if provers:
        from .proving import prove

        prover = resolve_name(f"{__package__}.{provers[0]}")
        report, certificate = prove(prover, asked, executor, setting.notify, show)
        if directory and certificate:
            report = replace(report, **save_theorems(directory, certificate, report.theorems))
        if report.save_failure:
            setting.notify(f"not everything is saved: {report.save_failure}")
        if report.interrupted:
            raise Interrupted(report)
    else:
        report = check_claim(asked, executor, setting, on_row, lambda score: show(score.summary()))
    if not (directory and report.counterexamples):
        return report
    try:
        own = [parameter for _, parameter in Defined.load(asked.defines, asked.limits).parameters]
        saved = save_counterexample(directory, report, own, asked.limits, setting.notify)
    except KeyboardInterrupt:
        raise Interrupted(report) from None
    return replace(report, saved=[*report.saved, *saved])


def generated(
    expression: str,
    loops: Sequence[str],
    where: Sequence[str],
    defines: Sequence[str],
    notify: Callable[[str], None] = lambda _: None,
) -> Iterator[Graph]:
    """A class stands for `G`, with `G` running through it."""
    if parse_class(expression, "the class") is not None:
        expression, loops = "G", [*loops, f"G={expression}"]
    question, cases = Claim(expression, loops, where, None, defines).prepared(notify)
    wanted, statement = replace(question.filter, times_calls=False), question.statement
    with wanted.pool() as pool, ExitStack() as ending:
        ending.callback(wanted.defined.release)
        for case in cases:
            with wanted.evaluation(pool, case) as evaluation:
                admitted = wanted.admits(evaluation)
                value = admitted is True and evaluation.settle(statement)
            if admitted is False:
                continue
            if admitted is not True or value is None:
                at = case_text(dict(zip(cases.names, case, strict=True)))
                cause = evaluation.reason or "a value was not found in time"
                raise UndecidedError(f"{cause} at {at}")
            if not isinstance(value, Graph):
                raise statement.error(f"expected a graph, not {describe(value)}", statement.tree)
            yield replace(value, names=range(value.order))


def _texts(given: FilePath | Sequence[FilePath]) -> list[str]:
    return [os.fspath(x) for x in ([given] if isinstance(given, str | os.PathLike) else given)]


def _loops(over: Loops) -> list[str]:
    def text(values: Any) -> str:
        if isinstance(values, range) and values.step > 0:
            return f"{values.start}..{values.stop - 1}" + f" by {values.step}" * (values.step > 1)
        is_many = isinstance(values, Iterable) and not isinstance(values, str)
        return f"[{', '.join(map(str, values))}]" if is_many else str(values)

    if isinstance(over, Mapping):
        return [f"{name}={text(values)}" for name, values in over.items()]
    return _texts(over)
