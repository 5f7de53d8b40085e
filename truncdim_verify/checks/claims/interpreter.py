"""Work out a checked statement for one case."""

import ast
import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from ... import clock
from ...definition import DIM, Parameter, Range
from ...errors import InputError
from ...graphs.building import Graph
from . import arithmetic
from .arithmetic import Between, NotKnownError, Value, enclosing, equal, negation, truth
from .statement import NOT_A_CONDITION, Statement
from .vocabulary import VALUE_NAMES, built_in, describe, graph, listed, number

# A first call may have to import networkx, which is not to be cut short.
GRACE_SECONDS = 1

Valuer = Callable[[str, Graph, Range | None, Parameter], Value]
"""From an expression's text, a graph, k and a parameter: what is known of the value."""


def _is_among(value: Any, items: Any) -> Value:
    found: Value = False
    for item in listed(items):
        found = arithmetic.greatest(found, equal(number(value), number(item)))
    return found


def _on_numbers(function: Callable[..., Value]) -> Callable[[Any, Any], Value]:
    return lambda a, b: function(number(a), number(b))


_BINARY: dict[type, Callable[[Any, Any], Value]] = {
    ast.Add: _on_numbers(arithmetic.add),
    ast.Sub: _on_numbers(arithmetic.subtract),
    ast.Mult: _on_numbers(arithmetic.multiply),
    ast.Div: _on_numbers(arithmetic.divide),
    ast.FloorDiv: _on_numbers(arithmetic.floor_divide),
    ast.Mod: _on_numbers(arithmetic.remainder),
    ast.Pow: _on_numbers(arithmetic.power),
    ast.Eq: _on_numbers(equal),
    ast.NotEq: _on_numbers(lambda a, b: negation(equal(a, b))),
    ast.Lt: _on_numbers(arithmetic.less),
    ast.LtE: _on_numbers(arithmetic.at_most),
    ast.Gt: _on_numbers(lambda a, b: arithmetic.less(b, a)),
    ast.GtE: _on_numbers(lambda a, b: arithmetic.at_most(b, a)),
    ast.In: _is_among,
    ast.NotIn: lambda value, items: negation(_is_among(value, items)),
}


