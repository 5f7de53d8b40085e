"""Vertices that must hold a sensor, and vertices that cannot."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from dataclasses import dataclass

from ..errors import InfeasibleError, InputError
from .checker import find_flaw
from .graph import IndexedGraph
from .problem import Problem, Range
from .results import Infeasible


@dataclass(frozen=True)
class Conditions:
    required: tuple[int, ...] = ()
    forbidden: tuple[int, ...] = ()

    @classmethod
    def of(
        cls, graph: IndexedGraph, required: Iterable[Hashable], forbidden: Iterable[Hashable]
    ) -> Conditions:
        """From names. An unknown one is an error, and so is one that is in both."""
        if isinstance(required, str) or isinstance(forbidden, str):
            raise InputError("required and forbidden vertices are given as a list, not as text")
        named = list(required), list(forbidden)
        if not any(named):
            return NO_CONDITIONS
        must, cannot = (tuple(graph.indices(names)) if names else () for names in named)
        if both := set(must).intersection(cannot):
            raise InputError(f"{graph.names[min(both)]!r} is both required and forbidden")
        return cls(must, cannot)

    def problem(self, graph: IndexedGraph, k: Range, dominating: bool) -> Problem:
        return Problem.of(graph.adjacency, k, dominating, self.required, self.forbidden)


NO_CONDITIONS = Conditions()


def require_feasible(graph: IndexedGraph, problem: Problem) -> None:
    if found := infeasibility(graph, problem):
        raise InfeasibleError(found.message)


def infeasibility(graph: IndexedGraph, problem: Problem) -> Infeasible | None:
    """More sensors never hurt, so some set is valid exactly if all the allowed vertices are."""
    flaw = find_flaw(problem, problem.allowed) if problem.forbidden else None
    if flaw is None:
        return None
    if flaw.collision:
        u, v = (graph.names[vertex] for vertex in flaw.collision)
        reason = f"no vertex that may hold a sensor tells {u} from {v}"
    else:
        reason = f"no vertex that may hold a sensor reaches {graph.names[flaw.unreached or 0]}"
    return Infeasible("checker", (), 0, 0.0, reason)
