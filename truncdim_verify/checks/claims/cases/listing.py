"""The cases that `--for` and `--from` give: a value for each name."""

import ast
import keyword
import math
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, repeat
from typing import Any

from ....definition import shortened
from ....errors import InputError, UndecidedError
from ....graphs.building import Graph
from ....graphs.classes import CLASSES, GraphClass, Narrowing
from ....graphs.codes import from_code, to_code
from ..language.arithmetic import NotKnownError
from ..language.interpreter import Interpreter
from ..language.statement import Statement, names_in
from ..language.vocabulary import describe, whole

Stored = int | str
"""A value as JSON: a whole number, "inf", or a graph's code, which "inf" cannot be."""
Case = tuple[Stored, ...]

MAX_CASES = 10**9

_CLASS = re.compile(r"\s*(\w+)\s*\((.*)\)\s*", re.DOTALL)
_BY = re.compile(r"\bby\b")
_TOKENS = re.compile(r"""'[^']*'|"[^"]*"|\.\.|.""", re.DOTALL)


def restored(stored: Stored) -> Any:
    if isinstance(stored, int):
        return stored
    return math.inf if stored == "inf" else from_code(stored)


def stored(value: Any) -> Stored:
    if isinstance(value, list | str | Fraction | bool) or value == -math.inf:
        raise InputError(f"a name stands for a whole number, inf or a graph, not {describe(value)}")
    return "inf" if value == math.inf else whole(value)


def is_graph(value: Stored) -> bool:
    return isinstance(value, str) and value != "inf"


def case_text(where: dict[str, Stored]) -> str:
    shown = (f"{name} = {value}" for name, value in where.items())
    return ", ".join(text if len(text) < 70 else f"{text[:69]}…" for text in shown)


@dataclass(frozen=True)
class Values:
    """A list of expressions and ranges; or, for a class, of its graphs' orders."""

    parts: tuple[tuple[Statement, ...], ...]
    class_name: str | None = None

    @classmethod
    def parse(cls, text: str, role: str, names: Sequence[str] = ()) -> "Values":
        class_name = None
        if (call := _CLASS.fullmatch(text)) and call[1] in CLASSES and len(_split(text, ",")) == 1:
            class_name, text = call[1], call[2]
        elif call and len(_split(call[2], "..")) > 1 and len(_split(text, ",")) == 1:
            raise InputError(
                f"{role}: there is no class {call[1]}; choose from {', '.join(CLASSES)}"
            )
        parts = [_ends(part) for part in _split(text, ",")]
        if any(len(ends) > 3 or not all(map(str.strip, ends)) for ends in parts):
            raise InputError(f"{role}: expected values such as 8..60 or 1,2,inf, not {text!r}")
        ranges = (tuple(Statement(end, role).check(names) for end in ends) for ends in parts)
        return cls(tuple(ranges), class_name)

    @property
    def is_constant(self) -> bool:
        nodes = (node for ends in self.parts for end in ends for node in ast.walk(end.tree))
        return not any(isinstance(node, ast.Name) and node.id != "inf" for node in nodes)

    def least_count(self) -> int:
        """As far as that shows before any other name has a value."""
        if self.class_name or not self.is_constant:
            return 1
        return sum(len(_range(Interpreter({}), p)) if len(p) > 1 else 1 for p in self.parts)

    def classes(self, interpreter: Interpreter) -> list[GraphClass]:
        assert self.class_name
        return [GraphClass(self.class_name, _range(interpreter, ends)) for ends in self.parts]

    def each(self, interpreter: Interpreter) -> Iterator[Any]:
        for ends in self.parts:
            if len(ends) > 1:
                yield from _range(interpreter, ends)
            else:
                value = _evaluated(interpreter, ends[0])
                yield from value if isinstance(value, list) else [value]


