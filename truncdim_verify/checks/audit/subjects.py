"""What can be audited. A subject's `prepare` and `answer` run in a worker of its own."""

from __future__ import annotations

import inspect
import os
import re
import shlex
import traceback
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import dropwhile, islice
from numbers import Integral
from pathlib import Path
from typing import Any, Protocol

from ...definition import Parameter, Progress, Range, Solution
from ...errors import InputError
from ...running.engines.catalogue import Engine
from ...running.workers import new_role
from ...running.workers.user_code import UserFunction, load
from ...solvers.trees import paper
from ...solvers.trees.midpoint.recurrence import Recurrence as MidpointRecurrence
from ...solvers.trees.paper.recurrence import Recurrence as PaperRecurrence
from .case import Case
from .recurrences import Recurrence, cheapest_run

SHOWN_CHARACTERS = 120
SHOWN_FRAMES = 8
DECLINED = "declined"
_RANGE_NAME = re.compile(
    r"^.$|(^|_)k($|_)|range|radius|reach|trunc|dist|depth|thresh|cutoff|^limit"
)


class Decline(Exception):
    """Raise this in an audited function for a case that it is not meant for."""


@dataclass(frozen=True)
class Reply:
    """A claimed size, perhaps with a set; or else the verdict that the way of answering earned."""

    size: int | None = None
    vertices: tuple[int, ...] | None = None
    verdict: str | None = None
    detail: str = ""
    traceback: str | None = None
    run: tuple[str, ...] | None = None
    """Of a recurrence: the moves at each vertex. It is empty if no run is accepted."""


class Subject(Protocol):
    @property
    def role(self) -> str:
        """The role of its workers."""

    @property
    def first_vertex(self) -> int:
        """The number by which it knows vertex 0."""

    def arguments(self) -> list[str]:
        """How it is named on the command line."""

    def files(self) -> list[Path]:
        """Files that may hold its code."""

    def prepare(self) -> bool:
        """Do the loading, which is not to count against a case's time. False if it takes no k."""

    def answer(self, case: Case, scratch: str) -> Reply: ...


def describe(subject: Subject) -> str:
    return shlex.join(subject.arguments())


@dataclass(frozen=True)
class EngineSubject:
    engine: Engine
    slips: frozenset[paper.Slip] = frozenset()
    role: str = field(default_factory=new_role)
    first_vertex = 0

    def arguments(self) -> list[str]:
        switches = [word for slip in sorted(self.slips) for word in ("--slip", slip.value)]
        return ["--engine", self.engine.name, *switches]

    def files(self) -> list[Path]:
        return []

    def prepare(self) -> bool:
        self.engine.load()
        return True

    def answer(self, case: Case, scratch: str) -> Reply:
        problem = case.problem()
        if self.slips:
            found = paper.run(problem, self.slips)
        else:
            found = self.engine.load()(problem, Progress())
        if found is None:
            return Reply(verdict="unreadable-output", detail="it finds no solution")
        return Reply(found.lower_bound, tuple(found.vertices))

    def recurrence(self, k: int, parameter: Parameter) -> Recurrence:
        if self.engine.name == "dp":
            return MidpointRecurrence(k, parameter.dominating)
        if not parameter.dominating:
            raise InputError("dim_k tries every root, so only --dominating is a recurrence")
        return PaperRecurrence(k, self.slips)


@dataclass(frozen=True)
class FunctionSubject:
    function: UserFunction
    first_vertex = 0

    @property
    def role(self) -> str:
        return self.function.role

    def arguments(self) -> list[str]:
        return ["--function", self.function.name]

    def files(self) -> list[Path]:
        return self.function.files()

    def prepare(self) -> bool:
        Case(0, (), 1).networkx_graph()
        return _caller(self.function)[1]

    def answer(self, case: Case, scratch: str) -> Reply:
        graph = case.networkx_graph()
        call = _caller(self.function)[0]
        reply = _guarded(lambda: _interpret(call(graph, case.k), case.order))
        if reply.verdict in (DECLINED, "crash"):
            return reply
        edges = set(map(frozenset, graph.edges))
        if set(graph) != set(range(case.order)) or edges != set(map(frozenset, case.edges)):
            detail = "it changed the graph that it was given"
            return Reply(reply.size, None, "changed-graph", detail)
        return reply


