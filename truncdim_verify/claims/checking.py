"""Run a claim as a campaign, confirm its counterexamples, and look for their pattern."""

import ast
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import groupby

from ..campaigns import Executor, Setting, Work, open_campaign
from ..engines import VERIFY_SECONDS, Limits, find_engine
from ..errors import InputError
from ..graphs.building import Graph
from ..processes.user_code import UserFunction, code_digest
from .cases import Case, Cases, is_graph
from .fitting import failure_pattern, simplest_rule
from .judging import confirm, defined_names, judge_cases
from .question import Filter, Question
from .report import ClaimReport
from .score import Record, Score
from .statement import Statement

BATCH_CASES = 1000
BATCH_CHARACTERS = 100_000
# Only the smallest counterexample gets the whole time limit to be confirmed in.
LATER_CONFIRMATION_SECONDS = 3


@dataclass(frozen=True)
class Claim:
    """A claim as the user gives it."""

    statement: str
    loops: Sequence[str] = ()
    where: Sequence[str] = ()
    given: Iterable[Graph] | None = None
    defines: Sequence[str] = ()
    limits: Limits = field(default_factory=lambda: Limits(VERIFY_SECONDS))
    engine: str = "auto"

    def prepared(self, executor: Executor | None) -> tuple[Question, Cases]:
        """Without an executor, the files of `defines` are run in this process."""
        if self.engine != "auto":
            find_engine(self.engine)
        cases = Cases(self.loops, self.given)
        defines = tuple(map(UserFunction.of_file, self.defines))
        defined = (
            executor.start(defined_names, defines)()
            if executor and defines
            else defined_names(defines)
        )
        where = tuple(Statement(text, "--where").check(cases.names, defined) for text in self.where)
        statement = Statement(self.statement).check(cases.names, defined)
        wanted = Filter(tuple(cases.names), where, defines, self.limits, self.engine)
        return Question(statement, wanted, cases.may_be_a_sequence), cases


def check_claim(
    claim: Claim,
    executor: Executor,
    setting: Setting,
    on_row: Callable[[Record], None] = lambda _: None,
    on_progress: Callable[[Score], None] = lambda _: None,
) -> ClaimReport:
    question, cases = claim.prepared(executor)
    work = Work(partial(judge_cases, question), Score.from_json, list, _weight)
    identity = {
        "claim": question.statement.text,
        "names": cases.names,
        "where": [condition.text for condition in question.filter.where],
        "code": code_digest(path for file in question.filter.defines for path in file.files()),
        "engine": claim.engine,
        "time_limit": claim.limits.seconds,
    }
    score = Score()
    with open_campaign(executor, setting, identity) as campaign:
        for batch in campaign.scores(work, cases):
            score.add(batch)
            if score.count("rows") not in (0, score.cases):
                raise InputError("the statement is a number in some cases, and not in others")
            for row in batch.rows:
                on_row(_public(row))
            on_progress(score)
        counterexamples = _confirmed(executor, question, score.kept.get("fails", []))
    if not score.cases:
        cause = "--where leaves" if score.taken else "these options give"
        raise InputError(f"{cause} no case, so nothing is checked")
    return _report(question, score, counterexamples)


def _weight(case: Case) -> float:
    return max(1 / BATCH_CASES, sum(len(x) for x in case if isinstance(x, str)) / BATCH_CHARACTERS)


def _confirmed(executor: Executor, question: Question, records: list[Record]) -> list[Record]:
    whole = question.filter.limits.seconds
    later = min(whole or LATER_CONFIRMATION_SECONDS, LATER_CONFIRMATION_SECONDS)
    started = [
        executor.start(confirm, question, record, later if at else whole)
        for at, record in enumerate(records)
    ]
    return [
        record | {"confirmed": engines is not None, "confirmed_by": engines or []}
        for record, engines in zip(records, (result() for result in started), strict=True)
    ]


def _public(record: Record) -> Record:
    return {key: value for key, value in record.items() if key != "size"}


def _report(question: Question, score: Score, counterexamples: list[Record]) -> ClaimReport:
    failed, undecided = score.count("fails"), score.count("undecided")
    fit, pattern = _fit_and_pattern(question, score)
    return ClaimReport(
        statement=question.statement.text,
        verdict="fails" if failed else "undecided" if undecided else "holds",
        cases=score.cases,
        failed=failed,
        counterexamples=list(map(_public, counterexamples)),
        undecided=list(map(_public, score.kept.get("undecided", []))),
        fit=fit,
        pattern=pattern,
        undecided_count=undecided,
        tight_count=score.count("tight"),
        tight=list(map(_public, score.kept.get("tight", []))),
        left_out=score.taken - score.cases,
        covered={name: score.spans[name] for name in question.filter.names if name in score.spans},
        is_table=bool(score.count("rows")),
    )


def _fit_and_pattern(question: Question, score: Score) -> tuple[str | None, str | None]:
    columns = zip(*(case for case, _, _ in score.points), strict=True)
    varying = [at for at, column in enumerate(columns) if len(set(column)) > 1]
    if len(varying) != 1 or any(is_graph(case[varying[0]]) for case, _, _ in score.points):
        return None, None
    name = question.filter.names[varying[0]]
    points = [(case[varying[0]], *rest) for case, *rest in score.points]
    if any(n == "inf" for n, _, _ in points):
        return None, None
    pattern = failure_pattern(name, [(n, fails) for n, fails, _ in points if fails is not None])
    # A fit must hold when it is pasted back, so it spans no case whose value is not known.
    points.sort(key=lambda point: point[0])
    runs = groupby(points, lambda point: point[2] is not None)
    known = max(
        ([(n, x) for n, _, x in run] for is_known, run in runs if is_known), key=len, default=[]
    )
    rule = simplest_rule(known) if 2 * len(known) > len(points) else None
    node = question.statement.tree if score.count("rows") else question.measured
    if rule is None or node is None:
        return None, pattern
    left = question.statement.source(node)
    fit = f"({left})" if isinstance(node, ast.IfExp) else left
    fit += f" == {rule.formula(name)}"
    start, end = known[0][0] if rule.start is None else rule.start, known[-1][0]
    guards = [f"{name} < {start}"] if start > points[0][0] else []
    guards += [f"{name} > {end}"] if end < points[-1][0] else []
    return " or ".join([*guards, fit]), pattern
