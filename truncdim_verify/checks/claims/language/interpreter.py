"""Work out a checked statement for one case."""

import ast
import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import reduce
from typing import Any

from .... import clock
from ....definition import DIM, Parameter, Range
from ....errors import InputError
from ....graphs.building import Graph
from ....graphs.codes import to_code
from . import arithmetic
from .arithmetic import Between, NotKnownError, Value, greatest, least, negation, truth
from .irrationals import on_arguments, on_squares, power
from .kinds import value_asked
from .lists import Edge, limited
from .statement import NOT_A_CONDITION, Loop, Statement, names_in
from .vocabulary import built_in, describe, graph, listed, number

# A first call may have to import networkx, which is not to be cut short.
GRACE_SECONDS = 1

Valuer = Callable[[str, Graph, Range | None, Parameter], Value]
"""From an expression's text, a graph, k and a parameter: what is known of the value."""


def _are_equal(a: Any, b: Any) -> Value:
    if not (isinstance(a, list) and isinstance(b, list)):
        return _equal_numbers(a, b)
    ways = [b, b[::-1]] if isinstance(a, Edge) or isinstance(b, Edge) else [b]
    matches = (reduce(least, [len(a) == len(b), *map(_are_equal, a, way)]) for way in ways)
    return reduce(greatest, matches)


def _is_among(value: Any, items: Any) -> Value:
    return reduce(greatest, [False, *(_are_equal(value, item) for item in listed(items))])


def _on_numbers(function: Callable[..., Value]) -> Callable[[Any, Any], Value]:
    return lambda a, b: function(number(a), number(b))


_equal_numbers, _less, _at_most = (
    _on_numbers(on_arguments(function))
    for function in (arithmetic.equal, arithmetic.less, arithmetic.at_most)
)
_BINARY: dict[type, Callable[[Any, Any], Value]] = {
    ast.Add: _on_numbers(arithmetic.add),
    ast.Sub: _on_numbers(arithmetic.subtract),
    ast.Mult: _on_numbers(on_squares(arithmetic.multiply)),
    ast.Div: _on_numbers(on_squares(arithmetic.divide)),
    ast.FloorDiv: _on_numbers(arithmetic.floor_divide),
    ast.Mod: _on_numbers(arithmetic.remainder),
    ast.Pow: _on_numbers(power),
    ast.Eq: _are_equal,
    ast.NotEq: lambda a, b: negation(_are_equal(a, b)),
    ast.Lt: _less,
    ast.LtE: _at_most,
    ast.Gt: lambda a, b: _less(b, a),
    ast.GtE: lambda a, b: _at_most(b, a),
    ast.In: _is_among,
    ast.NotIn: lambda value, items: negation(_is_among(value, items)),
}


# One round of a loop may decide each of these. Where none does, this is the value.
_IF_NONE_DECIDES = {"all": True, "any": False, "min": None, "max": None}


