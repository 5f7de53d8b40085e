"""A claim in the form that workers take, and the way to evaluate it for one case."""

import ast
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import Any

from ....definition import Problem
from ....errors import InputError
from ....running.engines import VERIFY_SECONDS, Limits
from ....running.workers import Pool
from ..language import arithmetic
from ..language.arithmetic import MAYBE, Value
from ..language.defined import Defined
from ..language.kinds import value_asked
from ..language.statement import Loop, Statement, uses_values
from ..language.vocabulary import number
from .listing import Case, case_text, restored
from .values import Evaluation

# The terms of one case run side by side, since any of them may be the one that decides it.
ENGINES_AT_ONCE = 4


@dataclass(frozen=True)
class Filter:
    """The `--where` conditions on some names, with all that is needed to evaluate statements."""

    names: tuple[str, ...]
    where: tuple[Statement, ...] = ()
    defined: Defined = field(default_factory=Defined)
    limits: Limits = field(default_factory=lambda: Limits(VERIFY_SECONDS))
    engine: str = "auto"
    times_calls: bool = True
    """Whether the time limit is for building graphs and for the user's functions too."""

    def pool(self) -> Pool:
        return self.limits.pool(ENGINES_AT_ONCE)

    @contextmanager
    def evaluation(
        self, pool: Pool, case: Case, engines_for: Callable[[str, Problem], list[str]] | None = None
    ) -> Iterator[Evaluation]:
        variables = dict(zip(self.names, map(restored, case), strict=True))
        engines_for = engines_for or (lambda *_: [self.engine])
        defined = {name: partial(self.defined.call, pool, name) for name in self.defined.names}
        seconds = self.limits.seconds if self.times_calls else None
        try:
            with Evaluation(pool, self.limits, engines_for, variables, defined, seconds) as e:
                yield e
        except InputError as error:
            if case and error.excerpt:
                cause = f"{error.cause} (at {case_text(dict(zip(self.names, case, strict=True)))})"
                error.cause, error.args = cause, (cause,)
            raise

    def admits(self, evaluation: Evaluation) -> Value:
        result: Value = True
        for condition in self.where:
            value = evaluation.settle(condition)
            try:
                passes = MAYBE if value is None else arithmetic.truth(number(value))
            except InputError as error:
                raise condition.error(error.cause, condition.tree) from None
            if passes is False:
                return False
            result = arithmetic.least(result, passes)
        return result

    def decide(self, case: Case) -> bool | None:
        """Whether the conditions hold. None if that is not known in time."""
        with self.pool() as pool, self.evaluation(pool, case) as evaluation:
            result = self.admits(evaluation)
        return result if isinstance(result, bool) else None


@dataclass(frozen=True)
class Question:
    statement: Statement
    filter: Filter
    keeps_points: bool = False
    """Whether the cases may be those of one parameter, whose pattern is then looked for."""
    extremal: int | None = None
    """Up to this order, all graphs that attain a proved bound are listed."""

    @cached_property
    def comparison(self) -> ast.Compare | None:
        """The one whose sides are shown: the first that is about a value."""
        found = [node for node in ast.walk(self.statement.tree) if isinstance(node, ast.Compare)]
        return next(filter(uses_values, found), found[0] if found else None)

    @property
    def sides(self) -> list[ast.expr]:
        return [self.comparison.left, *self.comparison.comparators] if self.comparison else []

    @cached_property
    def _in_loops(self) -> set[ast.AST]:
        loops = (node for node in ast.walk(self.statement.tree) if isinstance(node, Loop))
        return {part for loop in loops for part in ast.walk(loop)}

    @property
    def compares_in_loop(self) -> bool:
        return self.comparison in self._in_loops

    @cached_property
    def measured(self) -> ast.expr | None:
        """What a formula is fitted to: the only `dim` or `f`, or else the side that has them."""
        if self._in_loops:
            return None if self.compares_in_loop else next(filter(uses_values, self.sides), None)
        calls = {
            self.statement.source(node): node
            for node in ast.walk(self.statement.tree)
            if isinstance(node, ast.Call) and value_asked(node)
        }
        if len(calls) == 1 or not self.comparison:
            return calls.popitem()[1] if len(calls) == 1 else None
        return next(filter(uses_values, self.sides), self.sides[0])

    def measurement(self, evaluation: Evaluation) -> Any:
        """None if it was not needed for this case."""
        node, seen = self.measured, evaluation.interpreter.sides
        if node is None or node in seen:
            return node and seen[node]
        terms = evaluation.used.values()
        return next((t.value for t in terms if t.text == self.statement.source(node)), None)
