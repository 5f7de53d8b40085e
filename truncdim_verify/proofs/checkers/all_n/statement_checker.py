"""Check a statement about all n from the values that the theorems before it have proved.

Each part of the statement is a sequence that is linear on each class of residues from some index
on. Each operation says from where, and with what period. The statement's truth then repeats, so it
is enough to work it out for each n up to there.
"""

import ast
import math
import operator
from collections.abc import Callable
from fractions import Fraction
from functools import cache, reduce
from itertools import pairwise
from typing import Any, NamedTuple

from ..rule_reader import RejectedError, require
from .cell_checker import Family, naturals

STATEMENT_KEYS = {"statement", "name", "start", "step", "where", "names", "values"}
MOST_INDICES = 100_000
ARITHMETIC = "floor", "ceil", "min", "max"
COMPARISONS = {ast.Lt: operator.lt, ast.LtE: operator.le, ast.Eq: operator.eq}
COMPARISONS |= {ast.Gt: operator.gt, ast.GtE: operator.ge, ast.NotEq: operator.ne}


class UnreadError(RejectedError):
    """The statement may be true, but this checker cannot tell."""


class Sequence(NamedTuple):
    """`at(j)` is a number, a truth value or inf; or None where nothing is known."""

    at: Callable[[int], Any]
    start: int = 0
    period: int = 1

    def lines(self) -> list[tuple[Fraction, Fraction]]:
        """For each residue on which it is finite, the first value and the rise in a period."""
        if self.start + self.period > MOST_INDICES:
            raise UnreadError("the statement settles too late")
        ends = (
            (self.at(j), self.at(j + self.period))
            for j in range(self.start, self.start + self.period)
        )
        known = [(a, b) for a, b in ends if a not in (None, math.inf)]
        if any(b in (None, math.inf) for _, b in known):
            raise UnreadError("a value does not settle")
        return [(Fraction(a), Fraction(b - a)) for a, b in known]


def joined(function: Callable[..., Any], *parts: Sequence, is_lazy: bool = False) -> Sequence:
    """The caller sees to it that the function keeps the parts linear."""

    @cache
    def at(j: int) -> Any:
        values = [part.at(j) for part in parts]
        return None if None in values[: 1 if is_lazy else None] else function(*values)

    return Sequence(
        at, max(part.start for part in parts), math.lcm(*(part.period for part in parts))
    )


def finite(function: Callable[..., Any], *parts: Sequence) -> Sequence:
    return joined(lambda *x: None if math.inf in x else function(*map(Fraction, x)), *parts)


