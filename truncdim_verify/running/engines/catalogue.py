"""The engines. Each says which problems it takes and suits, and none is imported until it runs."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from pkgutil import resolve_name
from typing import Literal

from ...definition import Answer, Form, Parameter, Problem, Progress, ball, shortened
from ...errors import InputError
from ...solvers.opening import solve_after_opening
from ...solvers.trees.rooting import find_cycle
from . import tuning

NAMES_IN_CYCLE = 12

_resolved = cache(resolve_name)
_WITH_TABLE = Form.DISTANCES.name, Form.GEODESICS.name
_WITH_ROWS = *_WITH_TABLE, Form.ROWS.name


Opening = Literal["nothing", "set", "set and bound"]
"""What is reported before the engine starts. A witness must owe its bound to no one."""


@dataclass(frozen=True)
class Engine:
    """Engines of one `family` share a model, so one fault in it can mislead them all."""

    name: str
    family: str
    target: str
    quick_vertices: tuple[float, ...] = (math.inf,)
    """Up to this order it takes seconds, for k = 1, 2, … and then for any larger k."""
    takes_conditions: bool = True
    opening: Opening = "nothing"
    keeps_proof: bool = False
    forms: tuple[str, ...] = _WITH_ROWS
    """The names of the forms of definition that it understands."""

    def load(self) -> Callable[[Problem, Progress], Answer]:
        function: Callable[[Problem, Progress], Answer] = _resolved(self.target)
        if self.opening == "nothing":
            return function
        return partial(solve_after_opening, function, self.opening == "set and bound")

    def supports(self, problem: Problem) -> bool:
        is_understood = problem.parameter.kind.form.name in self.forms
        return is_understood and (self.takes_conditions or not problem.has_conditions)

    def refusal(self, problem: Problem) -> str:
        """Why it does not support this problem."""
        return f"{self.name} cannot take required or forbidden vertices; use dp"

    def require_parameter(self, parameter: Parameter) -> None:
        """Raise if it supports this parameter on no graph."""
        if (form := parameter.kind.form).name not in self.forms:
            able = (engine.name for engine in ENGINES.values() if form.name in engine.forms)
            cause = f"{self.name} cannot take {parameter.name}, which is given by {form.value}"
            raise InputError(f"{cause}; use {next(able)}")

    def is_quick(self, order: int, k: float) -> bool:
        return order <= self.quick_vertices[int(min(k, len(self.quick_vertices))) - 1]

    def suits(self, problem: Problem) -> bool:
        """Is it worth running unasked?"""
        return self.supports(problem) and self.is_quick(problem.order, problem.range)


class TreeEngine(Engine):
    def supports(self, problem: Problem) -> bool:
        is_known = problem.parameter.is_classical and super().supports(problem)
        return is_known and problem.graph.is_forest

    def refusal(self, problem: Problem) -> str:
        if not super().supports(problem):
            return super().refusal(problem)
        cycle = [problem.graph.names[vertex] for vertex in find_cycle(problem.adjacency)]
        return (
            f"{self.name} works on trees and forests, and this graph has the cycle "
            f"{shortened(cycle, NAMES_IN_CYCLE, ' – ')} – {cycle[0]}; use sat or ilp"
        )

    def require_parameter(self, parameter: Parameter) -> None:
        if not parameter.is_classical:
            value = parameter.value_name("k")
            raise InputError(f"{self.name} finds dim_k and f_k, and not {value}; use sat or ilp")


class AutomatonEngine(Engine):
    """It takes forests at a finite k, and at k = inf the trees whose value is classical."""

    def supports(self, problem: Problem) -> bool:
        parameter, graph = problem.parameter, problem.graph
        if problem.range < math.inf:
            return super().supports(problem) and parameter.times < 64 and graph.is_forest
        is_plain = parameter.times == 1 and (parameter.is_classical or not parameter.dominating)
        is_classical = is_plain and parameter.kind.is_built_in and super().supports(problem)
        is_tree = not problem.has_conditions and graph.is_forest and graph.component_count == 1
        return is_classical and is_tree and problem.table.reads_distance

    def refusal(self, problem: Problem) -> str:
        return "automaton needs a forest and a finite k, or a tree and a dimension with no options"

    def suits(self, problem: Problem) -> bool:
        """The states grow exponentially with k and with `times`."""
        breadth = problem.range * problem.parameter.times
        return self.supports(problem) and not tuning.AUTOMATON_BREADTH < breadth < math.inf

    def is_quick(self, order: int, k: float) -> bool:
        return k <= tuning.AUTOMATON_BREADTH


class PlainEngine(Engine):
    def suits(self, problem: Problem) -> bool:
        """It writes a row for each pair of items."""
        edges = problem.parameter.kind.has_edges * problem.graph.edge_count
        return self.supports(problem) and self.is_quick(
            max(problem.order, edges // 2), problem.range
        )


class BranchEngine(Engine):
    def suits(self, problem: Problem) -> bool:
        """It takes time exponential in the number of sensors, which this guesses from below."""
        graph = problem.graph
        if not self.supports(problem) or (graph.is_forest and problem.parameter.is_classical):
            return False
        if graph.order <= tuning.BRANCH_TRIED_VERTICES:
            return True
        degrees = list(map(len, graph.adjacency))
        is_regular = min(degrees) == max(degrees)
        vertices, sensors = tuning.BRANCH_REACH["regular" if is_regular else "irregular"]
        if graph.order > vertices or sum(degree <= 1 for degree in degrees) > sensors:
            return False
        centres = range(0, graph.order, graph.order // tuning.SAMPLED_BALLS)
        reached = sum(len(ball(graph.adjacency, v, problem.k)) for v in centres) / len(centres)
        if problem.parameter.kind.outline.has_reach:
            reached = min(reached, graph.order - reached)
        # Nearly every vertex must be reached twice, or else some look alike.
        return 2 * graph.order / (reached + 2) <= sensors + len(problem.required)


class StripEngine(Engine):
    def supports(self, problem: Problem) -> bool:
        return self._breadth(problem) < math.inf

    def refusal(self, problem: Problem) -> str:
        return (
            "strip needs a finite k, no conditions, a rule that proofs for all n cover, and "
            "a graph given by an expression whose "
            "cell is known, such as 'prism(50)', and for a ring more than (4k + 2) × step cells"
        )

    def suits(self, problem: Problem) -> bool:
        return self._breadth(problem) <= tuning.STRIP_BREADTH

    def _breadth(self, problem: Problem) -> float:
        if problem.graph.recipe is None:
            return math.inf
        from ...solvers.strips import cell_of

        found = cell_of(problem)
        return found[0].width * found[0].step * problem.k if found else math.inf


_SOLVERS, _PROOFS = "truncdim_verify.solvers", "truncdim_verify.proofs"
ENGINES = {
    engine.name: engine
    for engine in (
        Engine("ilp", "tuned", f"{_SOLVERS}.tuned.ilp:solve"),
        Engine("sat", "tuned", f"{_SOLVERS}.tuned.sat:solve"),
        TreeEngine("dp", "dp", f"{_SOLVERS}.trees.midpoint:solve"),
        TreeEngine(
            "paper-dp",
            "paper-dp",
            f"{_SOLVERS}.trees.paper:solve",
            tuning.PAPER_DP_VERTICES,
            takes_conditions=False,
        ),
        AutomatonEngine(
            "automaton", "automaton", f"{_SOLVERS}.automata.engine:solve", forms=_WITH_TABLE
        ),
        PlainEngine("ilp-plain", "plain", f"{_SOLVERS}.plain:by_ilp", (tuning.PLAIN_VERTICES,)),
        PlainEngine("sat-plain", "plain", f"{_SOLVERS}.plain:by_sat", (tuning.PLAIN_VERTICES,)),
        Engine(
            "brute",
            "brute",
            f"{_SOLVERS}.brute:solve",
            (tuning.BRUTE_VERTICES,),
            forms=(*_WITH_ROWS, Form.TEST.name),
        ),
        BranchEngine(
            "branch",
            "branch",
            f"{_SOLVERS}.branch:solve",
            (tuning.BRANCH_VERTICES,),
            forms=_WITH_TABLE,
        ),
        StripEngine(
            "strip", "strip", f"{_SOLVERS}.strips:solve", takes_conditions=False, forms=_WITH_TABLE
        ),
        Engine("certificate", "certificate", f"{_PROOFS}.prover:by_cores"),
    )
}
# These two work beside `sat` on a spare core, and in its name.
OPENING_ALONE = Engine("sat", "tuned", f"{_SOLVERS}.opening:solve")
SAT_FOR_SETS = Engine("sat", "tuned", f"{_SOLVERS}.tuned.sat:find_sets")
SEARCH_CERTIFICATE = Engine(
    "certificate", "certificate", f"{_PROOFS}.prover:by_search", forms=_WITH_TABLE
)


def find_engine(name: str) -> Engine:
    if name not in ENGINES:
        raise InputError(f"there is no engine {name!r}; choose from {', '.join(ENGINES)}")
    return ENGINES[name]


def second_opinions(problem: Problem, first: str) -> list[str]:
    """Engines that share no model with the `first`. The simplest comes first."""
    if problem.parameter.kind.form is Form.TEST:
        return []
    if first not in ENGINES or ENGINES[first].family != "tuned":
        return ["sat"]
    if ENGINES["dp"].supports(problem):
        return ["dp"]
    is_small = problem.order <= tuning.PLAIN_WITNESS_VERTICES
    others = [*["sat-plain"] * is_small, "certificate", "branch"]
    return [name for name in others if ENGINES[name].supports(problem)]
