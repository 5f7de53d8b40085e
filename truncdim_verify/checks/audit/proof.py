"""Prove a recurrence right on all trees for one k, or find the smallest on which it is wrong."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from ...definition import Form, Range
from ...graphs.codes import to_code
from ...graphs.grammars import GRAPH, TREES
from ...proofs import bounds as certificates
from ...proofs.stating import definition_keys
from ...running.engines import Limits
from ...running.workers.stages import ROLE, begin_stage, run_in_stages
from ...running.workers.user_code import blaming_user
from ...solvers.automata.invariants import of_recurrence
from ..claims.classes import terms
from ..claims.classes.bounds import first_failure
from ..claims.classes.reading import MOST_COUNTED, Inequality, Reader
from ..claims.classes.terms import LEAST, ONE, Term, alone, combined
from ..claims.language.interpreter import Interpreter
from ..claims.language.statement import Statement
from ..claims.proving import MEMORY_MEGABYTES
from .plan import Plan
from .recurrences import Tabulated, tabulated
from .shapes import Shape, shape_of
from .subjects import describe
from .trial import Rules


@dataclass(frozen=True)
class Proof:
    """It has a `line` of a certificate, or a `reason` why there is none, or else it is refuted."""

    k: Range
    line: str | None = None
    reason: str | None = None
    trees: tuple[Shape, ...] = ()
    """The smallest that refutes it; or else those that come nearest to breaking a guarantee."""


def prove(
    rules: Rules, plan: Plan, where: tuple[Statement, ...], k: Range, show: Callable[[str], None]
) -> Proof | None:
    """None if no tree is asked for. The user's code has its own worker, and gives just a table."""
    parameter = plan.parameter
    if k == math.inf or parameter.kind.form is not Form.DISTANCES or parameter.times > MOST_COUNTED:
        return Proof(k, reason="a proof needs a finite k, and a parameter given by distances")
    found: Any = None
    stages = (_table, rules.subject.role), (partial(_decide, where), ROLE)
    with Limits(megabytes=MEMORY_MEGABYTES).pool(1) as pool:
        for function, role in stages:
            # The plan's own graphs may be a stream, which cannot be sent.
            arguments = rules, replace(plan, given=None, entries=None), k, found
            outcome = run_in_stages(
                pool, function, arguments, rules.proof_seconds, lambda _, x: show(x), role
            )
            if outcome.failure:
                return Proof(k, reason=outcome.message.removeprefix("InputError: "))
            found = outcome.value
    proof: Proof | None = found
    return proof


def _table(rules: Rules, plan: Plan, k: int, _: None) -> Tabulated:
    begin_stage(f"k = {k}, listing the rules")
    subject: Any = rules.subject
    with blaming_user(describe(subject), "the rules fail"):
        return tabulated(subject.recurrence(k, plan.parameter))


def _decide(
    where: tuple[Statement, ...], rules: Rules, plan: Plan, k: int, table: Tabulated
) -> Proof | None:
    begin_stage(f"k = {k}, the search")
    parameter, least = plan.parameter, max(1, plan.min_vertices)
    reader = Reader(TREES, "G", Interpreter({"k": k}))
    conditions, texts, excepted = reader.conditions(where, least)
    if not conditions.sizes[GRAPH]:
        return None
    compared = comparisons(rules, terms.value(parameter, k), table)
    failure, cut, nearest = first_failure(conditions, compared)
    if failure:
        return Proof(k, trees=(shape_of(failure),))
    own = definition_keys(parameter, partial(parameter.entries, k))
    options = f", times={parameter.times}" * (parameter.times > 1)
    options += ", dominating=True" * parameter.dominating
    call = f"{'value' if own else parameter.kind.symbol}(G, {k}{options})"
    factor = f"{rules.ratio} * " * (rules.ratio != 1)
    slack = f" + {rules.tolerance}" * (rules.tolerance > 0)
    near = f"rules(G) <= {factor}{call}{slack} and {call} <= {factor}rules(G){slack}"
    tables = reader.tables | ({call: {"k": k, **own}} if own else {})
    begin_stage(f"k = {k}, checking the theorem")
    line = certificates.checked_line(
        {"class": TREES.name, "graph": "G", "from": least, "where": texts, "names": {"k": k}}
        | {"statement": f"rules(G) == {call}" if rules.is_exact else near}
        | {"tables": tables | {"rules(G)": table.to_json()}, "except": list(map(to_code, excepted))}
        | {"cut": cut}
    )
    return Proof(k, line, trees=tuple(map(shape_of, nearest)))


def comparisons(rules: Rules, value: Term, table: Tabulated) -> list[Inequality]:
    """Neither the answer nor the value is more than the other, by the ratio and the tolerance."""
    sides = alone(value), alone(Term(of_recurrence, (table,), LEAST))
    p, q = rules.ratio.as_integer_ratio()
    return [
        Inequality(combined((p, high), (-q, low), (q * rules.tolerance, alone(ONE))), 0)
        for low, high in (sides, sides[::-1])
    ]