def once_settled(function: Callable[[Any, Any], Any], a: Sequence, b: Sequence) -> Sequence:
    """From where the order of the two is the same all along each class of residues."""
    difference = finite(operator.sub, a, b)
    laps = max((abs(first // rise) + 2 for first, rise in difference.lines() if rise), default=0)
    return joined(function, a, b)._replace(start=difference.start + laps * difference.period)


def with_whole_rises(x: Sequence, multiple: int = 1) -> Sequence:
    denominators = ((rise / multiple).denominator for _, rise in x.lines())
    return x._replace(period=x.period * math.lcm(*denominators))


def scaled(function: Callable[[Any, Any], Any], a: Sequence, b: Sequence) -> Sequence:
    """A product or a quotient, whose second part must not rise."""
    if any(rise for _, rise in b.lines()):
        raise UnreadError("the statement is not linear")
    return finite(lambda x, y: function(x, y) if y or function is operator.mul else None, a, b)


def chosen(test: Sequence, then: Sequence, otherwise: Sequence) -> Sequence:
    if any(rise for _, rise in test.lines()):
        raise UnreadError("a number stands for a condition")
    return joined(lambda x, a, b: a if x else b, test, then, otherwise, is_lazy=True)


def constant(value: Any) -> Sequence:
    return Sequence(lambda _: value)


class StatementReader:
    def __init__(self, record: Any, families: list[Family]) -> None:
        require(record.keys() == STATEMENT_KEYS, "a key is unknown or missing")
        start, step, name = record["start"], record["step"], record["name"]
        require(
            all(type(x) is int for x in (start, step, *record["names"].values())), "bad numbers"
        )
        require(
            step > 0 and name not in record["names"] and "inf" not in [name, *record["names"]],
            "bad range",
        )
        self.names = {other: constant(value) for other, value in record["names"].items()}
        self.names |= {"inf": constant(math.inf), name: Sequence(lambda j: start + step * j)}
        self.families, self.values = families, record["values"]
        self.unused = set(self.values)
        texts = [record["statement"], *record["where"], *(n for _, n in self.values.values())]
        # All of these are printed, so none may hold more than is read.
        is_plain = all(text.isprintable() and "#" not in text for text in texts)
        is_plain &= type(record["where"]) is list and all(map(str.isidentifier, self.names))
        require(is_plain, "a name or a text is unfit")

    def of_text(self, text: str) -> Sequence:
        return self.read(ast.parse(text, mode="eval").body, text)

    def read(self, node: ast.expr, text: str) -> Sequence:
        def parts(*nodes: ast.expr) -> list[Sequence]:
            return [self.read(part, text) for part in nodes]

        match node:
            case ast.Call() if (call := ast.get_source_segment(text, node)) in self.values:
                require(ast.unparse(node.func) not in ARITHMETIC, f"{call} is redefined")
                self.unused.discard(call)
                return self.proved_value(*self.values[call])
            case ast.Constant(int(value)):
                return constant(value)
            case ast.Name(name) if name in self.names:
                return self.names[name]
            case ast.UnaryOp(ast.USub(), x):
                return finite(operator.neg, *parts(x))
            case ast.UnaryOp(ast.Not(), x):
                return chosen(self.read(x, text), constant(False), constant(True))
            case ast.BinOp(a, op, b):
                return self.arithmetic(op, *parts(a, b))
            case ast.BoolOp(ast.And(), values):
                return reduce(lambda a, b: chosen(a, b, a), parts(*values))
            case ast.BoolOp(ast.Or(), values):
                return reduce(lambda a, b: chosen(a, a, b), parts(*values))
            case ast.IfExp(test, then, otherwise):
                return chosen(*parts(test, then, otherwise))
            case ast.Compare(x, [ast.In() | ast.NotIn() as op], [ast.List(items)]) if items:
                equal = (once_settled(operator.eq, *parts(x, item)) for item in items)
                return joined(lambda *found: any(found) == isinstance(op, ast.In), *equal)
            case ast.Compare(x, ops, others) if all(type(op) in COMPARISONS for op in ops):
                links = zip(ops, pairwise(parts(x, *others)), strict=True)
                each = (once_settled(COMPARISONS[type(op)], a, b) for op, (a, b) in links)
                return reduce(lambda a, b: chosen(a, b, a), each)
            case ast.Call(ast.Name("floor" | "ceil" as word), [x], []):
                return finite(getattr(math, word), with_whole_rises(self.read(x, text)))
            case ast.Call(ast.Name("min" | "max" as word), [a, b], []):
                return once_settled(min if word == "min" else max, *parts(a, b))
        raise UnreadError(f"{ast.get_source_segment(text, node)} is not understood")

    def arithmetic(self, op: ast.operator, a: Sequence, b: Sequence) -> Sequence:
        match op:
            case ast.Add() | ast.Sub():
                return finite(operator.add if isinstance(op, ast.Add) else operator.sub, a, b)
            case ast.Mult():
                return scaled(operator.mul, *((b, a) if any(x for _, x in b.lines()) else (a, b)))
            case ast.Div():
                return scaled(operator.truediv, a, b)
            case ast.FloorDiv():
                return finite(math.floor, with_whole_rises(scaled(operator.truediv, a, b)))
            case ast.Mod():
                whole = scaled(operator.mul, self.arithmetic(ast.FloorDiv(), a, b), b)
                return finite(operator.sub, a, whole)
        raise UnreadError("an operator is not understood")

    def proved_value(self, number: int, cells_text: str) -> Sequence:
        """That of the theorem with this number, counted from 1, at so many cells."""
        family = self.families[naturals([number], "a theorem", 1, len(self.families))[0] - 1]
        cells = self.of_text(cells_text)
        if any(rise < 0 for _, rise in cells.lines()):
            raise UnreadError("a number of cells falls")
        is_late = once_settled(operator.ge, cells, constant(family.unlisted))

        def value(n: Any, _: bool) -> Any:
            if n == math.inf or n % 1 or n < family.first or (n - family.first) % family.every:
                return None
            return math.inf if (found := family.value(int(n))) is None else found

        return joined(value, with_whole_rises(cells, family.period), is_late)


def check_statement(record: Any, families: list[Family]) -> str:
    """It returns what it has checked, in words."""
    reader, name, step = StatementReader(record, families), record["name"], record["step"]
    holds = reader.of_text(record["statement"])
    for condition in reversed(record["where"]):
        holds = chosen(reader.of_text(condition), holds, constant(True))
    holds.lines()
    for j in range(holds.start + holds.period):
        if not isinstance(holds.at(j), bool):
            raise UnreadError("the theorems do not give the statement a truth value at each n")
        require(holds.at(j), f"the statement is false at {name} = {record['start'] + step * j}")
    scope = [f"{name} >= {record['start']}" + (f" in steps of {step}" if step > 1 else "")]
    scope += [*(f"{other} = {x}" for other, x in record["names"].items()), *record["where"]]
    meanings = (
        f"{call} is the value of theorem {at} at {n} cells"
        for call, (at, n) in record["values"].items()
        if call not in reader.unused
    )
    return f"For all {', '.join(scope)}: {', where '.join([record['statement'], *meanings])}."