@dataclass(frozen=True)
class RulesSubject(FunctionSubject):
    """Its `function` is a class, which makes a recurrence."""

    def arguments(self) -> list[str]:
        return ["--rules", self.function.name]

    def prepare(self) -> bool:
        made = load(self.function)
        if lacking := [x for x in ("start", "attach", "accepts") if not hasattr(made, x)]:
            raise TypeError(f"it is no class with the method {lacking[0]}")
        return bool(inspect.signature(made).parameters)

    def recurrence(self, k: Range, _: Parameter) -> Recurrence:
        make = load(self.function)
        first = next(iter(inspect.signature(make).parameters.values()), None)
        if first and first.kind is first.KEYWORD_ONLY:
            make, first = partial(make, **{first.name: k}), None
        rules: Recurrence = make(k) if first else make()
        return rules

    def answer(self, case: Case, scratch: str) -> Reply:
        def reply() -> Reply:
            run = cheapest_run(self.recurrence(case.k, case.parameter), case)
            return Reply(run.cost, run=tuple(run.moves())) if run else Reply(run=())

        return _guarded(reply) if case.is_tree else Reply(verdict=DECLINED)


def _guarded(reply: Callable[[], Reply]) -> Reply:
    try:
        return reply()
    except Decline:
        return Reply(verdict=DECLINED)
    except MemoryError:
        raise
    except (Exception, SystemExit) as error:
        detail = f"{type(error).__name__}: {error}"
        return Reply(None, None, "crash", detail[: 2 * SHOWN_CHARACTERS], _own_frames(error))


@lru_cache(maxsize=1)
def _caller(function: UserFunction) -> tuple[Callable[[Any, Any], Any], bool]:
    """A way to call it on a graph and k, and whether it gets that k.

    An optional parameter, such as `verbose` or `weight`, gets k only if its name suits a range.
    """
    loaded = load(function)
    try:
        parameters = list(inspect.signature(loaded).parameters.values())
    except ValueError:  # A compiled function may have no signature.
        return loaded, True
    if parameters and parameters[0].kind is parameters[0].VAR_POSITIONAL:
        return loaded, True
    for position, p in enumerate(parameters[1:]):
        is_needed = p.default is p.empty and p.kind is not p.VAR_KEYWORD
        if is_needed or (_RANGE_NAME.search(p.name) and p.kind is not p.VAR_KEYWORD):
            if position == 0 and p.kind is not p.KEYWORD_ONLY:
                return loaded, True
            name = p.name
            return (lambda graph, k: loaded(graph, **{name: k})), True  # noqa: B023
    return (lambda graph, _: loaded(graph)), False


def _own_frames(error: BaseException) -> str | None:
    """The traceback from where the subject was entered, with paths as the user would type them."""
    frames = traceback.extract_tb(error.__traceback__)
    own = list(
        dropwhile(
            lambda frame: os.path.dirname(frame.filename) == os.path.dirname(__file__), frames
        )
    )
    if len(own) > SHOWN_FRAMES:
        own[SHOWN_FRAMES // 2 : -SHOWN_FRAMES // 2] = [traceback.FrameSummary("…", 0, "…", line="")]
    lines = []
    for frame in own:
        name = frame.filename.removeprefix(os.getcwd() + os.sep)
        lines.append(
            f'File "{name}", line {frame.lineno}, in {frame.name}' if frame.lineno else "…"
        )
        lines += [f"  {frame.line[:SHOWN_CHARACTERS]}"] if frame.line else []
    return "\n".join(lines) or None


def _interpret(returned: Any, order: int) -> Reply:
    if getattr(returned, "shape", None) == ():
        returned = returned.item()  # An array of no dimensions looks iterable, and is not.
    if _is_whole(returned):
        return Reply(int(returned))
    if isinstance(returned, Solution):
        returned = returned.vertices
    if isinstance(returned, Iterable) and not isinstance(returned, str | bytes):
        # One more than there are vertices is enough to tell that a list is wrong.
        vertices = list(islice(returned, order + 1))
        if all(map(_is_whole, vertices)):
            return Reply(len(vertices), tuple(map(int, vertices)))
        returned = vertices
    # The default repr holds an address, which would differ from one run to the next.
    shown = type(returned).__name__ if " at 0x" in repr(returned) else repr(returned)
    detail = f"it returned {shown[:SHOWN_CHARACTERS]}, which is neither a size nor vertices"
    return Reply(verdict="unreadable-output", detail=detail)


def _is_whole(value: object) -> bool:
    is_integer = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    return is_integer and not isinstance(value, bool) and abs(value) < 10**18  # type: ignore[arg-type]
