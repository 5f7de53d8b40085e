"""The engines, and which of them suit a graph. None is imported until it runs."""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from functools import cache, partial
from pkgutil import resolve_name

from ...definition import Answer, IndexedGraph, Problem, Progress, Range, ball
from ...errors import InputError
from ...solvers.opening import solve_after_opening
from ...solvers.trees.rooting import find_cycle

BRANCH, CERTIFICATE = "branch", "certificate"
PLAIN_VERTICES = 50
BRUTE_VERTICES = 18
# For k = 1, 2, … and then for any larger k.
PAPER_DP_VERTICES = (5000, 2000, 120, 40, 24, 24, 16, 16, 12)
# Up to the first size `branch` is quick on any graph, and up to the second it is worth a try.
BRANCH_VERTICES, BRANCH_TRIED_VERTICES = 24, 50
# Beyond that it needs few sensors. A regular graph may be symmetric, and can then have more.
BRANCH_REACH = {"regular": (8192, 40), "irregular": (2000, 20)}
SAMPLED_BALLS = 16
NAMES_IN_CYCLE = 12

_resolved = cache(resolve_name)


class Opening(Enum):
    """What is reported before the engine starts. A witness must owe its bound to no one."""

    NOTHING, SET, SET_AND_BOUND = auto(), auto(), auto()


@dataclass(frozen=True)
class Engine:
    """Engines of one `family` share a model, so one fault in it can mislead them all."""

    name: str
    family: str
    target: str
    forests_only: bool = False
    takes_conditions: bool = True
    opening: Opening = Opening.NOTHING

    def load(self) -> Callable[[Problem, Progress], Answer]:
        function: Callable[[Problem, Progress], Answer] = _resolved(self.target)
        if self.opening is Opening.NOTHING:
            return function
        return partial(solve_after_opening, function, self.opening is Opening.SET_AND_BOUND)

    def require_suitable(self, graph: IndexedGraph, problem: Problem) -> None:
        if problem.has_conditions and not self.takes_conditions:
            raise InputError(f"{self.name} cannot take required or forbidden vertices; use dp")
        if not self.forests_only or graph.is_forest:
            return
        cycle = [str(graph.names[vertex]) for vertex in find_cycle(graph.adjacency)]
        shown = cycle if len(cycle) <= NAMES_IN_CYCLE else [*cycle[:NAMES_IN_CYCLE], "…"]
        raise InputError(
            f"{self.name} works on trees and forests, and this graph has the cycle "
            f"{' – '.join([*shown, cycle[0]])}; use sat or ilp"
        )


ENGINES = {
    engine.name: engine
    for engine in (
        Engine("ilp", "tuned", "truncdim_verify.solvers.tuned.ilp:solve"),
        Engine("sat", "tuned", "truncdim_verify.solvers.tuned.sat:solve"),
        Engine("dp", "dp", "truncdim_verify.solvers.trees.midpoint:solve", forests_only=True),
        Engine(
            "paper-dp",
            "paper-dp",
            "truncdim_verify.solvers.trees.paper:solve",
            forests_only=True,
            takes_conditions=False,
        ),
        Engine("ilp-plain", "plain", "truncdim_verify.solvers.plain.ilp:solve"),
        Engine("sat-plain", "plain", "truncdim_verify.solvers.plain.sat:solve"),
        Engine("brute", "brute", "truncdim_verify.solvers.brute:solve"),
        Engine(BRANCH, "branch", "truncdim_verify.solvers.branch:solve"),
        Engine(CERTIFICATE, "certificate", "truncdim_verify.proofs.prover:solve"),
    )
}
# These two work beside `sat` on a spare core, and in its name.
OPENING_ALONE = Engine("sat", "tuned", "truncdim_verify.solvers.opening:solve")
SAT_FOR_SETS = Engine("sat", "tuned", "truncdim_verify.solvers.tuned.sat:find_sets")
SEARCH_CERTIFICATE = Engine(
    CERTIFICATE, "certificate", "truncdim_verify.proofs.search_prover:solve"
)


def find_engine(name: str) -> Engine:
    if name not in ENGINES:
        raise InputError(f"there is no engine {name!r}; choose from {', '.join(ENGINES)}")
    return ENGINES[name]


def choose_engine(name: str, graph: IndexedGraph) -> Engine:
    """For "auto", the engine that starts first."""
    return find_engine(("dp" if graph.is_forest else "sat") if name == "auto" else name)


def is_quick(name: str, order: int, k: Range) -> bool:
    """Can this engine be expected to finish a graph of this size within seconds?"""
    largest = {
        "plain": PLAIN_VERTICES,
        "brute": BRUTE_VERTICES,
        "branch": BRANCH_VERTICES,
        "paper-dp": PAPER_DP_VERTICES[int(min(k, len(PAPER_DP_VERTICES))) - 1],
    }
    return order <= largest.get(ENGINES[name].family, order)


def branch_has_chance(graph: IndexedGraph, problem: Problem) -> bool:
    """Its time is exponential in the number of sensors, which this guesses from below."""
    if graph.is_forest:
        return False
    if graph.order <= BRANCH_TRIED_VERTICES:
        return True
    degrees = list(map(len, graph.adjacency))
    vertices, sensors = BRANCH_REACH["regular" if min(degrees) == max(degrees) else "irregular"]
    if graph.order > vertices or sum(degree <= 1 for degree in degrees) > sensors:
        return False
    centres = range(0, graph.order, graph.order // SAMPLED_BALLS)
    reached = sum(len(ball(graph.adjacency, v, problem.k)) for v in centres) / len(centres)
    # Nearly every vertex must be reached twice, or else some look alike.
    return 2 * graph.order / (reached + 2) <= sensors + len(problem.required)


def default_engines(graph: IndexedGraph, problem: Problem, k: Range) -> list[str]:
    """The engines that `verify` starts with. A certificate follows only if it is needed."""
    return [
        name
        for name, engine in ENGINES.items()
        if name != CERTIFICATE
        and (
            branch_has_chance(graph, problem) if name == BRANCH else is_quick(name, graph.order, k)
        )
        and (graph.is_forest or not engine.forests_only)
        and (engine.takes_conditions or not problem.has_conditions)
    ]
