"""Certificates as files: write one under limits, and read what one proves."""

import math
import os
import sys
from dataclasses import dataclass

from ..definition import IndexedGraph, Problem, Progress, Range, check_range, edges_of, value_name
from ..engines import Limits
from ..errors import FalseStatementError, InputError, UndecidedError
from ..formats import write_atomically
from ..formats.files import require_writable
from ..processes import Task
from . import checker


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

    def __bool__(self) -> bool:
        return self.valid

    def __str__(self) -> str:
        if self.k is None:
            return f"rejected: {self.reason}"
        graph = f"a graph of {self.order:,} vertices and {self.edge_count:,} edges"
        return f"proved: {value_name(self.k, bool(self.dominating))} = {self.size} for {graph}"

    def expecting(self, k: Range | None, dominating: bool, claim: int | None) -> "Certificate":
        """Rejected if it proves something else. With nothing expected, any problem will do."""
        if self.k is None or (k is None and claim is None and not dominating):
            return self
        proved = f"{value_name(self.k, bool(self.dominating))} = {self.size}"
        wanted = value_name(self.k if k is None else check_range(k), bool(dominating))
        if proved == f"{wanted} = {self.size if claim is None else claim}":
            return self
        wanted = f"the value of {wanted}" if claim is None else f"{wanted} = {claim}"
        return Certificate(False, reason=f"it proves {proved}, and not {wanted}")


def write_certificate(
    path: str | os.PathLike[str], graph: IndexedGraph, k: Range, dominating: bool, limits: Limits
) -> Certificate:
    """Nothing is written unless the checker has accepted it."""
    require_writable(path)
    arguments = Problem.of(graph.adjacency, k, dominating), graph.text_names(), check_range(k)
    with limits.pool(1) as pool:
        outcome = pool.run(Task(_prove, arguments, limits.kill_after))
    if outcome.failure:
        raise UndecidedError(f"{outcome.message}, so {os.fspath(path)} is not written")
    if isinstance(outcome.value, FalseStatementError):
        raise outcome.value
    text, theorem = outcome.value
    proved = _proved(theorem).expecting(k, dominating, None)
    if reason := _difference(theorem, graph) or proved.reason:
        raise FalseStatementError(f"the certificate is about another problem: {reason}")
    write_atomically(path, text)
    return proved


def read_certificate(path: str | os.PathLike[str], graph: IndexedGraph | None) -> Certificate:
    try:
        if os.fspath(path) == "-":
            theorem = checker.check(sys.stdin.buffer.read(checker.MAX_BYTES + 1))
        else:
            theorem = checker.check_file(os.fspath(path))
    except checker.RejectedError as error:
        return Certificate(False, reason=str(error))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", source=os.fspath(path)) from None
    if graph is not None and (difference := _difference(theorem, graph)):
        return Certificate(False, reason=f"it is about another graph: only one has {difference}")
    return _proved(theorem)


def _prove(problem: Problem, names: list[str], k: Range) -> object:
    from .prover import certificate

    try:
        return certificate(problem, names, k, Progress())
    except FalseStatementError as error:
        return error


def _proved(theorem: checker.Theorem) -> Certificate:
    sensors = tuple(theorem.names[vertex] for vertex in theorem.sensors)
    k, counts = theorem.k or math.inf, (len(theorem.names), len(theorem.edges))
    return Certificate(True, len(sensors), k, theorem.dominating, sensors, *counts)


def _difference(theorem: checker.Theorem, graph: IndexedGraph) -> str | None:
    def named(names: list[str], edges: list[tuple[int, int]]) -> set[tuple[str, ...]]:
        return {tuple(sorted((names[u], names[v]))) for u, v in edges}

    names = graph.text_names()
    if vertices := set(names) ^ set(theorem.names):
        return f"the vertex {min(vertices)!r}"
    if edges := named(names, edges_of(graph.adjacency)) ^ named(theorem.names, theorem.edges):
        return f"the edge {min(edges)!r}"
    return None
