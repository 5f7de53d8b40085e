"""Read a statement as linear inequalities and `--where` as an automaton, or say why not."""

import ast
import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from ....definition import Form, Parameter
from ....definition.built_in import WITHOUT_CLOSED_TWINS, WITHOUT_OPEN_TWINS
from ....errors import UndecidedError
from ....graphs.building import Graph
from ....graphs.classes import CLASSES
from ....graphs.grammars import TREES, Grammar
from ....proofs.stating import definition_keys
from ....solvers.automata.invariants import other_than
from ....solvers.automata.machine import Machine, with_total
from ....solvers.automata.tables import has_run
from ..language.interpreter import Interpreter, value_question
from ..language.kinds import value_asked, word_called
from ..language.statement import Statement, conjuncts, names_in
from . import terms
from .terms import ONE, ORDER, Sum, Term, alone, combined, machine_for

# An automaton counts up to so much in its states: sensors for `times` or degrees; and vertices.
MOST_COUNTED, MOST_ORDER = 60, 120
_FORMS = (ast.Constant, ast.Name, ast.BinOp, ast.UnaryOp, ast.operator, ast.USub, ast.Load)


class Inequality(NamedTuple):
    """`terms` ≥ 0, with whole factors. The user's sides are equal where it is below `tight`."""

    terms: Sum
    tight: int

    @property
    def limit(self) -> int:
        """The greatest excess that it allows."""
        return int(self.terms[ONE])


