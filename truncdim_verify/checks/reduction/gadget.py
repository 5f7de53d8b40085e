"""A user's own reduction: a function from an instance to a `Target`, or to None."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from operator import index
from typing import TYPE_CHECKING, Any

from ...definition import (
    DIM,
    F,
    Form,
    IndexedGraph,
    Parameter,
    Problem,
    Range,
    Verification,
    shortened,
)
from ...running.engines import Limits
from ...running.workers.user_code import UserFunction, load
from ...running.workers.user_parameters import Given, parameter_of
from .lemmas import AtLeast, Lemma
from .report import Claim, Interval, bounds_status

if TYPE_CHECKING:
    import networkx as nx


@dataclass(frozen=True)
class Target:
    """The graph and range that an instance is reduced to, and what is claimed of them.

    A claim is an exact value, or a pair (least, greatest) in which either may be None. With
    another `parameter`, `dim_k` is its value, and `f_k` that for sets that also dominate.
    `must_be` is a statement about `G` and `k`, such as "is_bipartite(G)".
    """

    graph: nx.Graph[Any]
    k: Range
    f_k: int | Interval | None = None
    dim_k: int | Interval | None = None
    lemmas: Iterable[AtLeast] = ()
    parameter: Given = "resolving"
    times: int = 1
    must_be: str | None = None


@dataclass(frozen=True)
class Built:
    """A target that has been checked, in a form that any process can take."""

    graph: IndexedGraph
    k: Range
    claimed: Collection[str]
    """The values that it speaks of."""
    lemmas: Sequence[Sequence[Lemma]]
    """In groups that are proved together."""
    claims: Callable[[dict[str, Verification], list[Claim]], tuple[Claim, ...]]
    """From the values, and from what became of the lemmas."""
    hypothesis: bool | None = True
    parameters: dict[str, Parameter] = field(default_factory=lambda: {"f_k": F, "dim_k": DIM})
    must_be: str | None = None


def _claims(
    claimed: dict[str, Interval],
    parameters: dict[str, Parameter],
    values: dict[str, Verification],
    lemmas: list[Claim],
) -> tuple[Claim, ...]:
    judged = (
        Claim(n, _statement(parameters[n].value_name("k"), b), *bounds_status(b, values[n]))
        for n, b in claimed.items()
    )
    return *judged, *lemmas


def build(gadget: UserFunction, instance: Any, limits: Limits) -> Built | None:
    """Call the gadget. This runs in a worker."""
    target = load(gadget)(instance)
    if target is None:
        return None
    if isinstance(target, Mapping):
        target = Target(**target)
    if not isinstance(target, Target):
        raise TypeError(f"a gadget returns Target(graph, k, f_k, dim_k) or None, not {target!r}")
    given = {"f_k": target.f_k, "dim_k": target.dim_k}
    claimed = {name: _bounds(claim) for name, claim in given.items() if claim is not None}
    stated = list(target.lemmas)
    if not (claimed or stated or target.must_be) or (None, None) in claimed.values():
        raise ValueError("the target makes no claim on f_k or dim_k, and has no lemma")
    if not isinstance(target.must_be, str | None):
        raise TypeError(f"must_be is one statement, as text, and not {target.must_be!r}")
    graph = IndexedGraph.from_networkx(target.graph)
    names = list(map(str, graph.names))
    if len(set(names)) < len(names):
        names = list(map(repr, graph.names))
    plain = parameter_of(target.parameter, False, target.times, limits.seconds, limits.megabytes)
    k, parameters = Problem.of(graph, target.k, plain).range, {"dim_k": plain}
    if plain.kind.form is Form.DISTANCES or "f_k" in claimed:
        parameters = {"f_k": replace(plain, dominating=True)} | parameters
    lemmas = [[_lemma(lemma, graph, names, plain)] for lemma in stated]
    named, claims = IndexedGraph(names, graph.adjacency), partial(_claims, claimed, parameters)
    return Built(named, k, list(claimed), lemmas, claims, True, parameters, target.must_be)


def _lemma(stated: AtLeast, graph: IndexedGraph, names: list[str], plain: Parameter) -> Lemma:
    if not isinstance(stated, AtLeast):
        raise TypeError(f"a lemma is AtLeast(count, vertices), not {stated!r}")
    if plain.kind.form is Form.TEST:
        raise ValueError("a lemma needs more sensors never to hurt, which a test does not promise")
    part, count = graph.indices(stated.vertices), index(stated.count)
    kind = "dominating" if stated.dominating else "resolving"
    if not plain.is_classical:
        kind = "valid dominating" if stated.dominating else "valid"
    among = shortened((names[vertex] for vertex in part), most=6)
    statement = f"a {kind} set has at least {count} of {among}"
    asked = replace(plain, dominating=stated.dominating)
    return Lemma(str(stated.name), statement, count, tuple(part), asked)


def _bounds(claim: int | Interval) -> Interval:
    pair = claim if isinstance(claim, tuple | list) else (claim, claim)
    low, high = (None if bound is None else index(bound) for bound in pair)
    return low, high


def _statement(name: str, bounds: Interval) -> str:
    low, high = bounds
    if low == high:
        return f"{name} = {low}"
    return " ≤ ".join(str(part) for part in (low, name, high) if part is not None)
