"""The functions that a statement can call, and the arguments that each takes.

Each public function among the families, operations, invariants and searches is one of them.
"""

import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property, partial, reduce
from itertools import chain
from types import ModuleType
from typing import Any

from ....definition import F, Parameter
from ....definition.built_in import KINDS
from ....errors import InputError
from ....graphs import families, invariants, operations
from ....graphs.building import Graph
from ....graphs.classes import CLASSES
from ....graphs.codes import graph6
from ....graphs.invariants import order, size
from . import arithmetic, searches
from .arithmetic import Between, NotKnownError, Symbolic, Value, fixed
from .irrationals import Irrational, log, log2, sqrt
from .lists import MAX_ITEMS, class_list, edges, non_edges, vertices

VALUE_NAMES = {kind.symbol: Parameter(name) for name, kind in KINDS.items()}
VALUE_NAMES |= {"f": F, "ftdim": Parameter(times=2)}


def describe(value: Any) -> str:
    if isinstance(value, Graph):
        return f"a graph of order {value.order:,}"
    if isinstance(value, Irrational):
        return f"{value.function}({value.argument})"
    if isinstance(value, list):
        return str(value) if len(value) < 9 and all(type(v) is int for v in value) else "a list"
    text = repr(value) if isinstance(value, str) else str(value)
    return text if len(text) < 40 else f"{text[:40]}…"


def number(value: Any) -> Value:
    if not isinstance(value, int | Between | Fraction | float | Symbolic):
        raise InputError(f"expected a number, not {describe(value)}")
    return value  # type: ignore[return-value]


def whole(value: Any) -> int:
    if isinstance(value, Between) and not isinstance(value, Irrational):
        raise NotKnownError
    if not isinstance(fixed(value), int):
        raise InputError(f"expected a whole number, not {describe(value)}")
    return int(value)


def _of_type(kind: type, name: str, value: Any) -> Any:
    if not isinstance(value, kind):
        raise InputError(f"expected {name}, not {describe(value)}")
    return value


graph = partial(_of_type, Graph, "a graph")
listed = partial(_of_type, list, "a list, such as [1, 2] or range(1, 3)")


def _wholes(value: Any) -> list[int]:
    return list(map(whole, listed(value)))


_CONVERSIONS: dict[Any, Callable[[Any], Any]] = {
    Graph: graph,
    int: whole,
    int | None: whole,
    Value: number,
    str: partial(_of_type, str, "text in quotes"),
    list[int]: _wholes,
    list[int] | None: _wholes,
    list[list[int]]: lambda value: list(map(_wholes, listed(value))),
}


@dataclass(frozen=True)
class Function:
    """Its annotations say what it takes. One of any number of arguments also takes a list."""

    call: Callable[..., Any]

    @cached_property
    def is_quick(self) -> bool:
        """Arithmetic is bounded by the limit on bits, and needs no timer."""
        return self.call.__module__ == __name__ or self.call in (order, size, sqrt, log, log2)

    @cached_property
    def signature(self) -> inspect.Signature:
        return inspect.signature(self.call)

    @cached_property
    def _conversions(self) -> tuple[list[Callable[[Any], Any]], bool]:
        parameters = self.signature.parameters.values()
        is_variadic = any(p.kind is p.VAR_POSITIONAL for p in parameters)
        return [_CONVERSIONS[p.annotation] for p in parameters], is_variadic

    def __call__(self, arguments: list[Any]) -> Any:
        conversions, is_variadic = self._conversions
        if is_variadic:
            lists = (given if isinstance(given, list) else [given] for given in arguments)
            return self.call(*map(conversions[0], chain.from_iterable(lists)))
        given = [convert(x) for convert, x in zip(conversions, arguments, strict=False)]
        if type(result := self.call(*given)) is Graph:
            return replace(result, recipe=(self.call.__name__, given))
        return result


def _range(start: int, stop: int | None = None, step: int = 1) -> list[int]:
    if step == 0:
        raise InputError("the step is 0")
    values = range(start) if stop is None else range(start, stop, step)
    if values[MAX_ITEMS:]:
        raise InputError(f"the range has more than the limit of {MAX_ITEMS:,} values")
    return list(values)


def _fold(of_two: Callable[..., Value], *start: Value) -> Callable[..., Value]:
    def fold(*values: Value) -> Value:
        if not (values or start):
            raise InputError("there is no value to choose from")
        return reduce(of_two, values, *start)

    return fold


def _implies(a: Value, b: Value) -> Value:
    return arithmetic.greatest(arithmetic.negation(a), arithmetic.truth(b))


def _gcd(*values: int) -> int:
    return math.gcd(*values)


def _of_one(function: Callable[..., Value]) -> Callable[[Value], Value]:
    def of_one(x: Value) -> Value:
        return function(x)

    return of_one


def _binomial(n: Value, r: Value) -> Value:
    return arithmetic.binomial(n, r)


def words_of(module: ModuleType) -> dict[str, Callable[..., Any]]:
    """The public functions that it defines."""
    own = (x for x in vars(module).values() if getattr(x, "__module__", None) == module.__name__)
    return {x.__name__: x for x in own if inspect.isfunction(x) and x.__name__[0] != "_"}


def is_invariant(name: str) -> bool:
    """Whether it is a built-in function that tells something of a graph, and builds none."""
    if name not in built_in():
        return False
    signature = built_in()[name].signature
    takes_graph = any(p.annotation is Graph for p in signature.parameters.values())
    return takes_graph and signature.return_annotation is not Graph


@cache
def built_in() -> dict[str, Function]:
    named: dict[str, Callable[..., Any]] = {
        **words_of(families) | words_of(operations) | words_of(invariants) | words_of(searches),
        **{x.__name__: x for x in (sqrt, log, log2, vertices, edges, non_edges)},
        "graph6": graph6,
        "floor": _of_one(arithmetic.floor),
        "ceil": _of_one(arithmetic.ceil),
        "abs": _of_one(arithmetic.absolute),
        "min": _fold(arithmetic.least),
        "max": _fold(arithmetic.greatest),
        "sum": _fold(arithmetic.add, 0),
        "all": _fold(lambda a, b: arithmetic.least(a, arithmetic.truth(b)), True),
        "any": _fold(lambda a, b: arithmetic.greatest(a, arithmetic.truth(b)), False),
        "implies": _implies,
        "gcd": _gcd,
        "binomial": _binomial,
        "range": _range,
        **{name: class_list(name) for name in CLASSES},
    }
    return {name: Function(function) for name, function in named.items()}
