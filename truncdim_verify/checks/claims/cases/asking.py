"""A claim as the user gives it, and the confirming of its counterexamples."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace

from ....definition.defining import Definition
from ....errors import InputError
from ....graphs.building import Graph
from ....running.campaigns import Executor
from ....running.engines import VERIFY_SECONDS, Limits, find_engine
from ..language.defined import Defined
from ..language.statement import STATEMENT, Statement, called_names, numbered_vertices
from ..reporting.report import ClaimReport, Record
from .judging import confirm
from .listing import Cases
from .question import Filter, Question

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
    extremal: int | None = None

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
        return Question(statement, wanted, cases.may_be_a_sequence, self.extremal), cases


class Interrupted(KeyboardInterrupt):
    """Ctrl-C, with what was known by then."""

    def __init__(self, report: ClaimReport) -> None:
        self.report = report


def no_case(has_any: bool) -> InputError:
    cause = "--where leaves" if has_any else "these options give"
    return InputError(f"{cause} no case, so nothing is checked")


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
