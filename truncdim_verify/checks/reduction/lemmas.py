"""Lower bounds on the sensors within a part of a graph.

More sensors never hurt, so the fewest within a part are had with a sensor on every other vertex.
"""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass

from ...definition import Adjacency, F, IndexedGraph, Parameter, Problem, Range, Verdict, find_flaw
from ...errors import FalseStatementError
from ...running.engines import Bounds, Limits, start_verifying
from ...running.workers import Pool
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
    parameter: Parameter


class Proving:
    """Engines at work on one lemma, or on several that are about dominating sets.

    These are set side by side as one graph, on which `dp` does the work that they share once. Where
    all is dominated, components do not affect each other.
    """

    def __init__(
        self,
        pool: Pool,
        graph: IndexedGraph,
        k: Range,
        lemmas: Sequence[Lemma],
        engines: Sequence[str],
        limits: Limits,
    ) -> None:
        assert len(lemmas) == 1 or all(lemma.parameter == F for lemma in lemmas)
        self._graph, self._k, self._lemmas = graph, k, lemmas
        names: list[tuple[int, Hashable]] = []
        adjacency: Adjacency = []
        outside: list[int] = []
        for number, lemma in enumerate(lemmas):
            piece, part, first = _surroundings(graph, lemma), set(lemma.part), len(names)
            names += ((number, vertex) for vertex in piece.names)
            adjacency += ([first + v for v in near] for near in piece.adjacency)
            outside += (at for at, vertex in enumerate(piece.names, first) if vertex not in part)
        problem = Problem(IndexedGraph(names, adjacency), k, lemmas[0].parameter, tuple(outside))
        self._work = start_verifying(pool, problem, limits, engines)

    def result(self, thins: bool) -> list[Claim]:
        """Dropping the spare sensors takes time, so it `thins` the first set at most."""
        verification = self._work.verification()
        if verification.verdict is Verdict.INFEASIBLE:
            vacuous = ClaimStatus.HOLDS, "no set is valid"
            return [Claim(lemma.name, lemma.statement, *vacuous) for lemma in self._lemmas]
        bounds = Bounds(verification.results)
        gap = bounds.smallest.size - bounds.highest.lower_bound
        chosen = set(bounds.smallest.vertices)
        claims = []
        for number, lemma in enumerate(self._lemmas):
            inside = [vertex for vertex in lemma.part if (number, vertex) in chosen]
            fewest, about = len(inside) - gap, (lemma.name, lemma.statement)
            if len(inside) < lemma.count:
                claims.append(self._broken(lemma, inside, thins))
                thins = False
            elif verification.verdict is Verdict.DISAGREE or fewest < lemma.count:
                claims.append(Claim(*about, ClaimStatus.UNDECIDED, verification.message))
            else:
                detail = f"the fewest is {'at least ' * bool(gap)}{fewest}"
                claims.append(Claim(*about, ClaimStatus.HOLDS, detail))
        return claims

    def _broken(self, lemma: Lemma, inside: list[int], thins: bool) -> Claim:
        graph = self._graph
        problem = Problem(graph, self._k, lemma.parameter)
        outside = sorted(set(range(graph.order)).difference(lemma.part))
        if find_flaw(problem, inside + outside):
            raise FalseStatementError(f"the set that breaks {lemma.name} is not valid")
        sensors = sorted(inside + (_needed(problem, inside, outside) if thins else outside))
        where = ", ".join(str(graph.names[vertex]) for vertex in inside)
        detail = f"a valid set has {f'only {where}' if inside else 'none'} there"
        named = (tuple(str(graph.names[v]) for v in listed) for listed in (sensors, lemma.part))
        return Claim(lemma.name, lemma.statement, ClaimStatus.FAILS, detail, *named)


def _needed(problem: Problem, inside: list[int], outside: list[int]) -> list[int]:
    """Without the spare sensors, a picture shows why the set is valid."""
    kept = set(outside)
    for vertex in outside if problem.order <= MOST_THINNED_VERTICES else ():
        if not find_flaw(problem, [*inside, *(kept - {vertex})]):
            kept.remove(vertex)
    return list(kept)


def _surroundings(graph: IndexedGraph, lemma: Lemma) -> IndexedGraph:
    """As much of the graph as matters, with each vertex named by its number in the whole.

    Every path into the part passes a neighbour of it, which holds a sensor, so sensors further out
    tell nothing more. A connected piece of a forest keeps its distances, so the rest can go.
    """
    if graph.is_forest and lemma.parameter.is_classical:
        kept = sorted({*lemma.part, *(v for u in lemma.part for v in graph.adjacency[u])})
        place = {vertex: at for at, vertex in enumerate(kept)}
        adjacency = [[place[v] for v in graph.adjacency[u] if v in place] for u in kept]
        piece = IndexedGraph(kept, adjacency)
        if piece.component_count == 1:
            return piece
    return IndexedGraph(range(graph.order), graph.adjacency)
