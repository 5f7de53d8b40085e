"""For your own tests. `corpus_cases` needs pytest and `trees` Hypothesis: the extra `[testing]`."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from .checks.audit.campaign import run_campaign
from .checks.audit.case import Case
from .checks.audit.corpus import CorpusCase, load_corpus
from .checks.audit.findings import declined_text, finding_lines
from .checks.audit.plan import Plan
from .checks.audit.shapes import Shape, shape_of
from .checks.audit.subjects import Decline, EngineSubject, FunctionSubject, RulesSubject, Subject
from .checks.audit.trial import Rules
from .checks.claims.calls import Loops, claim
from .checks.claims.cases.listing import required_class
from .checks.claims.reporting.report import require_truth_value
from .checks.claims.reporting.text import report_lines
from .definition import IndexedGraph, Range, check_range
from .errors import InputError, UndecidedError
from .running.campaigns import Setting
from .running.engines import find_engine
from .running.workers.user_code import UserFunction
from .running.workers.user_parameters import Given, parameter_of

if TYPE_CHECKING:
    import networkx as nx
    from hypothesis.strategies import SearchStrategy

__all__ = [
    "CorpusCase",
    "Decline",
    "assert_claim",
    "assert_matches_oracle",
    "corpus_cases",
    "load_corpus",
    "trees",
]


def assert_matches_oracle(
    solver: Callable[..., object] | None = None,
    k: Range | Iterable[Range] | None = None,
    *,
    dominating: bool = False,
    parameter: Given = "resolving",
    times: int = 1,
    trees: int | None = None,
    random: int | None = None,
    cases: Iterable[nx.Graph[Any] | CorpusCase] | None = None,
    graphs: bool = False,
    graph_class: str | None = None,
    where: str | Sequence[str] = (),
    min_vertices: int = 0,
    max_vertices: int | None = None,
    tolerance: int = 0,
    oracle: str | None = None,
    time_limit: float | None = None,
    seed: int = 0,
    jobs: int | None = None,
    ratio: Fraction | float | str = 1,
    one_root: bool = False,
    cover: str = "sample",
    corpus: bool | str | os.PathLike[str] | None = None,
    rules: type | str | None = None,
    engine: str | None = None,
    prove: bool = False,
) -> None:
    """Audit `solver(graph, k)`, which returns a size or a set, and fail with a shrunk case.

    The arguments are those of `truncdim audit`; `cases` are graphs or a corpus of your own. The
    solver runs in other processes, so what it changes is not seen here. In its place may stand
    `rules` or an `engine`. Rules, or an engine with `prove`, pass only if they are proved right.
    """
    __tracebackhide__ = True
    listed = k if isinstance(k, Iterable) and not isinstance(k, str) else [k]
    ranges = None if k is None else tuple(map(check_range, listed))
    if ranges == ():
        raise InputError("k is empty")
    if cover not in ("sample", "full"):
        raise InputError(f"cover is 'sample' or 'full', not {cover!r}")
    given, entries = _own_cases(cases)
    if not isinstance(corpus, bool | None):
        corpus, entries = None, [*load_corpus(corpus), *(entries or ())]
    judging = Rules.of(_subject(solver, rules, engine), oracle, time_limit, tolerance, ratio, prove)
    plan = Plan(
        ranges,
        parameter_of(parameter, dominating, times, judging.time_limit),
        trees,
        random,
        given,
        graphs,
        corpus,
        min_vertices=min_vertices,
        max_vertices=max_vertices,
        seed=seed,
        classes=required_class(graph_class, "graph_class"),
        entries=entries,
        one_root=one_root,
        covers_all=cover == "full",
    )
    conditions = [where] if isinstance(where, str) else where
    audit = run_campaign(judging, plan, Setting(jobs), where=conditions, first=True)
    is_empty = audit.score.declined == audit.score.cases and not audit.proofs
    lines = [f"the solver {declined_text(audit.score)}"] if is_empty else []
    for finding in audit.findings:
        lines += [*finding_lines(finding, 0), f"  edges: {list(finding.shrunk.case.edges)}"]
    lines += (f"no proof for k = {x.k}: {x.reason}" for x in audit.proofs if x.reason)
    if lines:
        raise (AssertionError if audit.score.blames_subject else UndecidedError)("\n".join(lines))


def _own_cases(
    cases: Iterable[Any] | None,
) -> tuple[Iterable[tuple[int, Shape]] | None, list[CorpusCase] | None]:
    """Graphs, which may be a stream, or else a corpus."""
    if cases is None:
        return None, None
    rest = iter(cases)
    first = list(islice(rest, 1))
    if any(isinstance(case, CorpusCase) for case in first):
        return None, [*first, *rest]
    return enumerate(map(shape_of, map(IndexedGraph.from_networkx, chain(first, rest))), 1), None


def _subject(solver: Any, rules: Any, engine: str | None) -> Subject:
    if [solver, rules, engine].count(None) != 2:
        raise InputError("give one of a solver, rules and an engine")
    if engine:
        return EngineSubject(find_engine(engine))
    if rules or (isinstance(solver, type) and hasattr(solver, "attach")):
        return RulesSubject(UserFunction.of(rules or solver))
    return FunctionSubject(UserFunction.of(solver))


def assert_claim(statement: str, over: Loops = (), **options: Any) -> None:
    """Fail with the smallest counterexample. The arguments are those of `truncdim_verify.claim`."""
    __tracebackhide__ = True
    report = claim(statement, over, **options)
    require_truth_value(report)
    if not report:
        text = "\n".join([report.statement, *report_lines(report, "")])
        raise (AssertionError if report.failed else UndecidedError)(text)


def corpus_cases(
    *,
    graphs: bool = False,
    max_vertices: int | None = None,
    path: str | os.PathLike[str] | None = None,
    parameter: str | None = None,
) -> list[Any]:
    """For `pytest.mark.parametrize`. Of the shipped corpus, only the trees unless `graphs`."""
    import pytest

    return [
        pytest.param(entry, id=entry.name)
        for entry in load_corpus(path, parameter=parameter)
        if (graphs or path or entry.is_tree) and entry.order <= (max_vertices or entry.order)
    ]


def trees(min_vertices: int = 1, max_vertices: int = 30) -> SearchStrategy[nx.Graph[int]]:
    """A Hypothesis strategy for labelled trees on 0..n-1. They shrink towards short paths."""
    from hypothesis import strategies

    if not 1 <= min_vertices <= max_vertices:
        raise InputError("expected 1 ≤ min_vertices ≤ max_vertices")

    def tree(steps_back: list[int], label: list[int]) -> nx.Graph[int]:
        edges = ((label[v - 1 - back % v], label[v]) for v, back in enumerate(steps_back, 1))
        return Case(len(label), tuple(edges), 1).networkx_graph()

    def labelled(steps_back: list[int]) -> SearchStrategy[nx.Graph[int]]:
        labels = strategies.permutations(range(len(steps_back) + 1))
        return labels.map(lambda label: tree(steps_back, label))

    step_back = strategies.one_of(strategies.just(0), strategies.integers(0, max_vertices))
    shapes = strategies.lists(step_back, min_size=min_vertices - 1, max_size=max_vertices - 1)
    return shapes.flatmap(labelled)
