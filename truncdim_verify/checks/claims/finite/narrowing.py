"""What `--where` lets geng leave out. Each graph that it does list is still tested."""

import ast
import math
from collections.abc import Sequence

from ....errors import InputError
from ....graphs.classes import Narrowing
from ..language.arithmetic import NotKnownError
from ..language.interpreter import Interpreter
from ..language.statement import Statement, conjuncts, has_loop, names_in
from ..language.vocabulary import built_in


class _Supposing(Interpreter):
    """It knows a graph only by some invariants, and can say nothing if it is asked for another."""

    def __init__(self, name: str, known: dict[str, object]) -> None:
        super().__init__({})
        self._name, self._known = name, known

    def _call(self, node: ast.Call, name: str) -> object:
        is_about_it = any(getattr(argument, "id", None) == self._name for argument in node.args)
        if is_about_it and name in self._known:
            return self._known[name]
        if is_about_it or name not in built_in() or not built_in()[name].is_quick:
            raise NotKnownError
        return super()._call(node, name)


def narrowing(where: Sequence[Statement], name: str, order: int) -> Narrowing:
    """Each value of an invariant is put into each condition, and is out if one is then false."""
    conditions = [
        (statement, part)
        for statement in where
        for part in conjuncts(statement.tree)
        # A loop's name might hide the graph's.
        if names_in(part) - {"inf"} == {name} and not has_loop(part)
    ]

    def is_false(condition: tuple[Statement, ast.expr], known: dict[str, object]) -> bool:
        try:
            return _Supposing(name, known | {"order": order}).evaluate(*condition) is False
        except (InputError, NotKnownError):
            return False

    def possible(word: str, values: Sequence[float]) -> list[float]:
        left = [x for x in values if not any(is_false(part, {word: x}) for part in conditions)]
        return left or list(values)

    sizes = possible("size", range(math.comb(order, 2) + 1))
    return Narrowing(
        is_connected=possible("is_connected", [False, True]) == [True],
        is_bipartite=possible("is_bipartite", [False, True]) == [True],
        least_girth=min(possible("girth", [*range(3, order + 1), math.inf])),
        least_degree=int(min(possible("min_degree", range(order)))),
        greatest_degree=int(max(possible("max_degree", range(order)))),
        sizes=(int(sizes[0]), int(sizes[-1])),
    )
