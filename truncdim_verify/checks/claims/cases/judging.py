"""What a claim's workers run: judge cases, and confirm the ones that fail."""

import ast
import math
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ....definition import Problem
from ....errors import FalseStatementError
from ....graphs.building import Graph
from ....running.campaigns.work import in_time
from ....running.engines import second_opinions
from ....running.engines.tuning import PLAIN_WITNESS_VERTICES
from ....running.workers import Pool
from ..language import arithmetic
from ..language.arithmetic import Between, Number, Value, bounds, is_truth
from ..language.interpreter import Interpreter, shown
from ..language.kinds import is_condition
from ..language.lists import Edge, Vertex
from ..language.statement import Statement
from ..language.vocabulary import describe
from ..reporting.report import MIXED, Record
from .listing import Case, case_text
from .question import Question
from .score import Score
from .values import Evaluation, Term

# Exact values make a better report, and a formula to fit, so a decided case gets a little longer.
EQUATION_GRACE_SECONDS, BOUND_GRACE_SECONDS = 10, 1
# Bounds that are not whole are shown to the nearest thousandths outside.
SHOWN_SCALE = 1000


def judge_cases(question: Question, cases: list[Case]) -> Score:
    score = Score()
    with question.filter.pool() as pool:
        for case in in_time(cases):
            judge_case(score, question, pool, case)
    return score


def judge_case(score: Score, question: Question, pool: Pool, case: Case) -> dict[str, Value]:
    """Add it to the score. The values that it asked for are returned by their texts."""
    comparison = question.comparison
    is_equation = comparison is None or isinstance(comparison.ops[0], ast.Eq | ast.In)
    grace = EQUATION_GRACE_SECONDS if is_equation else BOUND_GRACE_SECONDS
    score.taken += 1
    with question.filter.evaluation(pool, case) as evaluation:
        admitted = question.filter.admits(evaluation)
        if admitted is not False:
            value = evaluation.settle(question.statement, grace)
            _score(score, question, case, evaluation, value, is_sure=admitted is True)
        return {term.text: term.value for term in evaluation.used.values()}


def _score(
    score: Score, question: Question, case: Case, evaluation: Evaluation, value: Any, is_sure: bool
) -> None:
    """`is_sure` says that the case is known to pass `--where`."""
    statement = question.statement
    is_tuple = isinstance(statement.tree, ast.Tuple)
    columns = value if is_tuple and value is not None else [value]
    is_exact = not any(isinstance(term.value, Between) for term in evaluation.used.values())
    require_kinds(statement, value)
    for column in columns:
        if isinstance(column, Between) and not column.whole and is_exact:
            cause = "this is irrational; compare it, or take its floor or ceil"
            raise statement.error(cause, statement.tree)
    score.cases += 1
    variables = evaluation.interpreter.variables
    for name, given in variables.items():
        if given != math.inf:
            extent = given.order if isinstance(given, Graph) else given
            score.cover(name, extent, extent)

    is_row = is_tuple or (
        not is_truth(value) if value is not None else is_condition(statement.tree) is False
    )
    kind = None
    if value is None or any(isinstance(x, Between) for x in columns) or not is_sure:
        kind = "undecided"
    elif not is_row:
        kind = "fails" if not value else "tight" if _is_tight(question, evaluation) else None
    if question.keeps_points:
        measured = value if is_row else question.measurement(evaluation)
        fails = None if kind == "undecided" else kind == "fails"
        score.points.append([list(case), fails, measured if type(measured) is int else None])
    if not kind and not is_row:
        return

    graphs = [term.problem.graph for term in evaluation.used.values()]
    graphs += (given for given in variables.values() if isinstance(given, Graph))
    size = list(max(((graph.order, graph.edge_count) for graph in graphs), default=(0, 0)))
    if kind:
        score.tally(kind)
    if is_row:
        score.tally("rows")
        row = _record(question, case, evaluation, size) | _number_keys(value)
        score.rows.append({key: x for key, x in row.items() if key != "engines"})
    elif kind and score.has_room(kind, size):
        score.keep(kind, [_record(question, case, evaluation, size)])


def require_kinds(statement: Statement, value: Any) -> None:
    """What only evaluating shows, as of a user's function, must agree with the rest of the text."""
    if value is None:
        return
    for column in value if isinstance(statement.tree, ast.Tuple) else [value]:
        if isinstance(column, Graph | list | str):
            cause = f"this is {describe(column)}, and neither true or false nor a number"
            raise statement.error(cause, statement.tree)
    if is_condition(statement.tree) not in (None, is_truth(value)):
        raise statement.error(MIXED, statement.tree)