@dataclass
class Item:
    """One round of a loop: what its names stood for, its value, and the values it asked for."""

    bound: dict[str, Any]
    value: Any
    texts: set[str]
    sides: dict[ast.expr, Any]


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
        self.variables, self._valuer, self.defined = variables, valuer, defined or {}
        self._seconds_left = self._seconds = seconds or math.inf
        self._results: dict[tuple[Any, ...], Any] = {}
        self._statement: Statement
        self.sides: dict[ast.expr, Any] = {}
        """The latest value of each side of a comparison."""

    def evaluate(self, statement: Statement, part: ast.expr | None = None) -> Any:
        self._statement, self._started = statement, clock.now()
        self._bound: dict[str, Any] = {}
        self._texts: set[str] = set()
        self.witness: dict[str, Any] = {}
        """What the names of loops stood for where `all`, `any`, `min` or `max` was decided."""
        self.incidental: set[str] = set()
        """The texts of the values that the other rounds of those loops asked for."""
        return self._value(part or statement.tree)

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
            case ast.Name(id="inf"):
                return math.inf
            case ast.Name(id=name):
                return self._bound.get(name, self.variables.get(name))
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
                return arithmetic.enclosing(*(number(self._value(x)) for x in (then, otherwise)))
            case ast.List(elts=items) | ast.Tuple(elts=items) | ast.Set(elts=items):
                return list(map(self._value, items))
            case ast.GeneratorExp() | ast.ListComp():
                return limited(item.value for item in self._rounds(node))
        raise AssertionError("the statement was not checked")

    def _rounds(self, loop: Loop, depth: int = 0) -> Iterator[Item]:
        clause, outer = loop.generators[depth], self._bound
        for element in listed(self._value(clause.iter)):
            if clock.now() > self._started + self._seconds + GRACE_SECONDS:
                raise NotKnownError("the time limit was reached in a loop")
            names = [name.id for name in getattr(clause.target, "elts", [clause.target])]  # type: ignore[union-attr, unused-ignore]
            parts = [element] if isinstance(clause.target, ast.Name) else listed(element)
            if len(parts) != len(names):
                raise InputError(f"{describe(element)} does not have {len(names)} parts")
            self._bound = outer | dict(zip(names, parts, strict=True))
            if not all(self._is_true(condition) for condition in clause.ifs):
                continue
            if depth + 1 < len(loop.generators):
                yield from self._rounds(loop, depth + 1)
                continue
            earlier, self._texts, self.witness = self._texts, set(), {}
            value = self._value(loop.elt)
            item = Item(self._bound | self.witness, value, self._texts, dict(self.sides))
            self._texts = earlier | item.texts
            yield item
        self._bound = outer

    def _is_true(self, condition: ast.expr) -> bool:
        if isinstance(value := truth(number(self._value(condition))), Between):
            raise NotKnownError
        return bool(value)

    def _decided_by_one(self, name: str, loop: Loop) -> Value:
        """`all` stops at the first round that is false, and `any` at the first that is true."""
        outer, witness, items = self._bound, self.witness, []
        for item in self._rounds(loop):
            items.append(item)
            if name in ("all", "any") and truth(number(item.value)) is (name == "any"):
                break
        self._bound, self.witness = outer, witness
        result: Value = built_in()[name]([[item.value for item in limited(items)]])
        is_decided = not isinstance(result, Between) and result is not _IF_NONE_DECIDES[name]
        if is_decided:
            extreme = (item for item in items if result in arithmetic.bounds(item.value))
            decisive = items[-1] if name in ("all", "any") else next(extreme)
            self.witness, self.sides = witness | decisive.bound, decisive.sides
            self.incidental |= set().union(*(item.texts for item in items)) - decisive.texts
        return result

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
            result = arithmetic.enclosing(result, value)
        return result

    def _call(self, node: ast.Call, name: str) -> Any:
        match node.args:
            case _ if name in self.defined or value_asked(node):
                pass
            case [ast.GeneratorExp() | ast.ListComp() as loop] if name in _IF_NONE_DECIDES:
                return self._decided_by_one(name, loop)
            case [premise, _] if name == "implies" and truth(number(self._value(premise))) is False:
                return True
        arguments = list(map(self._value, node.args))
        keywords = {str(keyword.arg): self._value(keyword.value) for keyword in node.keywords}
        if value_asked(node):
            if self._valuer is None:
                raise InputError(f"{name} cannot be used here")
            asked = value_question(node, arguments[1:], keywords)
            self._texts.add(text := self._text_of(node))
            return self._valuer(text, graph(arguments[0]), *asked)
        key = name, _key(arguments), *((word, _key(x)) for word, x in keywords.items())
        if key not in self._results:
            try:
                self._results[key] = self._timed(name, arguments, keywords)
            except InputError as error:
                raise InputError(f"{_call_text(name, arguments)}: {error.cause}") from None
            except clock.OutOfTimeError:
                call = _call_text(name, arguments)
                self._results[key] = NotKnownError(f"{call}: time limit reached")
            except NotKnownError as error:
                if not error.args:
                    raise
                self._results[key] = error
        if isinstance(self._results[key], NotKnownError):
            raise self._results[key]
        return self._results[key]

    def _text_of(self, node: ast.expr) -> str:
        """Within a loop, with what its names stand for."""
        text, used = self._statement.source(node), names_in(node) if self._bound else ()
        bound = [f"{name} = {shown(value)}" for name, value in self._bound.items() if name in used]
        return f"{text} at {', '.join(bound)}" if bound else text

    def _timed(self, name: str, arguments: list[Any], keywords: dict[str, Any]) -> Any:
        if name not in self.defined and built_in()[name].is_quick:
            return built_in()[name](arguments)
        started = clock.now()
        try:
            if name in self.defined:
                return self.defined[name](arguments, keywords, max(0, self._seconds_left))
            with clock.limited(self._seconds_left + GRACE_SECONDS):
                return built_in()[name](arguments)
        finally:
            self._seconds_left -= clock.now() - started


def value_question(
    call: ast.Call, ranges: list[Any], keywords: dict[str, Any]
) -> tuple[Range, Parameter]:
    """What a call such as `dim(G, 2, times=3)` asks of its graph."""
    if any(isinstance(arithmetic.fixed(given), Between) for given in (*ranges, *keywords.values())):
        raise NotKnownError
    if ranges and type(ranges[0]) not in (int, float):
        raise InputError(f"k must be a positive integer or inf, not {describe(ranges[0])}")
    name, parameter = getattr(call.func, "id", ""), value_asked(call)
    assert parameter
    for word, given in keywords.items():
        if getattr(parameter, word) not in (given, getattr(DIM, word)):
            raise InputError(f"{name} has {word}={getattr(parameter, word)} already")
    parameter = replace(parameter, **keywords) if keywords else parameter
    return parameter.checked_range(ranges[0] if ranges else None), parameter


def shown(value: Any) -> str:
    if isinstance(value, list):
        return f"({', '.join(map(shown, value))})"
    return to_code(value) if isinstance(value, Graph) else describe(value)


def _call_text(name: str, arguments: list[Any]) -> str:
    return f"{name}({', '.join(map(describe, arguments))})"[:120]


def _key(value: Any) -> Any:
    """A graph lives as long as its interpreter, so its identity can stand for it."""
    if isinstance(value, list):
        return tuple(map(_key, value))
    return (Graph, id(value)) if isinstance(value, Graph) else (type(value), value)
