"""Run a claim as a campaign, and look for the pattern of its counterexamples.

`--where` may *narrow* what geng lists. Each graph that it does list is still tested.
"""

import ast
import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from ....errors import InputError, LostWorkError
from ....graphs.classes import Narrowing, find_nauty
from ....running.campaigns import Executor, Setting, Work, open_campaign
from ....running.campaigns.journal import is_unfinished
from ....running.workers.user_code import code_digest
from ....running.workers.user_parameters import definition_digest
from ..cases.asking import Claim, Interrupted, confirmation, confirmed, no_case, public_record
from ..cases.judging import judge_cases
from ..cases.listing import Case, Cases
from ..cases.question import Question
from ..cases.score import Score
from ..language.arithmetic import NotKnownError
from ..language.interpreter import Interpreter
from ..language.kinds import is_condition
from ..language.statement import Statement, called_names, conjuncts, has_loop, names_in
from ..language.vocabulary import built_in
from ..reporting.report import MIXED, ClaimReport, Record
from .patterns import fit_and_pattern
from .sweeping import obstacle, sweep_cases

BATCH_CASES = 1000
BATCH_CHARACTERS = 100_000
SWEPT_BATCH_CASES, SWEPT_BATCH_CHARACTERS = 50_000, 2_000_000
LONG_SWEEP_CASES = 5000


def check_claim(
    claim: Claim,
    executor: Executor,
    setting: Setting,
    on_row: Callable[[Record], None] = lambda _: None,
    on_progress: Callable[[Score], None] = lambda _: None,
) -> ClaimReport:
    question, cases = claim.prepared(setting.notify)
    question.filter.defined.release()
    work, identity = _work(claim, question, cases, setting)
    cases.require_within_limit()
    score, name = Score(), cases.graph_name
    slow_part = name and obstacle(question, name)
    try:
        with open_campaign(executor, setting, identity) as campaign:
            for batch in campaign.scores(work, cases):
                score.add(batch)
                if score.count("rows") not in (0, score.cases):
                    raise InputError(MIXED)
                for row in batch.rows:
                    on_row(public_record(cases, row))
                on_progress(score)
                if slow_part and score.taken >= LONG_SWEEP_CASES:
                    setting.notify(
                        f"because of {slow_part}, each graph is judged by itself, slowly"
                    )
                    slow_part = None
            counterexamples = confirmed(executor, question, score.kept.get("fails", []))
    except (KeyboardInterrupt, LostWorkError) as end:
        failing = [record | confirmation(None) for record in score.kept.get("fails", [])]
        report = _report(question, cases, score, failing)
        report = replace(report, verdict="fails" if failing else "undecided", interrupted=True)
        if isinstance(end, KeyboardInterrupt):
            raise Interrupted(report) from None
        setting.notify(str(end))
        return replace(report, reason=str(end))
    score.taken += cases.omitted
    if not score.cases:
        raise no_case(score.taken > 0)
    return _report(question, cases, score, counterexamples)


def _work(
    claim: Claim, question: Question, cases: Cases, setting: Setting
) -> tuple[Work[Case, Score], Record]:
    """The campaign's work, and the options by which its journal knows it.

    Cases are swept, and narrowed, where that can be done.
    """
    files = question.filter.defined.files
    identity = {
        "claim": question.statement.text,
        "names": cases.names,
        "where": [condition.text for condition in question.filter.where],
        "code": code_digest(path for file in files for path in file.files()),
        "engine": claim.engine,
        "time_limit": claim.limits.seconds,
    }
    for _, parameter in question.filter.defined.parameters:
        identity |= definition_digest(parameter)
    # A journal that was begun without these two shortcuts is finished without them.
    is_free = not (setting.journal and is_unfinished(setting.journal, identity))
    name, counts_rows = cases.graph_name, is_free and claim.counts_rows
    work = Work(partial(judge_cases, question), Score.from_json, list, _weight)
    if name and not obstacle(question, name):
        sweep = partial(sweep_cases, question, name, counts_rows)
        work = replace(work, judge=sweep, weight=_swept_weight(cases.names.index(name)))
        if counts_rows and not is_condition(question.statement.tree):
            identity["counted"] = True
    if name and is_free and question.filter.where:
        own = question.filter.defined.meanings.keys()
        where = [part for part in question.filter.where if own.isdisjoint(called_names(part.tree))]
        cases.narrowing, identity = partial(narrowing, where, name), identity | {"narrowed": True}
        # Trees were not always narrowed, and such a journal is finished as it was begun.
        if cases.has_trees and setting.journal and is_unfinished(setting.journal, identity):
            cases.narrowing = None
        elif cases.has_trees:
            identity["gentreeg"] = bool(find_nauty("gentreeg"))
    return work, identity


