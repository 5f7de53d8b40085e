"""What can be audited. A subject's `prepare` and `answer` run in a worker of its own."""

from __future__ import annotations

import hashlib
import shlex
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import islice
from numbers import Integral
from pathlib import Path
from typing import Any, Protocol

from ..definition import Progress, Solution
from ..dp import paper
from ..engines.catalogue import Engine
from ..processes import new_role
from ..processes.user_code import UserFunction, load
from .case import Case

SHOWN_CHARACTERS = 120


@dataclass(frozen=True)
class Reply:
    """A claimed size, perhaps with a set; or else the verdict that the way of answering earned."""

    size: int | None = None
    vertices: tuple[int, ...] | None = None
    verdict: str | None = None
    detail: str = ""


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

    def prepare(self) -> None:
        """Do the loading, which is not to count against a case's time."""

    def answer(self, case: Case, scratch: str) -> Reply: ...


def describe(subject: Subject) -> str:
    return shlex.join(subject.arguments())


def code_digest(subject: Subject) -> str:
    """Changes when the subject's own files do, so that a resumed campaign tests the same code."""
    digest = hashlib.sha256()
    for path in subject.files():
        try:
            with path.open("rb") as file:
                digest.update(hashlib.file_digest(file, "sha256").digest())
        except OSError:
            continue
    return digest.hexdigest()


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

    def prepare(self) -> None:
        self.engine.load()

    def answer(self, case: Case, scratch: str) -> Reply:
        problem = case.problem()
        found = (
            paper.run(problem, self.slips)
            if self.slips
            else self.engine.load()(problem, Progress())
        )
        if found is None:
            return Reply(verdict="unreadable-output", detail="it finds no solution")
        return Reply(found.lower_bound, tuple(found.vertices))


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

    def prepare(self) -> None:
        Case(0, (), 1, False).networkx_graph()
        load(self.function)

    def answer(self, case: Case, scratch: str) -> Reply:
        graph = case.networkx_graph()
        try:
            reply = _interpret(load(self.function)(graph, case.k), case.order)
        except SystemExit as error:
            return Reply(verdict="crash", detail=f"SystemExit: {error.code}")
        edges = set(map(frozenset, graph.edges))
        if set(graph) != set(range(case.order)) or edges != set(map(frozenset, case.edges)):
            return Reply(
                reply.size, None, "changed-graph", "it changed the graph that it was given"
            )
        return reply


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