def parse_class(text: str, role: str) -> list[GraphClass] | None:
    """The class that the text names, with each range of orders; None if it is no class."""
    call = _CLASS.fullmatch(text)
    if not call or (call[1] not in CLASSES and ".." not in call[2]):
        return None
    return Values.parse(text, role).classes(Interpreter({}))


def required_class(text: str | None, role: str) -> tuple[GraphClass, ...]:
    """For an option that takes nothing else."""
    if (classes := parse_class(text, role) if text else []) is None:
        raise InputError(f"{role} takes a class and its orders, as in 'connected(3..7)'")
    return tuple(classes)


def _range(interpreter: Interpreter, ends: tuple[Statement, ...]) -> range:
    values = [_evaluated(interpreter, end) for end in ends]
    for end, value in zip(ends, values, strict=True):
        if type(value) is not int:
            raise end.error(f"a range runs between whole numbers, not {describe(value)}", end.tree)
    first, last, step = values[0], values[:2][-1], values[2] if values[2:] else 1
    if step < 1:
        raise ends[2].error("a step must be at least 1", ends[2].tree)
    if (last - first) // step >= MAX_CASES:
        raise InputError(f"{ends[0].role}: this is more than the limit of {MAX_CASES:,} cases")
    return range(first, last + 1, step)


def _evaluated(interpreter: Interpreter, statement: Statement) -> Any:
    try:
        return interpreter.evaluate(statement)
    except NotKnownError as error:
        raise UndecidedError(f"{statement.role}: {error}") from None


def _ends(text: str) -> list[str]:
    """A value; or the ends of a range, and perhaps its step."""
    ends = _split(text, "..")
    return [ends[0], *_BY.split(ends[1])] if len(ends) == 2 else ends if len(ends) == 1 else [""]


def open_range(loop: str) -> tuple[str, str, str] | None:
    """The name, start and step of `n=5..` or `n=8.. by 2`."""
    name, _, text = loop.partition("=")
    start, *rest = map(str.strip, _ends(text))
    if not start or not rest or rest[0] or len(_split(text, ",")) > 1:
        return None
    return name.strip(), start, rest[-1] or "1"


def open_class(loop: str) -> tuple[str, str, str] | None:
    """The name, class and least order of `T=trees(3..)`."""
    name, _, text = loop.partition("=")
    call = _CLASS.fullmatch(text)
    orders = open_range(f"n={call[2]}") if call and call[1] in CLASSES else None
    if call and orders and orders[2] != "1":
        raise InputError(f"--for {name.strip()}: give the residues of the order with --where")
    return (name.strip(), call[1], orders[1]) if call and orders else None


def is_endless(loop: str) -> bool:
    return bool(open_range(loop) or open_class(loop))


def _split(text: str, separator: str) -> list[str]:
    """At each separator that is outside all brackets and quotes."""
    parts, depth = [""], 0
    for token in _TOKENS.findall(text):
        depth += (token in ("(", "[", "{")) - (token in (")", "]", "}"))
        if token == separator and depth == 0:
            parts.append("")
        else:
            parts[-1] += token
    return parts


