"""Lower bounds on the sensors within a part of a graph.

More sensors never hurt, so the fewest within a part are had with a sensor on every other vertex.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass

from ..definition import IndexedGraph, Problem, Range, Solution, Verdict, find_flaw
from ..engines import Limits, find_engine, judge, start_engine
from ..errors import FalseStatementError
from ..processes import Pool
from .report import Claim, ClaimStatus

MOST_THINNED_VERTICES = 400


@dataclass(frozen=True)
class AtLeast:
    """Every resolving set, or every one that also dominates, has `count` sensors in `vertices`."""

    count: int
    vertices: Iterable[Hashable]
    dominating: bool = False
    name: str = "lemma"

    def __post_init__(self) -> None:
        object.__setattr__(self, "vertices", tuple(self.vertices))


@dataclass(frozen=True)
class Lemma:
    name: str
    statement: str
    count: int
    part: tuple[int, ...]
    dominating: bool


class Proving:
    """Engines at work on one lemma."""

    def __init__(
        self,
        pool: Pool,
        graph: IndexedGraph,
        k: Range,
        lemma: Lemma,
        engines: Sequence[str],
        limits: Limits,
    ) -> None:
        self._graph, self._k, self._lemma = graph, k, lemma
        local, part = _surroundings(graph, lemma.part), set(lemma.part)
        outside = [at for at, vertex in enumerate(local.names) if vertex not in part]
        problem = Problem.of(local.adjacency, k, lemma.dominating, outside)
        self._outside = len(outside)
        self._runs = [start_engine(pool, find_engine(e), local, problem, limits) for e in engines]

    def result(self) -> Claim:
        lemma, results = self._lemma, [run.result() for run in self._runs]
        smallest = min(results, key=lambda result: result.size)
        if smallest.size - self._outside < lemma.count:
            return self._broken(smallest)
        verification = judge(results)
        fewest = max(result.lower_bound for result in results) - self._outside
        if verification.verdict is Verdict.DISAGREE or fewest < lemma.count:
            return Claim(lemma.name, lemma.statement, ClaimStatus.UNDECIDED, verification.message)
        detail = f"the fewest is {'' if verification.size is not None else 'at least '}{fewest}"
        return Claim(lemma.name, lemma.statement, ClaimStatus.HOLDS, detail)

    def _broken(self, found: Solution) -> Claim:
        lemma, graph = self._lemma, self._graph
        problem = Problem.of(graph.adjacency, self._k, lemma.dominating)
        inside = [vertex for vertex in lemma.part if vertex in found.vertices]
        outside = sorted(set(range(graph.order)).difference(lemma.part))
        if find_flaw(problem, inside + outside):
            raise FalseStatementError(f"the set that breaks {lemma.name} is not valid")
        sensors = sorted(inside + _needed(problem, inside, outside))
        where = ", ".join(str(graph.names[vertex]) for vertex in inside)
        return Claim(
            lemma.name,
            lemma.statement,
            ClaimStatus.FAILS,
            f"a valid set has {f'only {where}' if inside else 'none'} there",
            tuple(str(graph.names[vertex]) for vertex in sensors),
            tuple(str(graph.names[vertex]) for vertex in lemma.part),
        )


def _needed(problem: Problem, inside: list[int], outside: list[int]) -> list[int]:
    """Without the spare sensors, a picture shows why the set is valid."""
    kept = set(outside)
    for vertex in outside if problem.order <= MOST_THINNED_VERTICES else ():
        if not find_flaw(problem, [*inside, *(kept - {vertex})]):
            kept.remove(vertex)
    return list(kept)


def _surroundings(graph: IndexedGraph, part: Sequence[int]) -> IndexedGraph:
    """As much of the graph as matters, with each vertex named by its number in the whole.

    Every path into the part passes a neighbour of it, which holds a sensor, so sensors further out
    tell nothing more. A connected piece of a forest keeps its distances, so the rest can go.
    """
    if graph.is_forest:
        kept = sorted({*part, *(v for u in part for v in graph.adjacency[u])})
        place = {vertex: at for at, vertex in enumerate(kept)}
        piece = IndexedGraph(
            kept, [[place[v] for v in graph.adjacency[u] if v in place] for u in kept]
        )
        if piece.component_count == 1:
            return piece
    return IndexedGraph(range(graph.order), graph.adjacency)
