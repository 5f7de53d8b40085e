"""Run a claim as a campaign, confirm its counterexamples, and look for their pattern."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from ...definition.defining import Definition
from ...errors import InputError, LostWorkError
from ...graphs.building import Graph
from ...running.campaigns import Executor, Setting, Work, open_campaign
from ...running.campaigns.journal import is_unfinished
from ...running.engines import VERIFY_SECONDS, Limits, find_engine
from ...running.workers.user_code import code_digest
from ...running.workers.user_parameters import definition_digest
from .cases import Case, Cases
from .defined import Defined
from .judging import confirm, judge_cases
from .kinds import is_condition
from .narrowing import narrowing
from .patterns import fit_and_pattern
from .question import Filter, Question
from .report import MIXED, ClaimReport, Record
from .score import Score
from .statement import STATEMENT, Statement, called_names, numbered_vertices
from .sweeping import obstacle, sweep_cases

BATCH_CASES = 1000
BATCH_CHARACTERS = 100_000
SWEPT_BATCH_CASES, SWEPT_BATCH_CHARACTERS = 50_000, 2_000_000
LONG_SWEEP_CASES = 5000
# Only the smallest counterexample gets the whole time limit to be confirmed in.
LATER_CONFIRMATION_SECONDS = 3
_PRIVATE = "size", "engines", "of_vertices"


@dataclass(frozen=True)
class Claim:
    """A claim as the user gives it."""

    statement: str
    loops: Sequence[str] = ()
    where: Sequence[str] = ()
    given: Iterable[Graph] | None = None
    defines: Sequence[str | tuple[str, Definition]] = ()
    limits: Limits = field(default_factory=lambda: Limits(VERIFY_SECONDS))
    engine: str = "auto"
    counts_rows: bool = False
    """Whether a table needs only its first graphs, and of the others how many have each value."""

    def read(self) -> Statement:
        """The statement, as it will be read."""
        question, _ = self.prepared()
        question.filter.defined.release()
        return question.statement

    def prepared(self, notify: Callable[[str], None] = lambda _: None) -> tuple[Question, Cases]:
        if self.engine != "auto":
            find_engine(self.engine)
        cases = Cases(self.loops, self.given, self.limits.seconds)
        defined = Defined.load(self.defines, self.limits)
        known = cases.names, defined.meanings
        where = tuple(Statement.read(text, "--where", *known, notify) for text in self.where)
        statement = Statement.read(self.statement, STATEMENT, *known, notify)
        called = set().union(*(called_names(part.tree) for part in (statement, *where)))
        for name, sentence in defined.clashes:
            if name in called:
                notify(sentence)
        numbered = (
            (part, node)
            for part in (statement, *where)
            for node in numbered_vertices(part.tree, cases.names, defined.meanings)
        )
        cases.numbered_vertex = next(numbered, None)
        defined = replace(defined, names=defined.names & called, clashes=())
        wanted = Filter(tuple(cases.names), where, defined, self.limits, self.engine)
        return Question(statement, wanted, cases.may_be_a_sequence), cases


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with what was known by then."""

    def __init__(self, report: ClaimReport) -> None:
        self.report = report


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
    return work, identity


def no_case(has_any: bool) -> InputError:
    cause = "--where leaves" if has_any else "these options give"
    return InputError(f"{cause} no case, so nothing is checked")


def _weight(case: Case) -> float:
    return max(1 / BATCH_CASES, sum(len(x) for x in case if isinstance(x, str)) / BATCH_CHARACTERS)


def _swept_weight(at: int) -> Callable[[Case], float]:
    return lambda case: max(1 / SWEPT_BATCH_CASES, len(case[at]) / SWEPT_BATCH_CHARACTERS)  # type: ignore[arg-type]


def confirmed(executor: Executor, question: Question, records: list[Record]) -> list[Record]:
    whole = question.filter.limits.seconds
    later = min(whole or LATER_CONFIRMATION_SECONDS, LATER_CONFIRMATION_SECONDS)
    started = [
        executor.start(confirm, question, record, later if at else whole)
        for at, record in enumerate(records)
    ]
    return [r | confirmation(result()) for r, result in zip(records, started, strict=True)]


def confirmation(engines: list[str] | None) -> Record:
    return {"confirmed": engines is not None, "confirmed_by": engines or []}


def public_record(cases: Cases, record: Record) -> Record:
    """A graph that the user gave gets its own names back, beside the positions."""

    def named(value: Record) -> Record:
        names = cases.vertex_names(value["graph"])
        if names is None or value["set"] is None:
            return value
        return value | {"names": names, "named_set": [names[int(v)] for v in value["set"]]}

    public = {key: value for key, value in record.items() if key not in _PRIVATE}
    if names := cases.vertex_names(record["where"].get("G")):
        public["names"] = names
        if record.get("of_vertices"):
            own = {name: record["witness"][name] for name in record["of_vertices"]}
            public["named_witness"] = record["witness"] | {
                name: [names[v] for v in x] if isinstance(x, list) else names[x]
                for name, x in own.items()
                if max(x if isinstance(x, list) else [x]) < len(names)
            }
    return public | {"values": list(map(named, record["values"]))}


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
