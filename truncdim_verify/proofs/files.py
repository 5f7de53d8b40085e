"""Certificates as files: write one under limits, and read what one proves."""

import json
import math
import os
import sys
from collections.abc import Iterable
from contextlib import nullcontext
from dataclasses import dataclass

from ..definition import (
    DIM,
    IndexedGraph,
    Parameter,
    Problem,
    Range,
    check_range,
    counted,
    edges_of,
    require_feasible,
)
from ..errors import InputError, NoRoomError, UndecidedError
from ..io.formats.files import FilePath, require_writable, write_together
from ..running.engines import Limits
from ..running.engines.policies import start_certifying
from .checkers import checker
from .checkers.checker_program import is_about_all_lengths
from .checkers.row_checker import search_for
from .checkers.set_checker import RejectedError, Theorem, read_theorem
from .checkers.theorem_checker import check_theorems, theorem_text


@dataclass(frozen=True)
class Certificate:
    """What a certificate proves about the graph that it holds; or the `reason` that it does not."""

    valid: bool
    size: int | None = None
    k: Range | None = None
    dominating: bool | None = None
    vertices: tuple[str, ...] = ()
    """A smallest set."""
    order: int | None = None
    edge_count: int | None = None
    reason: str | None = None
    required: tuple[str, ...] = ()
    forbidden: tuple[str, ...] = ()
    parameter: str = "resolving"
    times: int = 1
    theorems: tuple[str, ...] = ()
    """If it is about all lengths of a cell, what it proves. It then has no size and no graph."""

    def __bool__(self) -> bool:
        return self.valid

    @property
    def asked(self) -> Parameter:
        return Parameter.from_json(vars(self))

    def __str__(self) -> str:
        if self.theorems:
            return "\n".join(f"proved: {theorem}" for theorem in self.theorems)
        if self.k is None:
            return f"rejected: {self.reason}"
        graph = f"a graph of {counted(self.order or 0, 'vertex', 'vertices')}"
        graph += f" and {counted(self.edge_count or 0, 'edge')}"
        if self.required or self.forbidden:
            graph += f", with {len(self.required):,} required and {len(self.forbidden):,} forbidden"
        return f"proved: {self.asked.value_name(self.k)} = {self.size} for {graph}"

    def expecting(
        self,
        k: Range | None,
        parameter: Parameter | None,
        claim: int | None,
        required: Iterable[str] = (),
        forbidden: Iterable[str] = (),
    ) -> "Certificate":
        """Rejected if it proves something else. With nothing expected, any k and problem will do.

        The conditions must be the same in any case.
        """
        conditions = set(self.required), set(self.forbidden)
        if self.valid and conditions != (set(required), set(forbidden)):
            return Certificate(False, reason="it has other required or forbidden vertices")
        if self.theorems and (k, parameter, claim) != (None, None, None):
            return Certificate(False, reason="it is about all lengths, and not about one value")
        if self.k is None or (k is None and claim is None and parameter is None):
            return self
        proved = f"{self.asked.value_name(self.k)} = {self.size}"
        wanted = (parameter or DIM).value_name(self.k if k is None else check_range(k))
        if proved == f"{wanted} = {self.size if claim is None else claim}":
            return self
        wanted = f"the value of {wanted}" if claim is None else f"{wanted} = {claim}"
        return Certificate(False, reason=f"it proves {proved}, and not {wanted}")


def write_certificate(
    path: FilePath, problem: Problem, limits: Limits, beside: dict[FilePath, str] | None = None
) -> Certificate:
    """Nothing is written unless the checker has accepted it. The files `beside` go with it."""
    require_writable(path)
    require_feasible(problem)
    with limits.pool(2) as pool:
        race = start_certifying(pool, problem, limits)
        best = race.solution()
    sizes = filter(None, (run.job.outcome.notes.get("uncertified") for run in race.runs))
    size = next(sizes, None)
    known = f"; a solver finds {problem.value_name} = {size}, which is not certified" * bool(size)
    text = next(filter(None, (run.said.get("proof") for run in race.runs)), None)
    if text is None or best.faulty:
        raise UndecidedError(f"{best.message}, so {os.fspath(path)} is not written{known}")
    theorem = read_theorem(json.loads(text[: text.index("\n")]))
    names = problem.graph.text_names()
    conditions = ([names[v] for v in listed] for listed in (problem.required, problem.forbidden))
    proved = _proved(theorem).expecting(problem.range, problem.parameter, None, *conditions)
    if reason := _difference(theorem, problem.graph) or proved.reason:
        raise UndecidedError(f"the certificate is about another problem: {reason}")
    try:
        write_together({path: text, **(beside or {})})
    except NoRoomError as error:
        folder = os.path.dirname(os.path.abspath(path))
        raise UndecidedError(f"the folder {folder} has no room ({error}){known}") from None
    return proved


def read_certificate(path: str | os.PathLike[str], graph: IndexedGraph | None) -> Certificate:
    try:
        with nullcontext(sys.stdin.buffer) if os.fspath(path) == "-" else open(path, "rb") as file:
            data = file.read(checker.MAX_BYTES + 1)
        if is_about_all_lengths(data):
            proved = Certificate(True, theorems=tuple(map(theorem_text, check_theorems(data))))
            if graph is not None:
                return Certificate(False, reason="it is not about one graph")
            return proved
        theorem = checker.check(data, search_for)
    except RejectedError as error:
        return Certificate(False, reason=str(error))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", source=os.fspath(path)) from None
    if graph is not None and (difference := _difference(theorem, graph)):
        return Certificate(False, reason=f"it is about another graph: only one has {difference}")
    return _proved(theorem)


def _proved(theorem: Theorem) -> Certificate:
    sensors, required, forbidden = (
        tuple(theorem.names[vertex] for vertex in vertices)
        for vertices in (theorem.sensors, theorem.required, theorem.forbidden)
    )
    k, counts = theorem.k or math.inf, (len(theorem.names), len(theorem.edges))
    value = len(sensors), k, theorem.dominating
    about = theorem.parameter, theorem.times
    return Certificate(True, *value, sensors, *counts, None, required, forbidden, *about)


def _difference(theorem: Theorem, graph: IndexedGraph) -> str | None:
    def named(names: list[str], edges: list[tuple[int, int]]) -> set[tuple[str, ...]]:
        return {tuple(sorted((names[u], names[v]))) for u, v in edges}

    names = graph.text_names()
    if vertices := set(names) ^ set(theorem.names):
        return f"the vertex {min(vertices)!r}"
    if edges := named(names, edges_of(graph.adjacency)) ^ named(theorem.names, theorem.edges):
        return f"the edge {min(edges)!r}"
    return None
