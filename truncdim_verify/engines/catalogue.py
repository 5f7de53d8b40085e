"""The engines, and which of them suit a graph. None is imported until it runs."""

from collections.abc import Callable
from dataclasses import dataclass
from pkgutil import resolve_name

from ..definition import Answer, IndexedGraph, Problem, Progress, Range
from ..dp.rooting import find_cycle
from ..errors import InputError

PLAIN_VERTICES = 50
BRUTE_VERTICES = 18
NAMES_IN_CYCLE = 12


@dataclass(frozen=True)
class Engine:
    """Engines of one `family` share a model, so one fault in it can mislead them all."""

    name: str
    family: str
    target: str
    forests_only: bool = False

    def load(self) -> Callable[[Problem, Progress], Answer]:
        function: Callable[[Problem, Progress], Answer] = resolve_name(self.target)
        return function

    def require_suitable(self, graph: IndexedGraph) -> None:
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
        Engine("ilp", "tuned", "truncdim_verify.oracles.tuned.ilp:solve"),
        Engine("sat", "tuned", "truncdim_verify.oracles.tuned.sat:solve"),
        Engine("dp", "dp", "truncdim_verify.dp.midpoint:solve", forests_only=True),
        Engine("ilp-plain", "plain", "truncdim_verify.oracles.plain.ilp:solve"),
        Engine("sat-plain", "plain", "truncdim_verify.oracles.plain.sat:solve"),
        Engine("brute", "brute", "truncdim_verify.oracles.brute:solve"),
    )
}


def find_engine(name: str) -> Engine:
    if name not in ENGINES:
        raise InputError(f"there is no engine {name!r}; choose from {', '.join(ENGINES)}")
    return ENGINES[name]


def automatic_engine(graph: IndexedGraph) -> str:
    return "dp" if graph.is_forest else "sat"


def default_engines(graph: IndexedGraph, k: Range) -> list[str]:
    """The engines that `verify` runs: all that apply and can be expected to finish."""
    names = ["ilp", "sat"]
    if graph.is_forest:
        names.append("dp")
    if graph.order <= PLAIN_VERTICES:
        names += ["ilp-plain", "sat-plain"]
    if graph.order <= BRUTE_VERTICES:
        names.append("brute")
    return names
