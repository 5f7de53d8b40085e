"""A user's parameter as a `Kind`, whose code runs only in workers of its own role."""

import hashlib
from dataclasses import dataclass, replace
from typing import Any

from ...definition import Parameter
from ...definition.built_in import Kind
from ...definition.defining import ByDistances, ByRows, Definition, Outline
from ...errors import InputError, UndecidedError
from .child import current_role
from .pool import Pool, Task
from .user_code import (
    LOAD_SECONDS,
    STARTING_SECONDS,
    UserFunction,
    blaming_user,
    code_digest,
    load_object,
)

Given = str | Definition | Kind
"""A built-in name, `path.py:name`, or a definition."""


@dataclass(frozen=True)
class _Evaluator:
    source: UserFunction
    seconds: float | None
    megabytes: int | None

    def __call__(self, *arguments: Any) -> Any:
        return self.run(_evaluate, *arguments)

    def run(self, function: Any, *arguments: Any) -> Any:
        if current_role() == self.source.role:
            return function(self.source, *arguments)
        seconds = self.seconds and self.seconds + STARTING_SECONDS
        with Pool(1, self.megabytes and self.megabytes * 2**20) as pool:
            outcome = pool.run(Task(function, (self.source, *arguments), seconds, self.source.role))
        if outcome.failure:
            raise outcome.error or UndecidedError(f"{self.source.name}: {outcome.message}")
        return outcome.value


def parameter_of(
    given: Given,
    dominating: bool = False,
    times: int = 1,
    seconds: float | None = None,
    megabytes: int | None = None,
) -> Parameter:
    """The limits are for each call of a user's code that is not part of an engine's run."""
    if isinstance(given, Definition) or (isinstance(given, str) and ":" in given):
        given = own_kind(given, seconds, megabytes)
    return Parameter(given, dominating, times)


def parameter_if_given(
    given: Given | None, dominating: bool, times: int | None, *limits: Any
) -> Parameter | None:
    """None if the user has said nothing of it."""
    if given is None and times is None and not dominating:
        return None
    given, times = "resolving" if given is None else given, 1 if times is None else times
    return parameter_of(given, dominating, times, *limits)


def own_kind(
    given: str | Definition,
    seconds: float | None,
    megabytes: int | None,
    symbol: str = "own",
    outline: Outline | None = None,
) -> Kind:
    """`symbol` is for a definition, which has no name. A known `outline` spares loading a file."""
    if isinstance(given, str):
        source = UserFunction.of(given)
        outline = outline or _Evaluator(source, LOAD_SECONDS, None).run(_outline)
        symbol = given.rpartition(":")[2]
    else:
        source, outline = UserFunction.of_object(given, _function_of(given)), given.outline
        # The same definition keeps its workers and its tables from one call to the next.
        role = hashlib.sha256(source.pickled or b"").hexdigest()
        source = replace(source, name=f"python:{symbol}", role=role)
    evaluator = _Evaluator(source, seconds, megabytes)
    return Kind(source.name, symbol, f"valid for {symbol}", outline, evaluator, source.role)


def definition_digest(parameter: Parameter) -> dict[str, str]:
    """For a journal, so that a campaign is resumed only with the same definition."""
    evaluator = parameter.kind.evaluate
    if not isinstance(evaluator, _Evaluator):
        return {}
    source = evaluator.source
    return {parameter.name: source.role if source.pickled else code_digest(source.files())}


def _function_of(definition: Definition) -> Any:
    if isinstance(definition, ByDistances):
        return definition.tells or definition.reaches
    return definition.rows if isinstance(definition, ByRows) else definition.is_valid


def _outline(source: UserFunction) -> Outline:
    with blaming_user(source.place, "cannot be loaded"):
        definition = load_object(source)
    if not isinstance(definition, Definition):
        kinds = "ByDistances, ByRows or ByTest of truncdim_verify.parameters"
        raise InputError(f"this is a {type(definition).__name__}, not {kinds}", source=source.name)
    return definition.outline


def _evaluate(source: UserFunction, *arguments: Any) -> Any:
    # Not by `with`, which would be most of the cost of a simple test.
    try:
        return load_object(source).evaluate(*arguments)
    except BaseException:
        with blaming_user(source.name, "the definition raised"):
            raise
