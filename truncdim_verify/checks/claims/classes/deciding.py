"""Decide a statement on all graphs of a class, or find a number's best bounds, in a worker."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import islice
from typing import Any

from ....errors import FalseStatementError, InputError, UndecidedError
from ....graphs.building import Graph
from ....graphs.classes import GraphClass
from ....graphs.codes import to_code
from ....graphs.grammars import GRAMMARS, piece_of
from ....graphs.invariants import is_isomorphic
from ....proofs import bounds as certificates
from ....running.workers import Pool
from ....running.workers.stages import begin_stage
from ....solvers.automata.machine import added
from ....solvers.automata.tables import has_run
from ..cases.asking import confirmation
from ..cases.judging import confirm, judge_case
from ..cases.listing import Stored, open_class, restored
from ..cases.question import Question
from ..cases.score import Score
from ..language.arithmetic import Between
from ..language.interpreter import Interpreter
from ..language.kinds import is_condition
from ..language.statement import Statement
from ..proving import Decision, Endless
from ..reporting.report import Record
from .bounds import FINITELY, INFINITELY, NEVER, Bound, Line, best_line, by_order
from .reading import Reader
from .terms import combined, is_finite

# A theorem is compared with the engines on so many of the first graphs, of up to this order.
SWEPT_GRAPHS, SWEPT_VERTICES, SWEPT_SECONDS = 100, 11, 20
# A range that starts later has fewer compared. Those that pass `--where` are sought among so many.
SWEPT_LARGE_GRAPHS, LISTED_GRAPHS = 10, 500
# So many graphs that attain a bound are solved and shown with their sets.
SOLVED_TIGHT = 10


@dataclass(frozen=True)
class OpenClass(Endless):
    certificate_text = staticmethod(certificates.certificate_text)

    @classmethod
    def first_loop(cls, loop: str) -> str:
        name, _, start = open_class(loop) or ("", "", "")
        return f"{name}={start}"

    @property
    def class_name(self) -> str:
        _, class_name, _ = open_class(self.loop) or ("", "", "")
        return str(class_name)

    def values(self, most_order: float = math.inf) -> Iterator[Stored]:
        for order in range(self.start, int(min(most_order, 2 * SWEPT_VERTICES)) + 1):
            try:
                yield from GraphClass(self.class_name, range(order, order + 1)).codes()
            except InputError:  # It cannot be listed here, or not so far.
                return

    def decide(self, question: Question, pool: Pool, found: Decision) -> None:
        if self.start < 1:
            raise InputError(f"--for {self.name}: a graph has at least 1 vertex")
        if self.class_name not in GRAMMARS:
            raise UndecidedError(f"proofs cover {', '.join(GRAMMARS)}, and not {self.class_name}")
        _Decider(self, question, pool, found).decide()


class _Decider:
    def __init__(self, asked: OpenClass, question: Question, pool: Pool, found: Decision) -> None:
        self._asked, self._question, self._pool, self._found = asked, question, pool, found
        wanted, self._name = question.filter, asked.name
        defined = {name: partial(wanted.defined.call, pool, name) for name in wanted.defined.names}
        self._variables = {name: restored(value) for name, value in asked.where.items()}
        interpreter = Interpreter(self._variables, self._value, defined)
        self._reader = Reader(GRAMMARS[asked.class_name], asked.name, interpreter)
        self._proved: list[tuple[Question, list[Bound], Record]] = []
        begin_stage("the search")
        read = self._reader.conditions(wanted.where, asked.start)
        self._conditions, self._where, self._excepted = read

    def _value(self, text: str, *_: object) -> Between:
        raise UndecidedError(f"{text} is not about {self._name}; write its value in its place")

    def decide(self) -> None:
        statement, found = self._question.statement, self._found
        found.has_cases = any(self._conditions.sizes.values())
        found.is_number = not is_condition(statement.tree)
        reasons = []
        if found.has_cases and found.is_number:
            reasons = self._number(statement)
        elif found.has_cases:
            self._statement(statement, {})
        # The theorems stand without the rest, unless a list of the extremal graphs was asked for.
        found.is_decided = not reasons and self._question.extremal is None
        found.post()
        for proved in self._proved:
            self._describe_equality(*proved)
        if reasons:
            raise UndecidedError("; ".join(reasons))

    def _number(self, statement: Statement) -> list[str]:
        """It returns why each side that has no bound has none."""
        number, wanted, reasons = self._reader.number(statement), self._question.filter, []
        self._found.bounds = {"lower": None, "upper": None}
        for side, sign, relation in ("lower", -1, ">="), ("upper", 1, "<="):
            begin_stage(f"the best {side} bound")
            try:
                line = best_line(self._conditions, combined((sign, number)))
            except UndecidedError as error:
                reasons.append(f"no {side} bound: {error}")
                continue
            slope, constant = sign * line.slope, sign * line.constant
            right = _line_text(slope, constant, f"order({self._name})")
            bound = Statement(f"{statement.text} {relation} {right}")
            bound.check(wanted.names, wanted.defined.meanings)
            numbers = {"slope": str(slope), "constant": str(constant)}
            self._statement(bound, {"piece": _piece(line)}, {side: numbers})
        return reasons

    def _statement(self, statement: Statement, record: Record, side: Record | None = None) -> None:
        """`side` is for the report's `bounds`, once the statement is proved."""
        found, question = self._found, replace(self._question, statement=statement)
        begin_stage("the search")
        inequalities = self._reader.inequalities(statement)
        for term in self._reader.must_be_finite:
            lacking = has_run(is_finite(self._conditions.grammar, term), False)
            if any(added(self._conditions, lacking).sizes.values()):
                raise UndecidedError("inf may be compared with inf; --where can rule that out")
        bounds = [Bound(self._conditions, one) for one in inequalities]
        false = {bound: bound.counterexample for bound in bounds if bound.counterexample}
        exceptions: list[Graph] | None = []
        if false:
            begin_stage("solving the counterexample")
            self._refute(question, [min(false.values(), key=lambda graph: graph.order)])
            begin_stage("looking for all the exceptions")
            exceptions = _all_exceptions(list(false))
        if any(bound.fails_endlessly for bound in false):
            found.pattern = f"{self._asked.prefix}infinitely many graphs"
        if exceptions is None:
            return
        line = self._checked(question, max(bound.cut for bound in bounds), exceptions)
        begin_stage("solving the exceptions")
        self._refute(question, exceptions)
        codes = list(map(to_code, exceptions))
        record |= {"formula": statement.text, "exceptions": codes, "sharp": None}
        found.exceptions, found.bounds = codes, found.bounds and found.bounds | (side or {})
        record |= {"where": self._asked.where} if self._asked.where else {}
        found.add_theorem(record, line)
        if not exceptions:
            self._proved.append((question, bounds, record))

    def _checked(self, question: Question, cut: int, exceptions: list[Graph]) -> str:
        """The theorem's line of the certificate, once the checker and the engines bear it out."""
        statement, asked = question.statement, self._asked
        theorem = {
            "class": asked.class_name,
            "graph": self._name,
            "from": asked.start,
            "statement": self._reader.text(statement, statement.tree),
            "where": self._where,
            "names": {name: x for name, x in asked.where.items() if type(x) is int or x == "inf"},
            "tables": self._reader.tables,
            "except": list(map(to_code, self._excepted + exceptions)),
            "cut": cut,
        }
        begin_stage("checking the theorem")
        line = certificates.checked_line(theorem)
        begin_stage("comparing the theorem with the small graphs", SWEPT_SECONDS)
        lacking = SWEPT_GRAPHS if asked.start <= SWEPT_VERTICES else SWEPT_LARGE_GRAPHS
        for code in islice(asked.values(max(SWEPT_VERTICES, asked.start)), LISTED_GRAPHS):
            is_excepted = any(is_isomorphic(restored(code), graph) for graph in exceptions)
            score = self._judged(question, code)
            if score.count("fails") != is_excepted:
                raise FalseStatementError(f"our theorem and an engine disagree on {code}")
            if not (lacking := lacking - score.cases):
                break
        return line

    def _judged(self, question: Question, code: Stored) -> Score:
        judge_case(score := Score(), question, self._pool, self._asked.case(code))
        return score

    def _refute(self, question: Question, graphs: list[Graph]) -> None:
        """The engines must find each to fail too, and know nothing of the automaton."""
        failing = []
        for code in map(to_code, graphs):
            if not (records := self._judged(question, code).kept.get("fails")):
                raise UndecidedError(f"the engines do not bear out our counterexample {code:.70}")
            engines = confirm(question, records[0], question.filter.limits.seconds)
            failing.append(records[0] | confirmation(engines))
        self._found.failing, self._found.failed = failing, len(failing)
        self._found.post()

    def _describe_equality(self, question: Question, bounds: list[Bound], record: Record) -> None:
        found, most_order = self._found, question.extremal
        begin_stage("the graphs that attain it")
        each = [bound.sharpness() for bound in bounds]
        record["sharp"] = next(x for x in (INFINITELY, None, FINITELY, NEVER) if x in each)
        found.post()
        graphs = by_order(g for bound in bounds for g in bound.attaining(most_order))
        record["tight"] = codes = list(map(to_code, graphs))
        for at, code in enumerate(codes):
            light = {"where": self._asked.first | {self._name: code}, "values": [], "sides": []}
            solved = self._judged(question, code).kept.get("tight") if at < SOLVED_TIGHT else None
            found.tight.append(solved[0] if solved else light)


def _all_exceptions(false: list[Bound]) -> list[Graph] | None:
    found: list[Graph] = []
    for bound in false:
        if (graphs := bound.exceptions()) is None:
            return None
        found += graphs
    return by_order(found)


def _line_text(slope: Fraction, constant: Fraction, order: str) -> str:
    """Over one denominator, as a paper would write it."""
    by = math.lcm(slope.denominator, constant.denominator)
    p, c = slope * by, constant * by
    multiple = {1: order, -1: f"-{order}"}.get(int(p), f"{p}*{order}")
    if not (p and c):
        return str(constant) if not p else multiple if by == 1 else f"{multiple}/{by}"
    text = f"{multiple} {'+' if c > 0 else '-'} {abs(c)}"
    return text if by == 1 else f"({text})/{by}"


def _piece(line: Line) -> dict[str, Any]:
    """Each copy has its `first` vertices on the `next` ones of the copy before."""
    outer, inner = line.pump
    piece = piece_of(outer, inner)
    return {
        "adds": outer.order - inner.order,
        "edges": sorted(map(sorted, piece.edges)),
        "first": list(range(len(outer.step.terminals))),
        "next": piece.at_hole,
        "cliques": piece.hubs,
    }