class Reader:
    """For the graph called `name`, with a value for each other name."""

    def __init__(self, grammar: Grammar, name: str, interpreter: Interpreter) -> None:
        self.grammar, self._name, self._interpreter = grammar, name, interpreter
        self.tables: dict[str, Any] = {}
        """Of each call whose parameter the checker does not know by name."""
        self.must_be_finite: set[Term] = set()
        self._signs: set[tuple[Term, bool]] = set()

    def inequalities(self, statement: Statement) -> list[Inequality]:
        self._statement, found = statement, list[Inequality]()
        for part in conjuncts(statement.tree):
            if not isinstance(part, ast.Compare):
                raise self._refusal(part, "is no comparison")
            for op, (a, b) in zip(part.ops, pairwise([part.left, *part.comparators]), strict=True):
                ways = {ast.LtE: [(a, b)], ast.Lt: [(a, b)], ast.GtE: [(b, a)], ast.Gt: [(b, a)]}
                if (sides := (ways | {ast.Eq: [(a, b), (b, a)]}).get(type(op))) is None:
                    raise self._refusal(part, "is no bound and no equation")
                found += (self._at_most(*x, isinstance(op, ast.Lt | ast.Gt)) for x in sides)
        return found

    def number(self, statement: Statement) -> Sum:
        self._statement = statement
        return self._sum(statement.tree)

    def _at_most(self, low: ast.expr, high: ast.expr, is_strict: bool) -> Inequality:
        (greater, above), (lesser, below) = self._side(high, 1), self._side(low, -1)
        margin = combined((1, greater), (-1, lesser))
        added, taken = ({term for term, x in above | below if x == sign} for sign in (True, False))
        is_mixed = any(len({sign for _, sign in side}) > 1 for side in (above, below))
        # The search takes inf ≥ inf as true, which only these three cases make wrong.
        if is_mixed or added & taken or (added and is_strict):
            self.must_be_finite |= taken
        scale = terms.denominator(margin)
        plain, tight = terms.without_rounding(combined((scale, margin), (-is_strict, alone(ONE))))
        return Inequality(plain, 0 if is_strict and scale > 1 else tight)

    def _side(self, node: ast.expr, sign: int) -> tuple[Sum, set[tuple[Term, bool]]]:
        """With each value that may be inf, and whether the whole comparison adds it."""
        self._signs = set()
        return self._sum(node, sign), self._signs

    def _sum(self, node: ast.expr, sign: Any = 1) -> Sum:
        """`sign` is that of its factor in the whole, which matters where a value is inf."""
        if self._is_constant(node):
            return combined((self._constant(node), alone(ONE)))
        match node:
            case ast.BinOp(left, ast.Add() | ast.Sub() as op, right):
                turn = 1 if isinstance(op, ast.Add) else -1
                return combined((1, self._sum(left, sign)), (turn, self._sum(right, sign * turn)))
            case ast.UnaryOp(ast.USub(), part):
                return combined((-1, self._sum(part, -sign)))
            case ast.BinOp(a, ast.Mult(), b) if self._is_constant(a) or self._is_constant(b):
                factor, part = (
                    (self._constant(a), b) if self._is_constant(a) else (self._constant(b), a)
                )
                return combined((factor, self._sum(part, sign * factor)))
            case ast.BinOp(a, ast.Div() | ast.FloorDiv() as op, b) if self._is_constant(b):
                if not (divisor := self._constant(b)):
                    raise self._statement.error("division by zero", node)
                quotient = combined((1 / divisor, self._sum(a, sign * divisor)))
                return quotient if isinstance(op, ast.Div) else self._floor(node, quotient)
            case ast.Call(args=[part]) if (word := word_called(node)) in ("floor", "ceil"):
                turn = 1 if word == "floor" else -1
                return combined((turn, self._floor(node, combined((turn, self._sum(part, sign))))))
            case ast.Call(args=[ast.Name(id=self._name), *rest]) if all(
                map(self._is_constant, rest)
            ):
                found = self._term(node)
                for term in (term for term in found if term and term.sense == terms.LEAST):
                    self._signs |= {(term, x) for x in ([sign > 0] if sign else [False, True])}
                return found
        raise self._refusal(node, f"is not linear in the invariants of {self._name}")

    def _floor(self, node: ast.expr, inner: Sum) -> Sum:
        if (rounded := terms.floor(inner)) is None:
            raise self._refusal(node, "rounds a difference of values")
        return rounded

    def _term(self, node: ast.Call) -> Sum:
        word, grammar = word_called(node), self.grammar
        if value_asked(node):
            return self._value(node)
        if word == "with_degree" and (degree := self._count(node.args[1])) >= 0:
            return alone(terms.with_degree(degree, degree))
        is_covered = grammar is TREES or word not in ("exterior", "diameter")
        if grammar.has_hubs and word in ("size", "cyclomatic", "matching"):
            is_covered = False
        if word not in terms.INVARIANTS or not is_covered:
            raise self._refusal(node, f"has no automaton on {grammar.name}")
        return terms.INVARIANTS[word]

    def _value(self, node: ast.Call) -> Sum:
        if not all(self._is_constant(keyword.value) for keyword in node.keywords):
            raise self._refusal(node, f"has options that depend on {self._name}")
        keywords = {str(keyword.arg): self._evaluated(keyword.value) for keyword in node.keywords}
        k, parameter = value_question(node, list(map(self._evaluated, node.args[1:])), keywords)
        is_plain = parameter == value_asked(node) and word_called(node) in terms.CLASSICAL
        if k == math.inf and self.grammar is TREES and is_plain:
            return terms.CLASSICAL[word_called(node)]
        if parameter.kind.form is not Form.DISTANCES:
            raise self._refusal(node, "is not given by distances")
        if k == math.inf:
            raise self._refusal(node, "needs a finite k")
        if parameter.times > MOST_COUNTED:
            raise self._refusal(node, f"has a `times` above {MOST_COUNTED}")
        if self.grammar is not TREES and parameter.kind.has_edges:
            raise self._refusal(node, "has edges as items, and those are covered only on trees")
        if k > 1 and not self.grammar.takes_any_range:
            raise self._refusal(node, f"needs k = 1 on {self.grammar.name}")
        if keys := definition_keys(parameter, partial(parameter.entries, k)):
            self.tables[self.text(self._statement, node)] = {"k": k, **keys}
        return alone(terms.value(parameter, int(k)))

    def conditions(self, where: tuple[Statement, ...], start: int) -> tuple[Machine, Any, Any]:
        """Their automaton; then the texts of all but the named exceptions, and those graphs."""
        machines, texts, excepted = [self._on_order(start, 1, lambda n: n >= start)], [], []
        for self._statement in where:
            for part in conjuncts(self._statement.tree):
                if self._is_constant(part):
                    machines += (
                        [] if self._evaluated(part) else [self._on_order(0, 1, lambda _: False)]
                    )
                elif (graph := self._exception(part)) is None:
                    machines += self._condition(part)
                    texts.append(self.text(self._statement, part))
                elif CLASSES[self.grammar.name].contains(graph):
                    machines.append(other_than(self.grammar, graph))
                    excepted.append(graph)
        return terms.sum_of(self.grammar, machines), texts, excepted

    def _exception(self, node: ast.expr) -> Graph | None:
        match node:
            case ast.UnaryOp(ast.Not(), ast.Call(args=[a, b]) as call) if (
                word_called(call) == "is_isomorphic"
            ):
                for own, other in (a, b), (b, a):
                    if getattr(own, "id", None) == self._name and self._is_constant(other):
                        graph = self._evaluated(other)
                        return graph if isinstance(graph, Graph) else None
        return None

    def _condition(self, node: ast.expr) -> Iterator[Machine]:
        grammar, is_wanted = self.grammar, not isinstance(node, ast.UnaryOp)
        kinds = {"is_open_twin_free": [WITHOUT_OPEN_TWINS]}
        kinds["is_twin_free"] = [WITHOUT_OPEN_TWINS, WITHOUT_CLOSED_TWINS]
        match node:
            case ast.UnaryOp(ast.Not(), call) | call if self._word_on_graph(call) in kinds:
                values = (terms.value(Parameter(kind), 1) for kind in kinds[word_called(call)])
                each = (terms.is_finite(grammar, value) for value in values)
                yield has_run(terms.sum_of(grammar, each), is_wanted)
            case ast.Compare(call, [ast.Lt() | ast.NotEq()], [ast.Name("inf")]) if value_asked(
                call
            ):
                yield from (terms.is_finite(grammar, x) for x in self._sum(call) if x is not ONE)
            case _ if (numbers := self._numbers_on_order(node)) is not None:
                operations = (x for x in ast.walk(node) if isinstance(x, ast.BinOp))
                moduli = [self._count(x.right) for x in operations if self._is_residue(x)]
                start, period = max(numbers, default=0) + 1, math.lcm(*moduli)
                yield self._on_order(start, period, partial(self._holds_at_order, node))
            case ast.Compare(left, ops, rights):
                for op, sides in zip(ops, pairwise([left, *rights]), strict=True):
                    yield from self._on_degrees(node, op, *sides)
            case _:
                raise self._refusal(node, "is no condition that a proof over a class takes")

    def _on_degrees(self, node: ast.expr, op: ast.cmpop, *sides: ast.expr) -> Iterator[Machine]:
        is_turned = self._is_constant(sides[0])
        call, other = sides[::-1] if is_turned else sides
        word, below = self._word_on_graph(call), isinstance(op, ast.Lt | ast.LtE) != is_turned
        is_bound = isinstance(op, ast.Lt | ast.LtE | ast.Gt | ast.GtE | ast.Eq)
        if not (word in ("max_degree", "min_degree") and is_bound and self._is_constant(other)):
            raise self._refusal(node, "is no condition that a proof over a class takes")
        degree, is_strict = self._count(other), isinstance(op, ast.Lt | ast.Gt)
        for is_at_most in (True, False) if isinstance(op, ast.Eq) else (below,):
            # Each bound says that the degrees split here, with some vertex on one side or none.
            split = degree + (is_at_most != is_strict)
            degrees = (split, math.inf) if word == "max_degree" else (0, split - 1)
            has_none = (word == "max_degree") == is_at_most
            yield with_total(
                machine_for(self.grammar, terms.with_degree(*degrees)),
                lambda count: (0, min(count, 1)),
                partial(lambda has_none, count: 0 if has_none != bool(count) else None, has_none),
            )

    def _numbers_on_order(self, node: ast.expr) -> list[int] | None:
        """The numbers that the order is compared with; None unless it is about the order alone."""
        match node:
            case ast.BoolOp(values=parts):
                each = list(map(self._numbers_on_order, parts))
                return None if None in each else [x for numbers in each for x in numbers or ()]
            case ast.UnaryOp(ast.Not(), part):
                return self._numbers_on_order(part)
            case ast.Compare(left, _, rights):
                own = [side for side in (left, *rights) if not self._is_constant(side)]
                if len(own) == 1 and self._is_residue(own[0]):
                    return []
                if len(own) == 1 and self._word_on_graph(own[0]) == "order":
                    others = (x for x in (left, *rights) if x is not own[0])
                    numbers = (x for side in others for x in getattr(side, "elts", [side]))
                    return [self._count(x, MOST_ORDER) for x in numbers]
        return None

    def _is_residue(self, node: ast.AST) -> bool:
        is_remainder = isinstance(node, ast.BinOp) and isinstance(node.op, ast.Mod)
        left, right = (getattr(node, "left", node), getattr(node, "right", node))
        return is_remainder and self._word_on_graph(left) == "order" and self._is_constant(right)

    def _holds_at_order(self, node: ast.expr, order: int) -> bool:
        lone_vertices = Graph(range(order), [[] for _ in range(order)])
        variables = {**self._interpreter.variables, self._name: lone_vertices}
        return bool(
            Interpreter(variables, None, self._interpreter.defined).evaluate(self._statement, node)
        )

    def _on_order(self, start: int, period: int, holds: Any) -> Machine:
        """For a condition that repeats with the period from `start` on."""
        if start + period > MOST_ORDER:
            raise UndecidedError(f"a proof counts vertices only up to {MOST_ORDER}")

        def split(order: int) -> tuple[int, int]:
            return 0, min(order, start + (order - start) % period) if order > start else order

        return with_total(
            machine_for(self.grammar, ORDER), split, lambda n: 0 if holds(n) else None
        )

    def text(self, statement: Statement, node: ast.expr) -> str:
        """For the checker: as written, but with the value of each constant that is not plain."""
        self._statement, encoded = statement, statement.text.encode()
        is_frame = node is statement.tree or node in conjuncts(statement.tree)
        is_frame |= isinstance(node, ast.List | ast.Tuple | ast.Set)
        if self._is_constant(node) and not is_frame:
            if all(isinstance(part, _FORMS) for part in ast.walk(node)):
                return statement.source(node)
            value = self._evaluated(node)
            return str(int(value)) if isinstance(value, int) and value >= 0 else f"({value})"
        text, at = "", node.col_offset
        parts = (
            getattr(x, "value", x) if isinstance(x, ast.keyword) else x
            for x in ast.iter_child_nodes(node)
        )
        inner = (
            x for x in parts if isinstance(x, ast.expr) and x is not getattr(node, "func", None)
        )
        for part in sorted(inner, key=lambda part: part.col_offset):
            text += encoded[at : part.col_offset].decode() + self.text(statement, part)
            at = part.end_col_offset or 0
        return text + encoded[at : node.end_col_offset].decode()

    def _word_on_graph(self, node: Any) -> str:
        arguments = [getattr(part, "id", None) for part in getattr(node, "args", ())]
        return word_called(node) if arguments == [self._name] else ""

    def _is_constant(self, node: ast.AST) -> bool:
        return self._name not in names_in(node)

    def _evaluated(self, node: ast.expr) -> Any:
        return self._interpreter.evaluate(self._statement, node)

    def _constant(self, node: ast.expr) -> Fraction:
        if not isinstance(value := self._evaluated(node), int | Fraction):
            raise self._refusal(node, "is no rational number")
        return Fraction(value)

    def _count(self, node: ast.expr, most: int = MOST_COUNTED) -> int:
        if (value := self._constant(node)) not in range(most + 1):
            raise self._refusal(node, f"is no whole number from 0 to {most}")
        return int(value)

    def _refusal(self, node: ast.expr, cause: str) -> UndecidedError:
        return UndecidedError(f"{self._statement.source(node)} {cause}")