class Cases:
    """Later names run fastest. Given graphs come first, as `G`."""

    def __init__(
        self,
        loops: Iterable[str],
        given: Iterable[Graph] | None = None,
        seconds: float | None = None,
    ) -> None:
        self._given, self._seconds = given, seconds
        self.narrowing: Callable[[int], Narrowing] | None = None
        """For the class of `graph_name`, by order."""
        self.numbered_vertex: tuple[Statement, ast.expr] | None = None
        """Where a vertex is given by a number, which a user would take for its name."""
        self.omitted = 0
        """How many cases the narrowing has kept from being listed."""
        self._names_of: dict[Stored, list[str]] = {}
        self.names = [] if given is None else ["G"]
        self._values: list[Values] = []
        for loop in loops:
            name, equals, text = (part.strip() for part in loop.partition("="))
            if not (equals and name.isidentifier()) or name == "inf" or keyword.iskeyword(name):
                raise InputError(f"--for takes NAME=VALUES, as in n=8..60, not {loop!r}")
            if name in self.names:
                raise InputError(f"{name} is given values twice")
            if is_endless(loop):
                raise InputError(f"--for {name}: only claim takes a range with no end")
            values = Values.parse(text, f"--for {name}", self.names)
            if values.class_name and values.is_constant:
                values.classes(Interpreter({}))
            self._values.append(values)
            self.names.append(name)
        if math.prod(values.least_count() for values in self._values) > MAX_CASES:
            raise InputError(f"--for gives more than the limit of {MAX_CASES:,} cases")

    def require_within_limit(self) -> None:
        """With the graphs of each class counted, once it is known how they are narrowed."""
        count = 1
        for values in self._values:
            if values.class_name and values.is_constant:
                classes = values.classes(Interpreter({}))
                count *= sum(one.least_count(self.narrowing) for one in classes) or 1
            else:
                count *= values.least_count()
        if count > MAX_CASES:
            raise InputError(f"--for gives {count:,} cases or more; the limit is {MAX_CASES:,}")

    def require_independent_of(self, name: str) -> None:
        for values in self._values:
            for end in (end for ends in values.parts for end in ends if name in names_in(end.tree)):
                raise end.error(f"{name} has no end, so no other range may depend on it", end.tree)

    def vertex_names(self, code: Stored) -> list[str] | None:
        """Those of a given graph, unless they are the positions."""
        return self._names_of.get(code)

    def _code_of(self, graph: Graph) -> str:
        code, names = to_code(graph), list(map(str, graph.names))
        if names != list(map(str, range(graph.order))):
            if self.numbered_vertex:
                statement, node = self.numbered_vertex
                cause = f"a case's vertices are known by position, and these are {shortened(names)}"
                raise statement.error(f"{cause}; take it from vertices(…) or edges(…)", node)
            self._names_of.setdefault(code, names)
        return code

    @property
    def may_be_a_sequence(self) -> bool:
        return self._given is None and not any(values.class_name for values in self._values)

    @property
    def has_trees(self) -> bool:
        return any(values.class_name == "trees" for values in self._values)

    @property
    def graph_name(self) -> str | None:
        """The name that runs through a class or the given graphs, if just one does."""
        has_graphs = [True] * (self._given is not None) + [bool(v.class_name) for v in self._values]
        return self.names[has_graphs.index(True)] if sum(has_graphs) == 1 else None

    def __iter__(self) -> Iterator[Case]:
        starts = [()] if self._given is None else ((self._code_of(graph),) for graph in self._given)
        for start in starts:
            yield from self._extended(start, self._values)

    def _extended(self, case: Case, rest: list[Values]) -> Iterator[Case]:
        if not rest:
            yield case
            return
        known = {} if rest[0].is_constant else dict(zip(self.names, case, strict=False))
        variables = {name: restored(x) for name, x in known.items()}
        interpreter = Interpreter(variables, seconds=self._seconds)
        given = (
            self._code_of(x) if isinstance(x, Graph) else stored(x)
            for x in rest[0].each(interpreter)
        )
        values = self._codes(interpreter, rest) if rest[0].class_name else given
        # A sweep has only a fraction of a microsecond for each case.
        longer = zip(*map(repeat, case), values, strict=False)
        yield from (
            chain.from_iterable(self._extended(c, rest[1:]) for c in longer) if rest[1:] else longer
        )

    def _codes(self, interpreter: Interpreter, rest: list[Values]) -> Iterator[Stored]:
        def omit(count: int) -> None:
            self.omitted += count and count * sum(1 for _ in self._extended((), rest[1:]))

        narrowing = self.narrowing if all(values.is_constant for values in rest[1:]) else None
        return chain.from_iterable(c.codes(narrowing, omit) for c in rest[0].classes(interpreter))