def _is_tight(question: Question, evaluation: Evaluation) -> bool:
    """Equality in a bound, or a difference of one in a strict one."""
    comparison, values = question.comparison, map(evaluation.interpreter.sides.get, question.sides)
    if comparison is None or question.compares_in_loop:
        return False
    for op, (left, right) in zip(comparison.ops, pairwise(values), strict=True):
        slack = {ast.LtE: 0, ast.GtE: 0, ast.Lt: -1, ast.Gt: 1}.get(type(op))
        if isinstance(left, Number) and isinstance(right, Number) and left - right == slack:
            return True
    return False


def _record(question: Question, case: Case, evaluation: Evaluation, size: list[int]) -> Record:
    terms, interpreter = evaluation.used.values(), evaluation.interpreter
    values = [term.to_json() for term in terms if term.text not in interpreter.incidental]
    record = case_record(question, case, interpreter, values) | {"size": size}
    if interpreter.incidental:
        record["engines"] = {term.text: term.best.engine for term in terms}
    return record | ({"reason": evaluation.reason} if evaluation.reason else {})


def case_record(
    question: Question, case: Case, interpreter: Interpreter, values: list[Record]
) -> Record:
    known = interpreter.sides
    witness = {name: _witness_json(value) for name, value in interpreter.witness.items()}
    of_vertices = [name for name, x in interpreter.witness.items() if isinstance(x, Vertex | Edge)]
    return {
        "where": dict(zip(question.filter.names, case, strict=True)),
        "values": values,
        "sides": [
            {"expression": question.statement.source(side)} | _number_keys(known[side])
            for side in question.sides
            if isinstance(known.get(side), Number | Between)
        ],
    } | ({"witness": witness, "of_vertices": of_vertices} if witness else {})


def _witness_json(value: Any) -> Any:
    if isinstance(value, list):
        return list(map(_witness_json, value))
    return int(value) if isinstance(value, int) else shown(value)


def _number_keys(value: Any) -> Record:
    """A fraction or an infinity is text, such as "7/2"."""
    if isinstance(value, list):
        columns = list(map(_number_keys, value))
        return {key: [column[key] for column in columns] for key in _number_keys(None)}
    if isinstance(value, Between) and not value.whole:
        scaled = arithmetic.multiply(value, SHOWN_SCALE)
        ends = bounds(arithmetic.floor(scaled))[0], bounds(arithmetic.ceil(scaled))[1]
        value = Between(*(bounds(arithmetic.divide(end, SHOWN_SCALE))[0] for end in ends))  # type: ignore[arg-type]
    low, high = (x if x is None or isinstance(x, int) else str(x) for x in bounds(value))
    return {"value": low if low == high else None, "at_least": low, "at_most": high}


def confirm(question: Question, record: Record, seconds: float | None) -> list[str] | None:
    """The engines, of other families than the first's, by which the case fails again.

    None if they do not show it. They are told nothing of the first answer.
    """
    first = {value["expression"]: value for value in record["values"]}

    engines = record.get("engines") or {text: value["engine"] for text, value in first.items()}

    def others(text: str, problem: Problem) -> list[str]:
        return second_opinions(problem, engines.get(text, "brute"))[-2:]

    again = replace(question.filter, limits=replace(question.filter.limits, seconds=seconds))
    case = tuple(record["where"].values())
    with again.pool() as pool, again.evaluation(pool, case, others) as evaluation:
        is_admitted = again.admits(evaluation)
        value = evaluation.settle(question.statement)
        for term in evaluation.used.values():
            low, high = bounds(term.value)
            known = first.get(term.text, {"size": None})
            if known["size"] is not None and (low > known["size"] or high < known["lower_bound"]):
                raise FalseStatementError(
                    f"{known['engine']} and {term.best.engine} contradict each other on "
                    f"{term.text} at {case_text(record['where'])}"
                )
        if is_admitted is not True or value is not False:
            return None
        witnesses = set(map(_witness, evaluation.used.values()))
        return None if "" in witnesses else sorted(witnesses)


def _witness(term: Term) -> str:
    """That no set is valid is the checker's word each time, so the plain rows are asked as well."""
    if term.value != math.inf:
        return term.best.engine
    from ....solvers.plain import constraints

    rows = constraints(term.problem) if term.problem.order <= PLAIN_WITNESS_VERTICES else ()
    return "plain" if any(len(row) < term.problem.parameter.times for row in rows) else ""
