"""The class that a gadget promises for its target, and the one that a sweep keeps to."""

from collections.abc import Callable, Sequence
from typing import Any

from ...definition import IndexedGraph, Range
from ...errors import InputError
from ...graphs.building import from_edges
from ...graphs.codes import to_code
from ...running.engines import Limits
from ..claims.cases.listing import stored
from ..claims.cases.question import Filter
from ..claims.language.kinds import is_condition
from ..claims.language.statement import NOT_A_CONDITION, Statement, conjuncts
from .report import Claim, ClaimStatus

MUST_BE = "must_be"


def target_claim(text: str, graph: IndexedGraph, k: Range, limits: Limits) -> Claim:
    """The parts of an `and` are tried one by one, so that the false one can be named."""
    names, case = ("G", "k"), (to_code(graph), stored(k))
    whole = Statement.read(text, MUST_BE, names)
    if is_condition(whole.tree) is False:
        raise whole.error(NOT_A_CONDITION, whole.tree)
    for part in map(whole.source, conjuncts(whole.tree)):
        condition = Statement(part, MUST_BE).check(names)
        holds = Filter(names, (condition,), limits=limits).decide(case)
        if holds is None:
            return Claim(MUST_BE, whole.text, ClaimStatus.UNDECIDED, f"{part} is not known in time")
        if not holds:
            return Claim(MUST_BE, whole.text, ClaimStatus.FAILS, f"{part} is false", part=())
    return Claim(MUST_BE, whole.text, ClaimStatus.HOLDS)


def source_filter(where: Sequence[str], limits: Limits, notify: Callable[[str], None]) -> Filter:
    conditions = tuple(Statement.read(text, "--where", ["G"], notify=notify) for text in where)
    return Filter(("G",), conditions, limits=limits)


def is_kept(where: Filter, instance: Any) -> bool:
    """A condition that cannot be decided in time does not keep the instance."""
    if not hasattr(instance, "graph"):
        raise InputError("--where is for a source whose instances are graphs")
    return bool(where.decide((to_code(from_edges(instance.order, instance.edges)),)))