def _weight(case: Case) -> float:
    return max(1 / BATCH_CASES, sum(len(x) for x in case if isinstance(x, str)) / BATCH_CHARACTERS)


def _swept_weight(at: int) -> Callable[[Case], float]:
    return lambda case: max(1 / SWEPT_BATCH_CASES, len(case[at]) / SWEPT_BATCH_CHARACTERS)  # type: ignore[arg-type]


def _report(
    question: Question, cases: Cases, score: Score, counterexamples: list[Record]
) -> ClaimReport:
    public = partial(public_record, cases)
    failed, undecided = score.count("fails"), score.count("undecided")
    fit, pattern = fit_and_pattern(question, score)
    return ClaimReport(
        statement=question.statement.text,
        verdict="fails" if failed else "undecided" if undecided else "holds",
        cases=score.cases,
        failed=failed,
        counterexamples=list(map(public, counterexamples)),
        undecided=list(map(public, score.kept.get("undecided", []))),
        fit=fit,
        pattern=pattern,
        undecided_count=undecided,
        tight_count=score.count("tight"),
        tight=list(map(public, score.kept.get("tight", []))),
        left_out=score.taken - score.cases,
        covered={name: score.spans[name] for name in question.filter.names if name in score.spans},
        is_table=bool(score.count("rows")),
    )


class _Supposing(Interpreter):
    """It knows a graph only by some invariants, and can say nothing if it is asked for another."""

    def __init__(self, name: str, known: dict[str, object]) -> None:
        super().__init__({})
        self._name, self._known = name, known

    def _call(self, node: ast.Call, name: str) -> object:
        is_about_it = any(getattr(argument, "id", None) == self._name for argument in node.args)
        if is_about_it and name in self._known:
            return self._known[name]
        if is_about_it or name not in built_in() or not built_in()[name].is_quick:
            raise NotKnownError
        return super()._call(node, name)


def narrowing(where: Sequence[Statement], name: str, order: int) -> Narrowing:
    """Each value of an invariant is put into each condition, and is out if one is then false."""
    conditions = [
        (statement, part)
        for statement in where
        for part in conjuncts(statement.tree)
        # A loop's name might hide the graph's.
        if names_in(part) - {"inf"} == {name} and not has_loop(part)
    ]

    def is_false(condition: tuple[Statement, ast.expr], known: dict[str, object]) -> bool:
        try:
            return _Supposing(name, known | {"order": order}).evaluate(*condition) is False
        except (InputError, NotKnownError):
            return False

    def possible(word: str, values: Sequence[float]) -> list[float]:
        left = [x for x in values if not any(is_false(part, {word: x}) for part in conditions)]
        return left or list(values)

    sizes = possible("size", range(math.comb(order, 2) + 1))
    return Narrowing(
        is_connected=possible("is_connected", [False, True]) == [True],
        is_bipartite=possible("is_bipartite", [False, True]) == [True],
        least_girth=min(possible("girth", [*range(3, order + 1), math.inf])),
        least_degree=int(min(possible("min_degree", range(order)))),
        greatest_degree=int(max(possible("max_degree", range(order)))),
        sizes=(int(sizes[0]), int(sizes[-1])),
    )