class Interpreter:
    """It may be asked again as bounds improve. Each graph is built once.

    Building graphs, their invariants and the user's functions may take `seconds` in all.
    """

    def __init__(
        self,
        variables: Mapping[str, Any],
        valuer: Valuer | None = None,
        defined: Mapping[str, Callable[..., Any]] | None = None,
        seconds: float | None = None,
    ) -> None:
        self.variables, self._valuer, self._defined = variables, valuer, defined or {}
        self._seconds_left = seconds or math.inf
        self._results: dict[tuple[Any, ...], Any] = {}
        self._statement: Statement
        self.sides: dict[ast.expr, Any] = {}
        """The latest value of each side of a comparison."""

    def evaluate(self, statement: Statement) -> Any:
        self._statement = statement
        return self._value(statement.tree)

    def _value(self, node: ast.expr) -> Any:
        try:
            return self._compute(node)
        except InputError as error:
            if error.excerpt:
                raise
            raise self._statement.error(error.cause, node) from None
        except OverflowError:
            raise self._statement.error("this number is too large", node) from None

    def _compute(self, node: ast.expr) -> Any:
        match node:
            case ast.Name(id=name):
                return math.inf if name == "inf" else self.variables[name]
            case ast.Constant(value=constant):
                return constant
            case ast.Call(func=ast.Name(id=name)):
                return self._call(node, name)
            case ast.Compare():
                return self._comparison(node)
            case ast.BinOp(left=left, op=op, right=right):
                return _BINARY[type(op)](self._value(left), self._value(right))
            case ast.BoolOp(op=op, values=parts):
                return self._connective(parts, decisive=isinstance(op, ast.Or))
            case ast.UnaryOp(op=op, operand=operand):
                value = number(self._value(operand))
                if isinstance(op, ast.Not):
                    return negation(value)
                return arithmetic.multiply(value, -1 if isinstance(op, ast.USub) else 1)
            case ast.IfExp(test=test, body=then, orelse=otherwise):
                condition = truth(number(self._value(test)))
                if not isinstance(condition, Between):
                    return self._value(then if condition else otherwise)
                return enclosing(number(self._value(then)), number(self._value(otherwise)))
            case ast.List(elts=items) | ast.Tuple(elts=items) | ast.Set(elts=items):
                return list(map(self._value, items))
        raise AssertionError("the statement was not checked")

    def _comparison(self, node: ast.Compare) -> Value:
        result: Value = True
        left = self.sides[node.left] = self._value(node.left)
        for op, side in zip(node.ops, node.comparators, strict=True):
            right = self.sides[side] = self._value(side)
            result, left = arithmetic.least(result, _BINARY[type(op)](left, right)), right
            if result is False:
                break
        return result

    def _connective(self, parts: list[ast.expr], decisive: bool) -> Value:
        result: Value = not decisive
        for part in parts:
            value = number(self._value(part))
            if not arithmetic.is_truth(value):
                raise self._statement.error(NOT_A_CONDITION, part)
            if value is decisive:
                return value
            result = enclosing(result, value)
        return result

    def _call(self, node: ast.Call, name: str) -> Any:
        arguments = list(map(self._value, node.args))
        keywords = {str(keyword.arg): self._value(keyword.value) for keyword in node.keywords}
        if name in VALUE_NAMES and name not in self._defined:
            if self._valuer is None:
                raise InputError(f"{name} cannot be used here")
            asked = value_question(name, arguments[1:], keywords)
            return self._valuer(self._statement.source(node), graph(arguments[0]), *asked)
        key = name, _key(arguments), *((word, _key(x)) for word, x in keywords.items())
        if key not in self._results:
            try:
                self._results[key] = self._timed(name, arguments, keywords)
            except InputError as error:
                raise InputError(f"{_shown(name, arguments)}: {error.cause}") from None
            except clock.OutOfTimeError:
                self._results[key] = NotKnownError(f"{_shown(name, arguments)}: time limit reached")
            except NotKnownError as error:
                if not error.args:
                    raise
                self._results[key] = error
        if isinstance(self._results[key], NotKnownError):
            raise self._results[key]
        return self._results[key]

    def _timed(self, name: str, arguments: list[Any], keywords: dict[str, Any]) -> Any:
        if name not in self._defined and built_in()[name].is_quick:
            return built_in()[name](arguments)
        started = clock.now()
        try:
            if name in self._defined:
                return self._defined[name](arguments, keywords, max(0, self._seconds_left))
            with clock.limited(self._seconds_left + GRACE_SECONDS):
                return built_in()[name](arguments)
        finally:
            self._seconds_left -= clock.now() - started


def value_question(
    name: str, ranges: list[Any], keywords: dict[str, Any]
) -> tuple[Range, Parameter]:
    """What a call such as `dim(G, 2, times=3)` asks of its graph."""
    if any(isinstance(given, Between) for given in (*ranges, *keywords.values())):
        raise NotKnownError
    if ranges and type(ranges[0]) not in (int, float):
        raise InputError(f"k must be a positive integer or inf, not {describe(ranges[0])}")
    parameter = VALUE_NAMES[name]
    for word, given in keywords.items():
        if getattr(parameter, word) not in (given, getattr(DIM, word)):
            raise InputError(f"{name} has {word}={getattr(parameter, word)} already")
    parameter = replace(parameter, **keywords) if keywords else parameter
    return parameter.checked_range(ranges[0] if ranges else None), parameter


def _shown(name: str, arguments: list[Any]) -> str:
    return f"{name}({', '.join(map(describe, arguments))})"[:120]


def _key(value: Any) -> Any:
    """A graph lives as long as its interpreter, so its identity can stand for it."""
    if isinstance(value, list):
        return tuple(map(_key, value))
    return (Graph, id(value)) if isinstance(value, Graph) else value
